import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { failsAs } from './byte-file';

/** The first of NAME, NAME_2, NAME_3 and so on that is not taken. @param suffix the end of the name, which stays last */
export function freeName(wanted: string, suffix: string, isTaken: (name: string) => boolean): string {
  const stem = wanted.slice(0, wanted.length - suffix.length);
  let name = wanted;
  for (let copy = 2; isTaken(name); copy++) name = `${stem}_${copy}${suffix}`;
  return name;
}

/** Makes the folder, and gives a path in it that no file has yet. */
export async function freshPath(folder: string, stem: string, extension: string): Promise<string> {
  await mkdir(folder, { recursive: true }).catch(failsAs('written', folder));
  const isTaken = (name: string): boolean => existsSync(join(folder, name));
  return join(folder, freeName(`${stem}.${extension}`, `.${extension}`, isTaken));
}
