<script lang="ts">
  import type { WaterfallRows } from '../../src-shared/contract/frame';
  import { NO_LEVEL } from '../../src-shared/centi-db';
  import { formatClock } from '../../src-shared/timeline';
  import { clamp, formatFrequency } from '../../src-shared/units';
  import { engine, run } from '../link/engine.svelte';
  import { freshContext } from '../theme/colours';
  import { zoomAbout } from './gestures';
  import { MARGIN, type Scale } from './scale';
  import { WaterfallImage } from './waterfall-image';

  let {
    scale,
    rows = $bindable(),
    topMs = $bindable(),
  }: { scale: Scale; rows: number; topMs: number | null } = $props();

  const ROW_PX = { usual: 2, most: 40 };
  let pixels: HTMLCanvasElement;
  let scales: HTMLCanvasElement;
  let image: WaterfallImage | undefined;
  let heightPx = $state(0);
  let cursor = $state('');

  // A file of few frames gets taller rows.
  const rowPx = $derived(clamp(Math.floor(heightPx / (engine.survey.frames || Infinity)), ROW_PX.usual, ROW_PX.most));

  $effect(() => {
    rows = Math.floor(heightPx / rowPx);
  });

  export function paint(update: WaterfallRows): void {
    (image ??= new WaterfallImage(pixels)).add(update, Math.max(1, rows), engine.settings);
    image.paintScales(
      freshContext(scales, scale.widthPx + MARGIN.left + MARGIN.right, heightPx),
      scale.widthPx,
      rows * rowPx,
      rowPx,
      engine.settings.colourMap,
    );
  }

  const rowAt = ({ offsetY }: MouseEvent): WaterfallImage['rows'][number] | undefined =>
    image?.rows[Math.floor(offsetY / rowPx)];

  function read(event: MouseEvent): void {
    const row = rowAt(event);
    const x = event.offsetX - MARGIN.left;
    const level = row?.levels[Math.floor((x / scale.widthPx) * row.levels.length)] ?? NO_LEVEL;
    cursor =
      row && level !== NO_LEVEL
        ? `${formatClock(row.timeMs, 3)}   ${formatFrequency(scale.frequencyAt(x), scale.hzPerPx)}   ${(level / 100).toFixed(1)} ${engine.unit}`
        : '';
  }

  /** Positive goes back in time, by that share of the screen. */
  function scroll(share: number): void {
    const shown = image?.rows ?? [];
    if (!image || shown.length < 2) return;
    const newestMs = shown[0].timeMs;
    const lastMs = shown[shown.length - 1].timeMs;
    if (share > 0 && lastMs <= image.oldestMs) return;
    const wantedMs = (topMs ?? newestMs) - share * (newestMs - lastMs);
    topMs = wantedMs < (engine.timeline?.positionMs ?? 0) ? Math.max(image.oldestMs, wantedMs) : null;
  }

  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    if (event.shiftKey) scroll(Math.sign(event.deltaY || event.deltaX) / 4);
    else zoomAbout(scale, event.offsetX - MARGIN.left, 1.002 ** event.deltaY);
  }
</script>

<div class="waterfall" bind:clientHeight={heightPx}>
  <canvas
    class="pixels"
    bind:this={pixels}
    style:left="{MARGIN.left}px"
    style:width="{scale.widthPx}px"
    style:height="{rows * rowPx}px"
  ></canvas>
  <canvas
    class="scales"
    bind:this={scales}
    tabindex="0"
    aria-label="Waterfall. Page Down and Page Up scroll through time; a double-click replays from a row."
    {onwheel}
    onpointermove={read}
    onpointerleave={() => (cursor = '')}
    onkeydown={({ key }) => key.startsWith('Page') && scroll(key === 'PageDown' ? 0.5 : -0.5)}
    ondblclick={(event) => {
      const row = rowAt(event);
      topMs = null;
      if (row) void run('seek', { timeMs: row.timeMs });
    }}
  ></canvas>
  {#if cursor}<output>{cursor}</output>{/if}
  {#if topMs !== null}<button class="primary" onclick={() => (topMs = null)}>Back to the newest</button>{/if}
</div>

<style>
  .waterfall {
    position: relative;
    min-height: 0;
    flex: 2 1 0;
    margin-bottom: 6px;
  }
  canvas,
  output,
  button {
    position: absolute;
  }
  .pixels {
    image-rendering: pixelated;
  }
  .scales {
    width: 100%;
    height: 100%;
    cursor: crosshair;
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
  button {
    top: 4px;
    left: 66px;
  }
</style>
