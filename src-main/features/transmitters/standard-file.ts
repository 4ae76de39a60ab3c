// A standard as a JSON file.
import { SettingError } from '../../../src-shared/errors';
import { BUILT_IN_STANDARDS, copyOf } from '../../../src-shared/features/transmitters/standards/built-in';
import type { Standard } from '../../../src-shared/measure/emissions/standard';
import { ByteFile } from '../../files/io/byte-file';
import { jsonIn } from '../../files/io/json-file';
import { standardSchema } from '../../../src-shared/features/transmitters/schemas';

const MAX_BYTES = 2 ** 16;

export function readStandard(path: string): Promise<Standard> {
  return ByteFile.use(path, async (file) => {
    const standard = await jsonIn(file, standardSchema, MAX_BYTES);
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

/** A built-in standard is written as a copy with an id and a name of its own, so that the file can be imported. */
export const standardJson = (standard: Standard): string =>
  `${JSON.stringify(BUILT_IN_STANDARDS.includes(standard) ? copyOf(standard) : standard, null, 2)}\n`;
