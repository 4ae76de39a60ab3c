// The FFT's window fades out the first and last samples of a run, so a burst there reads low or not at all. An FFT that
// is centred on the end reads such a burst in full, but it also cuts off every steady signal, whose leakage then looks
// like an emission. So ever shorter FFTs first find the frequencies at which the end holds something new.
import { bytesPerSample, isComplex } from '../../src-shared/samples';
import { clamp, fromDb } from '../../src-shared/units';
import { noiseBandwidthBins, termsOf, weightsOf, windowResponse } from '../../src-shared/windows';
import { foldBins } from './bins';
import { powerOfTwoWithin } from './fft-size';
import { flatteningGains } from './flattening';
import { piecesOf, type GatedJob } from './gated-psd';
import { memo } from './memo';
import { computeLentPower, hopSamples, type PsdJob } from './psd';
import { lentFloats } from './sample-loader';
import { transformOf } from './transform';

export type RunEnd = 'start' | 'end';

export interface RunEndsJob extends GatedJob {
  /** Those that lie in these samples, or in each of their pieces. */
  ends: RunEnd[];
  /** The mean of the ordinary FFTs, if `wholeMean` is wanted. */
  mean?: Float32Array;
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

const shortWindowOf = memo((size: number) => {
  const [weightAt, [meanWeight]] = [weightsOf(SHORT_WINDOW), termsOf(SHORT_WINDOW)];
  return new Float32Array(size).map((_, n) => weightAt(n / size) / (meanWeight * size));
});

/** In the FFT's own order. A tone reads its power. @param width the floats in a sample */
function shortPower(values: Float32Array, width: number): Float32Array {
  const size = values.length / width;
  const window = shortWindowOf(size);
  const bins = transformOf(size).of((input) => {
    for (let n = 0; n < size; n++) {
      input[2 * n] = values[width * n] * window[n];
      if (width === 2) input[2 * n + 1] = values[2 * n + 1] * window[n];
    }
  });
  const power = new Float32Array(size);
  for (let bin = 0; bin < size; bin++) power[bin] = bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2;
  return power;
}

/** The samples nearest an end as corrected floats, lent until the next call. */
function valuesAt({ info, bytes }: PsdJob, end: RunEnd, samples: number, width: number): Float32Array {
  const sampleBytes = bytesPerSample(info.datatype);
  const loadedBytes = Math.min(bytes.length, Math.max(samples, LEAST_LOADED_SAMPLES) * sampleBytes);
  const loaded = end === 'start' ? bytes.subarray(0, loadedBytes) : bytes.subarray(-loadedBytes);
  return partAt(lentFloats(loaded, info), end, width * samples);
}

const partAt = (values: Float32Array, end: RunEnd, count: number): Float32Array =>
  end === 'start' ? values.subarray(0, count) : values.subarray(-count);

/** A bin of a circular spectrum whose length is a power of two. */
const binOf = (power: Float32Array, bin: number): number => power[bin & (power.length - 1)];

/** The power that a short FFT's bin would take from the steady signals in an FFT of twice its length. */
function explainedByLonger(longer: Float32Array, bin: number): number {
  let sum = 0;
  for (let half = 1 - RESPONSE.length; half < RESPONSE.length; half++) {
    sum += binOf(longer, 2 * bin + half) * RESPONSE[Math.abs(half)];
  }
  return sum / SHORT_NOISE_BINS;
}

/** The most that a short FFT's bin would take from steady signals, given their power in each of its bins. */
function explainedBySteady(steady: Float32Array, bin: number): number {
  let sum = 0;
  for (let away = -MAIN_LOBE_BINS; away <= MAIN_LOBE_BINS; away++) {
    sum += binOf(steady, bin + away) * RESPONSE[Math.max(0, 2 * Math.abs(away) - 1)];
  }
  return sum;
}

/** Upper bounds, by bin, on the bursts that appear only at an end. Null if there are none. */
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
  for (let size = powerOfTwoWithin(values.length / width); size >= SHORT_SIZES.least; size /= 2) {
    const power = shortPower(partAt(values, end, width * size), width);
    const stride = fftSize / size;
    const steady = new Float32Array(size);
    for (let bin = 0; bin < points; bin++) {
      steady[Math.round((sign * (startBins + bin)) / stride) & (size - 1)] += peak[bin] / noiseBins;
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
      const level = own * gain * (gains?.[clamp(Math.round(center), 0, points - 1)] ?? 1);
      if (level < overPeak * explainedBySteady(steady, bin)) continue;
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

/**
 * The bursts at the ends of a run or of a gate's openings, as they would read in the middle.
 * `wholeMean` is the mean with them, and with the samples past the last whole hop.
 */
export function computeEndPeaks(whole: RunEndsJob): { peaks?: EndPeaks; wholeMean?: Float32Array } {
  const { info, fftSize } = whole;
  const width = isComplex(info.datatype) ? 2 : 1;
  const [sampleBytes, hop] = [bytesPerSample(info.datatype), hopSamples(fftSize)];
  const wholeMean = whole.mean?.slice();
  let peaks: EndPeaks | undefined;
  let averaged = whole.ffts;
  for (const bytes of piecesOf(whole)) {
    const job = { ...whole, bytes };
    const lastShare = ((bytes.length / sampleBytes - fftSize) % hop) / hop;
    if (wholeMean && lastShare > 0) {
      const last = computeLentPower({ ...job, bytes: job.bytes.subarray(-fftSize * sampleBytes), wantMax: false });
      foldBins(wholeMean, last.mean, 'average', lastShare / (averaged += lastShare));
    }
    for (const end of job.ends) {
      const values = valuesAt(job, end, Math.min(SHORT_SIZES.most, Math.floor(fftSize / 2)), width);
      const most = newAt(job, end, values, width);
      if (!most) continue;
      const centred = centredPower(job, end, values, width);
      for (const key of ['centers', 'withSkirts'] as const) {
        foldBins(most[key], centred, 'min');
        if (peaks) foldBins(peaks[key], most[key], 'max');
      }
      wholeMean?.forEach((power, bin) => (wholeMean[bin] = power + most.withSkirts[bin] / averaged));
      peaks ??= most;
    }
  }
  return { peaks, wholeMean };
}
