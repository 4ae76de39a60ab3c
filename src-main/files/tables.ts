// Correction tables, limit lines and band lists.
import type { Band } from '../../src-shared/contract/settings';
import { DISPLAY_UNITS, type Correction, type TablePoints } from '../../src-shared/measure/corrections';
import type { Limit } from '../../src-shared/measure/limits';
import type { FrequencyUnit } from '../../src-shared/units';
import { ByteFile } from './byte-file';
import { parseTable, readLines, type Table } from './table-rows';
import { looksLikeTouchstone, readS21 } from './touchstone';

const COLUMN_NAMES = {
  'antenna-factor': /factor|\bA?C?AF\b|dB ?[/(] ?(1\/)?m/i,
  'antenna-gain': /gain|dBi/i,
  loss: /loss|atten|S21/i,
  gain: /gain|S21/i,
  limit: /limit|level|mask/i,
};

/** A table of the wrong kind is off by tens of dB, or has no effect. */
const MISTAKEN_NAMES: Partial<typeof COLUMN_NAMES> = {
  'antenna-factor': /dBi\b|^\W*(cable |insertion )?(loss|atten)/i,
  'antenna-gain': new RegExp(`${COLUMN_NAMES['antenna-factor'].source}|^\\W*(cable |insertion )?(loss|atten)`, 'i'),
  loss: /antenna factor|dBi\b/i,
  gain: /antenna factor|dBi\b/i,
};

/** The column that is named for what is wanted, or the only one that it could be. */
function valueColumnOf(file: ByteFile, names: string[], columns: number[], wanted: keyof typeof COLUMN_NAMES): number {
  const matching = (pattern: RegExp): number[] => columns.filter((column) => pattern.test(names[column] ?? ''));
  const found = [matching(COLUMN_NAMES[wanted]), matching(/db/i), columns].find(({ length }) => length > 0) ?? [];
  if (found.length !== 1) {
    throw file.error(
      `it is not clear which column holds the ${wanted.replace('-', ' ')}. Keep only the frequency and that one.`,
    );
  }
  if (MISTAKEN_NAMES[wanted]?.test(names[found[0]] ?? '')) {
    throw file.error(
      `its column "${names[found[0]]}" does not look like ${wanted.replace('-', ' ')}. Choose another kind of table.`,
    );
  }
  return found[0];
}

function pointsOf(file: ByteFile, table: Table, wanted: keyof typeof COLUMN_NAMES): TablePoints {
  const names = table.heading[0]?.cells ?? [];
  const columns = table.numericColumns;
  if (columns.length > 2 && columns.length > names.length) {
    throw file.error(
      `line ${table.rows[0].number} has more numbers than there are column names. With decimal commas, separate cells by semicolons.`,
    );
  }
  const frequencyColumn = columns.find((column) => /freq|offset|(?<!\/)hz/i.test(names[column] ?? '')) ?? columns[0];
  const valueColumn = valueColumnOf(
    file,
    names,
    columns.filter((column) => column !== frequencyColumn),
    wanted,
  );
  const points: TablePoints = table.rows.map((row) => [
    table.frequencyHz(row, frequencyColumn),
    table.value(row, valueColumn),
  ]);
  const absurd = points.findIndex(([, valueDb]) => Math.abs(valueDb) > 1000);
  if (absurd >= 0) {
    throw file.error(`line ${table.rows[absurd].number}: ${points[absurd][1]} dB is not a possible value.`);
  }
  if (points.length < 2) throw file.error('a table needs at least two rows.');
  return (points[0][0] > points[points.length - 1][0] ? points.reverse() : points).sort((a, b) => a[0] - b[0]);
}

/** A Touchstone file gives its S21 as a gain, whatever `kind` says. */
export function readCorrection(path: string, kind: Correction['kind'], unit?: FrequencyUnit): Promise<Correction> {
  return ByteFile.use(path, async (file) => {
    const lines = await readLines(file);
    const common = { name: file.name, enabled: true };
    if (looksLikeTouchstone(file.name, lines)) return { ...common, kind: 'gain', points: readS21(file, lines) };
    const points = pointsOf(file, parseTable(file, lines, unit), kind);
    // A cable cannot amplify, so a loss written as negative dB is that cable's gain.
    return { ...common, kind: kind === 'loss' && points.every(([, valueDb]) => valueDb <= 0) ? 'gain' : kind, points };
  });
}

/** The heading may give the unit (`dBc` makes it a mask) and the word "lower". Otherwise it is an upper line in `fallback`. */
export function readLimit(path: string, fallback: Limit['unit'], unit?: FrequencyUnit): Promise<Limit> {
  return ByteFile.use(path, async (file) => {
    const table = parseTable(file, await readLines(file), unit);
    const plain = (text: string): string =>
      text
        .toLowerCase()
        .replace(/[µμ]/g, 'u')
        .replace(/[_ ]per[_ ]/g, '/');
    const heading = plain(`${table.heading[0]?.text ?? ''} ${table.rows[0].text}`);
    const stated = [...DISPLAY_UNITS, 'dBc' as const]
      .sort((a, b) => b.length - a.length)
      .find((name) => heading.includes(plain(name)));
    return {
      name: file.name,
      enabled: true,
      side: heading.includes('lower') ? 'lower' : 'upper',
      unit: stated ?? fallback,
      points: pointsOf(file, table, 'limit'),
    };
  });
}

/** Rows of a name, a start and a stop, in any order. */
export function readBands(path: string, unit?: FrequencyUnit): Promise<Band[]> {
  return ByteFile.use(path, async (file) => {
    const table = parseTable(file, await readLines(file), unit);
    const columns = table.numericColumns.slice(-2);
    return table.rows.map((row) => {
      const [lowHz, highHz] = columns.map((column) => table.frequencyHz(row, column)).sort((a, b) => a - b);
      if (!(highHz > lowHz)) throw file.error(`line ${row.number}: a band must end above its start.`);
      return {
        name: row.cells
          .filter((_, column) => !columns.includes(column))
          .join(' ')
          .trim()
          .slice(0, 100),
        lowHz,
        highHz,
      };
    });
  });
}
