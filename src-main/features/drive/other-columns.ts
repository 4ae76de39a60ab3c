// What the further columns of another tool's log say of a row: its time, its channel, its RSRQ and its SINR.
import { parseLevel } from '../../files/io/fields';
import { spacedName } from '../../files/positions/coordinates';
import { isCarrierColumn } from '../../files/positions/log-columns';
import type { LogHead } from '../hunt/log-scan';

const TIME =
  /^(utc |gps |local )?(time ?stamp|date ?time|time|utc|epoch|first ?seen|zeit|elapsed|t(?=( \(?m?s\)?)?$))\b/i;
const TECHNOLOGY = /^(network ?(mode|tech\w*|type)|tech(nology)?|rat|radio)$/i;
const CHANNEL_NUMBER = /^(\w+ )?([a-z]*arfcn|ch|chan(nel)?)( ?(no|number))?$/i;
export const STOREY_NAME =
  /^(floor|store?y|deck|[eé]tage|stockwerk|geschoss|piso|building|bldg)( ?(id|no|nr|num(ber)?|name|index|level))?$/i;
const RSRQ = /^(lte |nr )?(ss ?)?(rsrq|qual)\b/i;
const SINR = /^(lte |nr )?(ss ?|rs ?)?(sinr|snr|cinr)\b/i;

/** A phone writes whatever level its network has into one column, so an RSRP column also holds RSCP. */
const OLDER_NETWORKS = [
  { pattern: /2g|gsm|gprs|edge/i, name: '2G', levelName: 'Level' },
  { pattern: /3g|umts|wcdma|hs[du]?pa/i, name: '3G', levelName: 'RSCP' },
];
/** Beyond these, a figure is a placeholder. */
const POSSIBLE_DB = { rsrq: [-45, 0], sinr: [-30, 60] };
/** Counts since 1970 that are larger than this are of milliseconds. */
const MOST_EPOCH_S = 1e11;

/** -1 if there is none. */
export const timeColumnOf = (headings: readonly string[]): number =>
  headings.findIndex((heading) => TIME.test(spacedName(heading)));

/** As if it were in UTC, since the zone is seldom stated. A date with slashes may have the day or the month first, and is dropped. NaN if it is no time. */
export function timeIn(field: string): number {
  if (/^\d+([.,]\d+)?$/.test(field)) {
    const count = parseLevel(field);
    return count > MOST_EPOCH_S ? count : 1000 * count;
  }
  const yearFirst = field.replace(/^(\d\d?)\.(\d\d?)\.(\d{4})\b/, '$3-$2-$1');
  const [, year = '1970', month = '1', day = '1', ...clock] =
    /(?:(\d{4})\D(\d\d?)\D(\d\d?)\D+)?(\d\d?)[:.](\d\d)[:.](\d\d(?:[.,]\d+)?)(?![\d.:])/.exec(yearFirst) ?? [];
  const [hours, minutes, seconds] = clock.map(parseLevel);
  return Date.UTC(Number(year), Number(month) - 1, Number(day), hours, minutes) + 1000 * seconds;
}

export interface RowFacts {
  timeMs: number;
  /** Empty if the log has one. */
  channelName: string;
  /** The same, without the carrier. */
  networkName: string;
  levelName: string;
  rsrqDb: number | null;
  sinrDb: number | null;
}

export function otherColumns({ headings, levelName, stations }: LogHead): {
  /** Whether a column names cells or stations, and not only frequencies. */
  namesCells: boolean;
  factsOf(this: void, fields: readonly string[]): RowFacts;
} {
  const names = headings.map(spacedName);
  const time = timeColumnOf(headings);
  const [technology, rsrq, sinr] = [TECHNOLOGY, RSRQ, SINR].map((pattern) =>
    names.findIndex((name) => pattern.test(name)),
  );
  const carriers = stations.columns.filter((at) => isCarrierColumn(headings[at]) || CHANNEL_NUMBER.test(names[at]));
  // Fieldsweep's own export has a `floor` of noise.
  const storeys = names.includes('state') ? [] : [...names.keys()].filter((at) => STOREY_NAME.test(names[at]));
  const isRsrp = /rsrp/i.test(levelName);
  // A neighbour's level must not get the serving cell's quality.
  const hasQuality = !/^(n ?(rx|cell)|neighbo)/i.test(levelName);
  function factsOf(fields: readonly string[]): RowFacts {
    const network = fields[technology] ?? '';
    const older = OLDER_NETWORKS.find(({ pattern }) => pattern.test(network));
    const isNewer = !older && /[45]g|lte|nr/i.test(network);
    const within = (column: number, [least, most]: number[]): number | null => {
      const value = older || !hasQuality ? NaN : parseLevel(fields[column] ?? '');
      return value >= least && value <= most ? value : null;
    };
    const nameBy = (columns: number[]): string =>
      [
        older?.name,
        isNewer && '4G and 5G',
        ...columns.map((at) => /\w/.test(fields[at] ?? '') && `${headings[at]} ${fields[at].slice(0, 60)}`),
      ]
        .filter(Boolean)
        .join(', ');
    return {
      timeMs: timeIn(fields[time] ?? ''),
      channelName: nameBy([...carriers, ...storeys]),
      networkName: nameBy(storeys),
      levelName: older?.levelName ?? (isRsrp || (isNewer && /^level$/i.test(levelName)) ? 'RSRP' : 'Level'),
      rsrqDb: within(rsrq, POSSIBLE_DB.rsrq),
      sinrDb: within(sinr, POSSIBLE_DB.sinr),
    };
  }
  return { namesCells: stations.columns.length > carriers.length, factsOf };
}
