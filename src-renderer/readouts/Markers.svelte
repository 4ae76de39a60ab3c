<script lang="ts">
  import Volume from '@lucide/svelte/icons/volume-2';
  import X from '@lucide/svelte/icons/x';
  import type { MarkerReading } from '../../src-shared/contract/frame';
  import { MARKER_KINDS, type Marker } from '../../src-shared/contract/settings';
  import { powerUnit } from '../../src-shared/measure/corrections';
  import { formatFrequency } from '../../src-shared/units';
  import { ACTIONS, tipOf } from '../actions';
  import Choice from '../controls/Choice.svelte';
  import Field from '../controls/Field.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { optionsOf } from '../controls/options';
  import { formatLevel, frequency, plain, span } from '../controls/quantities';
  import Section from '../controls/Section.svelte';
  import { engine, link, run, set } from '../link/engine.svelte';
  import { ui } from '../ui.svelte';
  import PeakTable from './PeakTable.svelte';

  const { settings, source, listening } = $derived(engine);
  const marker = $derived(settings.markers[ui.marker]);
  const spectrum = $derived(link.reading?.spectrum);
  const readings = $derived(spectrum?.readouts?.markers ?? []);
  const reading = $derived(readings.find(({ index }) => index === ui.marker));
  const kinds = $derived(
    optionsOf(MARKER_KINDS, { delta: 'Delta to M1', band: 'Band power' }).filter(
      ([kind]) => kind !== 'delta' || ui.marker > 0,
    ),
  );
  const traces = $derived(
    settings.traces.flatMap(({ mode }, index) =>
      mode !== 'off' || index === marker?.trace ? [[index, `Trace ${index + 1}`] as const] : [],
    ),
  );

  const change = (part: Partial<Marker> | null): void =>
    set({
      markers: settings.markers.map((other, index) =>
        index !== ui.marker ? other : other && part && { ...other, ...part },
      ),
    });
  const placeOf = ({ frequencyHz, deltaHz }: MarkerReading): string =>
    (deltaHz === null ? '' : 'Δ ') + formatFrequency(deltaHz ?? frequencyHz, (spectrum?.binHz ?? 1) / 10);
</script>

<div class="row even" role="group" aria-label="Active marker">
  {#each settings.markers as each, index (index)}
    <button
      aria-label="Marker {index + 1}"
      aria-pressed={index === ui.marker}
      class:muted={!each && index !== ui.marker}
      onclick={() => (ui.marker = index)}
    >
      {index + 1}
    </button>
  {/each}
</div>
<div class="card row" role="group" aria-label="Marker reading">
  {#if reading && marker}
    <div class="grow">
      <p class="large">{placeOf(reading)}</p>
      <p class="large">{formatLevel(reading.value)} <small>{reading.unit}</small></p>
    </div>
    <IconButton icon={X} label="Remove the marker" onclick={() => change(null)} />
  {:else}
    <p class="muted empty">Click the trace to place marker {ui.marker + 1}, or press P for the strongest peak.</p>
  {/if}
</div>
<div class="row even">
  {#each [['peak', 'Peak'], ['next', 'Next'], ['left', 'Left'], ['right', 'Right']] as const as [name, text] (name)}
    <button title={tipOf(ACTIONS[name])} onclick={ACTIONS[name].run}>{text}</button>
  {/each}
</div>
<div class="row even">
  <button disabled={!marker} title={tipOf(ACTIONS.center)} onclick={ACTIONS.center.run}>To centre</button>
  <button disabled={!marker} onclick={() => run('markerTo', { marker: ui.marker, to: 'reference' })}>
    To reference
  </button>
  <button
    aria-pressed={listening}
    disabled={!source?.can.listen}
    title={source?.can.listen ? tipOf(ACTIONS.listen) : 'Listening needs IQ samples.'}
    onclick={ACTIONS.listen.run}
  >
    <Volume />Listen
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
{#if marker}
  <div class="row">
    <Choice
      bare
      label="Kind of marker"
      value={marker.kind}
      options={kinds}
      onchange={(kind) => change({ kind, frequencyHz: reading?.frequencyHz ?? marker.frequencyHz })}
    />
    <Choice
      bare
      label="The marker's trace"
      value={marker.trace}
      options={traces}
      onchange={(trace) => change({ trace })}
    />
  </div>
  {#if marker.kind === 'band'}<Field
      label="Width"
      value={marker.widthHz}
      quantity={span}
      min={1}
      max={3e10}
      onchange={(widthHz) => change({ widthHz })}
    />{/if}
{/if}
<Field
  label="Frequency"
  value={marker?.frequencyHz ?? null}
  quantity={frequency(settings.spanHz / 500)}
  min={source?.can.range.lowHz ?? 0}
  max={source?.can.range.highHz ?? 0}
  onchange={(frequencyHz) => run('placeMarker', { marker: ui.marker, frequencyHz, reachHz: 0 })}
/>
{#if readings.length > 1}
  <table aria-label="All markers">
    <tbody>
      {#each readings as each (each.index)}<tr>
          <td>M{each.index + 1}</td><td>{placeOf(each)}</td><td>{formatLevel(each.value)} {each.unit}</td>
        </tr>{/each}
    </tbody>
  </table>
{/if}
<Section title="Peaks" open><PeakTable /></Section>

<style>
  .card {
    min-height: 71px;
    align-items: start;
  }
  .empty {
    align-self: center;
  }
</style>
