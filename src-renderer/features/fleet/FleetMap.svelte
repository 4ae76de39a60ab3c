<script lang="ts">
  import type L from 'leaflet';
  import { untrack } from 'svelte';
  import { engine } from '../../link';
  import BaseMap from '../../map/BaseMap.svelte';
  import ZoomButtons from '../../plot/ZoomButtons.svelte';
  import { fleet } from './fleet.svelte';
  import { SensorMarkers } from './sensor-markers';

  /** Each sensor's label lies to its right. */
  const PADDING: Record<string, [number, number]> = { paddingTopLeft: [30, 30], paddingBottomRight: [150, 30] };
  const TOWN_ZOOM = 13;
  let map: L.Map;
  let markers: SensorMarkers;
  let credit = $state('');
  /** Until the user moves the map, it is kept on all the sensors. */
  let isMoved = false;
  const { theme } = $derived(engine.preferences);
  const unplaced = $derived(fleet.sensors.filter(({ position }) => !position).length);

  function showAll(): void {
    const bounds = markers.bounds();
    isMoved = false;
    if (bounds) map.fitBounds(bounds, { maxZoom: TOWN_ZOOM, ...PADDING, animate: false });
  }

  function zoomBy(steps: number): void {
    isMoved = true;
    map.setZoom(map.getZoom() + steps);
  }

  function onready(ready: L.Map): void {
    map = ready.on('dragstart', () => (isMoved = true));
    markers = new SensorMarkers(map, (name) => (fleet.sensorName = name));
  }

  $effect(() => {
    void theme;
    if (markers.show(fleet.sensors, fleet.sensorName, fleet.event) && !isMoved) showAll();
  });
  $effect(() => {
    const name = fleet.sensorName;
    const place = untrack(() => fleet.sensors.find((sensor) => sensor.name === name)?.position);
    if (place) map.panInside([place.latitude, place.longitude], { padding: [20, 20], animate: false });
  });
</script>

<div class="map" onwheel={() => (isMoved = true)}>
  <BaseMap label="Map of the sensors" bind:credit {onready} />
  <div class="row tools">
    <ZoomButtons whole="all sensors" onwhole={showAll} onzoom={zoomBy} />
  </div>
  <p class="hint">{unplaced > 0 ? `${unplaced} without a position. ` : ''}{credit}</p>
</div>

<style>
  .map {
    position: relative;
    isolation: isolate;
  }
  .tools,
  p {
    position: absolute;
    right: 6px;
  }
  .tools {
    top: 6px;
  }
  p {
    bottom: 4px;
  }
  .map :global(.leaflet-tooltip) {
    padding: 0 5px;
  }
  .map :global(.leaflet-tooltip::before) {
    display: none;
  }
</style>
