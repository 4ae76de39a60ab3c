import { clamp } from '../../../../src-shared/units';
import { reusedFloats } from '../../../dsp/buffer-pool';
import { memo } from '../../../dsp/memo';
import { PowerFft } from '../../../dsp/power-fft';
import { hannAt } from './hann';
import { sumOver } from '../../../../src-shared/measure/index-range';

/** The power of a signal is the sum of its pixels in one row, divided by this. */
export const NOISE_BINS = 1.5;
/** A row rests on this many FFT lengths of samples. */
export const ROW_SPAN = 2.5;
/** So many rows are made at a time, which keeps their samples in the processor's cache. */
const BATCH_ROWS = 32;
/** A shorter FFT is padded with zeros to this length. */
const LEAST_FFT_SIZE = 16;

/**
 * Power by time and frequency, smoothed so that noise seldom strays far from its mean. A row is the mean of four Hann
 * FFTs that overlap by half, and rows lie one FFT length apart. Bin `bins / 2` is 0 Hz in the samples.
 */
export interface Spectrogram {
  power: Float32Array;
  rows: number;
  bins: number;
  /** The highest pixel. */
  strongest: number;
}

export const rowsIn = (iq: Float32Array, bins: number): number =>
  Math.max(0, Math.ceil(iq.length / 2 / bins - ROW_SPAN) + 1);

/** The sample in the middle of a row. */
export const middleOfRow = ({ bins }: Spectrogram, row: number): number => (row + ROW_SPAN / 2) * bins;

/** The row whose middle is nearest to a sample. */
export const rowAt = ({ bins, rows }: Spectrogram, sample: number): number =>
  clamp(Math.round(sample / bins - ROW_SPAN / 2), 0, rows - 1);

/** The sum of one row's pixels from bin `low` to bin `high`. */
export const sumOfRow = ({ power, bins }: Spectrogram, row: number, low: number, high: number): number =>
  sumOver(power, { first: row * bins + low, end: row * bins + high + 1 });

const roomForPixels = reusedFloats();

function planSpectrogram(bins: number): (iq: Float32Array) => Spectrogram {
  const size = Math.max(bins, LEAST_FFT_SIZE);
  const fft = new PowerFft(size);
  // The alternating sign moves 0 Hz to the middle.
  fft.setWindow((n) => (n < bins ? ((-1) ** n * 2 * hannAt(n, bins)) / bins : 0));
  const { arena } = fft;
  const room = (BATCH_ROWS + 2) * size;
  const [samplesAt, pairsAt, pixelsAt] = [2 * room, room, room].map((count) => arena.floats(count));
  const [samples, pairs] = [arena.f32(samplesAt, 2 * room), arena.f32(pairsAt, room)];

  /** Sums the spectra of each two FFTs. Those that would run past the samples' end are moved back. */
  function addPairs(iq: Float32Array, count: number): void {
    samples.set(iq);
    pairs.fill(0, 0, count * size);
    for (let index = 0; index < 2 * count; index++) {
      const first = Math.min(index * bins, iq.length - 2 * bins);
      fft.addPower(pairsAt + 4 * (index >> 1) * size, pixelsAt, samplesAt + 4 * first, 1 / 16);
    }
    if (size > bins) for (let at = 0; at < count * bins; at++) pairs[at] = pairs[(at * size) / bins];
  }

  return (iq) => {
    const rows = rowsIn(iq, bins);
    const power = roomForPixels(rows * bins);
    let strongest = 0;
    for (let row = 0; row < rows; row += BATCH_ROWS) {
      const count = Math.min(BATCH_ROWS, rows - row);
      addPairs(iq.subarray(2 * row * bins, 2 * (row + count + 2) * bins), count + 1);
      arena.kernels.smoothRows(pixelsAt, pairsAt, count, bins);
      strongest = arena.kernels.highest(pixelsAt, count * bins, strongest);
      power.set(arena.f32(pixelsAt, count * bins), row * bins);
    }
    return { power, rows, bins, strongest };
  };
}

const planOf = memo(planSpectrogram);

/** Its pixels are lent until the next call. @param iq at least `ROW_SPAN` FFT lengths of samples */
export const spectrogramOf = (iq: Float32Array, fftSize: number): Spectrogram => planOf(fftSize)(iq);
