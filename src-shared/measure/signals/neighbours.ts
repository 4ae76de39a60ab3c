// Parts narrow neighbours whose skirts overlap. Each has a summit of its own while it is on, even on the other's skirt.
import { EDGE_RATIO } from '../detect';
import { highest, sharedCells, sizeOf, stretchesWhere, sumOf, topOf, type Cells } from './cells';
import type { Plateau, Profile } from './plateaus';
import { MIN_RASTER_HZ } from './sidebands';
import type { Tally } from './tally';

/** A modulated carrier's summit moves over at most this many cells. */
const SUMMIT_CELLS = 7;
/** Finer cells resolve a carrier's modulation, and show the valley between neighbours plainly. */
const LEAST_CELL_HZ = 1e3;
const EXPLAINED_SHARE = 0.85;
const MIN_SUMMITS = 3;
/** Carriers further apart than this are parted by a valley that needs no help. */
const REACH_CELLS = 16;
/** Neighbours have a valley of 5 dB, or differ by 6 dB and in how often they are on. The two horns of FM do neither. */
const UNLIKE = { valley: 3, count: 1.25, power: 4 };

interface Carrier {
  /** The centre of its power, in cells. */
  centre: number;
  top: number;
  count: number;
}

const ratioOf = (a: number, b: number): number => Math.max(a / b, b / a);

/** Where summits pile up, clear of the noise. */
function carriersIn({ tally, on, hopped }: Profile, stretch: Cells): Carrier[] {
  const { summits, energy, seen } = tally;
  const isPiled = (cell: number): boolean =>
    summits[cell] > 0 && 12 * summits[cell] > highest({ first: cell - 2, last: cell + 2 }, (at) => summits[at] || 0);
  const carriers: (Carrier & { cells: Cells })[] = [];
  for (const pile of stretchesWhere(stretch, isPiled)) {
    const before = carriers.at(-1);
    // FM has a summit at each of its horns.
    const isHorn =
      before &&
      (pile.first - before.cells.last) * tally.cellHz < MIN_RASTER_HZ &&
      ratioOf(seen.peakPower[topOf(pile, summits)], seen.peakPower[before.top]) < 2 &&
      pile.last - before.cells.first < SUMMIT_CELLS;
    const cells = isHorn ? { first: before.cells.first, last: pile.last } : pile;
    const top = topOf(cells, summits);
    const count = Math.min(on[top], sumOf(cells, summits));
    if (count < MIN_SUMMITS || hopped[top] || energy[top] < 3 * tally.summitRatio * count) continue;
    let moment = 0;
    for (let cell = cells.first; cell <= cells.last; cell++) moment += cell * summits[cell];
    if (isHorn) carriers.pop();
    carriers.push({ cells, top, count, centre: moment / sumOf(cells, summits) });
  }
  return carriers.filter(({ cells }) => sizeOf(cells) <= SUMMIT_CELLS);
}

function valleyBetween({ energy }: Tally, lower: Carrier, upper: Carrier): number {
  let valley = lower.top + 1;
  for (let cell = valley; cell < upper.top; cell++) if (energy[cell] < energy[valley]) valley = cell;
  return valley;
}

function areNeighbours(tally: Tally, lower: Carrier, upper: Carrier): boolean {
  const { energy, seen, cellHz } = tally;
  const apart = upper.centre - lower.centre;
  if (apart > REACH_CELLS || apart * cellHz < MIN_RASTER_HZ) return false;
  return (
    Math.min(energy[lower.top], energy[upper.top]) > UNLIKE.valley * energy[valleyBetween(tally, lower, upper)] ||
    (ratioOf(lower.count, upper.count) > UNLIKE.count &&
      ratioOf(seen.peakPower[lower.top], seen.peakPower[upper.top]) > UNLIKE.power) ||
    // Neither would be on so seldom if they were one.
    (tally.on[valleyBetween(tally, lower, upper)] > 1.3 * Math.max(lower.count, upper.count) &&
      Math.min(energy[lower.top], energy[upper.top]) > 1.6 * energy[valleyBetween(tally, lower, upper)])
  );
}

/** Each reaches as far to both sides: 26 dB down, but not past the valley. */
function plateausOf(tally: Tally, row: Carrier[]): Plateau[] {
  const { energy } = tally;
  const valleys = row.slice(1).map((upper, index) => valleyBetween(tally, row[index], upper));
  return row.map(({ centre, top, count }, index) => {
    let [first, last] = [top, top];
    const edge = Math.max(energy[top] / EDGE_RATIO, tally.summitRatio * count);
    while (energy[first - 1] > edge && first - 1 > (valleys[index - 1] ?? -1)) first--;
    while (energy[last + 1] > edge && last + 1 < (valleys[index] ?? Infinity)) last++;
    const reach = Math.max(0, Math.min(centre - first, last - centre)) + 0.9;
    return { first: Math.ceil(centre - reach), last: Math.floor(centre + reach), count, covered: 0 };
  });
}

/** The plateaus of a stretch, with those of each row of narrow neighbours read from their summits instead. */
export function withNeighbours(profile: Profile, stretch: Cells, plateaus: Plateau[]): Plateau[] {
  const { tally, on } = profile;
  if (tally.cellHz < LEAST_CELL_HZ) return plateaus;
  const rows: Carrier[][] = [];
  carriersIn(profile, stretch).forEach((carrier, index, all) => {
    if (index > 0 && areNeighbours(tally, all[index - 1], carrier)) rows[rows.length - 1].push(carrier);
    else rows.push([carrier]);
  });
  let result = plateaus;
  for (const row of rows.filter(({ length }) => length > 1)) {
    const own = plateausOf(tally, row);
    const cells = { first: own[0].first, last: own[own.length - 1].last };
    // Under a wide signal, summits are hidden or are those of its noise.
    const covered = Math.min(on[cells.first - REACH_CELLS] || 0, on[cells.last + REACH_CELLS] || 0);
    if (covered > tally.observations / 10) continue;
    const isOther = (plateau: Plateau): boolean =>
      sharedCells(plateau, cells) < -1 || (sizeOf(plateau) > 2 * sizeOf(cells) && plateau.count < 2 * covered);
    // The ripple of wider signals has summits too, but they hold only part of the power.
    const powerOf = (all: Plateau[]): number => all.reduce((sum, plateau) => sum + sumOf(plateau, tally.energy), 0);
    const replaced = result.filter((plateau) => !isOther(plateau));
    const isExplained = (plateau: Plateau): boolean =>
      powerOf(own.filter((one) => sharedCells(one, plateau) > 0)) > EXPLAINED_SHARE * powerOf([plateau]);
    if (replaced.every((plateau) => isExplained(plateau) || plateau.count < tally.observations / 2)) {
      result = [...result.filter(isOther), ...own];
    }
  }
  return result;
}
