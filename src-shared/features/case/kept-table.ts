// A table as it was read, in words and figures alone, so that a later release shows it as this one did.
import { z } from 'zod';
import { headingOf, type Column, type Table } from '../../table';

const MAX_KEPT_ROWS = 2000;
export const MAX_KEPT_TABLES = 60;
const MAX_FIELD_CHARS = 4000;

const text = z.string().max(MAX_FIELD_CHARS);

export const keptTableSchema = z.object({
  title: text,
  caption: text.optional(),
  columns: z.array(z.object({ heading: text, kind: z.enum(['label', 'figure', 'words']) })).max(100),
  rows: z.array(z.array(text.nullable()).max(100)).max(MAX_KEPT_ROWS),
  /** How many the table had, which may be more than were kept. */
  rowCount: z.int().min(0),
});
export type KeptTable = z.infer<typeof keptTableSchema>;

export function keptTableOf<Row>({ title, caption, rows, columns }: Table<Row>): KeptTable {
  const fieldOf = (column: Column<Row>, row: Row, index: number): string | null =>
    column.field(row, index)?.toString().slice(0, MAX_FIELD_CHARS) ?? null;
  return {
    title,
    caption,
    columns: columns.map((column) => ({ heading: headingOf(column), kind: column.kind })),
    rows: rows.slice(0, MAX_KEPT_ROWS).map((row, index) => columns.map((column) => fieldOf(column, row, index))),
    rowCount: rows.length,
  };
}
