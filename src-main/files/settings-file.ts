import { existsSync } from 'node:fs';
import { mkdir, rename } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { z } from 'zod';
import * as contract from '../../src-shared/contract/settings';
import { messageOf } from '../../src-shared/errors';
import { ByteFile } from './byte-file';
import { parseJson } from './json';
import { writeContent } from './output-file';

const VERSION = 1;
const MAX_BYTES = 2 ** 28;

export interface Stored {
  settings: contract.Settings;
  preferences: contract.Preferences;
  memory: contract.Memory;
}

const DEFAULTS: Stored = {
  settings: contract.DEFAULT_SETTINGS,
  preferences: contract.DEFAULT_PREFERENCES,
  memory: contract.EMPTY_MEMORY,
};

const fileSchema = z.object({
  version: z.literal(VERSION, 'is from a later release'),
  settings: contract.storedSettingsSchema,
  preferences: contract.preferencesSchema.partial(),
  memory: contract.memorySchema.partial(),
});

export const calibrationDbOf = ({ calibrations }: contract.Memory, serial: string): number =>
  calibrations.find((calibration) => calibration.serial === serial)?.offsetDb ?? 0;

export async function readSettings(path: string): Promise<Stored> {
  const { settings, preferences, memory } = await ByteFile.use(path, async (file) =>
    parseJson(await file.read(0, MAX_BYTES), fileSchema, file.name),
  );
  return {
    settings,
    preferences: { ...DEFAULTS.preferences, ...preferences },
    memory: { ...DEFAULTS.memory, ...memory },
  };
}

/** A file that cannot be used is set aside, never overwritten, and `problem` says so. */
export async function loadSettings(path: string): Promise<{ stored: Stored; problem: string | null }> {
  if (!existsSync(path)) return { stored: DEFAULTS, problem: null };
  try {
    return { stored: await readSettings(path), problem: null };
  } catch (error) {
    const aside = `${path}.${Date.now()}.damaged`;
    const kept = await rename(path, aside).then(
      () => ` It was set aside as ${basename(aside)}.`,
      () => '',
    );
    return { stored: DEFAULTS, problem: `${messageOf(error)}${kept} The default settings are in use.` };
  }
}

export async function saveSettings(path: string, stored: Stored): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeContent(path, `${JSON.stringify({ version: VERSION, ...stored })}\n`, { overwrite: true });
}
