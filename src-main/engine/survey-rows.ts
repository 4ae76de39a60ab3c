import { mergeFlags, type Flag } from '../../src-shared/flags';
import type { NoiseFloor } from '../../src-shared/measure/noise-floor';
import { centiDbPowers, NO_LEVEL } from '../../src-shared/centi-db';
import { toCentiDb } from '../dsp/bins';
import type { Columns } from '../dsp/reduce';
import type { Spectrum } from '../../src-shared/spectrum';
import { toDb } from '../../src-shared/units';

/** An eight-hour drive of 4,000 bins a second fits. Beyond it, every other row goes. */
const MAX_BYTES = 250e6;
const ROW_OVERHEAD_BYTES = 300;
export const MAX_ROW_BINS = 8192;

/** The mean power over a short time. It keeps the RBW, so sums over its columns are still true channel powers. */
export interface SurveyRow {
  /** Of its first frame. */
  timeMs: number;
  middleMs: number;
  lowHz: number;
  stepHz: number;
  rbwHz: number;
  /** Whether each column is several bins. */
  reduced: boolean;
  unit: Spectrum['unit'];
  levels: Int16Array;
  /** The mean noise in equal blocks of it. */
  noise: Float32Array;
  peakLevel: number;
  flags: readonly Flag[];
}

interface Pending {
  row: Omit<SurveyRow, 'levels'>;
  sums: Float32Array;
  count: number;
  lastMs: number;
}

/** The whole spectrum through time, kept small enough to ask about any band afterwards. */
export class SurveyRows {
  #rows: SurveyRow[] = [];
  #bytes = 0;
  #pending: Pending | null = null;

  constructor(private intervalMs: number) {}

  get all(): readonly SurveyRow[] {
    return this.#pending ? [...this.#rows, rowOf(this.#pending)] : this.#rows;
  }

  add(spectrum: Spectrum, { lowHz, stepHz, power }: Columns, peakPower: number, floor: NoiseFloor): void {
    const { timeMs, rbwHz, unit, flags } = spectrum;
    let pending = this.#pending;
    const same =
      pending?.row.lowHz === lowHz &&
      pending.row.stepHz === stepHz &&
      pending.row.rbwHz === rbwHz &&
      pending.sums.length === power.length;
    if (!pending || !same || timeMs >= pending.row.timeMs + this.intervalMs) {
      if (pending) this.#keep(rowOf(pending));
      const noise = floor.medians.map((median) => median / (1 - floor.spread ** 2) ** 3);
      const row = {
        timeMs,
        middleMs: timeMs,
        lowHz,
        stepHz,
        rbwHz,
        reduced: power.length < spectrum.power.length,
        unit,
        noise,
        peakLevel: -Infinity,
        flags,
      };
      pending = this.#pending = { row, sums: new Float32Array(power.length), count: 0, lastMs: timeMs };
    }
    const { sums, row } = pending;
    for (let column = 0; column < sums.length; column++) sums[column] += power[column];
    pending.count++;
    pending.lastMs = timeMs;
    row.peakLevel = Math.max(row.peakLevel, toDb(peakPower));
    row.flags = mergeFlags(row.flags, flags);
  }

  #keep(row: SurveyRow): void {
    const bytesOf = ({ levels }: SurveyRow): number => levels.byteLength + ROW_OVERHEAD_BYTES;
    this.#rows.push(row);
    if ((this.#bytes += bytesOf(row)) <= MAX_BYTES) return;
    const rows = this.#rows;
    this.#rows = rows.flatMap((kept, index) =>
      index % 2 ? [] : [{ ...kept, peakLevel: Math.max(kept.peakLevel, rows[index + 1]?.peakLevel ?? -Infinity) }],
    );
    this.#bytes = this.#rows.reduce((sum, kept) => sum + bytesOf(kept), 0);
    this.intervalMs = (row.timeMs - rows[0].timeMs) / this.#rows.length;
  }
}

function rowOf({ row, sums, count, lastMs }: Pending): SurveyRow {
  return {
    ...row,
    middleMs: (row.timeMs + lastMs) / 2,
    levels: toCentiDb(count === 1 ? sums : sums.map((sum) => sum / count)),
  };
}

/** A row as a trace. Reduced columns become bins with an RBW of their own width, so that a tone keeps its power. */
export function spectrumOfRow({ timeMs, lowHz, stepHz, rbwHz, reduced, unit, levels, flags }: SurveyRow): Spectrum {
  const [powers, ownRbwHz] = [centiDbPowers(), reduced ? Math.max(rbwHz, stepHz) : rbwHz];
  const power = Float32Array.from(levels, (level) => (powers[level - NO_LEVEL] * ownRbwHz) / rbwHz);
  return {
    startHz: lowHz + stepHz / 2,
    binHz: stepHz,
    rbwHz: ownRbwHz,
    window: null,
    power,
    unit,
    timeMs,
    flags: mergeFlags(flags, ['reduced']),
  };
}
