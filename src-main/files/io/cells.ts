// Cells and numbers as people and spreadsheets write them.
import Papa from 'papaparse';

/** A space between two cells, but not the one before a unit or a bracket. */
const CELL_SPACE = / +(?! |[kMG]?Hz\b|dB|[([])/i;

/** The first of tab, semicolon, bar and comma that the line has outside quotes, or else a space. */
export function delimiterOf(line: string): string {
  const bare = line.includes('"') ? line.replace(/"[^"]*"/g, '') : line;
  // In "433,92 -57,5" the commas are decimal marks. In "1 000,5" the space groups digits.
  const spaced = /^[-+\d.,eE]+(?<!,)( [kMG]?Hz)? +(?!\d+:)[-+\d.]/.test(bare) && !/^\d{1,3}( \d{3})+[.,]/.test(bare);
  return ['\t', ';', '|', ...(spaced ? [] : [','])].find((mark) => bare.includes(mark)) ?? ' ';
}

export function splitCells(line: string, delimiter = delimiterOf(line)): string[] {
  if (delimiter === ' ') return line.split(CELL_SPACE).map((cell) => cell.replaceAll('"', ''));
  const cells = line.includes('"')
    ? Papa.parse<string[]>(line.replace(/ +"/g, '"'), { delimiter }).data[0]
    : line.split(delimiter);
  while (cells.at(-1)?.trim() === '') cells.pop();
  return cells.map((cell) => cell.trim());
}

const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const groupedBy = (mark: string): RegExp =>
  new RegExp(`^[-+]?[1-9]\\d{0,2}(\\${mark}\\d{3})+(\\${mark === ',' ? '.' : ','}\\d*)?$`);
const GROUPED = { ',': groupedBy(','), '.': groupedBy('.') };

export type DecimalMark = '.' | ',';

/** Whether the one mark in a number could be a decimal mark or could group thousands, as in `1,250` and `1.250`. */
export const readsTwoWays = (number: string): boolean => /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/.test(number);

/**
 * The decimal mark that some cell shows beyond doubt. `1,250` alone shows none.
 * @param levelsDb cells that are never in the thousands, so that any mark in them is the decimal one
 */
export function decimalMarkOf(cells: readonly string[], levelsDb: readonly string[] = []): DecimalMark | null {
  for (const cell of cells) {
    const match = /^[-+−]?([\d.,' ]*)([.,])(\d+)(e[-+]?\d+)?( ?[a-zµ/]+)?$/i.exec(cell);
    if (!match || match[1].includes(match[2])) continue;
    if (match[3].length !== 3 || match[4] || !/^[1-9]\d{0,2}$/.test(match[1])) return match[2] as DecimalMark;
  }
  const level = levelsDb.find(readsTwoWays);
  return level ? (level.at(-4) as DecimalMark) : null;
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

/** A level in dB is never in the thousands, so its one mark is always the decimal one. */
export const parseLevel = (cell: string): number => parseCell(cell.replace(',', '.'), '.');

/** How many digits a number has before its mark, after it, and in its exponent. */
function digitsOf(cell: string): { whole: number; decimals: number; exponent: number } {
  const [, whole = '', decimals = '', exponent = ''] = /(\d*)(?:[.,](\d*))?(?:e[-+]?(\d*))?\D*$/i.exec(cell) ?? [];
  return { whole: whole.length, decimals: decimals.length, exponent: exponent.length };
}

/** The step of a number's last printed digit. */
export function printedStep(cell: string, mark: DecimalMark | null): number {
  const [, decimals = '', exponent = '0'] =
    new RegExp(`(?:[${mark ?? '.'}](\\d*))?(?:e([-+]?\\d+))?$`, 'i').exec(cell) ?? [];
  return 10 ** (Number(exponent) - decimals.length);
}

const COMPARED_CELLS = 50;

/** Whether the last number of a file that has no line end is shorter than those of its column: -8 under -90.000. */
export function looksCut(last: string, column: readonly string[]): boolean {
  const others = column.slice(-COMPARED_CELLS).flatMap((cell) => (/\d/.test(cell) ? digitsOf(cell) : []));
  if (others.length === 0 || last === '') return false;
  if (/^\D*$|[.,e+-]$/i.test(last)) return !/[a-df-z]/i.test(last);
  const sorted = (part: keyof (typeof others)[0]): number[] => others.map((each) => each[part]).sort((a, b) => a - b);
  const usual = (part: keyof (typeof others)[0]): number => sorted(part)[others.length >> 1];
  const own = digitsOf(last);
  if (own.exponent < usual('exponent')) return true;
  // Programs that drop trailing zeros vary the decimals, so only fewer than in any other row count.
  if (own.decimals > 0) return own.decimals < sorted('decimals')[0];
  return usual('decimals') > 0 || own.whole < usual('whole');
}

export const cutWarning = (lineNumber: number): string =>
  `The file ends in the middle of line ${lineNumber}, which was left out. It was probably cut short.`;

/** One line of CSV. Text that a spreadsheet would run as a formula is kept as text; null is an empty cell. */
export function csvLine(cells: readonly (string | number | null)[]): string {
  return `${Papa.unparse([cells], { escapeFormulae: /^\s*[=+\-@\t\r]/ })}\n`;
}
