// What the columns of a level log hold: as the user chose, or else by their names.
import { COMMON_LABELS, LETTER_O_LABEL, TABLE_COLUMN, type TableForm } from '../../../src-shared/table-choices';
import { parseLevel, withLeadingMinus } from '../io/fields';
import type { Chooser, Sheet } from '../tables/chooser';
import { frequencyUnitsIn, levelUnitOf, levelUnitsIn, type StatedUnit } from '../tables/stated-units';
import { splitQuantity } from '../tables/table-lines';
import { coordinateAt, coordinateColumns, settledPair, namesAxis, spacedName, type Coordinate } from './coordinates';

export const LOG_FORM: TableForm = {
  kind: 'level log',
  labels: {
    column: 'Level',
    levelUnit: 'Levels are in',
    latitudeColumn: 'Latitude',
    longitudeColumn: 'Longitude',
    letterO: LETTER_O_LABEL,
    stationColumn: 'Station',
    where: COMMON_LABELS.where,
  },
  optional: ['stationColumn'],
  automatic: ['stationColumn'],
  levelUnits: ['dBm', 'dBµV', 'dBµV/m', 'dB', 'mW', 'µV', 'V/m'],
};

const LEVEL = /level|rssi|rsrp|rscp|rx ?lev|(?<![a-z])rss(?![a-z])|power|signal|strength|pegel/i;
const NOT_A_LEVEL = /snr|sinr|noise|tx|gain|batt|floor|std|sigma|variance/i;
/** One cell's own level, where an RSSI also holds its neighbours and the noise. */
const OF_SERVING_CELL = /^(ss.?)?(rsrp|rscp)/i;
/** A loss falls where a level rises. */
const LOSS = /loss|atten|d(ä|ae)mpf|^[mb]?pl(?![a-z])/i;
const STATION =
  /^(serving )?(pci|psc|bsic|n?e?ci|cid|e?cgi|lac|tac|plmn|mnc|cell|sector|site|[eg] ?nb|e ?node ?b|node|b?ssid|mac|station|beacon|gateway|transmitter|emitter|tx|ap|call ?sign|(phys\w* |raw ?)?cell|dev ?eui|[a-z]*arfcn|ch|chan(nel)?)( ?(id|identity|name|no|number|addr(ess)?|hex))?$|bssid/i;
const FREQUENCY = /freq/i;
const NOT_A_CARRIER = /err|offset|drift|shift|doppler|width|bw\b|rate|span|dev/i;

export interface LevelColumn {
  level: number;
  isLoss: boolean;
  unit: StatedUnit | undefined;
  /** Whether the user chose the unit, which then overrules one after a number. */
  isUnitChosen: boolean;
}

export interface LogColumns extends LevelColumn {
  latitude: Coordinate;
  longitude: Coordinate;
}

export const isLogHeading = (line: string): boolean =>
  namesAxis(line, 'latitude') &&
  namesAxis(line, 'longitude') &&
  !/^\W*(time\W+)?frequency_hz|frequency_hz.*rbw_hz/i.test(line);

const columnsWhere = (headings: readonly string[], test: (name: string) => unknown): number[] =>
  headings.flatMap((name, column) => (test(name) ? column : []));

export const isCarrierColumn = (name: string): boolean =>
  (FREQUENCY.test(name) || frequencyUnitsIn(name).length > 0) && !NOT_A_CARRIER.test(name) && !LEVEL.test(name);

/** The columns that name what was heard, by an identity or by a frequency. */
export function stationColumnsOf(headings: readonly string[]): number[] {
  // A Wi-Fi scan such as WiGLE's: an access point keeps its address when it changes its name or its channel.
  const address = columnsWhere(headings, (name) => /^(mac|bssid)$/i.test(name));
  if (address.length === 1 && headings.some((name) => /^ssid$/i.test(name))) return address;
  const isIdentity = (name: string): boolean =>
    name === TABLE_COLUMN || STATION.test(spacedName(name).replace(/^(lte|nr|gsm|umts|wi ?fi) /i, ''));
  return columnsWhere(headings, (name) => isIdentity(name) || isCarrierColumn(name));
}

export function levelCandidates(
  { headings, rows }: Pick<Sheet, 'headings' | 'rows'>,
  isForCoverage: boolean,
): number[] {
  // "Level" also heads a building's floors and a phone's bars, so with only such values it has no precedence.
  const holdsDecibels = (name: string): boolean =>
    rows.some((fields) => /\d[.,]\d|\d\d\d|[3-9]\d|-\d\d/.test(fields[headings.indexOf(name)] ?? ''));
  const mayBeLevel = (name: string): boolean => !NOT_A_LEVEL.test(name) && !LOSS.test(name);
  const tests = [
    (name: string) => /^level$/i.test(name) && holdsDecibels(name),
    (name: string) => LEVEL.test(name) && !/^level$/i.test(name) && mayBeLevel(name),
    (name: string) => levelUnitsIn(name, true).length > 0 && mayBeLevel(name),
    (name: string) => /^level$/i.test(name),
    (name: string) => LOSS.test(name) && !/packet|ping|cable|%/i.test(name),
  ];
  const found = tests.map((test) => columnsWhere(headings, test)).find(({ length }) => length > 0) ?? [];
  const isOwn = (column: number): number => Number(OF_SERVING_CELL.test(headings[column]));
  // Coverage is that of the serving cell, where a hunt may be after any signal.
  return isForCoverage && found.some(isOwn) ? found.filter(isOwn) : found.sort((a, b) => isOwn(b) - isOwn(a));
}

export const numericColumns = ({ headings, rows }: Sheet): number[] =>
  [...headings.keys()].filter((column) => rows.some((fields) => /\d/.test(fields[column] ?? '')));

/** A coordinate is never guessed from its values, so that latitude and longitude are never the wrong way round. */
export function logColumnsOf(chooser: Chooser, sheet: Sheet, isForCoverage = false): LogColumns {
  const { headings, rows } = sheet;
  const numeric = numericColumns(sheet);
  const pair = (['latitude', 'longitude'] as const).map((axis) =>
    coordinateAt(
      axis,
      chooser.named(`${axis}Column`, axis, coordinateColumns(axis, headings, rows), numeric),
      headings,
      rows,
    ),
  );
  const [latitude, longitude] = settledPair(chooser, pair, rows);
  const level = levelColumnOf(chooser, sheet, isForCoverage);
  chooser.checkApart({ column: level.level, latitudeColumn: latitude.column, longitudeColumn: longitude.column });
  return { latitude, longitude, ...level };
}

export function levelColumnOf(chooser: Chooser, sheet: Sheet, isForCoverage: boolean): LevelColumn {
  const { headings, rows } = sheet;
  const level = chooser.named('column', 'level', levelCandidates(sheet, isForCoverage), numericColumns(sheet));
  const inField = levelUnitOf(splitQuantity(rows.at(0)?.[level]).unit) ?? undefined;
  const { chosen, stated } = chooser.levelUnit(() => levelUnitsIn(headings[level]).at(0) ?? inField);
  if (!chosen && stated?.unit === null) {
    throw chooser.ask('levelUnit', `its levels are in "${stated.text}", which cannot be converted to decibels.`);
  }
  const isLoss = LOSS.test(headings[level]);
  return { level, isLoss, unit: chosen ?? stated, isUnitChosen: chosen !== undefined };
}

/** In decibels, by the field's own unit or else the column's. NaN for "60 %". */
export function levelIn(fields: readonly string[], columns: LevelColumn): number {
  const { number, unit } = splitQuantity(withLeadingMinus(fields[columns.level] ?? ''));
  const isColumns = unit === '' || unit === columns.unit?.text || (columns.isUnitChosen && levelUnitOf(unit));
  const stated = isColumns ? columns.unit : levelUnitOf(unit);
  return stated === null ? NaN : (stated?.toDb(parseLevel(number)) ?? parseLevel(number));
}
