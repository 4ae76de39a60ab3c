// Reads the files of csv-writer.ts: one trace, or the many of a sweeps export. A spreadsheet may have saved it since.
import { flagsSchema } from '../../../../src-shared/contract/schemas';
import { ratiosOfPeakExcess } from '../../../../src-shared/measure/spread';
import { fixOf, type FixReport } from '../../../../src-shared/position';
import { LEVEL_UNITS, type LevelUnit } from '../../../../src-shared/spectrum';
import { fromDb } from '../../../../src-shared/units';
import { WINDOW_NAMES } from '../../../../src-shared/windows';
import type { ByteFile } from '../../io/byte-file';
import {
  decimalMarkOf,
  delimiterOfRows,
  looksCut,
  parseField,
  parseLevel,
  splitFields,
  type DecimalMark,
} from '../../io/fields';
import { placeOnGrid } from './even-grid';
import { isTraceCsvHeading } from '../signatures';
import { SIMULATED_WARNING, type InstrumentInfo, type OpenOptions, type Recording } from '../../../recording/recording';
import { SpectraList, type Piece } from './spectra-list';
import { forEachLine, type LineEnd } from '../../io/text';
import { ghostsOfField, levelColumnName } from './csv-writer';

/** The columns that hold for a whole sweep, and are filled in its first row. */
const SWEEP_COLUMNS = [
  'time',
  'rbw_hz',
  'window',
  'flags',
  'latitude',
  'longitude',
  'bin_hz',
  'spike_hz',
  'subtracted_level',
  'peak_excess',
  'ghosts',
];
/** Where the data came from. A trace has these as comments, and a sweeps export in its very first row. */
const SOURCE_COLUMNS = ['source', 'model', 'serial', 'firmware', 'calibration_db', 'vendor_level'];

/** A trace's rows as text. They are parsed together, because any of them may show which decimal mark is in use. */
interface Rows {
  firstLine: number;
  facts: Map<string, string>;
  frequencies: string[];
  levels: string[];
}

/** ISO 8601, in UTC unless it says otherwise, or seconds into a file that had no clock. NaN for anything else. */
function parseStamp(text: string): number {
  if (/^[\d.,]+ s$/.test(text)) return 1000 * parseLevel(text.slice(0, -2));
  const [, date, time, fraction = '0', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d)?)(?:[.,](\d+))?(Z|[+-]\d\d:?\d\d)?$/.exec(text) ?? [];
  return Date.parse(`${date}T${time}${zone}`) + 1000 * Number(`0.${fraction}`);
}

/** Runs of neighbouring bins. Null if some frequency is not on the grid. */
function piecesOnGrid(frequenciesHz: Float64Array, powers: Float64Array, binHz: number): Piece[] | null {
  const places = frequenciesHz.map((hz) => (hz - frequenciesHz[0]) / binHz);
  if (!places.every((place) => Math.abs(place - Math.round(place)) < 0.1)) return null;
  const starts: number[] = [];
  places.forEach((place, index) => place - places[index - 1] < 1.5 || starts.push(index));
  return starts.map((start, index) => ({
    firstBin: Math.round(places[start]),
    power: new Float32Array(powers.subarray(start, starts[index + 1])),
  }));
}

class TraceCsvReader {
  readonly list: SpectraList;
  /** One for each sweep, so that a sweep with no position does not borrow its neighbour's. */
  readonly reports: FixReport[] = [];
  readonly comments = new Map<string, string>();
  #columns: string[] | null = null;
  /** Chosen from the first row under each heading. */
  #delimiter: string | undefined;
  #unit: LevelUnit = 'dBm';
  #rows: Rows | null = null;
  #mark: DecimalMark | null = null;

  constructor(private readonly file: ByteFile) {
    this.list = new SpectraList(file);
  }

  take(line: string, number: number, end: LineEnd): void {
    if (/^"?#/.test(line)) {
      const [, key, value] = /^"?# *(\w+): *(.*?)[",;\t]*$/.exec(line) ?? [];
      return void (key && this.comments.set(key, value));
    }
    const fields = splitFields(line, (this.#delimiter ??= delimiterOfRows([line])));
    if (/^\W*[a-z]|^\W+$/i.test(fields[0]) || !this.#columns) {
      if (isTraceCsvHeading(line)) return this.#takeHeading(splitFields(line));
      if (!this.#columns) return;
    }
    const columns = this.#columns;
    const field = (name: string): string => fields[columns.indexOf(name)] ?? '';
    const level = field(levelColumnName(this.#unit));
    const rows = this.#rows;
    // Sweeps may share a time, but only the first row of each has an RBW.
    const startsSweep =
      columns.includes('time') &&
      (field('time') !== rows?.facts.get('time') ||
        (field('rbw_hz') !== '' && field('frequency_hz') === rows.frequencies[0]));
    if (end !== 'whole') {
      const isShort = level === '' || (line.endsWith(level) && looksCut(level, rows?.levels ?? []));
      const isLoneRow = startsSweep && (rows?.levels.length ?? 0) > 1;
      if (end === 'cut' || isShort || isLoneRow) return this.list.noteCut(number);
    }
    if (fields.length > columns.length || (level !== '' && Number.isNaN(parseLevel(level)))) {
      throw this.file.error(`line ${number}, "${line.slice(0, 40)}", is not a frequency and a level.`);
    }
    if (startsSweep) this.endTrace();
    for (const name of this.#rows ? [] : SOURCE_COLUMNS.filter(field)) this.comments.set(name, field(name));
    this.#rows ??= {
      firstLine: number,
      facts: new Map([
        ...this.comments,
        ...SWEEP_COLUMNS.filter((name) => columns.includes(name)).map((name) => [name, field(name)] as const),
      ]),
      frequencies: [],
      levels: [],
    };
    this.list.reserve(1);
    this.#rows.frequencies.push(field('frequency_hz'));
    this.#rows.levels.push(level);
  }

  endTrace(): void {
    if (!this.#rows) return;
    const { firstLine, facts, frequencies, levels } = this.#rows;
    this.#rows = null;
    const fact = (name: string): string => facts.get(name) ?? '';
    const quoted = (name: string): string => `"${fact(name).slice(0, 40)}"`;
    const refuse = (problem: string): Error => this.file.error(`the trace at line ${firstLine}: ${problem}`);
    const mark = (this.#mark ??= decimalMarkOf([...frequencies.slice(0, 100), ...levels.slice(0, 100)], levels));
    const frequenciesHz = new Float64Array(levels.length).map((_, row) => parseField(frequencies[row], mark));
    const powers = frequenciesHz.map((_, row) => fromDb(parseLevel(levels[row])));
    const bad = frequenciesHz.findIndex(Number.isNaN);
    if (bad >= 0) throw refuse(`"${frequencies[bad].slice(0, 40)}" is not a frequency.`);
    if (frequenciesHz[0] > frequenciesHz[1]) for (const values of [frequenciesHz, powers]) values.reverse();
    if (frequenciesHz.some((hz, index) => hz <= frequenciesHz[index - 1])) {
      throw refuse('its frequencies neither rise nor fall. Were rows moved, or numbers rounded?');
    }

    // A spreadsheet rewrites the numbers in columns, and leaves those in comments alone.
    const numberOf = (name: string): number => {
      const own = decimalMarkOf([fact(name)]);
      return parseField(fact(name), this.#columns?.includes(name) ? (mark ?? own) : (own ?? '.'));
    };
    const [rbwHz, statedBinHz] = [numberOf('rbw_hz'), numberOf('bin_hz')];
    if (fact('rbw_hz') !== '' && !(rbwHz > 0)) throw refuse(`the RBW, ${quoted('rbw_hz')}, is not a number of Hz.`);
    const timeMs = fact('time') === '' ? 0 : parseStamp(fact('time'));
    if (Number.isNaN(timeMs)) throw refuse(`its time, ${quoted('time')}, is not like 2026-03-14T12:00:00Z.`);
    const window = WINDOW_NAMES.find((name) => name === fact('window').toLowerCase()) ?? null;
    if (!window && !['', 'unknown'].includes(fact('window'))) {
      this.list.warnings.add(`The window ${quoted('window')} is not known, so peaks are not interpolated.`);
    }
    const stated = fact('flags').split(' ');
    const flags = flagsSchema.parse(stated.filter((flag) => flag && flag !== 'none'));
    if (fact('rbw_hz') === '') flags.push('assumed-rbw');
    const [spikeHz, subtractedLevel] = [numberOf('spike_hz'), numberOf('subtracted_level')];
    const spike = Number.isNaN(subtractedLevel)
      ? !Number.isNaN(spikeHz) && { spikeHz }
      : { subtracted: { frequencyHz: spikeHz, power: fromDb(subtractedLevel) } };
    const hold = /\b(max|min)$/.test(fact('trace')) && { detection: { kind: 'extreme' as const } };
    const ghosts = fact('ghosts') !== '' && { ghosts: ghostsOfField(fact('ghosts')) };
    if (ghosts && ghosts.ghosts.some(({ lowHz, highHz, power }) => Number.isNaN(lowHz + highHz + power))) {
      throw refuse(`its ghosts, ${quoted('ghosts')}, are not like low:high:level.`);
    }
    const about = { startHz: frequenciesHz[0], window, unit: this.#unit, timeMs, flags, ...spike, ...ghosts, ...hold };
    const pieces = piecesOnGrid(frequenciesHz, powers, statedBinHz);
    if (pieces) {
      const last = pieces[pieces.length - 1];
      const grid = { startHz: about.startHz, binHz: statedBinHz };
      const peakExcess = pieces.length === 1 ? fromDb(numberOf('peak_excess')) : NaN;
      // Each sweep of an export is one frame, and so its own lowest.
      const lower = this.#columns?.includes('peak_excess') ? last.power.map(() => 1) : undefined;
      const spread = peakExcess >= 0 && {
        spread: { ...grid, upper: ratiosOfPeakExcess(last.power, peakExcess), lower },
      };
      const points = last.firstBin + last.power.length;
      this.list.addPieces({ ...about, ...grid, rbwHz: rbwHz || statedBinHz, ...spread }, points, pieces);
    } else {
      if (frequenciesHz.length < 2) throw refuse('it has only one row.');
      const { binHz, power, spacingHz, warning } = placeOnGrid(frequenciesHz, powers);
      if (warning) this.list.warnings.add(warning);
      this.list.add({ ...about, binHz, rbwHz: rbwHz || spacingHz }, power);
    }
    this.#addPosition(facts, timeMs);
  }

  #takeHeading(fields: string[]): void {
    this.#delimiter = undefined;
    const columns = (this.#columns = fields.map((field) => field.toLowerCase().replaceAll(' ', '_')));
    // A trace that was shown in another unit has that one too, in a further column.
    this.#unit = LEVEL_UNITS.find((unit) => columns.includes(levelColumnName(unit))) ?? 'dBm';
  }

  #addPosition(facts: Map<string, string>, timeMs: number): void {
    const texts = facts.has('latitude')
      ? [facts.get('latitude'), facts.get('longitude')]
      : (facts.get('position')?.split(' ') ?? []);
    const [latitude, longitude] = texts.map((text) => parseLevel(text ?? ''));
    this.reports.push({ timeMs, fix: fixOf(latitude, longitude) });
  }
}

function instrumentOf(comments: Map<string, string>, simulated: boolean): InstrumentInfo | null {
  const [model, serial = '', firmware = ''] = ['model', 'serial', 'firmware'].map((name) => comments.get(name));
  const calibrationDb = parseLevel(comments.get('calibration_db') ?? '') || undefined;
  const acceptsVendorLevel = comments.get('vendor_level') === 'accepted' || undefined;
  return model ? { model, serial, firmware, simulated, calibrationDb, acceptsVendorLevel } : null;
}

/** Columns are found by name. */
export async function openTraceCsv(file: ByteFile, options: OpenOptions): Promise<Recording> {
  const reader = new TraceCsvReader(file);
  await forEachLine(file, options, (line, number, end) => reader.take(line, number, end));
  reader.endTrace();
  const { list, comments, reports } = reader;
  if (reports.some(({ fix }) => fix)) for (const report of reports) list.fixes.add(report);
  const simulated = comments.get('source')?.endsWith('(simulated)') ?? false;
  const instrument = instrumentOf(comments, simulated);
  if (simulated && !instrument) list.warnings.add(SIMULATED_WARNING);
  return list.toRecording('trace-csv', { instrument });
}
