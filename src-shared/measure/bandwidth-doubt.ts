// Whether an occupied bandwidth is the signal's, and not that of the RBW or of the channel.
import { mean } from '../lists';
import { trimSpectrum, widthOf, type FrequencyRange, type Spectrum } from '../spectrum';
import { fromDb } from '../units';
import { channelPower, type OccupiedBandwidth } from './power';

export const BANDWIDTH_DOUBTS = {
  'too-short': 'A bandwidth needs many sweeps. Let them run, or read an average of them.',
  rbw: 'The signal is too narrow for this RBW to show its bandwidth. Narrow the RBW.',
  edges:
    "Noise or a neighbour at the channel's edges would set the occupied bandwidth. Fit the channel to the signal, with a little room.",
} as const;
export type BandwidthDoubt = keyof typeof BANDWIDTH_DOUBTS;

/** The RBW widens a signal by about one RBW, which from here on is about a tenth or less. */
const LEAST_RBWS = 10;
/** The floor is read from this share of the channel at either end. */
const END_SHARE = 0.03;
/** Where a floor would fill this much of a tail that is cut off, the cut is made in the floor and not in the signal. */
const MOST_FLOOR_SHARE = 0.8;

/** A filter widens a line by up to this many times the resolution, 26 dB down. */
export const SPREAD_RBWS = 4;

/** The width of a row of the signal table, less the most that the filter can have added. */
export const netWidthOf = (row: FrequencyRange & { resolutionHz?: number }): number =>
  widthOf(row) - SPREAD_RBWS * (row.resolutionHz ?? 0);

/** Null if there is no reason for doubt. */
export function bandwidthDoubt(
  spectrum: Spectrum,
  channel: FrequencyRange,
  occupied: OccupiedBandwidth,
): BandwidthDoubt | null {
  if (occupied.widthHz < LEAST_RBWS * spectrum.rbwHz) return 'rbw';
  const endHz = Math.max(spectrum.binHz, END_SHARE * widthOf(channel));
  const densityFrom = (lowHz: number): number => {
    const { power } = trimSpectrum(spectrum, { lowHz, highHz: lowHz + endHz });
    return mean(power) / spectrum.rbwHz;
  };
  const floor = Math.max(
    densityFrom(channel.lowHz) * (occupied.lowHz - channel.lowHz),
    densityFrom(channel.highHz - endHz) * (channel.highHz - occupied.highHz),
  );
  const tail = ((1 - occupied.percent / 100) / 2) * fromDb(channelPower(spectrum, channel) ?? NaN);
  return floor > MOST_FLOOR_SHARE * tail ? 'edges' : null;
}
