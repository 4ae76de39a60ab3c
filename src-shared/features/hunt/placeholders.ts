// The levels that loggers write where they measured nothing, told from real ones by the rest of the log.
import { median } from '../../measure/rank';
import { cutWhere, differences } from '../../lists';
import { counted } from '../../wording';

/** Zero, minus one, runs of nines and the ends of a byte. */
const USUAL = /^(0|-1|-?9{2,}(\.9+)?|-?12[78]|255|-200|-1000)$/;
/** How far a level must lie from the bulk: one of the usual placeholders, one that repeats exactly, and any other. */
const GAP_DB = { usual: 12, repeated: 20, any: 45 };
const MIN_REPEATS = 3;
/** A group with more different values than this was measured. */
const MAX_GROUP_VALUES = 3;
/** With fewer different values than this, a log has no bulk to judge by. */
const MIN_BULK_VALUES = 5;
/** A placeholder jumps from the rows beside it by at least this, and by this many of the log's usual steps. */
const JUMP = { leastDb: 15, usualSteps: 5 };

/** No receiver reads this low. Loggers write such a level, as -200 or -999, where they heard nothing. */
export const SILENCE_DB = -170;
/** In a log of dBm, a few whole numbers from the first upwards are placeholders if all else lies under the second. */
const HIGH_DB = { least: -1, othersUnder: -20 };

/** Jumps are judged on this many rows of a longer log, in stretches spread over all of it. */
const JUDGED = { stretches: 100, rows: 1000 };

/** Values that stand apart from the bulk. The bulk has the most different values, since placeholders may have more rows. */
function apartFromBulk(counts: Map<number, number>): number[] {
  const values = [...counts.keys()].sort((a, b) => a - b);
  const groups = cutWhere(values, (at) => values[at] - values[at - 1] >= GAP_DB.usual);
  if (!groups.some(({ length }) => length >= MIN_BULK_VALUES)) return [];
  const measured = groups.filter(({ length }) => length > MAX_GROUP_VALUES).flat();
  // On the way out from the bulk, each level that is kept widens the bulk: a close pass climbs in large steps.
  return [-1, 1].flatMap((side) => {
    let edge = measured[side < 0 ? 0 : measured.length - 1];
    const outside = values.filter((value) => side * (value - edge) > 0);
    return (side < 0 ? outside.reverse() : outside).filter((value) => {
      const unusualGapDb = (counts.get(value) ?? 0) >= MIN_REPEATS ? GAP_DB.repeated : GAP_DB.any;
      const isApart = Math.abs(value - edge) >= (USUAL.test(String(value)) ? GAP_DB.usual : unusualGapDb);
      if (!isApart) edge = value;
      return isApart;
    });
  });
}

/** A whole number in or near the bulk that the log jumps to and back from, wherever it is. A real level is reached by steps. */
function jumpedTo(levels: readonly number[], counts: Map<number, number>): number | undefined {
  const runs = levels.filter((level, at) => level !== levels[at - 1]);
  const countOf = (value: number): number => counts.get(value) ?? 0;
  const jumpsDb = new Map<number, number[]>();
  runs.forEach((level, at) => {
    if (!Number.isInteger(level) || (countOf(level) < MIN_REPEATS && level !== 0)) return;
    const jumpDb = Math.min(...[runs[at - 1], runs[at + 1]].map((beside = Infinity) => Math.abs(level - beside)));
    if (!jumpsDb.get(level)?.push(jumpDb)) jumpsDb.set(level, [jumpDb]);
  });
  // Between placeholders, real levels jump too, so the commonest is judged alone.
  const suspect = [...jumpsDb]
    .filter(([value, own]) => (own.length >= MIN_REPEATS || value === 0) && median(own) >= JUMP.leastDb)
    .sort(([a], [b]) => countOf(b) - countOf(a))
    .at(0);
  if (!suspect) return undefined;
  const others = runs.filter((level) => level !== suspect[0]);
  const stepsDb = differences(others).map(Math.abs);
  const isOutOfStep = stepsDb.length >= MIN_BULK_VALUES && median(suspect[1]) >= JUMP.usualSteps * median(stepsDb);
  return isOutOfStep ? suspect[0] : undefined;
}

/** These are found even where most of a log was silent, and too few real levels are left to form a bulk. */
function aboveAnyDbm(values: number[]): number[] {
  const high = values.filter((level) => level >= HIGH_DB.othersUnder);
  const hasOthers = values.some((level) => level < HIGH_DB.othersUnder && level > SILENCE_DB);
  const areWhole = high.every((level) => level >= HIGH_DB.least && Number.isInteger(level));
  return hasOthers && areWhole && high.length <= MAX_GROUP_VALUES ? high : [];
}

/** The placeholders among a log's levels, which are in the order of its rows. */
function placeholdersIn(all: Float64Array): Set<number> {
  const strideRows = Math.max(JUDGED.rows, Math.ceil(all.length / JUDGED.stretches));
  const levels: number[] = [];
  for (let at = 0; at < all.length; at += strideRows) levels.push(...all.subarray(at, at + JUDGED.rows));
  const counts = new Map(levels.map((level) => [level, 0]));
  // Placeholders have at most one decimal, and such levels are counted wherever they stand.
  for (const level of all) {
    if (counts.has(level) || Number.isInteger(10 * level)) counts.set(level, (counts.get(level) ?? 0) + 1);
  }
  const found = new Set([...apartFromBulk(counts), ...aboveAnyDbm([...counts.keys()])]);
  for (let round = 0; round < MAX_GROUP_VALUES; round++) {
    const rest = levels.filter((level) => !found.has(level));
    const value = jumpedTo(rest, counts);
    if (value === undefined) break;
    found.add(value);
  }
  return found;
}

function placeholderWarning(count: number, values: Set<number>): string {
  const named = [...values].slice(0, 4).map((value) => Number(value.toFixed(2)));
  return (
    `Left out ${counted(count, 'reading')} with a level of ${named.join(' or ')}${values.size > named.length ? ' or the like' : ''}, ` +
    'which is far from the rest. Loggers write such a level where they measured nothing.'
  );
}

/** The levels to leave out, and what to say of them. @param levels in the order in which they were taken */
export function findPlaceholders(levels: Float64Array): { values: Set<number>; warnings: string[] } {
  const values = placeholdersIn(levels);
  const count = levels.reduce((sum, level) => sum + Number(values.has(level)), 0);
  return { values, warnings: count > 0 ? [placeholderWarning(count, values)] : [] };
}
