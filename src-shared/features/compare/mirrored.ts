// Swapped I and Q mirror a spectrum about its centre, so each signal seems to have gone from one side and come on the other.
import { byFrequency, sharedShare } from '../../spectrum';
import type { Comparison, SpectrumChange } from './types';

/** A signal's rise on one side and its fall on the other agree within this. */
const SAME_LEVEL_DB = 6;
const SAME_PLACE_SHARE = 0.5;

function isMirrorOf(one: SpectrumChange, other: SpectrumChange, centerHz: number): boolean {
  const mirror = { lowHz: 2 * centerHz - one.highHz, highHz: 2 * centerHz - one.lowHz };
  return (
    one.deltaDb * other.deltaDb < 0 &&
    Math.abs(one.deltaDb + other.deltaDb) < SAME_LEVEL_DB &&
    sharedShare(mirror, other) > SAME_PLACE_SHARE
  );
}

/** If most changes are mirrors of each other, the frequencies of the rest are in doubt too, and none stands. */
export function withoutMirrored(comparison: Comparison, centersHz: number[]): Comparison {
  const { changes, uncompared, sparse } = comparison;
  const mirroredAbout = (centerHz: number): SpectrumChange[] =>
    changes.filter((one) => changes.some((other) => isMirrorOf(one, other, centerHz)));
  if (!centersHz.some((centerHz) => 2 * mirroredAbout(centerHz).length > changes.length)) return comparison;
  const doubted = changes.map(({ lowHz, highHz }) => ({ lowHz, highHz, reason: 'mirrored' as const }));
  return { changes: [], uncompared: [...uncompared, ...doubted].sort(byFrequency), sparse };
}
