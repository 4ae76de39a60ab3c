import { bytesPerSample, isComplex, type SampleInfo } from '../../src-shared/samples';
import { fromDb } from '../../src-shared/units';
import { termsOf } from '../../src-shared/windows';
import { Arena } from './arena';
import { flatteningGains } from './flattening';
import { kernelsIn, phaseWord } from './kernels';
import { SampleLoader } from './sample-loader';

const CHUNK_SAMPLES = 32768;
const MAX_STRIDE = 64;
/** A Blackman-Harris low-pass goes from flat to -92 dB over this many cycles of its own length. */
const TRANSITION_CYCLES = 8;
/** The output rate is at least this many times the bandwidth, which leaves room for the filter's skirts. */
const OVERSAMPLING = 1.25;

/** A windowed sinc with unit gain and an even number of taps. Frequencies are in cycles per sample. */
export function lowPassTaps(passband: number, stopband: number): Float32Array {
  const count = 2 * Math.ceil(TRANSITION_CYCLES / (stopband - passband) / 2);
  const taps = Float32Array.from({ length: count }, (_, n) => {
    const angle = (2 * Math.PI * (n + 0.5)) / count;
    const weight = termsOf('blackman-harris').reduce((sum, a, m) => sum + (-1) ** m * a * Math.cos(m * angle), 0);
    const offset = n - (count - 1) / 2;
    return (weight * Math.sin(Math.PI * (passband + stopband) * offset)) / offset;
  });
  const sum = taps.reduce((total, tap) => total + tap, 0);
  return taps.map((tap) => tap / sum);
}

interface Stage {
  stride: number;
  taps: number;
  filter: number;
  input: number;
  held: number;
}

/** Brings one channel of a stream of samples to 0 Hz, filters it and lowers its rate. */
export class Downconverter {
  readonly rateHz: number;
  /** How far the first output lies behind the first input. */
  readonly delayS: number = 0;
  readonly #arena = new Arena();
  readonly #kernels = kernelsIn(this.#arena);
  readonly #loader = new SampleLoader(this.#arena, this.#kernels, this.#arena.floats(2 * CHUNK_SAMPLES));
  readonly #loaded = this.#arena.floats(2 * CHUNK_SAMPLES);
  readonly #output = this.#arena.floats(2 * CHUNK_SAMPLES + 2);
  readonly #stages: Stage[] = [];
  readonly #step: number;
  readonly #flattening: number;
  #phase = 0;

  constructor(info: SampleInfo, frequencyHz: number, bandwidthHz: number) {
    this.#step = phaseWord(((info.inverted ? 1 : -1) * (frequencyHz - info.zeroHz)) / info.sampleRateHz);
    this.#flattening = flatteningGains(info, frequencyHz, 0, 1)?.[0] ?? 1;
    let rateHz = info.sampleRateHz;
    let isLast = rateHz < OVERSAMPLING * bandwidthHz * 1.001;
    while (!isLast) {
      // Early stages are short and only guard against aliasing; the last, at a low rate, shapes the channel.
      const spare = rateHz / (OVERSAMPLING * bandwidthHz);
      isLast = spare < 6;
      const stride = Math.floor(isLast ? Math.max(1, spare / 2) : Math.min(MAX_STRIDE, spare / 3));
      const stopHz = isLast ? (OVERSAMPLING * bandwidthHz) / 2 : rateHz / stride - bandwidthHz;
      const taps = lowPassTaps(bandwidthHz / 2 / rateHz, stopHz / rateHz);
      const filter = this.#arena.floats(2 * taps.length);
      const input = this.#arena.floats(2 * (taps.length + CHUNK_SAMPLES + 1));
      const doubled = this.#arena.f32(filter, 2 * taps.length);
      taps.forEach((tap, n) => doubled.fill(tap, 2 * n, 2 * n + 2));
      this.#stages.push({ stride, taps: taps.length, filter, input, held: 0 });
      this.delayS += (taps.length - 1) / 2 / rateHz;
      rateHz /= stride;
    }
    this.rateHz = rateHz;
  }

  /** Returns interleaved I and Q, scaled so that I² + Q² is the power in the samples' unit. */
  process(bytes: Uint8Array, info: SampleInfo): Float32Array {
    const complex = isComplex(info.datatype);
    const sampleBytes = bytesPerSample(info.datatype);
    const gain = Math.sqrt(fromDb(info.gainDb) * this.#flattening * (complex ? 1 : 2));
    const qGain = info.inverted ? -gain : gain;
    const most = (bytes.length / sampleBytes / info.sampleRateHz) * this.rateHz + this.#stages.length + 1;
    const result = new Float32Array(2 * Math.ceil(most));
    let filled = 0;
    for (let at = 0; at < bytes.length; at += CHUNK_SAMPLES * sampleBytes) {
      const chunk = bytes.subarray(at, at + CHUNK_SAMPLES * sampleBytes);
      let count = chunk.length / sampleBytes;
      this.#loader.load(this.#loaded, chunk, info);
      this.#kernels.mix(this.#inputOf(0), this.#loaded, count, complex, this.#phase, this.#step);
      this.#phase = (this.#phase + Math.imul(this.#step, count)) | 0;
      for (let index = 0; index < this.#stages.length; index++) count = this.#filter(index, count);
      const output = this.#arena.f32(this.#output, 2 * count);
      for (let i = 0; i < output.length; i += 2) {
        result[filled++] = gain * output[i];
        result[filled++] = qGain * output[i + 1];
      }
    }
    return result.subarray(0, filled);
  }

  #inputOf(index: number): number {
    const stage = this.#stages.at(index);
    return stage ? stage.input + 8 * stage.held : this.#output;
  }

  #filter(index: number, added: number): number {
    const stage = this.#stages[index];
    const available = stage.held + added;
    const outputs = Math.max(0, Math.floor((available - stage.taps) / stage.stride) + 1);
    this.#kernels.decimate(this.#inputOf(index + 1), stage.input, outputs, stage.stride, stage.filter, stage.taps);
    stage.held = available - outputs * stage.stride;
    this.#arena.f32(stage.input, 2 * available).copyWithin(0, 2 * outputs * stage.stride);
    return outputs;
  }
}
