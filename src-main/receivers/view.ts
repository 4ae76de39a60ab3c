// The window's settings as a request, with the automatic choices that are the same for every receiver.
import { spanOf, type Settings } from '../../src-shared/contract/settings';
import { Corrector } from '../../src-shared/measure/corrections';
import { fittingRbwHz } from '../../src-shared/measure/time/gate';
import { rangeAround, type FrequencyRange } from '../../src-shared/spectrum';
import { clamp, formatBandwidth, stepSequence } from '../../src-shared/units';
import { noiseBandwidthBins, type WindowName } from '../../src-shared/windows';
import { fftSizeForRbw, rbwOfSize } from '../dsp/fft-size';
import { FRAME_S, type Analysis } from '../recording/recording';
import type { FrontEndSettings, SpectrumOptions } from './request';

export const MIN_SPAN_HZ = 100;
export const MAX_FRAME_SAMPLES = 2 ** 24;
const FFT_SIZES = { minSize: 64, maxSize: 2 ** 22 };
/** Six traces of this many bins still fit in memory. The library allows more. */
const MAX_SWEEP_POINTS = 12e6;
const REAL_TIME_BLOCK_SAMPLES = 2 ** 19;

/** Whatever shows a range best, sweeps or samples. The receiver tunes itself, and ignores a setting that it lacks. */
export interface View
  extends
    FrontEndSettings,
    SpectrumOptions,
    Pick<Settings, 'centerHz' | 'vbwHz' | 'levelTrigger' | 'alwaysStream' | 'isScanning'> {
  kind: 'view';
  shows: Settings['mode'];
  range: FrequencyRange;
  spanHz: number;
  rbwHz: number;
  window: WindowName;
  /** From the start of one sweep or block to the next. */
  intervalS: number;
  /** The top of the screen, as a level at the receiver's input. */
  referenceDbm(rbwHz: number): number;
  /** How many samples a block needs, where there is no stream. */
  blockSamples(sampleRateHz: number): number;
}

/** The range that one capture must hold. */
export const capturedRange = (settings: Settings): FrequencyRange =>
  settings.mode === 'zerospan' ? rangeAround(settings.centerHz, settings.zeroSpanBandwidthHz) : spanOf(settings);

/** About 1,000 RBWs across a sweep, and 300 across a real-time span. A short gate needs a wider RBW. */
function autoRbwHz({ spanHz, mode, gate, window }: Settings): number {
  const usualHz = clamp(stepSequence((1.002 * spanHz) / (mode === 'sweep' ? 1000 : 300), -1), 1, 1e6);
  const isGated = gate?.enabled && mode === 'realtime';
  return isGated ? Math.max(usualHz, fittingRbwHz(gate.lengthS, window ?? 'hann')) : usualHz;
}

function blockSamples({ mode, gate, zeroSpanTimeS }: Settings, rateHz: number): number {
  // A block must hold a firing of the trigger and all of the gate after it, or else a whole opening.
  const gateS = gate?.enabled ? gate.lengthS + (gate.periodS === null ? gate.delayS : 0) : 0;
  return {
    sweep: 0,
    realtime: Math.max(Math.min(REAL_TIME_BLOCK_SAMPLES, FRAME_S * rateHz), 2.2 * gateS * rateHz),
    zerospan: 2.2 * zeroSpanTimeS * rateHz + 4096,
  }[mode];
}

export function viewOf(settings: Settings): View {
  const { mode: shows, centerHz, spanHz, vbwHz, levelTrigger, alwaysStream } = settings;
  const window = settings.window ?? 'hann';
  const finestHz = shows === 'sweep' ? (noiseBandwidthBins(window) * spanHz) / MAX_SWEEP_POINTS : 0;
  return {
    kind: 'view',
    shows,
    range: capturedRange(settings),
    centerHz,
    spanHz,
    rbwHz: Math.max(settings.rbwHz ?? autoRbwHz(settings), finestHz),
    vbwHz,
    window,
    engine: settings.fftEngine ?? undefined,
    intervalS: shows === 'realtime' ? 0 : settings.sweepIntervalS,
    levelTrigger,
    alwaysStream,
    isScanning: settings.isScanning,
    attenuationDb: settings.attenuationDb ?? undefined,
    gainDb: settings.gainDb ?? undefined,
    // A stored 0 is the default, not a choice, and must not undo a correction that the receiver has of its own.
    ppm: settings.ppm || undefined,
    mode: settings.receiverMode ?? undefined,
    decimation: settings.decimation ?? undefined,
    shiftHz: settings.shiftHz ?? undefined,
    referenceDbm: (rbwHz) => settings.referenceLevel - new Corrector(settings, 'dBm').totalDb(centerHz, rbwHz),
    blockSamples: (rateHz) => blockSamples(settings, rateHz),
  };
}

/** How samples at this rate are cut into a view's frames, and the RBW that results. */
export function analysisFor(view: View, sampleRateHz: number): { analysis: Analysis; rbwHz: number } {
  const { window, range, vbwHz } = view;
  const fftSize = fftSizeForRbw(sampleRateHz, view.rbwHz, window, FFT_SIZES);
  const rbwHz = rbwOfSize(sampleRateHz, fftSize, window);
  const averages = vbwHz ? clamp(Math.round(rbwHz / vbwHz), 1, Math.floor((2 * MAX_FRAME_SAMPLES) / fftSize) - 1) : 1;
  return { analysis: { fftSize, window, range, averages }, rbwHz };
}

/** Says why, if the RBW is not the one that was asked for. */
export function rbwNote(wantedHz: number | null, appliedHz: number | null): string | undefined {
  if (!wantedHz || !appliedHz || (appliedHz <= wantedHz * 1.001 && appliedHz >= 0.85 * wantedHz)) return undefined;
  return `${formatBandwidth(appliedHz)} is the ${appliedHz > wantedHz ? 'finest' : 'widest'} RBW for this span.`;
}
