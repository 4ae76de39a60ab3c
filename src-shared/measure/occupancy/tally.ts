// Counts how often each channel was busy, and how far that share can be trusted.
import { CutBursts, type Sighting } from './cut-bursts';
import { TimeWeights } from './time-weights';

/** Observations are also summed in blocks. Whenever these are all full, each two become one. */
const BLOCKS = 32;
/** A share that moves by less has not changed. One channel of the largest plan moves its band's by more. */
const LEAST_STEP = 1e-4;
/**
 * A channel that seldom changed shows little of how long its transmissions last. They are taken to last 10 s, or 1/30 of
 * a shorter time, and this counts for as much as two changes that were seen.
 */
const PRIOR = { lengthS: 10, leastSamples: 30, changes: 2 };
/**
 * A variance that rests on this many changes is doubled. Student's t asks for half of that, and the rest is for rare long
 * transmissions, which a short time mostly misses.
 */
const FEW_CHANGES = 10;

/** What may make an observation's shares too high. */
export interface Unsure {
  sightings?: readonly Sighting[];
  /** By their places, the channels that held only unchecked signals. */
  unchecked?: Iterable<number>;
}

export class Tally {
  /** By channel, its observations. */
  readonly counts: Float64Array;
  /** The times of the first and the last observation. */
  fromMs = NaN;
  toMs = NaN;
  readonly #sums: Float64Array;
  readonly #squares: Float64Array;
  /** The squares of the steps from each observation to the next, and how many of those were changes. */
  readonly #steps: Float64Array;
  readonly #changes: Float64Array;
  readonly #latest: Float64Array;
  /** Block after block: each channel's busy time, then each channel's observations. */
  readonly #blocks: Float64Array;
  readonly #inTime: TimeWeights;
  readonly #cutBursts: CutBursts;
  /** The part of `#sums` that may be an SDR's aliases. */
  readonly #unchecked: Float64Array;
  #blockLength = 1;
  #added = 0;

  constructor(readonly size: number) {
    [this.counts, this.#sums, this.#squares, this.#steps, this.#changes, this.#latest] = [0, 1, 2, 3, 4, 5].map(
      () => new Float64Array(size),
    );
    this.#blocks = new Float64Array(2 * BLOCKS * size);
    this.#inTime = new TimeWeights(size);
    this.#cutBursts = new CutBursts(size);
    this.#unchecked = new Float64Array(size);
  }

  /** @param shares NaN for a channel that was not observed */
  add(shares: Float32Array, timeMs: number, { sightings = [], unchecked = [] }: Unsure = {}): void {
    const { size, counts } = this;
    this.#cutBursts.add(sightings);
    for (const at of unchecked) this.#unchecked[at] += shares[at] || 0;
    if (this.#added === BLOCKS * this.#blockLength) this.#joinBlocks();
    if (this.#added === 0) this.fromMs = timeMs;
    this.toMs = timeMs;
    const block = 2 * size * Math.floor(this.#added++ / this.#blockLength);
    for (let at = 0; at < size; at++) {
      const share = shares[at];
      if (Number.isNaN(share)) continue;
      this.#inTime.add(at, share, timeMs);
      const step = counts[at]++ > 0 ? share - this.#latest[at] : 0;
      this.#blocks[block + size + at]++;
      if (share === 0 && step === 0) continue;
      this.#blocks[block + at] += share;
      this.#sums[at] += share;
      this.#squares[at] += share * share;
      this.#steps[at] += step * step;
      if (Math.abs(step) > LEAST_STEP) this.#changes[at]++;
      this.#latest[at] = share;
    }
  }

  /** NaN if it was never observed. */
  shareOf(at: number): number {
    return this.#inTime.shareOf(at);
  }

  /** The part of that share which may be looks that caught only an end of a burst, or an SDR's aliases. */
  unsureOf(at: number): number {
    const share = this.shareOf(at);
    return Math.min(share, this.#cutBursts.unsureOf(at, share) + (share * this.#unchecked[at]) / (this.#sums[at] || 1));
  }

  #sampleShareOf(at: number): number {
    return this.#sums[at] / this.counts[at];
  }

  /** Observations within one transmission repeat each other. This is how many independent ones would be as exact. */
  independentSamplesOf(at: number): number {
    const [count, share, changes] = [this.counts[at], this.#sampleShareOf(at), this.#changes[at]];
    const effective = count > 0 ? this.#inTime.effectiveCountOf(at) : 0;
    const prior = Math.min(effective, Math.max(PRIOR.leastSamples, (this.toMs - this.fromMs) / 1000 / PRIOR.lengthS));
    if (changes === 0) return prior;
    // A chain of two states has this correlation time. Blocks also show what is slower, such as conversations.
    const variance = this.#squares[at] / count - share ** 2;
    const correlated = (4 * variance * (count - 1)) / this.#steps[at] - 1;
    const ofMean = Math.max((variance * correlated) / count, this.#blockVariance(at, 1), this.#blockVariance(at, 2));
    const seen = Math.max(1 / count, ofMean / (share * (1 - share))) * (1 + FEW_CHANGES / changes);
    const withPrior = (changes * seen + PRIOR.changes / prior) / (changes + PRIOR.changes);
    return effective / count / Math.max(seen, withPrior);
  }

  /** The variance of a channel's share, from the scatter of its blocks taken `together` at a time. */
  #blockVariance(at: number, together: number): number {
    const [blocks, { size }, share] = [this.#blocks, this, this.#sampleShareOf(at)];
    let [filled, scatter] = [0, 0];
    for (let first = 0; first < BLOCKS; first += together) {
      let [busy, count] = [0, 0];
      for (let block = first; block < first + together; block++) {
        busy += blocks[2 * size * block + at];
        count += blocks[2 * size * block + size + at];
      }
      if (count > 0) filled++;
      scatter += (busy - share * count) ** 2;
    }
    return filled < 2 ? 0 : (scatter * filled) / (filled - 1) / this.counts[at] ** 2;
  }

  #joinBlocks(): void {
    const [blocks, length] = [this.#blocks, 2 * this.size];
    for (let block = 0; block < BLOCKS / 2; block++) {
      const from = 2 * block * length;
      for (let at = 0; at < length; at++) blocks[block * length + at] = blocks[from + at] + blocks[from + length + at];
    }
    blocks.fill(0, blocks.length / 2);
    this.#blockLength *= 2;
  }
}
