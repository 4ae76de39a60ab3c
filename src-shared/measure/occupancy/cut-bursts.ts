// A sweep counts a burst as on if any of it lies in its FFT, so bursts that are hardly longer than that read too long.

/** A burst that lies only at an FFT's end reads this much (8 dB) weaker than a whole one, or more. */
const CUT_RATIO = 6;
/** Between sweeps that are further apart, whole transmissions of different users come and go. */
const MOST_REVISIT_MS = 250;
/** Short bursts are seldom in two sweeps running. A signal that only fades is. */
const LEAST_ONSET_SHARE = 0.25;
const MOST_CUT_SHARE = 0.02;
const LEAST_CUTS = 3;

/** Counts, by channel, the sweeps that seem to have caught only the end of a burst. */
export class CutBursts {
  readonly #counts: {
    seen: number;
    busy: number;
    onsets: number;
    cuts: number;
    wasBusy: boolean;
    lastMs: number;
    lastPower: number;
  }[];

  constructor(channels: number) {
    this.#counts = Array.from({ length: channels }, () => ({
      seen: 0,
      busy: 0,
      onsets: 0,
      cuts: 0,
      wasBusy: true,
      lastMs: -Infinity,
      lastPower: 0,
    }));
  }

  add(at: number, isBusy: boolean, power: number, timeMs: number): void {
    const count = this.#counts[at];
    count.seen++;
    if (isBusy) {
      count.busy++;
      if (!count.wasBusy && timeMs - count.lastMs < MOST_REVISIT_MS) count.onsets++;
      if (CUT_RATIO * power < count.lastPower) count.cuts++;
      count.lastPower = power;
    }
    count.wasBusy = isBusy;
    count.lastMs = timeMs;
  }

  /** Whether they are enough to raise a channel's occupancy by some points. */
  inflate(at: number): boolean {
    const { seen, busy, onsets, cuts } = this.#counts[at];
    return cuts >= LEAST_CUTS && cuts > MOST_CUT_SHARE * seen && onsets > LEAST_ONSET_SHARE * busy;
  }
}
