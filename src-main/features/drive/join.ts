// Makes one log of a drive that a kill or a stop cut in two.
import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { SettingError } from '../../../src-shared/errors';
import { setUpDifferences } from '../../../src-shared/features/drive/comparison';
import { DRIVE_EXTENSION, MAX_READINGS, type Drive } from '../../../src-shared/features/drive/drive';
import { listed } from '../../../src-shared/wording';
import { ByteFile } from '../../files/io/byte-file';
import { useOf } from '../../files/io/in-use';
import { freshPath } from '../../files/io/fresh-path';
import { writeContent } from '../../files/io/output-file';
import { forEachLine } from '../../files/io/text';
import type { WorkOptions } from '../../recording/work';
import { startOfLog } from './log-file';
import { openDrive } from './open';

const SUFFIX = `.${DRIVE_EXTENSION}`;

/** The last to begin, of those in a folder that ended before a time. So none shares a reading with what follows. */
async function logBefore(folder: string, timeMs: number, work: WorkOptions): Promise<Drive | null> {
  const logs: { path: string; startMs: number }[] = [];
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    if (!name.toLowerCase().endsWith(SUFFIX) || useOf(path) === 'recorded') continue;
    const startMs = await ByteFile.use(path, startOfLog).catch(() => NaN);
    if (startMs < timeMs) logs.push({ path, startMs });
  }
  for (const { path } of logs.sort((a, b) => b.startMs - a.startMs)) {
    const drive = await openDrive(path, work);
    if (drive.readings.every((reading) => Number(reading.timeMs) < timeMs)) return drive;
  }
  return null;
}

/** One heading must hold for all of a log's readings. */
function checkAlike(earlier: Drive, later: Drive): void {
  const differIn = (key: keyof Drive): boolean => !isDeepStrictEqual(earlier[key], later[key]);
  const ofSetUp = setUpDifferences(later, earlier, 'level');
  const differences = [
    differIn('channels') && 'the channels',
    differIn('unit') && 'the unit',
    ...ofSetUp,
    ofSetUp.length === 0 && differIn('setUp') && 'the set-up',
  ].filter((difference) => difference !== false);
  if (differences.length > 0) {
    throw new SettingError(
      `The log before is ${earlier.name}, which differs in ${listed(differences)}. They are not joined.`,
    );
  }
  if (earlier.readings.length + later.readings.length > MAX_READINGS) {
    throw new SettingError(`A log holds up to ${MAX_READINGS} readings.`);
  }
}

/** Damaged lines are kept, so that the joined log warns of them too. */
async function linesOf(path: string, work: WorkOptions): Promise<string[]> {
  const lines: string[] = [];
  await ByteFile.use(path, (file) => forEachLine(file, work, (line) => void lines.push(`${line}\n`)));
  return lines;
}

/** Writes a new log beside the two, which stay as they are. */
export async function joinToEarlier(
  laterPath: string,
  work: WorkOptions,
): Promise<{ path: string; earlierName: string }> {
  const later = await openDrive(laterPath, work);
  if (!later.setUp) throw new SettingError("Only Fieldsweep's own logs are joined.");
  const folder = dirname(laterPath);
  const earlier = await logBefore(folder, Number(later.readings[0].timeMs), work);
  if (!earlier) throw new SettingError(`No log in its folder ended before ${later.name} began.`);
  checkAlike(earlier, later);
  const lines = [...(await linesOf(join(folder, earlier.name), work)), ...(await linesOf(laterPath, work)).slice(1)];
  const path = await freshPath(folder, `${basename(earlier.name, SUFFIX)}_joined`, DRIVE_EXTENSION);
  await writeContent(path, lines.join(''), {});
  return { path, earlierName: earlier.name };
}
