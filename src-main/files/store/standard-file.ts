// A standard as a JSON file.
import { standardSchema } from '../../../src-shared/contract/standards';
import { SettingError } from '../../../src-shared/errors';
import { BUILT_IN_STANDARDS } from '../../../src-shared/standards/built-in';
import type { Standard } from '../../../src-shared/standards/types';
import { ByteFile } from '../io/byte-file';
import { parseJson } from '../io/json';
import { decodeText } from '../io/text';

const MAX_BYTES = 2 ** 16;

export function readStandard(path: string): Promise<Standard> {
  return ByteFile.use(path, async (file) => {
    if (file.size > MAX_BYTES) throw file.error('a standard may have up to 64 KiB.');
    const standard = parseJson(await decodeText(await file.read(0, file.size)), standardSchema, file.name);
    // A report must not pass off changed figures as those that come with Fieldsweep.
    if (BUILT_IN_STANDARDS.some(({ id, name }) => id === standard.id || name === standard.name)) {
      throw file.error('it has the id or the name of a built-in standard. Give it its own.');
    }
    return standard;
  });
}

/** @param name the id of a built-in standard, or the path of a file */
export async function findStandard(name: string): Promise<Standard> {
  const found = BUILT_IN_STANDARDS.find(({ id }) => id === name);
  if (found) return found;
  if (/\.json$/i.test(name)) return readStandard(name);
  throw new SettingError(
    `There is no standard "${name}". Give a .json file, or one of ${BUILT_IN_STANDARDS.map(({ id }) => id).join(', ')}.`,
  );
}

export const standardJson = (standard: Standard): string => `${JSON.stringify(standard, null, 2)}\n`;
