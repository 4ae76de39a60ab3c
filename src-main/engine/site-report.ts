import { DEFAULT_SETTINGS, type Settings } from '../../src-shared/contract/settings';
import { SettingError } from '../../src-shared/errors';
import type { FixLog } from '../../src-shared/fix-log';
import { flagWarnings } from '../../src-shared/flags';
import { unitOffsetDb } from '../../src-shared/measure/corrections';
import { DEFAULT_SHADOWING_M, locateEmitter, type Location } from '../../src-shared/measure/locate';
import { NO_LEVEL } from '../../src-shared/centi-db';
import type { Sighting } from '../../src-shared/measure/signal-table';
import type { FrequencyRange, LevelUnit } from '../../src-shared/spectrum';
import { formatFrequency, toDb } from '../../src-shared/units';
import { mapExport } from '../files/map-export';
import { openRecording } from '../files/open';
import type { OpenOptions, Recording } from '../files/recording';
import { reportHtml } from '../files/report/html';
import type { ReportPlot, SiteReport } from '../files/report/report-data';
import type { WorkOptions } from '../files/work';
import { readingsToLocate, sightingOf, signalsOf, surroundings, trackOf } from './findings';
import { fillSurvey, surveyFor, type RangeSummary, type Survey } from './survey';
import { levelsOf, sameRowGrid } from './survey-rows';

const MAX_PLOTS = 4;
const [WATERFALL_WIDTH, WATERFALL_ROWS] = [900, 240];

export function locateIn(survey: Survey, fixes: FixLog, channel: FrequencyRange, shadowingM: number): Location {
  const { readings, warnings } = readingsToLocate(survey, fixes, channel);
  const location = locateEmitter(readings, shadowingM);
  return { ...location, warnings: [...location.warnings, ...warnings] };
}

function plotOf(survey: Survey, { sum, counts, peak, rbwHz }: RangeSummary, settings: Settings): ReportPlot {
  const { corrector } = survey;
  const { lowHz, stepHz } = sum;
  const curveOf = (powerAt: (column: number) => number): Float32Array =>
    peak.map((_, column) =>
      counts[column] ? toDb(powerAt(column)) + corrector.totalDb(lowHz + (column + 0.5) * stepHz, rbwHz) : NaN,
    );

  const rows = survey.rows.all.filter(({ grid }) => sameRowGrid(grid, { lowHz, stepHz, columns: peak.length, rbwHz }));
  const [width, height] = [Math.min(WATERFALL_WIDTH, peak.length), Math.min(WATERFALL_ROWS, rows.length)];
  const cells = new Float32Array(width * height).fill(NaN);
  const offsetsDb = Float32Array.from({ length: width }, (_, x) =>
    corrector.totalDb(lowHz + ((x + 0.5) / width) * peak.length * stepHz, rbwHz),
  );
  rows.forEach((row, index) => {
    const levels = levelsOf(row);
    const rowAt = width * Math.floor((index * height) / rows.length);
    for (let column = 0; column < levels.length; column++) {
      const x = Math.floor((column * width) / levels.length);
      const level = levels[column] / 100 + offsetsDb[x];
      if (levels[column] !== NO_LEVEL && !(cells[rowAt + x] > level)) cells[rowAt + x] = level;
    }
  });
  const lines = settings.limits.flatMap(({ enabled, unit, points }, index) =>
    enabled && unit !== 'dBc' && survey.limits[index]?.checks
      ? [
          points.map(([hz, level]): [number, number] => [
            hz,
            level - unitOffsetDb(unit, rbwHz) + unitOffsetDb(corrector.unit, rbwHz),
          ]),
        ]
      : [],
  );
  return {
    range: { lowHz, highHz: lowHz + peak.length * stepHz },
    rbwHz,
    mean: curveOf((column) => sum.power[column] / counts[column]),
    peak: curveOf((column) => peak[column]),
    lines,
    waterfall: rows.length > 1 ? { width, cells, fromMs: rows[0].timeMs, toMs: rows[rows.length - 1].timeMs } : null,
  };
}

interface ReportSources {
  recording: Pick<Recording, 'info' | 'events'>;
  survey: Survey;
  fixes: FixLog;
  settings: Settings;
  baseline: (Sighting & { name: string }) | null;
}

/** Gathers all that a report or a map export shows. */
export function gatherReport({ recording, survey, fixes, settings, baseline }: ReportSources): SiteReport {
  const track = trackOf(survey, fixes, settings.channel);
  const unplaced = survey.rows.all.length - track.timesMs.length;
  const ranges = [...survey.ranges.values()].sort(
    (a, b) => b.counts[b.counts.length >> 1] - a.counts[a.counts.length >> 1],
  );
  return {
    info: recording.info,
    settings,
    unit: survey.corrector.unit,
    observations: survey.frames,
    plots: ranges.slice(0, MAX_PLOTS).map((summary) => plotOf(survey, summary, settings)),
    track,
    location:
      settings.channel && track.timesMs.length > 0
        ? locateIn(survey, fixes, settings.channel, settings.shadowingM)
        : null,
    findings: signalsOf(survey, fixes, baseline),
    baseline: baseline?.name ?? null,
    limits: survey.limits.filter((limit) => limit !== undefined),
    events: recording.events,
    warnings: [
      ...(recording.info.instrument?.simulated ? ['This data is simulated. It was not measured.'] : []),
      ...recording.info.warnings,
      ...flagWarnings(survey.flags),
      ...(unplaced > 0 && track.timesMs.length > 0
        ? [`${unplaced} readings had no position, or only a stale one, and are not on the map.`]
        : []),
    ],
  };
}

/** HTML, or a map format, by the name's extension. */
export const renderReport = (path: string, report: SiteReport): string =>
  /\.html?$/i.test(path) ? reportHtml(report) : mapExport(path, report);

/** The settings that a recording ended with, or the defaults. */
export const recordedSettings = (recording: Recording): Settings =>
  recording.settings.at(-1)?.settings ?? DEFAULT_SETTINGS;

interface LocateOptions extends WorkOptions {
  /** Default: the recording's own. */
  fixes?: FixLog;
  /** The distance over which shadowing is correlated. Default 40. */
  shadowingM?: number;
}

/** Estimates where the emitter in a channel is, from a recorded drive. */
export async function locateInRecording(
  recording: Recording,
  channel: FrequencyRange,
  options: LocateOptions = {},
): Promise<Location> {
  const { fixes = recording.fixes, shadowingM = DEFAULT_SHADOWING_M } = options;
  const { lowHz, highHz } = recording.info.range;
  if (channel.highHz < lowHz || channel.lowHz > highHz) {
    throw new SettingError(
      `The recording covers ${formatFrequency(lowHz)} to ${formatFrequency(highHz)}. Choose a channel in that.`,
    );
  }
  const survey = await fillSurvey(surveyFor(recording, DEFAULT_SETTINGS, surroundings(channel)), recording, options);
  return locateIn(survey, fixes, channel, shadowingM);
}

/** The signals of a saved trace or an earlier recording, to compare later ones with. */
export async function readBaseline(
  path: string,
  settings: Settings,
  unit: LevelUnit,
  options: OpenOptions,
): Promise<Sighting & { name: string }> {
  const recording = await openRecording(path, options);
  try {
    const { name, unit: own } = recording.info;
    if (own !== unit) throw new SettingError(`${name} is in ${own}, and cannot be the baseline for levels in ${unit}.`);
    return {
      ...sightingOf(await fillSurvey(surveyFor(recording, { ...settings, limits: [] }), recording, options)),
      name,
    };
  } finally {
    await recording.close();
  }
}
