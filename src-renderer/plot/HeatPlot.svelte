<script lang="ts">
  import { colourAt } from '../../src-shared/map-colours';
  import { widthOf } from '../../src-shared/spectrum';
  import { clamp } from '../../src-shared/units';
  import { engine } from '../link';
  import Chart from './Chart.svelte';
  import ColourBar from './ColourBar.svelte';
  import type { Point } from './pointer-gestures';
  import { MARGIN_PX, paintHeat, type Heat } from './heat';

  interface Props {
    label: string;
    heat: Heat;
    unit: string;
    /** The line under the plot while the pointer is elsewhere. */
    caption: string;
    describe(time: number, frequencyHz: number, value: number): string;
    /** The user has dragged between two shares of the width. */
    onzoom?(from: number, to: number): void;
  }
  const { label, heat, unit, caption, describe, onzoom }: Props = $props();

  const { left, right, top, bottom } = MARGIN_PX;
  const colourMap = $derived(engine.settings.colourMap);
  const shareAt = (x: number, widthPx: number): number => clamp((x - left) / (widthPx - left - right), 0, 1);

  function read(pointer: Point, [widthPx, heightPx]: number[]): string {
    const columns = heat.values.length / heat.times;
    const time = Math.min(heat.times - 1, Math.floor(shareAt(pointer.x, widthPx) * heat.times));
    // A pixel may stand for several values, and shows the highest.
    const columnAt = (y: number): number =>
      clamp(Math.floor((1 - (y - top) / (heightPx - top - bottom)) * columns), 0, columns - 1);
    const valueAt = (at: number): number => heat.values[time * columns + at];
    let column = columnAt(pointer.y + 1);
    for (let at = column; at <= columnAt(pointer.y - 1); at++) if (valueAt(at) > valueAt(column)) column = at;
    return describe(time, heat.range.lowHz + ((column + 0.5) * widthOf(heat.range)) / columns, valueAt(column));
  }
</script>

<Chart
  {label}
  paint={(context, sizePx) => paintHeat(context, heat, colourMap, sizePx)}
  {caption}
  {read}
  onselect={onzoom && (([from, to], [widthPx]) => onzoom(shareAt(from, widthPx), shareAt(to, widthPx)))}
>
  <ColourBar levels={heat.levels} {unit} colourAt={(share) => colourAt(colourMap, share)} />
</Chart>
