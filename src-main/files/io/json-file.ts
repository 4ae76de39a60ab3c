import type { z } from 'zod';
import type { ByteFile } from './byte-file';
import { parseJson } from './json';
import { decodeText } from './text';

/** All of a file of JSON, in any encoding that an editor may have saved it in. */
export async function jsonIn<Schema extends z.ZodType>(
  file: ByteFile,
  schema: Schema,
  mostBytes: number,
): Promise<z.infer<Schema>> {
  if (file.size > mostBytes) {
    const most = mostBytes < 2 ** 20 ? `${mostBytes / 2 ** 10} KiB` : `${mostBytes / 2 ** 20} MiB`;
    throw file.error(`it may have up to ${most}.`);
  }
  return parseJson(await decodeText(await file.read(0, file.size)), schema, file.name);
}
