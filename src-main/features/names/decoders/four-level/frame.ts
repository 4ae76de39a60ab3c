// Reads the symbols of one frame, with the timing, deviation and offset that fit it best, and gives its soft bits.
import { bestOf } from '../../../../../src-shared/lists';
import { clamp } from '../../../../../src-shared/units';
import { SAMPLES_PER_SYMBOL, type Deviations } from './demodulate';
import type { FramePlace } from './syncs';

/** The symbols that are read, counted from the first of the sync word. */
export interface Extent {
  first: number;
  count: number;
}

export interface Frame extends FramePlace {
  /** Scaled so that the levels are ±1 and ±3. */
  symbols: Float32Array;
  /** The level that each is taken for. */
  levels: Float32Array;
  /** The variance of a symbol about its level. */
  noise: number;
}

const TIMING_STEPS_SAMPLES = [0, -0.5, 0.5, -1, 1];
/** The baseline of an AC-coupled discriminator wanders. It is taken from this many symbols on either side. */
const BASELINE_REACH = 12;
/** A click counts as no larger an error than this. */
const MOST_ERROR = 3;
const LEAST_NOISE = 0.05;
/** Fades and clicks make errors that Gaussian noise would not, so no bit is surer than this log-likelihood ratio. */
const SUREST = 5;

const nearestLevel = (symbol: number): number => (symbol > 0 ? 1 : -1) * (Math.abs(symbol) > 2 ? 3 : 1);

/** Between samples, by a straight line. Outside them it is 0. */
export function deviationAt(deviations: Deviations, at: number): number {
  if (at < 0 || at >= deviations.length - 1) return 0;
  const whole = Math.floor(at);
  return deviations[whole] + (at - whole) * (deviations[whole + 1] - deviations[whole]);
}

/** Decides each symbol, fits the deviation and the offset to the decisions, and does both again. */
export function frameAt(
  deviations: Deviations,
  place: FramePlace,
  { first, count }: Extent,
  word: readonly number[],
): Frame {
  const { at } = place;
  let { unitHz, offsetHz } = place;
  const symbols = new Float32Array(count);
  const levels = new Float32Array(count);
  const isKnown = (n: number): boolean => n + first >= 0 && n + first < word.length;
  for (let n = 0; n < count; n++) {
    symbols[n] = (deviationAt(deviations, at + SAMPLES_PER_SYMBOL * (first + n)) - offsetHz) / unitHz;
  }
  for (let round = 0; round < 2; round++) {
    let [levelSum, levelEnergy, errorSum, product] = [0, 0, 0, 0];
    for (let n = 0; n < count; n++) {
      const level = (levels[n] = isKnown(n) ? word[n + first] : nearestLevel(symbols[n]));
      const error = clamp(symbols[n] - level, -1, 1);
      levelSum += level;
      levelEnergy += level * level;
      errorSum += error;
      product += error * level;
    }
    const stretch =
      (product - (errorSum * levelSum) / count) / (levelEnergy - (levelSum * levelSum) / count + count / 8);
    const shift = (errorSum - stretch * levelSum) / count;
    for (let n = 0; n < count; n++) symbols[n] = (symbols[n] - shift) / (1 + stretch);
    offsetHz += shift * unitHz;
    unitHz *= 1 + stretch;
  }
  let [energy, knownEnergy] = [0, 0];
  for (let n = 0; n < count; n++) {
    const error = Math.min(MOST_ERROR, Math.abs(symbols[n] - levels[n]));
    energy += error * error;
    if (isKnown(n)) knownEnergy += error * error;
  }
  // Wrong decisions hide noise, which the known word shows.
  const noise = Math.max(energy / count, (energy / count + knownEnergy / (word.length || 1)) / 2);
  return { at, unitHz, offsetHz, symbols, levels, noise };
}

/** The frame at the best timing near a place. @param word the sync word, or none for a frame without one */
export const frameNear = (deviations: Deviations, place: FramePlace, extent: Extent, word: readonly number[]): Frame =>
  bestOf(
    TIMING_STEPS_SAMPLES.map((step) => frameAt(deviations, { ...place, at: place.at + step }, extent, word)),
    ({ noise }) => -noise,
  );

/** A steady frequency reads as all zeros or all ones, and those are codewords. */
export const isModulated = (levels: Float32Array): boolean =>
  levels.subarray(1).filter((level, n) => level !== levels[n]).length > levels.length / 4;

/** Two log-likelihood ratios for each symbol, positive for 0: its sign, and then whether it is an outer one. Both are 0 far from any level. */
export function softBits({ symbols, levels, noise }: Frame): Float32Array {
  const errors = symbols.map((symbol, n) => clamp(symbol - levels[n], -1, 1));
  const slope = 2 / Math.max(LEAST_NOISE, noise);
  const soft = new Float32Array(2 * symbols.length);
  for (let n = 0; n < symbols.length; n++) {
    const [from, to] = [Math.max(0, n - BASELINE_REACH), Math.min(symbols.length, n + BASELINE_REACH + 1)];
    let others = -errors[n];
    for (let at = from; at < to; at++) others += errors[at];
    const symbol = symbols[n] - others / (to - from);
    const size = Math.abs(symbol);
    if (size > 3 + MOST_ERROR) continue;
    soft[2 * n] = Math.sign(symbol) * Math.min(SUREST, slope * Math.max(size, 2 * size - 2));
    soft[2 * n + 1] = clamp(slope * (2 - size), -SUREST, SUREST);
  }
  return soft;
}
