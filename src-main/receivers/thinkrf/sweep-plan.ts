import { SettingError } from '../../../src-shared/errors';
import type { Model } from './vocabulary';
import { binFrequencyHz } from '../../../src-shared/spectrum';
import { formatFrequency } from '../../../src-shared/units';
import type { WindowName } from '../../../src-shared/windows';
import { SIMD_SIZE_STEP, type FftEngine } from '../../dsp/fft';
import { fftSizeForRbw, MAX_REAL_FFT_SIZE } from '../../dsp/fft-size';
import { samplesForFfts } from '../../dsp/psd';
import { sweepGrid, type SweepGrid } from '../../dsp/stitcher';
import { blockSizeFor, maxBlockSamples, type BlockSize } from './block-size';
import { ADC_RATE_HZ, analogWidthHz, MIN_TUNE_HZ, STANDARD_IF_HZ, TUNING_STEP_HZ } from './tuning';
import { checkAttenuation, checkMode } from './tuner';

export interface SweepSettings {
  startHz: number;
  stopHz: number;
  /** The window's noise bandwidth, at most. Default: about a thousandth of the span, up to 100 kHz. */
  rbwHz?: number;
  /** Default SH, where the model has it. SHN is four times slower and has fewer spurs. */
  mode?: 'SH' | 'SHN';
  /** Default: as the receiver is set. */
  attenuationDb?: number;
  window?: WindowName;
  /** FFTs averaged in each step, as far as the analyzer's memory allows. Default 1. */
  averages?: number;
  /** Default `kiss`. For `simd`, an FFT length that it can do is preferred, so the RBW may be finer. */
  engine?: FftEngine;
}

/** A run of steps: one entry of the analyzer's sweep list. */
interface SweepEntry {
  mode: 'SH' | 'SHN' | 'DD';
  firstCenterHz: number;
  stepHz: number;
  steps: number;
}

export interface SweepPlan extends SweepGrid, BlockSize {
  /** The last bin: at the requested stop, or less than a bin past it. */
  stopHz: number;
  averages: number;
  /** @internal */
  entries: SweepEntry[];
}

/** With an FFT length that is a multiple of `SIZE_STEP`, this is a whole number of bins. So are the IF and the steps. */
const WHOLE_BINS_HZ = 5e6;
const SIZE_STEP = ADC_RATE_HZ / WHOLE_BINS_HZ;
const MIN_FFT_SIZE = 100;
/** Longer FFTs have no memory to spare for shifting their samples, so their grid is counted from 0 Hz. */
const MAX_SHIFTED_FFT_SIZE = 2 ** 22;

export const defaultSweepMode = (model: Model): 'SH' | 'SHN' => (model.modes.includes('SH') ? 'SH' : 'SHN');

function checkRange(model: Model, startHz: number, stopHz: number): void {
  if (typeof startHz !== 'number' || typeof stopHz !== 'number') {
    throw new SettingError('A sweep needs startHz and stopHz, as numbers.', -12004);
  }
  const range = `The ${model.name} receives from ${formatFrequency(model.minHz)} to ${formatFrequency(model.maxHz)}.`;
  if (!(startHz >= model.minHz && startHz < model.maxHz)) {
    throw new SettingError(`${range} The start is ${formatFrequency(startHz)}.`, -10605);
  }
  if (!(stopHz <= model.maxHz)) throw new SettingError(`${range} The stop is ${formatFrequency(stopHz)}.`, -10606);
  if (!(stopHz > startHz)) throw new SettingError('The stop frequency must be above the start.', -10604);
}

function mixerEntries(
  model: Model,
  mode: 'SH' | 'SHN',
  stepHz: number,
  anchorHz: number,
  lowHz: number,
  highHz: number,
): SweepEntry[] {
  const atOrBelow = (limitHz: number): number => {
    const centerHz = anchorHz + WHOLE_BINS_HZ * Math.floor((limitHz - anchorHz) / WHOLE_BINS_HZ);
    return Math.round(centerHz / TUNING_STEP_HZ) * TUNING_STEP_HZ;
  };
  // A span narrower than a step goes in the middle of the IF, where the response is flattest.
  const middleHz = (lowHz + highHz + WHOLE_BINS_HZ) / 2;
  const firstCenterHz = atOrBelow(
    Math.min(lowHz + stepHz / 2, Math.max(middleHz, MIN_TUNE_HZ + WHOLE_BINS_HZ), model.maxHz),
  );
  const steps = Math.max(1, Math.ceil((highHz - firstCenterHz - TUNING_STEP_HZ) / stepHz + 0.5));
  if (firstCenterHz + (steps - 1) * stepHz <= model.maxHz) return [{ mode, firstCenterHz, stepHz, steps }];
  return [
    { mode, firstCenterHz, stepHz, steps: steps - 1 },
    { mode, firstCenterHz: atOrBelow(model.maxHz), stepHz, steps: 1 },
  ];
}

/** Works out a sweep's size, limits and steps. It needs no connection. */
export function planSweep(model: Model, settings: SweepSettings, /** @internal */ ifHz = STANDARD_IF_HZ): SweepPlan {
  const { startHz, stopHz, window = 'hann', mode = defaultSweepMode(model), averages: wanted = 1 } = settings;
  checkRange(model, startHz, stopHz);
  if (mode !== 'SH' && mode !== 'SHN') throw new SettingError('A sweep runs in SH or SHN.', -13013);
  checkMode(model, mode);
  if (settings.attenuationDb !== undefined) checkAttenuation(model, settings.attenuationDb);
  if (!(Number.isInteger(wanted) && wanted >= 1)) throw new SettingError('Averages are a whole number from 1.', -12004);

  const rbwHz = settings.rbwHz ?? Math.min(100e3, Math.max(100, (stopHz - startHz) / 1000));
  const multiplesOf = settings.engine === 'simd' ? [SIZE_STEP * SIMD_SIZE_STEP, SIZE_STEP] : [SIZE_STEP];
  const limits = { minSize: MIN_FFT_SIZE, maxSize: MAX_REAL_FFT_SIZE, multiplesOf };
  const fftSize = fftSizeForRbw(ADC_RATE_HZ, rbwHz, window, limits);
  const binHz = ADC_RATE_HZ / fftSize;
  const fromZero = fftSize > MAX_SHIFTED_FFT_SIZE;
  const lowHz = fromZero ? Math.floor(startHz / binHz + 1e-6) * binHz : startHz;
  const grid = sweepGrid({ lowHz, highHz: stopHz }, ADC_RATE_HZ, fftSize, window);

  const entries: SweepEntry[] = startHz < MIN_TUNE_HZ ? [{ mode: 'DD', firstCenterHz: 0, stepHz: 0, steps: 1 }] : [];
  if (stopHz > MIN_TUNE_HZ) {
    const stepHz = analogWidthHz(mode, ifHz);
    entries.push(...mixerEntries(model, mode, stepHz, fromZero ? 0 : startHz, Math.max(startHz, MIN_TUNE_HZ), stopHz));
  }
  const averages = Math.min(wanted, Math.floor((2 * maxBlockSamples('ri16_be')) / fftSize) - 1);
  const size = blockSizeFor(samplesForFfts(fftSize, averages));
  return { ...grid, ...size, stopHz: binFrequencyHz(grid, grid.points - 1), averages, entries };
}
