<script lang="ts">
  import { tick } from 'svelte';
  import { messageOf } from '../../../src-shared/errors';
  import { LIST_KIND } from '../../../src-shared/features/stations/contract';
  import * as shown from '../../../src-shared/features/stations/licences';
  import { channelOf, placeOf } from '../../../src-shared/features/stations/station';
  import { widthOf } from '../../../src-shared/spectrum';
  import ChooseAgain from '../../chooser/ChooseAgain.svelte';
  import { shownHere } from '../../commands/places.svelte';
  import { CrossButton, Field, plain, preference } from '../../controls';
  import { panels } from '../../layout/panels.svelte';
  import { call, chooseAndRead, engine, placeMarker, run, watchLatest } from '../../link';
  import { zoomAround } from '../../plot/zoom.svelte';
  import Sheet from '../../table/Sheet.svelte';
  import { openDialog, ui } from '../../ui.svelte';
  import { onScreen } from './on-screen.svelte';

  /** A national list may take the engine half a second to match, and sweeps need that thread too. */
  const REST_RATIO = 4;
  const MAX_REST_MS = 2000;

  const isShown = shownHere();
  let isMounted = true;
  let problem = $state<string | null>(null);
  const { licences } = $derived(onScreen());
  const { stationsWithinKm } = $derived(engine.preferences);
  const imported = $derived(engine.importedTables.findLast(({ kind }) => kind === LIST_KIND)?.name);
  const name = $derived(licences?.list ?? imported);
  const inputs = $derived(isShown() && `${engine.workspaceId} ${engine.survey.version} ${stationsWithinKm}`);

  watchLatest(
    () => inputs,
    async (isWanted) => {
      if (!isWanted) return;
      const own = onScreen();
      const startMs = performance.now();
      const found = await call('getLicences', {}).catch(messageOf);
      problem = typeof found === 'string' ? found : null;
      if (isMounted) own.show(typeof found === 'string' ? null : found);
      const restMs = Math.min(MAX_REST_MS, REST_RATIO * (performance.now() - startMs));
      await new Promise((resolve) => setTimeout(resolve, restMs));
    },
  );
  $effect(() => () => {
    isMounted = false;
    queueMicrotask(() => onScreen().show(null));
  });

  async function visit(row: shown.LicenceRow): Promise<void> {
    const frequencyHz = shown.frequencyOf(row);
    const range = row.signal ?? (row.station && channelOf(row.station));
    const widthHz = Math.max(range ? widthOf(range) : 0, row.station?.widthHz ?? 0);
    await placeMarker(frequencyHz);
    zoomAround(frequencyHz, 16 * widthHz);
    const place = row.station && placeOf(row.station);
    if (!place) return;
    panels.map.shown = true;
    await tick();
    ui.showPlace?.(place);
  }
</script>

<div class="row">
  <button
    class="grow"
    title="A regulator's list or CHIRP's, as CSV or text, also zipped"
    onclick={() => chooseAndRead('Choose a list of stations', [], (payload) => call('importStations', payload))}
  >
    <span class="clip">{name ?? 'Import a list…'}</span>
  </button>
  {#if !licences?.isExample}
    <ChooseAgain kinds={[LIST_KIND]} read={(request) => call('importStations', request)} />
  {/if}
  {#if name}<CrossButton label="Remove the list" onclick={() => run('removeStations', {})} />{/if}
</div>
<Field label="Within" {...preference('stationsWithinKm')} quantity={plain('km', 5, 1)} />
{#if problem}<p class="bad" role="alert">{problem}</p>{/if}
{#if licences}
  <div class="card stack" role="group" aria-label="Against the list">
    <div class="counts">
      {#each shown.OUTCOMES as outcome (outcome)}
        {@const count = licences.counts[outcome]}
        <p class={count > 0 ? shown.TONES[outcome] : 'muted'}><b>{count}</b> {outcome}</p>
      {/each}
    </div>
    <p class="hint">
      Against {licences.searched}. Stations in the list: {licences.stationCount.toLocaleString('en')}.
      {#if licences.counts.unlisted > 0}{shown.UNLISTED_MEANS}{/if}
    </p>
  </div>
  {#each licences.warnings as warning (warning)}<p class="note">{warning}</p>{/each}
  {#if !licences.hasPosition}<button onclick={() => openDialog(import('../../dialogs/Positions.svelte'))}>
      Give the position…
    </button>{/if}
{/if}
<Sheet
  title="Licences"
  rows={licences?.rows ?? []}
  columns={shown.LICENCE_COLUMNS}
  sortedBy="Result"
  keyOf={({ key }) => key}
  visitOf={(row: shown.LicenceRow) => () => visit(row)}
  remark={licences && [`Against ${licences.searched}.`, ...licences.warnings].join(' ')}
  empty={name ? 'No signal has been heard, and no station swept.' : 'Import a list of stations.'}
/>

<style>
  .counts {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 2px 8px;
  }
  b {
    font-size: 16px;
  }
</style>
