// The statistics that the signal table is worked out from.
import { binFrequencyHz, rangeOf, type FrequencyRange, type Grid, type Spectrum } from '../../spectrum';
import { fromDb } from '../../units';
import { DEFAULT_OVER_FLOOR_DB, findRuns, HOST_BINS, type DetectOptions, type Run } from '../detect';
import { meanOverMedian, noiseFloor, UsualFloor } from '../noise-floor';
import { observe, type Observation } from '../occupancy/observation';
import { readPeak } from '../peaks';
import { sizeOf, typical, type IndexRange } from '../index-range';
import { CoreCounts } from './cores';
import type { OnShares } from './on-share';
import type { Seen } from './seen';
import { EXACT_COLUMNS, Shapes } from './shapes';
import { TonePairs } from './tones';

/** In a longer spectrum, several bins share a column. */
export const MAX_COLUMNS = 2 ** 18;
/** Summits are counted in runs up to this wide, if they are 6 dB and four deviations over the noise. */
const NARROW_COLUMNS = 256;
const SUMMIT = { ratio: 4, sigmas: 4 };
/** The latest observations are remembered, up to this many or this many runs. */
const RECENT = { observations: 2048, runs: 2 ** 16 };
/** A run up to this wide may be a carrier, and one that fills this share of observations is known. */
const CARRIER = { bins: 6, share: 0.15, count: 3 };
/** A carrier is also known by standing out of the mean of this many observations. */
const MEAN_OBSERVATIONS = 16;
/** Interpolation lifts a peak by at most this: the 3.92 dB of a rectangular window. */
export const SCALLOP_RATIO = 2.5;

export interface CensusOptions extends DetectOptions {
  /** Default: every signal is on for the whole observation. */
  onShares?: OnShares;
}

/** Counts of the runs of all observations on one grid. A column is one bin, or several in a long spectrum. */
export class Census {
  readonly range: FrequencyRange;
  readonly rbwHz: number;
  observations = 0;
  /** The mean of the noise's `spread`. */
  spread = 0;
  /** By column: the observations with a run there, those with a gap, and the runs' summed power over the noise. */
  readonly on: Uint32Array;
  readonly missing: Uint32Array;
  readonly energy: Float64Array;
  /** By column: its power, summed over all observations, and over those in which it lay in a run. */
  readonly power: Float64Array;
  readonly onPower: Float64Array;
  /** By column: `on`, with each run weighed by the share of its observation that it lasted. */
  readonly onTime: Float64Array;
  /** By column: how many of those runs had only their far skirts there, and add nothing to `onTime`. */
  readonly untimed: Uint32Array;
  /** By column: how often it was a local maximum of a narrow run. */
  readonly summits: Uint32Array;
  /** By column: how often it lay in the core of a signal that kept its own times within another's run. */
  readonly apart: Uint32Array;
  /** By column: 1 if a sure run had its top there. */
  readonly sure: Uint8Array;
  readonly seen: { [Key in keyof Seen]: Float64Array };
  readonly shapes: Shapes;
  readonly cores: CoreCounts;
  readonly tonePairs = new TonePairs();
  /** For each of the latest observations, the middle of each of its runs. */
  readonly recent: number[][] = [];
  /** The same counts for the runs on top of wide runs, once there are any. */
  above: Census | null = null;
  /** The height over the floor that a signal needs. */
  leastRatio = 0;
  #recentRuns = 0;
  readonly #floor = new UsualFloor();
  readonly #carriers: Uint32Array;
  readonly #grid: Grid;
  /** A column is 2 to this power bins. */
  readonly #shift: number;

  /** @param host the census that this one is `above` */
  constructor(spectrum: Spectrum, host?: Census) {
    const { startHz, binHz, power } = spectrum;
    this.range = rangeOf(spectrum);
    this.rbwHz = spectrum.rbwHz;
    this.#grid = { startHz, binHz };
    this.#shift = Math.max(0, Math.ceil(Math.log2(power.length / MAX_COLUMNS)));
    const columns = ((power.length - 1) >> this.#shift) + 1;
    [this.on, this.summits, this.untimed, this.apart, this.#carriers] = [0, 1, 2, 3, 4].map(
      () => new Uint32Array(columns),
    );
    this.missing = host?.missing ?? new Uint32Array(columns);
    this.power = host?.power ?? new Float64Array(columns);
    const [energy, peakPower, strongestMs, firstMs, lastMs] = [0, 1, 2, 3, 4].map(() => new Float64Array(columns));
    this.energy = energy;
    [this.onTime, this.onPower] = [0, 1].map(() => new Float64Array(columns));
    this.seen = { peakPower, strongestMs, firstMs, lastMs };
    this.sure = new Uint8Array(columns);
    this.shapes = new Shapes(columns, this.#shift);
    this.cores = new CoreCounts(columns, this.#shift);
  }

  get columnHz(): number {
    return this.#grid.binHz * 2 ** this.#shift;
  }

  get summitRatio(): number {
    return Math.max(SUMMIT.ratio, (1 + SUMMIT.sigmas * this.spread) ** 3);
  }

  /** The frequency at the middle of a column, which may be a fraction. */
  frequencyHz(column: number): number {
    return binFrequencyHz(this.#grid, (column + 0.5) * 2 ** this.#shift - 0.5);
  }

  rangeOf({ first, last }: IndexRange): FrequencyRange {
    return { lowHz: this.frequencyHz(first - 0.5), highHz: this.frequencyHz(last + 0.5) };
  }

  /** In how many observations there was data at a place. */
  looksAt(column: number): number {
    return this.observations - this.missing[Math.round(column)];
  }

  add(spectrum: Spectrum, options: CensusOptions): Observation {
    const shift = this.#shift;
    const { floor = noiseFloor(spectrum.power), overFloorDb = DEFAULT_OVER_FLOOR_DB, levelAt, onShares } = options;
    const knownCount = Math.max(CARRIER.count, CARRIER.share * this.observations);
    const isKnown = (bin: number): boolean =>
      this.#carriers[bin >> shift] + (this.above ? this.above.#carriers[bin >> shift] : 0) >= knownCount ||
      this.#standsOutInMean(bin >> shift);
    const detection = { overFloorDb, levelAt, floor: this.#floor.steadied(floor), isKnown };
    const runs = findRuns(spectrum, detection);
    this.observations++;
    this.leastRatio = levelAt ? 0 : fromDb(overFloorDb);
    if (floor.spread >= 0) this.spread += (floor.spread - this.spread) / this.observations;
    this.#addPower(spectrum.power);
    this.#addRuns(spectrum, runs, onShares);
    for (const pair of onShares?.tonePairs ?? []) this.tonePairs.add(pair.first >> shift, pair.last >> shift);
    for (const { first, last } of onShares?.apart ?? []) {
      for (let column = first >> shift; column <= last >> shift; column++) this.apart[column]++;
    }
    onShares?.carriers?.forEach((core) => this.cores.add(core, spectrum.power, onShares.own));

    const standing = runs.flatMap(({ above }) => above);
    if (standing.length > 0) this.above ??= new Census(spectrum, this);
    if (this.above) {
      Object.assign(this.above, { observations: this.observations, spread: this.spread, leastRatio: this.leastRatio });
      this.above.#addRuns(spectrum, standing, onShares);
    }
    const signals = runs.flatMap((run) =>
      run.shelf && this.isRaisedFloor({ first: run.first >> shift, last: run.last >> shift }) ? run.above : run,
    );
    if (!options.isGapless) this.#addGaps(spectrum.power);
    return observe(spectrum, signals, { ...options, ...detection });
  }

  /** A column's mean power in the observations with no run there. */
  offPowerAt(column: number): number {
    return (this.power[column] - this.onPower[column]) / (this.looksAt(column) - this.on[column]);
  }

  hasSureRun({ first, last }: IndexRange): boolean {
    return this.sure.subarray(first, last + 1).includes(1);
  }

  /** The typical power of some columns while on, over the noise's. */
  heightOf(columns: IndexRange): number {
    return typical(columns, (column) => this.energy[column] / this.on[column] || 0);
  }

  /** A shelf is followed from under the threshold. All its sightings together say whether it is a signal or floor. */
  isRaisedFloor(columns: IndexRange): boolean {
    return (
      sizeOf(columns) << this.#shift >= HOST_BINS &&
      this.heightOf(columns) < this.leastRatio * meanOverMedian(this.spread)
    );
  }

  #standsOutInMean(column: number): boolean {
    const { power } = this;
    const beside = Math.max(power[column - CARRIER.bins], power[column + CARRIER.bins]);
    return this.observations >= MEAN_OBSERVATIONS && power[column] > 0.8 * Math.max(this.leastRatio, 4) * beside;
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
      this.#addColumns(spectrum, run, topPower, Math.max(counted + 1, run.first >> shift), onShares?.own);
      counted = run.last >> shift;
      this.shapes.add(spectrum.timeMs, run, topPower, onShares?.whole[run.top] ?? 1);
    }
    this.#remember(runs.map(({ low, high }) => ((low >> shift) + (high >> shift)) / 2));
  }

  /** @param fromColumn leaves out a column that the run before has counted */
  #addColumns(spectrum: Spectrum, run: Run, topPower: number, fromColumn: number, shares?: Float32Array): void {
    const { power, timeMs } = spectrum;
    const { on, onTime, onPower, energy, summits } = this;
    const { peakPower, strongestMs, firstMs, lastMs } = this.seen;
    const shift = this.#shift;
    const { first, last } = run;
    for (let column = fromColumn; column <= last >> shift; column++) {
      if (on[column]++ === 0) firstMs[column] = timeMs;
      lastMs[column] = timeMs;
      const share = shares ? shares[Math.max(first, column << shift)] : 1;
      if (share >= 0) onTime[column] += share;
      else this.untimed[column]++;
    }
    const leastSummit = run.noise * this.summitRatio;
    for (let bin = first; bin <= last && (last - first) >> shift < NARROW_COLUMNS; bin++) {
      const value = power[bin];
      const isSummit = value > leastSummit && value > power[bin - 1] && value >= power[bin + 1];
      if (isSummit) summits[bin >> shift]++;
    }
    const weight = 1 / (run.noise * (1 << shift));
    const narrow = last - first < EXACT_COLUMNS;
    for (let bin = first; bin <= last; bin++) {
      const column = bin >> shift;
      let value = power[bin];
      if (value > 0) {
        energy[column] += value * weight;
        onPower[column] += value;
      }
      if (value * SCALLOP_RATIO <= peakPower[column]) continue;
      if (bin === run.top) value = topPower;
      else if (narrow && value > power[bin - 1] && value >= power[bin + 1]) {
        value = fromDb(readPeak(spectrum, bin).level);
      }
      if (!(value > peakPower[column])) continue;
      peakPower[column] = value;
      strongestMs[column] = timeMs;
    }
    if (run.sure) this.sure[run.top >> shift] = 1;
    if (run.high - run.low < CARRIER.bins) {
      for (let column = run.low >> shift; column <= run.high >> shift; column++) this.#carriers[column]++;
    }
  }

  #remember(middles: number[]): void {
    this.recent.push(middles);
    this.#recentRuns += middles.length;
    while (this.recent.length > RECENT.observations || this.#recentRuns > RECENT.runs) {
      this.#recentRuns -= this.recent.shift()?.length ?? 0;
    }
  }

  #addGaps(power: Float32Array): void {
    for (let column = 0; column < this.missing.length; column++) {
      if (!(power[column << this.#shift] >= 0)) this.missing[column]++;
    }
  }
}
