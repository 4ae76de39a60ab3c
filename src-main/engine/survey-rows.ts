import { centiDbPowers, NO_LEVEL } from '../../src-shared/centi-db';
import { mergeFlags, type Flag } from '../../src-shared/flags';
import type { NoiseFloor } from '../../src-shared/measure/noise-floor';
import type { Spectrum } from '../../src-shared/spectrum';
import { toDb } from '../../src-shared/units';
import { foldBins, toCentiDb } from '../dsp/bins';
import type { Columns } from '../dsp/reduce';
import { LevelStore } from './level-store';

/** An eight-hour drive of 4,000 bins a second fits. Beyond either, every other row goes. */
const MAX_BYTES = 250e6;
const MAX_ROWS = 2 ** 16;
export const MAX_ROW_BINS = 8192;

/** The frequencies of a row's columns. */
export interface RowGrid {
  lowHz: number;
  stepHz: number;
  columns: number;
  rbwHz: number;
}

/** The mean power over a short time. It keeps the RBW, so sums over its columns are still true channel powers. */
export interface SurveyRow {
  /** Of its first frame. */
  timeMs: number;
  middleMs: number;
  /** Neighbours on the same grid share this object. */
  grid: RowGrid;
  /** Whether each column is several bins. */
  reduced: boolean;
  unit: Spectrum['unit'];
  /** The mean noise in equal blocks of it. */
  noise: number[];
  peakLevel: number;
  flags: readonly Flag[];
  /** Where its hundredths of a dB are. Read them with `levelsOf`. */
  store: Pick<LevelStore, 'read'>;
  place: number;
}

/** The result is valid until another row is read or added. */
export const levelsOf = (row: SurveyRow, first = 0, count = row.grid.columns): Int16Array =>
  row.store.read(row.place + first, count);

export const sameRowGrid = (a: RowGrid, b: RowGrid): boolean =>
  a.lowHz === b.lowHz && a.stepHz === b.stepHz && a.columns === b.columns && a.rbwHz === b.rbwHz;

/** The row that frames are still being averaged into. */
interface Pending {
  row: Omit<SurveyRow, 'store' | 'place'>;
  mean: Float32Array;
  count: number;
}

/** The whole spectrum through time, kept small enough to ask about any band afterwards. */
export class SurveyRows {
  #rows: SurveyRow[] = [];
  #store = new LevelStore();
  #bytes = 0;
  #pending: Pending | null = null;

  constructor(private intervalMs: number) {}

  get all(): readonly SurveyRow[] {
    if (!this.#pending) return this.#rows;
    const levels = toCentiDb(this.#pending.mean);
    const store = { read: (first: number, count: number) => levels.subarray(first, first + count) };
    return [...this.#rows, { ...this.#pending.row, store, place: 0 }];
  }

  add(spectrum: Spectrum, mean: Columns, peakPower: number, floor: NoiseFloor): void {
    const pending = this.#pendingFor(spectrum, mean, floor);
    const { row } = pending;
    foldBins(pending.mean, mean.power, 'average', 1 / ++pending.count);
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
    if (last) this.#keep(last.row, toCentiDb(last.mean));
    if (this.#bytes > MAX_BYTES || this.#rows.length > MAX_ROWS) this.#thin();

    const noise = Array.from(floor.medians, (median) => median / (1 - floor.spread ** 2) ** 3);
    const reduced = power.length < spectrum.power.length;
    const row = { timeMs, middleMs: timeMs, grid, reduced, unit, noise, peakLevel: -Infinity, flags };
    return (this.#pending = { row, mean: new Float32Array(power.length).fill(NaN), count: 0 });
  }

  #keep(row: Pending['row'], levels: Int16Array): void {
    this.#rows.push({ ...row, store: this.#store, place: this.#store.add(levels) });
    this.#bytes += levels.byteLength;
  }

  #thin(): void {
    const rows = this.#rows;
    this.#rows = [];
    this.#store = new LevelStore();
    this.#bytes = 0;
    for (let index = 0; index < rows.length; index += 2) {
      const peakLevel = Math.max(rows[index].peakLevel, rows[index + 1]?.peakLevel ?? -Infinity);
      this.#keep({ ...rows[index], peakLevel }, levelsOf(rows[index]));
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
