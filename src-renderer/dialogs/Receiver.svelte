<script lang="ts">
  import { onMount } from 'svelte';
  import { formatCalibrationTable } from '../../src-shared/calibration-table';
  import type { Control, ControlValue } from '../../src-shared/contract/receiver';
  import { describePlane } from '../../src-shared/measure/corrections';
  import { Choice, Field, plain, Switch } from '../controls';
  import { call, engine, run } from '../link';
  import Dialog from './Dialog.svelte';
  import AttemptButton from './AttemptButton.svelte';

  let controls = $state.raw<Control[]>([]);
  let toneDbm = $state(-30);
  const { source, settings } = $derived(engine);
  const eachGain = $derived(source?.can.receiver?.calibratesEachGain);
  const isCalibrated = $derived(
    eachGain ? source?.can.unit === 'dBm' : Boolean(source?.calibrationDb || source?.acceptsVendorLevel),
  );
  const calibration = $derived(
    source?.calibrationTable
      ? formatCalibrationTable(source.calibrationTable)
      : `${source?.calibrationDb.toFixed(2)} dB`,
  );

  onMount(async () => {
    controls = (await run('setUnit', {}))?.controls ?? [];
  });
</script>

<Dialog title={source?.name ?? ''}>
  {#snippet children(attempt)}
    <p class="hint">{source?.detail}</p>
    {#each controls as control, index (control.key)}
      {@const { key, group, label, note } = control}
      {@const onchange = (value: ControlValue) =>
        attempt(async () => ({ controls } = await call('setUnit', { [key]: value })))}
      {#if group !== controls[index - 1]?.group}<h3>{group}</h3>{/if}
      {#if control.kind === 'switch'}
        <Switch {label} value={control.value} {onchange} />
        {#if note}<p class="hint">{note}</p>{/if}
      {:else if control.kind === 'choice'}
        {@const chosen = control.options.find(([value]) => String(value) === String(control.value))?.[0]}
        <Choice {label} {note} value={chosen ?? control.value} options={control.options} {onchange} />
      {:else if control.kind === 'number'}
        <Field
          {label}
          {note}
          value={control.value}
          quantity={plain(control.unit)}
          min={control.min}
          max={control.max}
          {onchange}
        />
      {:else}
        <p class="labelled"><span>{label}</span>{control.value}</p>
      {/if}
    {/each}
    <h3>Level calibration</h3>
    <p class="hint">
      Apply an unmodulated tone, so that it is the strongest in the span. Give its power {describePlane(settings)}: that
      is what it will read.
      {#if eachGain}
        Each tone adds a point to a table over frequency, which is kept for this radio, input and gain. A change between
        dBFS and dBm starts the timeline and the survey anew. At a gain of {settings.gainDb} dB
        {isCalibrated ? `it is ${calibration}` : 'there is none, and levels are in dBFS'}.
      {:else if source?.acceptsVendorLevel}
        There is no calibration. You have accepted the vendor's level for this serial number.
      {:else}
        The calibration is kept for this serial number, and is now {source?.calibrationDb.toFixed(2)} dB.
      {/if}
    </p>
    <Field label="Power of the tone" bind:value={toneDbm} quantity={plain('dBm')} min={-120} max={30} />
    <div class="row even">
      <AttemptButton disabled={engine.task !== null} work={() => call('calibrate', { toneDbm })}>
        Calibrate
      </AttemptButton>
      <AttemptButton disabled={!isCalibrated} work={() => call('calibrate', { toneDbm: null })}>
        {source?.acceptsVendorLevel ? "Doubt the vendor's level" : 'Remove the calibration'}
      </AttemptButton>
    </div>
  {/snippet}
</Dialog>
