// The statistics that the signal table is worked out from.
import { binFrequencyHz, rangeOf, type FrequencyRange, type Grid, type Spectrum } from '../../spectrum';
import { fromDb, toDb } from '../../units';
import { DEFAULT_OVER_FLOOR_DB, findRuns, HOST_BINS, type DetectOptions, type Run } from '../detect';
import { meanOverMedian, noiseFloor, UsualFloor } from '../noise-floor';
import { busyRanges, type BusyRange } from '../occupancy';
import { readPeak } from '../peaks';
import { sizeOf, typical, type Cells } from './cells';
import type { OnShares } from './on-share';

/** In a longer spectrum, several bins share a cell. */
export const MAX_CELLS = 2 ** 18;
/** Beyond this, the rarest half is forgotten. The cells still count them. */
const MAX_SHAPES = 2 ** 13;
/** Beyond this, new pairs of tones take the place of those that were seen once. */
const MAX_TONE_PAIRS = 2 ** 10;
/** Runs up to this wide keep their exact ends. Those of wider ones are rounded, so that they fall into few shapes. */
const EXACT_CELLS = 64;
/** Summits are counted in runs up to this wide, if they are 6 dB and four deviations over the noise. */
const NARROW_CELLS = 256;
const SUMMIT = { ratio: 4, sigmas: 4 };
/** The latest observations are remembered, up to this many or this many runs. */
const RECENT = { observations: 2048, runs: 2 ** 16 };
/** A run up to this wide may be a carrier, and one that fills this share of observations is known. */
const CARRIER = { bins: 6, share: 0.15, count: 3 };
/** A carrier is also known by standing out of the mean of this many observations. */
const MEAN_OBSERVATIONS = 16;
/** Interpolation lifts a peak by at most this: the 3.92 dB of a rectangular window. */
const SCALLOP_RATIO = 2.5;

/** When something was seen, and how strong. */
export interface Seen {
  peakPower: number;
  strongestMs: number;
  firstMs: number;
  lastMs: number;
}

/** All the runs with the same two ends: how often these cells were on together, and their neighbours off. */
export interface Shape extends Cells, Seen {
  count: number;
  sure: boolean;
  overlaid: boolean;
  /** Sums over its runs, of their edges without the skirts and of their typical height over the noise. */
  lowSum: number;
  highSum: number;
  overNoiseDbSum: number;
  /** Its count, with each run weighed by the share of its observation that it lasted. */
  onTime: number;
}

export interface TallyOptions extends DetectOptions {
  /** Default: every signal is on for the whole observation. */
  onShares?: OnShares;
}

/** What one observation held, by frequency. */
export interface Observation {
  busy: BusyRange[];
  gaps: FrequencyRange[];
}

/** Counts of what stood out of the noise, over all observations on one grid. */
export class Tally {
  readonly range: FrequencyRange;
  readonly rbwHz: number;
  observations = 0;
  /** The mean of the noise's `spread`. */
  spread = 0;
  /** By cell: in how many observations it lay in a run, or in a gap, and its power over the noise's, summed over those runs. */
  readonly on: Uint32Array;
  readonly missing: Uint32Array;
  readonly energy: Float64Array;
  /** By cell: its power, summed over all observations, and over those in which it lay in a run. */
  readonly power: Float64Array;
  readonly onPower: Float64Array;
  /** By cell: `on`, with each run weighed by the share of its observation that it lasted. */
  readonly onTime: Float64Array;
  /** By cell: how many of those runs had only their far skirts there, and add nothing to `onTime`. */
  readonly untimed: Uint32Array;
  /** By cell: how often it was a local maximum of a narrow run. */
  readonly summits: Uint32Array;
  /** By cell: 1 if a sure run had its top there. */
  readonly sure: Uint8Array;
  readonly seen: { [Key in keyof Seen]: Float64Array };
  readonly shapes = new Map<number, Shape>();
  /** How often the tones with their tops at two cells took turns. */
  readonly tonePairs = new Map<number, Cells & { count: number }>();
  /** For each of the latest observations, the middle of each of its runs. */
  readonly recent: number[][] = [];
  /** The same counts for what stood on wide runs, once there is any. */
  above: Tally | null = null;
  /** The height over the floor that a signal needs. */
  leastRatio = 0;
  #recentRuns = 0;
  readonly #floor = new UsualFloor();
  readonly #carriers: Uint32Array;
  readonly #grid: Grid;
  /** A cell is 2 to this power bins. */
  readonly #shift: number;

  /** @param host the tally that this one is `above` */
  constructor(spectrum: Spectrum, host?: Tally) {
    const { startHz, binHz, power } = spectrum;
    this.range = rangeOf(spectrum);
    this.rbwHz = spectrum.rbwHz;
    this.#grid = { startHz, binHz };
    this.#shift = Math.max(0, Math.ceil(Math.log2(power.length / MAX_CELLS)));
    const cells = ((power.length - 1) >> this.#shift) + 1;
    [this.on, this.summits, this.untimed, this.#carriers] = [0, 1, 2, 3].map(() => new Uint32Array(cells));
    this.missing = host?.missing ?? new Uint32Array(cells);
    this.power = host?.power ?? new Float64Array(cells);
    const [energy, peakPower, strongestMs, firstMs, lastMs] = [0, 1, 2, 3, 4].map(() => new Float64Array(cells));
    this.energy = energy;
    [this.onTime, this.onPower] = [0, 1].map(() => new Float64Array(cells));
    this.seen = { peakPower, strongestMs, firstMs, lastMs };
    this.sure = new Uint8Array(cells);
  }

  get cellHz(): number {
    return this.#grid.binHz * 2 ** this.#shift;
  }

  get summitRatio(): number {
    return Math.max(SUMMIT.ratio, (1 + SUMMIT.sigmas * this.spread) ** 3);
  }

  /** The frequency at the middle of a cell, which may be a fraction. */
  frequencyHz(cell: number): number {
    return binFrequencyHz(this.#grid, (cell + 0.5) * 2 ** this.#shift - 0.5);
  }

  /** In how many observations there was data at a place. */
  looksAt(cell: number): number {
    return this.observations - this.missing[Math.round(cell)];
  }

  add(spectrum: Spectrum, options: TallyOptions): Observation {
    const shift = this.#shift;
    const { floor = noiseFloor(spectrum.power), overFloorDb = DEFAULT_OVER_FLOOR_DB, levelAt, onShares } = options;
    const knownCount = Math.max(CARRIER.count, CARRIER.share * this.observations);
    const isKnown = (bin: number): boolean =>
      this.#carriers[bin >> shift] + (this.above ? this.above.#carriers[bin >> shift] : 0) >= knownCount ||
      this.#standsOutInMean(bin >> shift);
    const runs = findRuns(spectrum, { overFloorDb, levelAt, floor: this.#floor.steadied(floor), isKnown });
    this.observations++;
    this.leastRatio = levelAt ? 0 : fromDb(overFloorDb);
    if (floor.spread >= 0) this.spread += (floor.spread - this.spread) / this.observations;
    this.#addPower(spectrum.power);
    this.#addRuns(spectrum, runs, onShares);
    for (const pair of onShares?.tonePairs ?? []) this.#addTonePair(pair.first >> shift, pair.last >> shift);

    const standing = runs.flatMap(({ above }) => above);
    if (standing.length > 0) this.above ??= new Tally(spectrum, this);
    if (this.above) {
      Object.assign(this.above, { observations: this.observations, spread: this.spread, leastRatio: this.leastRatio });
      this.above.#addRuns(spectrum, standing, onShares);
    }
    const busy = runs
      .flatMap((run) =>
        run.shelf && this.isRaisedFloor({ first: run.first >> shift, last: run.last >> shift }) ? run.above : run,
      )
      .flatMap((run) => busyRanges(spectrum, run, onShares?.own));
    return { busy, gaps: options.isGapless ? [] : this.#addGaps(spectrum) };
  }

  /** Its typical power while it is on, over the noise's. */
  heightOf(cells: Cells): number {
    return typical(cells, (cell) => this.energy[cell] / this.on[cell] || 0);
  }

  /** A shelf is followed from under the threshold. All its sightings together say whether it is a signal or floor. */
  isRaisedFloor(cells: Cells): boolean {
    return (
      sizeOf(cells) << this.#shift >= HOST_BINS && this.heightOf(cells) < this.leastRatio * meanOverMedian(this.spread)
    );
  }

  #standsOutInMean(cell: number): boolean {
    const { power } = this;
    const beside = Math.max(power[cell - CARRIER.bins], power[cell + CARRIER.bins]);
    return this.observations >= MEAN_OBSERVATIONS && power[cell] > 0.8 * Math.max(this.leastRatio, 4) * beside;
  }

  #addPower(bins: Float32Array): void {
    const { power } = this;
    const shift = this.#shift;
    for (let bin = 0; bin < bins.length; bin++) if (bins[bin] > 0) power[bin >> shift] += bins[bin];
  }

  #addRuns(spectrum: Spectrum, runs: Run[], onShares?: OnShares): void {
    const shift = this.#shift;
    let counted = -1;
    for (const run of runs) {
      const topPower = fromDb(readPeak(spectrum, run.top).level);
      this.#addCells(spectrum, run, topPower, Math.max(counted + 1, run.first >> shift), onShares?.own);
      counted = run.last >> shift;
      this.#addShape(spectrum.timeMs, run, topPower, onShares?.whole[run.top] ?? 1);
    }
    this.#remember(runs.map(({ low, high }) => ((low >> shift) + (high >> shift)) / 2));
  }

  /** @param fromCell leaves out a cell that the run before has counted */
  #addCells(spectrum: Spectrum, run: Run, topPower: number, fromCell: number, shares?: Float32Array): void {
    const { power, timeMs } = spectrum;
    const { on, onTime, onPower, energy, summits } = this;
    const { peakPower, strongestMs, firstMs, lastMs } = this.seen;
    const shift = this.#shift;
    const { first, last } = run;
    for (let cell = fromCell; cell <= last >> shift; cell++) {
      if (on[cell]++ === 0) firstMs[cell] = timeMs;
      lastMs[cell] = timeMs;
      const share = shares ? shares[Math.max(first, cell << shift)] : 1;
      if (share >= 0) onTime[cell] += share;
      else this.untimed[cell]++;
    }
    const leastSummit = run.noise * this.summitRatio;
    for (let bin = first; bin <= last && (last - first) >> shift < NARROW_CELLS; bin++) {
      const value = power[bin];
      const isSummit = value > leastSummit && value > power[bin - 1] && value >= power[bin + 1];
      if (isSummit) summits[bin >> shift]++;
    }
    const weight = 1 / (run.noise * (1 << shift));
    const narrow = last - first < EXACT_CELLS;
    for (let bin = first; bin <= last; bin++) {
      const cell = bin >> shift;
      let value = power[bin];
      if (value > 0) {
        energy[cell] += value * weight;
        onPower[cell] += value;
      }
      if (value * SCALLOP_RATIO <= peakPower[cell]) continue;
      if (bin === run.top) value = topPower;
      else if (narrow && value > power[bin - 1] && value >= power[bin + 1]) {
        value = fromDb(readPeak(spectrum, bin).level);
      }
      if (!(value > peakPower[cell])) continue;
      peakPower[cell] = value;
      strongestMs[cell] = timeMs;
    }
    if (run.sure) this.sure[run.top >> shift] = 1;
    if (run.high - run.low < CARRIER.bins) {
      for (let cell = run.low >> shift; cell <= run.high >> shift; cell++) this.#carriers[cell]++;
    }
  }

  #addShape(timeMs: number, run: Run, topPower: number, share: number): void {
    const shift = this.#shift;
    const first = run.first >> shift;
    const last = run.last >> shift;
    const grain = last - first < EXACT_CELLS ? 1 : 2 ** Math.floor(Math.log2((last - first) / 16));
    const key = 2 * (MAX_CELLS * (first - (first % grain)) + last - (last % grain)) + Number(run.overlaid);
    let shape = this.shapes.get(key);
    if (!shape) {
      if (this.shapes.size >= MAX_SHAPES) this.#forgetRareShapes();
      shape = {
        first,
        last,
        count: 0,
        sure: false,
        overlaid: run.overlaid,
        lowSum: 0,
        highSum: 0,
        overNoiseDbSum: 0,
        onTime: 0,
        peakPower: 0,
        strongestMs: timeMs,
        firstMs: timeMs,
        lastMs: timeMs,
      };
      this.shapes.set(key, shape);
    }
    shape.count++;
    shape.onTime += share;
    shape.sure ||= run.sure;
    shape.lowSum += run.low >> shift;
    shape.highSum += run.high >> shift;
    shape.overNoiseDbSum += toDb(run.overNoise);
    shape.lastMs = timeMs;
    if (topPower <= shape.peakPower) return;
    shape.peakPower = topPower;
    shape.strongestMs = timeMs;
  }

  #addTonePair(first: number, last: number): void {
    const { tonePairs } = this;
    const key = MAX_CELLS * first + last;
    const known = tonePairs.get(key);
    if (known) known.count++;
    else {
      if (tonePairs.size >= MAX_TONE_PAIRS) {
        for (const [other, { count }] of tonePairs) if (count === 1) tonePairs.delete(other);
      }
      if (tonePairs.size < MAX_TONE_PAIRS) tonePairs.set(key, { first, last, count: 1 });
    }
  }

  #forgetRareShapes(): void {
    const rarestFirst = [...this.shapes].sort(([, a], [, b]) => a.count - b.count || a.peakPower - b.peakPower);
    for (const [key] of rarestFirst.slice(0, MAX_SHAPES / 2)) this.shapes.delete(key);
  }

  #remember(middles: number[]): void {
    this.recent.push(middles);
    this.#recentRuns += middles.length;
    while (this.recent.length > RECENT.observations || this.#recentRuns > RECENT.runs) {
      this.#recentRuns -= this.recent.shift()?.length ?? 0;
    }
  }

  #addGaps(spectrum: Spectrum): FrequencyRange[] {
    const { power } = spectrum;
    const step = 1 << this.#shift;
    const gaps: FrequencyRange[] = [];
    for (let bin = 0; bin < power.length; bin += step) {
      if (power[bin] >= 0) continue;
      const lowHz = binFrequencyHz(spectrum, bin - 0.5);
      for (; bin < power.length && !(power[bin] >= 0); bin += step) this.missing[bin / step]++;
      gaps.push({ lowHz, highHz: binFrequencyHz(spectrum, bin - 0.5) });
    }
    return gaps;
  }
}

/** Several sightings as one. There must be at least one. */
export function seenTogether(all: readonly Seen[]): Seen {
  const { peakPower, strongestMs } = all.reduce((best, seen) => (seen.peakPower > best.peakPower ? seen : best));
  return {
    peakPower,
    strongestMs,
    firstMs: all.reduce((least, { firstMs }) => Math.min(least, firstMs), Infinity),
    lastMs: all.reduce((most, { lastMs }) => Math.max(most, lastMs), -Infinity),
  };
}
