import type { FileHandle } from 'node:fs/promises';
import { flagWarnings } from '../../src-shared/flags';
import { binFrequencyHz, type Spectrum } from '../../src-shared/spectrum';
import { formatStamp } from '../../src-shared/timeline';
import { fromDb, toDb } from '../../src-shared/units';
import { WINDOW_NAMES } from '../../src-shared/windows';
import type { ByteFile } from './byte-file';
import { csvLine, decimalMarkOf, parseCell, splitCells, type DecimalMark } from './cells';
import { writeWhole, type WriteOptions } from './output-file';
import { isTraceCsvHeading } from './recognise';
import { SIMULATED_WARNING, type OpenOptions, type Recording } from './recording';
import { SpectraList } from './spectra-list';
import { flagsSchema } from './stored-info';
import { forEachLine } from './text';

const ROWS_PER_WRITE = 20_000;

/** Frequencies go to a millionth of a bin or better; a gap is an empty cell. */
export async function writeLevelRows(
  file: FileHandle,
  spectrum: Spectrum,
  row: (cells: string, bin: number) => string,
): Promise<void> {
  for (let first = 0; first < spectrum.power.length; first += ROWS_PER_WRITE) {
    let text = '';
    for (let bin = first; bin < Math.min(first + ROWS_PER_WRITE, spectrum.power.length); bin++) {
      text += row(`${Number(binFrequencyHz(spectrum, bin).toFixed(4))},${levelCell(toDb(spectrum.power[bin]))}`, bin);
    }
    await file.appendFile(text);
  }
}

const levelCell = (level: number): string => (Number.isNaN(level) ? '' : Math.max(-400, level).toFixed(3));

interface TraceCsvOptions extends WriteOptions {
  /** More settings for the comment lines. */
  notes?: Record<string, string | number>;
  /** The same trace in another unit. */
  extra?: { column: string; levelAt(bin: number): number };
}

/** One trace: its settings as `#` lines, then every bin. */
export function writeTraceCsv(path: string, spectrum: Spectrum, options: TraceCsvOptions = {}): Promise<void> {
  const { notes, extra } = options;
  const { rbwHz, window, timeMs, flags } = spectrum;
  const facts = {
    time: formatStamp(timeMs),
    rbw_hz: rbwHz,
    window: window ?? 'unknown',
    ...notes,
    flags: flags.join(' ') || 'none',
  };
  const comments = [...Object.entries(facts), ...flagWarnings(flags).map((warning) => ['warning', warning])];
  return writeWhole(path, options, async (file) => {
    // A separator in a comment would start a new cell, where a spreadsheet could find a formula.
    await file.appendFile(
      comments.map(([key, value]) => `# ${key}: ${String(value).replace(/[\s,;"]+/g, ' ')}\n`).join(''),
    );
    await file.appendFile(
      csvLine(['frequency_hz', `level_${spectrum.unit.toLowerCase()}`, ...(extra ? [extra.column] : [])]),
    );
    await writeLevelRows(file, spectrum, (cells, bin) =>
      extra ? `${cells},${levelCell(extra.levelAt(bin))}\n` : `${cells}\n`,
    );
  });
}

const parseStamp = (text = ''): number => (/^[\d.]+ s$/.test(text) ? 1000 * parseFloat(text) : Date.parse(text) || 0);

/** Reads one trace, or the many of a sweep export. Columns are found by name. */
export async function openTraceCsv(file: ByteFile, options: OpenOptions): Promise<Recording> {
  const list = new SpectraList(file);
  const facts = new Map<string, string>();
  let columns: string[] | null = null;
  let mark: DecimalMark | null = null;
  let frequenciesHz: number[] = [];
  let power: number[] = [];
  let firstLine = 0;

  const endTrace = (): void => {
    if (power.length === 0) return;
    if (frequenciesHz[0] > frequenciesHz[1]) [frequenciesHz, power].forEach((values) => values.reverse());
    const startHz = frequenciesHz[0];
    const binHz = (frequenciesHz[power.length - 1] - frequenciesHz[0]) / (power.length - 1);
    if (!(binHz > 0) || frequenciesHz.some((hz, bin) => Math.abs(hz - startHz - bin * binHz) > binHz / 10)) {
      throw file.error(
        `the frequencies from line ${firstLine} on are not evenly spaced. Were rows removed, or numbers rounded?`,
      );
    }
    const rbwText = facts.get('rbw_hz') ?? '';
    // A spreadsheet rewrites the numbers in columns, and leaves those in comments alone.
    const rbwHz = parseCell(rbwText, decimalMarkOf([rbwText]) ?? (columns?.includes('rbw_hz') ? mark : '.'));
    if (rbwText !== '' && !(rbwHz > 0)) {
      throw file.error(`the RBW of the trace at line ${firstLine}, "${rbwText.slice(0, 40)}", is not a number of Hz.`);
    }
    if (rbwText === '') {
      list.warnings.add('The file states no RBW. Channel power and noise assume that it equals the bin spacing.');
    }
    if (facts.get('source')?.endsWith('(simulated)')) list.warnings.add(SIMULATED_WARNING);
    list.add({
      startHz,
      binHz,
      power: Float32Array.from(power),
      rbwHz: rbwHz > 0 ? rbwHz : binHz,
      window: WINDOW_NAMES.find((name) => name === facts.get('window')?.toLowerCase()) ?? null,
      unit: columns?.includes('level_dbm') ? 'dBm' : 'dBFS',
      timeMs: parseStamp(facts.get('time')),
      flags: flagsSchema.parse((facts.get('flags') ?? '').split(' ').filter((flag) => flag && flag !== 'none')),
    });
    frequenciesHz = [];
    power = [];
  };
  await forEachLine(file, options, (line, number) => {
    if (/^"?#/.test(line)) {
      const [, key, value] = /^"?# *(\w+): *(.*?)[",;\t]*$/.exec(line) ?? [];
      return void (key && facts.set(key, value));
    }
    const cells = splitCells(line);
    if (isTraceCsvHeading(line)) return void (columns = cells.map((cell) => cell.toLowerCase().replace(' ', '_')));
    if (!columns) return;
    const names = columns;
    const cell = (name: string): string => cells[names.indexOf(name)] ?? '';
    const frequencyCell = cell('frequency_hz');
    const levelText = cell('level_dbm') || cell('level_dbfs');
    mark ??= decimalMarkOf([frequencyCell, levelText]);
    // Levels are never in the thousands, so a comma in one is a decimal comma.
    const frequencyHz = parseCell(frequencyCell, mark);
    const level = parseCell(levelText.replace(',', '.'), '.');
    if (Number.isNaN(frequencyHz) || (Number.isNaN(level) && levelText !== '') || cells.length > names.length) {
      throw file.error(`line ${number}, "${line.slice(0, 40)}", is not a frequency and a level.`);
    }
    if (names.includes('time') && (cell('time') !== facts.get('time') || power.length === 0)) {
      endTrace();
      for (const name of ['time', 'rbw_hz', 'window', 'flags']) facts.set(name, cell(name));
    }
    if (power.length === 0) firstLine = number;
    list.reserve(1);
    frequenciesHz.push(frequencyHz);
    power.push(fromDb(level));
  });
  endTrace();
  return list.toRecording('trace-csv');
}
