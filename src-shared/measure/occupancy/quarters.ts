// Occupancy by the quarters of each hour, and the busy hour.
import { mean } from '../../lists';
import { isUpperBound } from './cut-bursts';
import { Tally, type Unsure } from './tally';

export const QUARTER_MS = 15 * 60_000;
/** Channels times quarters: a month of 2,800 channels, in 100 MB. Beyond it the oldest quarter goes. */
const MAX_FIGURES = 2 ** 23;
const MAX_QUARTERS = 366 * 96;
/** Each quarter of a busy hour was observed for at least this share of its time. */
const WHOLE_SHARE = 0.8;

export interface Quarter {
  fromMs: number;
  /** The time that its observations stand for, without their longest pause. */
  watchedMs: number;
  /** By channel. A share is NaN where there was no observation. */
  shares: Float32Array;
  /** The part of each share that may be cut looks. */
  unsure: Float32Array;
  counts: Float32Array;
  independent: Float32Array;
}

export interface BusyHour {
  fromMs: number;
  occupancy: number;
  isUpperBound: boolean;
}

export const isWholeQuarter = (observedMs: number): boolean => observedMs >= WHOLE_SHARE * QUARTER_MS;

export const mostQuartersOf = (columns: number): number => Math.min(MAX_QUARTERS, Math.floor(MAX_FIGURES / columns));

export class Quarters {
  hasDropped = false;
  readonly #closed: Quarter[] = [];
  #open: { fromMs: number; tally: Tally; observations: number; longestGapMs: number } | null = null;

  constructor(private readonly size: number) {}

  /** In order of time. The last may still be filling. */
  get all(): Quarter[] {
    return [...this.#closed, ...this.#summary()];
  }

  add(shares: Float32Array, timeMs: number, unsure: Unsure): void {
    const fromMs = QUARTER_MS * Math.floor(timeMs / QUARTER_MS);
    if (!this.#open || fromMs > this.#open.fromMs) {
      const count = this.#closed.push(...this.#summary());
      if (count > mostQuartersOf(this.size)) this.hasDropped = Boolean(this.#closed.shift());
      this.#open = { fromMs, tally: new Tally(this.size), observations: 0, longestGapMs: 0 };
    }
    const open = this.#open;
    if (open.observations++ > 0) open.longestGapMs = Math.max(open.longestGapMs, timeMs - open.tally.toMs);
    open.tally.add(shares, timeMs, unsure);
  }

  #summary(): Quarter[] {
    if (!this.#open) return [];
    const { fromMs, tally, observations, longestGapMs } = this.#open;
    // Each observation stands for one usual interval, which the longest is not.
    const usualMs = observations > 2 ? (tally.toMs - tally.fromMs - longestGapMs) / (observations - 2) : 0;
    const counts = Float32Array.from(tally.counts);
    const shares = counts.map((_, at) => tally.shareOf(at));
    const unsure = counts.map((_, at) => tally.unsureOf(at));
    const independent = counts.map((_, at) => tally.independentSamplesOf(at));
    return [{ fromMs, watchedMs: usualMs * observations, shares, unsure, counts, independent }];
  }
}

/** The four whole quarters in a row with the highest mean. Null if there are none, or if nothing was ever busy. */
export function busyHourOf<Some extends { fromMs: number; isWhole: boolean }>(
  quarters: readonly Some[],
  shareIn: (quarter: Some, index: number) => number,
  unsureIn: (quarter: Some, index: number) => number,
): BusyHour | null {
  const shares = quarters.map((quarter, index) => (quarter.isWhole ? shareIn(quarter, index) : NaN));
  let best: BusyHour | null = null;
  for (let first = 0; first + 3 < quarters.length; first++) {
    const { fromMs } = quarters[first];
    const occupancy = (shares[first] + shares[first + 1] + shares[first + 2] + shares[first + 3]) / 4;
    if (quarters[first + 3].fromMs === fromMs + 3 * QUARTER_MS && occupancy > (best?.occupancy ?? 0)) {
      const unsure = mean([0, 1, 2, 3].map((step) => unsureIn(quarters[first + step], first + step)));
      best = { fromMs, occupancy, isUpperBound: isUpperBound(occupancy, unsure) };
    }
  }
  return best;
}
