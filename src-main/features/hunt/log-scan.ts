// Goes through the rows of another tool's log, for a hunt or for a drive.
import { MAX_FIXES } from '../../../src-shared/fix-log';
import { DISPLAY_UNITS, type DisplayUnit } from '../../../src-shared/measure/corrections';
import { isRealPosition } from '../../../src-shared/position';
import { TABLE_COLUMN } from '../../../src-shared/table-choices';
import type { ByteFile } from '../../files/io/byte-file';
import { degreesIn } from '../../files/positions/coordinates';
import { isLogHeading, levelIn, logColumnsOf, stationColumnsOf } from '../../files/positions/log-columns';
import type { Chooser } from '../../files/tables/chooser';
import { forEachRow, LeftOut, readTableStart } from '../../files/tables/row-stream';
import { ValueCounts } from '../../files/tables/value-counts';
import type { WorkOptions } from '../../recording/work';
import { LogStations, MAX_STATIONS } from './log-stations';

/** No level lies beyond these, whatever the rest of the log holds. */
const POSSIBLE_LEVELS_DB = { low: -250, high: 250 };

/** A row with no position has NaN for its level too, and -1 for its station. */
export interface LogRow {
  fields: string[];
  latitude: number;
  longitude: number;
  level: number;
  station: number;
}

export interface LogHead {
  headings: string[];
  /** The heading of the levels. */
  levelName: string;
  isLoss: boolean;
  unit: DisplayUnit;
  statesUnit: boolean;
  stations: LogStations;
}

/** A loss becomes a level, which is highest at the emitter. One that was written as negative is a level already. */
export function lossesToLevels(levels: Float64Array, { isLoss, levelName }: LogHead): string[] {
  if (!isLoss || levels.reduce((sum, level) => sum + (Math.sign(level) || 0), 0) <= 0) return [];
  levels.forEach((level, at) => (levels[at] = -level));
  return [`"${levelName}" is a loss, so its negative was taken as the level.`];
}

/** Visits each row that the user's filter keeps. `leftOut` tells of those with no position or no level. */
export async function scanLog(
  file: ByteFile,
  chooser: Chooser,
  { isForCoverage, ...options }: WorkOptions & { isForCoverage?: boolean },
  visitorOf: (head: LogHead) => (row: LogRow) => void,
): Promise<LogHead & { warnings: string[]; leftOut: string[] }> {
  const start = await readTableStart(file, isLogHeading, 3);
  if (!start) throw file.error('it has no rows of a latitude, a longitude and a level.');
  // Logs that were joined under titles of their own may be of different emitters.
  const headings = start.title ? [...start.headings, TABLE_COLUMN] : start.headings;
  const withTitle = (fields: string[], title = ''): string[] =>
    start.title ? [...start.headings.map((_, at) => fields[at] ?? ''), title] : fields;
  const counts = new ValueCounts(headings.length, stationColumnsOf(headings));
  const sheet = { headings, rows: start.rows.map((fields) => withTitle(fields, start.title)), counts: () => counts };
  chooser.begin(sheet);
  const columns = logColumnsOf(chooser, sheet, isForCoverage);
  const stations = new LogStations(chooser, headings);
  const isKept = chooser.filter();
  const unit = DISPLAY_UNITS.find((known) => known === columns.unit?.unit) ?? 'dB';
  const [levelName, statesUnit] = [headings[columns.level], Boolean(columns.unit?.unit)];
  const head = { headings, levelName, isLoss: columns.isLoss, unit, statesUnit, stations };
  const visit = visitorOf(head);

  let whole = 0;
  const [unplaced, unmeasured] = [new LeftOut(), new LeftOut()];
  const stream = { ...options, isHeading: isLogHeading, mostRows: MAX_FIXES };
  const warnings = await forEachRow(file, start, stream, (written, number, title) => {
    const fields = withTitle(written, title);
    stations.roundCarriers(fields);
    counts.add(fields);
    if (!isKept(fields)) return;
    const [latitude, longitude] = [degreesIn(fields, columns.latitude), degreesIn(fields, columns.longitude)];
    if (!isRealPosition(latitude, longitude)) {
      unplaced.add(number);
      return visit({ fields, latitude: NaN, longitude: NaN, level: NaN, station: -1 });
    }
    const level = levelIn(fields, columns);
    if (!(level > POSSIBLE_LEVELS_DB.low && level < POSSIBLE_LEVELS_DB.high)) {
      unmeasured.add(number);
      return visit({ fields, latitude, longitude, level: NaN, station: -1 });
    }
    if (whole++ === MAX_FIXES) throw file.error(`it has over ${MAX_FIXES} rows.`);
    visit({ fields, latitude, longitude, level, station: stations.add(fields) });
    if (stations.count > MAX_STATIONS) throw chooser.ask('where', `it names over ${MAX_STATIONS} stations.`);
  });
  if (unmeasured.count > 0 && whole === 0) {
    throw chooser.ask('column', `no row has a level in column ${chooser.nameOf(columns.level)}.`);
  }
  if (whole === 0) {
    if (unplaced.count === 0 && chooser.conditions.length > 0) throw chooser.noRowKept();
    throw file.error(
      'no row has a position in decimal degrees, or in degrees, minutes and seconds, with one hemisphere of N, S, E and W.',
    );
  }
  const leftOut = [...unplaced.warnings('with no position'), ...unmeasured.warnings('with no level')];
  return { ...head, warnings, leftOut };
}
