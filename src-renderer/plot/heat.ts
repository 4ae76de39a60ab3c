// A grid of values as colours, with frequency upwards and some kind of time to the right.
import type { Settings } from '../../src-shared/contract/settings';
import { shadesOf, type LevelRange } from '../../src-shared/map-colours';
import { widthOf, type FrequencyRange } from '../../src-shared/spectrum';
import { roundTicks } from '../../src-shared/ticks';
import { formatFrequency } from '../../src-shared/units';
import { paintShades, paletteOf } from './shades';
import { fill, token, type Context } from '../theme/colours';

export const MARGIN_PX = { left: 74, right: 14, top: 10, bottom: 20 };

export interface Heat {
  /** All the frequencies of the first time, then those of the next. NaN is a gap. */
  values: Float32Array;
  times: number;
  range: FrequencyRange;
  levels: LevelRange;
  /** Each at a share of the width. */
  ticks: [share: number, label: string][];
  /** Drawn above the picture, between two shares of the width. */
  marks: { from: number; to: number; colour: 'bad' | 'accent' }[];
}

export function paintHeat(
  context: Context,
  heat: Heat,
  colourMap: Settings['colourMap'],
  [outerWidthPx, outerHeightPx]: number[],
): void {
  const { left, right, top, bottom } = MARGIN_PX;
  const [widthPx, heightPx] = [outerWidthPx - left - right, outerHeightPx - top - bottom];
  if (widthPx < 1 || heightPx < 1) return;
  fill(context, 'hover', 1, left, top, widthPx, heightPx);
  const picture = { shades: shadesOf(heat.values, heat.levels), columns: heat.times, isUpwards: true };
  paintShades(context, picture, paletteOf(colourMap), [left, top, widthPx, heightPx]);

  for (const { from, to, colour } of heat.marks) {
    const [start, end] = [Math.max(0, from), Math.min(1, to)];
    if (end >= start) fill(context, colour, 1, left + start * widthPx - 1, top - 7, (end - start) * widthPx + 2, 5);
  }
  const { range } = heat;
  Object.assign(context, { fillStyle: token('muted'), textAlign: 'right', textBaseline: 'middle' });
  for (const hz of roundTicks(range.lowHz, range.highHz, Math.max(2, Math.floor(heightPx / 34)))) {
    const y = top + (heightPx * (range.highHz - hz)) / widthOf(range);
    context.fillText(formatFrequency(hz), left - 7, y, left - 9);
    context.fillRect(left - 4, Math.round(y), 4, 1);
  }
  context.textAlign = 'center';
  for (const [share, label] of heat.ticks) {
    const x = left + share * widthPx;
    context.fillText(label, Math.min(x, outerWidthPx - context.measureText(label).width / 2), top + heightPx + 12);
    context.fillRect(Math.round(x), top + heightPx, 1, 4);
  }
}
