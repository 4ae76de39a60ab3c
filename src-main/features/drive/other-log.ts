// Another tool's log as a drive. Its rows may be of a phone's serving cell, of all that a scanner heard, or of one signal.
import {
  networkOf,
  type Drive,
  type DriveChannel,
  type Heard,
  type Reading,
} from '../../../src-shared/features/drive/drive';
import { frozenRunsIn, frozenWarnings } from '../../../src-shared/features/drive/frozen';
import { routeOf } from '../../../src-shared/features/drive/route';
import { findPlaceholders } from '../../../src-shared/features/hunt/placeholders';
import { groupBy } from '../../../src-shared/lists';
import { distanceM } from '../../../src-shared/local-plane';
import type { DisplayUnit } from '../../../src-shared/measure/corrections';
import { median } from '../../../src-shared/measure/rank';
import { counted } from '../../../src-shared/wording';
import type { ByteFile } from '../../files/io/byte-file';
import type { Chooser } from '../../files/tables/chooser';
import type { WorkOptions } from '../../recording/work';
import { lossesToLevels, scanLog, type LogRow } from '../hunt/log-scan';
import { otherColumns, type RowFacts } from './other-columns';

const MAX_CHANNELS = 200;
/** A phone keeps a cell for many rows. A log that changes cell in this share of its rows lists several at a time. */
const LISTING_SHARE = 0.3;
/** The rows of one scan lie this close together. */
const SAME_SCAN_M = 50;
/** Times are used if nearly all rows have one, and nearly none goes back. */
const MOST_UNTIMED_SHARE = 0.05;
const UNCHECKED = "The levels are another tool's. Its calibration, and any overload, are not known.";
const SILENCE = 'Loggers write such a level where they hear nothing, so those readings count as not heard.';

type Row = Omit<LogRow, 'fields'> &
  RowFacts & {
    /** A placeholder under the real levels, which a logger writes where it hears nothing. */
    silence?: number;
  };

/** @param warnings those of reading its rows. A line of totals that was skipped is no row. */
export const hasAllRows = (warnings: string[]): boolean => warnings.every((warning) => warning.includes('totals'));

/** In order of time, if the log has times. Otherwise they are dropped. */
function ordered(rows: Row[]): Row[] {
  const mostOdd = MOST_UNTIMED_SHARE * rows.length;
  const timed = rows.filter(({ timeMs }) => !Number.isNaN(timeMs));
  const backSteps = timed.filter((row, at) => row.timeMs < timed[at - 1]?.timeMs);
  // A clock that gives only the time of day goes back at midnight, and one that gives only the day stands still.
  const isDated = timed.every(({ timeMs }) => timeMs > 86_400e3);
  const moves = new Set(timed.map(({ timeMs }) => timeMs)).size > 1;
  if (isDated && moves && timed.length === rows.length) return rows.sort((a, b) => a.timeMs - b.timeMs);
  const isUsable = moves && rows.length - timed.length <= mostOdd && backSteps.length <= mostOdd;
  return isUsable ? rows : rows.map((row) => ({ ...row, timeMs: NaN }));
}

function listingOf(rows: Row[]): DriveChannel['lists'] {
  const changes = rows.filter((row, at) => at > 0 && row.station !== rows[at - 1].station);
  return changes.length > LISTING_SHARE * rows.length ? 'some' : 'serving';
}

/** A phone that is handed from carrier to carrier is covered by all of them. One change alone may be two drives in one file. */
function isHandedOver(rows: Row[]): boolean {
  const handovers = rows.filter(
    (row, at) => row.networkName === rows[at - 1]?.networkName && row.channelName !== rows[at - 1].channelName,
  );
  return (
    handovers.length > 1 && listingOf(rows) === 'serving' && handovers.every(({ levelName }) => levelName !== 'Level')
  );
}

/** A placeholder is told by its jumps, and the step from one station of a scan to the next is none. */
const inSeries = (rows: Row[]): Row[] =>
  listingOf(rows) === 'some' ? rows.toSorted((a, b) => a.station - b.station) : rows;

/** Phones give these in dBm, and do not say so. */
function unitOf(stated: DisplayUnit, heading: string, measured: Row[]): DisplayUnit {
  const isPhones = /rsrp|rscp|rssi|rx ?lev/i.test(heading) || measured.some(({ levelName }) => levelName !== 'Level');
  const usual = median(measured.map(({ level }) => level));
  return stated === 'dB' && isPhones && usual > -150 && usual < -25 ? 'dBm' : stated;
}

function readingsOf(
  rows: Row[],
  channels: DriveChannel[],
  indexOf: Map<string, number>,
  cellOf: (row: Row) => string,
): Reading[] {
  const readings: Reading[] = [];
  const latest: (Reading | undefined)[] = [];
  for (const row of rows) {
    const { latitude, longitude, timeMs, level, rsrqDb, sinrDb, silence = null } = row;
    const channel = indexOf.get(row.channelName) ?? 0;
    const own: Heard | null = Number.isNaN(level) ? null : { cell: cellOf(row), level, rsrqDb, sinrDb };
    const scan = channels[channel].lists === 'some' ? latest[channel] : undefined;
    if (scan?.heard && distanceM(scan, row) <= SAME_SCAN_M && !scan.heard.some(({ cell }) => cell === own?.cell)) {
      if (own) scan.heard = [...scan.heard, own].sort((a, b) => b.level - a.level);
      continue;
    }
    const nothing = silence === null ? null : [];
    const heard = own ? [own] : nothing;
    const floor = channels[channel].lists === 'some' ? null : silence;
    readings.push((latest[channel] = { latitude, longitude, timeMs, channel, heard, floor }));
  }
  return readings;
}

/** Takes the level from each reading of a frozen meter, and says so. One at the meter's floor was not heard. */
function dropFrozen(readings: Reading[]): string[] {
  const { distancesM } = routeOf(readings);
  const kind = { isRoute: true, hasTimes: readings.some(({ timeMs }) => Number.isFinite(timeMs)) };
  const series = readings.flatMap((reading, row) =>
    reading.heard?.length && !Number.isNaN(distancesM[row])
      ? { reading, level: reading.heard[0].level, alongM: distancesM[row] }
      : [],
  );
  const runs = [...groupBy(series, ({ reading }) => reading.channel).values()].flatMap((own) =>
    frozenRunsIn(own, kind),
  );
  for (const { readings: frozen, level, isAtFloor } of runs) {
    for (const { reading } of frozen) [reading.heard, reading.floor] = isAtFloor ? [[], level] : [null, null];
  }
  return frozenWarnings(runs);
}

export async function readOtherLog(file: ByteFile, chooser: Chooser, work: WorkOptions): Promise<Drive> {
  const written: Row[] = [];
  const log = await scanLog(file, chooser, { ...work, isForCoverage: true }, (head) => {
    const { factsOf } = otherColumns(head);
    return ({ fields, ...row }) => void written.push({ ...row, ...factsOf(fields) });
  });
  const rows = ordered(written);
  const withLevel = (): Row[] => rows.filter(({ level }) => !Number.isNaN(level));
  const candidates = inSeries(withLevel());
  const levels = Float64Array.from(candidates, ({ level }) => level);
  const placeholders = findPlaceholders(levels);
  const real = levels.map((level) => (placeholders.values.has(level) ? NaN : level));
  const ofLosses = lossesToLevels(real, log);
  const usual = median(real.filter(Number.isFinite));
  candidates.forEach((row, at) => {
    if (!log.isLoss && placeholders.values.has(row.level) && row.level < usual) row.silence = row.level;
    row.level = real[at];
  });
  const silences = candidates.flatMap(({ silence }) => silence ?? []);
  const ofPlaceholders = [
    ...(real.filter(Number.isNaN).length > silences.length ? placeholders.warnings : []),
    ...(silences.length > 0
      ? [
          `A level of ${[...new Set(silences)].slice(0, 4).join(' or ')}, far under the rest, is in ${counted(silences.length, 'reading')}. ${SILENCE}`,
        ]
      : []),
  ];

  const measured = withLevel();
  const { namesCells } = otherColumns(log);
  if (namesCells && isHandedOver(measured)) for (const row of rows) row.channelName = row.networkName;
  const groups = [...groupBy(measured, ({ channelName }) => channelName)].sort(([, a], [, b]) => b.length - a.length);
  if (groups.length > MAX_CHANNELS) throw chooser.ask('where', `it names over ${MAX_CHANNELS} channels.`);
  const channels = groups.map(([name, own]): DriveChannel => ({
    name: name || (groups.length > 1 ? 'No channel named' : 'whole log'),
    lists: namesCells ? listingOf(own) : 'no cells',
    levelName: own[0].levelName,
    target: null,
  }));
  const names = log.stations.count > 1 ? log.stations.summary().names : [];
  const cellOf = ({ station }: Row): string => (namesCells ? (names[station] ?? 'Unnamed cell') : '');
  const readings = readingsOf(rows, channels, new Map(groups.map(([name], at) => [name, at])), cellOf);
  const ofFrozen = dropFrozen(readings);
  const networks = new Set(channels.map(({ name }) => networkOf(name)));
  const mixed =
    networks.size > 1
      ? [
          'The phone changed between networks, whose levels are mapped apart. Where it was on one, the others count as not measured.',
        ]
      : [];
  const warnings = [UNCHECKED, ...log.warnings, ...log.leftOut, ...ofPlaceholders, ...ofLosses, ...ofFrozen, ...mixed];
  const { levelName, isLoss, statesUnit } = log;
  return {
    name: file.name,
    unit: unitOf(log.unit, log.levelName, measured),
    channels,
    readings,
    setUp: null,
    table: { levelName, isLoss, statesUnit, isWhole: hasAllRows(log.warnings) },
    warnings,
  };
}
