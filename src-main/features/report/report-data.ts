import type { MarkerReading } from '../../../src-shared/contract/frame';
import type { Settings } from '../../../src-shared/contract/settings';
import type { Track } from '../../../src-shared/contract/state';
import type { Failure, LimitHistory } from '../../../src-shared/contract/verdicts';
import type { DisplayUnit } from '../../../src-shared/measure/corrections';
import type { NamedComparison } from '../../../src-shared/features/compare/types';
import type { Location } from '../../../src-shared/features/hunt/locate';
import type { ReportDetails } from '../../../src-shared/features/report/details';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import type { TimelineEvent } from '../../../src-shared/timeline';
import type { PowerHistory, ReportPlot } from '../../files/report/charts';
import type { RecordingInfo } from '../../recording/recording';
import type { EarlierLimit } from '../../engine/judge/verdicts';
import type { ReportPart } from '../../engine/feature';
import type { SignalFindings } from '../../../src-shared/features/signals/contract';

/** One band that the user marked. */
export interface CloseUp extends PowerHistory {
  band: FrequencyRange;
  /** The band and its surroundings. Null if it was not surveyed. */
  plot: ReportPlot | null;
  /** The highest level in the band, in the report's unit. NaN if there is none. */
  peakLevel: number;
}

export interface SiteReport {
  details: ReportDetails;
  closeUps: CloseUp[];
  /** The markers' readings in the window when the report was written. */
  markers: MarkerReading[];
  /** The window's map, where it has streets. */
  streetMapPng: Uint8Array | null;
  /** The name of another tool's log, if the report is of a log. Such a report has a track and a location, and no spectra. */
  levelLog: string | null;
  info: RecordingInfo;
  settings: Settings;
  unit: DisplayUnit;
  observations: number;
  plots: ReportPlot[];
  /** The earlier spans of a source that had more than the survey keeps spectra of. */
  unplotted: FrequencyRange[];
  /** The spans that were only passed through, and are left out. */
  passed: FrequencyRange[];
  track: Track;
  location: Location | null;
  findings: SignalFindings;
  /** Null without a reference. */
  comparison: NamedComparison | null;
  /** The frequencies that were surveyed, in order. */
  covered: FrequencyRange[];
  limits: LimitHistory[];
  /** Those that were switched off, changed or removed along the way. */
  earlierLimits: EarlierLimit[];
  /** Worst first. */
  failures: Failure[];
  near: Failure[];
  /** The other features' shares, in order. */
  parts: ReportPart[];
  /** Without the bearings that were removed, or that are of another signal than the location's. */
  events: TimelineEvent[];
  warnings: string[];
}

/** The band of the signal that was located. Null where neither the drive nor the bearings name one. */
export const locatedBand = ({ location, track, events }: SiteReport): FrequencyRange | null =>
  (location?.points ? track.band : events.findLast(({ bearing }) => bearing)?.bearing?.band) ?? null;
