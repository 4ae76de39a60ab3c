<script lang="ts">
  import { onMount } from 'svelte';
  import type { UnitSettings, UnitStatus } from '../../src-shared/contract/commands';
  import * as words from '../../src-shared/instrument';
  import { formatFrequency } from '../../src-shared/units';
  import Choice from '../controls/Choice.svelte';
  import Field from '../controls/Field.svelte';
  import { optionsOf } from '../controls/options';
  import { plain } from '../controls/quantities';
  import Switch from '../controls/Switch.svelte';
  import { call, engine, run } from '../link/engine.svelte';
  import Dialog from './Dialog.svelte';

  const CONSTELLATION_SETS = ['GPS', 'BEIDOU', 'GLONASS', 'GPS,BEIDOU', 'GPS,GLONASS', 'BEIDOU,GLONASS'];
  const FIX_TEXTS = { GNSS: ', with a fix', INT: ', no fix' };
  let status = $state.raw<UnitStatus>({});
  let toneDbm = $state(-30);
  const { source } = $derived(engine);
  const model = $derived(source?.can.receiver);

  onMount(async () => {
    status = (await run('setUnit', {})) ?? {};
  });
</script>

<Dialog title={source?.name ?? ''}>
  {#snippet children(attempt)}
    {@const change = (part: Partial<UnitSettings>) => attempt(async () => (status = await call('setUnit', part)))}
    <p class="hint">{source?.detail}</p>
    {#if status.gnssEnabled !== undefined}
      <h3>GNSS</h3>
      <Switch
        label="Receiver on{status.fixSource ? FIX_TEXTS[status.fixSource] : ''}"
        checked={status.gnssEnabled}
        onchange={(gnssEnabled) => change({ gnssEnabled })}
      />
    {/if}
    {#if status.constellations}
      <Choice
        label="Constellations"
        value={status.constellations.join()}
        options={CONSTELLATION_SETS.map((names) => [names, names.replace(',', ' and ')])}
        onchange={(names) => change({ constellations: names.split(',') as words.Constellation[] })}
      />
      <Field
        label="Antenna delay"
        value={status.antennaDelayNs ?? null}
        quantity={plain('ns')}
        {...words.ANTENNA_DELAY_LIMITS_NS}
        onchange={(antennaDelayNs) => change({ antennaDelayNs })}
      />
    {/if}
    <h3>References and front end</h3>
    {#if status.pllReference}
      <Choice
        label="10 MHz reference"
        value={status.pllReference}
        options={optionsOf(words.PLL_REFERENCES.filter((name) => name !== 'GNSS' || model?.hasGnss))}
        note={status.referenceLocked === false ? 'It is not locked.' : undefined}
        onchange={(pllReference) => change({ pllReference })}
      />
    {/if}
    {#if status.ppsReference}<Choice
        label="PPS reference"
        value={status.ppsReference}
        options={optionsOf(words.PPS_REFERENCES)}
        onchange={(ppsReference) => change({ ppsReference })}
      />{/if}
    {#if status.outputMode && model && model.outputModes.length > 1}
      <Choice
        label="IF output"
        value={status.outputMode}
        options={optionsOf(model.outputModes)}
        note={status.outputMode === 'DIGITIZER' ? undefined : 'No samples are sent meanwhile.'}
        onchange={(outputMode) => change({ outputMode })}
      />
    {/if}
    {#if status.preselectorGain}<Choice
        label="Preselector gain"
        value={status.preselectorGain}
        options={optionsOf(words.PRESELECTOR_GAINS)}
        onchange={(preselectorGain) => change({ preselectorGain })}
      />{/if}
    {#if status.hdrGainDb !== undefined}<Field
        label="HDR gain"
        value={status.hdrGainDb}
        quantity={plain('dB')}
        {...words.HDR_GAIN_LIMITS_DB}
        onchange={(hdrGainDb) => change({ hdrGainDb })}
      />{/if}
    {#if typeof status.ifHz === 'number'}<p class="labelled"><span>Last IF</span>{formatFrequency(status.ifHz)}</p>{/if}
    <h3>Level calibration</h3>
    <p class="hint">
      Apply a tone of known power, so that it is the strongest on screen. The offset is kept for this serial number, and
      is now {source?.calibrationDb.toFixed(2)} dB.
    </p>
    <Field
      label="Power of the tone"
      value={toneDbm}
      quantity={plain('dBm')}
      min={-120}
      max={30}
      onchange={(level) => (toneDbm = level)}
    />
    <div class="row even">
      <button type="button" onclick={() => attempt(() => call('calibrate', { toneDbm }))}>Calibrate</button>
      <button
        type="button"
        disabled={!source?.calibrationDb}
        onclick={() => attempt(() => call('calibrate', { toneDbm: null }))}
      >
        Remove the offset
      </button>
    </div>
  {/snippet}
</Dialog>
