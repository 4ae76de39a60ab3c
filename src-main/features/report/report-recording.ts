// The report of a recording, with no window, for the command line and the library.
import type { Settings } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import type { FixLog } from '../../../src-shared/fix-log';
import {
  checkLogoSize,
  DETAIL_CHARS,
  logoUrlOf,
  MAX_CLOSE_UPS,
  NO_DETAILS,
  type ReportDetails,
  type ReportTexts,
} from '../../../src-shared/features/report/details';
import type { Region } from '../../../src-shared/regions/regions';
import { centerOf, contains, type FrequencyRange } from '../../../src-shared/spectrum';
import { checkWritable, writeContent, type WriteOptions } from '../../files/io/output-file';
import { passedRemarks } from './chosen-spans';
import type { SiteReport } from './report-data';
import { findingsOf } from './summary';
import { formatRange } from '../../../src-shared/wording';
import type { Recording } from '../../recording/recording';
import { correctorFrom, levelChangesMs } from '../../recording/recorded-corrections';
import { partOfWork, type WorkOptions } from '../../recording/work';
import type { AnalyzeOptions } from '../../engine/analysis/analyze';
import { judgeAll } from '../../engine/judge/file-judging';
import { Verdicts } from '../../engine/judge/verdicts';
import type { SiteVisit } from '../compare/site-visit';
import { licensingOf, type StationOptions } from '../stations/options';
import { gatherReport, isMapPath, rendererFor, type ReportSources } from './site-report';
import { fillSurvey, surveyFor } from '../../engine/survey/survey';
import { ByteFile } from '../../files/io/byte-file';

interface ReportJob extends WorkOptions, WriteOptions, StationOptions {
  settings: Settings;
  fixes?: FixLog;
  /** `logo` is the path of a file. */
  details: Partial<ReportTexts & { logo: string }>;
  marked?: FrequencyRange[];
  baseline: SiteVisit | null;
  region?: Region;
  /** Warnings about the caller's assumptions. */
  warnings?: string[];
}

/** A PNG or JPEG file as a data URL. */
const readLogo = (path: string): Promise<string> =>
  ByteFile.use(path, async (file) => {
    checkLogoSize(file.name, file.size);
    return logoUrlOf(file.name, await file.read(0, file.size));
  });

async function detailsOf(given: ReportJob['details']): Promise<ReportDetails> {
  const details = { ...NO_DETAILS, logo: given.logo === undefined ? null : await readLogo(given.logo) };
  for (const key of Object.keys(DETAIL_CHARS) as (keyof ReportTexts)[]) {
    const text: unknown = given[key] ?? '';
    if (typeof text !== 'string' || text.length > DETAIL_CHARS[key]) {
      throw new SettingError(`The ${key} is a text of up to ${DETAIL_CHARS[key]} characters.`);
    }
    details[key] = text;
  }
  return details;
}

function checkMarked(marked: FrequencyRange[], range: FrequencyRange): void {
  if (marked.length > MAX_CLOSE_UPS) throw new SettingError(`A report may have up to ${MAX_CLOSE_UPS} close-ups.`);
  const outside = marked.find((band) => !contains(range, centerOf(band)));
  if (outside) {
    throw new SettingError(`The recording covers ${formatRange(range)}, so ${formatRange(outside)} cannot be marked.`);
  }
}

/** Surveys and judges all of a recording. */
export async function scanForReport(
  recording: Recording,
  given: Omit<ReportSources, 'recording' | 'survey'>,
  options: AnalyzeOptions,
): Promise<SiteReport> {
  const { settings } = given;
  const verdicts = new Verdicts(settings, recording.info.unit, () => correctorFrom(recording, Infinity, settings));
  const scans = verdicts.isEmpty ? 1 : 2;
  const scan = (index: number): AnalyzeOptions => ({ ...options, ...partOfWork(options, index, scans) });
  const survey = await fillSurvey(surveyFor(recording, settings), recording, scan(0));
  if (scans > 1) await judgeAll(verdicts, recording, scan(1));
  const levels = { correctorAt: correctorFrom(recording, Infinity, settings), changesMs: levelChangesMs(recording) };
  return gatherReport({ ...given, recording, survey, judging: { verdicts, circumstances: {} }, levels, scan: options });
}

/** Checks the whole job before the recording is scanned. */
export async function reportRecording(recording: Recording, path: string, job: ReportJob): Promise<SiteReport> {
  const {
    settings,
    fixes = recording.fixes,
    marked = [],
    baseline,
    warnings = [],
    overwrite,
    signal,
    onProgress,
  } = job;
  const render = rendererFor(path);
  checkWritable(path, { overwrite });
  checkMarked(marked, recording.info.range);
  const details = await detailsOf(job.details);
  const isMap = isMapPath(path);
  if (isMap && (marked.length > 0 || Object.values(details).some(Boolean))) {
    throw new SettingError('A map file has no place for a title, other texts, a logo or close-ups. Use .html.');
  }
  const licensing = licensingOf(job);
  if (isMap && licensing) throw new SettingError('A map file has no place for licences. Use .html.');
  const report = await scanForReport(
    recording,
    {
      fixes,
      settings,
      baseline,
      region: job.region,
      details,
      marked,
      locates: true,
      isMap,
      licensing: async () => licensing,
    },
    { signal, onProgress },
  );
  report.warnings.push(...warnings);
  await writeContent(path, render(report), { overwrite });
  // These are for the caller, and not for the report's reader.
  report.warnings.push(...passedRemarks(report));
  return report;
}

/** The findings as plain text, with ordinary spaces. */
export const sentencesOf = (report: SiteReport): string[] =>
  findingsOf(report).map(({ lead, rest }) => `${lead} ${rest}`.replaceAll('\u00a0', ' ').trim());
