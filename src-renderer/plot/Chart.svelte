<!-- A drawing with a line under it, which reads the place that the pointer is on. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Context } from '../theme/colours';
  import Canvas from './Canvas.svelte';
  import { pointerGestures, type Point } from './pointer-gestures';

  interface Props {
    label: string;
    paint(context: Context, sizePx: number[]): void;
    /** The line while the pointer is elsewhere. */
    caption: string;
    read(at: Point, sizePx: number[]): string;
    /** The user has dragged across a stretch of the width. */
    onselect?(endsPx: number[], sizePx: number[]): void;
    /** At the end of the line. */
    children?: Snippet;
  }
  const { label, paint, caption, read, onselect, children }: Props = $props();
  let [widthPx, heightPx] = $state([0, 0]);
  let pointer = $state.raw<Point | null>(null);
  let dragged = $state.raw<number[] | null>(null);
  const reading = $derived(pointer ? read(pointer, [widthPx, heightPx]) : caption);

  const gestures = pointerGestures({
    hover: (at) => (pointer = at),
    tap: (at) => (pointer = at),
    drag: (from) =>
      onselect && {
        move: (to) => (dragged = [Math.min(from.x, to.x), Math.max(from.x, to.x)]),
        end() {
          if (dragged) onselect(dragged, [widthPx, heightPx]);
          dragged = null;
        },
      },
  });
</script>

<figure role="group" aria-label={label}>
  <div bind:clientWidth={widthPx} bind:clientHeight={heightPx}>
    <Canvas
      paint={(context, ...sizePx) => paint(context, sizePx)}
      {@attach gestures}
      onmouseleave={() => (pointer = null)}
    />
    {#if dragged}<i style:left="{dragged[0]}px" style:width="{dragged[1] - dragged[0]}px"></i>{/if}
  </div>
  <figcaption class="row hint">
    <span class="grow clip" title={reading}>{reading}</span>
    {@render children?.()}
  </figcaption>
</figure>

<style>
  figure {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
    min-height: 0;
    margin: 0;
  }
  div {
    position: relative;
    cursor: crosshair;
  }
  i {
    position: absolute;
    height: 100%;
    background: var(--accent);
    opacity: 0.3;
    pointer-events: none;
  }
  figcaption {
    padding: 2px 8px 4px;
    white-space: nowrap;
  }
</style>
