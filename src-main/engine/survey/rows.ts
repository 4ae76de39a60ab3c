import { centiDbPowers, NO_LEVEL } from '../../../src-shared/centi-db';
import { mergeFlags, type Flag } from '../../../src-shared/flags';
import type { NoiseFloor } from '../../../src-shared/measure/noise-floor';
import type { Columns, Spectrum } from '../../../src-shared/spectrum';
import { toDb } from '../../../src-shared/units';
import { foldBins, toCentiDb } from '../../dsp/bins';
import { LevelStore } from './level-store';

/** An eight-hour drive of 4,000 bins a second fits. Beyond either, every other row goes. */
const MAX_BYTES = 250e6;
const MAX_ROWS = 2 ** 16;
export const MAX_ROW_BINS = 8192;
/** Beyond this, the use of the grid with the fewest rows is forgotten. */
const MAX_GRID_USES = 64;

/** The frequencies of a row's columns. */
export interface RowGrid {
  lowHz: number;
  stepHz: number;
  columns: number;
  rbwHz: number;
}

/** How much of a survey lies on one grid. */
export interface GridUse {
  grid: RowGrid;
  reduced: boolean;
  rows: number;
}

/** The mean power over a short time. It keeps the RBW, so sums over its columns are still true channel powers. */
export interface SurveyRow {
  /** Of its first frame. */
  timeMs: number;
  middleMs: number;
  /** Neighbours on the same grid share this object. */
  grid: RowGrid;
  /** All the grids of its survey, the latest last. It is kept up to date. */
  uses: readonly GridUse[];
  /** Whether each column is several bins. */
  reduced: boolean;
  unit: Spectrum['unit'];
  /** Into how many equal blocks it is cut for its noise. */
  noiseBlocks: number;
  peakLevel: number;
  flags: readonly Flag[];
  /** Where its hundredths of a dB are: each column's, then each block's noise. Read them with `levelsOf` and `noiseOf`. */
  store: Pick<LevelStore, 'read'>;
  place: number;
}

/** The result is valid until another row is read or added. */
export const levelsOf = (row: SurveyRow, first = 0, count = row.grid.columns): Int16Array =>
  row.store.read(row.place + first, count);

/** The mean noise power around a column. */
export function noiseOf(row: SurveyRow, column: number): number {
  const { columns } = row.grid;
  const [level] = levelsOf(row, columns + Math.floor((column / columns) * row.noiseBlocks), 1);
  return centiDbPowers()[level - NO_LEVEL];
}

export const sameRowGrid = (a: RowGrid, b: RowGrid): boolean =>
  a.lowHz === b.lowHz && a.stepHz === b.stepHz && a.columns === b.columns && a.rbwHz === b.rbwHz;

/** The row that frames are still being averaged into. */
interface Pending {
  row: Omit<SurveyRow, 'store' | 'place'>;
  /** Laid out as it will be stored. */
  power: Float32Array;
  /** Room for the same as levels. The next row takes over both, since fresh memory for each would slow a scan. */
  levels: Int16Array;
  count: number;
}

/** The whole spectrum through time, kept small enough to ask about any band afterwards. */
export class SurveyRows {
  /** Whether it has reached its bound, and dropped rows. */
  isThinned = false;
  #rows: SurveyRow[] = [];
  #store = new LevelStore();
  #bytes = 0;
  #pending: Pending | null = null;
  readonly #uses: GridUse[] = [];

  constructor(private intervalMs: number) {}

  get all(): readonly SurveyRow[] {
    if (!this.#pending) return this.#rows;
    const levels = toCentiDb(this.#pending.power);
    const store = { read: (first: number, count: number) => levels.subarray(first, first + count) };
    return [...this.#rows, { ...this.#pending.row, store, place: 0 }];
  }

  /** A copy to read. */
  filtered(stays: (grid: RowGrid) => boolean): SurveyRows {
    const own = Object.assign(new SurveyRows(this.intervalMs), { isThinned: this.isThinned });
    own.#rows = this.all.filter(({ grid }) => stays(grid));
    return own;
  }

  add(spectrum: Spectrum, mean: Columns, peakPower: number, floor: NoiseFloor): void {
    const pending = this.#pendingFor(spectrum, mean, floor);
    const { row } = pending;
    foldBins(pending.power, mean.power, 'average', 1 / ++pending.count);
    row.middleMs = (row.timeMs + spectrum.timeMs) / 2;
    row.peakLevel = Math.max(row.peakLevel, toDb(peakPower));
    row.flags = mergeFlags(row.flags, spectrum.flags);
  }

  #pendingFor(spectrum: Spectrum, { lowHz, stepHz, power }: Columns, floor: NoiseFloor): Pending {
    const { timeMs, rbwHz, unit, flags } = spectrum;
    const last = this.#pending;
    const own = { lowHz, stepHz, columns: power.length, rbwHz };
    const grid = last && sameRowGrid(last.row.grid, own) ? last.row.grid : own;
    if (grid === last?.row.grid && timeMs < last.row.timeMs + this.intervalMs) return last;
    if (last) this.#keep(last.row, toCentiDb(last.power, last.levels));
    if (this.#bytes > MAX_BYTES || this.#rows.length > MAX_ROWS) this.#thin();

    const { medians, spread } = floor;
    const length = power.length + medians.length;
    const { power: stored, levels } =
      last?.power.length === length ? last : { power: new Float32Array(length), levels: new Int16Array(length) };
    stored.fill(NaN);
    const medianOverMean = (1 - spread ** 2) ** 3;
    for (let block = 0; block < medians.length; block++) stored[power.length + block] = medians[block] / medianOverMean;
    const reduced = power.length < spectrum.power.length;
    this.#countUse(grid, reduced);
    const row = {
      timeMs,
      middleMs: timeMs,
      grid,
      uses: this.#uses,
      reduced,
      unit,
      noiseBlocks: medians.length,
      peakLevel: -Infinity,
      flags,
    };
    return (this.#pending = { row, power: stored, levels, count: 0 });
  }

  #countUse(grid: RowGrid, reduced: boolean): void {
    const uses = this.#uses;
    const known = uses.findIndex((use) => sameRowGrid(use.grid, grid));
    const rows = known < 0 ? 0 : uses.splice(known, 1)[0].rows;
    if (uses.length >= MAX_GRID_USES) uses.sort((a, b) => b.rows - a.rows).pop();
    uses.push({ grid, reduced, rows: rows + 1 });
  }

  #keep(row: Pending['row'], levels: Int16Array): void {
    // Named one by one: a copy made by spreading takes several times the memory.
    const { timeMs, middleMs, grid, reduced, unit, noiseBlocks, peakLevel, flags } = row;
    const store = this.#store;
    this.#rows.push({
      timeMs,
      middleMs,
      grid,
      uses: this.#uses,
      reduced,
      unit,
      noiseBlocks,
      peakLevel,
      flags,
      store,
      place: store.add(levels),
    });
    this.#bytes += levels.byteLength;
  }

  #thin(): void {
    const rows = this.#rows;
    this.isThinned = true;
    this.#rows = [];
    this.#store = new LevelStore();
    this.#bytes = 0;
    for (let index = 0; index < rows.length; index += 2) {
      const row = rows[index];
      const peakLevel = Math.max(row.peakLevel, rows[index + 1]?.peakLevel ?? -Infinity);
      this.#keep({ ...row, peakLevel }, levelsOf(row, 0, row.grid.columns + row.noiseBlocks));
    }
    this.intervalMs = (rows[rows.length - 1].timeMs - rows[0].timeMs) / this.#rows.length;
  }
}

/** A row as a trace. Reduced columns become bins with an RBW of their own width, so that a tone keeps its power. */
export function spectrumOfRow(row: SurveyRow): Spectrum {
  const { lowHz, stepHz, rbwHz } = row.grid;
  const powers = centiDbPowers();
  const ownRbwHz = row.reduced ? Math.max(rbwHz, stepHz) : rbwHz;
  return {
    startHz: lowHz + stepHz / 2,
    binHz: stepHz,
    rbwHz: ownRbwHz,
    window: null,
    power: Float32Array.from(levelsOf(row), (level) => (powers[level - NO_LEVEL] * ownRbwHz) / rbwHz),
    unit: row.unit,
    timeMs: row.timeMs,
    flags: mergeFlags(row.flags, ['reduced']),
  };
}
