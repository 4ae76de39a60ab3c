// What a recording says of each frequency: busy, free or not swept.
import { FileError } from '../../../src-shared/errors';
import type { Coordination } from '../../../src-shared/features/coordinate/coordination';
import { flagWarnings, mergeFlags, spoilsLevels, type Flag } from '../../../src-shared/flags';
import { withSubtracted } from '../../../src-shared/measure/spike';
import { trimSpectrum, widened, type FrequencyRange, type Spectrum } from '../../../src-shared/spectrum';
import { formatFrequency, toDb } from '../../../src-shared/units';
import { scanFrames, type AnalyzeOptions } from '../../engine/analysis/analyze';
import { correctWith } from '../../engine/judge/transmitter-watch';
import { gainKeyAt, recordedCorrector, type CorrectorAt } from '../../recording/recorded-corrections';
import { checkStretch, warningsWith, type Recording } from '../../recording/recording';
import { HeldScan } from './held-scan';

/** The noise is also sought this far beside the frequencies in question. */
const BESIDE_HZ = 20e6;
/** Sweeps that resolve less than this many widths of a transmitter would hide one. */
const COARSEST_WIDTHS = 2.5;
const MAX_SET_UPS = 64;

export interface ScanOptions extends AnalyzeOptions {
  threshold: number | null;
  /** Default: as it was recorded. */
  correctorAt?: CorrectorAt;
}

export interface Scan extends Pick<Coordination, 'threshold' | 'unit' | 'observations' | 'stretch' | 'warnings'> {
  /** `level` is null where nothing was swept. */
  at(frequencyHz: number): { state: 'quiet' | 'free' | 'busy' | 'unseen'; level: number | null };
}

/** A frequency is free if some sweeps vouch for it, and none show a signal. Each RBW and gain has its own noise. */
export async function readScan(
  recording: Recording,
  range: FrequencyRange,
  widthHz: number,
  options: ScanOptions,
): Promise<Scan> {
  const { info } = recording;
  checkStretch(info, options);
  const { correctorAt = recordedCorrector(recording) } = options;
  const region = widened(range, BESIDE_HZ + widthHz);
  const held = new Map<string, HeldScan>();
  /** A survey's old averages can show a signal, but would hide a brief one. */
  const reduced = new Set<HeldScan>();
  const stretch = { fromMs: Infinity, toMs: -Infinity };
  let flags: readonly Flag[] = [];
  let [observations, coarseHz] = [0, 0];
  let isSparse = false;
  let { unit } = info;

  function hold(whole: Spectrum, trace = ''): void {
    const { timeMs, rbwHz, binHz } = whole;
    const part = trimSpectrum(withSubtracted(whole), region);
    if (part.power.length === 0) return;
    if (Math.max(rbwHz, binHz) > COARSEST_WIDTHS * widthHz) return void (coarseHz = Math.max(rbwHz, binHz));
    // A transmitter would fit between two points of such a trace.
    if (binHz - rbwHz > widthHz && !whole.flags.includes('reduced')) return void (isSparse = true);
    const spectrum = correctWith(correctorAt(timeMs))(part);
    ({ unit } = spectrum);
    const key = `${trace} ${rbwHz} ${unit} ${gainKeyAt(recording, timeMs)} ${whole.flags.includes('reduced')}`;
    const scan = held.get(key) ?? new HeldScan(region, widthHz, rbwHz, unit);
    if (held.set(key, scan).size > MAX_SET_UPS) {
      throw new FileError(
        `The RBW or the gain of ${info.name} changes too often. Take a shorter part, or scan afresh.`,
      );
    }
    if (whole.flags.includes('reduced')) reduced.add(scan);
    scan.add(spectrum, spoilsLevels(spectrum.flags));
    flags = mergeFlags(flags, spectrum.flags);
    observations++;
    stretch.fromMs = Math.min(stretch.fromMs, timeMs);
    stretch.toMs = Math.max(stretch.toMs, timeMs);
  }
  if (recording.traces) for (const { spectrum, channel } of recording.traces) hold(spectrum, String(channel));
  else for await (const { peak } of scanFrames(recording, options)) hold(peak);

  const tooCoarse =
    coarseHz > 0 &&
    `Sweeps that resolve only ${formatFrequency(Math.round(coarseHz))} were left out. Scan with an RBW and a step of ${formatFrequency(COARSEST_WIDTHS * widthHz)} or less.`;
  const tooSparse =
    isSparse &&
    'Sweeps that could miss a transmitter between two points were left out. Scan with more points or a wider RBW.';
  if (observations === 0) {
    throw new FileError(tooCoarse || tooSparse || `${info.name} holds no sweep of those frequencies.`);
  }
  const judges = [...held.values()].map((scan) => ({ ...scan.judge(options.threshold), isOld: reduced.has(scan) }));
  const thresholds = judges
    .filter(({ doubt, isOld, threshold }) => !doubt && !isOld && Number.isFinite(threshold))
    .map(({ threshold }) => threshold);
  // These say how a power is summed, or which trace is read, and neither matters here.
  const telling = flags.filter(
    (flag) => !['max-hold', 'other-traces', 'assumed-rbw', 'unknown-unit', 'reduced'].includes(flag),
  );
  const warnings = warningsWith(
    info,
    ...flagWarnings(telling),
    ...judges.map(({ doubt, isOld }) => !isOld && doubt),
    reduced.size === held.size && 'Only old averages of these frequencies are held. Sweep them again.',
    tooCoarse,
    tooSparse,
    observations === 1 && !flags.includes('max-hold') && 'One sweep misses a transmitter that was off at that moment.',
  );
  return {
    threshold: thresholds.length > 0 ? Math.max(...thresholds) : null,
    unit,
    observations,
    stretch,
    warnings,
    at(frequencyHz) {
      const verdicts = judges.map(({ at, isOld }) => ({ ...at(frequencyHz), isOld })).filter(({ power }) => power >= 0);
      const level = verdicts.length > 0 ? toDb(Math.max(...verdicts.map(({ power }) => power))) : null;
      if (verdicts.some(({ isBusy }) => isBusy)) return { state: 'busy', level };
      if (!verdicts.some(({ isSeen, isOld }) => isSeen && !isOld)) return { state: 'unseen', level };
      return { state: verdicts.every(({ isQuiet }) => isQuiet) ? 'quiet' : 'free', level };
    },
  };
}
