// Finds wide, low rises of the floor. Their bins cross any threshold at random, so single bins cannot show them.
import type { NoiseFloor } from '../noise-floor';
import type { Cells } from './cells';

/** A window makes neighbouring bins vary together, so every other one is enough. */
const STRIDE = 2;
/** One bin of noise in five is this many deviations over the median. */
const RAISED_SIGMAS = 0.84;
/** A smaller rise (1.5 dB) is left to the floor's own ripple. */
const LEAST_RATIO = 1.4;
/** A raised bin earns and a low one costs. Noise alone reaches `proof` at under one bin in 10^9. */
const SCORE = { raised: 4, low: -3, proof: 72 };

/**
 * A cumulative sum (CUSUM) over the bins, which places both edges within a few bins.
 * @param strongRatio bins this far over the floor are signals, and count neither way
 */
export function findShelves(power: Float32Array, { medians, spread }: NoiseFloor, strongRatio: number): Cells[] {
  const raisedRatio = Math.max(LEAST_RATIO, (1 + RAISED_SIGMAS * spread) ** 3);
  // Rougher noise has longer dips, which must not end a shelf.
  const mostDrop = SCORE.raised * (2 + 70 * spread ** 2);
  const blockBins = power.length / medians.length;
  const shelves: Cells[] = [];
  let [score, best, first, last, bin] = [0, 0, 0, 0, 0];
  const close = (): void => {
    // A shelf is mostly raised bins. The skirts between strong signals are not.
    const isDense = best > (last - first) / STRIDE / 2;
    if (best >= SCORE.proof && isDense) shelves.push({ first, last });
    score = best = 0;
  };
  for (let block = 0; block < medians.length; block++) {
    const [raised, strong] = [raisedRatio * medians[block], strongRatio * medians[block]];
    for (const end = Math.min(power.length, (block + 1) * blockBins); bin < end; bin += STRIDE) {
      const value = power[bin];
      if (value > strong) continue;
      if (value > raised) {
        if (score === 0) first = bin;
        score += SCORE.raised;
        if (score <= best) continue;
        best = score;
        last = bin;
      } else if (score > 0 && ((score += SCORE.low) <= 0 || score < best - mostDrop)) close();
    }
  }
  close();
  return shelves;
}
