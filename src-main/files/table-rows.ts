// Finds the rows of numbers in a table as people save it: under prose, in any unit, with any decimal mark.
import { MissingFactsError } from '../../src-shared/errors';
import { MAX_TABLE_POINTS } from '../../src-shared/measure/corrections';
import { parseFrequency, type FrequencyUnit } from '../../src-shared/units';
import { ByteFile } from './byte-file';
import { decimalMarkOf, parseCell, splitCells } from './cells';
import { forEachLine } from './text';

const QUANTITY = /^(.*?\d\.?) ?([kMG]?Hz|dB\S*)?$/i;
const isQuantity = (cell: string): boolean =>
  /^['-+−–.,]{0,2}\d[-+\d.,'’\seE]*([kMG]?Hz|dB\S*)?$/i.test(cell.replace(/^-/, ''));
/** No table in kHz or above reaches this. */
const SURELY_HZ = 1e8;

interface Line {
  number: number;
  text: string;
  cells: string[];
}

export interface Table {
  /** The lines above the numbers, nearest first. */
  heading: Line[];
  rows: Line[];
  value(row: Line, column: number): number;
  frequencyHz(row: Line, column: number): number;
  numericColumns: number[];
}

export async function readLines(file: ByteFile): Promise<{ number: number; text: string }[]> {
  const lines: { number: number; text: string }[] = [];
  await forEachLine(file, {}, (text, number) => {
    if (lines.push({ number, text }) > 2 * MAX_TABLE_POINTS) {
      throw file.error(`a table may have up to ${MAX_TABLE_POINTS} rows.`);
    }
  });
  return lines;
}

/** The unit that the heading names on its own, as in "Frequency (MHz)" but not "30 MHz to 1 GHz". */
function statedUnit(heading: Line[]): string | undefined {
  const named = heading.map(({ text }) =>
    [...text.matchAll(/(?<![\da-z]|\d\s|m\/|S\/)[kmg]?hz(?![a-z])/gi)].map(([unit]) => unit.toLowerCase()),
  );
  const units = new Set(named[0]?.length ? named[0] : named.flat());
  return units.size === 1 ? [...units][0] : undefined;
}

export function parseTable(file: ByteFile, texts: { number: number; text: string }[], unit?: FrequencyUnit): Table {
  const lines = texts.map((line) => ({ ...line, cells: splitCells(line.text) }));
  const isRow = ({ cells, text }: Line): boolean =>
    !/^[#!%]/.test(text) && cells.filter(isQuantity).length >= Math.max(2, cells.length / 2);
  let first = lines.findIndex(isRow);
  let last = lines.findLastIndex(isRow);
  if (first < 0) throw file.error('it has no rows of a frequency and a value.');
  const isRemark = ({ text }: Line): boolean => /^(#(?![A-Z/0]+[!?]?[,;\t])|[!%]|\/\/)/.test(text);
  // A broken first or last row must not pass for prose.
  const sound = lines[first];
  const looksBroken = (line?: Line): boolean =>
    line !== undefined &&
    !isRemark(line) &&
    line.cells.some(isQuantity) &&
    (line.cells.length === sound.cells.length || line.cells.every(isQuantity));
  while (looksBroken(lines[first - 1]) && lines[first - 1].cells.length > 1) first--;
  while (looksBroken(lines[last + 1])) last++;
  const rows = lines.slice(first, last + 1).filter((line) => !isRemark(line));
  if (rows.length > MAX_TABLE_POINTS) throw file.error(`a table may have up to ${MAX_TABLE_POINTS} rows.`);
  const heading = lines.slice(0, first).reverse();
  const mark = decimalMarkOf(rows.flatMap((row) => row.cells));
  // Rows that a spreadsheet numbered have no name over that column.
  const indexed = heading[0]?.cells[0] === '' && sound.cells.length > 2;
  const numericColumns = sound.cells.flatMap((cell, column) =>
    isQuantity(cell) && !(indexed && column === 0) ? [column] : [],
  );

  const value = (row: Line, column: number): number => {
    const cell = row.cells[column] ?? '';
    const number = parseCell(QUANTITY.exec(cell)?.[1] ?? '', mark);
    if (Number.isNaN(number)) {
      throw file.error(
        `line ${row.number}: "${cell.slice(0, 40)}" is not a number, or can be read two ways. Write it like 1250.5.`,
      );
    }
    if (row.cells.filter(isQuantity).length > Math.max(sound.cells.length, 2)) {
      throw file.error(`line ${row.number} has more numbers than the first row.`);
    }
    return number;
  };
  let tableUnit = unit ?? statedUnit(heading);
  const frequencyHz = (row: Line, column: number): number => {
    const own = /[kMG]?Hz$/i.exec(row.cells[column] ?? '')?.[0];
    if (!own && !tableUnit && rows.some((other) => value(other, column) >= SURELY_HZ)) tableUnit = 'Hz';
    if (!own && !tableUnit) {
      throw new MissingFactsError(`${file.name} does not say whether its frequencies are in Hz, kHz, MHz or GHz.`, [
        'frequencyUnit',
      ]);
    }
    return parseFrequency(`${value(row, column)}${own ?? tableUnit}`) ?? NaN;
  };
  return { heading, rows, value, frequencyHz, numericColumns };
}
