import { stepSequence } from './units';

/** Round values from `low` to `high`, at most `most` + 1 of them. */
export function roundTicks(low: number, high: number, most: number): number[] {
  const step = stepSequence((high - low) / most / 1.002, 1, [1, 2, 5]);
  const first = Math.ceil(low / step);
  const length = Math.max(0, Math.min(most + 1, Math.floor(high / step) - first + 1)) || 0;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(14)));
}
