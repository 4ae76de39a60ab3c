// Cells and numbers as people and spreadsheets write them.
import Papa from 'papaparse';

/** Splits at tabs, semicolons, bars, commas or spaces: the first of these that the line has outside quotes. */
export function splitCells(line: string): string[] {
  const bare = line.includes('"') ? line.replace(/"[^"]*"/g, '') : line;
  const spaced = /^[-+\d.,eE]+(?<!,) +(?!\d+:)[-+\d.]/.test(bare) && !/^\d{1,3}( \d{3})+[.,]/.test(bare);
  const delimiter = ['\t', ';', '|', ...(spaced ? [] : [','])].find((mark) => bare.includes(mark));
  if (!delimiter) return line.split(/ +(?![kMG]?Hz\b|dB)/i).map((cell) => cell.replaceAll('"', ''));
  const cells =
    bare === line ? line.split(delimiter) : Papa.parse<string[]>(line.replace(/ +"/g, '"'), { delimiter }).data[0];
  while (cells.at(-1)?.trim() === '') cells.pop();
  return cells.map((cell) => cell.trim());
}

const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const groupedBy = (mark: string): RegExp =>
  new RegExp(`^[-+]?[1-9]\\d{0,2}(\\${mark}\\d{3})+(\\${mark === ',' ? '.' : ','}\\d*)?$`);
const GROUPED = { ',': groupedBy(','), '.': groupedBy('.') };

export type DecimalMark = '.' | ',';

/** The decimal mark that some cell shows beyond doubt. `1,250` alone shows none. */
export function decimalMarkOf(cells: readonly string[]): DecimalMark | null {
  for (const cell of cells) {
    const match = /^[-+−]?([\d.,' ]*)([.,])(\d+)(e[-+]?\d+)?( ?[a-zµ/]+)?$/i.exec(cell);
    if (!match || match[1].includes(match[2])) continue;
    if (match[3].length !== 3 || match[4] || !/^[1-9]\d{0,2}$/.test(match[1])) return match[2] as DecimalMark;
  }
  return null;
}

/** NaN if the cell is not a number, or could be read as two. */
export function parseCell(cell: string, mark: DecimalMark | null): number {
  if (mark !== ',' && PLAIN.test(cell)) return Number(cell);
  let text = cell
    .replace(/(?<=\d)[\s'’](?=\d{3})/g, '')
    .replace(/[−–]/, '-')
    .replace(/^'/, '');
  const group = mark === ',' ? '.' : ',';
  if (GROUPED[group].test(text)) {
    if (mark === null && /^[^,.]*,\d{3}$/.test(text)) return NaN;
    text = text.replaceAll(group, '');
  } else if (/\..*\./.test(text) && GROUPED['.'].test(text)) {
    text = text.replaceAll('.', '');
  }
  text = text.replace(',', '.');
  return PLAIN.test(text) ? Number(text) : NaN;
}

/** One line of CSV. Text that a spreadsheet would run as a formula is kept as text; null is an empty cell. */
export function csvLine(cells: readonly (string | number | null)[]): string {
  return `${Papa.unparse([cells], { escapeFormulae: /^\s*[=+\-@\t\r]/ })}\n`;
}
