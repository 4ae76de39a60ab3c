// From centre, span and RBW, or from the command line's request, to what the dongle is told.
import { spanOf, type Settings } from '../../../src-shared/contract/settings';
import type { Applied } from '../../../src-shared/contract/state';
import { SettingError } from '../../../src-shared/errors';
import { contains, rangeAround, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { clamp, formatBandwidth, formatFrequency, formatSampleRate } from '../../../src-shared/units';
import { noiseBandwidthBins } from '../../../src-shared/windows';
import { fftSizeForRbw, rbwOfSize } from '../../dsp/fft-size';
import { autoRbwHz, rbwNote } from '../planning';
import type { CaptureRequest } from '../receiver';
import { DECIMATIONS, FLAT_SHARE, FULL_RATE_HZ } from './dongle';
import type { Tuning } from './link';
import type { Stream } from './stream';
import { FFT_SIZES, planSweep, type Sweep } from './sweep';
import { nearestGainDb, rangeOfTuner, type Tuner } from './tuners';

export type Acquisition = { kind: 'sweep'; sweep: Sweep; intervalS: number } | ({ kind: 'stream' } & Stream);

export interface Planned {
  acquisition: Acquisition;
  applied: Applied;
}

const MAX_WINDOW_POINTS = 12e6;
const MAX_FRAME_SAMPLES = 2 ** 24;
/** A span up to this share of the sample rate fits between the centre spike and the soft edge, with room for a filter. */
const BESIDE_SPIKE_SHARE = 0.3;
/** A wider span holds the spike. It is put this far from the centre, where no usual channel raster has a carrier. */
const SPIKE_OFFSET_HZ = 23e3;

const rateOf = (decimation: number | null | undefined): number =>
  FULL_RATE_HZ / (DECIMATIONS.find((factor) => factor === decimation) ?? 1);

export function realTimeSpansOf({ decimation }: Settings): { mostHz: number; usualHz: number } {
  const rateHz = rateOf(decimation);
  return { mostHz: FLAT_SHARE * rateHz - 50e3, usualHz: BESIDE_SPIKE_SHARE * rateHz };
}

/** What one capture must hold. */
export const capturedRange = (settings: Settings): FrequencyRange =>
  settings.mode === 'zerospan' ? rangeAround(settings.centerHz, settings.zeroSpanBandwidthHz) : spanOf(settings);

export const describeBands = ({ name, bands }: Tuner): string =>
  `The ${name} tuner covers ${bands.map(({ lowHz, highHz }) => `${formatFrequency(lowHz)} to ${formatFrequency(highHz)}`).join(' and ')}.`;

const describe = ({ sampleRateHz, gainDb, ppm }: Omit<Tuning, 'centerHz'>, how: string): string =>
  `${formatSampleRate(sampleRateHz)}, gain ${gainDb} dB, ${ppm ? `${ppm} ppm, ` : ''}${how}`;

function planSweeping(settings: Settings, tuner: Tuner): Planned {
  const window = settings.window ?? 'hann';
  const finestHz = (noiseBandwidthBins(window) * settings.spanHz) / MAX_WINDOW_POINTS;
  const sweep = planSweep(
    {
      range: spanOf(settings),
      rbwHz: Math.max(settings.rbwHz ?? autoRbwHz(settings), finestHz),
      vbwHz: settings.vbwHz,
      window,
      engine: settings.fftEngine ?? undefined,
      sampleRateHz: rateOf(settings.decimation),
      gainDb: nearestGainDb(tuner, settings.gainDb),
      ppm: settings.ppm,
    },
    tuner,
  );
  const { rbwHz } = sweep.grid;
  return {
    acquisition: { kind: 'sweep', sweep, intervalS: settings.sweepIntervalS },
    applied: {
      rbwHz,
      vbwHz: rbwHz / sweep.averages,
      attenuationDb: null,
      window,
      receiver: describe(sweep, 'sweep'),
      steps: true,
      notes: { rbwHz: rbwNote(settings.rbwHz, rbwHz) },
    },
  };
}

function planStreaming(settings: Settings, tuner: Tuner): Planned {
  const range = capturedRange(settings);
  const widthHz = widthOf(range);
  // Half the rate is half the load on the link. A lower one would come in buffers of almost half a second.
  const sampleRateHz = rateOf(settings.decimation ?? (widthHz <= BESIDE_SPIKE_SHARE * rateOf(2) ? 2 : 1));
  const isBeside = widthHz <= BESIDE_SPIKE_SHARE * sampleRateHz + 1e-3;
  const flatHz = FLAT_SHARE * sampleRateHz;
  const offsetHz = isBeside ? Math.min(sampleRateHz / 4, (flatHz - widthHz) / 2) : SPIKE_OFFSET_HZ;
  const centerHz = Math.floor(settings.centerHz + offsetHz);
  const tuning = { centerHz, sampleRateHz, gainDb: nearestGainDb(tuner, settings.gainDb), ppm: settings.ppm };
  const lowerSide = { lowHz: centerHz - flatHz / 2, highHz: centerHz - sampleRateHz / 16 };

  const window = settings.window ?? 'hann';
  const fftSize = fftSizeForRbw(sampleRateHz, settings.rbwHz ?? autoRbwHz(settings), window, FFT_SIZES);
  const rbwHz = rbwOfSize(sampleRateHz, fftSize, window);
  const mostAverages = Math.floor((2 * MAX_FRAME_SAMPLES) / fftSize) - 1;
  const averages = settings.vbwHz ? clamp(Math.round(rbwHz / settings.vbwHz), 1, mostAverages) : 1;
  const spike =
    `The dongle's own spike at ${formatFrequency(centerHz)} is subtracted, and so is a carrier just there. ` +
    `Up to ${formatBandwidth(BESIDE_SPIKE_SHARE * sampleRateHz)} stays clear of it.`;
  return {
    acquisition: {
      kind: 'stream',
      tuning,
      info: isBeside ? { usable: lowerSide } : { removeDc: true },
      analysis: { fftSize, window, range, averages },
    },
    applied: {
      rbwHz,
      vbwHz: null,
      attenuationDb: null,
      window,
      receiver: describe(tuning, 'streaming'),
      steps: false,
      notes: {
        rbwHz: rbwNote(settings.rbwHz, rbwHz),
        [settings.mode === 'zerospan' ? 'zeroSpanBandwidthHz' : 'spanHz']: isBeside ? undefined : spike,
      },
    },
  };
}

export const planAcquisition = (settings: Settings, tuner: Tuner): Planned =>
  settings.mode === 'sweep' ? planSweeping(settings, tuner) : planStreaming(settings, tuner);

/** A block is measured as a sweep across the flat band, since any one tuning would show its spike. */
export function acquisitionFor(request: CaptureRequest, tuner: Tuner): Acquisition {
  const { kind, startHz = NaN, stopHz = NaN, centerHz, window = 'hann', engine, ppm = 0 } = request;
  const sampleRateHz = rateOf(request.decimation);
  const common = { sampleRateHz, gainDb: nearestGainDb(tuner, request.gainDb), ppm };
  const whole = rangeOfTuner(tuner);
  let range = { lowHz: startHz, highHz: stopHz };
  if (kind !== 'sweep') {
    if (centerHz === undefined) throw new SettingError('A dongle does not say where it is tuned. Give a centre.');
    const band = tuner.bands.find((each) => contains(each, centerHz));
    if (!band) throw new SettingError(describeBands(tuner), -10601);
    if (kind === 'stream') return { kind, tuning: { ...common, centerHz: Math.round(centerHz) } };
    const flat = rangeAround(centerHz, FLAT_SHARE * sampleRateHz);
    range = { lowHz: Math.max(flat.lowHz, band.lowHz), highHz: Math.min(flat.highHz, band.highHz) };
  }
  if (!contains(whole, range.lowHz) || !contains(whole, range.highHz)) {
    throw new SettingError(describeBands(tuner), -10601);
  }
  const rbwHz = request.rbwHz ?? Math.max(1, widthOf(range) / 1000);
  const sweep = planSweep({ ...common, range, rbwHz, window, engine }, tuner);
  if (sweep.reachable.length === 0) throw new SettingError(describeBands(tuner), -10601);
  return { kind: 'sweep', sweep, intervalS: 0 };
}
