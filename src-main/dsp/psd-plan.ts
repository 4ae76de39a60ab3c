import { bytesPerSample, isComplex, type SampleInfo } from '../../src-shared/samples';
import { fromDb } from '../../src-shared/units';
import { termsOf, type WindowName } from '../../src-shared/windows';
import { DensityCounter, type DensityScale } from './density';
import { createFft, type Fft, type FftEngine } from './fft';
import { checkFftSize } from './fft-size';
import { kernelsIn, phaseWord, type Kernels } from './kernels';
import { fitsPowerFft, PowerFft } from './power-fft';
import { SampleLoader } from './sample-loader';

/** What fixes a plan's buffers. */
export interface PlanShape {
  engine: FftEngine;
  fftSize: number;
  window: WindowName;
  complex: boolean;
  /** Whether samples are shifted so that the lowest bin wanted comes first. That makes real ones complex. */
  shifted: boolean;
}

interface PlanRun {
  info: SampleInfo;
  bytes: Uint8Array;
  hopSamples: number;
  /** The lowest frequency wanted from the samples, in bins. It may be negative or fractional. */
  firstBin: number;
  points: number;
  wantMax: boolean;
  density?: DensityScale;
}

/** Calibrated linear power, in rising order of frequency in the samples. */
export interface PlanResult {
  mean: Float32Array;
  max: Float32Array | null;
  density: Uint32Array | null;
  ffts: number;
}

/** A frequency this close to a bin, in bins, is on it. */
export const ON_BIN = 1e-4;
/** Samples are converted this many at a time: few enough for the cache, enough to estimate DC and imbalance. */
const PASS_SAMPLES = 32768;

/** The buffers and tables for Welch's method at one FFT length. Running it allocates nothing per FFT. */
export class PsdPlan {
  readonly #fft: Fft | PowerFft;
  readonly #kernels: Kernels;
  readonly #loader: SampleLoader;
  readonly #realFft: boolean;
  readonly #floatsPerSample: number;
  readonly #passSamples: number;
  readonly #at: Record<'samples' | 'window' | 'windowed' | 'mixed' | 'bins' | 'power' | 'sum', number>;
  #maxAt: number | undefined;
  #density: DensityCounter | undefined;

  constructor(readonly shape: PlanShape) {
    const { fftSize, complex, shifted } = shape;
    this.#realFft = !complex && !shifted;
    checkFftSize(fftSize, this.#realFft);
    const isDirect = shape.engine === 'simd' && complex && !shifted && fitsPowerFft(fftSize);
    this.#fft = isDirect ? new PowerFft(fftSize) : createFft(shape.engine, fftSize, this.#realFft);
    const { arena } = this.#fft;
    this.#kernels = kernelsIn(arena);
    this.#floatsPerSample = complex ? 2 : 1;
    this.#passSamples = Math.max(fftSize, PASS_SAMPLES);
    const frameFloats = fftSize * this.#floatsPerSample;
    const passFloats = this.#passSamples * this.#floatsPerSample;
    const samples = arena.floats(passFloats);
    // A pass that holds a single FFT is windowed in place, which lets the longest ones fit in memory.
    const windowed = this.#passSamples === fftSize ? samples : arena.floats(frameFloats);
    const mixed = complex || this.#realFft ? windowed : arena.floats(2 * fftSize);
    const bins = arena.floats(Math.max(passFloats, 2 * this.#binCount));
    const [window, power, sum] = [frameFloats, this.#binCount, this.#binCount].map((count) => arena.floats(count));
    this.#at = { samples, window, windowed, mixed, bins, power, sum };
    this.#loader = new SampleLoader(arena, this.#kernels, bins);
    this.#fillWindow();
  }

  fits({ engine, fftSize, window, complex, shifted }: PlanShape): boolean {
    const { shape } = this;
    return (
      fftSize === shape.fftSize &&
      engine === shape.engine &&
      window === shape.window &&
      complex === shape.complex &&
      shifted === shape.shifted
    );
  }

  get #binCount(): number {
    return this.#realFft ? this.shape.fftSize / 2 + 1 : this.shape.fftSize;
  }

  /**
   * The window is divided by its own sum, so that a tone's bin reads its amplitude. For complex samples its sign
   * alternates, which moves the negative frequencies from the end of the FFT's output to its start.
   */
  #fillWindow(): void {
    const { fftSize, window, complex, shifted } = this.shape;
    const terms = termsOf(window);
    const width = this.#floatsPerSample;
    const table = this.#fft.arena.f32(this.#at.window, fftSize * width);
    for (let n = 0; n <= fftSize / 2; n++) {
      let sum = terms[0];
      for (let m = 1; m < terms.length; m++) {
        sum += (m % 2 ? -1 : 1) * terms[m] * Math.cos((2 * Math.PI * m * n) / fftSize);
      }
      if (complex && !shifted && n % 2 === 1) sum = -sum;
      const mirror = (fftSize - n) % fftSize;
      for (let part = 0; part < width; part++) {
        table[n * width + part] = table[mirror * width + part] = sum / (terms[0] * fftSize);
      }
    }
    if (this.#fft instanceof PowerFft) this.#fft.setWindow((n) => table[n * width]);
  }

  /** The power that it returns lies in the plan's own memory. */
  run(run: PlanRun): PlanResult {
    const { info, bytes, hopSamples, points } = run;
    const { fftSize } = this.shape;
    const { arena } = this.#fft;
    const kernels = this.#kernels;
    const samplesAt = this.#at.samples;
    // A PowerFft gives every bin, and the others only those that are wanted.
    const skipped = this.#fft instanceof PowerFft ? Math.round(run.firstBin) + fftSize / 2 : 0;
    const power = this.#at.power + 4 * skipped;
    const sum = this.#at.sum + 4 * skipped;
    const maxAt = run.wantMax ? (this.#maxAt ??= arena.floats(this.#binCount)) : null;
    const density = run.density && (this.#density ??= new DensityCounter(arena, kernels, this.#binCount));
    if (run.density) density?.setScale(run.density, info.inverted);
    arena.f32(sum, points).fill(0);
    if (maxAt) arena.f32(maxAt, points).fill(0);

    const sampleBytes = bytesPerSample(info.datatype);
    const samples = bytes.length / sampleBytes;
    const ffts = Math.floor((samples - fftSize) / hopSamples) + 1;
    const fftsPerPass = Math.floor((this.#passSamples - fftSize) / hopSamples) + 1;
    // One-sided power counts the negative frequencies of real samples too.
    const gain = fromDb(info.gainDb) * (isComplex(info.datatype) ? 1 : 2);
    for (let done = 0; done < ffts; done += fftsPerPass) {
      const count = Math.min(fftsPerPass, ffts - done);
      const first = done * hopSamples;
      const end = first + (count - 1) * hopSamples + fftSize;
      this.#loader.load(samplesAt, bytes.subarray(first * sampleBytes, end * sampleBytes), info);
      for (let index = 0; index < count; index++) {
        const frame = samplesAt + 4 * index * hopSamples * this.#floatsPerSample;
        this.#addPower(this.#at.sum, frame, run, gain);
        if (maxAt) kernels.holdMax(maxAt, power, points);
        density?.count(power);
      }
    }
    if (maxAt && (samples - fftSize) % hopSamples > 0) {
      // Samples past the last whole hop stay out of the mean, as in Welch's method, but a burst there must show.
      this.#loader.load(samplesAt, bytes.subarray(-fftSize * sampleBytes), info);
      this.#addPower(this.#at.power, samplesAt, run, gain);
      kernels.holdMax(maxAt, power, points);
    }
    if (ffts > 1) kernels.scale(sum, points, 1 / ffts);
    const max = maxAt ? arena.f32(maxAt, points) : null;
    return { mean: arena.f32(sum, points), max, density: density?.take() ?? null, ffts };
  }

  /** Works out the power of one FFT, and adds it to `sums`. */
  #addPower(sums: number, frame: number, { firstBin, points }: PlanRun, gain: number): void {
    const { fftSize, complex, shifted } = this.shape;
    const { window, windowed, mixed, bins, power } = this.#at;
    if (this.#fft instanceof PowerFft) return this.#fft.addPower(sums, power, frame, gain);
    this.#kernels.multiply(windowed, frame, window, fftSize * this.#floatsPerSample);
    if (shifted) this.#kernels.mix(mixed, windowed, fftSize, complex, 0, phaseWord(-firstBin / fftSize));
    this.#fft.transform(bins, mixed);
    const first = shifted ? bins : bins + 8 * (Math.round(firstBin) + (complex ? fftSize / 2 : 0));
    // In real samples, 0 Hz and the Nyquist frequency have no negative twin.
    if (!complex && Math.abs(firstBin) < ON_BIN) this.#halve(first);
    if (!complex && Math.abs(firstBin + points - 1 - fftSize / 2) < ON_BIN) this.#halve(first + 8 * (points - 1));
    this.#kernels.addPower(sums, power, first, points, gain);
  }

  #halve(bin: number): void {
    this.#fft.arena.f32(bin, 2).forEach((part, index, parts) => (parts[index] = part * Math.SQRT1_2));
  }
}
