// Finds when a filtered signal is on. Places are counted in the channel's own samples.
import { median } from '../../../../src-shared/measure/rank';
import { Arena } from '../../../dsp/arena';
import { powerOfTwoFrom } from '../../../dsp/fft-size';
import { memo } from '../../../dsp/memo';
import type { Channel } from './channel';
import { joinNeighbours } from '../../../../src-shared/lists';

/** The Viterbi penalty for switching on or off, in independent samples. It is higher at a low SNR. */
const SWITCH_COST = { least: 3, inNoise: 30 };
/** A signal is off once it is this many times weaker than its top, or near the noise. */
const OFF_RATIO = 200;

const BLIP = { rises: 8, ratio: 50 };

/** A sharp edge passes between these shares of the power within this many rises, or this share of the burst's length. */
const SHARP = { low: 0.33 ** 2, high: 0.75 ** 2, rises: 1.5, share: 0.07 };

/** A flat top keeps this share of its samples within this ratio of their median power. */
const FLAT = { share: 0.8, ratio: 1.4 };

export type Interval = [from: number, to: number];

export class Envelope {
  /** The power while the signal is keyed on. */
  top = NaN;
  /** How many samples the filter takes to rise. */
  rise = NaN;
  #noise = NaN;
  #offPower = NaN;
  #power: Float32Array = new Float32Array();
  /** The same, with NaN where the signal is hidden. */
  #seen: Float32Array = new Float32Array();
  readonly #arena = new Arena();
  readonly #powerAt: number;
  readonly #seenAt: number;
  readonly #scratchAt: number;

  static readonly #withRoomFor = memo((samples: number) => new Envelope(samples));

  /** It is lent until the next call. */
  static of(channel: Channel): Envelope {
    return Envelope.#withRoomFor(powerOfTwoFrom(Math.max(1, channel.hidden.length))).#take(channel);
  }

  private constructor(samples: number) {
    this.#powerAt = this.#arena.floats(samples);
    this.#seenAt = this.#arena.floats(samples);
    this.#scratchAt = this.#arena.floats(2 * samples);
  }

  #take({ passband, iq, hidden, stride }: Channel): this {
    const { noise, gains, widthBins } = passband;
    const { length } = hidden;
    const arena = this.#arena;
    arena.f32(this.#scratchAt, iq.length).set(iq);
    arena.kernels.squareMagnitudes(this.#powerAt, this.#scratchAt, length);
    this.#power = arena.f32(this.#powerAt, length);
    this.#seen = arena.f32(this.#seenAt, length);
    this.#seen.set(this.#power);
    if (hidden.includes(1)) for (let at = 0; at < length; at++) if (hidden[at]) this.#seen[at] = NaN;
    this.#noise = noise;
    this.top = this.#topOf(0, length);
    this.rise = gains.length / stride / widthBins;
    this.#offPower = Math.max(this.top / OFF_RATIO, Math.min(4 * noise, noise + this.top / 4));
    return this;
  }

  /** From the first edge to the last of each stretch that has no pause as long as `pause`. */
  intervals(pause: number): Interval[] {
    // A faint blip would cut a pause in two, and so join the bursts on either side.
    const isBlip = ([from, to]: Interval): boolean =>
      to - from < BLIP.rises * this.rise && this.#topOf(from, to) < this.top / BLIP.ratio;
    const times = this.#onTimes().filter((time) => !isBlip(time));
    const joined = joinNeighbours(
      times,
      ([, to], [from]) => from - to < pause,
      ([from], [, to]): Interval => [from, to],
    );
    return joined.map(([from, to]) => [this.#edge(from, to - 1), this.#edge(to - 1, from)]);
  }

  /** The mean power of the samples that are not hidden, less the noise. NaN if there are none. */
  meanPower(from: number, to: number): number {
    const seen = this.#seen;
    let sum = 0;
    let count = 0;
    for (let at = Math.max(0, Math.round(from)) | 0; at < to && at < seen.length; at++) {
      const power = seen[at];
      if (Number.isNaN(power)) continue;
      const share = Math.min(at + 0.5, to) - Math.max(at - 0.5, from);
      sum += share * power;
      count += share;
    }
    return sum / count - this.#noise;
  }

  /** Whether the signal is switched at one end of an interval, and does not drift in or out. @param side 0 for the start */
  isSharpAt(interval: Interval, side: 0 | 1): boolean {
    const power = this.#power;
    const length = interval[1] - interval[0];
    const reach = Math.max(SHARP.rises * this.rise, SHARP.share * length);
    const [edge, inward] = [Math.round(interval[side]), side === 0 ? 1 : -1];
    const inner = edge + inward * Math.ceil(length / 2);
    const top = this.#topOf(Math.max(0, Math.min(edge, inner)), Math.min(power.length, Math.max(edge, inner) + 1));
    let [low, high] = [edge, edge];
    while (power[low] > SHARP.low * top) low -= inward;
    while (power[high] < SHARP.high * top) high += inward;
    return low >= 0 && low < power.length && Math.abs(high - low) - 1 <= reach;
  }

  isFlat([from, to]: Interval): boolean {
    const powers = this.#power.subarray(Math.max(0, Math.ceil(from)), Math.floor(to) + 1);
    const usual = median(powers);
    const near = powers.filter((power) => power < FLAT.ratio * usual && power * FLAT.ratio > usual);
    return near.length >= FLAT.share * powers.length;
  }

  /** Weighing each sample by its own power leaves out the pauses. */
  #topOf(from: number, to: number): number {
    const top = this.#arena.kernels.selfWeightedMean(this.#seenAt + 4 * from, Math.max(0, to - from));
    return Math.max(top - 2 * this.#noise, this.#noise) || this.#noise;
  }

  /** The likeliest division into on and off, which neither a spike of noise nor a short fade upsets. */
  #onTimes(): Interval[] {
    const arena = this.#arena;
    const { length } = this.#seen;
    const cost = this.rise * (SWITCH_COST.least + (SWITCH_COST.inNoise * this.#noise) / this.top);
    const switchesAt = this.#scratchAt + 4 * length;
    const count = arena.kernels.onOffSwitches(switchesAt, this.#scratchAt, this.#seenAt, length, this.#offPower, cost);
    const switches = arena.u32(switchesAt, count);
    const times: Interval[] = [];
    for (let at = count - 1; at > 0; at -= 2) times.push([switches[at], switches[at - 1]]);
    return times;
  }

  /** Where the signal first reaches half its amplitude, on the way from `outer` to `inner`. */
  #edge(outer: number, inner: number): number {
    const power = this.#power;
    const step = inner < outer ? -1 : 1;
    const length = Math.abs(inner - outer) + 1;
    const near = Math.min(length, Math.ceil(Math.max(length / 4, 32 * this.rise)));
    const from = step > 0 ? outer : outer + 1 - near;
    const to = from + near;
    const top = this.#topOf(from, to);
    let between = 0;
    for (let at = from; at < to; at++) if (power[at] > 0.03 * top && power[at] < 0.4 * top) between++;
    // A signal like noise may begin in a fade, so its edge is taken lower down.
    const threshold = Math.max(this.#offPower, top / (between > 0.3 * near ? 32 : 4));
    let at = outer;
    while (at !== inner && power[at] < threshold) at += step;
    const own = Math.sqrt(power[at]);
    const back = (own - Math.sqrt(threshold)) / (own - Math.sqrt(power[at - step]));
    return at - step * (back >= 0 && back <= 1 ? back : 0.5);
  }
}
