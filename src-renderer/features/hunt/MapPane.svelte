<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Crosshair from '@lucide/svelte/icons/locate-fixed';
  import L from 'leaflet';
  import { untrack } from 'svelte';
  import type { Track } from '../../../src-shared/contract/state';
  import { trackColour, type LevelRange } from '../../../src-shared/map-colours';
  import { IconButton, optionsOf, Segments } from '../../controls';
  import { FEATURES } from '../../layout/features';
  import { panels } from '../../layout/panels.svelte';
  import { call, engine, run, watch, watchLatest } from '../../link';
  import BaseMap from '../../map/BaseMap.svelte';
  import { pngOf } from '../../plot/export-image';
  import { ui } from '../../ui.svelte';
  import BearingTool from './BearingTool.svelte';
  import { hunt } from './hunt.svelte';
  import { legendOf, type Legend } from './legend';
  import { drawMapImage, type MapImage } from './map-image';
  import { TrackLayer, type TrackStyle } from './track-layer';
  import type { Place } from '../../../src-shared/local-plane';
  import { currentMiddle } from '../../layout/jobs';
  import ColourBar from '../../plot/ColourBar.svelte';
  import ZoomButtons from '../../plot/ZoomButtons.svelte';

  const STREET_ZOOM = 16;
  /** Further out than this, a drive is a dot. */
  const TOWN_ZOOM = 10;

  let map: L.Map;
  let layer: TrackLayer;
  let mounted = $state.raw<{ map: L.Map; layer: TrackLayer }>();
  let track = $state.raw<Track | null>(null);
  let levels = $state.raw<LevelRange>();
  let credit = $state('');
  let style = $state<TrackStyle>('track');

  const { theme } = $derived(engine.preferences);
  const { fix } = $derived(engine.position);
  const surveyKey = $derived(`${engine.survey.version} ${JSON.stringify(engine.settings.channel)}`);
  const { route } = $derived(hunt());
  /** A finished drive may be from anywhere. */
  const keptRoute = $derived(route && !route.isLive ? route.name : null);
  const legend: Legend = $derived(route ? { ...route, scale: null } : legendOf(track, levels, engine.levelLog));
  const pins = $derived(FEATURES.flatMap((feature) => feature.pins?.() ?? []));
  const isLarge = $derived(currentMiddle() === 'map');
  const isShown = $derived(isLarge || panels.map.shown);
  const markerOf = (icon: L.DivIconOptions): L.Marker =>
    L.marker([0, 0], { icon: L.divIcon(icon), interactive: false, keyboard: false });
  const arrow = markerOf({ className: 'position', html: '<i></i>', iconSize: [20, 20] });
  const stand = markerOf({ className: 'stand', iconSize: [16, 16] });

  function takeOver(): void {
    hunt().follows = false;
    hunt().isMoved = true;
  }

  function fitTrack(more: Place[] = []): void {
    const bounds = layer.bounds(more);
    if (bounds) map.fitBounds(bounds.pad(0.12), { maxZoom: STREET_ZOOM + 1, animate: false });
  }

  /** A live drive is followed. Any other track is shown whole, or with none the pins, until the user moves the map. */
  function fitUnlessMoved(): void {
    if (hunt().isMoved) return;
    if (route) return void (route.isLive || fitTrack());
    if (!fix && !layer.bounds()) fitTrack(pins);
    else if (!engine.source?.can.live || engine.levelLog !== null) fitTrack();
  }

  async function fetchTrack(): Promise<void> {
    track = await call('getTrack', {}).catch(() => null);
    if (track) layer.setTrack(track);
    ({ levels } = layer);
    fitUnlessMoved();
  }

  /** Brings the region and the place to go next into view, if they are not. */
  function showLocation(): void {
    const { region = [], next, estimate } = hunt().location ?? {};
    const places = [...region.flat(2), ...(next ? [next] : []), ...(estimate ? [estimate] : [])];
    const isInView = places.every((place) => map.getBounds().contains(layer.latLngOf(place)));
    if (places.length === 0 || (isInView && map.getZoom() >= TOWN_ZOOM)) return;
    takeOver();
    fitTrack(places);
  }

  const takeImage = (): Promise<MapImage | null> => drawMapImage(map.getContainer(), legend, credit);

  function zoomBy(steps: number): void {
    hunt().isMoved = true;
    map.setZoom(map.getZoom() + steps);
  }

  function onready(ready: L.Map): void {
    map = ready;
    layer = new TrackLayer(map);
    map.on('dragstart', takeOver);
    // Leaflet does not tell a pinch from a zoom that the app made.
    const container = map.getContainer();
    container.addEventListener('touchstart', ({ touches }) => touches.length > 1 && takeOver(), { passive: true });
    map.on('click', async ({ latlng, originalEvent }) => {
      const timeMs = hunt().tool ? null : layer.timeAt(latlng, (originalEvent as PointerEvent).pointerType === 'touch');
      if (timeMs === null) return;
      await run('playback', { playing: false });
      await run('seek', { timeMs });
    });
    ui.showPlace = (place) => {
      takeOver();
      map.panInside(layer.latLngOf(place), { padding: [60, 60], animate: false });
    };
    ui.drawMap = async () => (await takeImage())?.canvas ?? null;
    ui.renderMapPng = async () => {
      const image = await takeImage();
      return image?.hasStreets ? pngOf(image.canvas) : null;
    };
    mounted = { map, layer };
  }

  $effect(() => void (hunt().showLocation = showLocation));
  // A receiver that has GNSS but no fix has nothing to show.
  $effect(() => {
    ui.hasPlaces = fix !== null || Boolean(track?.timesMs.length) || hunt().bearings.length + pins.length > 0;
  });
  watchLatest(() => surveyKey, fetchTrack);
  $effect(() => {
    void theme;
    Object.assign(layer, { style, location: hunt().location, bearings: hunt().bearings, pins }).draw();
  });
  watch(
    () => route,
    () => {
      layer.setRoute(route);
      layer.draw();
    },
  );
  let wasKept = false;
  watch(
    () => keptRoute,
    (name) => {
      if (name === null && !wasKept) return;
      wasKept = name !== null;
      const follows = !wasKept && engine.levelLog === null;
      Object.assign(hunt(), { follows, isFramed: !follows, isMoved: false });
      fitUnlessMoved();
    },
  );
  watch(() => pins, fitUnlessMoved);
  $effect(() => {
    // The map must hold still under a bearing that is being drawn.
    if (hunt().tool) hunt().isMoved = true;
  });
  $effect(() => {
    if (!fix) return void arrow.remove();
    const place = layer.latLngOf(fix);
    const element = arrow.setLatLng(place).addTo(map).getElement();
    element?.style.setProperty('--heading', `${fix.trackDeg ?? 0}deg`);
    element?.classList.toggle('still', fix.trackDeg === null);
    if (!hunt().isFramed && (map.getZoom() < TOWN_ZOOM || !map.getBounds().contains(place))) {
      map.setView(place, STREET_ZOOM - Number(untrack(() => !isLarge)), { animate: false });
    } else if (hunt().follows && !hunt().tool && !map.getBounds().pad(-0.08).contains(place)) {
      map.panTo(place, { animate: false });
    }
    hunt().isFramed = true;
  });
  $effect(() => {
    const { place } = hunt();
    if (place) stand.setLatLng(layer.latLngOf(place)).addTo(map);
    else stand.remove();
  });
</script>

<!-- The buttons have a row of their own, where they cover no label. -->
<div class="row tools">
  {#if !isLarge}<button class="quiet fold" aria-expanded={isShown} onclick={() => (panels.map.shown = !isShown)}>
      <ChevronRight />Map
    </button>{:else if !route}<Segments
      label="Map style"
      bind:value={style}
      options={optionsOf(['track', 'mean', 'max'] as const, { mean: 'Grid mean', max: 'Grid maximum' })}
    />{/if}
  <span class="grow"></span>
  {#if isShown}
    <IconButton
      framed
      icon={Crosshair}
      label="Follow the position"
      pressed={hunt().follows}
      onclick={() => (hunt().follows = !hunt().follows)}
    />
    <ZoomButtons whole="the whole track" onwhole={() => fitTrack(pins)} onzoom={zoomBy} />
  {/if}
</div>
<div class="view" class:folded={!isShown}>
  <BaseMap label="Map of the track" bind:credit {onready} onresize={fitUnlessMoved} />
  {#if mounted && hunt().tool}<BearingTool map={mounted.map} layer={mounted.layer} />{/if}
  <div class="legend" role="group" aria-label="Legend">
    <p class="clip">{legend.title}</p>
    {#if legend.scale}<ColourBar levels={legend.scale} unit={legend.scale.unit} colourAt={trackColour} />{/if}
    {#each legend.classes ?? [] as { name, colour, isBlank } (name)}
      <p class="row"><b class:thin={isBlank} style:background={colour}></b><span class="clip">{name}</span></p>
    {/each}
    {#if credit}<p class="muted">{credit}</p>{/if}
  </div>
</div>

<style>
  .tools {
    flex: none;
    padding: 2px 6px 2px 0;
  }
  .fold {
    font-weight: 600;
  }
  .fold[aria-expanded='true'] :global(svg) {
    rotate: 90deg;
  }
  .view {
    position: relative;
    flex: 1;
  }
  /* A folded map keeps a size, so that it can still follow the position and be drawn into a report. */
  .folded {
    position: absolute;
    width: 100%;
    height: 200px;
    visibility: hidden;
  }
  .legend b {
    width: 16px;
    height: 7px;
    flex: none;
  }
  .legend .thin {
    height: 2px;
  }
  .view :global(.stand) {
    border: 3px solid var(--accent);
    border-radius: 50%;
  }
  .view :global(.position i) {
    display: block;
    height: 100%;
    background: var(--text);
    clip-path: polygon(50% 0, 92% 100%, 50% 76%, 8% 100%);
    rotate: var(--heading);
  }
  .view :global(.position.still i) {
    clip-path: circle(30%);
  }
</style>
