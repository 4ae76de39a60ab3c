import { centerOf, sharedHz, type FrequencyRange } from '../../src-shared/spectrum';
import { clamp } from '../../src-shared/units';
import { fill, write, type Context } from '../theme/colours';
import type { Scale } from './scale';

/** Below the bandwidths' brackets. */
const TOP_PX = 36;
const LINE_PX = 13;
const MOST_ROWS = 3;
/** More labels than this never fit, and measuring them would slow every frame. */
const MOST_LABELS = 100;

export interface Label extends FrequencyRange {
  /** The name, and any lines under it. */
  lines: string[];
  /** A design token. Default: the accent. */
  colour?: string;
}

export const shortened = (text: string, mostChars: number): string =>
  text.length > mostChars ? `${text.slice(0, mostChars - 1)}…` : text;

/** Gives each label in turn the first row that has room over its range, or null. */
export function labelPlacer(
  scale: Scale,
  rows: number,
): (range: FrequencyRange, widthPx: number) => { left: number; row: number } | null {
  const taken = Array.from({ length: rows }, (): [left: number, right: number][] => []);
  return (range, widthPx) => {
    const left = clamp(scale.x(centerOf(range)) - widthPx / 2, 0, scale.widthPx - widthPx);
    const row = taken.findIndex((spans) => spans.every(([from, to]) => to < left || from > left + widthPx));
    taken[row]?.push([left, left + widthPx]);
    return row < 0 ? null : { left, row };
  };
}

/** Each label under a bar as wide as its range. Those that would collide go lower, and the last may get only their bar. */
export function paintLabels(context: Context, scale: Scale, labels: readonly Label[]): void {
  const shown = labels.filter((label) => sharedHz(label, scale.range) > 0);
  const rowPx = LINE_PX * shown.reduce((most, { lines }) => Math.max(most, lines.length), 1) + 8;
  const place = labelPlacer(scale, MOST_ROWS);
  context.textAlign = 'center';
  shown.forEach((label, index) => {
    const { lines, lowHz, highHz, colour = 'accent' } = label;
    const widthPx = index < MOST_LABELS && Math.max(...lines.map((line) => context.measureText(line).width)) + 6;
    const spot = widthPx && place(label, widthPx);
    const top = TOP_PX + (spot ? spot.row : 0) * rowPx;
    const [from, to] = scale.edges(lowHz, highHz, 0);
    fill(context, colour, 1, from, top - 3, Math.max(2, to - from), 3);
    if (!spot) return;
    fill(context, 'ground', 0.8, spot.left, top, widthPx, lines.length * LINE_PX + 3);
    lines.forEach((line, at) =>
      write(context, at === 0 ? colour : 'muted', line, spot.left + widthPx / 2, top + (at + 1) * LINE_PX - 1),
    );
  });
}
