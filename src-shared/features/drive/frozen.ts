// Finds where a meter froze and its log went on repeating one level. A typed or predicted table has no meter to freeze.
import { cutWhere, sum, sumBy } from '../../lists';
import { formatDistance } from '../../local-plane';
import { median } from '../../measure/rank';
import { counted, listed } from '../../wording';

export interface LoggedLevel {
  level: number;
  /** Along the way. Readings of one place have the same. */
  alongM: number;
}

/** Readings of one level in a row. */
export interface Run<Some extends LoggedLevel = LoggedLevel> {
  readings: Some[];
  level: number;
  places: number;
  lengthM: number;
  /** With the step to the next run. */
  reachM: number;
}

export interface FrozenRun<Some extends LoggedLevel> extends Run<Some> {
  /** Whether it may be the least that the meter can show. The true level is then that or lower. */
  isAtFloor: boolean;
}

export interface LogKind {
  hasTimes: boolean;
  isRoute: boolean;
}

/** A run is frozen if chance gives one so long less often than this, and it is this many usual runs long. */
const FROZEN = { chance: 1e-4, usualRuns: 4, leastPlaces: 5, leastRouteM: 100, leastIndoorM: 3 };
/** A run of more than this many times the usual places says nothing of how the meter behaves. */
const USUAL_RUN_FACTOR = 5;
/** Typed levels are multiples of this, and few. */
const TYPED = { stepDb: 5, mostLevels: 3, mostRuns: 9 };
/** A phone renews its level only every few seconds. */
const SLOW_METER = { leastRuns: 20, mostPlaces: 15 };
/** No meter's range ends over this. */
const HIGHEST_FLOOR_DB = -99;
/** Fading takes a level in and out of a ceiling, so that it gathers this many times the places of the level under it. */
const CEILING = { leastReturns: 4, placesFactor: 3 };
/** A run that holds this share of the places leaves too few others to show how the meter behaves. */
const NEARLY_ALL = 0.8;
/** Where phones' reports of RSRP, SS-RSRP, RSCP, RxLev and RSSI end. */
const PHONE_CEILINGS_DBM = [-44, -43, -31, -25, -24, -48, -47, -51];

function runsOf<Some extends LoggedLevel>(series: readonly Some[]): Run<Some>[] {
  return cutWhere(series, (at) => series[at].level !== series[at - 1].level).map((readings, at, all) => {
    const [{ level, alongM: fromM }, { alongM: toM }] = [readings[0], readings[readings.length - 1]];
    const places = sumBy(readings, ({ alongM }, row) => Number(alongM !== readings[row - 1]?.alongM));
    return { readings, level, places, lengthM: toM - fromM, reachM: (all.at(at + 1)?.[0].alongM ?? toM) - fromM };
  });
}

const isRound = ({ level }: Run): boolean => level % TYPED.stepDb === 0;

/** Tells the runs that the log's own behaviour does not allow. Null if that is not a meter's. */
function testOfMeter(runs: Run[], { hasTimes, isRoute }: LogKind): ((run: Run) => boolean) | null {
  const usualPlaces = median(runs.map(({ places }) => places));
  const usual = runs.filter(({ places }) => places <= USUAL_RUN_FACTOR * usualPlaces);
  const isSlowMeter =
    (hasTimes || isRoute) && usual.length >= SLOW_METER.leastRuns && usualPlaces <= SLOW_METER.mostPlaces;
  const isTyped = usual.every(isRound) || new Set(usual.map(({ level }) => level)).size <= TYPED.mostLevels;
  if (isTyped || (usualPlaces > 1 && !isSlowMeter)) return null;
  // The chance that a place repeats the level of the last, by Laplace's rule of succession.
  const places = sumBy(usual, (run) => run.places);
  const repeats = (places - usual.length + 1) / (places + 2);
  const leastM = FROZEN.usualRuns * median(usual.map(({ reachM }) => reachM));
  return (run) =>
    run.lengthM >= leastM &&
    runs.length * repeats ** (run.places - 1) < FROZEN.chance &&
    (!isRound(run) || usual.length > TYPED.mostRuns);
}

/**
 * The highest level, if it is the meter's ceiling. One long run there does not show that, since a freeze gives the same.
 * @param levels of the runs, rising
 */
function ceilingOf(runs: Run[], tooLong: Run[], levels: Float64Array): number | null {
  const highest = levels[levels.length - 1];
  const next = levels.findLast((level) => level < highest);
  const placesAt = (wanted: number | undefined, some: Run[]): number[] =>
    some.filter(({ level }) => level === wanted).map(({ places }) => places);
  const [, ...returns] = placesAt(highest, runs).sort((a, b) => b - a);
  const gathers =
    returns.length >= CEILING.leastReturns && sum(returns) >= CEILING.placesFactor * sum(placesAt(next, runs));
  // A log that starts or ends there may never have crossed it.
  const isPhones =
    PHONE_CEILINGS_DBM.includes(highest) && [runs[0], runs[runs.length - 1]].some(({ level }) => level === highest);
  return isPhones || gathers || placesAt(highest, tooLong).length > 1 ? highest : null;
}

/** @param series in the order of the log */
export function frozenRunsIn<Some extends LoggedLevel>(series: readonly Some[], kind: LogKind): FrozenRun<Some>[] {
  const runs = runsOf(series);
  const leastM = kind.isRoute ? FROZEN.leastRouteM : FROZEN.leastIndoorM;
  const long = runs.filter(({ places, lengthM }) => places >= FROZEN.leastPlaces && lengthM >= leastM);
  if (long.length === 0) return [];
  if (runs.length === 1) {
    return kind.hasTimes && !PHONE_CEILINGS_DBM.includes(runs[0].level) ? [{ ...runs[0], isAtFloor: false }] : [];
  }
  const last = runs[runs.length - 1];
  // Nobody types a time for each of so many equal fractions.
  const isEarlyFreeze =
    kind.hasTimes && !Number.isInteger(last.level) && last.places >= NEARLY_ALL * sumBy(runs, ({ places }) => places);
  if (isEarlyFreeze && long.includes(last)) return [{ ...last, isAtFloor: false }];
  const isTooLong = testOfMeter(runs, kind);
  const tooLong = long.filter((run) => isTooLong?.(run));
  // A meter that runs out of range comes back to that level, and never goes beyond it.
  const levels = Float64Array.from(runs, ({ level }) => level).sort();
  const floor = levels[0] <= HIGHEST_FLOOR_DB || levels[1] === levels[0] ? levels[0] : null;
  const ceiling = ceilingOf(runs, tooLong, levels);
  return tooLong.filter((run) => run.level !== ceiling).map((run) => ({ ...run, isAtFloor: run.level === floor }));
}

/** Of those that are not at the meter's floor. */
export function frozenWarnings(runs: readonly FrozenRun<LoggedLevel>[]): string[] {
  const frozen = runs.filter(({ isAtFloor }) => !isAtFloor);
  if (frozen.length === 0) return [];
  const levels = listed([...new Set(frozen.map(({ level }) => String(Number(level.toFixed(2)))))].slice(0, 4));
  const readings = counted(
    sumBy(frozen, (run) => run.readings.length),
    'reading',
  );
  return [
    `The meter seems to have frozen: it stayed at ${levels} for ${readings}, over ${formatDistance(sumBy(frozen, ({ lengthM }) => lengthM))}. Those count as not measured.`,
  ];
}
