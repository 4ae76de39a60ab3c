// The plan of a sweep. `Sweeper` carries it out.
import { orNull } from '../../../src-shared/attempts';
import { SettingError } from '../../../src-shared/errors';
import { binsWithin, type FrequencyRange } from '../../../src-shared/spectrum';
import { clamp } from '../../../src-shared/units';
import type { WindowName } from '../../../src-shared/windows';
import type { FftEngine } from '../../dsp/fft';
import { checkFftSize, fftSizeForRbw } from '../../dsp/fft-size';
import { fftsInSamples, samplesForFfts } from '../../dsp/psd';
import { sweepGrid, type SweepGrid } from '../../dsp/stitcher';
import type { SetUp } from './link';
import type { Radio, Rate } from './radio';

/** This many bins in the flat band keep the spike 8 bins from any that is used, which is beyond the main lobe of every window. */
const MIN_FLAT_BINS = 48;
const MAX_FFT_SIZE = 2 ** 22;
const MAX_STEP_SAMPLES = 2 ** 23;
/** Averaging this much costs next to no time, since a radio hands over more samples than this at once. */
const FREE = { samples: 2 ** 15, averages: 16 };
/** A look at another rate averages this much more, in up to this many samples, since its noise may be denser. */
const LONGER = { ratio: 16, samples: 2 ** 17 };

interface WantedSweep extends SetUp, Pick<Sweep, 'engine'> {
  range: FrequencyRange;
  rbwHz: number;
  vbwHz?: number | null;
  window: WindowName;
}

export type BinRun = [first: number, last: number];

/** How one tuning is measured. */
export interface Step {
  rate: Rate;
  fftSize: number;
  averages: number;
  /** A third of the flat band. */
  segmentBins: number;
}

export interface Sweep extends SetUp, Step {
  grid: SweepGrid;
  /** Gives the same bins, with other aliases. Absent if the radio has no rate that can. */
  atOtherRate?: Step;
  /** The runs of bins that the radio can reach. The rest is left as a gap. */
  reachable: BinRun[];
  engine?: FftEngine;
}

const stepOf = (rate: Rate, fftSize: number, averages: number): Step => ({
  rate,
  fftSize,
  averages: clamp(averages, 1, fftsInSamples(fftSize, MAX_STEP_SAMPLES)),
  segmentBins: Math.floor(((rate.flatHz / rate.sampleRateHz) * fftSize) / 3),
});

/** The next lower rate, or else the next higher. */
function atOtherRate({ rate, fftSize, averages }: Step, rates: Rate[]): Step | undefined {
  const at = rates.findIndex(({ decimation }) => decimation === rate.decimation);
  for (const other of [...rates.slice(at + 1, at + 2), ...rates.slice(0, at).slice(-1)]) {
    const size = Math.round((fftSize * other.sampleRateHz) / rate.sampleRateHz);
    if (size > MAX_FFT_SIZE || orNull(() => checkFftSize(size, false)) === null) continue;
    const longer = Math.min(LONGER.ratio * averages, fftsInSamples(size, LONGER.samples));
    return stepOf(other, size, Math.max(averages, longer));
  }
  return undefined;
}

export function planSweep({ range, rbwHz, vbwHz, window, ...rest }: WantedSweep, { bands, rates }: Radio): Sweep {
  if (!(range.highHz > range.lowHz)) throw new SettingError('A sweep must stop above its start.', 'out-of-range');
  const { sampleRateHz, flatHz } = rest.rate;
  const flatShare = flatHz / sampleRateHz;
  const sizes = { minSize: Math.ceil(MIN_FLAT_BINS / flatShare), maxSize: MAX_FFT_SIZE };
  const fftSize = fftSizeForRbw(sampleRateHz, rbwHz, window, sizes);
  const grid = sweepGrid(range, sampleRateHz, fftSize, window);
  const wanted = vbwHz ? Math.round(grid.rbwHz / vbwHz) : Math.min(FREE.averages, fftsInSamples(fftSize, FREE.samples));
  const step = stepOf(rest.rate, fftSize, wanted);
  // The grid ends on the first bin at or past the range, which may lie just past a band.
  const reachable = bands
    .map(({ lowHz, highHz }) => binsWithin(grid, grid.points, { lowHz, highHz: highHz + grid.binHz }))
    .filter(([first, last]) => first <= last);
  return { ...rest, ...step, grid, atOtherRate: atOtherRate(step, rates), reachable };
}

export const stepMs = ({ rate, fftSize, averages }: Step): number =>
  (1000 * samplesForFfts(fftSize, averages)) / rate.sampleRateHz;
