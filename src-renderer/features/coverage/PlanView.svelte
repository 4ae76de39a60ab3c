<script lang="ts">
  import type { StoreyView } from '../../../src-shared/features/coverage/contract';
  import type { Spot } from '../../../src-shared/features/coverage/geometry';
  import { rangeOfPoints } from '../../../src-shared/features/coverage/plan-marks';
  import { bestOf } from '../../../src-shared/lists';
  import { trackColour } from '../../../src-shared/map-colours';
  import { ratioOf } from '../../../src-shared/units';
  import Canvas from '../../plot/Canvas.svelte';
  import ColourBar from '../../plot/ColourBar.svelte';
  import { pointerGestures } from '../../plot/pointer-gestures';
  import ZoomButtons from '../../plot/ZoomButtons.svelte';
  import type { Context } from '../../theme/colours';
  import { ui } from '../../ui.svelte';
  import { Camera, WHOLE } from './camera';
  import { heatPicture, PlanPainter } from './paint-plan';
  import { drawPlanImage } from './plan-image';
  import PointCard from './PointCard.svelte';
  import ScaleCard from './ScaleCard.svelte';
  import { storeys } from './storeys.svelte';
  import { promptFor, tapPlan } from './taps';

  const STEP = { zoom: 1.5, panPx: 10, wheelPx: 400, reachPx: 7 };
  const ARROWS: Record<string, Spot | undefined> = {
    ArrowLeft: { x: 1, y: 0 },
    ArrowRight: { x: -1, y: 0 },
    ArrowUp: { x: 0, y: 1 },
    ArrowDown: { x: 0, y: -1 },
  };

  const { view, plan }: { view: StoreyView; plan: ImageBitmap | null } = $props();
  let [widthPx, heightPx] = $state([0, 0]);
  let aim = $state.raw(WHOLE);
  let usesKeys = $state(false);
  const camera = $derived(new Camera(aim, view, { x: widthPx / 2, y: heightPx / 2 }));
  const range = $derived(rangeOfPoints(view.points));
  const heat = $derived(storeys.heat && { map: storeys.heat, picture: heatPicture(storeys.heat, range) });

  const zoomBy = (factor: number, about = camera.centre): unknown => (aim = camera.moved(about, about, factor));
  const tap = (at: Spot, reachPx: number): void => tapPlan(view, camera.toPlan(at), reachPx / camera.scale);

  const gestures = pointerGestures({
    tap(at) {
      usesKeys = false;
      tap(at, at.reachPx);
    },
    drag(from) {
      const before = camera;
      return { move: (to) => (aim = before.moved(from, to)) };
    },
    pinch() {
      const before = camera;
      return {
        move: ({ from, to, factorX, factorY }) =>
          (aim = before.moved(
            from,
            to,
            bestOf([factorX, factorY], (factor) => ratioOf(factor, 1)),
          )),
      };
    },
  });

  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    zoomBy(Math.exp(-event.deltaY / STEP.wheelPx), { x: event.offsetX, y: event.offsetY });
  }

  function onkeydown(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    const [way, { centre }] = [ARROWS[key], camera];
    const stepPx = STEP.panPx * (shiftKey ? 5 : 1);
    if (way) aim = camera.moved(centre, { x: centre.x + way.x * stepPx, y: centre.y + way.y * stepPx });
    else if (key === '+' || key === '-') zoomBy(key === '+' ? STEP.zoom : 1 / STEP.zoom);
    else if (key === 'Escape') storeys.use(null);
    else if (key !== 'Enter') return;
    else if (usesKeys) tap(centre, STEP.reachPx);
    usesKeys = true;
    event.preventDefault();
    event.stopPropagation();
  }

  function paint(context: Context): void {
    const painter = new PlanPainter(context, camera);
    painter.paint({ view, plan, heat, range });
    if (usesKeys) painter.crosshair();
  }

  $effect(() => {
    ui.drawPlan = () => drawPlanImage({ view, plan, heat, range }, camera);
    return () => (ui.drawPlan = null);
  });
</script>

<div class="row tools">
  <p class="grow clip" role="status"><b>{view.name}</b> {promptFor(view)}</p>
  <ZoomButtons whole="the whole plan" onwhole={() => (aim = WHOLE)} onzoom={(steps) => zoomBy(STEP.zoom ** steps)} />
</div>
<div class="view" bind:clientWidth={widthPx} bind:clientHeight={heightPx}>
  <Canvas
    {paint}
    tabindex={0}
    role="application"
    aria-label="Plan. The arrow keys move it, plus and minus zoom, and Enter taps its middle."
    {onwheel}
    {onkeydown}
    {@attach gestures}
  />
  {#if !storeys.isTesting && view.points.some(({ isMapped }) => isMapped)}
    <div class="legend" role="group" aria-label="Heat map's legend">
      <ColourBar levels={range} unit={view.unit} colourAt={trackColour} />
      <p class="muted">{heat ? 'Paler is less sure.' : 'The heat map needs a scale, and five places.'}</p>
    </div>
  {/if}
  {#if storeys.tool === 'scale' && storeys.taps.length === 2}
    <div class="card stack over"><ScaleCard /></div>
  {:else if storeys.selected && storeys.tool === 'measure'}
    <div class="card stack over" role="group" aria-label="Point"><PointCard {view} point={storeys.selected} /></div>
  {/if}
</div>

<style>
  .tools {
    flex: none;
    padding: 2px 6px 2px 8px;
  }
  b {
    margin-right: 8px;
  }
  .view {
    position: relative;
    flex: 1;
    background: var(--ground);
  }
  .over {
    position: absolute;
    top: 6px;
    right: 6px;
    width: 240px;
    background: var(--panel);
  }
</style>
