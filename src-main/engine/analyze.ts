import type { Settings } from '../../src-shared/contract/settings';
import { FileError } from '../../src-shared/errors';
import { PowerAverage } from '../../src-shared/measure/average';
import { Corrector } from '../../src-shared/measure/corrections';
import type { Spectrum } from '../../src-shared/spectrum';
import { lastAtOrBefore } from '../../src-shared/timeline';
import type { WindowName } from '../../src-shared/windows';
import type { FftEngine } from '../dsp/fft';
import { dspThread, SCAN_THREADS } from '../dsp/thread';
import { checkStretch, readStretch, type Recording } from '../files/recording';
import { Pacer, type WorkOptions } from '../files/work';
import { Analyzer, type AnalyzerOptions, type Frame } from './analyzer';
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

/** How the window's settings ask for a recording to be analysed. */
export const analysisOf = ({ rbwHz, window, fftEngine }: Settings): AnalyzeOptions => ({
  rbwHz: rbwHz ?? undefined,
  window: window ?? undefined,
  engine: fftEngine ?? undefined,
});

const MAX_GRIDS = 16;
/** Recorded corrections are followed this closely. */
const SETTINGS_INTERVAL_S = 0.25;

/** Starting more threads takes longer than this much data does. */
const PARALLEL_SAMPLES = 2 ** 23;

/** Every frame of a stretch, as fast as the machine allows. */
export async function* scanFrames(
  recording: Recording,
  options: AnalyzeOptions & AnalyzerOptions,
): AsyncGenerator<Frame> {
  const { startMs, endMs, samples } = recording.info;
  const { fromMs = -Infinity, toMs = Infinity, engine = 'simd' } = options;
  const threads = SCAN_THREADS.slice(0, (samples ?? 0) < PARALLEL_SAMPLES ? 1 : undefined);
  if (samples) for (const thread of threads) dspThread(thread).warmUp();
  const pacer = new Pacer(options);
  const firstMs = Math.max(startMs, fromMs);
  const lastMs = Math.min(endMs, toMs);
  const items = readStretch(recording, fromMs, toMs, { ...options, engine, reuseBuffer: true });
  for await (const frame of runStage(items, new Analyzer({ ...options, engine }), threads)) {
    yield frame;
    await pacer.tick((frame.spectrum.timeMs - firstMs) / (lastMs - firstMs));
  }
}

/** The power average of a stretch, each spectrum first passed through `prepare`. */
export async function averageFrames(
  recording: Recording,
  options: AnalyzeOptions,
  prepare = (spectrum: Spectrum): Spectrum => spectrum,
): Promise<AnalyzeResult> {
  const groups: { average: PowerAverage; weight: number }[] = [];
  const warnings = new Set<string>();
  const onShortRun = (fftSize: number): unknown =>
    warnings.size === 0 &&
    warnings.add(`There were too few samples in a row for the FFT, so one of ${fftSize} points was used.`);
  const frameS = recording.settings.length > 1 ? SETTINGS_INTERVAL_S : Infinity;
  for await (const frame of scanFrames(recording, { ...options, frameS, meanOnly: true, onShortRun })) {
    const spectrum = prepare(frame.spectrum);
    if (groups.length < MAX_GRIDS && !groups.some(({ average }) => average.accepts(spectrum))) {
      groups.push({ average: new PowerAverage(), weight: 0 });
    }
    const group = groups.find(({ average }) => average.accepts(spectrum));
    group?.average.add(spectrum, frame.ffts);
    if (group) group.weight += frame.durationS || 1;
  }
  const spectrum = groups
    .sort((a, b) => b.weight - a.weight)
    .at(0)
    ?.average.result();
  if (!spectrum) throw new FileError(`${recording.info.name} has too few samples there for a spectrum.`);
  if (groups.length > 1) {
    warnings.add('The frequency range or the RBW changes along the way. Only the most common was averaged.');
  }
  return { spectrum, warnings: [...warnings] };
}

/** The power average of a recording at 50% overlap, with the offset and cable tables that were in force when it was made. */
export async function analyzeRecording(recording: Recording, options: AnalyzeOptions = {}): Promise<AnalyzeResult> {
  checkStretch(recording.info, options);
  const correctors = recording.settings.map(
    ({ settings }) => new Corrector({ ...settings, unit: 'dBm' }, recording.info.unit),
  );
  let corrected = false;
  const { spectrum, warnings } = await averageFrames(recording, options, (raw) => {
    const result = correctors.at(Math.max(0, lastAtOrBefore(recording.settings, raw.timeMs)))?.apply(raw) ?? raw;
    corrected ||= result !== raw;
    return result;
  });
  return {
    spectrum,
    warnings: corrected ? [...warnings, 'The recorded reference offset and cable tables were applied.'] : warnings,
  };
}
