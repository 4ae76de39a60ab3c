// Parts narrow neighbours whose skirts overlap. Each has a summit of its own while it is on, even on the other's skirt.
import { highest, sizeOf, sumOf, topOf, type Cells } from './cells';
import { MIN_RASTER_HZ } from './sidebands';
import { NARROW_CELLS, type Tally } from './tally';

/** A modulated carrier's summit moves this many cells to either side. */
const SUMMIT_REACH = 1;
const MIN_SUMMITS = 3;
/** Of the summits within three times the reach, a carrier has this share. Those of noise lie anywhere. */
const CARRIER_SHARE = 0.85;
/** Neighbours differ by more than this in how often they are on, and by 6 dB. The two horns of an FM signal do not. */
const UNLIKE = { count: 1.25, power: 4 };

const around = (cell: number, reach: number): Cells => ({ first: cell - reach, last: cell + reach });

/** In how many observations a carrier had its summit at a cell. 0 if the summits there are scattered. */
function summitsAt({ summits }: Tally, cell: number): number {
  const count = sumOf(around(cell, SUMMIT_REACH), summits);
  return count >= CARRIER_SHARE * sumOf(around(cell, 2 * SUMMIT_REACH), summits) ? count : 0;
}

/** The cells at which carriers stand, in order of frequency. */
function carriersIn(tally: Tally, cells: Cells): number[] {
  const { summits } = tally;
  const carriers: number[] = [];
  for (let cell = cells.first; cell <= cells.last; cell++) {
    const isTop = summits[cell] > 0 && topOf(around(cell, 2), summits) === cell;
    if (isTop && summitsAt(tally, cell) >= MIN_SUMMITS) carriers.push(cell);
  }
  return carriers;
}

/** Cuts between carriers that come and go on their own. */
export function splitNeighbours(tally: Tally, stretch: Cells): Cells[] {
  if (sizeOf(stretch) > NARROW_CELLS) return [stretch];
  const { energy, seen, cellHz } = tally;
  const ratioOf = (a: number, b: number): number => Math.max(a / b, b / a);
  const peakAt = (cell: number): number => highest(around(cell, SUMMIT_REACH), (at) => seen.peakPower[at] || 0);
  const pieces: Cells[] = [];
  let { first } = stretch;
  carriersIn(tally, stretch).forEach((upper, index, carriers) => {
    const lower = carriers[index - 1];
    const areNeighbours =
      (upper - lower) * cellHz >= MIN_RASTER_HZ &&
      ratioOf(summitsAt(tally, lower), summitsAt(tally, upper)) > UNLIKE.count &&
      ratioOf(peakAt(lower), peakAt(upper)) > UNLIKE.power;
    if (!areNeighbours) return;
    let valley = lower + 1;
    for (let cell = valley; cell < upper; cell++) if (energy[cell] < energy[valley]) valley = cell;
    pieces.push({ first, last: valley - 1 });
    first = valley + 1;
  });
  return [...pieces, { first, last: stretch.last }];
}
