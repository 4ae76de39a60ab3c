import { clippedTo, widthOf, type FrequencyRange } from '../spectrum';
import { stepSequence } from '../units';
import { ChannelGrid, MOST_DOUBTED } from './occupancy/channel-grid';
import { Sighter } from './occupancy/cut-bursts';
import type { Observation } from './occupancy/observation';
import { Tally } from './occupancy/tally';

const MAX_CHANNELS = 2000;
const USUAL_CHANNELS = 100;

export interface Occupancy {
  /** The lower edge of the first channel. */
  lowHz: number;
  channelHz: number;
  /** For each channel from `lowHz` up, the share of the observed time in which it held a signal. NaN is withheld. */
  shares: number[];
  /** The part of each share that may be looks which caught only an end of a burst, or an SDR's aliases. */
  unsure: number[];
}

/** Counts, for equal channels across one range, how often each is in use. */
export class OccupancyCounter {
  readonly #channelHz: number;
  readonly #lowHz: number;
  readonly #grid: ChannelGrid;
  readonly #sighter: Sighter;
  #tally: Tally;
  readonly #doubts: Float64Array;

  /**
   * @param channelHz null picks a round width, of at least `rbwHz`
   * @param centerHz the centre of any one channel
   */
  constructor(range: FrequencyRange, channelHz: number | null, centerHz: number, rbwHz = 0) {
    const roundHz = Math.max(
      stepSequence(widthOf(range) / USUAL_CHANNELS || 1, -1, [1, 2, 5]),
      rbwHz && stepSequence(0.99 * rbwHz, 1, [1, 2, 5]),
    );
    const widthHz = (this.#channelHz = Math.max(channelHz ?? roundHz, widthOf(range) / MAX_CHANNELS));
    const edgeHz = centerHz - widthHz / 2;
    const lowHz = (this.#lowHz = edgeHz + Math.floor((range.lowHz - edgeHz) / widthHz) * widthHz);
    const length = Math.max(1, Math.ceil((range.highHz - lowHz) / widthHz));
    const channels = Array.from({ length }, (_, at) => ({
      lowHz: lowHz + at * widthHz,
      highHz: lowHz + (at + 1) * widthHz,
    }));
    // The outer channels stand for their parts within the range.
    this.#grid = new ChannelGrid(
      channels.map((channel) => clippedTo(channel, range)),
      widthHz,
    );
    this.#sighter = new Sighter(this.#grid);
    this.#tally = new Tally(length);
    this.#doubts = new Float64Array(length);
  }

  add(observation: Observation): void {
    const shares = this.#grid.judge(observation);
    const unsure = { sightings: this.#sighter.sightingsIn(observation, shares), unchecked: this.#grid.unchecked };
    this.#tally.add(shares, observation.spectrum.timeMs, unsure);
    for (const at of this.#grid.doubted.keys()) this.#doubts[at]++;
  }

  /** Counts from nothing, but still knows how the last sweep found each channel. */
  restart(): void {
    this.#tally = new Tally(this.#tally.size);
    this.#doubts.fill(0);
  }

  /** Of the channel that holds a frequency. Null if that was not observed. */
  countAt(frequencyHz: number): { observations: number; share: number; unsure: number } | null {
    const [tally, at] = [this.#tally, Math.floor((frequencyHz - this.#lowHz) / this.#channelHz)];
    const observations = tally.counts[at];
    return observations > 0 ? { observations, share: tally.shareOf(at), unsure: tally.unsureOf(at) } : null;
  }

  result(): Occupancy {
    const shares = Array.from(this.#tally.counts, (count, at) =>
      this.#doubts[at] > MOST_DOUBTED * count ? NaN : this.#tally.shareOf(at),
    );
    const unsure = shares.map((_, at) => this.#tally.unsureOf(at));
    return { lowHz: this.#lowHz, channelHz: this.#channelHz, shares, unsure };
  }
}
