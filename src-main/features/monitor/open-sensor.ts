import type { Limit } from '../../../src-shared/measure/limits';
import { isoTime } from '../../../src-shared/features/monitor/alarm';
import { DEFAULT_MAX_BYTES, type MonitorPlan } from '../../../src-shared/features/monitor/plan';
import { statusSchema } from '../../../src-shared/features/monitor/status-schema';
import { FolderWriter } from './folder/folder-writer';
import { SettingError, TableChoiceError } from '../../../src-shared/errors';
import { Chooser } from '../../files/tables/chooser';
import { readLimit } from '../../files/tables/levels';
import { ditheredIntervals } from '../../receivers/pace';
import { nap } from '../../recording/work';
import { Sensor, type SensorOptions } from './sensor';

export type OpenSensorOptions = Partial<Omit<SensorOptions, 'limits' | 'stationOf' | 'warnings'>>;

/** Reads the plan's limit files and its list, and claims its folder. Nothing is swept until the sensor is run. */
export async function openSensor(plan: MonitorPlan, given: OpenSensorOptions = {}): Promise<Sensor> {
  const options = { now: () => Date.now(), sleep: nap, intervalsOf: ditheredIntervals, relearn: false, ...given };
  const limits = new Map<string, Limit>();
  const warnings: string[] = [];
  for (const { name, mask } of plan.bands) {
    if (!('file' in mask)) continue;
    const { file, ...choices } = mask;
    const chooser = new Chooser(choices);
    const read = await readLimit(file, 'dBm', chooser).catch((error: unknown) => {
      if (!(error instanceof TableChoiceError)) throw error;
      throw new SettingError(error.messageFor((choice) => `"${choice}" in the mask of the band "${name}"`));
    });
    limits.set(name, read.limit);
    warnings.push(...read.warnings, ...chooser.warnings);
  }
  const listed = plan.stations && (await (await import('../stations/name-alarms')).readAlarmNamer(plan.stations));
  warnings.push(...(listed?.warnings ?? []));
  const status = statusSchema.parse({ name: plan.name, time: isoTime(options.now()) });
  const folder = await FolderWriter.open(plan.folder, plan.maxBytes ?? DEFAULT_MAX_BYTES, status);
  try {
    return new Sensor(plan, folder, { ...options, limits, stationOf: listed?.nameOf, warnings });
  } catch (error) {
    folder.release();
    throw error;
  }
}
