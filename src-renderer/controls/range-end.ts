import { clippedTo, widthOf, type FrequencyRange } from '../../src-shared/spectrum';

/** An end that passes the other takes it along, as far as `within` lets it. */
export function withEnd(
  range: FrequencyRange,
  end: keyof FrequencyRange,
  hz: number,
  within: FrequencyRange,
): FrequencyRange {
  const moved = { lowHz: range.lowHz, highHz: range.highHz, [end]: hz };
  if (widthOf(moved) > 0) return moved;
  const lowHz = end === 'lowHz' ? hz : hz - widthOf(range);
  return clippedTo({ lowHz, highHz: lowHz + widthOf(range) }, within);
}
