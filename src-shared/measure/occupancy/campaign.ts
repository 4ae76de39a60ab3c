// All that is counted for the channels of a plan, from every observation.
import { rangeOfChannel, type Channel } from '../../channel-plans/plan';
import { mergeFlags, spoilsLevels, type Flag } from '../../flags';
import { contains, rangeAround, widthOf, type Spectrum } from '../../spectrum';
import { clamp } from '../../units';
import { MAX_RUNS } from '../detect';
import { floorAt } from '../noise-floor';
import { median } from '../rank';
import { spikeReachBins } from '../spike';
import { ChannelGrid, type ChannelDoubt } from './channel-grid';
import { Sighter } from './cut-bursts';
import type { Observation } from './observation';
import { Quarters } from './quarters';
import { Tally } from './tally';

/** Beyond this many, the span with the fewest observations is forgotten. */
const MAX_SPANS = 64;
const REMEMBERED_INTERVALS = 1000;
/** The noise of a single FFT has a spread of 0.38. More means that signals were taken for the floor. */
const MOST_NOISE_SPREAD = 0.55;

/** Why an observation may be wrong. `spike` is a line at the receiver's own centre. */
export type Doubt = 'spoilt' | 'held' | 'crowded' | 'spike' | ChannelDoubt;

function doubtOf({ spectrum: { flags }, floor, runs }: Observation, isFixed: boolean): Doubt | null {
  if (spoilsLevels(flags)) return 'spoilt';
  if (flags.some((flag) => flag === 'max-hold' || flag === 'gated' || flag === 'reduced')) return 'held';
  return runs.length >= MAX_RUNS || (!isFixed && floor.spread > MOST_NOISE_SPREAD) ? 'crowded' : null;
}

export interface Circumstances<Span> {
  /** The caller's own record of the tuning. */
  span: Span;
  /** Differs where the receiver's gain does. */
  gainKey?: string;
  isFixed: boolean;
  /** Set while a scan steers the receiver. It stays where there is traffic, so its observations are no fair sample. */
  isSteered: boolean;
}

export class Campaign<Span> {
  /** Has one more column than there are channels: their mean, for the band. So do the quarters. */
  readonly tally: Tally;
  readonly quarters: Quarters;
  /** By channel: the sums of its power and of its threshold, and how many powers there are. */
  readonly sums: Record<'power' | 'powers' | 'threshold' | 'underNoise', Float64Array>;
  readonly maxPower: Float64Array;
  readonly lastActiveMs: Float64Array;
  /** By channel, in the latest observation: its power, and whether it was active. NaN if it was not observed. */
  readonly latest: Record<'power' | 'activity', Float64Array>;
  /** By channel, how many of its observations had each doubt. */
  readonly doubts: Record<Doubt, Float64Array>;
  readonly spans = new Map<Span, number>();
  readonly rbwsHz = { least: Infinity, most: 0 };
  flags: readonly Flag[] = [];
  /** All observations, and those of them that were steered. */
  frames = 0;
  steeredFrames = 0;
  hasGainChanged = false;
  longestGapS = 0;
  readonly #grid: ChannelGrid;
  readonly #sighter: Sighter;
  readonly #shares: Float32Array;
  #gainKey: string | undefined | null = null;
  /** Revisits are timed on the lowest channel of the first observation. */
  #timed: { channel: number; lastMs: number } | null = null;
  #intervalsS: number[] = [];

  constructor(readonly channels: readonly Channel[]) {
    const filled = (value = 0): Float64Array => new Float64Array(channels.length).fill(value);
    this.#grid = new ChannelGrid(channels.map(rangeOfChannel));
    this.#shares = new Float32Array(channels.length + 1);
    this.tally = new Tally(channels.length + 1);
    this.quarters = new Quarters(channels.length + 1);
    this.#sighter = new Sighter(this.#grid);
    this.sums = { power: filled(), powers: filled(), threshold: filled(), underNoise: filled() };
    [this.maxPower, this.lastActiveMs] = [filled(), filled(NaN)];
    this.latest = { power: filled(NaN), activity: filled(NaN) };
    this.doubts = {
      spoilt: filled(),
      held: filled(),
      crowded: filled(),
      spike: filled(),
      masked: filled(),
      blind: filled(),
      ghost: filled(),
    };
  }

  /** The usual time from one observation of a channel to the next. */
  get revisitS(): number | null {
    return this.#intervalsS.length > 0 ? median(this.#intervalsS) : null;
  }

  add(observation: Observation, circumstances: Circumstances<Span>): void {
    const { spectrum } = observation;
    const shares = this.#grid.judge(observation);
    const spiked = this.#spikedIn(observation);
    this.frames++;
    this.latest.activity.set(shares);
    for (const at of spiked) this.latest.activity[at] *= 0;
    this.#addLevels(spectrum);
    if (shares.every(Number.isNaN)) return;
    this.flags = mergeFlags(this.flags, spectrum.flags);
    if (circumstances.isSteered) return void this.steeredFrames++;
    for (const at of spiked) if (shares[at] > 0) this.doubts.spike[at]++;
    for (const [at, doubt] of this.#grid.doubted) this.doubts[doubt][at]++;
    this.#count(shares, observation, doubtOf(observation, circumstances.isFixed));
    this.#noteCircumstances(spectrum, circumstances);
    this.#timeRevisit(shares, spectrum.timeMs);
  }

  /** The channels in which nothing was busy but a line at the receiver's own centre. */
  #spikedIn({ spectrum, busy }: Observation): number[] {
    const { spikeHz } = spectrum;
    if (spikeHz === undefined) return [];
    const reach = rangeAround(spikeHz, 2 * spikeReachBins(spectrum) * spectrum.binHz);
    const others = busy.filter((range) => !contains(reach, range.lowHz) || !contains(reach, range.highHz));
    const spiked: number[] = [];
    this.#grid.forEachIn(reach, (at, channel) => {
      const margin = widthOf(channel) / 100;
      if (others.every(({ lowHz, highHz }) => highHz < channel.lowHz + margin || lowHz > channel.highHz - margin)) {
        spiked.push(at);
      }
    });
    return spiked;
  }

  #addLevels(spectrum: Spectrum): void {
    const { latest, sums, maxPower } = this;
    for (let at = 0; at < maxPower.length; at++) {
      const activity = latest.activity[at];
      const power = (latest.power[at] = activity >= 0 ? this.#grid.powerOf(at, spectrum) : NaN);
      if (activity > 0) this.lastActiveMs[at] = spectrum.timeMs;
      if (!(power > 0)) continue;
      sums.power[at] += power;
      sums.powers[at]++;
      if (power > maxPower[at]) maxPower[at] = power;
    }
  }

  #count(shares: Float32Array, observation: Observation, doubt: Doubt | null): void {
    const { spectrum, floor, thresholdAt } = observation;
    const { startHz, binHz, power, timeMs } = spectrum;
    const { sums, channels } = this;
    const noiseRatio = (1 + 3 * floor.spread) ** 3;
    let [busy, observed] = [0, 0];
    for (let at = 0; at < shares.length; at++) {
      if (Number.isNaN(shares[at])) continue;
      busy += shares[at];
      observed++;
      const bin = clamp(Math.round((channels[at].centerHz - startHz) / binHz), 0, power.length - 1);
      const threshold = thresholdAt(bin);
      sums.threshold[at] += threshold;
      if (threshold < noiseRatio * floorAt(floor.medians, bin, power.length)) {
        sums.underNoise[at]++;
      }
      if (doubt) this.doubts[doubt][at]++;
    }
    this.#shares.set(shares);
    this.#shares[shares.length] = busy / observed;
    const unsure = { sightings: this.#sighter.sightingsIn(observation, shares), unchecked: this.#grid.unchecked };
    this.tally.add(this.#shares, timeMs, unsure);
    this.quarters.add(this.#shares, timeMs, unsure);
  }

  #noteCircumstances({ rbwHz }: Spectrum, { span, gainKey }: Circumstances<Span>): void {
    const { spans, rbwsHz } = this;
    if (!spans.has(span) && spans.size >= MAX_SPANS) spans.delete([...spans].sort((a, b) => a[1] - b[1])[0][0]);
    spans.set(span, (spans.get(span) ?? 0) + 1);
    [rbwsHz.least, rbwsHz.most] = [Math.min(rbwsHz.least, rbwHz), Math.max(rbwsHz.most, rbwHz)];
    this.hasGainChanged ||= this.#gainKey !== null && gainKey !== this.#gainKey;
    this.#gainKey = gainKey;
  }

  #timeRevisit(shares: Float32Array, timeMs: number): void {
    const { counts } = this.tally;
    const lowest = shares.findIndex((share) => share >= 0);
    // A first tuning that was soon left must not speak for the campaign.
    if (!this.#timed || counts[lowest] > 2 * counts[this.#timed.channel] + 2) {
      [this.#timed, this.#intervalsS, this.longestGapS] = [{ channel: lowest, lastMs: timeMs }, [], 0];
    } else if (shares[this.#timed.channel] >= 0) {
      const intervalS = (timeMs - this.#timed.lastMs) / 1000;
      if (this.#intervalsS.push(intervalS) > REMEMBERED_INTERVALS) this.#intervalsS.shift();
      this.longestGapS = Math.max(this.longestGapS, intervalS);
      this.#timed.lastMs = timeMs;
    }
  }
}
