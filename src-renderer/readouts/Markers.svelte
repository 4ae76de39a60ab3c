<script lang="ts">
  import Volume from '@lucide/svelte/icons/volume-2';
  import { powerUnit } from '../../src-shared/measure/corrections';
  import { ACTIONS, tipOf } from '../actions';
  import { cells } from '../cells/cells.svelte';
  import Choice from '../controls/Choice.svelte';
  import Field from '../controls/Field.svelte';
  import { optionsOf } from '../controls/options';
  import { plain } from '../controls/quantities';
  import Section from '../controls/Section.svelte';
  import { engine, link, run, set } from '../link/engine.svelte';
  import { ui } from '../ui.svelte';
  import MarkerCard from './MarkerCard.svelte';
  import MarkerFields from './MarkerFields.svelte';
  import PeakTable from './PeakTable.svelte';
  import HoldBadge from './HoldBadge.svelte';
  import { describeFrozen, formatShare, markerLevel, markerPlace, markerValue } from './wording';

  const { settings, source, listening } = $derived(engine);
  const marker = $derived(settings.markers[ui.marker]);
  const spectrum = $derived(link.reading?.spectrum);
  const readings = $derived(spectrum?.readouts?.markers ?? []);
  const reading = $derived(readings.find(({ index }) => index === ui.marker));
  const binHz = $derived(spectrum?.binHz ?? 1);

  const remove = (): void => set({ markers: settings.markers.with(ui.marker, null) });
</script>

{#snippet lines()}
  {#if reading}
    <p class="large">{markerPlace(reading, binHz)}</p>
    <p class="large">
      {markerLevel(reading)} <small>{reading.unit}</small>
      <HoldBadge hold={reading.hold} frozen={reading.frozen} />
    </p>
    {#if reading.frozen}<p class="hint">{describeFrozen(reading.frozen)}</p>{/if}
    {#if reading.layer && reading.level === null}<p class="note">Persistence has no layer there now.</p>
    {:else if reading.layer}<p title="The share of FFTs that read within 3 dB of this layer">
        Density {formatShare(reading.layer.share)}
      </p>{/if}
  {/if}
{/snippet}

<MarkerCard markers={settings.markers} reading={reading && marker ? lines : undefined} onremove={remove} />
<div class="row even">
  <button disabled={!marker} title={tipOf(ACTIONS.center)} onclick={ACTIONS.center.run}>To centre</button>
  <button disabled={!marker} onclick={() => run('markerTo', { marker: ui.marker, to: 'reference' })}>
    To reference
  </button>
</div>
<div class="row even">
  <button
    aria-pressed={listening}
    disabled={!source?.can.listen}
    title={source?.can.listen ? tipOf(ACTIONS.listen) : 'Listening needs IQ samples.'}
    onclick={ACTIONS.listen.run}
  >
    <Volume />Listen
  </button>
  <button
    disabled={!marker || cells.refusal !== null}
    title={cells.refusal ?? tipOf(ACTIONS.identify)}
    onclick={ACTIONS.identify.run}
  >
    Identify
  </button>
</div>
{#if listening}
  <Choice
    label="Demodulate"
    value={settings.modulation}
    options={optionsOf(['am', 'nfm', 'wfm'] as const, { am: 'AM', nfm: 'Narrow FM', wfm: 'Wide FM' })}
    onchange={(modulation) => set({ modulation })}
  />
  <Field
    label="Squelch"
    value={settings.squelch}
    quantity={plain(powerUnit(engine.unit))}
    min={-200}
    max={200}
    blank="Off"
    onchange={(squelch) => set({ squelch })}
    onclear={() => set({ squelch: null })}
  />
  <label class="labelled">
    <span>Volume</span><input
      type="range"
      max="1"
      step="0.05"
      value={settings.volume}
      oninput={(event) => set({ volume: event.currentTarget.valueAsNumber })}
    />
  </label>
{/if}
<MarkerFields {reading} {binHz} />
{#if readings.length > 1}
  <table aria-label="All markers">
    <tbody>
      {#each readings as each (each.index)}<tr>
          <td>M{each.index + 1}</td><td>{markerPlace(each, binHz)}</td><td>{markerValue(each)}</td>
        </tr>{/each}
    </tbody>
  </table>
{/if}
<Section title="Peaks" open><PeakTable /></Section>

<style>
  td:last-child {
    white-space: normal;
  }
</style>
