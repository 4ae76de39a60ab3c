import { toDb } from '../units';

export interface BurstTiming {
  peakLevel: number;
  meanLevel: number;
  /** Means over the whole bursts in view, between their half-amplitude points. Null if there are too few. */
  widthS: number | null;
  periodS: number | null;
}

/** A burst must stand this far (10 dB) over the gaps beside it. */
const MIN_CONTRAST = 10;

/** Times the bursts in a run of instantaneous powers. */
export function timeBursts(power: Float32Array, rateHz: number): BurstTiming {
  let [peak, sum] = [0, 0];
  for (const value of power) {
    peak = Math.max(peak, value);
    sum += value;
  }
  // The top is the mean of what is near the peak, so that overshoot and noise do not move the edges.
  let [topSum, topCount] = [0, 0];
  for (const value of power) {
    if (value < peak / 4) continue;
    topSum += value;
    topCount++;
  }
  const top = topSum / topCount;
  const off = (sum - topSum) / (power.length - topCount);
  const [edge, release] = [Math.sqrt(top) / 2, top / 16];

  const rises: number[] = [];
  const widths: number[] = [];
  const crossing = (n: number): number =>
    n - (Math.sqrt(power[n]) - edge) / (Math.sqrt(power[n]) - Math.sqrt(power[n - 1]));
  let [on, lastFall] = [power[0] > release, 0];
  for (let n = 1; n < power.length && top > 2 * MIN_CONTRAST * off; n++) {
    const [above, wasAbove] = [power[n] > edge ** 2, power[n - 1] > edge ** 2];
    if (wasAbove && !above) lastFall = crossing(n);
    if (!on && above) rises.push(crossing(n));
    else if (on && power[n] < release && rises.length > widths.length) widths.push(lastFall - rises[rises.length - 1]);
    on = above || (on && power[n] >= release);
  }
  return {
    peakLevel: toDb(peak),
    meanLevel: toDb(sum / power.length),
    widthS: widths.length > 0 ? widths.reduce((total, width) => total + width) / widths.length / rateHz : null,
    periodS: rises.length > 1 ? (rises[rises.length - 1] - rises[0]) / (rises.length - 1) / rateHz : null,
  };
}
