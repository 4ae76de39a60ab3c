// One tuning on the grid that it shares with another. Levels are power per Hz, in which noise does not depend on the RBW,
// and nor does a carrier's sum over a few cells.
import { fromDb } from '../../units';
import { noiseFloor, runningMedians } from '../noise-floor';
import type { Cells } from '../signals/cells';
import type { Batch, Tuning } from './visit';

/** A running median of this many cells follows the floor and wide signals, and passes over narrow ones. */
export const WIDE_CELLS = 25;

export interface CellGrid {
  lowHz: number;
  cellHz: number;
  cells: number;
  /** A carrier lies within this many cells of its centre, at either RBW. */
  reach: number;
}

/** A batch's mean in each cell, edge columns in proportion. */
function regrid(
  { sum: values, count }: Batch,
  { lowHz, stepHz }: Tuning,
  grid: CellGrid,
  scales: number[],
): Float32Array {
  const width = grid.cellHz / stepHz;
  const levels = new Float32Array(grid.cells);
  for (let cell = 0; cell < levels.length; cell++) {
    const from = (grid.lowHz - lowHz) / stepHz + cell * width;
    const end = Math.min(values.length, Math.ceil(from + width - 1e-6));
    let sum = 0;
    for (let column = Math.max(0, Math.floor(from + 1e-6)); column < end; column++) {
      sum += values[column] * (Math.min(column + 1, from + width) - Math.max(column, from));
    }
    levels[cell] = (scales[cell] * sum) / width / count;
  }
  return levels;
}

/** The mean of those that are no gap. */
export function meanOf({ first, last }: Cells, values: ArrayLike<number>): number {
  let [sum, count] = [0, 0];
  for (let cell = first; cell <= last; cell++) {
    if (!(values[cell] >= 0)) continue;
    sum += values[cell];
    count++;
  }
  return sum / count;
}

export const runningMedian = (values: Float32Array): Float32Array =>
  Float32Array.from(runningMedians(values, WIDE_CELLS >> 1, 1));

export class Side {
  readonly batches: { levels: Float32Array; count: number }[];
  readonly mean: Float32Array;
  /** The mean over a carrier's reach. */
  readonly narrow: Float32Array;
  readonly wide: Float32Array;
  readonly floor: Float32Array;
  /** The variance of noise in `narrow`, relative to its square. */
  readonly noiseVariance: number;

  /** @param gainDb what is added to its levels at a frequency */
  constructor(
    readonly tuning: Tuning,
    grid: CellGrid,
    gainDb: (frequencyHz: number) => number,
  ) {
    const { lowHz, cellHz, cells, reach } = grid;
    const scales = Array.from(
      { length: cells },
      (_, cell) => fromDb(gainDb(lowHz + (cell + 0.5) * cellHz)) / tuning.rbwHz,
    );
    this.batches = tuning.batches.map((batch) => ({ levels: regrid(batch, tuning, grid, scales), count: batch.count }));
    this.mean = Float32Array.from(scales, (_, cell) => {
      let [sum, total] = [0, 0];
      for (const { levels, count } of this.batches) {
        if (!(levels[cell] >= 0)) continue;
        sum += count * levels[cell];
        total += count;
      }
      return sum / total;
    });
    this.narrow = this.mean.map((level, cell) =>
      level >= 0 ? meanOf({ first: cell - reach, last: cell + reach }, this.mean) : NaN,
    );
    this.wide = runningMedian(this.narrow);
    const { medians, spread } = noiseFloor(this.narrow);
    this.floor = this.wide.map((level, cell) =>
      Math.min(level, medians[Math.floor((cell * medians.length) / cells)] || level),
    );
    // The roughness about the running median leaves out the shape of the spectrum.
    const roughness = noiseFloor(this.narrow.map((level, cell) => level / this.wide[cell])).spread;
    this.noiseVariance = (3 * Math.min(spread || 0, 1.2 * (roughness || 0))) ** 2;
  }
}
