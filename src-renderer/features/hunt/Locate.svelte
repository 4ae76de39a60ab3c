<script lang="ts">
  import { formatPosition } from '../../../src-shared/position';
  import { Field, plain, setting } from '../../controls';
  import { call, chooseAndRead, engine, run } from '../../link';
  import { hunt } from './hunt.svelte';
  import { ask, openDialog } from '../../ui.svelte';
  import Bearings from './Bearings.svelte';
  import ChannelFields from '../../readouts/ChannelFields.svelte';
  import LevelMeter from './LevelMeter.svelte';
  import { counted } from '../../../src-shared/wording';
  import type { Location } from '../../../src-shared/features/hunt/locate';
  import ImportedRow from '../../chooser/ImportedRow.svelte';
  import SignalSheet from '../signals/SignalSheet.svelte';
  import MapExports from './MapExports.svelte';

  const { location, canLocate } = $derived(hunt());
  const estimate = $derived(location?.estimate);

  const evidenceOf = ({ points, bearings }: Location): string =>
    [points && counted(points, 'reading'), bearings && counted(bearings, 'bearing')].filter(Boolean).join(' and ');

  const openLevelLog = (): Promise<void> =>
    chooseAndRead('Open a log of positions and levels', ['csv', 'txt', 'tsv'], (request) =>
      call('setLevelLog', request),
    );

  async function startAnew(): Promise<void> {
    const text = 'The track, signals, tests, bearings and notes of this run will be lost, unless they were recorded.';
    if (!(await ask({ title: 'Start anew?', text, yes: 'Start anew' }))) return;
    await run('clearSurvey', {});
    hunt().location = null;
  }
</script>

<LevelMeter />
<ChannelFields />
<button class="primary" disabled={!canLocate} onclick={() => hunt().locate(true)}>Locate the emitter</button>
{#if !canLocate}<p class="hint">
    Choose the emitter's band, here or by clicking a row of the Signals table. The track takes its colours from it.
  </p>{/if}
{#if location}
  <div class="card" role="group" aria-label="Location">
    {#if estimate}
      <p class="place">{formatPosition(estimate)}</p>
      <p class="muted">
        Within {Math.ceil(estimate.radiusM)} m with 90% probability, from {evidenceOf(location)}.
      </p>
    {/if}
    {#each location.warnings as warning, index (index)}<p class="note">{warning}</p>{/each}
    {#if location.next}<p class="advice">{location.next.advice} The map marks it "Next".</p>{/if}
  </div>
{/if}
{#if engine.levelLog === null}<SignalSheet /><Bearings />{/if}
<div class="row even">
  <button onclick={() => openDialog(import('../../dialogs/Positions.svelte'))}>Positions…</button>
  <button onclick={() => openDialog(import('./Basemap.svelte'))}>Street map…</button>
  {#if engine.source?.can.live}<button onclick={startAnew}> Start anew </button>{/if}
</div>
{#if engine.levelLog === null}
  <button title="Another tool's CSV of latitude, longitude and level" onclick={openLevelLog}>Level log…</button>
{:else}
  <ImportedRow
    label="Level log"
    kind="log"
    name={engine.levelLog}
    read={(request) => call('setLevelLog', request)}
    removeLabel="Remove the level log"
  />
  <p class="hint">The map, the locator and the report now hold this log and nothing else.</p>
{/if}
<Field label="Shadowing" {...setting('shadowingM')} quantity={plain('m', 10)} />
<h3>Export the map</h3>
<MapExports of="survey" command="writeReport" />

<style>
  .advice {
    margin-top: 4px;
  }
  .place {
    font-size: 16px;
    font-weight: 600;
    user-select: text;
  }
</style>
