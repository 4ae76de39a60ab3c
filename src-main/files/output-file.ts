import { existsSync, statSync } from 'node:fs';
import { open, realpath, rename, rm, type FileHandle } from 'node:fs/promises';
import { basename } from 'node:path';
import { SettingError } from '../../src-shared/errors';
import { fileError } from './byte-file';

export interface WriteOptions {
  /** Replace a file that exists. */
  overwrite?: boolean;
}

export function checkWritable(path: string, { overwrite }: WriteOptions): void {
  if (!existsSync(path)) return;
  // Replacing a pipe or a device would destroy it.
  if (!statSync(path).isFile()) throw fileError('written', path, new Error('it is not a regular file'));
  if (!overwrite) throw fileError('written', path, { code: 'EEXIST' });
}

function identityOf(path: string | undefined): string | null {
  const stats = path !== undefined && existsSync(path) ? statSync(path, { bigint: true }) : null;
  return stats && `${stats.dev} ${stats.ino}`;
}

/** Refuses an output that is one of the inputs, by whatever name. Either name of a SigMF pair stands for both. */
export function checkApart(path: string, inputs: (string | undefined)[]): void {
  const output = identityOf(path);
  const names = inputs.flatMap((input) =>
    ['meta', 'data'].map((part) => input?.replace(/\.sigmf-\w+$/, `.sigmf-${part}`)),
  );
  if (output && names.some((name) => identityOf(name) === output)) {
    throw new SettingError(`${basename(path)} is being read. Choose another name for the output.`);
  }
}

/** Writes a file whole or not at all: what was at `path` stays until the new one is complete. A link is followed. */
export async function writeWhole<T>(
  path: string,
  options: WriteOptions,
  fill: (file: FileHandle) => Promise<T>,
): Promise<T> {
  checkWritable(path, options);
  const target = await realpath(path).catch(() => path);
  const draft = `${target}.${Math.random().toString(16).slice(2, 10)}.part`;
  let file: FileHandle | undefined;
  try {
    file = await open(draft, 'wx');
    const result = await fill(file);
    await file.datasync();
    await file.close();
    checkWritable(path, options);
    await rename(draft, target);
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
