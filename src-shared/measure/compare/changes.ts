// The differences between two tunings over one range: first the wide ones, then the narrow ones on top of those.
import type { FrequencyRange } from '../../spectrum';
import { fromDb, toDb } from '../../units';
import { highest, sharedCells, sizeOf, stretchesWhere, typical, type Cells } from '../signals/cells';
import { isSure, judgeDifference, type Difference, type Series } from './scatter';
import { meanOf, runningMedian, WIDE_CELLS, type CellGrid, type Side } from './side';
import { LEAST_CHANGE_DB, type ChangeKind, type Comparison } from './types';

const LEAST_RATIO = fromDb(LEAST_CHANGE_DB);
/** A wide change reaches as far as it is this large (1.2 dB). */
const EDGE_RATIO = 1.32;
/** From 12 dB over the floor on, something wide is a signal and no raised floor. So is what is narrower than this. */
const FLOOR = { ratio: 16, cells: 48, share: 0.1 };
/** A narrow difference that traffic may explain is named from 6 dB on. Data that cannot show as much is too little. */
const PLAIN_RATIO = 4;
/** A window leaks a carrier this far. */
const LEAK_CELLS = 32;

type Found = Cells & { kind: ChangeKind | 'unsettled'; deltaDb: number };

/** The search for where `high` is over `low`. It is run both ways. */
class Rises {
  /** The ratio of the two, without what is narrow. */
  readonly #ratios: Float32Array;
  readonly #all: Cells;

  /** @param sign 1 if `high` is the later visit */
  constructor(
    private readonly high: Side,
    private readonly low: Side,
    private readonly grid: CellGrid,
    private readonly sign: 1 | -1,
  ) {
    this.#ratios = runningMedian(high.narrow.map((level, cell) => level / low.narrow[cell]));
    this.#all = { first: 0, last: grid.cells - 1 };
  }

  find(): Found[] {
    const wide = this.#joinedOverSignals(this.#wideStretches().flatMap((cells) => this.#wideChange(cells)));
    return [...wide, ...this.#narrowChanges(wide)];
  }

  #wideStretches(): Cells[] {
    const stretches: Cells[] = [];
    for (const cells of stretchesWhere(this.#all, (cell) => this.#ratios[cell] > EDGE_RATIO)) {
      const before = stretches.at(-1);
      const isAlike = (other: Cells): boolean => Math.abs(toDb(this.#ratioIn(other) / this.#ratioIn(cells))) < 3;
      if (before && cells.first - before.last < WIDE_CELLS && isAlike(before)) before.last = cells.last;
      else stretches.push(cells);
    }
    return stretches.filter((cells) => sizeOf(cells) >= Math.min(WIDE_CELLS, this.grid.cells));
  }

  #ratioIn(cells: Cells): number {
    return typical(cells, (cell) => this.#ratios[cell] || 0);
  }

  #wideChange(cells: Cells): Found[] {
    const { high, low, grid } = this;
    // Signals that stand on the stretch are left out of its level.
    const [highMost, lowMost] = [high, low].map((side) => 4 * typical(cells, (cell) => side.wide[cell] || 0));
    const plain = stretchesWhere(cells, (cell) => high.narrow[cell] <= highMost && low.narrow[cell] <= lowMost);
    const count = plain.reduce((sum, part) => sum + sizeOf(part), 0);
    const levelOf = (levels: Float32Array): number =>
      plain.reduce((sum, part) => sum + meanOf(part, levels) * sizeOf(part), 0) / count;
    const [highLevel, lowLevel] = [high, low].map((side) => levelOf(side.mean));
    const ratio = highLevel / lowLevel;
    if (!(ratio >= LEAST_RATIO)) return [];
    const share = Math.min(1, (2 * (2 * grid.reach + 1)) / count);
    const verdict = this.#judge(ratio, levelOf, share, share);
    if (verdict === 'chance') return [];
    const floor = typical(cells, (cell) => low.floor[cell] || 0);
    const isWide = sizeOf(cells) >= Math.min(FLOOR.cells, FLOOR.share * grid.cells);
    const isFloor =
      lowLevel < FLOOR.ratio * floor &&
      isWide &&
      highLevel < Math.max(FLOOR.ratio * floor, 2 * typical(cells, (cell) => high.floor[cell] || 0));
    if (verdict === 'unsettled' || isFloor) {
      return [{ ...cells, kind: verdict === 'sure' ? 'floor' : verdict, deltaDb: this.sign * toDb(ratio) }];
    }
    return [this.#signalChange(cells, highLevel, lowLevel, floor, floor)];
  }

  /** A signal that is in both visits hides the change of the floor under it. */
  #joinedOverSignals(changes: Found[]): Found[] {
    const { low } = this;
    const joined: Found[] = [];
    for (const change of changes) {
      const before = joined.at(-1);
      const isHidden = (gap: Cells): boolean => typical(gap, (cell) => low.wide[cell] / low.floor[cell] || 0, 0.3) > 2;
      if (
        before?.kind === 'floor' &&
        change.kind === 'floor' &&
        Math.abs(before.deltaDb - change.deltaDb) < LEAST_CHANGE_DB &&
        isHidden({ first: before.last + 1, last: change.first - 1 })
      ) {
        before.deltaDb += ((change.deltaDb - before.deltaDb) * sizeOf(change)) / (sizeOf(before) + sizeOf(change));
        before.last = change.last;
      } else joined.push(change);
    }
    return joined;
  }

  #narrowChanges(wide: Found[]): Found[] {
    const { high, low, grid } = this;
    const { reach } = grid;
    const gains = new Float32Array(grid.cells).fill(1);
    for (const { kind, first, last, deltaDb } of wide) {
      const [from, end] = [Math.max(0, first - 2 * reach), last + 1 + 2 * reach];
      gains.fill(kind === 'floor' ? fromDb(this.sign * deltaDb) : NaN, from, end);
    }
    // A raised floor adds to what stands on it. Where it lies on a wide signal, that signal has its own ratio.
    const addedAt = (cell: number): number => {
      const gain =
        gains[cell] > 1 && low.wide[cell] < 2 * low.floor[cell]
          ? Math.max(gains[cell], this.#ratios[cell])
          : gains[cell];
      return (gain - 1) * Math.min(low.wide[cell], 2 * low.floor[cell]);
    };
    const isOver = (cell: number): boolean => {
      const expected =
        highest({ first: cell - reach, last: cell + reach }, (at) => low.narrow[at] || 0) + addedAt(cell);
      const level = low.narrow[cell] >= 0 ? high.narrow[cell] : NaN;
      return level > LEAST_RATIO * expected && level > LEAST_RATIO * (expected + this.#leakAt(cell));
    };
    const stretches: Cells[] = [];
    for (const core of stretchesWhere(this.#all, isOver)) {
      const cells = { first: Math.max(0, core.first - reach), last: Math.min(grid.cells - 1, core.last + reach) };
      const before = stretches.at(-1);
      if (before && sharedCells(before, cells) >= 0) before.last = cells.last;
      else stretches.push(cells);
    }
    return stretches.flatMap((cells) => {
      const middle = (cells.first + cells.last) >> 1;
      const levelOf = (levels: Float32Array): number => meanOf(cells, levels);
      const [highLevel, lowLevel] = [high, low].map((side) => levelOf(side.mean));
      const added = addedAt(middle) || 0;
      const [highShare, lowShare] = [high, low].map((side) => {
        // A carrier varies only by its beat with the noise under it.
        const noiseShare = Math.min(1, side.wide[middle] / levelOf(side.mean));
        return noiseShare * (2 - noiseShare);
      });
      const ratio = highLevel / (lowLevel + added);
      const verdict = ratio >= LEAST_RATIO ? this.#judge(ratio, levelOf, highShare, lowShare) : 'chance';
      if (verdict === 'chance' || (verdict === 'unsettled' && ratio < PLAIN_RATIO)) return [];
      if (verdict === 'unsettled') return { ...cells, kind: verdict, deltaDb: this.sign * toDb(ratio) };
      // What stands on a wide signal that is in both visits is measured from that signal.
      const isOnWide = sizeOf(cells) < WIDE_CELLS / 2;
      const floor = isOnWide ? low.wide[middle] : low.floor[middle];
      return this.#signalChange(cells, highLevel, lowLevel, floor + added, floor);
    });
  }

  /** The shares are of each side's `noiseVariance` that its level has. */
  #judge(ratio: number, levelOf: (levels: Float32Array) => number, highShare: number, lowShare: number): Difference {
    const { high, low } = this;
    // If nothing has changed, the lower level is a chance dip of the higher one, with that one's noise.
    const highVariance = highShare * (high.noiseVariance + low.noiseVariance);
    return judgeDifference(
      ratio,
      seriesOf(high, levelOf, highVariance),
      seriesOf(low, levelOf, lowShare * low.noiseVariance),
    );
  }

  /** The most that another grid, window or RBW could spread here from carriers nearby. */
  #leakAt(cell: number): number {
    let leak = 0;
    for (let apart = 1; apart <= LEAK_CELLS; apart++) {
      const level = Math.max(this.low.narrow[cell - apart] || 0, this.low.narrow[cell + apart] || 0);
      leak = Math.max(leak, level / Math.max(20, (apart / this.grid.reach) ** 4));
    }
    return leak;
  }

  #signalChange(cells: Cells, highLevel: number, lowLevel: number, highFloor: number, lowFloor: number): Found {
    const { sign } = this;
    if (lowLevel < LEAST_RATIO * lowFloor) {
      return { ...cells, kind: sign > 0 ? 'new' : 'gone', deltaDb: sign * toDb(highLevel / lowLevel) };
    }
    const deltaDb = sign * toDb((highLevel - highFloor) / (lowLevel - lowFloor));
    return { ...cells, kind: sign > 0 ? 'stronger' : 'weaker', deltaDb };
  }
}

function seriesOf(side: Side, levelOf: (levels: Float32Array) => number, noiseVariance: number): Series {
  const { seconds, observations } = side.tuning;
  const batches = side.batches
    .map(({ levels, count }) => ({ level: levelOf(levels), count }))
    .filter(({ level }) => level >= 0);
  return { batches, seconds, observations, noiseVariance };
}

export function changesBetween(now: Side, before: Side, grid: CellGrid): Comparison {
  const all = { first: 0, last: grid.cells - 1 };
  const rangeOf = ({ first, last }: Cells): FrequencyRange => ({
    lowHz: grid.lowHz + first * grid.cellHz,
    highHz: grid.lowHz + (last + 1) * grid.cellHz,
  });
  const result: Comparison = { changes: [], uncompared: [] };
  for (const { kind, deltaDb, ...cells } of [
    ...new Rises(now, before, grid, 1).find(),
    ...new Rises(before, now, grid, -1).find(),
  ]) {
    if (kind === 'unsettled') result.uncompared.push({ ...rangeOf(cells), reason: 'too-seldom' });
    else result.changes.push({ kind, ...rangeOf(cells), deltaDb });
  }
  for (const gap of stretchesWhere(all, (cell) => Number.isNaN(now.mean[cell] + before.mean[cell]))) {
    result.uncompared.push({ ...rangeOf(gap), reason: 'gap' });
  }
  if (!isSure(PLAIN_RATIO, now.noiseVariance + before.noiseVariance, 0)) {
    result.uncompared.push({ ...rangeOf(all), reason: 'too-little-data' });
  }
  return result;
}
