<!-- One bar for each channel, or for each quarter of an hour. A grey one has no figure, and a faint one is an upper bound. -->
<script lang="ts">
  import { percent } from '../../src-shared/wording';
  import { fill, write, type Context } from '../theme/colours';
  import Canvas from './Canvas.svelte';

  interface Props {
    label: string;
    values: (number | null)[];
    upperBounds?: boolean[];
    /** The levels at the bottom and at the top. Without them, the values are shares. */
    levelEnds?: [number, number];
    nameOf(index: number): string;
    marked?: number;
    onpick?(index: number): unknown;
  }
  const { label, values, upperBounds, levelEnds, nameOf, marked = -1, onpick }: Props = $props();
  const MARGIN = { left: 36, top: 6, bottom: 16 };

  function paint(context: Context, widthPx: number, heightPx: number): void {
    const [width, height] = [widthPx - MARGIN.left, heightPx - MARGIN.top - MARGIN.bottom];
    const [low, high] = levelEnds ?? [0, 1];
    const format = levelEnds ? String : percent;
    context.textAlign = 'right';
    for (const share of [0, 0.5, 1]) {
      const y = Math.round(MARGIN.top + height * (1 - share));
      fill(context, 'grid', 1, MARGIN.left, y, width, 1);
      write(context, 'muted', format(low + share * (high - low)), MARGIN.left - 4, y + 4);
    }
    const stepPx = width / values.length;
    const bar = (index: number, colour: string, alpha: number, share: number): void => {
      const tall = share > 0 ? Math.max(1, height * Math.min(1, share)) : 0;
      const wide = Math.max(1, stepPx > 4 ? 0.85 * stepPx : stepPx);
      fill(context, colour, alpha, MARGIN.left + index * stepPx, MARGIN.top + height - tall, wide, tall);
    };
    values.forEach((value, index) => value === null && bar(index, 'line', 0.5, 1));
    values.forEach(
      (value, index) =>
        value !== null && bar(index, 'accent', upperBounds?.[index] ? 0.5 : 1, (value - low) / (high - low)),
    );
    if (marked >= 0) bar(marked, 'text', 0.45, 1);
    if (values.length > 1) write(context, 'muted', nameOf(values.length - 1), widthPx, heightPx - 3, width / 2);
    context.textAlign = 'left';
    if (values.length > 0) write(context, 'muted', nameOf(0), MARGIN.left, heightPx - 3, width / 2);
  }

  /** The highest bar within a few pixels. */
  function pick({ offsetX, currentTarget }: MouseEvent & { currentTarget: HTMLElement }): void {
    const indexAt = (x: number): number =>
      Math.floor(((x - MARGIN.left) * values.length) / (currentTarget.clientWidth - MARGIN.left));
    const reachPx = indexAt(MARGIN.left + 4) > 0 ? 3 : 0;
    const near = [...values.keys()].filter(
      (at) => at >= indexAt(offsetX - reachPx) && at <= indexAt(offsetX + reachPx),
    );
    const [best] = near.sort((a, b) => (values[b] ?? -1e9) - (values[a] ?? -1e9));
    if (best !== undefined) onpick?.(best);
  }
</script>

<div role="img" aria-label={label}><Canvas {paint} onclick={pick} /></div>

<style>
  div {
    position: relative;
    height: 112px;
  }
</style>
