import { bytesPerSample, isComplex } from '../../src-shared/samples';
import { fromDb } from '../../src-shared/units';
import { termsOf, weightsOf, type WindowName } from '../../src-shared/windows';
import { DensityCounter } from './density';
import { createFft, type Fft, type FftEngine } from './fft';
import { checkFftSize } from './fft-size';
import { phaseWord } from './kernels';
import { fitsPowerFft, PowerFft } from './power-fft';
import { SampleLoader } from './sample-loader';
import type { PsdJob } from './psd';

/** The settings that fix a plan's buffers. */
export interface PlanShape {
  engine: FftEngine;
  fftSize: number;
  window: WindowName;
  complex: boolean;
  /** Whether samples are shifted so that the lowest bin wanted comes first. That makes real ones complex. */
  shifted: boolean;
}

interface PlanRun extends Pick<PsdJob, 'info' | 'bytes' | 'points' | 'wantMax' | 'density'> {
  hopSamples: number;
  /** The lowest frequency wanted from the samples, in bins. It may be negative or fractional. */
  firstBin: number;
}

/** Calibrated linear power, in rising order of frequency in the samples. */
export interface PlanResult {
  mean: Float32Array;
  max: Float32Array | null;
  density: Uint32Array | null;
  ffts: number;
  /** The power of the largest DC offset that was subtracted. */
  dcPower: number;
}

/** A frequency within this share of a bin counts as on the bin. */
export const ON_BIN = 1e-4;
/** Samples are converted this many at a time: few enough for the cache, enough to estimate DC and imbalance. */
const PASS_SAMPLES = 32768;

/** The buffers and tables for Welch's method at one FFT length. Running it allocates nothing per FFT. */
export class PsdPlan {
  readonly #fft: Fft | PowerFft;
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
    this.#loader = new SampleLoader(arena, bins);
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
    const [weightAt, [meanWeight]] = [weightsOf(window), termsOf(window)];
    const width = this.#floatsPerSample;
    const table = this.#fft.arena.f32(this.#at.window, fftSize * width);
    for (let n = 0; n <= fftSize / 2; n++) {
      const sign = complex && !shifted && n % 2 === 1 ? -1 : 1;
      const weight = (sign * weightAt(n / fftSize)) / (meanWeight * fftSize);
      const mirror = (fftSize - n) % fftSize;
      for (let part = 0; part < width; part++) table[n * width + part] = table[mirror * width + part] = weight;
    }
    if (this.#fft instanceof PowerFft) this.#fft.setWindow((n) => table[n * width]);
  }

  /** The result lies in the plan's own memory, and the next run overwrites it. */
  run(run: PlanRun): PlanResult {
    const { info, bytes, hopSamples, points } = run;
    const { fftSize } = this.shape;
    const { arena } = this.#fft;
    const { kernels } = arena;
    const samplesAt = this.#at.samples;
    // A PowerFft gives every bin, and the others only those that are wanted.
    const skipped = this.#fft instanceof PowerFft ? Math.round(run.firstBin) + fftSize / 2 : 0;
    const power = this.#at.power + 4 * skipped;
    const sum = this.#at.sum + 4 * skipped;
    const maxAt = run.wantMax ? (this.#maxAt ??= arena.floats(this.#binCount)) : null;
    const density = run.density && (this.#density ??= new DensityCounter(arena, this.#binCount));
    if (run.density) density?.setScale(run.density, info.inverted);
    arena.f32(sum, points).fill(0);
    if (maxAt) arena.f32(maxAt, points).fill(0);

    const sampleBytes = bytesPerSample(info.datatype);
    const samples = bytes.length / sampleBytes;
    const ffts = Math.floor((samples - fftSize) / hopSamples) + 1;
    const fftsPerPass = Math.floor((this.#passSamples - fftSize) / hopSamples) + 1;
    // One-sided power counts the negative frequencies of real samples too.
    const gain = fromDb(info.gainDb) * (isComplex(info.datatype) ? 1 : 2);
    let dcPower = 0;
    for (let done = 0; done < ffts; done += fftsPerPass) {
      const count = Math.min(fftsPerPass, ffts - done);
      const first = done * hopSamples;
      const end = first + (count - 1) * hopSamples + fftSize;
      const pass = bytes.subarray(first * sampleBytes, end * sampleBytes);
      // Beside a known spike, the mean of a short last pass is mostly noise and leakage.
      const weight = info.center ? count / Math.min(ffts, fftsPerPass) : 1;
      dcPower = Math.max(dcPower, weight * gain * this.#loader.load(samplesAt, pass, info));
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
    return { mean: arena.f32(sum, points), max, density: density?.take() ?? null, ffts, dcPower };
  }

  /** Works out the power of one FFT, and adds it to `sums`. */
  #addPower(sums: number, frame: number, { firstBin, points }: PlanRun, gain: number): void {
    const { fftSize, complex, shifted } = this.shape;
    const { window, windowed, mixed, bins, power } = this.#at;
    if (this.#fft instanceof PowerFft) return this.#fft.addPower(sums, power, frame, gain);
    this.#fft.arena.kernels.multiply(windowed, frame, window, fftSize * this.#floatsPerSample);
    if (shifted) this.#fft.arena.kernels.mix(mixed, windowed, fftSize, complex, 0, phaseWord(-firstBin / fftSize));
    this.#fft.transform(bins, mixed);
    const first = shifted ? bins : bins + 8 * (Math.round(firstBin) + (complex ? fftSize / 2 : 0));
    // In real samples, 0 Hz and the Nyquist frequency have no negative twin.
    if (!complex && Math.abs(firstBin) < ON_BIN) this.#halve(first);
    if (!complex && Math.abs(firstBin + points - 1 - fftSize / 2) < ON_BIN) this.#halve(first + 8 * (points - 1));
    this.#fft.arena.kernels.addPower(sums, power, first, points, gain);
  }

  #halve(bin: number): void {
    this.#fft.arena.f32(bin, 2).forEach((part, index, parts) => (parts[index] = part * Math.SQRT1_2));
  }
}
