// What is kept of a visit to a site, to compare it with another: for each tuning, the mean spectrum of equal stretches of
// time. Their scatter says how far the site varies by itself.
import { mergeFlags, spoilsLevels, type Flag } from '../flags';
import { binsWithin, widened, type Columns, type FrequencyRange, type LevelUnit, type Spectrum } from '../spectrum';
import { floorAt, noiseFloor } from './noise-floor';
import { blindSpotOf, type BlindSpot } from './spike';

/** At this many batches, neighbours are joined in pairs. */
const MAX_BATCHES = 32;
/** Beyond this, the tuning with the fewest observations keeps only its range. */
const MAX_TUNINGS = 12;
const MAX_FORGOTTEN = 64;
/** A longer wait between two observations is a pause, and no time spent looking. */
const MAX_INTERVAL_S = 60;
/** A block of columns holds a wide signal if so many of them are this far (6 dB) over the floor. A carrier takes fewer. */
export const BUSY_BLOCK = { columns: 16, least: 10, ratio: 4 };

/** The search for pauses is slow, so only so many observations of a batch are searched. Each stands for those after it. */
const PAUSE_LOOKS = 8;

/** A tuning is passed through if it lasts under this long, and under this share of the longest. */
const PASSING = { seconds: 2, share: 0.2 };
export const leastStayS = (staysS: number[]): number =>
  Math.min(PASSING.seconds, PASSING.share * Math.max(0, ...staysS));

type Sums = Float32Array | Float64Array;

/** Summed over observations. NaN where any had a gap. */
interface Moments {
  sum: Sums;
  /** Their ratio to the sum is the level while a signal is on, however seldom that is. */
  squares: Sums;
}

export interface Batch extends Moments {
  count: number;
}

export interface Tuning extends FrequencyRange {
  stepHz: number;
  /** Before the bins were reduced to columns. */
  binHz: number;
  rbwHz: number;
  unit: LevelUnit;
  /** Another analyzer's trace, whose detector and window are unknown. */
  isTrace: boolean;
  spikeHz: number | undefined;
  /** Where a carrier may have been subtracted with the spike. */
  blindSpot?: BlindSpot;
  /** The part of the batches' sums that may be the receiver's ghosts. */
  ghostSum?: Sums;
  flags: readonly Flag[];
  /** Equal for equal gates, and empty without one. */
  gate: string;
  /** The receiver's attenuation and gain, which move its own floor. Empty if they are unknown. */
  frontEnd: string;
  /** How much its own offset and tables added, beyond those that the visit is read with. */
  rebasedDb: number;
  batches: Batch[];
  /** Of the observations in which a block held no wide signal. They show the carriers under bursts. */
  pauses: Moments & { counts: Uint32Array; weight: number };
  observations: number;
  /** Further observations, whose levels were wrong. */
  spoiled: number;
  seconds: number;
  /** The time of all the samples in its observations. 0 for sweeps. */
  sampledS: number;
}

export interface Circumstances {
  gate?: string;
  frontEnd?: string;
  rebasedDb?: number;
  durationS?: number;
  /** The share of its samples that were one value over and over: a dead receiver, or a filled gap. */
  constantShare?: number;
}

const emptyMoments = (length: number): Moments => ({
  sum: new Float64Array(length),
  squares: new Float64Array(length),
});

function addPower({ sum, squares }: Moments, power: Float32Array, first: number, end: number, weight: number): void {
  for (let column = first; column < end; column++) {
    const weighted = weight * power[column];
    sum[column] += weighted;
    squares[column] += weighted * power[column];
  }
}

function joinInPairs(batches: Batch[]): void {
  for (let at = 0; at < batches.length; at++) {
    const [batch, [next]] = [batches[at], batches.splice(at + 1, 1)];
    for (let column = 0; column < batch.sum.length; column++) {
      batch.sum[column] += next.sum[column];
      batch.squares[column] += next.squares[column];
    }
    batch.count += next.count;
  }
}

function addToBatches({ batches }: Tuning, power: Float32Array): void {
  let last = batches.at(-1);
  if (!last || last.count === batches[0].count) {
    if (last) Object.assign(last, { sum: new Float32Array(last.sum), squares: new Float32Array(last.squares) });
    if (batches.length === MAX_BATCHES) joinInPairs(batches);
    batches.push((last = { ...emptyMoments(power.length), count: 0 }));
  }
  addPower(last, power, 0, power.length, 1);
  last.count++;
}

function addToPauses({ pauses, batches, observations }: Tuning, power: Float32Array): void {
  pauses.weight = Math.ceil(batches[0].count / PAUSE_LOOKS);
  if (observations % pauses.weight !== 0) return;
  const { medians } = noiseFloor(power);
  for (let block = 0, first = 0; first < power.length; block++, first += BUSY_BLOCK.columns) {
    const end = Math.min(power.length, first + BUSY_BLOCK.columns);
    const threshold = BUSY_BLOCK.ratio * floorAt(medians, first, power.length);
    let busy = 0;
    for (let column = first; column < end; column++) busy += Number(power[column] > threshold);
    if (busy >= BUSY_BLOCK.least) continue;
    addPower(pauses, power, first, end, pauses.weight);
    pauses.counts[block] += pauses.weight;
  }
}

function addGhosts(tuning: Tuning, { ghosts = [] }: Spectrum, { lowHz, stepHz, power }: Columns): void {
  if (ghosts.length === 0) return;
  const [grid, most] = [{ startHz: lowHz + stepHz / 2, binHz: stepHz }, new Float32Array(power.length)];
  for (const ghost of ghosts) {
    const [first, last] = binsWithin(grid, power.length, widened(ghost, 0.49 * stepHz));
    for (let column = first; column <= last; column++) most[column] = Math.max(most[column], ghost.power);
  }
  const sum = (tuning.ghostSum ??= new Float64Array(power.length));
  for (let column = 0; column < sum.length; column++) sum[column] += Math.min(power[column], most[column]);
}

export class Visit {
  /** The ranges of tunings that had to make room. */
  forgotten: FrequencyRange[] = [];
  /** The time of its first observation. */
  fromMs = Infinity;
  /** The time of the first observation since the last change of tuning. */
  tunedMs = -Infinity;
  readonly #tunings = new Map<string, Tuning>();
  #last: { tuning: Tuning; timeMs: number } | null = null;

  get tunings(): Tuning[] {
    return [...this.#tunings.values()];
  }

  /** A copy to read. @param stays gets a tuning, and the width of its columns */
  filtered(stays: (range: FrequencyRange, stepHz: number) => boolean): Visit {
    const own = Object.assign(new Visit(), this, { forgotten: this.forgotten.filter((range) => stays(range, 0)) });
    for (const [key, tuning] of this.#tunings) if (stays(tuning, tuning.stepHz)) own.#tunings.set(key, tuning);
    return own;
  }

  /** @param columns the spectrum, which may be reduced */
  add(spectrum: Spectrum, columns: Columns, circumstances: Circumstances = {}): void {
    const { binHz, rbwHz, unit, timeMs, flags, spikeHz } = spectrum;
    const { lowHz, stepHz, power } = columns;
    const { frontEnd = '', rebasedDb = 0, durationS = 0, constantShare = 0 } = circumstances;
    const gate = circumstances.gate || (flags.includes('gated') ? 'unknown' : '');
    const key = `${lowHz} ${stepHz} ${power.length} ${rbwHz} ${unit} ${gate} ${frontEnd} ${rebasedDb}`;
    let tuning = this.#tunings.get(key);
    if (!tuning) {
      if (this.#tunings.size === MAX_TUNINGS) this.#forgetBriefest();
      const blocks = Math.ceil(power.length / BUSY_BLOCK.columns);
      tuning = {
        ...{ lowHz, highHz: lowHz + power.length * stepHz, stepHz, binHz, rbwHz, unit },
        ...{ isTrace: spectrum.window === null, spikeHz, flags, gate, frontEnd, rebasedDb },
        ...{ batches: [], pauses: { ...emptyMoments(power.length), counts: new Uint32Array(blocks), weight: 1 } },
        ...{ observations: 0, spoiled: 0, seconds: 0, sampledS: 0 },
      };
      this.#tunings.set(key, tuning);
    }
    if (this.#last?.tuning === tuning) {
      tuning.seconds += Math.max(0, Math.min(MAX_INTERVAL_S, (timeMs - this.#last.timeMs) / 1000));
    } else this.tunedMs = timeMs;
    this.#last = { tuning, timeMs };
    this.fromMs = Math.min(this.fromMs, timeMs);
    tuning.flags = mergeFlags(tuning.flags, flags);
    if (spoilsLevels(flags) || constantShare > 0) return void tuning.spoiled++;
    tuning.observations++;
    tuning.sampledS += durationS;
    addToBatches(tuning, power);
    addToPauses(tuning, power);
    addGhosts(tuning, spectrum, columns);
    const blindSpot = blindSpotOf(spectrum);
    if (blindSpot && blindSpot.power > (tuning.blindSpot?.power ?? 0)) tuning.blindSpot = blindSpot;
  }

  #forgetBriefest(): void {
    const [[key, { lowHz, highHz }]] = [...this.#tunings].sort(([, a], [, b]) => a.observations - b.observations);
    this.#tunings.delete(key);
    this.forgotten = [...this.forgotten, { lowHz, highHz }];
    if (this.forgotten.length <= MAX_FORGOTTEN) return;
    const ends = this.forgotten.flatMap((range) => [range.lowHz, range.highHz]);
    this.forgotten = [{ lowHz: Math.min(...ends), highHz: Math.max(...ends) }];
  }
}
