import type { KeptTable } from '../../../src-shared/features/case/kept-table';
import type { Tone } from '../../../src-shared/table';
import { markup, type Markup } from '../../files/io/markup';
import { htmlTable } from '../../files/report/html-table';

/** So few would lie far apart on a whole page. */
const NARROW_COLUMNS = 3;
const TONES: Record<string, Tone | undefined> = { PASS: 'good', FAIL: 'bad' };

export function keptTableHtml({ title, caption = '', columns, rows, rowCount }: KeptTable): Markup | null {
  const shown = columns.map((column, at) => ({
    ...column,
    field: (row: (string | null)[]) => row.at(at) || null,
    tone: (row: (string | null)[]) => TONES[row.at(at) ?? ''],
  }));
  const cut =
    rowCount > rows.length ? ` The table had ${rowCount} rows, of which the snapshot keeps ${rows.length}.` : '';
  const table = htmlTable({ title, caption: caption + cut, rows, columns: shown });
  return columns.length > NARROW_COLUMNS ? table : markup`<div class="narrow">${table}</div>`;
}
