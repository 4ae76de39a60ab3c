<script lang="ts">
  import { decimationsOf, MAX_SHIFT_HZ } from '../../src-shared/instrument';
  import type { Settings } from '../../src-shared/contract/settings';
  import Choice from '../controls/Choice.svelte';
  import Field from '../controls/Field.svelte';
  import { optionsOf, withAuto } from '../controls/options';
  import { duration, frequency } from '../controls/quantities';
  import Switch from '../controls/Switch.svelte';
  import { engine, run, set } from '../link/engine.svelte';
  import { openDialog } from '../ui.svelte';

  const { settings, applied, source } = $derived(engine);
  const receiver = $derived(source?.can.receiver);
  const inSweep = $derived(
    settings.mode === 'sweep' && applied.receiver.endsWith('sweep') && 'A sweep is not decimated or shifted.',
  );
  const decimations = $derived(decimationsOf(settings.receiverMode ?? 'SH') as NonNullable<Settings['decimation']>[]);
</script>

{#if receiver}
  <Choice
    label="Receiver"
    value={settings.receiverMode}
    options={withAuto(optionsOf(receiver.modes))}
    note={applied.notes.receiverMode}
    onchange={(receiverMode) => set({ receiverMode })}
  />
  <Choice
    label="Decimation"
    value={settings.decimation}
    options={withAuto(optionsOf(decimations))}
    disabled={inSweep}
    note={applied.notes.decimation}
    onchange={(decimation) => set({ decimation })}
  />
  <Field
    label="Shift"
    value={settings.shiftHz}
    quantity={frequency(1e5)}
    min={-MAX_SHIFT_HZ}
    max={MAX_SHIFT_HZ}
    disabled={inSweep}
    onchange={(shiftHz) => set({ shiftHz })}
    onclear={() => set({ shiftHz: null })}
  />
  <Field
    label="Sweep every"
    value={settings.sweepIntervalS}
    quantity={duration}
    min={0}
    max={3600}
    onchange={(sweepIntervalS) => set({ sweepIntervalS })}
  />
  <Switch
    label="Stream above 15.6 MS/s"
    checked={settings.alwaysStream}
    onchange={(alwaysStream) => set({ alwaysStream })}
  />
{/if}
{#if source && source.can.channels > 1}
  <Choice
    label="Channel"
    value={source.channel}
    options={optionsOf([...Array(source.can.channels).keys()])}
    onchange={(channel) => run('openChannel', { channel })}
  />
{/if}
<Choice
  label="FFT engine"
  value={settings.fftEngine}
  options={withAuto(optionsOf(['kiss', 'simd'] as const, { kiss: 'KissFFT', simd: 'SIMD' }))}
  onchange={(fftEngine) => set({ fftEngine })}
/>
{#if receiver}
  <button onclick={() => openDialog('unit')}>GNSS, references, calibration…</button>
  <button onclick={() => openDialog('console')}>SCPI console…</button>
{/if}
