<script lang="ts">
  import Volume from '@lucide/svelte/icons/volume-2';
  import { MODULATIONS, passbandOf, passbandWidthHz, WIDTHS_HZ } from '../../../src-shared/demodulation';
  import { MODULATION_NAMES, SQUELCH_TONES, toneName } from '../../../src-shared/features/listen/station';
  import { powerUnit } from '../../../src-shared/measure/corrections';
  import { formatLevel } from '../../../src-shared/units';
  import { ACTIONS } from '../../actions';
  import {
    anyPower,
    bandwidth,
    Button,
    Choice,
    clearable,
    Field,
    optionsOf,
    Section,
    Segments,
    setting,
    sourceFrequency,
    withAuto,
  } from '../../controls';
  import { FEATURES } from '../../layout/features';
  import { engine, identifyRefusal, run, set } from '../../link';
  import { ui } from '../../ui.svelte';
  import Deemphasis from './Deemphasis.svelte';
  import Modulation from './Modulation.svelte';
  import { currentStation, hearAt, heardMarker, setWidth } from './passband';
  import RecordButtons from './RecordButtons.svelte';
  import Transmissions from './Transmissions.svelte';

  const STEPS_HZ = { am: 1e3, nfm: 1e3, wfm: 100e3, usb: 50, lsb: 50, cw: 10 };
  const TONES = withAuto(
    SQUELCH_TONES.map((tone): [string, string] => [tone, toneName(tone)]),
    'Any',
  );

  const { settings, listening, source } = $derived(engine);
  const { modulation } = $derived(settings);
  const station = $derived(currentStation());
  const names = $derived(station ? FEATURES.flatMap((each) => each.namesOf?.(passbandOf(station)) ?? []) : []);
  const notListening = $derived(!listening && 'Click a signal first.');

  function identify(): void {
    ui.marker = heardMarker();
    void ACTIONS.identify.run();
  }
</script>

<Segments label="Modulation" {...setting('modulation')} options={optionsOf(MODULATIONS, MODULATION_NAMES)} />
<Field
  label="Listen at"
  value={station?.frequencyHz}
  onchange={(frequencyHz) => hearAt(frequencyHz)}
  {...sourceFrequency(STEPS_HZ[modulation])}
/>
<Field
  label="Passband"
  value={settings.passbandWidthsHz[modulation]}
  applied={passbandWidthHz({ modulation, widthHz: settings.passbandWidthsHz[modulation] })}
  onchange={setWidth}
  onclear={() => setWidth(null)}
  quantity={{ ...bandwidth, step: (hz, direction) => hz + direction * (WIDTHS_HZ[modulation].least / 2) }}
  min={WIDTHS_HZ[modulation].least}
  max={WIDTHS_HZ[modulation].most}
/>
<Field label="Squelch" {...clearable('squelch')} {...anyPower()} blank="Off" />
{#if modulation === 'nfm'}<Choice label="Squelch tone" {...setting('squelchTone')} options={TONES} />{/if}
<div class="row">
  <Button
    action={ACTIONS.listen}
    aria-pressed={listening !== null}
    whyNot={!source?.can.listen && 'Listening needs IQ samples.'}
  >
    <Volume />Sound
  </Button>
  <input
    class="grow"
    type="range"
    aria-label="Volume"
    title="Volume"
    max="1"
    step="0.05"
    value={settings.volume}
    oninput={(event) => set({ volume: event.currentTarget.valueAsNumber })}
  />
  <Button whyNot={notListening} title="Put the squelch just over the noise" onclick={() => run('autoSquelch', {})}>
    Set squelch
  </Button>
</div>

{#if listening}
  <div class="card stack" role="group" aria-label="Heard">
    {#if listening.problem}<p class="note" role="status">{listening.problem.text}</p>{/if}
    {#if listening.problem?.needsStream}
      <button
        class="primary"
        title="Undo brings this view back"
        onclick={() => run('listen', { marker: listening.marker })}
      >
        Stream this channel
      </button>
    {:else}
      <div class="row">
        <b class="grow level">{formatLevel(listening.level, 1)} <small>{powerUnit(engine.unit)}</small></b>
        {#if listening.tone}<span class="clip">{toneName(listening.tone)}</span>{/if}
        {#if listening.level !== null && !listening.isOpen}<span class="badge muted">Squelched</span>{/if}
      </div>
      {#if names.length > 0}<b class="good">{names.join(', ')}</b>{/if}
      <Modulation />
    {/if}
  </div>
{/if}
<RecordButtons />
<Button title="Name this signal" whyNot={!station ? 'Click a signal first.' : identifyRefusal()} onclick={identify}>
  Identify
</Button>
{#if modulation === 'nfm' || modulation === 'wfm'}
  <Section title="More for listening"><Deemphasis {modulation} /></Section>
{/if}
<Transmissions />

<style>
  .level {
    font-size: 20px;
    white-space: nowrap;
  }
  small {
    font-size: 12px;
    font-weight: 400;
  }
  .card {
    gap: 4px;
  }
</style>
