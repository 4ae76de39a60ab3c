import { existsSync } from 'node:fs';
import { open, rename, rm, type FileHandle } from 'node:fs/promises';
import { fileError } from './byte-file';

export interface WriteOptions {
  /** Replace a file that exists. */
  overwrite?: boolean;
}

export function checkAbsent(path: string, { overwrite }: WriteOptions): void {
  if (!overwrite && existsSync(path)) throw fileError('written', path, { code: 'EEXIST' });
}

/** Writes a file whole or not at all: what was at `path` stays until the new one is complete. */
export async function writeWhole<T>(
  path: string,
  options: WriteOptions,
  fill: (file: FileHandle) => Promise<T>,
): Promise<T> {
  checkAbsent(path, options);
  const draft = `${path}.${Math.random().toString(16).slice(2, 10)}.part`;
  let file: FileHandle | undefined;
  try {
    file = await open(draft, 'wx');
    const result = await fill(file);
    await file.datasync();
    await file.close();
    checkAbsent(path, options);
    await rename(draft, path);
    return result;
  } catch (error) {
    await file?.close();
    if (file) await rm(draft, { force: true });
    throw error instanceof Error && 'syscall' in error ? fileError('written', path, error) : error;
  }
}

export function writeContent(path: string, content: string | Uint8Array, options: WriteOptions): Promise<void> {
  return writeWhole(path, options, (file) => file.writeFile(content));
}
