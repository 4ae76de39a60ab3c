// The one way from a stream of samples to the baseband of one channel: for zero span, audio, export and decoders.
import { bytesPerSample, isComplex, joinFloats, type SampleInfo } from '../../../src-shared/samples';
import { fromDb } from '../../../src-shared/units';
import { Arena } from '../arena';
import { flatteningGains } from '../flattening';
import { phaseWord } from '../kernels';
import { SampleLoader } from '../sample-loader';
import { BandShaper, outerWidthHz, type Band } from './band-shaper';
import { Resampler, type LowPass } from './resampler';

export const CHUNK_SAMPLES = 32768;
const MAX_STRIDE = 64;
/** The output rate is at least this many times the bandwidth, which leaves room for the filter's skirts. */
const OVERSAMPLING = 1.25;
/** A channel of real samples is flat for at most this share of the way to where their mirror image begins. */
const FLAT_SHARE = 0.96;

/** A channel, by the shape of its filter. */
export type Channel = { centerHz: number } & (
  | /** Flat over its bandwidth, at a rate that is cheap to reach. It gives nothing for the two ends of a run. */
    { shape: 'plain'; bandwidthHz: number }
    /** At exactly this rate, as a decoder needs. Flat to `flatHz` on either side, and gone from `stopHz` on. A `narrow`
     * channel gets there through decimators, which is far cheaper where it is a small part of the samples. */
  | { shape: 'resampled' | 'narrow'; rateHz: number; flatHz: number; stopHz: number }
  /** With steep edges, and with the receiver's response undone across the band. */
  | Band
);

const START = { plain: 'settled', resampled: 'aligned', narrow: 'aligned', keep: 'early', measure: 'early' } as const;

export interface Baseband {
  /** Interleaved I and Q, upright. I² + Q² is the power in the samples' unit; for a `Band`, against full scale. */
  iq: Float32Array;
  rateHz: number;
  /** The time of the run's first output, after its first input. */
  delayS: number;
  /** How many outputs of the run came before these. */
  first: number;
}

/** Early stages are short and only guard against aliasing; the last, at a low rate, shapes the channel. */
function decimators(rateHz: number, bandwidthHz: number, skirts = OVERSAMPLING): LowPass[] {
  const spare = rateHz / (OVERSAMPLING * bandwidthHz);
  if (spare < 1.001) return [];
  const passband = bandwidthHz / 2 / rateHz;
  if (spare < 6) return [{ step: Math.floor(Math.max(1, spare / 2)), passband, stopband: skirts * passband }];
  const step = Math.floor(Math.min(MAX_STRIDE, spare / 3));
  return [{ step, passband, stopband: 1 / step - 2 * passband }, ...decimators(rateHz / step, bandwidthHz, skirts)];
}

/** Real samples mirror each signal about 0 Hz and half their rate. An image that passed would beat with it, and add 3 dB. */
function withoutImage({ sampleRateHz, zeroHz }: SampleInfo, centerHz: number, bandwidthHz: number): LowPass[] {
  const offsetHz = Math.abs(centerHz - zeroHz);
  const roomHz = 2 * Math.min(offsetHz, sampleRateHz / 2 - offsetHz);
  if (roomHz <= 0) return decimators(sampleRateHz, bandwidthHz);
  const flatHz = Math.min(bandwidthHz, FLAT_SHARE * roomHz);
  return decimators(sampleRateHz, flatHz, Math.min(OVERSAMPLING, (2 * roomHz) / flatHz - 1));
}

function stagesOf(channel: Channel, rateHz: number): LowPass[] {
  if (channel.shape === 'plain') return decimators(rateHz, channel.bandwidthHz);
  if ('range' in channel) return decimators(rateHz, outerWidthHz(channel));
  const step = Math.min(MAX_STRIDE, Math.floor(rateHz / (4 * channel.stopHz)));
  if (channel.shape === 'narrow' && step > 1) {
    const guard = { step, passband: channel.flatHz / rateHz, stopband: 1 / step - channel.stopHz / rateHz };
    return [guard, ...stagesOf(channel, rateHz / step)];
  }
  return [{ step: rateHz / channel.rateHz, passband: channel.flatHz / rateHz, stopband: channel.stopHz / rateHz }];
}

const lowPassesOf = (info: SampleInfo, channel: Channel): LowPass[] =>
  channel.shape === 'plain' && !isComplex(info.datatype)
    ? withoutImage(info, channel.centerHz, channel.bandwidthHz)
    : stagesOf(channel, info.sampleRateHz);

/** The rate that a tap will give a plain channel. */
export const plainRateHz = (info: SampleInfo, channel: Channel & { shape: 'plain' }): number =>
  lowPassesOf(info, channel).reduce((rateHz, { step }) => rateHz / step, info.sampleRateHz);

/** Brings one channel of one gap-free run of samples to 0 Hz, filters it and changes its rate. */
export class ChannelTap {
  readonly rateHz: number;
  readonly delayS: number = 0;
  readonly #arena = new Arena();
  readonly #loader = new SampleLoader(this.#arena, this.#arena.floats(2 * CHUNK_SAMPLES));
  readonly #loaded = this.#arena.floats(2 * CHUNK_SAMPLES);
  readonly #output: number;
  readonly #stages: Resampler[] = [];
  readonly #shaper: BandShaper | null = null;
  readonly #gain: number;
  readonly #phaseStep: number;
  #phase = 0;
  #given = 0;

  constructor(
    private readonly info: SampleInfo,
    private readonly channel: Channel,
  ) {
    const { centerHz, shape } = channel;
    this.#phaseStep = phaseWord(((info.inverted ? 1 : -1) * (centerHz - info.zeroHz)) / info.sampleRateHz);
    this.rateHz = info.sampleRateHz;
    let most = CHUNK_SAMPLES;
    for (const lowPass of lowPassesOf(info, channel)) {
      const stage = new Resampler(this.#arena, lowPass, START[shape], most);
      this.#stages.push(stage);
      this.delayS += stage.firstOutput / this.rateHz;
      this.rateHz /= stage.step;
      most = stage.mostOutputs;
    }
    this.#output = this.#arena.floats(2 * most);
    // Real samples hold the other half of their power at negative frequencies.
    this.#gain = isComplex(info.datatype) ? 1 : Math.SQRT2;
    if ('range' in channel) {
      this.#shaper = new BandShaper(info, channel, this);
      this.rateHz = this.#shaper.rateHz;
      this.delayS = channel.firstSample / info.sampleRateHz;
    } else {
      this.#gain *= Math.sqrt(fromDb(info.gainDb) * (flatteningGains(info, centerHz, 0, 1)?.[0] ?? 1));
    }
  }

  /** @param isLast ends the run, so that the filters also give the outputs that they hold back */
  push(bytes: Uint8Array, isLast = false): Baseband {
    const sampleBytes = bytesPerSample(this.info.datatype);
    const parts = Array.from(this.lendChunks(bytes), (chunk) => chunk.slice());
    if (isLast && this.channel.shape !== 'plain') parts.push(this.#filter(0, true).slice());
    const filtered = joinFloats(parts);
    const iq = this.#shaper?.push(filtered, bytes.length / sampleBytes, isLast) ?? filtered;
    const first = this.#given;
    this.#given += iq.length / 2;
    return { iq, rateHz: this.rateHz, delayS: this.delayS, first };
  }

  /** The filters' output, before a `Band` is shaped. Each chunk is lent until the next is asked for. */
  *lendChunks(bytes: Uint8Array): Generator<Float32Array> {
    const chunkBytes = CHUNK_SAMPLES * bytesPerSample(this.info.datatype);
    for (let at = 0; at < bytes.length; at += chunkBytes) {
      yield this.#filter(this.#mix(bytes.subarray(at, at + chunkBytes)), false);
    }
  }

  #inputOf(stage: number): number {
    return this.#stages.at(stage)?.inputAt ?? this.#output;
  }

  /** Shifts a chunk into the first stage's input. Returns the count of its samples. */
  #mix(chunk: Uint8Array): number {
    const { datatype } = this.info;
    const count = chunk.length / bytesPerSample(datatype);
    const isShifted = this.#phaseStep !== 0 || !isComplex(datatype) || this.#stages.length > 0;
    this.#loader.load(isShifted ? this.#loaded : this.#output, chunk, this.info);
    if (!isShifted) return count;
    this.#arena.kernels.mix(this.#inputOf(0), this.#loaded, count, isComplex(datatype), this.#phase, this.#phaseStep);
    this.#phase = (this.#phase + Math.imul(this.#phaseStep, count)) | 0;
    return count;
  }

  #filter(mixed: number, isLast: boolean): Float32Array {
    const count = this.#stages.reduce((added, stage, at) => stage.run(this.#inputOf(at + 1), added, isLast), mixed);
    // The gain on Q is negative for an inverted spectrum, which turns it upright.
    if (this.info.inverted) this.#arena.kernels.correct(this.#output, 2 * count, 0, 0, -1, 0);
    if (this.#gain !== 1) this.#arena.kernels.scale(this.#output, 2 * count, this.#gain);
    return this.#arena.f32(this.#output, 2 * count);
  }
}
