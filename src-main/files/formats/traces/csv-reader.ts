// Reads what trace-writer.ts writes: one trace, or the many of a sweeps export. A spreadsheet may have saved it since.
import { spreadOfPeakExcess } from '../../../../src-shared/measure/spread';
import { isRealPosition, type FixReport } from '../../../../src-shared/position';
import { LEVEL_UNITS, type LevelUnit } from '../../../../src-shared/spectrum';
import { fromDb } from '../../../../src-shared/units';
import { WINDOW_NAMES } from '../../../../src-shared/windows';
import type { ByteFile } from '../../io/byte-file';
import { decimalMarkOf, looksCut, parseCell, parseLevel, splitCells, type DecimalMark } from '../../io/cells';
import { placeOnGrid } from './even-grid';
import { isTraceCsvHeading } from '../signatures';
import { SIMULATED_WARNING, type InstrumentInfo, type OpenOptions, type Recording } from '../../../recording/recording';
import { SpectraList, type Piece } from './spectra-list';
import { flagsSchema } from '../stored-info';
import { forEachLine, type LineEnd } from '../../io/text';
import { levelColumnName } from './csv-writer';

/** What holds for a whole sweep, and stands in its first row. */
const SWEEP_COLUMNS = ['time', 'rbw_hz', 'window', 'flags', 'latitude', 'longitude', 'bin_hz', 'spike_hz'];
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
function piecesOnGrid(frequenciesHz: number[], powers: number[], binHz: number): Piece[] | null {
  const places = frequenciesHz.map((hz) => (hz - frequenciesHz[0]) / binHz);
  if (!places.every((place) => Math.abs(place - Math.round(place)) < 0.1)) return null;
  const starts = places.flatMap((place, index) => (place - places[index - 1] < 1.5 ? [] : index));
  return starts.map((start, index) => ({
    firstBin: Math.round(places[start]),
    power: Float32Array.from(powers.slice(start, starts[index + 1])),
  }));
}

class TraceCsvReader {
  readonly list: SpectraList;
  /** One for each sweep, so that a sweep with no position does not borrow its neighbour's. */
  readonly reports: FixReport[] = [];
  readonly comments = new Map<string, string>();
  #columns: string[] | null = null;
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
    const cells = splitCells(line);
    if (/^\W*[a-z]|^\W+$/i.test(cells[0]) || !this.#columns) {
      if (isTraceCsvHeading(line)) return this.#takeHeading(cells);
      if (!this.#columns) return;
    }
    const columns = this.#columns;
    const cell = (name: string): string => cells[columns.indexOf(name)] ?? '';
    const level = cell(levelColumnName(this.#unit));
    const rows = this.#rows;
    // Sweeps may share a time, but only the first row of each has an RBW.
    const startsSweep =
      columns.includes('time') &&
      (cell('time') !== rows?.facts.get('time') ||
        (cell('rbw_hz') !== '' && cell('frequency_hz') === rows.frequencies[0]));
    if (end !== 'whole') {
      const isShort = level === '' || (line.endsWith(level) && looksCut(level, rows?.levels ?? []));
      const isLoneRow = startsSweep && (rows?.levels.length ?? 0) > 1;
      if (end === 'cut' || isShort || isLoneRow) return this.list.noteCut(number);
    }
    if (cells.length > columns.length || (level !== '' && Number.isNaN(parseLevel(level)))) {
      throw this.file.error(`line ${number}, "${line.slice(0, 40)}", is not a frequency and a level.`);
    }
    if (startsSweep) this.endTrace();
    for (const name of this.#rows ? [] : SOURCE_COLUMNS.filter(cell)) this.comments.set(name, cell(name));
    this.#rows ??= {
      firstLine: number,
      facts: new Map([
        ...this.comments,
        ...SWEEP_COLUMNS.filter((name) => columns.includes(name)).map((name) => [name, cell(name)] as const),
      ]),
      frequencies: [],
      levels: [],
    };
    this.list.reserve(1);
    this.#rows.frequencies.push(cell('frequency_hz'));
    this.#rows.levels.push(level);
  }

  endTrace(): void {
    if (!this.#rows) return;
    const { firstLine, facts, frequencies, levels } = this.#rows;
    this.#rows = null;
    const fact = (name: string): string => facts.get(name) ?? '';
    const refuse = (problem: string): Error => this.file.error(`the trace at line ${firstLine}: ${problem}`);
    const mark = (this.#mark ??= decimalMarkOf([...frequencies.slice(0, 100), ...levels.slice(0, 100)], levels));
    const frequenciesHz = frequencies.map((text) => parseCell(text, mark));
    const powers = levels.map((text) => fromDb(parseLevel(text)));
    const bad = frequenciesHz.findIndex(Number.isNaN);
    if (bad >= 0) throw refuse(`"${frequencies[bad].slice(0, 40)}" is not a frequency.`);
    if (frequenciesHz[0] > frequenciesHz[1]) for (const values of [frequenciesHz, powers]) values.reverse();
    if (frequenciesHz.some((hz, index) => hz <= frequenciesHz[index - 1])) {
      throw refuse('its frequencies neither rise nor fall. Were rows moved, or numbers rounded?');
    }

    // A spreadsheet rewrites the numbers in columns, and leaves those in comments alone.
    const numberOf = (name: string): number =>
      parseCell(
        fact(name),
        this.#columns?.includes(name) ? (mark ?? decimalMarkOf([fact(name)])) : (decimalMarkOf([fact(name)]) ?? '.'),
      );
    const [rbwHz, statedBinHz] = [numberOf('rbw_hz'), numberOf('bin_hz')];
    if (fact('rbw_hz') !== '' && !(rbwHz > 0)) {
      throw refuse(`the RBW, "${fact('rbw_hz').slice(0, 40)}", is not a number of Hz.`);
    }
    const timeMs = fact('time') === '' ? 0 : parseStamp(fact('time'));
    if (Number.isNaN(timeMs)) {
      throw refuse(`its time, "${fact('time').slice(0, 40)}", is not like 2026-03-14T12:00:00Z.`);
    }
    const window = WINDOW_NAMES.find((name) => name === fact('window').toLowerCase()) ?? null;
    if (!window && !['', 'unknown'].includes(fact('window'))) {
      this.list.warnings.add(
        `The window "${fact('window').slice(0, 40)}" is not known, so peaks are not interpolated.`,
      );
    }
    const about = {
      startHz: frequenciesHz[0],
      window,
      unit: this.#unit,
      timeMs,
      flags: flagsSchema.parse(
        fact('flags')
          .split(' ')
          .filter((flag) => flag && flag !== 'none')
          .concat(fact('rbw_hz') === '' ? ['assumed-rbw'] : []),
      ),
      ...(fact('spike_hz') !== '' && { spikeHz: numberOf('spike_hz') }),
    };
    const pieces = piecesOnGrid(frequenciesHz, powers, statedBinHz);
    if (pieces) {
      const last = pieces[pieces.length - 1];
      const grid = { startHz: about.startHz, binHz: statedBinHz };
      const peakExcess = pieces.length === 1 ? fromDb(numberOf('peak_excess')) : NaN;
      const spread = peakExcess >= 0 && { spread: spreadOfPeakExcess({ ...grid, power: last.power }, peakExcess) };
      this.list.addPieces(
        { ...about, ...grid, rbwHz: rbwHz || statedBinHz, ...spread },
        last.firstBin + last.power.length,
        pieces,
      );
    } else {
      if (frequenciesHz.length < 2) throw refuse('it has only one row.');
      const { binHz, power, spacingHz, warning } = placeOnGrid(frequenciesHz, powers);
      if (warning) this.list.warnings.add(warning);
      this.list.add({ ...about, binHz, rbwHz: rbwHz || spacingHz }, power);
    }
    this.#addPosition(facts, timeMs);
  }

  #takeHeading(cells: string[]): void {
    const columns = (this.#columns = cells.map((cell) => cell.toLowerCase().replaceAll(' ', '_')));
    // A trace that was shown in another unit has that one too, in a further column.
    const units = LEVEL_UNITS.filter((unit) => columns.includes(levelColumnName(unit)));
    this.#unit = units[0] ?? 'dBm';
  }

  #addPosition(facts: Map<string, string>, timeMs: number): void {
    const texts = facts.has('latitude')
      ? [facts.get('latitude'), facts.get('longitude')]
      : (facts.get('position')?.split(' ') ?? []);
    const [latitude, longitude] = texts.map((text) => parseLevel(text ?? ''));
    const fix = isRealPosition(latitude, longitude)
      ? { latitude, longitude, altitudeM: null, speedMps: null, trackDeg: null }
      : null;
    this.reports.push({ timeMs, fix });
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
  if (simulated) list.warnings.add(SIMULATED_WARNING);
  return list.toRecording('trace-csv', { instrument: instrumentOf(comments, simulated) });
}
