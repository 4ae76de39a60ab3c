// Tells what is left of a receiver's IQ images, once its mean imbalance is corrected, from real signals.
//
// An image is the conjugate of its source, so the product of a bin and its mirror keeps one phase from FFT to FFT. Between
// two real signals that phase wanders. So a weak signal that only happens to lie opposite a strong one is not taken for an image.
import { LEAST_REJECTION } from '../../src-shared/measure/ghosts';
import { hashUniform } from '../../src-shared/random';
import { bytesPerSample, joinBytes } from '../../src-shared/samples';
import { typicalPower } from '../../src-shared/spectrum';
import { clamp } from '../../src-shared/units';
import { hann } from '../../src-shared/windows';
import { powerOfTwoWithin } from './fft-size';
import { memo } from './memo';
import { fftsInSamples, type PsdJob } from './psd';
import { lentFloats } from './sample-loader';
import { transformOf } from './transform';

/** The samples must fill this many FFTs end to end. */
const LEAST_FFTS = 8;
const MOST_FFTS = 31;
const SIZES = { least: 64, most: 8192 };
/** Unrelated bins reach this in about 1% of looks. */
const COHERENT = 0.3;
/** Apart from noise, an image's bin has no more than this share of its power out of phase with the mirror. */
const MOST_INCOHERENT = 0.2;
/** The mean of these few FFTs of noise stays under this much more than its median. */
const NOISE_PEAK = 2.5;

/** Scaled so that a tone's bin reads its amplitude. */
const windowOf = memo((size: number) => new Float32Array(size).map((_, n) => (2 * hann((n + 0.5) / size)) / size), 4);

/** What the samples show at one frequency. */
export interface Mirrored {
  /** Whether it holds an image, and nothing else. */
  isImage: boolean;
  /** The power of a signal that is no image, with a full scale of 1. It is 0 unless one stands out. */
  ownPower: number;
}

/** They are spread over all samples, to meet a burst anywhere, and unevenly, so that no beat of two signals stands still. */
function startsOfFfts(size: number, samples: number): number[] {
  const length = Math.min(MOST_FFTS, fftsInSamples(size, samples));
  const stride = (samples - size / 2) / length;
  return Array.from({ length }, (_, fft) => Math.floor(fft * stride + hashUniform(fft, 0) * (stride - size / 2)));
}

/** Gives the function that says it, by the frequency in the samples as a share of their rate. */
export function compareMirrors({ info, bytes, fftSize }: PsdJob): (cycles: number) => Mirrored {
  const sampleBytes = bytesPerSample(info.datatype);
  const size = powerOfTwoWithin(
    Math.min(clamp(fftSize, SIZES.least, SIZES.most), bytes.length / sampleBytes / LEAST_FFTS),
  );
  if (size < SIZES.least) return () => ({ isImage: false, ownPower: 0 });
  const starts = startsOfFfts(size, bytes.length / sampleBytes);
  const values = lentFloats(
    joinBytes(starts.map((at) => bytes.subarray(at * sampleBytes, (at + size) * sampleBytes))),
    info,
  );
  const window = windowOf(size);
  const ffts = starts.length;
  const power = new Float32Array(size);
  const [real, imaginary] = [0, 1].map(() => new Float64Array(size / 2 + 1));
  for (let fft = 0; fft < ffts; fft++) {
    const bins = transformOf(size).of((input) => {
      for (let at = 0; at < 2 * size; at++) input[at] = values[2 * fft * size + at] * window[at >> 1];
    });
    for (let bin = 1; bin < size / 2; bin++) {
      const i = bins[2 * bin];
      const q = bins[2 * bin + 1];
      const mirrorI = bins[2 * (size - bin)];
      const mirrorQ = bins[2 * (size - bin) + 1];
      power[bin] += i * i + q * q;
      power[size - bin] += mirrorI * mirrorI + mirrorQ * mirrorQ;
      real[bin] += i * mirrorI - q * mirrorQ;
      imaginary[bin] += i * mirrorQ + q * mirrorI;
    }
  }
  const noise = NOISE_PEAK * typicalPower({ power }, 0.5);
  return (cycles) => {
    const bin = Math.round(cycles * size);
    const [own, mirror] = [power[(size + bin) % size], power[(size - bin) % size]];
    const coherent = (real[Math.abs(bin)] ** 2 + imaginary[Math.abs(bin)] ** 2) / mirror;
    const [isCoherent, rest] = [coherent >= COHERENT * own, own - coherent];
    const isAllImage = rest <= Math.max(MOST_INCOHERENT * own, noise);
    return {
      isImage: isCoherent && isAllImage && mirror > LEAST_REJECTION * own,
      ownPower: !isCoherent && rest > noise ? rest / ffts : 0,
    };
  };
}
