<script lang="ts">
  import { actionNamed } from './actions';
  import CommandList from './commands/CommandList.svelte';
  import { handleKey, handleKeyUp } from './commands/keys';
  import { finder, place } from './commands/places.svelte';
  import { ControlPlace, Splitter } from './controls';
  import { dock } from './layout/dock.svelte';
  import JobPanel from './layout/JobPanel.svelte';
  import { currentJob, currentMiddle, currentTask } from './layout/jobs';
  import Lazy from './layout/Lazy.svelte';
  import { hasLargeControls, panels } from './layout/panels.svelte';
  import Rail from './layout/Rail.svelte';
  import Slot from './layout/Slot.svelte';
  import TuningBar from './layout/TuningBar.svelte';
  import { engine, isReplay, link, openFile, run, showError, tokenOfFiles } from './link';
  import Plot from './plot/Plot.svelte';
  import SettingsPanel from './settings/SettingsPanel.svelte';
  import Notices from './status/Notices.svelte';
  import StatusBar from './status/StatusBar.svelte';
  import { showTappedTip } from './status/tapped-tips';
  import Timeline from './timeline/Timeline.svelte';
  import Toolbar from './toolbar/Toolbar.svelte';
  import { ui } from './ui.svelte';

  const NAMES = ['settings', 'readouts'] as const;
  /** A folded panel keeps its width, for when it is shown again. */
  const keptWidthPx = (side: number): number => engine.preferences.panelWidthsPx[side];
  let [settingsPx, readoutsPx] = $derived(
    NAMES.map((name, side) => (link.ready && panels[name].shown ? keptWidthPx(side) : 0)),
  );

  let dockPx = $derived(link.ready && dock.panel.shown ? engine.preferences.dockHeightPx : 0);
  const job = $derived(currentJob());
  const middle = $derived(currentMiddle());
  const isPage = $derived(middle === 'page');

  function keepHeight(): void {
    const dockHeightPx = dockPx;
    dock.panel.shown = dockHeightPx > 0;
    if (dockHeightPx > 0) void run('setPreferences', { dockHeightPx });
  }

  function keepWidths(): void {
    const [moreWidthPx, jobWidthPx] = [settingsPx, readoutsPx];
    panels.settings.shown = moreWidthPx > 0;
    panels.readouts.shown = jobWidthPx > 0;
    void run('setPreferences', { panelWidthsPx: [moreWidthPx || keptWidthPx(0), jobWidthPx || keptWidthPx(1)] });
  }

  link.onMenu = (event) => (event.type === 'open' ? openFile(event.file) : actionNamed(event.action)?.run());

  $effect.pre(() => {
    if (!link.ready) return;
    const { dataset } = document.documentElement;
    dataset.theme = engine.preferences.theme;
    dataset.controls = hasLargeControls() ? 'large' : 'small';
  });

  // Keys that are typed while a dialog loads would be lost.
  $effect(() => void (ui.hasAxes && Object.values(import.meta.glob('./dialogs/*.svelte')).map((load) => load())));

  function drop(event: DragEvent): void {
    event.preventDefault();
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length > 0) openFile(tokenOfFiles(files)).catch(showError);
  }
</script>

<svelte:window
  onkeydown={(event) => link.ready && !link.lost && !isPage && handleKey(event)}
  onkeyup={(event) => isPage || handleKeyUp(event)}
  onpointerup={showTappedTip}
  ondragover={(event) => event.preventDefault()}
  ondrop={drop}
/>

<svelte:head><title>{link.ready && engine.source ? `${engine.source.name} – ` : ''}Fieldsweep</title></svelte:head>

{#if link.ready}
  <div class="app" class:lost={link.lost} inert={link.lost !== null}>
    <Toolbar />
    {#if engine.rack.length > 1 || engine.source?.file?.recordedAs}<Slot name="receivers" />{/if}
    <main
      class={middle}
      class:replay={isReplay() && !isPage}
      class:small-map={panels.map.shown}
      class:no-map={middle !== 'map' && !((currentTask(job)?.hasSmallMap ?? job.hasSmallMap) && ui.hasPlaces)}
      style:--settings="{settingsPx}px"
      style:--readouts="{readoutsPx}px"
    >
      <Rail />
      <!-- Under a page, the spectrum goes on measuring. -->
      <div class="measuring" inert={isPage}>
        <TuningBar />
        <ControlPlace name="" shown={panels.settings.shown} show={() => (panels.settings.shown = true)}>
          <aside class="settings scrolling" aria-label="Settings">
            <h2>More settings</h2>
            <SettingsPanel />
          </aside>
        </ControlPlace>
        {#if !hasLargeControls() && panels.settings.shown}
          <Splitter name="settings" bind:sizePx={settingsPx} ondone={keepWidths} />
        {/if}
        <Plot />
        {#if !hasLargeControls()}<Splitter name="readouts" bind:sizePx={readoutsPx} ondone={keepWidths} />{/if}
        <!-- Folded, it stays mounted, since its tables are in the dock. -->
        <aside
          class="readouts"
          aria-label="Readouts"
          hidden={!panels.readouts.shown}
          {@attach place('', () => (panels.readouts.shown = true))}
        >
          <h2>{job.name}</h2>
          <!-- An answer that comes late must not show under the next receiver's name. -->
          {#key engine.letter}<JobPanel />{/key}
        </aside>
        <section class="column map-pane" aria-label="Map">
          <!-- The map is large, and waits until the plot is whole. -->
          {#if ui.hasAxes}<Slot name="map" />{/if}
        </section>
        {#if middle === 'plan'}<section class="column plan-pane" aria-label="Floor plan">
            <Slot name="plan" />
          </section>{/if}
      </div>
      {#if isPage && job.load && !link.lost}{#key job}<Lazy load={job.load} />{/key}{/if}
      {#if dock.tables.length > 0 && !hasLargeControls()}
        <Splitter name="tables" bind:sizePx={dockPx} ondone={keepHeight} />
      {/if}
      <section
        class="dock"
        aria-label="Tables"
        hidden={dock.tables.length === 0}
        style:height={dockPx ? `min(${dockPx}px, 55vh)` : null}
        bind:this={dock.element}
      ></section>
    </main>
    <div hidden={isPage}><Timeline /></div>
    <StatusBar />
  </div>
  {#if !link.lost}
    {#each ui.dialog ? [ui.dialog] : [] as dialog (dialog)}
      {#await dialog.module then { default: Shown }}<Shown {...dialog.props} />{/await}
    {/each}
    {#if finder.isOpen}<CommandList />{/if}
  {/if}
{/if}
<Notices />

<style>
  .app {
    display: flex;
    height: 100vh;
    flex-direction: column;
  }
  .lost {
    filter: grayscale(1);
    opacity: 0.45;
  }
  main {
    display: grid;
    min-height: 0;
    flex: 1;
    grid-template:
      'rail tuning tuning tuning b readouts' auto
      'rail plot a settings b readouts' minmax(0, 1fr)
      'rail c a settings b readouts' auto
      'rail dock a settings b readouts' auto
      / 66px minmax(0, 1fr) auto var(--settings) 7px var(--readouts);
    border-block: 1px solid var(--line);
  }
  main.map,
  main.plan {
    grid-template-areas:
      'rail tuning tuning tuning b readouts' 'rail map a settings b readouts' 'rail plot a settings b readouts'
      'rail c a settings b readouts' 'rail dock a settings b readouts';
    grid-template-rows: auto minmax(0, 13fr) minmax(150px, 7fr) auto auto;
  }
  main.plan {
    grid-template-rows: auto minmax(0, 1fr) max(130px, 17vh) auto auto;
  }
  main.page {
    grid-template-columns: 66px minmax(0, 1fr) 0 0 0 0;
  }
  .measuring {
    display: contents;
  }
  .page .measuring {
    visibility: hidden;
  }
  /* A frame round the plots, so that a replay cannot be taken for live data from across a vehicle. */
  .replay::after {
    z-index: 1;
    grid-area: plot;
    border: 2px solid var(--replay);
    content: '';
    pointer-events: none;
  }
  .settings {
    grid-area: settings;
    border: solid var(--line);
    border-width: 1px 1px 0 0;
  }
  .readouts {
    grid-area: readouts;
    min-height: 0;
    margin-bottom: var(--map-room, 0);
  }
  /* For screen readers. On screen, the rail and the More button say this. */
  h2 {
    position: absolute;
    font-size: 0;
  }
  .dock {
    grid-area: dock;
    min-width: 0;
  }
  .map-pane,
  .plan-pane {
    position: relative;
    grid-area: map;
    overflow: hidden;
    border-top: 1px solid var(--line);
    isolation: isolate;
  }
  /* The small map lies at the foot of the side panel. */
  main:not(.map) {
    --map-room: calc(var(--control) + 5px);
  }
  main.small-map:not(.map) {
    --map-room: 30vh;
  }
  main:not(.map) .map-pane {
    grid-area: readouts;
    height: var(--map-room);
    align-self: end;
  }
  main.no-map:not(.map) {
    --map-room: 0px;
  }
  .no-map .map-pane {
    visibility: hidden;
  }
</style>
