import type { TableChoices } from '../../../src-shared/table-choices';
import { checkKeys, WORK_KEYS } from '../../library/checks';
import { TABLE_KEYS, withChoices } from '../../library/table-choices';
import type { WorkOptions } from '../../recording/work';

/** In the log's own coordinates: metres, or with the longitude as x and the latitude as y. */
export interface CoverageBox {
  lowX: number;
  lowY: number;
  highX: number;
  highY: number;
}

export interface CoverageRules {
  /** In the log's unit. */
  threshold: number;
  /** Default: 5 by 4 for a log in metres, or the grid that its 20 places form, and none for a drive. */
  grid?: { columns: number; rows: number };
  /** The floor. Default: as far as the readings go. */
  bounds?: CoverageBox;
  /** Default: one area in twenty. */
  allowedFailures?: number | null;
  /** Whether failed areas may touch. Default true. */
  mayAdjoin?: boolean;
  critical?: CoverageBox[];
  criticalThreshold?: number | null;
  allowedCriticalFailures?: number;
  /** The part of each side of an area in which its reading must lie. Default: 70 with `bounds`, and else 100. */
  middlePercent?: number;
  longestSideM?: number | null;
  /** How much of a drive must reach the threshold. Default 95. */
  routePercent?: number;
}

export interface CoverageArea {
  name: string;
  /** Its middle. */
  x: number;
  y: number;
  level: number | null;
  /** Null where it was not judged, and then `reason` says why. */
  passed: boolean | null;
  reason: string | null;
  critical: boolean;
}

export interface HeatPixel {
  x: number;
  y: number;
  level: number;
  /** The standard deviation of a new reading there. */
  sigmaDb: number;
}

export interface CoverageResult {
  /** Of the measured places, or of the route: the share at the threshold or over it, from 0 to 1. */
  share: number | null;
  passed: boolean | null;
  reason: string | null;
  /** Null if the log states none. */
  unit: string | null;
  allowedFailures: number | null;
  /** Along the rows, from the lowest x and y, and then the critical ones. */
  areas: CoverageArea[];
  /** The heat map, if it was asked for. It has no pixels far from any reading. */
  raster?: HeatPixel[];
  warnings: string[];
}

const CHOICE_KEYS = [
  ...TABLE_KEYS,
  'xColumn',
  'yColumn',
  'latitudeColumn',
  'longitudeColumn',
  'stationColumn',
  'letterO',
] as const;
const RULE_KEYS = [
  ...(['threshold', 'grid', 'bounds', 'allowedFailures', 'mayAdjoin', 'critical', 'criticalThreshold'] as const),
  ...(['allowedCriticalFailures', 'middlePercent', 'longestSideM', 'routePercent'] as const),
];

export interface CoverageOptions extends CoverageRules, WorkOptions, Pick<TableChoices, (typeof CHOICE_KEYS)[number]> {
  raster?: boolean;
  /** A drive's channel, as `mapDrive` names it, or a part of that. Default: the first. */
  channel?: string;
}

/** The grid test of a survey's log, or the share of a drive's route, and a heat map of either. */
export async function judgeCoverage(path: string, options: CoverageOptions): Promise<CoverageResult> {
  checkKeys(options, [...RULE_KEYS, ...CHOICE_KEYS, ...WORK_KEYS, 'raster', 'channel']);
  const [{ readSurveyLog }, { heatPixelsOf, judgeLog }] = await Promise.all([
    import('./survey-log'),
    import('./judge-log'),
  ]);
  const { signal, onProgress } = options;
  const log = await withChoices(options, (chooser) =>
    readSurveyLog(path, chooser, { signal, onProgress }, undefined, options.channel),
  );
  return { ...judgeLog(log, options).result, ...(options.raster && { raster: heatPixelsOf(log) }) };
}
