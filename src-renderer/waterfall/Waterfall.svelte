<script lang="ts">
  import type { WaterfallRows } from '../../src-shared/contract/waterfall';
  import { widthOf } from '../../src-shared/spectrum';
  import { isNote, standingEvents, type Box } from '../../src-shared/timeline';
  import { formatBandwidth, formatDuration, formatFrequency } from '../../src-shared/units';
  import { FEATURES } from '../layout/features';
  import { engine, run, watch } from '../link';
  import Canvas from '../plot/Canvas.svelte';
  import { zoomAbout } from '../plot/zoom.svelte';
  import { wheelFactor, ZOOM_KEYS } from '../plot/plot-gestures.svelte';
  import { pointerGestures, type Point } from '../plot/pointer-gestures';
  import { MARGIN, type Scale } from '../plot/scale';
  import { Area } from './area';
  import { boxGestures, resetView } from './box-gestures';
  import { followTimeline } from './follow.svelte';
  import { paintLevelScale, paintMarks, paintTimeAxis } from './paint-axes';
  import { paintNotes, paintPosition, paintSelection, type NoteLabel } from './paint-boxes';
  import { timeTicks } from './time-ticks';
  import { timeAxis } from './time-axis.svelte';
  import { WaterfallImage } from './waterfall-image';
  import WaterfallBar from './WaterfallBar.svelte';
  import { ui } from '../ui.svelte';

  const { scale }: { scale: Scale } = $props();

  const LABEL_EVERY_PX = 30;
  const MAX_ROWS = 2048;
  let pixels: HTMLCanvasElement;
  let cursor = $state('crosshair');
  let known: WaterfallImage | undefined;
  const image = (): WaterfallImage => (known ??= new WaterfallImage(pixels));
  let labels: NoteLabel[] = [];
  let about = $state.raw<WaterfallRows | null>(null);
  let heightPx = $state(0);
  let draft = $state.raw<Box | null>(null);
  let pointer = $state.raw<Point | null>(null);

  const shareKey = $derived(timeAxis().isLive ? 'liveWaterfallShare' : 'fileWaterfallShare');
  let share = $derived(engine.preferences[shareKey]);
  const area = $derived(new Area(scale, timeAxis().stretch, Math.max(1, heightPx)));
  const zeroMs = $derived(timeAxis().zeroMs);
  const ticks = $derived(timeTicks(area.stretch, zeroMs, Math.max(2, Math.floor(heightPx / LABEL_EVERY_PX))));
  const notes = $derived(standingEvents(engine.events).filter(isNote));
  const { waterfallRange, colourMap } = $derived(engine.settings);
  /** Until the engine has answered a new view, the last picture is stretched to where it belongs on the new axes. */
  const placed = $derived(about && area.rectOf({ ...about.stretch, range: about.range }));

  const readout = $derived.by(() => {
    if (draft) {
      return `${formatDuration((draft.toMs - draft.fromMs) / 1000)}   ${formatBandwidth(widthOf(draft.range))}`;
    }
    if (!pointer || !about) return '';
    const [timeMs, frequencyHz] = [area.timeAt(pointer.y), scale.frequencyAt(pointer.x)];
    const level = image().levelAt(timeMs, frequencyHz);
    const place = `${timeAxis().nameOf(timeMs, area.msPerPx)}   ${formatFrequency(frequencyHz, scale.hzPerPx)}`;
    return level === null ? '' : `${place}   ${level.toFixed(1)} ${about.less ? 'dB' : engine.unit}`;
  });

  export function paint(update: WaterfallRows): void {
    image().add(update, engine.settings);
    about = update;
    timeAxis().whole = update.whole;
    timeAxis().newestMs = update.follows ? update.stretch.toMs : update.whole.toMs;
  }

  $effect(() => {
    timeAxis().rows = Math.min(MAX_ROWS, Math.floor(heightPx));
    return () => (timeAxis().rows = 0);
  });
  watch(timeAxis, () => {
    image().clear();
    about = null;
  });
  watch(
    () => ({ waterfallRange, colourMap }),
    (colours) => image().recolour(colours),
  );

  function paintOverlay(context: CanvasRenderingContext2D): void {
    void waterfallRange;
    if (!about) return;
    context.translate(MARGIN.left, 0);
    paintTimeAxis(context, area, ticks);
    paintMarks(context, area, image());
    paintLevelScale(context, area, image().levels, colourMap);
    context.save();
    context.beginPath();
    context.rect(0, 0, area.widthPx, area.heightPx);
    context.clip();
    const { live = true, averaged, positionMs = 0, selection } = engine.timeline ?? {};
    const isOfAll = averaged && averaged.fromMs <= about.whole.fromMs && averaged.toMs >= (engine.timeline?.toMs ?? 0);
    if (!live && !isOfAll) paintPosition(context, area, averaged ?? { fromMs: positionMs, toMs: positionMs });
    for (const feature of FEATURES) feature.paintWaterfall?.(context, scale, area.heightPx);
    labels = paintNotes(context, area, ui.showsNotes ? notes : []);
    const box = draft ?? selection;
    if (box) paintSelection(context, area, box);
    context.restore();
  }

  followTimeline(
    () => area,
    () => draft !== null,
  );

  const gestures = pointerGestures(
    boxGestures({
      area: () => area,
      image,
      labels: () => labels,
      draft: (box) => (draft = box),
      hover: (at, shape) => ([pointer, cursor] = [at, shape]),
    }),
  );

  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    const factor = wheelFactor(event.deltaY);
    if (event.shiftKey) timeAxis().scroll(Math.sign(event.deltaY || event.deltaX) / 4);
    else if (event.ctrlKey || event.metaKey) zoomAbout(scale, event.offsetX - MARGIN.left, factor);
    else timeAxis().zoom(factor, event.offsetY / heightPx);
  }

  function onkeydown({ key }: KeyboardEvent): void {
    const zoom = ZOOM_KEYS[key];
    const scroll = { ArrowDown: 0.1, ArrowUp: -0.1, PageDown: 0.5, PageUp: -0.5 }[key];
    if (zoom) timeAxis().zoom(zoom);
    if (scroll) timeAxis().scroll(scroll);
    if (key === 'Home') resetView();
    if (key === 'Enter') void run('select', { stretch: { ...area.stretch, range: scale.range } });
  }
</script>

<WaterfallBar
  {about}
  base={ticks.base}
  hasNotes={notes.length > 0}
  bind:share
  onresized={() => run('setPreferences', { [shareKey]: share })}
/>
<div class="waterfall" style:flex-grow={share / (1 - share)} bind:clientHeight={heightPx}>
  <div class="frame" style:left="{MARGIN.left}px" style:width="{scale.widthPx}px">
    <canvas
      class="pixels"
      bind:this={pixels}
      hidden={!placed || !area.shows(placed)}
      style:left="{placed?.left ?? 0}px"
      style:top="{placed?.top ?? 0}px"
      style:width="{placed ? placed.right - placed.left : 0}px"
      style:height="{placed ? placed.bottom - placed.top : 0}px"
    ></canvas>
  </div>
  <Canvas
    paint={paintOverlay}
    style="cursor: {cursor}"
    tabindex={0}
    aria-label="Waterfall. Plus and minus zoom time, the up and down keys scroll, and Enter selects what is in view."
    {@attach gestures}
    {onwheel}
    {onkeydown}
    onpointerleave={() => (pointer = null)}
  />
  {#if readout}<output class:low={pointer && pointer.y < 40}>{readout}</output>{/if}
</div>

<style>
  .waterfall {
    position: relative;
    min-height: calc(2 * var(--control));
    flex: 1 1 0;
    margin-bottom: 6px;
  }
  .frame,
  canvas,
  output {
    position: absolute;
  }
  /* The hatching shows wherever there is no data. */
  .frame {
    height: 100%;
    overflow: hidden;
    background: repeating-linear-gradient(135deg, var(--grid) 0 1px, transparent 1px 7px);
  }
  .pixels {
    image-rendering: pixelated;
  }
  output {
    top: 4px;
    right: 56px;
    padding: 2px 6px;
    border-radius: var(--radius);
    background: var(--panel);
    white-space: pre;
    pointer-events: none;
  }
  .low {
    top: auto;
    bottom: 4px;
  }
</style>
