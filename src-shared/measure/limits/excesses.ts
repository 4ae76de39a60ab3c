// Holds every bin against a line, and finds where it is crossed or nearly so.
import { bisector } from 'd3-array';
import { fails, ROUNDING_DB } from '../../judge/verdict';
import {
  binFrequencyHz,
  binsWithin,
  byFrequency,
  joinOverlapping,
  rangeAround,
  type FrequencyRange,
  type Spectrum,
} from '../../spectrum';
import { fromDb, toDb } from '../../units';
import { interpolate, type TablePoints } from '../corrections';
import { readPeak } from '../peaks';
import { coarseBins, joinPieces, noiseCeiling, resolvedBins, RunList, type Run } from './runs';

/** A run of bins, with its worst reading. */
export interface Excess extends FrequencyRange {
  frequencyHz: number;
  level: number;
  /** Negative is a failure. */
  marginDb: number;
  /** Set where it is no higher than the noise around it can get. */
  atNoiseFloor?: true;
}

export interface Scan {
  /** The reading with the least margin, whether it fails or not. Null if no bin lies under the line. */
  worst: Excess | null;
  /** Some may touch or overlap. */
  failing: Excess[];
  /** The emissions that stay under an upper line by no more than `NEAR_DB`. */
  near: Excess[];
  gaps: number;
}

/** Pieces of straight slopes in dB, or else a linear power for each bin, with NaN where nothing is judged. */
export type BinLine = TablePoints[] | Float32Array;

export const NEAR_DB = 6;
/** Of the bins nearest to an upper line, this many are read as the peak table would read them. */
const PEAKS_INTERPOLATED = 32;
const PASS_RATIO = fromDb(ROUNDING_DB);
/** A tone between two bins reads up to 3.9 dB low in both. */
const NEAR_RATIO = fromDb(-NEAR_DB - 4);

export const worstOf = <Some extends Pick<Excess, 'marginDb'>>(all: Some[]): Some | null =>
  all.reduce<Some | null>((worst, each) => (worst && worst.marginDb <= each.marginDb ? worst : each), null);

const byEnd = bisector(({ highHz }: FrequencyRange) => highHz);

/** Gives a test of whether a range touches any of these, which are in order and do not overlap. */
export function overlapsAny(ranges: readonly FrequencyRange[]): (range: FrequencyRange) => boolean {
  return ({ lowHz, highHz }) => (ranges.at(byEnd.left(ranges, lowHz))?.lowHz ?? Infinity) <= highHz;
}

const mergeOverlapping = (all: Excess[]): Excess[] =>
  joinOverlapping(all, (before, next) => (next.marginDb < before.marginDb ? next : before));

/** In order of frequency. Noise that lies within `skirtHz` of a signal is that signal's, and is left out. */
export function withNoiseBeside<Some extends Excess>(signals: Some[], noise: Some[], skirtHz = 0): Some[] {
  const isSignal = overlapsAny(signals);
  const apart = noise.filter(({ frequencyHz }) => !isSignal(rangeAround(frequencyHz, 2 * skirtHz)));
  return [...signals, ...apart].sort(byFrequency);
}

/**
 * One row for each emission, in order of frequency. Noise over the line has rows of its own.
 * @param skirtHz how far beside a signal its skirts may read like noise
 */
export function mergeExcesses(all: Excess[], skirtHz = 0): Excess[] {
  const signals = mergeOverlapping(all.filter(({ atNoiseFloor }) => !atNoiseFloor));
  return withNoiseBeside(signals, mergeOverlapping(all.filter(({ atNoiseFloor }) => atNoiseFloor)), skirtHz);
}

/** Takes each bin's power over the line, or for a lower line the inverse, in rising order. */
class Scanner {
  #gaps = 0;
  readonly #signals: RunList;
  readonly #noise: RunList;
  readonly #near: RunList;
  readonly #kept: number;
  #nearest: Run[] = [];
  #leastRatio = -1;
  /** Most traces stay well clear of their line, and never need it. */
  #ceiling: ((bin: number) => number) | null = null;

  constructor(
    private readonly spectrum: Spectrum,
    private readonly upper: boolean,
  ) {
    this.#signals = new RunList(resolvedBins(spectrum));
    this.#near = new RunList(resolvedBins(spectrum));
    this.#noise = new RunList(coarseBins(spectrum));
    this.#kept = upper ? PEAKS_INTERPOLATED : 1;
  }

  take(bin: number, ratio: number): void {
    if (ratio > PASS_RATIO) (!this.upper || this.#standsOut(bin) ? this.#signals : this.#noise).add(bin, ratio);
    else if (Number.isNaN(ratio)) this.#gaps++;
    else if (ratio > this.#leastRatio) this.#keepNearest(bin, ratio);
    if (ratio > NEAR_RATIO && this.upper && this.#standsOut(bin)) this.#near.add(bin, ratio);
  }

  result(): Scan {
    const { spectrum } = this;
    const read = (run: Run): Excess => this.#read(run);
    const asNoise = (run: Run): Excess => ({ ...read(run), atNoiseFloor: true });
    this.#prune();
    const close = joinPieces(this.#near.runs, spectrum, this.#ceiling).filter(({ ratio }) => ratio <= PASS_RATIO);
    const [near, nearest] = [close.map(read), this.#nearest.map(read)];
    const failing = [
      ...joinPieces(this.#signals.runs, spectrum, this.#ceiling).map(read),
      ...this.#noise.runs.map(asNoise),
      ...near.filter(fails),
      ...this.#nearest.flatMap((run, at) =>
        fails(nearest[at]) ? [this.#standsOut(run.bin) ? nearest[at] : asNoise(run)] : [],
      ),
    ];
    return {
      worst: worstOf([...failing, ...near, ...nearest]),
      failing,
      near: near.filter((each) => !fails(each) && each.marginDb <= NEAR_DB),
      gaps: this.#gaps,
    };
  }

  #standsOut(bin: number): boolean {
    this.#ceiling ??= noiseCeiling(this.spectrum);
    return !(this.spectrum.power[bin] <= this.#ceiling(bin));
  }

  #keepNearest(bin: number, ratio: number): void {
    if (this.#nearest.push({ first: bin, last: bin, bin, ratio }) > 4 * this.#kept) this.#prune();
  }

  #prune(): void {
    this.#nearest = this.#nearest.sort((a, b) => b.ratio - a.ratio).slice(0, this.#kept);
    this.#leastRatio = this.#nearest.at(-1)?.ratio ?? -1;
  }

  /** A tone between two bins reads low in both, so under an upper line a peak is interpolated. */
  #read({ first, last, bin, ratio }: Run): Excess {
    const { spectrum } = this;
    const binLevel = toDb(spectrum.power[bin]);
    const isPeak = this.upper && ratio > 0;
    const peak = isPeak ? readPeak(spectrum, bin) : { frequencyHz: binFrequencyHz(spectrum, bin), level: binLevel };
    return {
      lowHz: binFrequencyHz(spectrum, first - 0.5),
      highHz: binFrequencyHz(spectrum, last + 0.5),
      ...peak,
      marginDb: -toDb(ratio) - (isPeak ? peak.level - binLevel : 0),
    };
  }
}

export function scanLine(spectrum: Spectrum, line: BinLine, upper: boolean): Scan {
  const { power } = spectrum;
  const scanner = new Scanner(spectrum, upper);
  const ratioAt = (bin: number, allowed: number): number => (upper ? power[bin] / allowed : allowed / power[bin]);
  if (line instanceof Float32Array) {
    line.forEach((allowed, bin) => Number.isNaN(allowed) || scanner.take(bin, ratioAt(bin, allowed)));
    return scanner.result();
  }
  for (const piece of line) {
    for (let index = 1; index < piece.length; index++) {
      const segment = piece.slice(index - 1, index + 1);
      const [[lowHz, lowDb], [highHz, highDb]] = segment;
      const [first, last] = binsWithin(spectrum, power.length, { lowHz, highHz });
      const step = fromDb(((highDb - lowDb) * spectrum.binHz) / (highHz - lowHz));
      let allowed = fromDb(interpolate(segment, binFrequencyHz(spectrum, first)));
      for (let bin = first; bin <= last; bin++, allowed *= step) scanner.take(bin, ratioAt(bin, allowed));
    }
  }
  return scanner.result();
}
