import type { OnShares } from '../../../src-shared/measure/signals/on-share';
import type { Gate } from '../../../src-shared/measure/time/gate';
import { isComplex } from '../../../src-shared/samples';
import type { FrequencyRange, Grid, Spectrum } from '../../../src-shared/spectrum';
import { clamp } from '../../../src-shared/units';
import type { WindowName } from '../../../src-shared/windows';
import { foldBins } from '../../dsp/bins';
import { jobForBlock, spectrumOfJob } from '../../dsp/block-psd';
import { release } from '../../dsp/buffer-pool';
import { constantShare } from '../../dsp/constant-samples';
import type { DensityScale } from '../../dsp/density';
import type { FftEngine } from '../../dsp/fft';
import { checkFftSize, DEFAULT_FFT_SIZE, fftSizeForRbw, maxFftSize, rbwOfSize } from '../../dsp/fft-size';
import type { GatedJob } from '../../dsp/gated-psd';
import { hopSamples } from '../../dsp/psd';
import type { DspThread } from '../../dsp/thread';
import { FRAME_S, type Analysis, type Recording, type SamplesItem } from '../../recording/recording';
import { Framer, type Cut } from './framer';
import { mapRun, stageOfRuns, type Run, type Stage, type Task } from './stage';

/** One sweep, or a stretch of samples, as spectra. */
export interface Frame {
  kind: 'spectrum';
  /** The mean power of its FFTs. */
  spectrum: Spectrum;
  /** Their maximum. The same object where there was only one. */
  peak: Spectrum;
  /** For an average of many frames, their minimum. */
  least?: Spectrum;
  ffts: number;
  /** The duration of the samples; 0 for a sweep. */
  durationS: number;
  /** The share of the samples that were constant, and so no measurement. */
  constantShare?: number;
  /** The most that the bursts at a run's end may read beside their own frequencies. */
  endSkirts?: Float32Array;
  /** The most that the mean would read with those bursts. Set at a run's end, for a transmitter's test. */
  wholeMean?: Float32Array;
  /** The share of `durationS` that a gate let through. */
  openShare?: number;
  /** Whether its FFTs follow those of the frame before with no gap. */
  continues?: boolean;
  /** How long each signal was on, if they were timed. */
  onShares?: OnShares;
  /** Set if it was analysed for a transmitter's test. `whileOn` is as `CarrierPower` has it. */
  carrier?: { whileOn?: { spectrum: Spectrum; ffts: number } | null; hasSteadyEnvelope: boolean };
  /** By bandwidth, the highest power in it during any millisecond. Only for those that were asked for. */
  bandPeaks?: Map<number, Spectrum>;
  density: { scale: DensityScale; counts: Uint32Array } | null;
  /** Set if its FFTs all lay inside this gate. */
  gate?: Gate;
}

export const frameOfSweep = (spectrum: Spectrum): Frame => ({
  kind: 'spectrum',
  spectrum,
  peak: spectrum,
  ffts: 1,
  durationS: 0,
  density: null,
});

export type SizedGrid = Grid & { points: number; rbwHz: number };

/** The measurements that verdicts need of samples, beside their mean and their peaks. */
export interface JudgesNeed {
  /** The channel of a carrier that is to be measured while it is on. */
  carrierChannel?: FrequencyRange | null;
  /** The bandwidths of the upper limits that are stated per bandwidth. */
  bandwidthsHz?: number[];
  /** Whether the peaks must take in the bursts at a run's ends, which the window fades out. */
  wholePeaks?: boolean;
}

export interface FrameOptions {
  /** These default to the FFT settings that were used live, or else to 4096 points of Hann. */
  rbwHz?: number | null;
  fftSize?: number;
  vbwHz?: number | null;
  window?: WindowName | null;
  engine?: FftEngine;
  /** The signal time in one trace. */
  frameS?: number;
  /** In place of `frameS` and of any averaging, for frames that must be very short. */
  fftsPerFrame?: number;
  /** Whether the samples are coming from a receiver, which does not wait. */
  live?: boolean;
  meanOnly?: boolean;
  /** Times the signals in up to this many samples of each frame. Default: none, or for live data what it can afford. */
  timedSamples?: number;
  /** Followed by `frameStage`. */
  gate?: Gate;
  densityScale?: (grid: SizedGrid) => DensityScale | undefined;
  judgesNeed?: () => JudgesNeed;
  onShortRun?: (fftSize: number) => void;
}

const MIN_FFTS_IN_SHORT_FRAME = 8;
/** An SDR's image is told by its phase over several FFTs, which a shorter frame has no room for. */
const MIN_SAMPLES_FOR_IMAGES = 1024;
export const USUAL_FRAME_SAMPLES = 2 ** 21;
export const MAX_FRAME_SAMPLES = 2 ** 24;
/** Timing this much of each frame takes a few milliseconds at worst. */
const QUICK_TIMED_SAMPLES = 2 ** 17;
/** A recording up to this long has its signals timed in every sample. */
const FULLY_TIMED_SAMPLES = 2 ** 26;

export const timedSamplesOf = ({ info }: Recording): number =>
  (info.samples ?? 0) <= FULLY_TIMED_SAMPLES ? USUAL_FRAME_SAMPLES : QUICK_TIMED_SAMPLES;

/** How the run of samples that starts with this item is analysed. */
export function analysisFor({ block, analysis: live }: SamplesItem, options: FrameOptions): Analysis {
  const { sampleRateHz, datatype, usable } = block.info;
  const window = options.window ?? live?.window ?? 'hann';
  if (options.fftSize !== undefined) checkFftSize(options.fftSize, !isComplex(datatype));
  const limits = { maxSize: maxFftSize(isComplex(datatype)) };
  const usualSize = live?.fftSize ?? DEFAULT_FFT_SIZE;
  const fftSize =
    options.fftSize ?? (options.rbwHz ? fftSizeForRbw(sampleRateHz, options.rbwHz, window, limits) : usualSize);
  const averages = options.vbwHz
    ? Math.round(rbwOfSize(sampleRateHz, fftSize, window) / options.vbwHz)
    : (live?.averages ?? 1);
  return { fftSize, window, averages, range: live?.range ?? usable };
}

async function measureForJudges(
  thread: DspThread,
  job: GatedJob & { endPeaks?: Float32Array },
  spectrum: Spectrum,
  { carrierChannel: channel, bandwidthsHz = [] }: JudgesNeed,
): Promise<Pick<Frame, 'carrier' | 'bandPeaks'>> {
  const measured = channel ? await thread.run('measureCarrier', { ...job, mean: spectrum.power, channel }) : undefined;
  const on = measured?.whileOn;
  const peaks = bandwidthsHz.length > 0 ? await thread.run('bandPeaks', { ...job, bandwidthsHz }) : undefined;
  const summed = (power: Float32Array, rbwHz: number): Spectrum => ({ ...spectrum, power, rbwHz, window: null });
  return {
    carrier: measured && { ...measured, whileOn: on && { spectrum: { ...spectrum, power: on.power }, ffts: on.ffts } },
    bandPeaks: peaks && new Map(peaks.map((power, at) => [bandwidthsHz[at], summed(power, bandwidthsHz[at])])),
  };
}

/** The frame of a cut. The cut's buffer goes back to the pool. */
export async function frameOfCut(
  thread: DspThread,
  cut: Cut,
  { window, range }: Analysis,
  options: FrameOptions,
): Promise<Frame> {
  const { engine, meanOnly, densityScale, judgesNeed, live, timedSamples = live ? QUICK_TIMED_SAMPLES : 0 } = options;
  const { fftSize, info, ends = [], pieceSamples, continues } = cut;
  const job = { ...jobForBlock(cut, { fftSize, window, engine }, range), pieceSamples };
  const timed = timedSamples > 0 ? { samples: timedSamples, seed: Number(cut.timePs % 999_999_937n) } : undefined;
  const scale = densityScale?.({
    startHz: job.startHz,
    binHz: info.sampleRateHz / fftSize,
    points: job.points,
    rbwHz: rbwOfSize(info.sampleRateHz, fftSize, window),
  });
  const power = await thread.run('power', { ...job, timed, wantMax: !meanOnly, density: scale });
  const { mean, max, density: counts, ffts, dcPower, onShares } = power;
  const spectrum = spectrumOfJob(job, cut, mean, dcPower);
  const needs = judgesNeed?.();
  const { peaks: endPeaks, wholeMean } =
    max && ends.length > 0 && (needs?.wholePeaks || needs?.carrierChannel)
      ? await thread.run('endPeaks', { ...job, ends, peak: max, ffts, mean: needs.carrierChannel ? mean : undefined })
      : {};
  if (max && endPeaks) foldBins(max, endPeaks.centers, 'max');
  if (info.hasImages !== undefined) {
    const hasUnchecked = cut.flags.includes('unchecked');
    spectrum.ghosts = await thread.run('findGhosts', { ...job, peak: max ?? mean, hasUnchecked });
  }
  const forJudges = {
    ...(await measureForJudges(thread, { ...job, endPeaks: endPeaks?.centers }, spectrum, needs ?? {})),
    endSkirts: endPeaks?.withSkirts,
    wholeMean,
    constantShare: constantShare(cut),
  };
  release(cut.bytes);
  const peak = max ? { ...spectrum, power: max } : spectrum;
  const density = scale && counts ? { scale, counts } : null;
  const durationS = cut.ownSamples / info.sampleRateHz;
  return { kind: 'spectrum', spectrum, peak, ffts, durationS, continues, onShares, ...forJudges, density };
}

function framesOfRun(first: SamplesItem, options: FrameOptions): Run<Task<Frame>> {
  const { sampleRateHz } = first.block.info;
  const analysis = analysisFor(first, options);
  const { fftSize, averages } = analysis;
  const fftsIn = (samples: number): number => Math.ceil(samples / hopSamples(fftSize));
  const [usual, wanted] = [FRAME_S, options.frameS ?? FRAME_S].map((frameS) =>
    fftsIn(Math.min(USUAL_FRAME_SAMPLES, frameS * sampleRateHz)),
  );
  const forImages = first.block.info.hasImages ? fftsIn(MIN_SAMPLES_FOR_IMAGES) : 0;
  const least = Math.max(averages, forImages, Math.min(usual, MIN_FFTS_IN_SHORT_FRAME));
  const ffts = clamp(options.fftsPerFrame ?? Math.max(wanted, least), 1, fftsIn(MAX_FRAME_SAMPLES));
  return mapRun(new Framer(first.block, fftSize, ffts, true), (cut): Task<Frame> => {
    if (cut.fftSize < fftSize) options.onShortRun?.(cut.fftSize);
    return async (thread) => [await frameOfCut(thread, cut, analysis, options)];
  });
}

/** Samples and sweeps to frames. */
export const spectrumStage = (options: FrameOptions): Stage<Frame> =>
  stageOfRuns(
    true,
    (first) => framesOfRun(first, options),
    (spectrum) => [async () => [frameOfSweep(spectrum)]],
  );
