import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { failsAs } from './byte-file';

/** Makes the folder, and gives a path in it that no file has yet. */
export async function freshPath(folder: string, stem: string, extension: string): Promise<string> {
  await mkdir(folder, { recursive: true }).catch(failsAs('written', folder));
  for (let copy = 1; ; copy++) {
    const path = join(folder, `${stem}${copy > 1 ? `_${copy}` : ''}.${extension}`);
    if (!existsSync(path)) return path;
  }
}
