import { homedir } from 'node:os';
import { join } from 'node:path';
import { FileError, messageOf } from '../../src-shared/errors';
import { acceptedSerials, withLevelAccepted } from '../receivers/calibration';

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

/** Throws if the unit may have a calibration that cannot be read: measuring without it would give wrong levels. */
export async function storedCalibration(serial: string): Promise<{ offsetDb: number | null; warnings: string[] }> {
  const { describeDamage, readSettings } = await import('../files/store/settings-file');
  const unknown = (cause: string): FileError =>
    new FileError(
      `${cause} So the calibration of analyzer ${serial} is not known. The file is in ${settingsFolder()}.`,
    );
  const reading = await readSettings(settingsPath()).catch((error: unknown) =>
    Promise.reject(unknown(messageOf(error))),
  );
  const { memory } = reading.stored;
  const warnings = reading.dropped.length > 0 ? [describeDamage(settingsPath(), reading)] : [];
  const found = memory.calibrations.find((calibration) => calibration.serial === serial);
  if (!found && reading.lostSerials.some((lost) => lost === null || lost === serial)) throw unknown(warnings[0]);
  return { offsetDb: found?.offsetDb ?? null, warnings };
}

export const describeCalibration = (offsetDb: number): string =>
  offsetDb === 0
    ? "This analyzer was not calibrated, and the vendor's level was accepted for it."
    : `This receiver's stored calibration of ${offsetDb.toFixed(2)} dB was applied.`;

/** None if the settings cannot be read, which only keeps a doubt standing. */
export async function storedAcceptances(): Promise<string[]> {
  const { readSettings } = await import('../files/store/settings-file');
  return readSettings(settingsPath()).then(
    ({ stored }) => acceptedSerials(stored.memory.calibrations),
    () => [],
  );
}

/** From now on, for the window and sensors too. */
export async function storeAcceptance(serial: string): Promise<void> {
  const { readSettings, saveSettings } = await import('../files/store/settings-file');
  const { stored } = await readSettings(settingsPath());
  const calibrations = withLevelAccepted(stored.memory.calibrations, serial);
  await saveSettings(settingsPath(), stored, { ...stored, memory: { ...stored.memory, calibrations } });
}
