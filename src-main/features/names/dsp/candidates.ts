// Where in a capture there is something to name. Unlike the signal table, it expects that signals may fill most of the span.
import { bestOf, sum } from '../../../../src-shared/lists';
import { meanOver } from '../../../../src-shared/measure/index-range';
import { occupiedBandwidth } from '../../../../src-shared/measure/power';
import { quantile } from '../../../../src-shared/measure/rank';
import { sampleCount, type SampleBlock } from '../../../../src-shared/samples';
import {
  binFrequencyHz,
  binsWithin,
  nearestBin,
  type FrequencyRange,
  type Spectrum,
} from '../../../../src-shared/spectrum';
import { clamp, fromDb, ratioOf } from '../../../../src-shared/units';
import { computePsd } from '../../../dsp/block-psd';

const BIN_HZ = 150;
const MOST_BINS = 2 ** 18;
const SMOOTHING_HZ = 2000;
const MOST_HILLS = 1000;
const FLOOR = { share: 0.15, widthHz: 2e6 };
/** A signal stands this far over the floor, and over the valleys to its neighbours. */
const PROMINENCE = fromDb(6);
/** It ends where it is this far under its peak, or this close to the floor. */
const EDGE = { underPeak: fromDb(-30), overFloor: 2 };
/** How a receiver and a transmitter copy a strong signal: as its image, in its skirts, and anywhere. */
const COPIES = { image: fromDb(-22), near: fromDb(-45), nearHz: 50e3, anywhere: fromDb(-65) };
/** AM's sidebands lie in pairs within this of their carrier, and at least 6 dB under it. */
const SIDEBANDS = { reachHz: 11e3, share: fromDb(-5.5), mismatch: fromDb(1.5), skewHz: 200 };

export interface Candidate extends FrequencyRange {
  /** The mean frequency of its power. */
  centerHz: number;
  /** The width of 99% of that. */
  bandwidthHz: number;
  power: number;
  noisePerHz: number;
}

/** A capture's spectrum less its floor, with nothing where there is only noise. */
export interface Excess extends Spectrum {
  floor: Float32Array;
}

export function candidateIn(excess: Excess, range: FrequencyRange): Candidate {
  const { power, floor, binHz, rbwHz } = excess;
  const [first, last] = binsWithin(excess, power.length, range);
  const own = power.subarray(first, last + 1);
  const total = sum(own);
  const meanBin = total > 0 ? own.reduce((moment, each, at) => moment + each * at, 0) / total : (last - first) / 2;
  const centerHz = binFrequencyHz(excess, first + meanBin);
  return {
    lowHz: range.lowHz,
    highHz: range.highHz,
    centerHz,
    bandwidthHz: occupiedBandwidth(excess, range)?.widthHz ?? range.highHz - range.lowHz,
    power: (total * binHz) / rbwHz,
    noisePerHz: floor[nearestBin(excess, centerHz)] / rbwHz,
  };
}

/** Summed anew for each bin, since a running sum would leave a strong signal's rounding on the floor. */
const smoothed = (power: Float32Array, reach: number): Float32Array =>
  power.map((_, bin) =>
    meanOver(power, { first: Math.max(0, bin - reach), end: Math.min(power.length, bin + reach + 1) }),
  );

function floorOf(levels: Float32Array, binHz: number): Float32Array {
  const floor = new Float32Array(levels.length);
  const length = Math.ceil(levels.length / Math.ceil((levels.length * binHz) / FLOOR.widthHz));
  for (let first = 0; first < levels.length; first += length) {
    floor.fill(quantile(levels.subarray(first, first + length), FLOOR.share) + 1e-30, first, first + length);
  }
  return floor;
}

/** The bins of each hill, from the valley before it to the one after. @param heights over the floor, and at least 1 */
function* hillsOf(heights: Float32Array): Generator<[first: number, peak: number, last: number]> {
  const heightAt = (bin: number): number => heights[bin] ?? 1;
  let [first, peak, valley] = [-1, -1, -1];
  for (let bin = 0; bin <= heights.length; bin++) {
    const hasFallen = heightAt(peak) >= PROMINENCE * heightAt(valley);
    if (heightAt(bin) >= PROMINENCE * heightAt(valley) && (hasFallen || peak < 0)) {
      if (peak >= 0) yield [Math.max(0, first), peak, valley];
      [first, peak, valley] = [valley, bin, bin];
    } else if (peak >= 0 && heightAt(bin) > heightAt(peak)) peak = valley = bin;
    else if (heightAt(bin) < heightAt(valley)) valley = bin;
  }
  if (peak >= 0) yield [Math.max(0, first), peak, Math.min(valley, heights.length - 1)];
}

function isCopyOf(weak: Candidate, strong: Candidate, zeroHz: number): boolean {
  const share = weak.power / strong.power;
  const isImage = Math.abs(weak.centerHz + strong.centerHz - 2 * zeroHz) < SMOOTHING_HZ + strong.bandwidthHz / 2;
  const isNear = Math.abs(weak.centerHz - strong.centerHz) < COPIES.nearHz + strong.bandwidthHz;
  return (isImage && share < COPIES.image) || share < (isNear ? COPIES.near : COPIES.anywhere);
}

function withSidebands(carrier: Candidate, all: Candidate[], excess: Excess): Candidate {
  const offsetOf = ({ centerHz }: Candidate): number => centerHz - carrier.centerHz;
  const near = all.filter(
    (each) => Math.abs(offsetOf(each)) < SIDEBANDS.reachHz && each.power < SIDEBANDS.share * carrier.power,
  );
  const paired = near.filter((one) =>
    near.some(
      (other) =>
        Math.abs(offsetOf(one) + offsetOf(other)) < SIDEBANDS.skewHz &&
        ratioOf(one.power, other.power) < SIDEBANDS.mismatch,
    ),
  );
  if (paired.length < 2) return carrier;
  const [lowHz, highHz] = [bestOf(paired, (each) => -each.lowHz).lowHz, bestOf(paired, (each) => each.highHz).highHz];
  return candidateIn(excess, { lowHz, highHz });
}

export interface Candidates {
  /** The strongest first. */
  candidates: Candidate[];
  /** Those that a stronger signal may have made in the receiver or in its own transmitter. */
  copies: Candidate[];
  excess: Excess;
}

export function findCandidates(block: SampleBlock): Candidates {
  const size = clamp(block.info.sampleRateHz / BIN_HZ, 256, Math.min(MOST_BINS, sampleCount(block) / 4));
  const fftSize = 2 ** Math.round(Math.log2(size));
  const spectrum = computePsd(block, { fftSize, window: 'blackman-harris', engine: 'simd' });
  const reach = Math.min(Math.ceil(SMOOTHING_HZ / 2 / spectrum.binHz), spectrum.power.length >> 4);
  const levels = smoothed(spectrum.power, reach);
  const floor = floorOf(levels, spectrum.binHz);
  const heights = levels.map((level, bin) => Math.max(1, level / floor[bin] || 1));
  const power = spectrum.power.map((own, bin) => (heights[bin] > EDGE.overFloor ? Math.max(0, own - floor[bin]) : 0));
  const excess = { ...spectrum, power, floor };
  const hills = [...hillsOf(heights)].map(([first, peak, last]) => {
    const edge = Math.max(EDGE.overFloor, EDGE.underPeak * heights[peak]);
    const endHz = (step: 1 | -1): number => {
      let end = peak;
      for (let bin = peak; bin >= first && bin <= last && Math.abs(bin - end) <= 2 * reach + 1; bin += step) {
        if (heights[bin] > edge) end = bin;
      }
      return binFrequencyHz(excess, end);
    };
    return candidateIn(excess, { lowHz: endHz(-1), highHz: endHz(1) });
  });
  const strongest = hills.toSorted((a, b) => b.power - a.power).slice(0, MOST_HILLS);
  const isCopy = (weak: Candidate): boolean => strongest.some((strong) => isCopyOf(weak, strong, block.info.zeroHz));
  return {
    candidates: strongest.filter((each) => !isCopy(each)).map((each) => withSidebands(each, strongest, excess)),
    copies: strongest.filter(isCopy),
    excess,
  };
}
