<script lang="ts">
  import 'leaflet/dist/leaflet.css';
  import Crosshair from '@lucide/svelte/icons/locate-fixed';
  import Maximize from '@lucide/svelte/icons/maximize';
  import Minus from '@lucide/svelte/icons/minus';
  import Plus from '@lucide/svelte/icons/plus';
  import L from 'leaflet';
  import { onMount, untrack } from 'svelte';
  import type { Track } from '../../src-shared/contract/state';
  import { trackColour, type LevelRange } from '../../src-shared/map-colours';
  import { centerOf, widthOf } from '../../src-shared/spectrum';
  import { formatBandwidth, formatFrequency } from '../../src-shared/units';
  import IconButton from '../controls/IconButton.svelte';
  import { optionsOf } from '../controls/options';
  import Segments from '../controls/Segments.svelte';
  import { call, engine, latestOnly, run, showError } from '../link/engine.svelte';
  import { token } from '../theme/colours';
  import { ui } from '../ui.svelte';
  import { pmtilesLayer, worldLayer } from './base-layers';
  import { TrackLayer, type TrackStyle } from './track-layer';

  const STREET_ZOOM = 16;
  const GRADIENT = `linear-gradient(90deg, ${Array.from({ length: 9 }, (_, stop) => trackColour(stop / 8)).join()})`;
  let container: HTMLElement;
  let map: L.Map;
  let layer: TrackLayer;
  let world = $state.raw<L.FeatureGroup>();
  let track = $state.raw<Track | null>(null);
  let levels = $state.raw<LevelRange>();
  let follows = $state(true);
  let credit = $state('');
  let style = $state<TrackStyle>('track');
  /** Whether the user has taken the view over since the source was opened. */
  let framed = false;
  let moved = false;

  const { theme, tileUrl, tileCredit } = $derived(engine.preferences);
  const { fix } = $derived(engine.position);
  const surveyKey = $derived(`${engine.survey.version} ${JSON.stringify(engine.settings.channel)}`);
  const fetchLatest = latestOnly();
  const arrow = L.marker([0, 0], {
    icon: L.divIcon({ className: 'position', html: '<i></i>', iconSize: [20, 20] }),
    interactive: false,
    keyboard: false,
  });

  function fitTrack(): void {
    const bounds = layer.bounds();
    if (bounds) map.fitBounds(bounds.pad(0.12), { maxZoom: STREET_ZOOM + 1, animate: false });
  }

  function zoomBy(steps: number): void {
    moved = true;
    map.setZoom(map.getZoom() + steps);
  }

  onMount(() => {
    map = L.map(container, {
      zoomControl: false,
      attributionControl: false,
      zoomAnimation: false,
      fadeAnimation: false,
      zoomSnap: 0.5,
      minZoom: 1,
      maxZoom: 20,
    }).setView([25, 0], 1);
    map.createPane('world').style.zIndex = '100';
    L.control.scale({ imperial: false }).addTo(map);
    layer = new TrackLayer(map);
    map.on('dragstart', () => {
      follows = false;
      moved = true;
    });
    map.on('click', async ({ latlng }) => {
      const timeMs = layer.timeAt(latlng);
      if (timeMs === null) return;
      await run('playback', { playing: false });
      await run('seek', { timeMs });
    });
    ui.showPlace = (place) => {
      follows = false;
      moved = true;
      map.panInside(layer.latLngOf(place), { padding: [60, 60], animate: false });
    };
    const resizing = new ResizeObserver(() => {
      map.invalidateSize({ animate: false });
      if (!moved && !engine.source?.can.live) fitTrack();
    });
    resizing.observe(container);
    worldLayer().then((loaded) => (world = loaded.addTo(map)), showError);
    return () => resizing.disconnect();
  });

  $effect(() => {
    void engine.epoch;
    framed = false;
    moved = false;
    follows = true;
  });
  $effect(() => {
    void surveyKey;
    fetchLatest(async () => {
      track = await call('getTrack', {}).catch(() => null);
      if (track) layer.setTrack(track);
      ({ levels } = layer);
      if (!moved && !engine.source?.can.live) fitTrack();
    });
  });
  $effect(() => {
    void theme;
    world?.setStyle({ color: token('line'), fillColor: token('land') });
    Object.assign(layer, { style, location: ui.location }).draw();
  });
  $effect(() => {
    if (!fix) return void arrow.remove();
    const place = layer.latLngOf(fix);
    const element = arrow.setLatLng(place).addTo(map).getElement();
    element?.style.setProperty('--heading', `${fix.trackDeg ?? 0}deg`);
    element?.classList.toggle('still', fix.trackDeg === null);
    if (!framed && (map.getZoom() < 10 || !map.getBounds().contains(place))) {
      map.setView(place, STREET_ZOOM - Number(untrack(() => ui.layout) === 'spectrum'), { animate: false });
    } else if (follows && !map.getBounds().pad(-0.08).contains(place)) map.panTo(place, { animate: false });
    framed = true;
  });
  $effect(() => {
    const adding = ui.basemap
      ? pmtilesLayer(ui.basemap, theme)
      : Promise.resolve(
          tileUrl ? { layer: L.tileLayer(tileUrl, { maxNativeZoom: 19, maxZoom: 20 }), credit: tileCredit } : null,
        );
    const added = adding.then((streets) => {
      credit = streets?.credit ?? '';
      return streets?.layer.addTo(map);
    }, showError);
    return () => void added.then((streets) => streets?.remove());
  });
</script>

<div class="leaflet" bind:this={container} role="application" aria-label="Map of the track"></div>
<div class="row tools">
  {#if ui.layout === 'survey'}<Segments
      label="Map style"
      value={style}
      options={optionsOf(['track', 'mean', 'max'] as const, { mean: 'Grid mean', max: 'Grid maximum' })}
      onchange={(next) => (style = next)}
    />{/if}
  <IconButton
    framed
    icon={Crosshair}
    label="Follow the position"
    pressed={follows}
    onclick={() => (follows = !follows)}
  />
  <IconButton framed icon={Maximize} label="Show the whole track" onclick={fitTrack} />
  <IconButton framed icon={Plus} label="Zoom in" onclick={() => zoomBy(1)} />
  <IconButton framed icon={Minus} label="Zoom out" onclick={() => zoomBy(-1)} />
</div>
<div class="legend" role="group" aria-label="Legend">
  {#if track && levels && track.levels.some(Number.isFinite)}
    <p>
      {track.band
        ? `${formatBandwidth(widthOf(track.band))} at ${formatFrequency(centerOf(track.band), widthOf(track.band) / 100)}`
        : 'Whole span'}
    </p>
    <p class="row">{levels.low}<i style:background={GRADIENT}></i>{levels.high} {track.unit}</p>
  {:else}<p>{track?.timesMs.length ? 'The channel was not covered' : 'No positions'}</p>{/if}
  {#if credit}<p class="muted">{credit}</p>{/if}
</div>

<style>
  .leaflet {
    position: absolute;
    inset: 0;
    z-index: 0;
    background: var(--ground);
    font: inherit;
  }
  .tools,
  .legend {
    position: absolute;
    right: 6px;
  }
  .tools {
    top: 18px;
  }
  .legend {
    bottom: 6px;
    max-width: 62%;
    padding: 3px 6px;
    border-radius: var(--radius);
    background: var(--panel);
    font-size: 11px;
  }
  .legend i {
    min-width: 56px;
    height: 7px;
    flex: 1;
  }
  .leaflet :global(.leaflet-control-scale-line) {
    border-color: var(--muted);
    background: var(--panel);
    color: var(--text);
    text-shadow: none;
  }
  .leaflet :global(.position i) {
    display: block;
    height: 100%;
    background: var(--text);
    clip-path: polygon(50% 0, 92% 100%, 50% 76%, 8% 100%);
    rotate: var(--heading);
  }
  .leaflet :global(.position.still i) {
    clip-path: circle(30%);
  }
</style>
