import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where settings and the log live, for every host alike. */
export function settingsFolder(): string {
  const { FIELDSWEEP_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  const base =
    { win32: APPDATA, darwin: join(homedir(), 'Library/Application Support') }[process.platform as string] ??
    XDG_CONFIG_HOME;
  return FIELDSWEEP_HOME || join(base || join(homedir(), '.config'), 'Fieldsweep');
}

export const settingsPath = (): string => join(settingsFolder(), 'settings.json');

export const defaultRecordingsFolder = (documents = join(homedir(), 'Documents')): string =>
  process.env.FIELDSWEEP_HOME ? join(settingsFolder(), 'recordings') : join(documents, 'Fieldsweep');

/** Throws if the settings are damaged: measuring without the calibration would give wrong levels. */
export async function storedCalibrationDb(serial: string): Promise<number> {
  if (!existsSync(settingsPath())) return 0;
  const { calibrationDbOf, readSettings } = await import('../files/settings-file');
  return calibrationDbOf((await readSettings(settingsPath())).memory, serial);
}
