// What a sensor keeps of a band for each minute, and how minutes add up to longer times.
import { flagsOf, type Flag } from '../../flags';
import type { LevelUnit } from '../../spectrum';
import { WeightedMeans } from '../../measure/average';
import { isUpperBound } from '../../measure/occupancy/cut-bursts';
import { sumBy } from '../../lists';

export const startOf = (timeMs: number, stepMs: number): number => stepMs * Math.floor(timeMs / stepMs);

/** The shape of one band's summaries. Column `i` reaches from `lowHz + i * columnHz` to the next. */
export interface BandLayout {
  name: string;
  lowHz: number;
  columnHz: number;
  columns: number;
  channelLowHz: number;
  channelHz: number;
  channels: number;
  rbwHz: number;
  unit: LevelUnit;
  simulated: boolean;
}

export const highHzOf = ({ lowHz, columnHz, columns }: BandLayout): number => lowHz + columnHz * columns;
export const channelCenterHz = ({ channelLowHz, channelHz }: BandLayout, channel: number): number =>
  channelLowHz + (channel + 0.5) * channelHz;

/** NaN is a gap. */
export interface Summary {
  /** The start of its time. */
  timeMs: number;
  /** For a quarter hour: how many minutes of it were watched. */
  watchedMinutes?: number;
  sweeps: number;
  flags: readonly Flag[];
  /** The highest linear power of any bin in each column. */
  max: Float32Array;
  /** The mean linear power of the bins in each column. */
  mean: Float32Array;
  /** For each channel, the share of sweeps in which it held a signal. */
  occupancy: Float32Array;
  /** The part of each share that may be looks which caught only an end of a burst. Default: all of it. */
  unsure?: Float32Array;
}

type Shares = Pick<Summary, 'occupancy' | 'unsure'>;

/** For each channel, whether its share is only an upper bound. */
export const upperBoundsIn = ({ occupancy, unsure = occupancy }: Shares): boolean[] =>
  Array.from(occupancy, (share, at) => isUpperBound(share, unsure[at]));

/** The channels' shares over several summaries, each counting by its number of sweeps. */
export class MeanOccupancy {
  readonly #occupancy: WeightedMeans;
  readonly #unsure: WeightedMeans;

  constructor(channels: number) {
    [this.#occupancy, this.#unsure] = [0, 1].map(() => new WeightedMeans(channels));
  }

  add({ occupancy, unsure = occupancy, sweeps }: Summary): void {
    this.#occupancy.add(occupancy, sweeps);
    this.#unsure.add(unsure, sweeps);
  }

  result(): Required<Shares> {
    return { occupancy: this.#occupancy.result(), unsure: this.#unsure.result() };
  }
}

/** Raises `held` to `values` wherever those are higher, or `held` has a gap. */
export function holdMaximum(held: Float32Array, values: Float32Array): void {
  for (let at = 0; at < values.length; at++) {
    if (values[at] > held[at] || Number.isNaN(held[at])) held[at] = values[at];
  }
}

/** One summary of several, each counting by its number of sweeps. */
export function mergeSummaries(parts: readonly Summary[], timeMs: number): Summary {
  const max = parts[0].max.slice();
  const mean = new WeightedMeans(max.length);
  const occupancy = new MeanOccupancy(parts[0].occupancy.length);
  for (const part of parts) {
    holdMaximum(max, part.max);
    mean.add(part.mean, part.sweeps);
    occupancy.add(part);
  }
  const sweeps = sumBy(parts, (part) => part.sweeps);
  return { timeMs, sweeps, flags: flagsOf(parts), max, mean: mean.result(), ...occupancy.result() };
}
