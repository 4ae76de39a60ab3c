import type { Settings } from '../../../src-shared/contract/settings';
import { FileError, SettingError } from '../../../src-shared/errors';
import { PowerAverage } from '../../../src-shared/measure/average';
import { checkGate, type Gate } from '../../../src-shared/measure/time/gate';
import type { Spectrum } from '../../../src-shared/spectrum';
import type { WindowName } from '../../../src-shared/windows';
import type { FftEngine } from '../../dsp/fft';
import { dspThread, SCAN_THREADS } from '../../dsp/thread';
import { checkStretch, FRAME_S, readStretch, type Recording } from '../../recording/recording';
import { asRecorded } from '../../recording/recorded-corrections';
import { Pacer, type WorkOptions } from '../../recording/work';
import { frameStage } from './gated-stage';
import { frameOfSweep, type FrameOptions, type Frame } from './spectrum-stage';
import { Hold } from './hold';
import { runStage } from './stage';

export interface AnalyzeOptions extends WorkOptions {
  /** Default: as it was recorded, or else 4096 points. */
  rbwHz?: number;
  fftSize?: number;
  window?: WindowName;
  /** Default `simd`. */
  engine?: FftEngine;
  /** On the recording's own clock, like its `info.startMs`: not offsets. Default: the whole recording. */
  fromMs?: number;
  toMs?: number;
}

export interface AnalyzeResult {
  spectrum: Spectrum;
  /** Beyond those of the recording and the spectrum's flags. */
  warnings: string[];
}

/** @internal How the window's settings ask for a recording to be analysed. */
export const analysisOf = ({ rbwHz, window, fftEngine }: Settings): AnalyzeOptions => ({
  rbwHz: rbwHz ?? undefined,
  window: window ?? undefined,
  engine: fftEngine ?? undefined,
});

/** @internal A short file is cut finer than 40 ms, so that it still fills a waterfall. What was live is cut as it was then. */
export const frameLengthS = ({ info }: Recording): number =>
  info.wasLive ? FRAME_S : Math.min(FRAME_S, (info.endMs - info.startMs) / 1000 / 300);

const MAX_GRIDS = 16;
/** Recorded corrections are followed this closely. */
const SETTINGS_INTERVAL_S = 0.25;

/** Starting more threads takes longer than this much data does. */
const PARALLEL_SAMPLES = 2 ** 23;
/** Several cuts of such a file are under way at once. At this length they all stay in the processor's cache. */
const LONG_FILE_CUT_SAMPLES = 2 ** 19;

/** @internal Every frame of a stretch, as fast as the machine allows. */
export async function* scanFrames(recording: Recording, options: AnalyzeOptions & FrameOptions): AsyncGenerator<Frame> {
  const { startMs, endMs, samples } = recording.info;
  const { fromMs = -Infinity, toMs = Infinity, engine = 'simd' } = options;
  const stage = frameStage({ ...options, engine });
  const threads = SCAN_THREADS.slice(0, (samples ?? 0) < PARALLEL_SAMPLES || !stage.parallel ? 1 : undefined);
  if (samples) for (const thread of threads) dspThread(thread).warmUp();
  const pacer = new Pacer(options);
  const firstMs = Math.max(startMs, fromMs);
  const lastMs = Math.min(endMs, toMs);
  const items = readStretch(recording, fromMs, toMs, { ...options, engine, reuseBuffer: true });
  for await (const frame of runStage(items, stage, threads)) {
    yield frame;
    await pacer.tick((frame.spectrum.timeMs - firstMs) / (lastMs - firstMs));
  }
}

/** Frames on one grid, taken together. */
class FrameGroup {
  readonly mean = new PowerAverage();
  readonly peak = new Hold();
  readonly least = new Hold();
  /** Seconds of samples, or sweeps. */
  weight = 0;
}

const commonestFirst = (groups: FrameGroup[]): FrameGroup[] => groups.sort((a, b) => b.weight - a.weight);

/** The rarest grid makes room. A drag across the band passes many, and the one that it ends on may be the commonest. */
function startGroup(groups: FrameGroup[]): FrameGroup {
  if (groups.length === MAX_GRIDS) commonestFirst(groups).pop();
  const group = new FrameGroup();
  groups.push(group);
  return group;
}

/**
 * @internal The power average of a stretch, with what max and min hold would make of it unless `meanOnly` is set.
 * @param prepare applied to each spectrum before it is averaged
 */
export async function averageFrames(
  recording: Recording,
  options: AnalyzeOptions & FrameOptions,
  prepare = (spectrum: Spectrum): Spectrum => spectrum,
): Promise<{ frame: Frame; warnings: string[] }> {
  let groups: FrameGroup[] = [];
  let onlyReduced = true;
  let shortRunSize: number | undefined;
  const warnings: string[] = [];
  const onShortRun = (fftSize: number): void => {
    shortRunSize ??= fftSize;
  };
  for await (const frame of scanFrames(recording, { ...options, onShortRun })) {
    const spectrum = prepare(frame.spectrum);
    // The reduced past of a live run has no weights by which it could be mixed with whole frames.
    if (onlyReduced && !spectrum.flags.includes('reduced')) {
      if (groups.length > 0) {
        warnings.push('The earlier part is held only in reduced form, and was left out of the average.');
      }
      groups = [];
      onlyReduced = false;
    }
    const group = groups.find(({ mean }) => mean.accepts(spectrum)) ?? startGroup(groups);
    group.mean.add(spectrum, frame.ffts);
    group.weight += frame.durationS || 1;
    if (options.meanOnly) continue;
    group.peak.add(frame.peak, 'max');
    group.least.add(frame.spectrum, 'min');
  }
  const commonest = commonestFirst(groups).at(0);
  const mean = commonest?.mean.result();
  if (!mean && options.gate) {
    throw new FileError(`The gate never opens for a whole FFT in that part of ${recording.info.name}.`);
  }
  if (!commonest || !mean) throw new FileError(`${recording.info.name} has too few samples there for a spectrum.`);
  if (shortRunSize) {
    warnings.push(`There were too few samples in a row for the FFT, so one of ${shortRunSize} points was used.`);
  }
  if (groups.length > 1) {
    warnings.push('The frequency range or the RBW changes along the way. Only the most common was averaged.');
  }
  const frame = {
    ...frameOfSweep(mean),
    peak: commonest.peak.spectrum ?? mean,
    least: commonest.least.spectrum ?? mean,
    gate: options.gate,
  };
  return { frame, warnings };
}

/** A periodic gate counts from the recording's first sample, unless it has an origin of its own. */
function gateIn({ info }: Recording, gate: Gate): Gate {
  checkGate(gate);
  if (!info.samples) {
    throw new SettingError(`${info.name} holds finished sweeps, which cannot be gated. That needs IQ samples.`);
  }
  return 'trigger' in gate ? gate : { ...gate, originMs: gate.originMs ?? info.startMs };
}

/** The power average of a recording at 50% overlap, with the offset and cable tables that were in force when it was made. */
export async function analyzeRecording(
  recording: Recording,
  options: AnalyzeOptions & { gate?: Gate } = {},
): Promise<AnalyzeResult> {
  checkStretch(recording.info, options);
  const gate = options.gate && gateIn(recording, options.gate);
  const correct = asRecorded(recording);
  let corrected = false;
  const { samples, sampleRateHz } = recording.info;
  const longestS = sampleRateHz && (samples ?? 0) >= PARALLEL_SAMPLES ? LONG_FILE_CUT_SAMPLES / sampleRateHz : Infinity;
  const frameS = Math.min(longestS, recording.settings.length > 1 ? SETTINGS_INTERVAL_S : Infinity);
  const { frame, warnings } = await averageFrames(recording, { ...options, gate, frameS, meanOnly: true }, (raw) => {
    const result = correct(raw);
    corrected ||= result !== raw;
    return result;
  });
  if (gate && recording.info.sweeps) {
    warnings.push('The finished sweeps in the file cannot be gated, and were left out.');
  }
  return {
    spectrum: frame.spectrum,
    warnings: corrected ? [...warnings, 'The recorded reference offset and cable tables were applied.'] : warnings,
  };
}
