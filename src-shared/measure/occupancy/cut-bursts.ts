// A sweep counts a burst as on if any of it lies in its look, so short bursts read too long, by any factor. What was counted
// is therefore an upper bound, unless the sweeps show that the transmissions are long. This finds the part that they leave unsure.
import { binsWithin, sharedHz, widthOf } from '../../spectrum';
import { fromDb, ratioOf } from '../../units';
import { highest, sumOf } from '../index-range';
import { averagesOf } from '../noise-floor';
import { LEAST_OVERLAP, type ChannelGrid } from './channel-grid';
import { estimateOf } from './estimate';
import type { Observation } from './observation';

/** A look that missed half of a burst reads 3 dB low or more. Levels closer than this are the same. */
const SAME_LEVEL = fromDb(1);
/** Nearer to the threshold, a cut look is lost instead of reading low, so levels show nothing. */
const LEAST_MARGIN = fromDb(6);
/** For cut looks that repeat a level by chance, or are lost under the threshold. */
const LONE_MARGIN = 2;
/** Half of the cut looks have their middle in the burst, and count rightly. So this is an error of a twentieth. */
const MOST_UNSURE = 0.1;

/** Whether a share is to be stated as "at most". @param unsure the part of it that may be cut looks */
export const isUpperBound = (share: number, unsure: number): boolean => unsure > MOST_UNSURE * share;

/** One sweep's look at a busy channel. */
export interface Sighting {
  at: number;
  /** Whether the sweep before found the channel free. */
  isOnset: boolean;
  /** What it adds to the lone sightings, whose level neither the one before nor the next repeats: 1, 0 or -1. */
  lone: number;
  /** Of bursts that are shorter than this look, at least this share is lone: those that its ends cut. */
  leastLone: number;
}

/** Follows each channel from one sweep to the next. */
export class Sighter {
  readonly #wasFree: Uint8Array;
  readonly #wasLone: Uint8Array;
  readonly #lastPower: Float64Array;
  readonly #power: Float64Array;

  constructor(private readonly grid: ChannelGrid) {
    const { length } = grid.channels;
    [this.#wasFree, this.#wasLone] = [0, 1].map(() => new Uint8Array(length));
    [this.#lastPower, this.#power] = [0, 1].map(() => new Float64Array(length));
  }

  /** None for samples, in which each burst is timed. @param shares as the grid judged the observation */
  sightingsIn(observation: Observation, shares: Float32Array): Sighting[] {
    if (observation.isTimed) return [];
    const powers = this.#powersIn(observation);
    // The mean of n FFTs is level for about n - 1 of its steps, and tapers over two more. It is rounded down.
    const leastLone = 2 / LONE_MARGIN / (3 + averagesOf(observation.floor.spread));
    const sightings: Sighting[] = [];
    for (let at = 0; at < shares.length; at++) {
      if (shares[at] === 0) this.#wasFree[at] = 1;
      if (!(shares[at] > 0)) continue;
      const isLone = !(ratioOf(powers[at], this.#lastPower[at]) < SAME_LEVEL);
      sightings.push({ at, isOnset: this.#wasFree[at] === 1, lone: isLone ? 1 : -this.#wasLone[at], leastLone });
      this.#wasFree[at] = 0;
      this.#wasLone[at] = Number(isLone);
      this.#lastPower[at] = powers[at];
    }
    return sightings;
  }

  /** By channel, the power of its signals without the noise beside them. 0 where they are weak. The result is lent. */
  #powersIn({ spectrum, runs, busy, thresholdAt }: Observation): Float64Array {
    const [{ power }, powers] = [spectrum, this.#power.fill(0)];
    runs.forEach((run, index) =>
      this.grid.forEachIn(busy[index], (at, channel) => {
        if (sharedHz(busy[index], channel) <= LEAST_OVERLAP * Math.min(widthOf(busy[index]), widthOf(channel))) return;
        const [first, last] = binsWithin(spectrum, power.length, channel);
        const bins = { first: Math.max(first, run.first), last: Math.min(last, run.last) };
        if (highest(bins, (bin) => power[bin]) > LEAST_MARGIN * thresholdAt(run.top)) powers[at] += sumOf(bins, power);
      }),
    );
    return powers;
  }
}

/** Counts each channel's sightings over some time. */
export class CutBursts {
  readonly #sums: Record<'sightings' | 'onsets' | 'lone' | 'leastLone', Float64Array>;

  constructor(size: number) {
    const zeros = (): Float64Array => new Float64Array(size);
    this.#sums = { sightings: zeros(), onsets: zeros(), lone: zeros(), leastLone: zeros() };
  }

  add(sightings: readonly Sighting[]): void {
    const sums = this.#sums;
    for (const { at, isOnset, lone, leastLone } of sightings) {
      sums.sightings[at]++;
      sums.onsets[at] += Number(isOnset);
      sums.lone[at] += lone;
      sums.leastLone[at] += leastLone;
    }
  }

  /** The part of a channel's share that may be cut looks. Either of two arguments bounds it. */
  unsureOf(at: number, share: number): number {
    const sums = this.#sums;
    const count = sums.sightings[at];
    if (count === 0) return 0 * share;
    // Only the ends of a row of busy sweeps can be cut. But chance alone strings short bursts into rows of 1 / (1 - share).
    const byRows = (sums.onsets[at] / count) * (1 + (share < 1 ? 1 / (1 - share) : 1));
    // A cut look reads a level of its own. If surely too few do for all the bursts to be short, some still may be.
    const [lone, leastLone] = [Math.max(0, sums.lone[at] / count), sums.leastLone[at] / count];
    const areLong = estimateOf(lone, count / 2).occupancyHigh < leastLone;
    // Without its margin, `leastLone` is the share of short bursts that are lone, and so gives their number.
    return share * Math.min(byRows, areLong ? lone / (LONE_MARGIN * leastLone) : 1);
  }
}
