// Tells another tool's log of a drive from a trace, which is a table too.
import { ByteFile } from '../../files/io/byte-file';
import { isCarrierColumn, isLogHeading, levelCandidates } from '../../files/positions/log-columns';
import { readTableStart } from '../../files/tables/row-stream';

/** A scanner comes back to its channels. A trace that has a position in each row has a new frequency in more of them than this. */
const MOST_NEW_FREQUENCIES_SHARE = 0.5;

/** A file that cannot be read is none, and the reader of recordings then says why. */
export async function isDriveTable(path: string): Promise<boolean> {
  const start = await ByteFile.use(path, (file) => readTableStart(file, isLogHeading, 3)).catch(() => null);
  if (!start || !isLogHeading(start.headings.join())) return false;
  const { headings, rows } = start;
  const isAxis = (name: string, column: number): boolean =>
    isCarrierColumn(name) &&
    new Set(rows.map((fields) => fields[column])).size > MOST_NEW_FREQUENCIES_SHARE * rows.length;
  return levelCandidates(start, true).length > 0 && !headings.some(isAxis);
}
