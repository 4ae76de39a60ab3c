// One tuning on the grid that it shares with another. Levels are power per Hz, in which noise does not depend on the RBW,
// and nor does a carrier's sum over a few columns.
import { sumBy } from '../../lists';
import { WeightedMeans } from '../../measure/average';
import { allOf, meanOf, sizeOf, typical, type IndexRange } from '../../measure/index-range';
import { floorAt, noiseFloor, runningMedians } from '../../measure/noise-floor';
import { BUSY_BLOCK, type Tuning } from '../../measure/visit';
import { fromDb } from '../../units';
import type { Series } from './scatter';

/** A running median of this many columns follows the floor and wide signals, and passes over narrow ones. */
export const WIDE_COLUMNS = 25;
/** Fewer pauses do not show whether a carrier is steady. */
const LEAST_PAUSES = 12;

export interface ColumnGrid {
  lowHz: number;
  columnHz: number;
  columns: number;
  /** A carrier lies within this many columns of its centre, at either RBW. */
  reach: number;
}

interface Means {
  levels: Float32Array;
  squares: Float32Array;
}

/** The mean in each column of the grid, times its scale. The tuning's own columns at the edges count in proportion. */
function regrid(
  values: ArrayLike<number>,
  { lowHz, stepHz }: Tuning,
  grid: ColumnGrid,
  scaleAt: (column: number) => number,
): Float32Array {
  const width = grid.columnHz / stepHz;
  const levels = new Float32Array(grid.columns);
  for (let column = 0; column < levels.length; column++) {
    const from = (grid.lowHz - lowHz) / stepHz + column * width;
    const end = Math.min(values.length, Math.ceil(from + width - 1e-6));
    let sum = 0;
    for (let at = Math.max(0, Math.floor(from + 1e-6)); at < end; at++) {
      sum += values[at] * (Math.min(at + 1, from + width) - Math.max(at, from));
    }
    levels[column] = (scaleAt(column) * sum) / width;
  }
  return levels;
}

export const runningMedian = (values: Float32Array): Float32Array =>
  Float32Array.from(runningMedians(values, WIDE_COLUMNS >> 1, 1));

export const levelOver =
  (parts: IndexRange[]) =>
  (levels: Float32Array): number =>
    sumBy(parts, (part) => meanOf(levels, part.first, part.last + 1) * sizeOf(part)) / sumBy(parts, sizeOf);

const smoothed = (levels: Float32Array, reach: number): Float32Array =>
  levels.map((level, column) =>
    level >= 0 ? meanOf(levels, Math.max(0, column - reach), Math.min(levels.length, column + reach + 1)) : NaN,
  );

export class Side {
  readonly batches: (Means & { count: number })[];
  readonly mean: Float32Array;
  readonly squares: Float32Array;
  /** Between wide bursts. NaN where those leave too few pauses. */
  readonly pauses: Means;
  /** The mean over a carrier's reach. */
  readonly narrow: Float32Array;
  /** The same, raised by the RMS where a signal is too brief to move the mean. */
  readonly seen: Float32Array;
  readonly wide: Float32Array;
  readonly floor: Float32Array;
  /** The variance of noise in `narrow`, relative to its square. */
  readonly noiseVariance: number;
  /** The mean square of noise over its squared mean: 2 in single FFTs, and near 1 in averages. */
  readonly noiseMoment: number;

  /** @param gainDb the correction of its levels at a frequency */
  constructor(
    readonly tuning: Tuning,
    grid: ColumnGrid,
    gainDb: (frequencyHz: number) => number,
  ) {
    const { lowHz, columnHz, columns, reach } = grid;
    const scales = Array.from(
      { length: columns },
      (_, column) => fromDb(gainDb(lowHz + (column + 0.5) * columnHz)) / tuning.rbwHz,
    );
    const meansOf = (sum: ArrayLike<number>, squares: ArrayLike<number>, count: number): Means => ({
      levels: regrid(sum, tuning, grid, (column) => scales[column] / count),
      squares: regrid(squares, tuning, grid, (column) => scales[column] ** 2 / count),
    });
    this.batches = tuning.batches.map(({ sum, squares, count }) => ({ ...meansOf(sum, squares, count), count }));
    [this.mean, this.squares] = (['levels', 'squares'] as const).map((key) => {
      const means = new WeightedMeans(columns);
      for (const batch of this.batches) means.add(batch[key], batch.count);
      return means.result();
    });
    const { counts, sum, squares, weight } = tuning.pauses;
    const perPause = (total: number, column: number): number => {
      const count = counts[Math.floor(column / BUSY_BLOCK.columns)];
      return count >= LEAST_PAUSES * weight ? total / count : NaN;
    };
    this.pauses = meansOf(sum.map(perPause), squares.map(perPause), 1);

    this.narrow = smoothed(this.mean, reach);
    this.wide = runningMedian(this.narrow);
    const { medians, spread } = noiseFloor(this.narrow);
    this.floor = this.wide.map((level, column) => Math.min(level, floorAt(medians, column, columns) || level));
    // The roughness about the running median leaves out the shape of the spectrum.
    const roughness = noiseFloor(this.narrow.map((level, column) => level / this.wide[column])).spread;
    this.noiseVariance = (3 * Math.min(spread || 0, 1.2 * (roughness || 0))) ** 2;

    const momentAt = (column: number): number => this.squares[column] / this.mean[column] ** 2;
    const noise = [...this.mean.keys()].filter((column) => this.narrow[column] < 1.5 * this.floor[column]);
    this.noiseMoment = noise.length > 0 ? typical(allOf(noise), (at) => momentAt(noise[at]) || 1) : 1;
    const halfRms = smoothed(this.squares, reach).map((square) => Math.sqrt(square / this.noiseMoment) / 2);
    this.seen = this.narrow.map((level, column) => Math.max(level, halfRms[column] || 0));
  }

  /** The level of a signal while it is on: its power-weighted mean over `under`. Noise-like ones read `noiseMoment` high. */
  levelWhileOn(level: number, square: number, under: number): number {
    const [moment, excess] = [this.noiseMoment, level - under];
    return (square - 2 * moment * under * excess - moment * under ** 2) / excess;
  }

  seriesOf(levelOf: (levels: Float32Array) => number, noiseVariance: number, of: keyof Means = 'levels'): Series {
    const { seconds, observations } = this.tuning;
    const batches = this.batches
      .map((batch) => ({ level: levelOf(batch[of]), count: batch.count }))
      .filter(({ level }) => level >= 0);
    return { batches, seconds, observations, noiseVariance };
  }
}

/** Two visits to one range. */
export interface Pair {
  now: Side;
  before: Side;
  grid: ColumnGrid;
  /** The threshold, as a ratio of powers. */
  leastRatio: number;
}
