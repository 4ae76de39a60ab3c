// A channel's amplitude, with the long gaps between its pulses left out, so that little of it has to leave the thread.
import {
  turned,
  steadyCarrierIn,
  withoutCarrier,
  type SteadyCarrier,
} from '../../../src-shared/measure/time/steady-carrier';
import type { SampleInfo } from '../../../src-shared/samples';
import { ratioOf } from '../../../src-shared/units';
import { Arena } from '../arena';
import { ChannelTap, CHUNK_SAMPLES, type Baseband, type Channel } from './channel-tap';

/** Samples are kept or left out this many at a time. */
const STEP_SAMPLES = 32;
/** A carrier whose amplitude is off by more than this ratio is another signal, such as a long pulse. */
const SAME_CARRIER_RATIO = 1.5;

export type EnvelopeChannel = Channel & {
  /** Amplitudes over this are kept, with `guardSamples` on either side. */
  keepOver: number;
  guardSamples: number;
  /** The amplitude of a steady carrier that is subtracted first. */
  carrier: number | null;
};

export interface Envelope extends Omit<Baseband, 'iq'> {
  count: number;
  meanPower: number;
  /** Those of all stretches, one after the other. */
  amplitudes: Float32Array;
  /** Each stretch's first sample in the run, and its length. */
  stretches: Float64Array;
}

export class EnvelopeReader {
  readonly #tap: ChannelTap;
  readonly #arena = new Arena();
  readonly #iq = this.#arena.floats(2 * CHUNK_SAMPLES);
  /** The guard's worth of earlier powers, and then a chunk's. */
  readonly #powers: number;
  readonly #roots: number;
  #carrier: SteadyCarrier | null = null;
  #given = 0;
  /** Samples are kept up to the first of these, and have been handed on up to the second. */
  #keepUntil = 0;
  #handedOn = 0;
  #amplitudes = new Float32Array(CHUNK_SAMPLES);
  #kept = 0;
  #stretches: number[] = [];

  constructor(
    info: SampleInfo,
    private readonly channel: EnvelopeChannel,
  ) {
    this.#tap = new ChannelTap(info, channel);
    this.#powers = this.#arena.floats(channel.guardSamples + CHUNK_SAMPLES);
    this.#roots = this.#arena.floats(channel.guardSamples + CHUNK_SAMPLES);
  }

  push(bytes: Uint8Array): Envelope {
    const { guardSamples } = this.channel;
    const arena = this.#arena;
    const first = this.#given;
    const chunkAt = this.#powers + 4 * guardSamples;
    let energy = 0;
    [this.#kept, this.#stretches] = [0, []];
    for (const iq of this.#tap.lendChunks(bytes)) {
      const count = iq.length / 2;
      arena.f32(this.#iq, iq.length).set(this.#lessCarrier(iq));
      arena.kernels.squareMagnitudes(chunkAt, this.#iq, count);
      // A float that is not a number spoils its own chunk alone.
      energy += arena.kernels.total(chunkAt, count, 0) || 0;
      if (this.channel.keepOver < Infinity) this.#keepActive(chunkAt, count);
      arena.f32(this.#powers, guardSamples + count).copyWithin(0, count);
      this.#given += count;
    }
    const count = this.#given - first;
    const { rateHz, delayS } = this.#tap;
    const [amplitudes, stretches] = [this.#amplitudes.slice(0, this.#kept), Float64Array.from(this.#stretches)];
    return { rateHz, delayS, first, count, meanPower: energy / count, amplitudes, stretches };
  }

  /** The carrier is estimated anew in each chunk, and carried on through those that hide it. */
  #lessCarrier(iq: Float32Array): Float32Array {
    const amplitude = this.channel.carrier;
    if (amplitude === null || iq.length === 0) return iq;
    const seen = steadyCarrierIn(iq);
    const isSame = seen && ratioOf(Math.hypot(...seen.phasor), amplitude) < SAME_CARRIER_RATIO;
    const carrier = isSame ? seen : this.#carrier;
    if (!carrier) return iq;
    this.#carrier = { ...carrier, phasor: turned(carrier.phasor, (carrier.radiansPerSample * iq.length) / 2) };
    return withoutCarrier(iq, carrier);
  }

  #keepActive(chunkAt: number, count: number): void {
    const { keepOver, guardSamples } = this.channel;
    const { firstOver } = this.#arena.kernels;
    for (let at = 0; at < count; at += STEP_SAMPLES) {
      const over = at + firstOver(chunkAt + 4 * at, count - at, keepOver ** 2);
      if (over === count) break;
      at = over - (over % STEP_SAMPLES);
      const length = Math.min(STEP_SAMPLES, count - at);
      const start = this.#given + at - guardSamples;
      if (start > this.#keepUntil) {
        this.#handOn(this.#keepUntil);
        this.#handedOn = start;
      }
      this.#keepUntil = this.#given + at + length + guardSamples;
    }
    this.#handOn(Math.min(this.#keepUntil, this.#given + count));
  }

  #handOn(until: number): void {
    const length = until - this.#handedOn;
    if (length <= 0) return;
    if (this.#kept + length > this.#amplitudes.length) {
      const old = this.#amplitudes;
      (this.#amplitudes = new Float32Array(2 * (this.#kept + length))).set(old);
    }
    const from = this.#handedOn - this.#given + this.channel.guardSamples;
    this.#arena.kernels.squareRoots(this.#roots, this.#powers + 4 * from, length);
    this.#amplitudes.set(this.#arena.f32(this.#roots, length), this.#kept);
    this.#stretches.push(this.#handedOn, length);
    this.#kept += length;
    this.#handedOn = until;
  }
}
