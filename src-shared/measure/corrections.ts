import { mergeFlags, type Flag } from '../flags';
import {
  binFrequencyHz,
  encloses,
  liftedDoubts,
  stopHz,
  type FrequencyRange,
  type LevelUnit,
  type Spectrum,
} from '../spectrum';
import { fromDb, toDb } from '../units';

export const MAX_TABLE_POINTS = 20_000;

/** Frequency in Hz and value in dB, in order of frequency. */
export type TablePoints = [frequencyHz: number, valueDb: number][];

export const CORRECTION_KINDS = ['antenna-factor', 'antenna-gain', 'loss', 'gain'] as const;
export interface Correction {
  name: string;
  kind: (typeof CORRECTION_KINDS)[number];
  enabled: boolean;
  points: TablePoints;
}

export const CALIBRATED_UNITS = ['dBm', 'dBµV', 'dBm/Hz', 'dBµV/m'] as const;
export const DISPLAY_UNITS = [...CALIBRATED_UNITS, 'dBFS', 'dBFS/Hz', 'dB', 'dB/Hz'] as const;
export type DisplayUnit = (typeof DISPLAY_UNITS)[number];

export interface LevelSettings {
  unit: (typeof CALIBRATED_UNITS)[number];
  offsetDb: number;
  corrections: Correction[];
}

const DBM_TO_DBUV = 106.99;

export const isAntenna = ({ kind }: Correction): boolean => kind.startsWith('antenna');
const antennaFactorDb = (frequencyHz: number, gainDbi: number): number =>
  2 * toDb(Math.max(1, frequencyHz) / 1e6) - gainDbi - 29.77;

/** Levels in units of one family differ only by an offset, and so can be compared. */
export function unitFamily(unit: DisplayUnit): 'power' | 'field' | 'uncalibrated' {
  if (unit === 'dBµV/m') return 'field';
  return unit === 'dBµV' || unit.startsWith('dBm') ? 'power' : 'uncalibrated';
}

/** The unit that readings are shown in. Uncalibrated data and field strengths keep their own. */
export function displayUnit(wanted: LevelSettings['unit'], data: LevelUnit): DisplayUnit {
  if (data === 'dBm' || data === 'dBµV') return wanted;
  return wanted === 'dBm/Hz' && data !== 'dBµV/m' ? `${data}/Hz` : data;
}

/** The offset that turns the levels of a corrected spectrum into `unit`. */
export function unitOffsetDb(unit: DisplayUnit, data: Pick<Spectrum, 'unit' | 'rbwHz'>): number {
  const overDbm = (name: DisplayUnit): number => (name.startsWith('dBµV') ? DBM_TO_DBUV : 0);
  return overDbm(unit) - overDbm(data.unit) - (unit.endsWith('/Hz') ? toDb(data.rbwHz) : 0);
}

/** A power has no "per Hz". */
export const powerUnit = (unit: DisplayUnit): DisplayUnit => unit.replace('/Hz', '') as DisplayUnit;

/** Linear between points, and level beyond the ends. At a vertical step it gives the later value. */
export function interpolate(points: TablePoints, frequencyHz: number): number {
  let low = 0;
  let high = points.length - 1;
  if (frequencyHz <= points[low][0]) return points[low][1];
  if (frequencyHz >= points[high][0]) return points[high][1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (points[middle][0] <= frequencyHz) low = middle;
    else high = middle;
  }
  const [lowHz, lowDb] = points[low];
  const [highHz, highDb] = points[high];
  return lowDb + ((highDb - lowDb) * (frequencyHz - lowHz)) / (highHz - lowHz);
}

/** Antenna tables count only towards field strength. */
export const activeTables = (corrections: Correction[], unit: DisplayUnit): Correction[] =>
  corrections.filter((table) => table.enabled && (unit === 'dBµV/m' || !isAntenna(table)));

/** The reference plane of levels in dBm, in words. */
export function describePlane({ offsetDb, corrections }: Omit<LevelSettings, 'unit'>): string {
  const parts = activeTables(corrections, 'dBm').map(({ name }) => `"${name}"`);
  if (offsetDb !== 0) parts.unshift(`the offset of ${offsetDb} dB`);
  return parts.length > 0 ? `ahead of ${parts.join(' and ')}` : "at the receiver's input";
}

const tableKeys = new WeakMap<Correction, string>();

/** A table may have 20,000 points, and is compared for every frame. */
function keyOf(table: Correction): string {
  const key = tableKeys.get(table) ?? JSON.stringify([table.name, table.kind, table.enabled, table.points]);
  tableKeys.set(table, key);
  return key;
}

export const sameTables = (a: Correction[], b: Correction[]): boolean =>
  a.length === b.length && a.every((table, at) => table === b[at] || keyOf(table) === keyOf(b[at]));

/** The corrections in a picture's levels. */
export interface AppliedCorrections {
  offsetDb: number;
  tables: string[];
}

export const describeCorrections = ({ settings, tables }: Corrector): AppliedCorrections => ({
  offsetDb: settings.offsetDb,
  tables: tables.map(({ name }) => name),
});

/** Applies the reference offset and the stacked tables. */
export class Corrector {
  readonly unit: DisplayUnit;
  /** The active tables. */
  readonly tables: Correction[];
  #cached: { key: string; gains: Float32Array } | null = null;

  constructor(
    readonly settings: LevelSettings,
    readonly data: LevelUnit,
  ) {
    this.unit = displayUnit(settings.unit, data);
    // A field strength has its antenna in it already.
    this.tables = activeTables(settings.corrections, data === 'dBµV/m' ? 'dBµV' : this.unit);
  }

  /** The correction at one frequency, apart from the unit's own offset. */
  gainDb(frequencyHz: number): number {
    let sumDb = this.settings.offsetDb;
    for (const { kind, points } of this.tables) {
      const valueDb = interpolate(points, frequencyHz);
      if (kind === 'antenna-gain') sumDb += antennaFactorDb(frequencyHz, valueDb);
      else sumDb += kind === 'gain' ? -valueDb : valueDb;
    }
    return sumDb;
  }

  /** From an uncorrected level to the display unit. */
  totalDb(frequencyHz: number, rbwHz: number): number {
    return this.gainDb(frequencyHz) + unitOffsetDb(this.unit, { unit: this.data, rbwHz });
  }

  /** The same for a power, which has no "per Hz". */
  powerDb(frequencyHz: number): number {
    return this.totalDb(frequencyHz, 1);
  }

  /** Whether every table reaches from `lowHz` to `highHz`. */
  covers(lowHz: number, highHz: number): boolean {
    return this.tables.every(({ points }) => points[0][0] <= lowHz && points[points.length - 1][0] >= highHz);
  }

  /** Whether both give every level alike. */
  equals(other: Corrector): boolean {
    return this.unit === other.unit && this.data === other.data && this.#addsAs(other);
  }

  /** The offset and cable tables alone, which leave a level in its own unit. */
  get withoutAntenna(): Corrector {
    return this.tables.some(isAntenna) ? new Corrector({ ...this.settings, unit: 'dBm' }, this.data) : this;
  }

  /** For data that was taken with no antenna table, and is now shown as field strength. */
  withAntennaOf(other: Corrector): Corrector {
    const antennas = other.tables.filter(isAntenna);
    if (antennas.length === 0 || this.tables.some(isAntenna)) return this;
    return new Corrector({ ...this.settings, corrections: [...this.settings.corrections, ...antennas] }, this.data);
  }

  apply(spectrum: Spectrum): Spectrum {
    if (this.tables.length === 0 && this.settings.offsetDb === 0) return spectrum;
    const { power } = spectrum;
    const gains = this.#gainsFor(spectrum);
    const corrected = new Float32Array(power.length);
    for (let bin = 0; bin < power.length; bin++) corrected[bin] = power[bin] * gains[bin];
    return { ...this.#flagged(spectrum), power: corrected, ...liftedDoubts(spectrum, (hz) => this.gainDb(hz)) };
  }

  /** The spectrum that this corrector turns into what `own` makes of `raw`. Data of two moments can then be combined. */
  rebase(raw: Spectrum, own: Corrector): Spectrum {
    if (this.#addsAs(own)) return raw;
    const { power } = raw;
    const [ownGains, gains] = [own.#gainsFor(raw), this.#gainsFor(raw)];
    const rebased = new Float32Array(power.length);
    for (let bin = 0; bin < power.length; bin++) rebased[bin] = (power[bin] * ownGains[bin]) / gains[bin];
    return { ...own.#flagged(raw), power: rebased, ...liftedDoubts(raw, (hz) => own.gainDb(hz) - this.gainDb(hz)) };
  }

  #addsAs(other: Corrector): boolean {
    return this.settings.offsetDb === other.settings.offsetDb && sameTables(this.tables, other.tables);
  }

  #gainsFor(spectrum: Spectrum): Float32Array {
    const { startHz, binHz, power } = spectrum;
    const key = `${startHz} ${binHz} ${power.length}`;
    if (this.#cached?.key !== key) {
      this.#cached = { key, gains: power.map((_, bin) => fromDb(this.gainDb(binFrequencyHz(spectrum, bin)))) };
    }
    return this.#cached.gains;
  }

  /** The spectrum, flagged if a table does not cover it. */
  #flagged(spectrum: Spectrum): Spectrum {
    if (this.covers(spectrum.startHz + spectrum.binHz, stopHz(spectrum) - spectrum.binHz)) return spectrum;
    const flags = mergeFlags(spectrum.flags, ['outside-correction']);
    return { ...spectrum, flags, correctedRange: this.#coveredPartOf(spectrum) };
  }

  /** A trace may end a bin past the round frequency where a table does. */
  #coveredPartOf(spectrum: Spectrum): FrequencyRange {
    const { lowHz, highHz } = correctedRangeOf(spectrum);
    const { binHz } = spectrum;
    return {
      lowHz: Math.max(lowHz, ...this.tables.map(({ points }) => points[0][0] - binHz)),
      highHz: Math.min(highHz, ...this.tables.map(({ points }) => points[points.length - 1][0] + binHz)),
    };
  }
}

/** @internal Where no correction table was used past its ends. It is empty for a saved trace that says only that one was. */
export function correctedRangeOf({ flags, correctedRange }: Spectrum): FrequencyRange {
  if (!flags.includes('outside-correction')) return { lowHz: -Infinity, highHz: Infinity };
  return correctedRange ?? { lowHz: Infinity, highHz: -Infinity };
}

/** The flags that bear on some parts of a spectrum. */
export function flagsWithin(spectrum: Spectrum, parts: readonly FrequencyRange[]): readonly Flag[] {
  const corrected = correctedRangeOf(spectrum);
  const isCorrected = parts.every((part) => encloses(corrected, part));
  return isCorrected ? spectrum.flags.filter((flag) => flag !== 'outside-correction') : spectrum.flags;
}
