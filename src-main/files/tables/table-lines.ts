// A text file as lines of cells, and which of those cells are numbers.
import type { ByteFile } from '../io/byte-file';
import { delimiterOf, parseCell, splitCells } from '../io/cells';
import { frequencyUnitOf, levelUnitOf } from './stated-units';
import { forEachLine, type LineEnd } from '../io/text';
import type { WorkOptions } from '../../recording/work';

export interface Line {
  number: number;
  text: string;
  cells: string[];
  delimiter: string;
  end: LineEnd;
}

const QUANTITY = /^('?[-+−–]?[.,]?\d(?:[\d.,'’]|\s(?=\d))*(?:e[-+]?\d+)?) ?(.*)$/i;

/** The number in a cell and what follows it. Both are empty if the cell does not start with a number. */
export function splitQuantity(cell = ''): { number: string; unit: string } {
  const [, number = '', unit = ''] = QUANTITY.exec(cell) ?? [];
  return { number, unit };
}

/** A number, alone or with a unit. "2 m" and "20 m band" are names. */
export function isQuantity(cell = ''): boolean {
  const { number, unit } = splitQuantity(cell);
  return number !== '' && (unit === '' || frequencyUnitOf(unit) !== null || levelUnitOf(unit) !== null);
}

/** A spreadsheet's errors, such as #N/A, start like a comment and are none. */
export const isRemark = ({ text }: Pick<Line, 'text'>): boolean =>
  /^"?(#(?!([A-Z/0]+[!?]?|##+)"?[,;\t])|[!%]|\/\/)/.test(text);

/** A line next to the rows that has a number where they do, and does not start with the name of a setting. */
export const looksLikeBrokenRow = (line: Line | undefined, row: Line): boolean =>
  line?.cells.length === row.cells.length &&
  !isRemark(line) &&
  line.cells.some(isQuantity) &&
  !/^(?!nan$|inf)[a-z]{3}\D*$/i.test(line.cells[0]);

/** Such as "30 - 88" or "30 MHz to 1 GHz", as standards print them. */
export const RANGE_CELL = /^(\d[\d.,]*)(?<!,) ?([kMG]?Hz)? ?(?:-|–|to) ?(\d[\d.,]*) ?([kMG]?Hz)?$/i;

/** A comma comes after the others, since it may be a decimal mark. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
/** How many lines, spread over a file, choose its delimiter. */
const VOTING_LINES = 400;
/** No row is longer, and splitting a longer line in five ways would be slow. */
const MAX_VOTING_CHARS = 4096;

/** Unlike "88.5,12.5", which is two. */
const isNumber = (cell: string): boolean =>
  isQuantity(cell) && (['.', ','] as const).some((mark) => !Number.isNaN(parseCell(splitQuantity(cell).number, mark)));

/** The delimiter that makes a line a row of at least two numbers. Of several, the one that leaves the most in numbers. */
function rowDelimiterOf(text: string): string | undefined {
  let best: { delimiter: string; chars: number } | undefined;
  for (const delimiter of new Set([delimiterOf(text), ...DELIMITERS])) {
    if (!text.includes(delimiter) || (delimiter === ' ' && best)) continue;
    const cells = splitCells(text, delimiter);
    const numbers = cells.filter((cell) => RANGE_CELL.test(cell) || isNumber(cell));
    const chars = numbers.join('').length;
    const isRow = numbers.length > 1 || (cells.length > 1 && RANGE_CELL.test(numbers[0] ?? ''));
    if (isRow && chars > (best?.chars ?? 0)) best = { delimiter, chars };
  }
  return best?.delimiter;
}

/**
 * The delimiter of most of the rows. Papa Parse's own guess is by the count of cells in the first lines, which a title
 * or decimal commas mislead.
 */
export function delimiterOfFile(texts: readonly string[]): string | undefined {
  const votes = new Map<string, number>();
  for (let at = 0; at < texts.length; at += Math.ceil(texts.length / VOTING_LINES)) {
    const text = texts[at];
    const delimiter = text.length > MAX_VOTING_CHARS || isRemark({ text }) ? undefined : rowDelimiterOf(text);
    // Prose has spaces too, so a line that starts with a word counts for little.
    const weight = delimiter === ' ' && !/^\W*\d/.test(text) ? 0.2 : 1;
    if (delimiter) votes.set(delimiter, (votes.get(delimiter) ?? 0) + weight);
  }
  const most = Math.max(...votes.values());
  return DELIMITERS.find((delimiter) => votes.get(delimiter) === most);
}

/** The file's, so that a semicolon in a note splits nothing. A line that lacks it, such as a title, has its own. */
function delimiterIn(text: string, ofFile: string | undefined): string {
  const own = delimiterOf(text);
  if (ofFile === undefined || own === ofFile) return own;
  if (ofFile === ' ' && !isQuantity(text)) return rowDelimiterOf(text) ?? own;
  // Among rows with semicolons, "88,5" is one number.
  return text.replace(/"[^"]*"/g, '').includes(ofFile) || (own === ',' && isQuantity(text)) ? ofFile : own;
}

/** East Asian keyboards type digits, letters and brackets as wide forms, which lie this far above the plain ones. */
const WIDE_FORM_OFFSET = 0xfee0;
export const inPlainForms = (text: string): string =>
  text.replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - WIDE_FORM_OFFSET));

const MAX_CELL_LINES = 20;

const opensQuote = (text: string): boolean =>
  text.includes('"') && /(^|[,;\t])"[^"]*$/.test(text.replace(/"[^"]*"/g, ''));

/** A quoted cell may go on over several lines. A quote that is never closed is a slip, and ends with its own line. */
function joinQuoted(file: ByteFile, lines: Line[]): Line[] {
  const joined: Line[] = [];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at];
    joined.push(line);
    if (!opensQuote(line.text)) continue;
    const following = lines.slice(at + 1, at + MAX_CELL_LINES);
    let { text } = line;
    const closingAt = following.findIndex((next) => !opensQuote((text += ` ${next.text}`)));
    if (closingAt < 0) continue;
    const delimiter = rowDelimiterOf(line.text);
    const isRow = (next: Line): boolean => rowDelimiterOf(next.text.replace(/".*/, '')) === delimiter;
    const row = delimiter && delimiter !== ' ' && following.slice(0, closingAt + 1).find(isRow);
    if (row) {
      throw file.error(
        `line ${line.number}: its quote runs on over line ${row.number}, which looks like a row. Close the quote.`,
      );
    }
    Object.assign(line, { text, end: following[closingAt].end });
    at += closingAt + 1;
  }
  return joined;
}

/** Without Excel's `sep=` line. */
export async function readLines(file: ByteFile, mostLines: number, options: WorkOptions = {}): Promise<Line[]> {
  const written: Line[] = [];
  await forEachLine(file, options, (raw, number, end) => {
    const text = inPlainForms(raw);
    if (/^sep=.$/.test(text)) return;
    if (written.push({ number, text, cells: [], delimiter: '', end }) > mostLines) {
      throw file.error(`it has over ${mostLines} lines.`);
    }
  });
  const lines = joinQuoted(file, written);
  const ofFile = delimiterOfFile(lines.map(({ text }) => text));
  for (const line of lines) {
    line.delimiter = delimiterIn(line.text, ofFile);
    line.cells = splitCells(line.text, line.delimiter);
  }
  return lines;
}
