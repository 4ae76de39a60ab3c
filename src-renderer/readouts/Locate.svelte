<script lang="ts">
  import { formatPosition } from '../../src-shared/position';
  import { ACTIONS } from '../actions';
  import Field from '../controls/Field.svelte';
  import { plain } from '../controls/quantities';
  import { call, engine, run, set } from '../link/engine.svelte';
  import { chooseAndWrite } from '../link/files';
  import { openDialog, ui } from '../ui.svelte';
  import ChannelFields from './ChannelFields.svelte';
  import LevelMeter from './LevelMeter.svelte';

  const { channel, shadowingM } = $derived(engine.settings);
  const estimate = $derived(ui.location?.estimate);

  async function locate(): Promise<void> {
    ui.location = (await run('locate', {})) ?? null;
    if (ui.location?.estimate) ui.showPlace?.(ui.location.estimate);
  }
</script>

<LevelMeter />
<ChannelFields />
<button class="primary" disabled={!channel} onclick={locate}>Locate the emitter</button>
{#if !channel}<p class="hint">
    Choose the emitter's band, here or by clicking a row under Signals. The track takes its colours from it.
  </p>{/if}
{#if ui.location}
  <div class="card" role="group" aria-label="Location">
    {#if estimate}
      <p class="place">{formatPosition(estimate)}</p>
      <p class="muted">
        Within {Math.ceil(estimate.radiusM)} m with 90% probability, from {ui.location.points} readings.
      </p>
    {/if}
    {#each ui.location.warnings as warning (warning)}<p class="note">{warning}</p>{/each}
  </div>
{/if}
<Field
  label="Shadowing"
  value={shadowingM}
  quantity={plain('m', 10)}
  min={1}
  max={2000}
  onchange={(shadowingM) => set({ shadowingM })}
/>
<div class="row even">
  <button onclick={() => openDialog('positions')}>Positions…</button>
  <button onclick={() => openDialog('basemap')}>Street map…</button>
  {#if engine.source?.can.live}<button
      title="Forgets the track, the signals and the timeline"
      onclick={() => run('clearSurvey', {}).then(() => (ui.location = null))}
    >
      Start anew
    </button>{/if}
</div>
<h3>Hand in</h3>
<button onclick={ACTIONS.report.run}>Site report…</button>
<div class="row even">
  {#each ['GeoJSON', 'KML', 'CSV'] as format (format)}
    <button
      onclick={() =>
        chooseAndWrite('Export the survey', 'survey', [format.toLowerCase()], (file) => call('writeReport', { file }))}
    >
      {format}…
    </button>
  {/each}
</div>

<style>
  .place {
    font-size: 16px;
    font-weight: 600;
    user-select: text;
  }
</style>
