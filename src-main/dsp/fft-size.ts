import { SettingError } from '../../src-shared/errors';
import { noiseBandwidthBins, type WindowName } from '../../src-shared/windows';

export const DEFAULT_FFT_SIZE = 4096;
export const MIN_FFT_SIZE = 16;
/** All the real samples that a unit's memory holds, and about all that 2 GiB of WASM memory can transform. */
export const MAX_REAL_FFT_SIZE = 64_000_000;
export const MAX_COMPLEX_FFT_SIZE = 32_000_000;
export const maxFftSize = (complex: boolean): number => (complex ? MAX_COMPLEX_FFT_SIZE : MAX_REAL_FFT_SIZE);
/** KissFFT's cost grows with length times largest prime factor; beyond this one FFT takes seconds. */
const MAX_FFT_WORK = 2 ** 30;

function largestPrimeFactor(size: number): number {
  let rest = size;
  for (let factor = 2; factor * factor <= rest; factor++) {
    while (rest % factor === 0 && rest > factor) rest /= factor;
  }
  return rest;
}

/** Lengths with no prime factor above 5 are about ten times faster than others. */
export const isSmooth = (size: number): boolean => largestPrimeFactor(size) <= 5;

const SMOOTH_SIZES: number[] = [];
for (let twos = 2; twos <= MAX_REAL_FFT_SIZE; twos *= 2) {
  for (let threes = twos; threes <= MAX_REAL_FFT_SIZE; threes *= 3) {
    for (let size = threes; size <= MAX_REAL_FFT_SIZE; size *= 5) SMOOTH_SIZES.push(size);
  }
}
SMOOTH_SIZES.sort((a, b) => a - b);

export const powerOfTwoFrom = (least: number): number => 2 ** Math.ceil(Math.log2(least));
export const powerOfTwoWithin = (most: number): number => 2 ** Math.floor(Math.log2(most));

/** The longest fast length that `samples` can fill. */
export const fftSizeWithin = (samples: number): number => SMOOTH_SIZES.findLast((size) => size <= samples) ?? 0;

export const rbwOfSize = (sampleRateHz: number, fftSize: number, window: WindowName): number =>
  (noiseBandwidthBins(window) * sampleRateHz) / fftSize;

interface SizeLimits {
  minSize?: number;
  maxSize: number;
  /** Preferred, the first most, where that does not cost more than 15% of the RBW. */
  multiplesOf?: number[];
}

/** A fast, even length whose RBW is at most `rbwHz` and within 15% of it, as far as the limits allow. */
export function fftSizeForRbw(sampleRateHz: number, rbwHz: number, window: WindowName, limits: SizeLimits): number {
  if (!(rbwHz > 0 && rbwHz < Infinity)) {
    throw new SettingError('The RBW must be a positive number of Hz.', 'bad-argument');
  }
  const { minSize = MIN_FFT_SIZE, maxSize, multiplesOf = [] } = limits;
  const needed = Math.max(minSize, rbwOfSize(sampleRateHz, 1, window) / rbwHz - 1e-6);
  const sizes = SMOOTH_SIZES.filter((size) => size >= needed && size <= maxSize);
  if (sizes.length === 0) return fftSizeWithin(maxSize);
  const close = sizes.filter((size) => needed / size >= 0.85);
  const preferred = multiplesOf.flatMap((factor) => close.filter((size) => size % factor === 0));
  // Short fast lengths lie far apart, and at those any even length is quick enough.
  return preferred[0] ?? close[0] ?? 2 * Math.ceil(needed / 2);
}

export function checkFftSize(size: number, real: boolean): void {
  const maxSize = maxFftSize(!real);
  if (!Number.isInteger(size) || size < MIN_FFT_SIZE || size > maxSize) {
    throw new SettingError(
      `The FFT size must be a whole number from ${MIN_FFT_SIZE} to ${maxSize}.`,
      'bad-sample-count',
    );
  }
  if (size * largestPrimeFactor(size) > MAX_FFT_WORK) {
    throw new SettingError(
      `An FFT of ${size} points has a large prime factor and would take too long. Use ${fftSizeWithin(size)}.`,
      'bad-sample-count',
    );
  }
}
