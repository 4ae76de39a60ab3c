// Times each signal within a frame. Counting whole FFTs would make a pulse as long as an FFT, so the signal's own bins of
// each FFT are transformed back to its envelope, which is as sharp as the signal is wide.
import { findRuns } from '../../src-shared/measure/detect';
import { meanOverMedian, noiseFloor } from '../../src-shared/measure/noise-floor';
import { bandsOf, type Band } from '../../src-shared/measure/signals/bands';
import { sizeOf, topOf } from '../../src-shared/measure/signals/cells';
import { timingOf, type OnShares } from '../../src-shared/measure/signals/on-share';
import { tonePairsOf, type TimedBand } from '../../src-shared/measure/signals/tones';
import { hashUniform } from '../../src-shared/random';
import { bytesPerSample, isComplex } from '../../src-shared/samples';
import { fromDb } from '../../src-shared/units';
import { noiseBandwidthBins } from '../../src-shared/windows';
import { createFft, type Fft } from './fft';
import { flatteningGains } from './flattening';
import { kernelsIn, type Kernels } from './kernels';
import { computePower, hopSamples, type PsdJob } from './psd';
import type { PlanResult } from './psd-plan';
import { SampleLoader } from './sample-loader';
import { surveyMath } from './survey-math';

/** Longer FFTs are counted whole. */
const MAX_FFT_SIZE = 2 ** 20;
const MIN_BAND_POINTS = 32;
/** Of more signals in one frame, the strongest are timed. */
const MAX_BANDS = 200;
/** Lower than the table's usual threshold, so that whatever the table lists has been timed. */
const OVER_FLOOR_DB = 3;
/** Bins this far (10 dB) under a band's peak may be the steady neighbour that its envelope shows. */
const RESIDUE_RATIO = 10;
/** The band's filter rolls off over this share of its width, and at least two bins. */
const TAPER_SHARE = 0.1;

/** The most samples to time. Of more, one stretch stands for all, at a place that `seed` picks. */
interface Timing {
  samples: number;
  seed: number;
}

export interface TimedJob extends PsdJob {
  timed?: Timing;
}

export interface TimedResult extends PlanResult {
  onShares?: OnShares;
}

const hann = (turns: number): number => Math.sin(Math.PI * turns) ** 2;

/** An FFT with its buffers. */
class Transform {
  readonly fft: Fft;
  readonly input: number;
  readonly output: number;

  constructor(
    readonly size: number,
    readonly real: boolean,
  ) {
    this.fft = createFft('simd', size, real);
    [this.input, this.output] = [0, 1].map(() => this.fft.arena.floats(2 * size));
  }
}

/** Hann FFTs of samples, scaled so that the middle of a band's envelope reads its power. */
class SampleTransform extends Transform {
  readonly #kernels: Kernels = kernelsIn(this.fft.arena);
  readonly #loader = new SampleLoader(this.fft.arena, this.#kernels, this.output);
  readonly #floats = this.real ? this.size : 2 * this.size;
  readonly #window = this.fft.arena.floats(this.#floats);
  readonly #bins = this.fft.arena.f32(this.output, 2 * this.size);

  constructor(size: number, real: boolean) {
    super(size, real);
    const window = this.fft.arena.f32(this.#window, this.#floats);
    for (let at = 0; at < window.length; at++) window[at] = hann((real ? at : at >> 1) / size) / size;
  }

  binsOf(bytes: Uint8Array, { info }: PsdJob): Float32Array {
    this.#loader.load(this.input, bytes, info);
    this.#kernels.multiply(this.input, this.input, this.#window, this.#floats);
    this.fft.transform(this.output, this.input);
    return this.#bins;
  }
}

function gatherConjugates(to: Float32Array, bins: Float32Array, places: Int32Array, taper: Float32Array): void {
  for (let at = 0, count = places.length; at < count; at++) {
    const place = places[at];
    const weight = taper[at];
    to[2 * at] = weight * bins[place];
    to[2 * at + 1] = -weight * bins[place + 1];
  }
}

function writePowers(to: Float32Array, offset: number, iq: Float32Array, weights: Float32Array): void {
  for (let at = 0, count = weights.length; at < count; at++) {
    const i = iq[2 * at];
    const q = iq[2 * at + 1];
    to[offset + at] = weights[at] * (i * i + q * q);
  }
}

/** From a band's bins to the middle half of its envelope. The halves of successive FFTs follow on without a gap. */
class BandTransform extends Transform {
  readonly #in = this.fft.arena.f32(this.input, 2 * this.size);
  readonly #middle = this.fft.arena.f32(this.output, 2 * this.size).subarray(this.size / 2);
  readonly #unwindow = Float32Array.from({ length: this.size / 2 }, (_, at) => hann(0.25 + at / this.size) ** -2);

  /** @param places where each of the band's bins lies among `bins` */
  write(envelope: Float32Array, offset: number, bins: Float32Array, places: Int32Array, taper: Float32Array): void {
    const input = this.#in;
    // The forward FFT of the conjugate has the magnitudes of the inverse FFT.
    gatherConjugates(input, bins, places, taper);
    input.fill(0, 2 * places.length);
    this.fft.transform(this.output, this.input);
    writePowers(envelope, offset, this.#middle, this.#unwindow);
  }
}

let sampleTransform: SampleTransform | undefined;
/** By size, which is a power of two. */
const bandTransforms = new Map<number, BandTransform>();

/** Holds the envelopes of one frame after another, since fresh memory is slow to touch. */
let envelopes = new Float32Array();

/** Cuts a band out of the job's FFTs. */
interface Filter {
  taper: Float32Array;
  /** Where each of its bins lies in an FFT's output. */
  places: Int32Array;
  /** The sum of the spectrum's bins that it passes. */
  power: number;
  noiseBins: number;
}

function filterOf(band: Band, { info, fftSize, startHz, points }: PsdJob, power: Float32Array): Filter {
  const rollOff = Math.max(2, Math.round(TAPER_SHARE * sizeOf(band)));
  const first = Math.max(0, Math.max(band.first - rollOff, band.skirts.first - 2));
  const last = Math.min(points - 1, Math.min(band.last + rollOff, band.skirts.last + 2));
  const taper = Float32Array.from({ length: last - first + 1 }, (_, at) => {
    const bin = first + at;
    if (bin < band.first) return Math.sqrt(hann((at + 1) / (band.first - first + 1) / 2));
    return bin > band.last ? Math.sqrt(hann((last - bin + 1) / (last - band.last + 1) / 2)) : 1;
  });
  const lowestBin = Math.round(((startHz - info.zeroHz) * fftSize) / info.sampleRateHz) + first;
  const places = Int32Array.from(taper, (_, at) => (info.inverted ? -1 : 1) * (lowestBin + at));
  if (info.inverted) for (const list of [places, taper]) list.reverse();
  return {
    taper,
    power: taper.reduce((sum, weight, at) => sum + weight ** 2 * power[info.inverted ? last - at : first + at], 0),
    places: places.map((bin) => 2 * ((bin + fftSize) % fftSize)),
    noiseBins: taper.reduce((sum, weight) => sum + weight * weight, 0),
  };
}

function onSharesOf(job: TimedJob, power: Float32Array, ffts: number, timed: Timing): OnShares | undefined {
  const { info, bytes, fftSize, startHz, points, window } = job;
  const binHz = info.sampleRateHz / fftSize;
  const floor = noiseFloor(power, surveyMath());
  const runs = findRuns({ startHz, binHz, power }, { floor, overFloorDb: OVER_FLOOR_DB });
  const all = bandsOf(runs, power, binHz, floor.spread);
  const leastPeak = all.map(({ peak }) => peak).sort((a, b) => b - a)[MAX_BANDS - 1] ?? 0;
  const hop = hopSamples(fftSize);
  const count = Math.min(ffts, Math.ceil(timed.samples / hop));
  let used = 0;
  const bands = all
    .filter(({ peak }) => peak >= leastPeak)
    .map((band) => {
      const filter = filterOf(band, job, power);
      const size = Math.max(MIN_BAND_POINTS, 2 ** Math.ceil(Math.log2(filter.taper.length)));
      const transform = bandTransforms.get(size) ?? new BandTransform(size, false);
      bandTransforms.set(size, transform);
      const length = (count * size) / 2;
      if (used + length > envelopes.length) [envelopes, used] = [new Float32Array(used + length), 0];
      return { ...band, ...filter, transform, envelope: envelopes.subarray(used, (used += length)) };
    });
  if (bands.length === 0) return undefined;

  const real = !isComplex(info.datatype);
  if (sampleTransform?.size !== fftSize || sampleTransform.real !== real) {
    sampleTransform = new SampleTransform(fftSize, real);
  }
  const sampleBytes = bytesPerSample(info.datatype);
  const skipped = Math.floor(hashUniform(timed.seed, ffts) * (ffts - count + 1));
  for (let index = 0; index < count; index++) {
    const from = (skipped + index) * hop * sampleBytes;
    const bins = sampleTransform.binsOf(bytes.subarray(from, from + fftSize * sampleBytes), job);
    for (const { transform, envelope, places, taper } of bands) {
      transform.write(envelope, (index * transform.size) / 2, bins, places, taper);
    }
  }

  const gains = flatteningGains(info, startHz, binHz, points);
  const scale = 1 / noiseBandwidthBins(window) / fromDb(info.gainDb) / (real ? 2 : 1);
  const [own, whole] = [0, 1].map(() => new Float32Array(points).fill(1));
  const undivided: TimedBand[] = [];
  for (const [index, band] of bands.entries()) {
    const ownScale = scale / (gains?.[band.first] ?? 1);
    const timing = timingOf({
      power: band.envelope,
      noise: ownScale * band.noise * meanOverMedian(floor.spread) * band.noiseBins,
      expected: ownScale * band.power,
      oversampling: band.transform.size / band.noiseBins,
    });
    const { share, hasResidue } = timing;
    const hasParts = !band.isPart && bands.at(index + 1)?.isPart;
    if (!hasParts) undivided.push({ ...timing, top: topOf(band, power), power: band.power });
    if (!band.isPart) whole.fill(share, band.skirts.first, band.skirts.last + 1);
    own.fill(NaN, band.skirts.first, band.skirts.last + 1).fill(share, band.first, band.last + 1);
    for (let bin = band.first; hasResidue && bin <= band.last; bin++) {
      if (power[bin] * RESIDUE_RATIO < band.peak) own[bin] = NaN;
    }
  }
  return { own, whole, tonePairs: tonePairsOf(undivided) };
}

/** The job's power, and if it asks, how long each signal was on. */
export function computeTimedPower(job: TimedJob): TimedResult {
  const result = computePower(job);
  if (!job.timed || job.fftSize > MAX_FFT_SIZE) return result;
  return { ...result, onShares: onSharesOf(job, result.mean, result.ffts, job.timed) };
}
