import type { OnShares } from '../../../src-shared/measure/signals/on-share';
import type { Gate } from '../../../src-shared/measure/time/gate';
import { bytesPerSample, isComplex, type SampleInfo } from '../../../src-shared/samples';
import type { FrequencyRange, Grid, Spectrum } from '../../../src-shared/spectrum';
import { clamp } from '../../../src-shared/units';
import type { WindowName } from '../../../src-shared/windows';
import { foldBins } from '../../dsp/bins';
import { jobForBlock, maxFftSize, spectrumOfJob } from '../../dsp/block-psd';
import { release } from '../../dsp/buffer-pool';
import { constantShare } from '../../dsp/constant-samples';
import { channelWidthHz, type Audio, type Modulation } from '../../dsp/demodulator';
import type { DensityScale } from '../../dsp/density';
import type { FftEngine } from '../../dsp/fft';
import { checkFftSize, DEFAULT_FFT_SIZE, fftSizeForRbw, rbwOfSize } from '../../dsp/fft-size';
import type { TimedJob, TimedResult } from '../../dsp/on-air';
import { hopSamples, type PsdJob } from '../../dsp/psd';
import { dspThread, type DspThread } from '../../dsp/thread';
import { FRAME_S, type Analysis, type Item, type Recording, type SamplesItem } from '../../recording/recording';
import { Framer, type Cut } from './framer';
import type { Stage, Task } from './stage';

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
  /** Of the samples; 0 for a sweep. */
  durationS: number;
  /** The share of the samples that were constant, and so no measurement. Set if it was analysed for a verdict. */
  constantShare?: number;
  /** The most that the bursts at a run's end may read beside their own frequencies. */
  endSkirts?: Float32Array;
  /** Whether its FFTs follow those of the frame before with no gap. */
  continues?: boolean;
  /** How long each signal was on, if they were timed. */
  onShares?: OnShares;
  /** Set if it was analysed for a transmitter's test. `whileOn` is as `CarrierPower` has it. */
  carrier?: { whileOn?: { spectrum: Spectrum; ffts: number } | null; hasSteadyEnvelope: boolean };
  /** By bandwidth, the highest power in it during any millisecond. Only for those that were asked for. */
  bandPeaks?: Map<number, Spectrum>;
  density: { scale: DensityScale; counts: Uint32Array } | null;
  audio: Audio | null;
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
  audio: null,
});

export type SizedGrid = Grid & { points: number; rbwHz: number };

/** What verdicts need of samples, beside their mean and their peaks. */
export interface JudgesNeed {
  /** The channel of a carrier that is to be measured while it is on. */
  carrierChannel?: FrequencyRange | null;
  /** Those of upper limits per bandwidth. */
  bandwidthsHz?: number[];
  /** Whether the peaks must take in the bursts at a run's ends, which the window fades out. */
  wholePeaks?: boolean;
}

export interface FrameOptions {
  /** What is not given is as the samples were analysed live, or else 4096 points of Hann. */
  rbwHz?: number | null;
  fftSize?: number;
  vbwHz?: number | null;
  window?: WindowName | null;
  engine?: FftEngine;
  /** The signal time in one trace. */
  frameS?: number;
  /** Live data is not held back to see whether it ends. */
  live?: boolean;
  meanOnly?: boolean;
  /** Times the signals in up to this many samples of each frame. Default: none, or for live data what it can afford. */
  timedSamples?: number;
  /** Followed by `frameStage`. */
  gate?: Gate;
  densityScale?: (grid: SizedGrid) => DensityScale | undefined;
  listenTo?: () => { frequencyHz: number; modulation: Modulation } | null;
  judgesNeed?: () => JudgesNeed;
  onShortRun?: (fftSize: number) => void;
}

const MIN_FFTS_IN_SHORT_FRAME = 8;
export const USUAL_FRAME_SAMPLES = 2 ** 21;
export const MAX_FRAME_SAMPLES = 2 ** 24;
/** Timing this much of each frame takes a few milliseconds at worst. */
const QUICK_TIMED_SAMPLES = 2 ** 17;
/** A recording up to this long has its signals timed in every sample. */
const FULLY_TIMED_SAMPLES = 2 ** 26;
const AUDIO_THREAD = 1;

export const timedSamplesOf = ({ info }: Recording): number =>
  (info.samples ?? 0) <= FULLY_TIMED_SAMPLES ? USUAL_FRAME_SAMPLES : QUICK_TIMED_SAMPLES;

function fftSizeFor(
  { datatype, sampleRateHz }: SampleInfo,
  window: WindowName,
  { fftSize, rbwHz }: FrameOptions,
): number | undefined {
  if (fftSize !== undefined) checkFftSize(fftSize, !isComplex(datatype));
  return (
    fftSize ??
    (rbwHz ? fftSizeForRbw(sampleRateHz, rbwHz, window, { maxSize: maxFftSize(isComplex(datatype)) }) : undefined)
  );
}

/** How the run of samples that starts with this item is analysed. */
export function analysisFor({ block, analysis: live }: SamplesItem, options: FrameOptions): Analysis {
  const { sampleRateHz, usable } = block.info;
  const window = options.window ?? live?.window ?? 'hann';
  const fftSize = fftSizeFor(block.info, window, options) ?? live?.fftSize ?? DEFAULT_FFT_SIZE;
  const averages = options.vbwHz
    ? Math.round(rbwOfSize(sampleRateHz, fftSize, window) / options.vbwHz)
    : (live?.averages ?? 1);
  return { fftSize, window, averages, range: live?.range ?? usable };
}

async function measureForJudges(
  thread: DspThread,
  job: PsdJob & { pieceSamples?: number[]; endPeaks?: Float32Array },
  spectrum: Spectrum,
  { carrierChannel: channel, bandwidthsHz = [] }: JudgesNeed,
): Promise<Pick<Frame, 'carrier' | 'bandPeaks'>> {
  const measured = channel ? await thread.run('measureCarrier', { ...job, mean: spectrum.power, channel }) : undefined;
  const on = measured?.whileOn;
  const peaks = bandwidthsHz.length > 0 ? await thread.run('bandPeaks', { ...job, bandwidthsHz }) : undefined;
  const summed = (power: Float32Array, rbwHz: number): [number, Spectrum] => [
    rbwHz,
    { ...spectrum, power, rbwHz, window: null },
  ];
  return {
    carrier: measured && { ...measured, whileOn: on && { spectrum: { ...spectrum, power: on.power }, ffts: on.ffts } },
    bandPeaks: peaks && new Map(peaks.map((power, at) => summed(power, bandwidthsHz[at]))),
  };
}

/** The frame of a cut, without sound. It gives the cut's buffer back once `compute` is done. */
export async function frameOfCut(
  thread: DspThread,
  cut: Cut & { pieceSamples?: number[] },
  { window, range }: Analysis,
  { engine, meanOnly, densityScale, judgesNeed }: FrameOptions,
  compute: (job: TimedJob) => Promise<TimedResult>,
): Promise<Frame> {
  const { fftSize, info } = cut;
  const job = jobForBlock(cut, { fftSize, window, engine }, range);
  const scale = densityScale?.({
    startHz: job.startHz,
    binHz: info.sampleRateHz / fftSize,
    points: job.points,
    rbwHz: rbwOfSize(info.sampleRateHz, fftSize, window),
  });
  const { mean, max, density: counts, ffts, onShares } = await compute({ ...job, wantMax: !meanOnly, density: scale });
  const spectrum = spectrumOfJob(job, cut, mean);
  const needs = judgesNeed?.();
  const { ends = [], pieceSamples } = cut;
  const endPeaks =
    max && ends.length > 0 && (needs?.wholePeaks || needs?.carrierChannel)
      ? await thread.run('endPeaks', { ...job, ends, peak: max, ffts })
      : null;
  if (max && endPeaks) foldBins(max, endPeaks.centers, 'max');
  const forJudges = {
    ...(await measureForJudges(thread, { ...job, pieceSamples, endPeaks: endPeaks?.centers }, spectrum, needs ?? {})),
    endSkirts: endPeaks?.withSkirts,
    constantShare: needs && constantShare(cut),
  };
  release(cut.bytes);
  const peak = max ? { ...spectrum, power: max } : spectrum;
  const density = scale && counts ? { scale, counts } : null;
  const durationS = cut.ownSamples / info.sampleRateHz;
  const { continues } = cut;
  return { kind: 'spectrum', spectrum, peak, ffts, durationS, continues, onShares, ...forJudges, density, audio: null };
}

/** Samples and sweeps to frames. */
export class SpectrumStage implements Stage<Frame> {
  readonly parallel = true;
  #run: { framer: Framer; analysis: Analysis } | null = null;

  constructor(private readonly options: FrameOptions) {}

  push(item: Item): Task<Frame>[] {
    if (item.kind === 'spectrum') return [...this.finish(), async () => [frameOfSweep(item.spectrum)]];
    const ended = item.block.continues ? [] : this.finish();
    const run = (this.#run ??= this.#startRun(item));
    return [...ended, ...run.framer.push(item.block).map((cut) => this.#task(cut, run.analysis))];
  }

  finish(): Task<Frame>[] {
    const run = this.#run;
    this.#run = null;
    return run ? run.framer.finish().map((cut) => this.#task(cut, run.analysis)) : [];
  }

  #startRun(item: SamplesItem): { framer: Framer; analysis: Analysis } {
    const { options } = this;
    const { sampleRateHz } = item.block.info;
    const analysis = analysisFor(item, options);
    const { fftSize, averages } = analysis;
    const fftsIn = (samples: number): number => Math.ceil(samples / hopSamples(fftSize));
    const usual = fftsIn(Math.min(USUAL_FRAME_SAMPLES, FRAME_S * sampleRateHz));
    const wanted =
      options.frameS === undefined ? usual : fftsIn(Math.min(USUAL_FRAME_SAMPLES, options.frameS * sampleRateHz));
    const ffts = clamp(
      Math.max(wanted, averages, Math.min(usual, MIN_FFTS_IN_SHORT_FRAME)),
      1,
      fftsIn(MAX_FRAME_SAMPLES),
    );
    return { framer: new Framer(item.block, fftSize, ffts, !options.live), analysis };
  }

  #task(cut: Cut, analysis: Analysis): Task<Frame> {
    if (cut.fftSize < analysis.fftSize) this.options.onShortRun?.(cut.fftSize);
    const { live, timedSamples = live ? QUICK_TIMED_SAMPLES : 0 } = this.options;
    const timed = timedSamples > 0 ? { samples: timedSamples, seed: Number(cut.timePs % 999_999_937n) } : undefined;
    return async (thread) => {
      const audio = this.#listen(cut);
      const frame = await frameOfCut(thread, cut, analysis, this.options, async (job) => {
        const [power] = await Promise.all([thread.run('power', { ...job, timed }), audio]);
        return power;
      });
      return [{ ...frame, audio: await audio }];
    };
  }

  #listen(cut: Cut): Promise<Audio> | null {
    const target = this.options.listenTo?.();
    const { usable, datatype } = cut.info;
    const reachHz = target ? channelWidthHz(target.modulation) / 2 : 0;
    if (!target || target.frequencyHz + reachHz < usable.lowHz || target.frequencyHz - reachHz > usable.highHz) {
      return null;
    }
    const bytes = cut.bytes.subarray(0, cut.ownSamples * bytesPerSample(datatype));
    return dspThread(AUDIO_THREAD).run('audio', { ...target, block: { ...cut, bytes } });
  }
}
