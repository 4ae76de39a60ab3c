// Swapped I and Q mirror a spectrum about its centre, so each signal seems to have gone from one side and come on the other.
import { sumBy } from '../../lists';
import { byFrequency } from '../../spectrum';
import { toDb } from '../../units';
import type { Pair } from './side';
import type { Comparison } from './types';

/** Smaller differences are taken for fading. */
const SAME_LEVEL_DB = 6;
/** The mirror image must take away all but this share of the differences. A signal that has stayed put speaks against it. */
const MOST_LEFT_SHARE = 0.5;

function isMirrored({ now, before, grid }: Pair, centerHz: number): boolean {
  const columnSum = Math.round((2 * (centerHz - grid.lowHz)) / grid.columnHz) - 1;
  const columns = [...now.narrow.keys()].filter((column) => columnSum - column in before.narrow);
  const differenceDb = (otherOf: (column: number) => number): number =>
    sumBy(columns, (column) => {
      const apartDb = Math.abs(toDb(now.narrow[column] / before.narrow[otherOf(column)]));
      return apartDb > SAME_LEVEL_DB ? apartDb - SAME_LEVEL_DB : 0;
    });
  return differenceDb((column) => columnSum - column) < MOST_LEFT_SHARE * differenceDb((column) => column);
}

/** If one visit looks like the other's mirror image, the frequency of every change is in doubt, and none stands. */
export function withoutMirrored(comparison: Comparison, pairs: Pair[], centersHz: number[]): Comparison {
  if (!pairs.some((pair) => centersHz.some((centerHz) => isMirrored(pair, centerHz)))) return comparison;
  const { changes, uncompared, sparse } = comparison;
  const doubted = changes.map(({ lowHz, highHz }) => ({ lowHz, highHz, reason: 'mirrored' as const }));
  return { changes: [], uncompared: [...uncompared, ...doubted].sort(byFrequency), sparse };
}
