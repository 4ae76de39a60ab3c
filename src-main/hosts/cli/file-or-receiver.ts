// For the commands that take either a recording or a receiver.
import { SettingError } from '../../../src-shared/errors';
import { flagName } from './command';
import { GAIN_FLAGS, LOCK_FLAGS } from './receiver-session';
import { FILE_FLAGS, isFile, TIME_FLAGS } from './recording-session';

/**
 * Whether the source is a file. A flag that is for the other kind is refused, since it would change nothing.
 * @param own the command's own flags that are for one kind alone
 */
export function isFileSource(
  source: string,
  flags: Record<string, unknown>,
  own: { file?: string[]; receiver?: string[] } = {},
): boolean {
  const isAFile = isFile(source);
  const misfits = isAFile
    ? [...Object.keys({ ...GAIN_FLAGS, ...LOCK_FLAGS }), ...(own.receiver ?? [])]
    : [...Object.keys({ ...FILE_FLAGS, ...TIME_FLAGS }), ...(own.file ?? [])];
  const given = misfits.find((name) => flags[name] !== undefined);
  if (!given) return isAFile;
  const why = isAFile ? `is for a receiver, and ${source} is a file` : `is for a file, and there is no file ${source}`;
  throw new SettingError(`${flagName(given)} ${why}.`);
}
