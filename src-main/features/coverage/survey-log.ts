// Another tool's survey: rows of a level, with x and y, or with a latitude and a longitude.
import { extent } from 'd3-array';
import { messageOf } from '../../../src-shared/errors';
import type { Drive } from '../../../src-shared/features/drive/drive';
import type { MappedDrive } from '../../../src-shared/features/drive/mapped';
import { findPlaceholders } from '../../../src-shared/features/hunt/placeholders';
import { MAX_FIXES } from '../../../src-shared/fix-log';
import { distanceM, type Place } from '../../../src-shared/local-plane';
import { median, quantile } from '../../../src-shared/measure/rank';
import { isRealPosition } from '../../../src-shared/position';
import type { TableForm } from '../../../src-shared/table-choices';
import { counted } from '../../../src-shared/wording';
import type { ByteFile } from '../../files/io/byte-file';
import { textHead } from '../../files/io/text';
import { isLogHeading, levelIn, LOG_FORM } from '../../files/positions/log-columns';
import type { Chooser } from '../../files/tables/chooser';
import { forEachRow, LeftOut, readTableStart } from '../../files/tables/row-stream';
import { ValueCounts } from '../../files/tables/value-counts';
import type { WorkOptions } from '../../recording/work';
import { isOwnLog } from '../drive/log-file';
import { readDrive } from '../drive/open';
import { timeIn } from '../drive/other-columns';
import { hasAllRows } from '../drive/other-log';
import { LogStations, MAX_STATIONS } from '../hunt/log-stations';
import { CUT_SHORT, surveyOfDrive } from './drive-survey';
import { isSurveyHeading as isHeading, metricColumns, namesAxes } from './survey-columns';

export interface SurveyLog {
  name: string;
  /** Null if it states none. */
  unit: string | null;
  /** x and y in metres, and the level. */
  rows: [number, number, number | null][];
  /** For a log of latitudes and longitudes: x runs east from here, and y north. */
  origin: Place | null;
  /** For such a log too: its route, and the channel that the rows are of, which the user may not have chosen. */
  drive?: { mapped: MappedDrive; channel: number; isOneOfSeveral: boolean };
  /** For a log of x and y. */
  hasTimes?: boolean;
  /** Why it cannot pass. */
  doubts: string[];
  warnings: string[];
}

const FORM: TableForm = { ...LOG_FORM, kind: 'survey', labels: { xColumn: 'x', yColumn: 'y', ...LOG_FORM.labels } };
const MAX_COORDINATE_M = 1e8;
const MAX_LEVEL_DB = 1e4;
/** No antenna is carried this much higher or lower on one floor. */
const STOREY_HEIGHT_M = 2.4;

/** Fixes that stay within this are a building's, or its wandering GNSS. */
const SITE = { sideM: 300, strayShare: 0.1 };
const BOTH_PLACES = "The log's latitudes and longitudes stay at one site, so its x and y were used.";

const hasNoDegrees = (error: unknown): boolean => messageOf(error).includes('no row has a position in');

function staysAtOneSite({ readings }: Drive): boolean {
  const placed = readings.filter(({ latitude, longitude }) => isRealPosition(latitude, longitude));
  const [low, high] = [SITE.strayShare, 1 - SITE.strayShare].map((share) => ({
    latitude: quantile(
      placed.map(({ latitude }) => latitude),
      share,
    ),
    longitude: quantile(
      placed.map(({ longitude }) => longitude),
      share,
    ),
  }));
  return distanceM(low, high) <= SITE.sideM;
}

const refusalOfLoss = (chooser: Chooser, heading: string): Error =>
  chooser.ask('column', `"${heading}" is a loss, and coverage needs a level.`);

export function readSurveyLog(
  path: string,
  chooser: Chooser,
  work: WorkOptions,
  mostRows = MAX_FIXES,
  channelName?: string,
): Promise<SurveyLog> {
  async function asSurvey(file: ByteFile, reading = readDrive(file, chooser, work)): Promise<SurveyLog> {
    const drive = await reading.catch((error: unknown) => {
      if (!hasNoDegrees(error)) throw error;
      throw chooser.ask(
        'xColumn',
        'no row has a position in degrees. If they are metres, name the columns of x and y.',
      );
    });
    if (drive.table?.isLoss) throw refusalOfLoss(chooser, drive.table.levelName);
    const log = surveyOfDrive(drive, channelName);
    if (log.rows.length > mostRows) throw file.error(`it has over ${mostRows} rows.`);
    return { ...log, warnings: [...log.warnings, ...chooser.warnings] };
  }
  return chooser.read(path, FORM, async (file) => {
    if (isOwnLog(await textHead(file))) return asSurvey(file);
    const start = await readTableStart(file, isHeading, 3);
    if (!start) throw file.error('it has no rows of x, y and a level, or of a latitude, a longitude and a level.');
    const { headings } = start;
    const counts = new ValueCounts(headings.length);
    const sheet = { headings, rows: start.rows, counts: () => counts };
    chooser.begin(sheet);
    const { xColumn, latitudeColumn } = chooser.choices;
    const hasDegrees = xColumn === undefined && (latitudeColumn !== undefined || isLogHeading(headings.join()));
    if (hasDegrees) {
      const reading = readDrive(file, chooser, work);
      const hasBoth = latitudeColumn === undefined && namesAxes(headings);
      if (!hasBoth || !(await reading.then(staysAtOneSite, hasNoDegrees))) return asSurvey(file, reading);
      chooser.begin(sheet);
    }
    if (channelName !== undefined) {
      throw file.error('it has x and y, so its channel is chosen by a filter of its rows.');
    }
    const columns = metricColumns(chooser, sheet);
    const { level: column, placeIn, height } = columns;
    if (column.isLoss) throw refusalOfLoss(chooser, headings[column.level]);
    const stations = new LogStations(chooser, headings);
    const isKept = chooser.filter();
    const storeys = columns.storeys.map((at) => ({ at, names: new Set<string>() }));
    const [heights, timesMs] = [new Set<number>(), new Set<number>()];

    const log: SurveyLog = {
      name: file.name,
      unit: column.unit?.unit ?? null,
      rows: [],
      origin: null,
      doubts: [],
      warnings: hasDegrees ? [BOTH_PLACES] : [],
    };
    const [unplaced, unmeasured] = [new LeftOut(), new LeftOut()];
    let hasLostRows = false as boolean;
    const lost = await forEachRow(file, start, { ...work, isHeading, mostRows: MAX_FIXES }, (fields, number) => {
      stations.roundCarriers(fields);
      counts.add(fields);
      if (!isKept(fields)) return;
      const [[x, y], read] = [placeIn(fields), levelIn(fields, column)];
      const level = Math.abs(read) < MAX_LEVEL_DB ? read : null;
      if (!(Math.hypot(x, y) < MAX_COORDINATE_M)) {
        hasLostRows ||= level !== null;
        return unplaced.add(number);
      }
      if (log.rows.length === mostRows) throw file.error(`it has over ${mostRows} rows.`);
      if (level === null) unmeasured.add(number);
      if (stations.count < MAX_STATIONS) stations.add(fields);
      for (const { at, names } of storeys) if (names.size < 2 && fields[at]) names.add(fields[at]);
      if (height) heights.add(height.in(fields));
      if (timesMs.size < 2) timesMs.add(timeIn(fields[columns.time] ?? '') || 0);
      log.rows.push([x, y, level]);
    });
    if (log.rows.length === 0) {
      if (unplaced.count === 0 && chooser.conditions.length > 0) throw chooser.noRowKept();
      throw file.error('no row has a position.');
    }
    if (unmeasured.count === log.rows.length) {
      throw chooser.ask('column', `no row has a level in column ${chooser.nameOf(column.level)}.`);
    }
    const mixed = storeys.find(({ names }) => names.size > 1);
    if (mixed) {
      throw chooser.ask('where', `its column "${headings[mixed.at]}" has several values. Keep the rows of one.`);
    }
    if (height && areOfSeveralFloors([...heights].filter(Number.isFinite))) {
      const floors = `The log's column "${height.heading}" shows several floors, which are taken together.`;
      log.doubts.push(`${floors} Keep the rows of one.`);
      log.warnings.push(floors);
    }
    const several = 'The log holds several stations or channels, and their levels are taken together.';
    if (stations.count > 1) {
      log.doubts.push(`${several} Choose the rows of one, or "none" as the station's column.`);
    }
    if (hasLostRows || !hasAllRows(lost)) {
      log.doubts.push(CUT_SHORT);
    }
    log.warnings.push(...lost, ...unplaced.warnings('with no position'), ...chooser.warnings);
    if (unmeasured.count > 0) {
      log.warnings.push(
        `No level was read in ${counted(unmeasured.count, 'row')}, the first being line ${unmeasured.firstLine}. Those places count as not covered.`,
      );
    }
    return withoutPlaceholders({ ...log, hasTimes: timesMs.size > 1 });
  });
}

/** @param heights each once: in metres, or the numbers of floors */
function areOfSeveralFloors(heights: number[]): boolean {
  const [lowest = 0, highest = 0] = extent(heights);
  return highest - lowest >= STOREY_HEIGHT_M || (heights.length > 1 && heights.every(Number.isInteger));
}

/** A placeholder above the real levels must not pass. One under them fails, as the silence that it stands for does. */
function withoutPlaceholders(log: SurveyLog): SurveyLog {
  const levels = Float64Array.from(log.rows.flatMap(([, , level]) => level ?? []));
  const values = findPlaceholders(levels).values;
  const usual = median(levels.filter((level) => !values.has(level)));
  const high = [...values].filter((value) => value > usual && (value >= -1 || usual > 0));
  if (high.length === 0) return log;
  return {
    ...log,
    rows: log.rows.map(([x, y, level]) => [x, y, high.includes(level ?? NaN) ? null : level]),
    warnings: [...log.warnings, `A level of ${high.join(' or ')} is far above the rest, and was taken for no reading.`],
  };
}
