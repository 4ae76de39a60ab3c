import { FileError, SettingError } from '../../../src-shared/errors';
import { whyUnresolved } from '../../../src-shared/features/signals/unresolved';
import { describeBlindSpans } from '../../../src-shared/features/signals/blind-spans';
import { flagWarnings } from '../../../src-shared/flags';
import type { DisplayUnit } from '../../../src-shared/measure/corrections';
import { MAX_SIGNALS, type SignalKind } from '../../../src-shared/measure/signal-table';
import { centerOf, widthOf } from '../../../src-shared/spectrum';
import { detectionOver, recordedSettings } from '../../engine/survey/recorded-settings';
import { checkStretch, warningsWith, type Recording } from '../../recording/recording';
import type { WorkOptions } from '../../recording/work';
import { frameLengthS, scanFrames } from '../../engine/analysis/analyze';
import { timedSamplesOf } from '../../engine/analysis/spectrum-stage';
import { lookCloser } from './blind-spans';
import { signalsOf } from './findings';
import { surveyFor } from '../../engine/survey/survey';
import { checkSurvey } from '../stations/check-survey';
import { signalMatchOf, stationFindingsOf, type SignalMatch, type StationFindings } from '../stations/found';
import { licensingOf, type StationOptions } from '../stations/options';

/** With fewer, one sweep more or less moves an occupancy by over 3 points. */
const FEW_OBSERVATIONS = 34;

export interface FindSignalsOptions extends WorkOptions, StationOptions {
  /** On the recording's own clock, like its `info.startMs`: not offsets. Default: the whole recording. */
  fromMs?: number;
  toMs?: number;
  /** For samples. Default: as it was recorded, or else 4096 points. */
  rbwHz?: number;
  /** For samples, the length of one observation, which is at least eight FFTs. Default: as in the window, up to 40 ms. */
  frameS?: number;
  /** How far a signal must stand over the noise floor, from 1 to 100. Default: as it was recorded, or else 6. */
  overFloorDb?: number;
}

/** It has the keys of `SignalMatch` where `stations` were given. */
export interface FoundSignal extends Partial<SignalMatch> {
  /** Steady is on the air for at least 95% of the time observed. */
  kind: SignalKind;
  /** For a hopper, of the band that it hops in. */
  centerHz: number;
  widthHz: number;
  /** Its highest level in one RBW. */
  level: number;
  /** The share of the time observed in which it was on the air, from 0 to 1. Null if it cannot be told. */
  occupancy: number | null;
  /** Set if its bursts may be too short for sweeps to time. It was then on the air for at most that share. */
  isUpperBound: boolean;
  /** Why it has no occupancy. Otherwise null. */
  reason: string | null;
  /** Set if it may be an SDR's own image or alias of a stronger signal. */
  mayBeGhost?: true;
  /** Those that a hopper was seen on. Empty for other kinds. */
  channels: { centerHz: number; widthHz: number }[];
  /** On the recording's own clock. */
  firstMs: number;
  lastMs: number;
  strongestMs: number;
}

export interface FoundSignals extends Partial<StationFindings> {
  /** In order of frequency. */
  signals: FoundSignal[];
  unit: DisplayUnit;
  /** How many sweeps, or frames of samples, were looked at. */
  observations: number;
  warnings: string[];
}

const sweepWarnings = (sweeps: number, { rbwHz, frameS }: FindSignalsOptions): (string | false)[] => [
  sweeps === 1 && 'One observation cannot show what comes and goes, so every signal reads as steady.',
  sweeps > 1 && sweeps < FEW_OBSERVATIONS && `Kind and occupancy rest on only ${sweeps} observations.`,
  (rbwHz ?? frameS) !== undefined && 'The file holds finished sweeps, so their RBW and length cannot be changed.',
];

/** The signal table of a recording, with its recorded corrections, and the detection settings that it ended with. */
export async function findSignals(recording: Recording, options: FindSignalsOptions = {}): Promise<FoundSignals> {
  const { info } = recording;
  const { fromMs, toMs, rbwHz, frameS = frameLengthS(recording), overFloorDb, signal, onProgress } = options;
  checkStretch(info, options);

  if (options.frameS !== undefined && !(frameS > 0)) throw new SettingError('A frame lasts longer than 0 s.');
  const licensing = licensingOf(options);
  const survey = surveyFor(recording, { ...recordedSettings(recording), ...detectionOver(overFloorDb), limits: [] });
  let longestS = 0;
  const scan = { fromMs, toMs, rbwHz, frameS, signal, onProgress, meanOnly: true };
  for await (const frame of scanFrames(recording, { ...scan, timedSamples: timedSamplesOf(recording) })) {
    survey.add(frame);
    longestS = Math.max(longestS, frame.durationS);
  }
  const observations = survey.frames;
  if (observations === 0) throw new FileError(`${info.name} has too little there for a spectrum.`);

  await lookCloser(survey, recording);
  const findings = signalsOf(survey, recording.fixes);
  const { signals, unit, blindSpans } = findings;
  signals.sort((a, b) => centerOf(a) - centerOf(b));
  const checked = licensing && checkSurvey(survey, findings, recording.fixes, licensing, recording.events);
  const warnings = warningsWith(
    info,
    ...flagWarnings(survey.flags),
    ...(longestS === 0 ? sweepWarnings(observations, options) : []),
    ...describeBlindSpans(blindSpans, unit).map(({ lead, rest }) => `${lead} ${rest}`.replaceAll('\u00a0', ' ')),
    signals.length >= MAX_SIGNALS && `Only the ${MAX_SIGNALS} busiest signals are listed.`,
    ...(checked?.warnings ?? []),
  );
  return {
    signals: signals.map((row, index) => ({
      kind: row.kind,
      centerHz: centerOf(row),
      widthHz: widthOf(row),
      level: row.peakLevel,
      occupancy: row.occupancy,
      isUpperBound: row.isUpperBound,
      reason: row.occupancy === null ? whyUnresolved(row) : null,
      ...(row.mayBeGhost && { mayBeGhost: true }),
      channels: row.channels.map((channel) => ({ centerHz: centerOf(channel), widthHz: widthOf(channel) })),
      firstMs: row.firstMs,
      lastMs: row.lastMs,
      strongestMs: row.strongestMs,
      ...(checked && signalMatchOf(checked.matches[index])),
    })),
    ...(checked && stationFindingsOf(checked)),
    unit,
    observations,
    warnings,
  };
}
