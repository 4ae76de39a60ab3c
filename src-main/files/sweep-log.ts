import { mergeFlags } from '../../src-shared/flags';
import { stopHz, type Spectrum } from '../../src-shared/spectrum';
import { fromDb } from '../../src-shared/units';
import type { ByteFile } from './byte-file';
import { decimalMarkOf, parseCell, splitCells } from './cells';
import { SWEEP_LOG_DATE } from './recognise';
import type { OpenOptions, Recording } from './recording';
import { MAX_TEXT_VALUES, SpectraList } from './spectra-list';
import { forEachLine } from './text';

const MAX_BAD_LINES = 1000;

interface Row {
  timeMs: number;
  lowHz: number;
  binHz: number;
  power: number[];
}

/** Local time, as both tools write it. Throws for a day and month that could be either way round. */
function parseTime(dateCell: string, timeCell: string): number {
  const [, first = '', mark, second, third] = SWEEP_LOG_DATE.exec(dateCell) ?? [];
  const [a, b, c] = [first, second, third].map(Number);
  if (first.length < 4 && mark !== '.' && a <= 12 && b <= 12 && a !== b) {
    throw new Error(`the date ${dateCell} can be read two ways. Save it as year-month-day`);
  }
  const yearLast = mark === '.' || a > 12 ? [c, b, a] : [c, a, b];
  const [year, month, day] = first.length === 4 ? [a, b, c] : yearLast;
  const [, hour, minute, seconds = '0', half] =
    /^(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([AP]M)?$/i.exec(timeCell) ?? [];
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  return (
    new Date(year < 100 ? 2000 + year : year, month - 1, day, hours, Number(minute)).getTime() +
    1000 * Number(seconds.replace(',', '.'))
  );
}

function parseRow(line: string): Row | null {
  const [date, time = '', ...cells] = splitCells(line);
  const mark = decimalMarkOf(cells);
  const [lowHz, highHz, stepHz, , ...levels] = cells.map((cell) => parseCell(cell, mark));
  const timeMs = parseTime(date, time);
  const bins = Math.round((highHz - lowHz) / stepHz);
  // rtl_power repeats its last level. More than that means the columns are not what they seem.
  if (
    !(timeMs > 0 && bins >= 1 && stepHz > 0 && Math.abs(levels.length - bins) <= 1 + bins / 1000) ||
    levels.length === 0
  ) {
    return null;
  }
  const power = levels.slice(0, bins).map((level) => (Math.abs(level) < 300 ? fromDb(level) : NaN));
  return { timeMs, lowHz, binHz: (highHz - lowHz) / bins, power };
}

/** Places rows by frequency, in whatever order they came. */
function joinRows(rows: Row[], list: SpectraList): Spectrum {
  const { binHz, timeMs } = rows[0];
  const lowHz = rows.reduce((least, row) => Math.min(least, row.lowHz), Infinity);
  const firstBin = (row: Row): number => Math.round((row.lowHz - lowHz) / binHz);
  const points = rows.reduce((most, row) => Math.max(most, firstBin(row) + row.power.length), 0);
  list.reserve(points);
  const power = new Float32Array(points).fill(NaN);
  for (const row of rows) power.set(row.power, firstBin(row));
  return { startHz: lowHz + binHz / 2, binHz, rbwHz: binHz, window: null, power, unit: 'dBFS', timeMs, flags: [] };
}

/** Gives a sweep that lacks its first or last rows the range of the others. */
function padTo(lowHz: number, highHz: number, spectrum: Spectrum): Spectrum {
  const [before, after] = [spectrum.startHz - lowHz, highHz - stopHz(spectrum)].map((hz) =>
    Math.round(hz / spectrum.binHz),
  );
  const points = before + spectrum.power.length + after;
  if (before + after === 0 || points > MAX_TEXT_VALUES) return spectrum;
  const power = new Float32Array(points).fill(NaN);
  power.set(spectrum.power, before);
  return {
    ...spectrum,
    startHz: spectrum.startHz - before * spectrum.binHz,
    power,
    flags: mergeFlags(spectrum.flags, ['missing-bins']),
  };
}

/** The CSV of rtl_power and hackrf_sweep. A sweep ends where a row's low frequency repeats. */
export async function openSweepLog(file: ByteFile, options: OpenOptions): Promise<Recording> {
  const list = new SpectraList(file);
  list.warnings.add(
    "The levels of a sweep log are not calibrated, and its times are read in this computer's time zone.",
  );
  const rows = new Map<number, Row>();
  const endSweep = (): void => {
    if (rows.size > 0) list.add(joinRows([...rows.values()], list));
    rows.clear();
  };
  const badLines: number[] = [];
  let binHz = NaN;
  await forEachLine(file, options, (line, number) => {
    let row: Row | null;
    try {
      row = parseRow(line);
    } catch (error) {
      throw file.error(`line ${number}: ${(error as Error).message}.`);
    }
    if (!row) {
      if ((binHz > 0 || SWEEP_LOG_DATE.test(line)) && badLines.push(number) > MAX_BAD_LINES) {
        throw file.error(`over ${MAX_BAD_LINES} lines cannot be read, from line ${badLines[0]} on.`);
      }
      return;
    }
    if (rows.has(row.lowHz) || Math.abs(row.binHz / binHz - 1) > 1e-3) endSweep();
    if (rows.size > MAX_TEXT_VALUES / 64) throw file.error('one sweep has over a million rows.');
    rows.set(row.lowHz, row);
    ({ binHz } = row);
  });
  endSweep();
  if (badLines.length > 0) {
    const problem = `${badLines.length} lines could not be read as "date, time, low, high, step, samples, levels", the first being line ${badLines[0]}.`;
    if (list.spectra.length === 0) throw file.error(problem);
    list.warnings.add(problem);
  }
  const lowHz = list.spectra.reduce((least, spectrum) => Math.min(least, spectrum.startHz), Infinity);
  const highHz = list.spectra.reduce((most, spectrum) => Math.max(most, stopHz(spectrum)), -Infinity);
  return list.toRecording('sweep-log', (spectrum) => padTo(lowHz, highHz, spectrum));
}
