<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { centerOf, rangeAround, widthOf, type FrequencyRange } from '../../src-shared/spectrum';
  import Field from '../controls/Field.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { frequency, span } from '../controls/quantities';
  import { engine, run, set } from '../link/engine.svelte';
  import { ui } from '../ui.svelte';

  const { channel, centerHz, spanHz, markers } = $derived(engine.settings);
  const settled = $derived(
    channel ?? rangeAround(markers[ui.marker]?.frequencyHz ?? centerHz, Number((spanHz / 20).toPrecision(1))),
  );
  // The second field may be entered before the engine has answered for the first.
  let asked = $state.raw<FrequencyRange | null>(null);
  const usual = $derived(asked ?? settled);

  async function change(next: FrequencyRange): Promise<void> {
    await run('set', { channel: (asked = next) });
    if (asked === next) asked = null;
  }
</script>

<Field
  label="Channel centre"
  value={channel && centerOf(channel)}
  quantity={frequency(widthOf(usual))}
  min={engine.source?.can.range.lowHz ?? 0}
  max={engine.source?.can.range.highHz ?? 0}
  onchange={(hz) => change(rangeAround(hz, widthOf(usual)))}
/>
<Field
  label="Channel width"
  value={channel && widthOf(channel)}
  quantity={span}
  min={1}
  max={3e10}
  onchange={(hz) => change(rangeAround(centerOf(usual), hz))}
/>
<div class="row">
  <button
    class="grow"
    aria-pressed={ui.tool === 'channel'}
    title="Or hold Shift and drag at any time"
    onclick={() => (ui.tool = ui.tool === 'channel' ? null : 'channel')}
  >
    Drag a channel on the plot
  </button>
  <IconButton framed icon={X} label="Remove the channel" disabled={!channel} onclick={() => set({ channel: null })} />
</div>
