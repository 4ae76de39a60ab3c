import { SettingError } from '../../../src-shared/errors';
import type { FixLog } from '../../../src-shared/fix-log';
import type { LimitResult } from '../../../src-shared/measure/limits';
import type { Comparison } from '../../../src-shared/features/compare/types';
import { promisedPartOf, type Location } from '../../../src-shared/features/hunt/locate';
import { REGIONS, type Region } from '../../../src-shared/regions/regions';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import type { Recording } from '../../recording/recording';
import type { WorkOptions } from '../../recording/work';
import { checkKeys, checkRange, checkShadowing, WORK_KEYS } from '../../library/checks';
import { enabledLimit, type Limit } from '../../library/limits';
import type { StationOptions } from '../stations/options';

export interface ReportOptions extends WorkOptions, StationOptions {
  /** Up to 120 characters. Default "Site report". */
  title?: string;
  /** The site, the operator and the antenna have up to 200 characters each. */
  site?: string;
  operator?: string;
  antenna?: string;
  /** Up to 4000 characters. */
  conclusion?: string;
  /** The path of a PNG or JPEG file of up to 512 KiB. */
  logo?: string;
  /** Up to 20 bands, each of which gets a close-up. */
  marked?: FrequencyRange[];
  /** The band that colours the map, and whose emitter is located. Default: as it was recorded. */
  channel?: FrequencyRange;
  /** Up to 8, held against every FFT. Default: as they were recorded. */
  limits?: Limit[];
  /** From `readPositionLog`. Default: the recording's own. */
  fixes?: FixLog;
  /** As for `locateEmitter`. Default: as it was recorded. */
  shadowingM?: number;
  /** An earlier recording or trace of the site, to compare this one with. */
  baseline?: Recording;
  /** Narrows each cell's bands to those that are used there. Default: all that hold its frequency. */
  region?: Region;
  /** Replace a file that exists. */
  overwrite?: boolean;
}

export interface ReportResult {
  /** The sentences of the first page. They are for people, and their wording may change. */
  findings: string[];
  /** The worst result of each limit, its time, and in how many of the observations that were judged it failed. */
  limits: (LimitResult & { timeMs: number; failures: number; checks: number })[];
  /** Null without a channel and positions, or bearings. */
  location: Location | null;
  /** Null without a baseline. Nothing has changed only if `changes`, `uncompared` and `sparse` are empty. */
  comparison: Comparison | null;
  warnings: string[];
}

const DETAIL_KEYS = ['title', 'site', 'operator', 'antenna', 'conclusion', 'logo'] as const;
const SURVEY_KEYS = ['marked', 'channel', 'limits', 'fixes', 'shadowingM', 'baseline', 'region'] as const;

/** Writes a site report (.html) or a map (.geojson, .kml or .csv), with the corrections that the recording ended with. */
export async function writeReport(
  recording: Recording,
  path: string,
  options: ReportOptions = {},
): Promise<ReportResult> {
  checkKeys(options, [...DETAIL_KEYS, ...SURVEY_KEYS, 'stations', 'withinKm', 'place', 'overwrite', ...WORK_KEYS]);
  const { MAX_LIST_ITEMS } = await import('../../../src-shared/contract/settings');
  const { recordedSettings } = await import('../../engine/survey/recorded-settings');
  const { reportRecording, sentencesOf } = await import('./report-recording');
  const recorded = recordedSettings(recording);
  const { marked = [], channel = recorded.channel, shadowingM = recorded.shadowingM, signal } = options;
  for (const band of marked) checkRange('A marked band', band);
  if (channel) checkRange('The channel', channel);
  checkShadowing(shadowingM);
  if (!REGIONS.includes(options.region ?? 'world')) {
    throw new SettingError(`The region is one of ${REGIONS.join(', ')}.`);
  }
  const limits = options.limits?.map(enabledLimit) ?? recorded.limits;
  if (limits.length > MAX_LIST_ITEMS) throw new SettingError(`There can be up to ${MAX_LIST_ITEMS} limits.`);

  const settings = { ...recorded, channel, shadowingM, limits };
  const { scanVisit } = await import('../compare/site-visit');
  const baseline = options.baseline ? await scanVisit(options.baseline, { signal }) : null;
  const report = await reportRecording(recording, path, { ...options, settings, baseline, details: options });
  return {
    findings: sentencesOf(report),
    limits: report.limits,
    location: report.location && promisedPartOf(report.location),
    comparison: report.comparison,
    warnings: report.warnings,
  };
}
