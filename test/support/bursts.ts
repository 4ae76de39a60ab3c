// Recordings of bursts whose times, frequencies and powers are known from how they are made.
import fc from 'fast-check';
import { plainSampleInfo, type Recording, type SampleBlock, type SampleInfo } from '../../src-main';
import { powerOfTwoFrom } from '../../src-main/dsp/fft-size';
import { transformOf } from '../../src-main/dsp/transform';
import { gaussian, seededRandom } from '../../src-shared/random';
import { bytesPerSample } from '../../src-shared/samples';
import { fromDb, secondsToPs } from '../../src-shared/units';
import { recordingOf } from './recordings';

export const CENTER_HZ = 868e6;
export const RATE_HZ = 2.4e6;
export const NOISE = -40;
export const RUNS = Number(process.env.BURST_RUNS ?? 6);

export interface Emission {
  startS?: number;
  lengthS?: number;
  offsetHz: number;
  /** While it is keyed on. */
  level: number;
  /** By the time since its start. */
  amplitudeAt?: (timeS: number) => number;
  deviationAt?: (timeS: number) => number;
}

/** Complex samples to add signals to. */
export class Air {
  readonly iq: Float32Array;
  readonly random: () => number;

  constructor(
    readonly rateHz: number,
    durationS: number,
    noiseLevel = -Infinity,
    seed = 1,
  ) {
    const random = (this.random = seededRandom(seed));
    const deviation = Math.sqrt(fromDb(noiseLevel) / 2);
    this.iq = new Float32Array(2 * Math.round(rateHz * durationS));
    for (let at = 0; deviation > 0 && at < this.iq.length; at++) this.iq[at] = deviation * gaussian(random);
  }

  add(...emissions: Emission[]) {
    for (const emission of emissions) this.#addCarrier(emission);
    return this;
  }

  /** Gaussian noise with a flat spectrum, and exactly the power asked for. */
  addBand({ startS = 0, lengthS = 0, offsetHz, level }: Emission, widthHz: number) {
    const count = Math.round(lengthS * this.rateHz);
    const size = powerOfTwoFrom(Math.max(1024, count));
    const noise = transformOf(size)
      .of((bins) => {
        const [low, high] = [-1, 1].map((side) => Math.round(((offsetHz + (side * widthHz) / 2) / this.rateHz) * size));
        // A forward FFT turns bin -k into frequency k.
        for (let bin = low; bin < high; bin++) {
          bins.set([gaussian(this.random), gaussian(this.random)], 2 * (-bin & (size - 1)));
        }
      })
      .subarray(0, 2 * count);
    const gain = Math.sqrt((fromDb(level) * count) / noise.reduce((sum, value) => sum + value ** 2, 0));
    const first = 2 * Math.round(startS * this.rateHz);
    noise.forEach((value, at) => (this.iq[first + at] += gain * value));
    return this;
  }

  /** Takes a share of each sample from the next, which makes the noise slope up from 0 Hz. */
  tilt(share: number) {
    for (let at = this.iq.length - 1; at >= 2; at--) this.iq[at] = (this.iq[at] - share * this.iq[at - 2]) / 1.5;
    return this;
  }

  #addCarrier({ startS = 0, lengthS = 1e9, offsetHz, level, amplitudeAt, deviationAt }: Emission) {
    const first = Math.round(startS * this.rateHz);
    const end = Math.min(this.iq.length / 2, first + Math.round(lengthS * this.rateHz));
    let phase = 2 * Math.PI * this.random();
    const top = Math.sqrt(fromDb(level));
    for (let n = Math.max(0, first); n < end; n++) {
      const timeS = (n - first) / this.rateHz;
      const amplitude = top * (amplitudeAt?.(timeS) ?? 1);
      this.iq[2 * n] += amplitude * Math.cos(phase);
      this.iq[2 * n + 1] += amplitude * Math.sin(phase);
      phase += (2 * Math.PI * (offsetHz + (deviationAt?.(timeS) ?? 0))) / this.rateHz;
    }
  }

  get bytes() {
    return new Uint8Array(this.iq.buffer);
  }

  /** @param gap samples that are left out, in seconds */
  recording(info: Partial<SampleInfo> = {}, bytes: Uint8Array = this.bytes, gap?: [number, number]): Recording {
    const whole = { ...plainSampleInfo(info.datatype ?? 'cf32_le', this.rateHz, CENTER_HZ), ...info };
    const sampleBytes = bytesPerSample(whole.datatype);
    const [gapFirst, gapEnd] = (gap ?? [0, 0]).map((timeS) => Math.round(timeS * this.rateHz));
    const items: { kind: 'samples'; block: SampleBlock; lostSamples: number }[] = [];
    for (const [from, to] of [
      [0, gapFirst],
      [gapEnd, bytes.length / sampleBytes],
    ]) {
      for (let first = from; first < to; first += 50_000) {
        const block = {
          info: whole,
          bytes: bytes.subarray(first * sampleBytes, Math.min(to, first + 50_000) * sampleBytes),
          timePs: secondsToPs(first / this.rateHz),
          continues: first > from,
          flags: [],
        };
        items.push({ kind: 'samples', block, lostSamples: first === gapEnd ? gapEnd - gapFirst : 0 });
      }
    }
    return recordingOf(items);
  }
}

/** Runs a check on scenes drawn at random. `between` draws evenly, and `scaled` evenly in the logarithm. */
export function forScenes(check: (draw: ReturnType<typeof drawing>) => Promise<void>, runs = RUNS) {
  const seeds = fc.noShrink(fc.noBias(fc.integer({ min: 1, max: 1e9 })));
  return fc.assert(
    fc.asyncProperty(seeds, (seed) => check(drawing(seed))),
    { seed: 1, numRuns: runs },
  );
}

function drawing(seed: number) {
  const random = seededRandom(seed);
  const between = (low: number, high: number) => low + (high - low) * random();
  return {
    between,
    scaled: (low: number, high: number) => low * (high / low) ** random(),
    air: (durationS: number, rateHz = RATE_HZ) => new Air(rateHz, durationS, NOISE, seed + 1),
    /** Random bits that begin and end with a 1, and never hold more than three 0s in a row. */
    bits(count: number) {
      const bits: number[] = [];
      for (let at = 0; at < count; at++) {
        const mustBeOn = at === 0 || at === count - 1 || !bits.slice(-3).includes(1);
        bits.push(Number(mustBeOn || random() < 0.5));
      }
      return bits;
    },
  };
}
