import { centerOf, clippedTo, rangeAround, widthOf, type FrequencyRange } from '../spectrum';
import { stepSequence } from '../units';
import { ChannelGrid, MOST_DOUBTED } from './occupancy/channel-grid';
import { CutBursts } from './occupancy/cut-bursts';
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
}

/** Counts, for equal channels across one range, how often each is in use. */
export class OccupancyCounter {
  readonly cutBursts: CutBursts;
  readonly #channelHz: number;
  readonly #lowHz: number;
  readonly #grid: ChannelGrid;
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
    this.cutBursts = new CutBursts(this.#grid);
    this.#tally = new Tally(length);
    this.#doubts = new Float64Array(length);
  }

  add(observation: Observation): void {
    const shares = this.#grid.judge(observation);
    this.#tally.add(shares, observation.spectrum.timeMs);
    this.cutBursts.add(observation, shares);
    for (const at of this.#grid.doubted.keys()) this.#doubts[at]++;
  }

  /** Counts from nothing. What was learnt of bursts since `keptFromMs` stays, since a short count cannot learn it. */
  restart(keptFromMs: number): void {
    this.#tally = new Tally(this.#tally.size);
    this.#doubts.fill(0);
    this.cutBursts.forgetBefore(keptFromMs);
  }

  /** Whether a signal's middle lies in a channel whose bursts are too short for sweeps to time. */
  holdsCutBursts(signal: FrequencyRange): boolean {
    let isCut = false;
    this.#grid.forEachIn(
      rangeAround(centerOf(signal), widthOf(signal) / 2),
      (at) => (isCut ||= this.cutBursts.inflate(at)),
    );
    return isCut;
  }

  result(): Occupancy {
    const shares = Array.from(this.#tally.counts, (count, at) =>
      this.#doubts[at] > MOST_DOUBTED * count ? NaN : this.#tally.shareOf(at),
    );
    return { lowHz: this.#lowHz, channelHz: this.#channelHz, shares };
  }
}
