import { sizeOf, stretchesWhere, typical, type IndexRange } from './index-range';
import { candidates, median, quantile, ranked } from './rank';
import { ratioOf } from '../units';

export const MAX_BLOCKS = 64;
const MIN_BLOCK_BINS = 48;
export const SAMPLES_PER_BLOCK = 64;
/** A block this far (4 dB) over the quietest one nearby holds a signal. */
const QUIET_RATIO = 2.5;
/** A first guess at the floor's slope is read between blocks this far apart. */
const TILT_BLOCKS = 4;
/** A slope is believed if it makes this many more blocks quiet, or else is this many standard errors from level. */
const TILT_PROOF = { blocks: 6, errors: 5 };
/** The floor beside a very wide signal is level to within 2 dB, in two blocks side by side and `share` of all. */
const BESIDE = { share: 1 / 16, ratio: 1.6 };
/** That signal is level too, 3.5 dB or more over it, and rises within two blocks. From 20 dB on, any shape will do. */
const WIDE = { ratio: 2.2, plainRatio: 100 };

export interface NoiseFloor {
  /** The median noise power in each of equal blocks of bins. */
  medians: Float32Array;
  /** The deviation of the cube root of noise over its median. In that measure, averaged noise is Gaussian. */
  spread: number;
}

/** Noise's mean power over its median. */
export const meanOverMedian = (spread: number): number => (1 - spread ** 2) ** -3;

/** How many FFTs a spectrum is the mean of. The cube root of the mean of n has a deviation of 1 / (3 √n). */
export const averagesOf = (spread: number): number => Math.max(1, 1 / (3 * spread) ** 2);

/** The floor's median at one of a spectrum's `bins`. */
export const floorAt = (medians: Float32Array, bin: number, bins: number): number =>
  medians[Math.floor((bin * medians.length) / bins)];

/** The mean power of the noise in a bin, over the whole span. */
export const meanNoiseOf = ({ medians, spread }: NoiseFloor): number => median(medians) * meanOverMedian(spread);

/** The order statistics of a spectrum's blocks. They are most of the work, so a caller may bring faster ones. */
export interface BlockRanks {
  medians(power: Float32Array, blocks: number): number[];
  /** Call after `medians`. It takes all blocks together, each times its scale, but for those whose scale is NaN. */
  quantile(power: Float32Array, scales: number[], share: number): number;
}

/** A block's bins, and how far apart those lie that stand for it. */
export function blockOf(bins: number, block: number, blocks: number): { from: number; to: number; stride: number } {
  const from = Math.round((block * bins) / blocks) | 0;
  const to = Math.round(((block + 1) * bins) / blocks) | 0;
  return { from, to, stride: Math.ceil((to - from) / SAMPLES_PER_BLOCK) | 0 };
}

/** Copies evenly spaced bins of a block into `candidates` from `at`, and returns where they end. */
function sampleBlock(power: Float32Array, block: number, blocks: number, at: number, scale: number): number {
  const { from, to, stride } = blockOf(power.length, block, blocks);
  for (let bin = from; bin < to; bin += stride) if (power[bin] > 0) candidates[at++] = Math.fround(power[bin] * scale);
  return at;
}

export const PLAIN_RANKS: BlockRanks = {
  medians: (power, blocks) =>
    Array.from({ length: blocks }, (_, block) => {
      const count = sampleBlock(power, block, blocks, 0, 1);
      return ranked(count, count >> 1);
    }),
  quantile(power, scales, share) {
    let count = 0;
    scales.forEach((scale, block) => {
      if (!Number.isNaN(scale)) count = sampleBlock(power, block, scales.length, count, scale);
    });
    return ranked(count, Math.floor(share * count));
  },
};

const sorted = new Float64Array(MAX_BLOCKS + 1);

/** For each block, the median of the values within `reach` blocks that are not NaN. NaN if there are fewer than `least`. */
export function runningMedians(values: ArrayLike<number>, reach: number, least: number): number[] {
  const medians: number[] = [];
  let count = 0;
  for (let block = -reach; block < values.length; block++) {
    if (block > reach && values[block - reach - 1] > 0) {
      let at = 0;
      while (sorted[at] !== values[block - reach - 1]) at++;
      for (count--; at < count; at++) sorted[at] = sorted[at + 1];
    }
    if (block + reach < values.length && values[block + reach] > 0) {
      let at = count++;
      for (; at > 0 && sorted[at - 1] > values[block + reach]; at--) sorted[at] = sorted[at - 1];
      sorted[at] = values[block + reach];
    }
    if (block >= 0) medians.push(count < least ? NaN : sorted[count >> 1]);
  }
  return medians;
}

/** The floor at each block: that of the quiet ones near it, or else of all the quiet ones. */
function levelsOf(quiet: number[], reach: number): number[] {
  const near = runningMedians(quiet, reach, 3);
  if (!near.some(Number.isNaN)) return near;
  const [overall] = runningMedians(quiet, quiet.length, 1);
  return near.map((level) => level || overall);
}

/** The typical ratio of a block to the one before it. Most neighbours are both noise, or both the same signal. */
function roughTilt(values: number[]): number {
  let count = 0;
  for (let block = TILT_BLOCKS; block < values.length; block++) {
    const ratio = values[block] / values[block - TILT_BLOCKS];
    if (ratio > 0) candidates[count++] = ratio;
  }
  return count < TILT_BLOCKS ? 1 : ranked(count, count >> 1) ** (1 / TILT_BLOCKS);
}

/** The same ratio, from a straight line through the levels that are not NaN. 1 unless they clearly slope. */
function fittedTilt(values: number[]): number {
  let [count, x, y, xx, xy, yy] = [0, 0, 0, 0, 0, 0];
  for (let block = 0; block < values.length; block++) {
    if (!(values[block] > 0)) continue;
    const level = Math.log(values[block]);
    count++;
    x += block;
    y += level;
    xx += block * block;
    xy += block * level;
    yy += level * level;
  }
  const scatter = xx - (x * x) / count;
  const slope = (xy - (x * y) / count) / scatter;
  const variance = Math.max(0, yy - (y * y) / count - slope * slope * scatter) / (count - 2) / scatter;
  return count >= 2 * TILT_BLOCKS && slope * slope > TILT_PROOF.errors ** 2 * variance ? Math.exp(slope) : 1;
}

function tilted(values: number[], tilt: number): number[] {
  if (tilt === 1) return values;
  let gain = 1 / tilt;
  return values.map((value) => value * (gain *= tilt));
}

/** Each block's level, raised halfway to a neighbour that is about as quiet. Chance alone takes one block 3 dB down. */
function steadied(values: number[]): number[] {
  return values.map((value, block) => {
    const beside = Math.min(values[block - 1] || Infinity, values[block + 1] || Infinity);
    return beside > value && beside < 2 * QUIET_RATIO * value ? Math.sqrt(value * beside) : value;
  });
}

const leastOf = (values: number[]): number =>
  values.reduce((least, value) => (value < least ? value : least), Infinity);

/** NaN for the blocks that hold a signal. */
function quietOnly(values: number[], reach: number): number[] {
  const lows = steadied(values);
  const least = leastOf(lows);
  return values.map((value, block) => {
    if (!(value > QUIET_RATIO * least)) return value;
    for (let at = Math.max(0, block - reach); at <= Math.min(values.length - 1, block + reach); at++) {
      if (value > QUIET_RATIO * lows[at]) return NaN;
    }
    return value;
  });
}

/**
 * The middle of a signal that fills most of the span has no quieter block nearby, and passes for the floor. This leaves
 * it out, if it rises from a level stretch of the lowest blocks. A filter's skirt has no such stretch.
 */
function withoutWideSignal(values: number[], quiet: number[]): number[] {
  const least = leastOf(steadied(values));
  if (!quiet.some((value) => value > WIDE.ratio * least)) return quiet;
  const isLow = (block: number): boolean => values[block] <= BESIDE.ratio * least;
  if (!values.some((_, block) => isLow(block) && isLow(block + 1))) return quiet;
  const lows = values.filter((_, block) => isLow(block));
  const low = quantile(lows, 0.5);
  const kept = [...quiet];
  const last = values.length - 1;
  for (const raised of stretchesWhere({ first: 0, last }, (block) => values[block] > BESIDE.ratio * low)) {
    const levelOf = (blocks: IndexRange): number => typical(blocks, (block) => values[block], 0.3);
    const level = levelOf(raised);
    const third = Math.floor(sizeOf(raised) / 3);
    const tilt =
      levelOf({ ...raised, last: raised.first + third }) / levelOf({ ...raised, first: raised.last - third });
    const risesAt = (end: number, way: number): boolean =>
      end === 0 || end === last || WIDE.ratio * values[end + way] > level;
    const isStep =
      lows.length >= BESIDE.share * values.length &&
      ratioOf(tilt, 1) < BESIDE.ratio &&
      risesAt(raised.first, 1) &&
      risesAt(raised.last, -1);
    if (level > (isStep ? WIDE.ratio : WIDE.plainRatio) * low) kept.fill(NaN, raised.first, raised.last + 1);
  }
  return kept;
}

/** The slope of the floor, as the ratio of a block to the one before it. */
function tiltOf(own: number[], reach: number): number {
  const quietWith = (tilt: number): number[] => quietOnly(tilted(own, 1 / tilt), reach);
  const countOf = (quiet: number[]): number => quiet.reduce((count, value) => count + Number(value > 0), 0);
  const rough = roughTilt(own);
  const [level, sloping] = [quietWith(1), quietWith(rough)];
  const isSteep = countOf(sloping) >= countOf(level) + TILT_PROOF.blocks;
  const tilt = fittedTilt(isSteep ? tilted(sloping, rough) : level);
  // The first fit may have seen only the low end.
  return tilt === 1 ? 1 : fittedTilt(tilted(quietWith(tilt), tilt));
}

/** Estimates the floor under a spectrum's signals, which may fill nine tenths of the span. The floor may slope. */
export function noiseFloor(power: Float32Array, ranks = PLAIN_RANKS): NoiseFloor {
  const blocks = Math.max(1, Math.min(MAX_BLOCKS, Math.floor(power.length / MIN_BLOCK_BINS)));
  const own = ranks.medians(power, blocks);
  const reach = Math.ceil(blocks / 4);
  // The slope is taken out first, or its high end would count as a signal.
  const tilt = tiltOf(withoutWideSignal(own, own), reach);
  const level = tilted(own, 1 / tilt);
  const quiet = withoutWideSignal(level, quietOnly(level, reach));
  const medians = new Float32Array(tilted(levelsOf(quiet, reach >> 1), tilt));

  // Signals only add power, so the spread is read from below the median.
  const scales = quiet.map((value, block) => (value > 0 ? 1 / medians[block] : NaN));
  const oneSigmaAndAHalfBelow = ranks.quantile(power, scales, 0.0668);
  return { medians, spread: Math.max(0, 1 - Math.cbrt(oneSigmaAndAHalfBelow)) / 1.5 };
}

/** Chance takes one spectrum's floor up to this far (6 dB) from the usual. More is a change of gain, or a wide burst. */
const CHANCE_RATIO = 4;

/** Follows the floor through the spectra of one grid. A floor that reads low by chance would turn noise into signals. */
export class UsualFloor {
  #usual: Float32Array | undefined;

  /** The floor, but at most 1 dB under the usual one. */
  steadied({ medians, spread }: NoiseFloor): NoiseFloor {
    const usual = (this.#usual ??= medians.slice());
    const steadied = medians.slice();
    for (let block = 0; block < medians.length; block++) {
      const ratio = medians[block] / usual[block];
      if (Number.isNaN(medians[block])) continue;
      if (!(ratio > 1 / CHANCE_RATIO)) usual[block] = medians[block];
      else usual[block] *= ratio > CHANCE_RATIO ? 1.02 : 1 + (Math.min(ratio, 1.5) - 1) / 8;
      steadied[block] = Math.max(medians[block], usual[block] / 1.25);
    }
    return { medians: steadied, spread };
  }
}
