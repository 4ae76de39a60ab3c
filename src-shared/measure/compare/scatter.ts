// Whether two levels differ by more than a site varies by itself.
import { stretchesWhere } from '../signals/cells';

/** In deviations. Thousands of places are tested in each comparison. */
const SURE_SIGMAS = 5;
/** Fewer batches do not show their own scatter. */
const MIN_BATCHES = 4;
const MAX_CORRELATION = 0.9;

/** One place in one visit. */
export interface Series {
  batches: { level: number; count: number }[];
  seconds: number;
  observations: number;
  /** What noise alone adds to the variance of its mean, relative to the square of that. */
  noiseVariance: number;
}

function meanOf({ batches }: Series): number {
  return (
    batches.reduce((sum, { level, count }) => sum + level * count, 0) /
    batches.reduce((sum, { count }) => sum + count, 0)
  );
}

/** The relative variance of its mean, from batch means. Slow traffic makes successive batches alike, and fewer count. */
function varianceOf(series: Series): number {
  const { batches, noiseVariance } = series;
  if (batches.length < MIN_BATCHES) return noiseVariance;
  const mean = meanOf(series);
  const errors = batches.map(({ level, count }) => (level / mean - 1) * (count / batches[0].count));
  const squares = errors.reduce((sum, error) => sum + error ** 2, 0);
  const products = errors.reduce((sum, error, at) => sum + error * (errors[at + 1] ?? 0), 0);
  const correlation = Math.max(0, Math.min(MAX_CORRELATION, products / squares || 0));
  const variance = (squares / (errors.length - 1) / errors.length) * ((1 + correlation) / (1 - correlation));
  return Math.max(noiseVariance, variance);
}

/** The cube root of a mean power is near Gaussian (Wilson and Hilferty). */
export function isSure(ratio: number, highVariance: number, lowVariance: number): boolean {
  const root = Math.cbrt(1 / ratio);
  return 3 * (1 - root) > SURE_SIGMAS * Math.sqrt(highVariance + lowVariance * root ** 2);
}

/** Whether a signal came again and again in one visit, and never in another that outlasted its pauses. */
function recursOnlyIn(high: Series, low: Series): boolean {
  const lowest = Math.max(...low.batches.map(({ level }) => level));
  const isOn = (at: number): boolean => high.batches[at].level > 4 * lowest;
  const all = { first: 0, last: high.batches.length - 1 };
  const longestPause = Math.max(
    0,
    ...stretchesWhere(all, (at) => !isOn(at)).map(({ first, last }) => last - first + 2),
  );
  return (
    stretchesWhere(all, isOn).length >= 2 && low.seconds > (1.3 * longestPause * high.seconds) / high.batches.length
  );
}

/** Noise cannot explain an `unsettled` difference, but traffic can. */
export type Difference = 'sure' | 'unsettled' | 'chance';

/** @param ratio of the higher level to what the lower one leads one to expect */
export function judgeDifference(ratio: number, high: Series, low: Series): Difference {
  if (!isSure(ratio, high.noiseVariance, low.noiseVariance)) return 'chance';
  const [highVariance, lowVariance] = [high, low].map(varianceOf);
  // If nothing has changed, each visit's traffic is the other's too, and the shorter one may have missed more of it.
  const lengthRatio =
    low.seconds > 0 && high.seconds > 0 ? high.seconds / low.seconds : high.observations / low.observations;
  const missedByLow = (highVariance - high.noiseVariance) * lengthRatio;
  const missedByHigh = (lowVariance - low.noiseVariance) / lengthRatio;
  return isSure(ratio, highVariance + Math.max(missedByLow, missedByHigh), lowVariance) || recursOnlyIn(high, low)
    ? 'sure'
    : 'unsettled';
}
