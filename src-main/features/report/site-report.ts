import { extname } from 'node:path';
import type { MarkerReading } from '../../../src-shared/contract/frame';
import type { ReportRequest } from '../../../src-shared/features/report/contract';
import type { Settings } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import type { FixLog } from '../../../src-shared/fix-log';
import { flagWarnings } from '../../../src-shared/flags';
import { describeFrozen } from '../../../src-shared/frozen-wording';
import { coverageWarnings } from '../../../src-shared/measure/limits';
import { bearingsOfSignal } from '../../../src-shared/features/hunt/signal-bearings';
import { MAX_CLOSE_UPS, NO_DETAILS } from '../../../src-shared/features/report/details';
import type { Region } from '../../../src-shared/regions/regions';
import { bearingsOf, standingEvents, type TimelineEvent } from '../../../src-shared/timeline';
import { MAP_FORMATS } from './map/export';
import type { CorrectorAt } from '../../recording/recorded-corrections';
import { warningsWith, type Recording } from '../../recording/recording';
import { chosenSurvey, withoutPassed } from './chosen-spans';
import { reportHtml } from './html';
import type { SiteReport } from './report-data';
import { analysisOf, type AnalyzeOptions } from '../../engine/analysis/analyze';
import { judgeEarlierLines, type EarlierLines } from '../../engine/judge/earlier-lines';
import type { EarlierTest } from '../../engine/judge/earlier-tests';
import { lookCloser } from '../signals/blind-spans';
import type { Judging } from '../../engine/judge/verdicts';
import { compareWith } from '../compare/comparison';
import { comparisonPart } from '../compare/report-part';
import { visitIn, type SiteVisit } from '../compare/site-visit';
import { signalsOf } from '../signals/findings';
import { locateIn, whyUnplaced } from '../hunt/locate';
import { closeUpOf, plotOf, unplottedIn } from './report-plot';
import type { Survey } from '../../engine/survey/survey';
import { trackOf } from '../../engine/survey/track';
import { byFrequency, overlapOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { powerUnit } from '../../../src-shared/measure/corrections';
import type { Feature, ReportPart } from '../../engine/feature';
import { Parts } from '../../engine/parts';
import type { Licensing } from '../stations/options';
import { licenceParts } from '../stations/report';
import * as features from '..';

export interface ReportSources extends ReportRequest {
  recording: Recording | Pick<Recording, 'info' | 'events'>;
  /** How a file is scanned for the limits and tests that it was recorded with. Default: as the settings say. */
  scan?: AnalyzeOptions;
  /** Whether the channel's emitter was asked for. Bearings ask for it too. */
  locates: boolean;
  survey: Survey;
  fixes: FixLog;
  settings: Settings;
  /** The offset and tables of each moment, and when they changed. */
  levels?: { correctorAt: CorrectorAt; changesMs: number[] };
  baseline: SiteVisit | null;
  region?: Region | null;
  markers?: MarkerReading[];
  judging?: Judging;
  /** The window's workspace. */
  parts?: Parts;
  /** Gives the list that the signals are held against, if there is one. */
  licensing?(): Promise<Licensing | null>;
  /** Whether the output is a map format. */
  isMap: boolean;
}

export const isMapPath = (path: string): boolean => extname(path).toLowerCase() in MAP_FORMATS;

/** Why a map has no readings. An HTML report of a recording that never had positions has no map to explain. */
export function emptyMapWarnings({ survey, fixes, settings, isMap }: ReportSources): string[] {
  // An analyzer with no GNSS antenna reports that it has no fix, which matters only to a hunt.
  const expectsMap = isMap || fixes.reports.some(({ fix }) => fix ?? settings.channel);
  const reason = expectsMap && whyUnplaced(survey, fixes);
  return reason ? [`The map has no readings: ${reason}`] : [];
}

/** The track, the emitter's place, the events without other signals' bearings, and warnings about the positions. */
function driveOf(sources: ReportSources): Pick<SiteReport, 'track' | 'location' | 'events' | 'warnings'> {
  const { recording, survey, fixes, settings } = sources;
  const options = { shadowingM: settings.shadowingM, bearings: bearingsOf(recording.events) };
  const { bearings, warnings: leftOut } = bearingsOfSignal(options.bearings, settings.channel);
  const track = trackOf(survey, fixes, settings.channel);
  const placed = track.timesMs.length;
  const unplaced = survey.rows.all.length - placed;
  const canLocate = (sources.locates && settings.channel && placed > 0) || bearings.length > 0;
  return {
    track,
    location: canLocate ? locateIn(survey, fixes, settings.channel, options) : null,
    events: standingEvents(recording.events).filter(({ bearing }) => !bearing || bearings.includes(bearing)),
    warnings: [
      ...leftOut,
      ...fixes.warnings,
      ...emptyMapWarnings(sources),
      ...(unplaced > 0 && placed > 0
        ? [`${unplaced} readings had no position, or only a stale one, and are not on the map.`]
        : []),
    ],
  };
}

/** The set-up names one offset and one set of tables, and a marker may read a trace from elsewhere. */
function levelWarnings({ recording, levels, markers = [] }: ReportSources): string[] {
  const changes = levels?.changesMs.some((timeMs) => timeMs > recording.info.startMs);
  return [
    ...(changes
      ? ['The reference offset or the tables changed along the way. Every level has those of its own time.']
      : []),
    ...markers.flatMap(({ index, frozen }) => (frozen ? `Marker M${index + 1}: ${describeFrozen(frozen)}.` : [])),
  ];
}

async function partsOf(
  sources: ReportSources,
  events: TimelineEvent[],
  recordedTests: EarlierTest[],
): Promise<ReportPart[]> {
  const { settings, region, survey, judging, levels, parts = new Parts() } = sources;
  const correctorAt = levels?.correctorAt ?? (() => survey.corrector);
  const subject = {
    events,
    settings,
    survey,
    region,
    powerUnit: powerUnit(survey.corrector.unit),
    correctorAt,
    judging,
    recordedTests,
    parts,
  };
  const loaded = await Promise.all(Object.values<Feature>(features).flatMap((feature) => feature.report?.() ?? []));
  const licences = await licenceParts(survey, sources.fixes, events, sources.licensing);
  return [...loaded.map(({ reportPart }) => reportPart(subject)), ...licences].sort((a, b) => a.rank - b.rank);
}

/** A live run's judges have met every frame. A file's are only those of the present settings. */
async function earlierLinesOf({ recording, settings, judging, scan }: ReportSources): Promise<EarlierLines> {
  return 'read' in recording && recording.info.format !== 'live'
    ? judgeEarlierLines(recording, settings, scan ?? analysisOf(settings))
    : { limits: judging?.verdicts.earlierLimits() ?? [], tests: [] };
}

/** A run may have begun on the last job's span, whose reference is still chosen. */
function baselineOf({ baseline, survey: { visit, leftOut } }: ReportSources): SiteVisit | null {
  const meets = (ranges: FrequencyRange[]): boolean =>
    ranges.some((range) => baseline?.visit.tunings.some((tuning) => overlapOf(range, tuning)));
  return meets(leftOut) && !meets(visit.tunings) ? null : baseline;
}

/** Gathers all that a report or a map export shows. */
export async function gatherReport(whole: ReportSources): Promise<SiteReport> {
  const earlier = await earlierLinesOf(whole);
  const sources = { ...whole, survey: chosenSurvey(whole, earlier.limits) };
  const { recording, survey, fixes, settings, marked = [] } = sources;
  const baseline = baselineOf(sources);
  if ('read' in recording) await lookCloser(survey, recording);
  const { track, location, events, warnings: driveWarnings } = driveOf(sources);
  const parts = await partsOf(sources, events, earlier.tests);
  const compared = baseline && compareWith(visitIn(survey, recording.info), baseline, settings.changeThresholdDb);
  if (compared) parts.unshift(comparisonPart(compared));
  const { verdicts, circumstances } = sources.judging ?? {};
  const limits = verdicts?.limits(circumstances).filter((limit) => limit !== null) ?? [];
  const { failures = [], near = [] } = verdicts?.excesses() ?? {};
  const ranges = [...survey.ranges.values()].sort(
    (a, b) => b.counts[b.counts.length >> 1] - a.counts[a.counts.length >> 1],
  );
  const { all: covered } = survey.covered;
  const measured =
    covered.length > 0 ? { ...covered[0], highHz: covered[covered.length - 1].highHz } : recording.info.range;
  return {
    details: sources.details ?? NO_DETAILS,
    closeUps: marked
      .slice(0, MAX_CLOSE_UPS)
      .sort(byFrequency)
      .map((band) => closeUpOf(survey, band, settings)),
    markers: sources.markers ?? [],
    streetMapPng: sources.streetMapPng ?? null,
    levelLog: null,
    info: recording.info,
    settings,
    unit: survey.corrector.unit,
    observations: survey.frames,
    plots: ranges.map((summary) => plotOf(survey, summary, settings)),
    unplotted: unplottedIn(survey),
    passed: survey.leftOut.toSorted(byFrequency),
    track,
    location,
    findings: signalsOf(survey, fixes),
    comparison: compared?.comparison ?? null,
    covered,
    limits,
    earlierLimits: earlier.limits,
    failures,
    near,
    parts,
    events: withoutPassed(events, survey),
    warnings: [
      ...warningsWith(recording.info),
      ...driveWarnings,
      ...levelWarnings(sources),
      ...flagWarnings(survey.flags),
      ...limits.flatMap((limit) => coverageWarnings(limit, measured)),
      ...earlier.limits.map(({ name }) => `The limit “${name}” was switched off, changed or removed along the way.`),
      ...parts.flatMap((part) => part.warnings ?? []),
      ...(marked.length > MAX_CLOSE_UPS
        ? [`Only the first ${MAX_CLOSE_UPS} of ${marked.length} marked signals have a close-up.`]
        : []),
    ],
  };
}

const RENDERERS: Record<string, ((report: SiteReport) => string) | undefined> = {
  '.html': reportHtml,
  '.htm': reportHtml,
  ...MAP_FORMATS,
};

/** HTML, or a map format, by the name's extension. */
export function rendererFor(path: string): (report: SiteReport) => string {
  const render = RENDERERS[extname(path).toLowerCase()];
  if (render) return render;
  const advice = /\.pdf$/i.test(path) ? ' For a PDF, print the HTML from a browser, or use the desktop app.' : '';
  throw new SettingError(`"${extname(path)}" is not a report format. Use .html, .geojson, .kml or .csv.${advice}`);
}
