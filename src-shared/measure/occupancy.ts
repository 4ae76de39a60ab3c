import { widthOf, type FrequencyRange } from '../spectrum';
import { stepSequence } from '../units';

const MAX_CHANNELS = 2000;
const USUAL_CHANNELS = 100;

export interface Occupancy {
  lowHz: number;
  channelHz: number;
  /** For each channel from `lowHz` up, the share of observations in which it held a signal. */
  shares: number[];
}

/** Counts, for equal channels across one range, how often each is in use. */
export class OccupancyCounter {
  readonly #channelHz: number;
  readonly #lowHz: number;
  readonly #counts: Uint32Array;
  #observations = 0;

  /** @param channelHz null picks a round width */
  constructor(range: FrequencyRange, channelHz: number | null) {
    const roundHz = stepSequence(widthOf(range) / USUAL_CHANNELS || 1, -1, [1, 2, 5]);
    this.#channelHz = Math.max(channelHz ?? roundHz, widthOf(range) / MAX_CHANNELS);
    this.#lowHz = Math.floor(range.lowHz / this.#channelHz) * this.#channelHz;
    this.#counts = new Uint32Array(Math.max(1, Math.ceil((range.highHz - this.#lowHz) / this.#channelHz)));
  }

  /** @param busy in order of frequency */
  add(busy: readonly FrequencyRange[]): void {
    this.#observations++;
    let next = 0;
    for (const { lowHz, highHz } of busy) {
      const end = Math.min(this.#counts.length, Math.ceil((highHz - this.#lowHz) / this.#channelHz));
      for (next = Math.max(next, Math.floor((lowHz - this.#lowHz) / this.#channelHz)); next < end; next++) {
        this.#counts[next]++;
      }
    }
  }

  result(): Occupancy {
    return {
      lowHz: this.#lowHz,
      channelHz: this.#channelHz,
      shares: Array.from(this.#counts, (count) => count / this.#observations),
    };
  }
}
