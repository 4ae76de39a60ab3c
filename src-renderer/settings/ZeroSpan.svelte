<script lang="ts">
  import { powerUnit } from '../../src-shared/measure/corrections';
  import Choice from '../controls/Choice.svelte';
  import Field from '../controls/Field.svelte';
  import { optionsOf } from '../controls/options';
  import { bandwidth, duration, plain } from '../controls/quantities';
  import { engine, set } from '../link/engine.svelte';

  const { settings, applied, unit } = $derived(engine);
</script>

<Field
  label="Bandwidth"
  value={settings.zeroSpanBandwidthHz}
  quantity={bandwidth}
  min={1e3}
  max={1e8}
  note={applied.notes.zeroSpanBandwidthHz}
  onchange={(hz) => set({ zeroSpanBandwidthHz: hz })}
/>
<Field
  label="Time"
  value={settings.zeroSpanTimeS}
  quantity={duration}
  min={1e-6}
  max={10}
  onchange={(seconds) => set({ zeroSpanTimeS: seconds })}
/>
<Field
  label="Trigger level"
  value={settings.zeroSpanTrigger}
  quantity={plain(powerUnit(unit))}
  min={-200}
  max={200}
  blank="Off"
  onchange={(level) => set({ zeroSpanTrigger: level })}
  onclear={() => set({ zeroSpanTrigger: null })}
/>
<Choice
  label="Show"
  value={settings.zeroSpanView}
  options={optionsOf(['power', 'iq'] as const, { iq: 'I and Q' })}
  onchange={(zeroSpanView) => set({ zeroSpanView })}
/>
<p class="hint">A click on the plot sets the trigger level.</p>
