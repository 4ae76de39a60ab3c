// Says which channels were busy in one observation.
import {
  binFrequencyHz,
  centerOf,
  nearestBin,
  sharedHz,
  widthOf,
  type FrequencyRange,
  type Spectrum,
} from '../../spectrum';
import { clamp } from '../../units';
import { ghostKindAt } from '../ghosts';
import { highest, sumOf, type IndexRange } from '../index-range';
import { strongestBin } from '../peaks';
import { sumBetween } from '../power';
import { blindSpotOf } from '../spike';
import type { Observation } from './observation';

/** A signal that shares less of itself and of a channel only touches it. */
export const LEAST_OVERLAP = 0.2;
/** With less of a channel measured, a signal in the rest would be missed. */
const LEAST_COVERED = 0.75;
/** A channel is resolved by an RBW of up to its width, with room for rounding. */
const RBW_SLACK = 1.05;
/** A weak neighbour's middle stands 6 dB over its channel's edges. A stronger signal's skirt has no such hump. */
const HUMP_RATIO = 4;

export const resolves = (rbwHz: number, widthHz: number): boolean => rbwHz <= RBW_SLACK * widthHz;

/** A doubt about a smaller share of a channel's observations moves its figure by less than this. */
export const MOST_DOUBTED = 0.05;

function hasSummit(power: Float32Array, { first, last }: IndexRange, least: number): boolean {
  for (let bin = first; bin <= last; bin++) {
    if (power[bin] >= least && power[bin] >= power[bin - 1] && power[bin] >= power[bin + 1]) return true;
  }
  return false;
}

/**
 * A free channel is `masked` if a peak in a stronger signal's skirt may be its own, and `blind` if a carrier in it may
 * have been subtracted with the receiver's spike. A `ghost` is all that it holds, or may be.
 */
export type ChannelDoubt = 'masked' | 'blind' | 'ghost';

/** Channels, which may overlap, laid over the bins of each observation. */
export class ChannelGrid {
  /** Of the last observation: the channels whose share may be wrong. */
  readonly doubted = new Map<number, ChannelDoubt>();
  /** Of the last observation: the channels that are busy only with what an SDR could not check for aliases. */
  readonly unchecked = new Set<number>();
  readonly #shares: Float32Array;
  readonly #reachHz: number;
  /** By channel, counted so that bin i spans i to i + 1. */
  readonly #lows: Float64Array;
  readonly #highs: Float64Array;
  /** 0 for a channel that the grid observes, and else NaN. */
  readonly #idle: Float32Array;
  #gridKey = '';

  /**
   * @param channels in order of their centres
   * @param fullWidthHz for channels that were cut to a range
   */
  constructor(
    readonly channels: readonly FrequencyRange[],
    private readonly fullWidthHz?: number,
  ) {
    [this.#shares, this.#idle] = [0, 1].map(() => new Float32Array(channels.length));
    [this.#lows, this.#highs] = [0, 1].map(() => new Float64Array(channels.length));
    this.#reachHz = Math.max(...channels.map(widthOf)) / 2;
  }

  /** For each channel, the share of the observation in which it was busy. NaN if it was not observed. The result is lent. */
  judge(observation: Observation): Float32Array {
    const { spectrum, busy, runs, isGapless } = observation;
    const shares = this.#shares;
    this.#layOver(spectrum);
    shares.set(this.#idle);
    this.doubted.clear();
    this.unchecked.clear();
    if (!isGapless) this.#markGaps(spectrum.power);
    const ghosts = new Map<number, number>();
    busy.forEach((range, index) => {
      // A steady carrier's range is narrower than a bin, and may hold the centre of none.
      const top = spectrum.ghosts
        ? strongestBin(spectrum.power, nearestBin(spectrum, range.lowHz), nearestBin(spectrum, range.highHz))
        : -1;
      const kind = top >= 0 ? ghostKindAt(spectrum, top) : undefined;
      const run = runs.at(index);
      const reach = run && {
        lowHz: binFrequencyHz(spectrum, run.first - 0.5),
        highHz: binFrequencyHz(spectrum, run.last + 0.5),
      };
      this.forEachIn(reach ?? range, (at, channel) => {
        if (!(shares[at] < 1)) return;
        const isHeld = sharedHz(range, channel) > LEAST_OVERLAP * Math.min(widthOf(range), widthOf(channel));
        const isBusy = run ? (isHeld && !this.#isDip(at, spectrum, run)) || this.#isHump(at, observation) : isHeld;
        if (kind && kind !== 'unchecked') {
          if (isBusy) ghosts.set(at, Math.max(ghosts.get(at) ?? 0, kind === 'sure' ? 0 : (range.share ?? 1)));
          return;
        }
        if (isBusy && kind && shares[at] === 0) this.unchecked.add(at);
        else if (isBusy && !kind) this.unchecked.delete(at);
        // A channel that holds several signals counts the one that lasted longest.
        if (isBusy) shares[at] = Math.max(shares[at], range.share ?? 1);
        if (isBusy) this.doubted.delete(at);
        else if (run && this.#hasSummit(at, observation)) this.doubted.set(at, 'masked');
      });
    });
    const doubt = (at: number, why: ChannelDoubt): unknown => shares[at] < 1 && this.doubted.set(at, why);
    const blindSpot = blindSpotOf(spectrum);
    if (blindSpot) this.forEachIn(blindSpot, (at) => doubt(at, 'blind'));
    for (const [at, share] of ghosts) {
      doubt(at, 'ghost');
      shares[at] = Math.max(shares[at], share);
    }
    return shares;
  }

  /** Visits the channels that overlap a range. */
  forEachIn(range: FrequencyRange, visit: (at: number, channel: FrequencyRange) => void): void {
    const { channels } = this;
    let at = 0;
    for (let end = channels.length; at < end;) {
      const middle = (at + end) >> 1;
      if (centerOf(channels[middle]) < range.lowHz - this.#reachHz) at = middle + 1;
      else end = middle;
    }
    for (; at < channels.length && centerOf(channels[at]) <= range.highHz + this.#reachHz; at++) {
      if (sharedHz(channels[at], range) > 0) visit(at, channels[at]);
    }
  }

  /** A channel's power in the spectrum that was last judged. NaN if a part of it has no data. */
  powerOf(at: number, { power, binHz, rbwHz }: Spectrum): number {
    const [low, high] = [this.#lows[at], this.#highs[at]];
    if (low < -0.501 || high > power.length + 0.501) return NaN;
    // A scanning receiver gives each channel one reading, through a filter that may be narrower than the step.
    if (high - low < 1.5 && rbwHz <= binHz) return power[clamp(Math.floor((low + high) / 2), 0, power.length - 1)];
    return (sumBetween(power, Math.max(0, low), Math.min(power.length, high)) * binHz) / rbwHz;
  }

  #layOver({ startHz, binHz, rbwHz, power: { length } }: Spectrum): void {
    const key = `${startHz} ${binHz} ${length} ${rbwHz}`;
    if (key === this.#gridKey) return;
    this.#gridKey = key;
    this.channels.forEach((channel, at) => {
      const low = (this.#lows[at] = (channel.lowHz - startHz) / binHz + 0.5);
      const high = (this.#highs[at] = (channel.highHz - startHz) / binHz + 0.5);
      const widthHz = this.fullWidthHz ?? widthOf(channel);
      const isCovered = Math.min(length, high) - Math.max(0, low) >= LEAST_COVERED * (high - low);
      // Between the points of a trace that are further apart than its RBW, nothing was measured.
      const holdsPoint = widthHz >= binHz || Math.ceil(low - 0.5) <= high - 0.5;
      this.#idle[at] = isCovered && holdsPoint && resolves(rbwHz, widthHz) ? 0 : NaN;
    });
  }

  /** The bins whose centres lie between two shares of a channel's width, or else the nearest. */
  #binsOf(at: number, from: number, to: number, { length }: Float32Array): IndexRange {
    const low = this.#lows[at] - 0.5;
    const width = this.#highs[at] - this.#lows[at];
    let first = Math.ceil(low + from * width);
    let last = Math.floor(low + to * width);
    if (first > last) first = last = Math.round(low + ((from + to) / 2) * width);
    return { first: clamp(first, 0, length - 1), last: clamp(last, 0, length - 1) };
  }

  #markGaps(power: Float32Array): void {
    for (let at = 0; at < this.#shares.length; at++) {
      if (this.#shares[at] !== 0) continue;
      const { first, last } = this.#binsOf(at, 0, 1, power);
      let measured = 0;
      for (let bin = first; bin <= last; bin++) if (power[bin] >= 0) measured++;
      if (measured < LEAST_COVERED * (last - first + 1)) this.#shares[at] = NaN;
    }
  }

  /** A run bridges the few bins between two signals, which may be all of a free channel. */
  #isDip(at: number, { power }: Spectrum, { low, high, edgePower }: Observation['runs'][0]): boolean {
    const { first, last } = this.#binsOf(at, 0, 1, power);
    if (first <= low || last >= high) return false;
    const middle = this.#binsOf(at, 0.25, 0.75, power);
    for (let bin = middle.first; bin <= middle.last; bin++) if (power[bin] >= edgePower) return false;
    return !hasSummit(power, { first, last }, edgePower);
  }

  #hasSummit(at: number, { spectrum: { power }, thresholdAt }: Observation): boolean {
    const { first, last } = this.#binsOf(at, 0.25, 0.75, power);
    return hasSummit(power, { first, last }, thresholdAt(first));
  }

  /** Whether a channel has a signal of its own, in the run of a stronger one. */
  #isHump(at: number, { spectrum: { power, rbwHz, binHz }, thresholdAt }: Observation): boolean {
    const middle = this.#binsOf(at, 0.25, 0.75, power);
    if (!(highest(middle, (bin) => power[bin]) > thresholdAt(middle.first))) return false;
    const bins = this.#highs[at] - this.#lows[at];
    // One point that was measured by itself has no shape. It is busy when it is over the threshold.
    if (bins < 2 && rbwHz <= RBW_SLACK * binHz) return true;
    const meanOf = (range: IndexRange): number => sumOf(range, power) / (range.last - range.first + 1);
    const reach = Math.max(0.03, 0.75 / bins);
    return [0, 1].every(
      (edge) => meanOf(middle) > HUMP_RATIO * meanOf(this.#binsOf(at, edge - reach, edge + reach, power)),
    );
  }
}
