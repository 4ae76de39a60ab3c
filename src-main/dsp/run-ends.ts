// The FFT's window fades out the first and last samples of a run, so a burst there reads low or not at all. An FFT that
// is centred on the end reads such a burst in full, but it also cuts off every steady signal, whose leakage then looks
// like an emission. So ever shorter FFTs first find the frequencies at which the end holds something new.
import { bytesPerSample, isComplex } from '../../src-shared/samples';
import { fromDb } from '../../src-shared/units';
import { noiseBandwidthBins, termsOf, windowResponse } from '../../src-shared/windows';
import { Arena } from './arena';
import { foldBins } from './bins';
import { createFft, type Fft } from './fft';
import { flatteningGains } from './flattening';
import { kernelsIn } from './kernels';
import { computeLentPower, type PsdJob } from './psd';
import { SampleLoader } from './sample-loader';

export type RunEnd = 'start' | 'end';

export interface RunEndsJob extends PsdJob {
  /** Those that lie in these samples. */
  ends: RunEnd[];
  /** The highest power of each bin in the ordinary FFTs, and how many those were. */
  peak: Float32Array;
  ffts: number;
}

/** Linear power on the job's grid, and 0 in the bins that hold no burst. */
export interface EndPeaks {
  /** At the frequency of each burst. */
  centers: Float32Array;
  /** With their skirts, which may be only the leakage of a burst that the end has cut off. */
  withSkirts: Float32Array;
}

/** Its sidelobes are 92 dB down, and at half of its height it reaches as far as one of half the length. */
const SHORT_WINDOW = 'blackman-harris';
const SHORT_SIZES = { least: 16, most: 2 ** 20 };
const MAIN_LOBE_BINS = 4;
const OVER_SIDELOBES = fromDb(-85);
/** DC and IQ imbalance are estimated from at least this many samples, as for the ordinary FFTs. */
const LEAST_LOADED_SAMPLES = 32768;
/** How far a signal must stand over what a longer FFT explains. Noise strays further from the maximum of a few FFTs. */
const NEW_RATIO = { steady: 1.6, overOneFft: 14 };
/** The short window that fits a burst best takes in a third of its amplitude or more. */
const MOST_OVER_SHORT = 3 ** 2;

/** The short window's power response, by half bins. */
const RESPONSE = Array.from({ length: 2 * MAIN_LOBE_BINS }, (_, half) => windowResponse(SHORT_WINDOW, half / 2) ** 2);
const SHORT_NOISE_BINS = noiseBandwidthBins(SHORT_WINDOW);

class ShortFft {
  readonly #fft: Fft;
  readonly #at: Record<'samples' | 'bins', number>;
  readonly #window: Float32Array;

  constructor(private readonly size: number) {
    this.#fft = createFft('simd', size, false);
    this.#at = { samples: this.#fft.arena.floats(2 * size), bins: this.#fft.arena.floats(2 * size) };
    const terms = termsOf(SHORT_WINDOW);
    const weightAt = (n: number): number =>
      terms.reduce((sum, term, m) => sum + (-1) ** m * term * Math.cos((2 * Math.PI * m * n) / size), 0);
    this.#window = new Float32Array(size).map((_, n) => weightAt(n) / (terms[0] * size));
  }

  /** In the FFT's own order. A tone reads its power. @param width the floats in a sample */
  power(values: Float32Array, width: number): Float32Array {
    const { size } = this;
    const input = this.#fft.arena.f32(this.#at.samples, 2 * size);
    for (let n = 0; n < size; n++) {
      input[2 * n] = values[width * n] * this.#window[n];
      input[2 * n + 1] = width === 2 ? values[2 * n + 1] * this.#window[n] : 0;
    }
    this.#fft.transform(this.#at.bins, this.#at.samples);
    const bins = this.#fft.arena.f32(this.#at.bins, 2 * size);
    const power = new Float32Array(size);
    for (let bin = 0; bin < size; bin++) power[bin] = bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2;
    return power;
  }
}

/** One for each power of two within `SHORT_SIZES`, at most. */
const shortFfts = new Map<number, ShortFft>();
let room: { floats: number; arena: Arena; loader: SampleLoader; at: number } | undefined;

/** The samples nearest an end as corrected floats, lent until the next call. */
function valuesAt({ info, bytes }: PsdJob, end: RunEnd, samples: number, width: number): Float32Array {
  const sampleBytes = bytesPerSample(info.datatype);
  const loadedBytes = Math.min(bytes.length, Math.max(samples, LEAST_LOADED_SAMPLES) * sampleBytes);
  const floats = (width * loadedBytes) / sampleBytes;
  if (!room || room.floats < floats) {
    const arena = new Arena();
    const loader = new SampleLoader(arena, kernelsIn(arena), arena.floats(floats));
    room = { floats, arena, loader, at: arena.floats(floats) };
  }
  room.loader.load(room.at, end === 'start' ? bytes.subarray(0, loadedBytes) : bytes.subarray(-loadedBytes), info);
  return partAt(room.arena.f32(room.at, floats), end, width * samples);
}

const partAt = (values: Float32Array, end: RunEnd, count: number): Float32Array =>
  end === 'start' ? values.subarray(0, count) : values.subarray(-count);

/** A bin of a circular spectrum whose length is a power of two. */
const binOf = (power: Float32Array, bin: number): number => power[bin & (power.length - 1)];

/** What a short FFT's bin would read of the steady signals that an FFT of twice its length shows. */
function explainedByLonger(longer: Float32Array, bin: number): number {
  let sum = 0;
  for (let half = 1 - RESPONSE.length; half < RESPONSE.length; half++) {
    sum += binOf(longer, 2 * bin + half) * RESPONSE[Math.abs(half)];
  }
  return sum / SHORT_NOISE_BINS;
}

/** The most that it would read of them, given their power in each of its own bins. */
function explainedByCells(cells: Float32Array, bin: number): number {
  let sum = 0;
  for (let away = -MAIN_LOBE_BINS; away <= MAIN_LOBE_BINS; away++) {
    sum += binOf(cells, bin + away) * RESPONSE[Math.max(0, 2 * Math.abs(away) - 1)];
  }
  return sum;
}

/** The most that each bin may read of what is new at an end. Null if nothing is. */
function newAt(job: RunEndsJob, end: RunEnd, values: Float32Array, width: number): EndPeaks | null {
  const { info, fftSize, window, startHz, points, peak, ffts } = job;
  const sign = info.inverted ? -1 : 1;
  const startBins = ((startHz - info.zeroHz) * fftSize) / info.sampleRateHz;
  const gains = flatteningGains(info, startHz, info.sampleRateHz / fftSize, points);
  // One-sided power counts the negative frequencies of real samples too.
  const gain = (fromDb(info.gainDb) * 2) / width;
  const overPeak = Math.max(NEW_RATIO.steady, NEW_RATIO.overOneFft / (1 + Math.log(ffts)));
  const noiseBins = noiseBandwidthBins(window);
  let most: EndPeaks | null = null;
  let longer: Float32Array | null = null;
  for (let size = 2 ** Math.floor(Math.log2(values.length / width)); size >= SHORT_SIZES.least; size /= 2) {
    const fft = shortFfts.get(size) ?? new ShortFft(size);
    shortFfts.set(size, fft);
    const power = fft.power(partAt(values, end, width * size), width);
    const stride = fftSize / size;
    const cells = new Float32Array(size);
    for (let bin = 0; bin < points; bin++) {
      cells[Math.round((sign * (startBins + bin)) / stride) & (size - 1)] += peak[bin] / noiseBins;
    }
    let floor = 0;
    for (let bin = 0; bin < size; bin++) floor = Math.max(floor, OVER_SIDELOBES * power[bin]);
    const toLongFft = (termsOf(SHORT_WINDOW)[0] / (stride * termsOf(window)[0])) ** 2;
    for (let bin = -size / 2; bin <= size / 2; bin++) {
      const [below, own, above] = [binOf(power, bin - 1), binOf(power, bin), binOf(power, bin + 1)];
      if (!(own > floor && own > below && own >= above)) continue;
      if (longer && own < NEW_RATIO.steady * explainedByLonger(longer, bin)) continue;
      const [down, up] = [Math.log(own / Math.max(below, floor)), Math.log(own / Math.max(above, floor))];
      const center = sign * (bin + (down - up) / (2 * (down + up))) * stride - startBins;
      if (!(center > -1 && center < points)) continue;
      const level = own * gain * (gains?.[Math.min(points - 1, Math.max(0, Math.round(center)))] ?? 1);
      if (level < overPeak * explainedByCells(cells, bin)) continue;
      most ??= { centers: new Float32Array(points), withSkirts: new Float32Array(points) };
      const bound = MOST_OVER_SHORT * toLongFft * level;
      for (let at = Math.max(0, Math.ceil(center - stride)); at <= Math.min(points - 1, center + stride); at++) {
        most.withSkirts[at] = Math.max(most.withSkirts[at], bound);
        if (Math.abs(at - center) < 1) most.centers[at] = Math.max(most.centers[at], bound);
      }
    }
    longer = power;
  }
  return most;
}

/** The power of an ordinary FFT that is centred on an end, with silence beyond it. Lent until the next FFT. */
function centredPower(job: PsdJob, end: RunEnd, values: Float32Array, width: number): Float32Array {
  const padded = new Float32Array(width * job.fftSize);
  const middle = width * Math.floor(job.fftSize / 2);
  padded.set(values, end === 'start' ? middle : middle - values.length);
  const datatype = width === 2 ? 'cf32_le' : 'rf32_le';
  const info = { ...job.info, datatype, removeDc: false, correctIq: false } as const;
  return computeLentPower({ ...job, info, bytes: new Uint8Array(padded.buffer), wantMax: false }).mean;
}

/** The bursts at a run's ends, as they would read in its middle. Null if there are none. */
export function computeEndPeaks(job: RunEndsJob): EndPeaks | null {
  const width = isComplex(job.info.datatype) ? 2 : 1;
  const samples = Math.min(SHORT_SIZES.most, Math.floor(job.fftSize / 2));
  let peaks: EndPeaks | null = null;
  for (const end of job.ends) {
    const values = valuesAt(job, end, samples, width);
    const most = newAt(job, end, values, width);
    if (!most) continue;
    const centred = centredPower(job, end, values, width);
    for (const key of ['centers', 'withSkirts'] as const) {
      foldBins(most[key], centred, 'min');
      if (peaks) foldBins(most[key], peaks[key], 'max');
    }
    peaks = most;
  }
  return peaks;
}
