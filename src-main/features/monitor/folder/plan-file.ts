import { dirname, resolve } from 'node:path';
import { FileError, messageOf, SettingError } from '../../../../src-shared/errors';
import type { MonitorPlan } from '../../../../src-shared/features/monitor/plan';
import { describePlanIssue } from '../../../../src-shared/features/monitor/plan-errors';
import { planSchema } from '../../../../src-shared/features/monitor/plan-schema';
import { ByteFile } from '../../../files/io/byte-file';
import { decodeText } from '../../../files/io/text';

const MAX_PLAN_BYTES = 2 ** 20;

/** @param isDraft whether it comes from the editor, whose user sees no keys */
export function checkPlan(value: unknown, { name = 'The plan', isDraft = false } = {}): MonitorPlan {
  const { data, error } = planSchema.safeParse(value);
  if (error) {
    throw new SettingError(`${name} is not as it should be. ${describePlanIssue(error.issues[0], value, !isDraft)}`);
  }
  return data;
}

/** The parser's own message quotes the text, which may hold a password. Only the place is taken from it. */
function parseQuietly(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const where = position ? `, at line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new SettingError(`${name} is not valid JSON${where}. Look for a stray comma, or missing quotes.`);
  }
}

/** The plan as it is written. */
export function readPlanFile(path: string): Promise<MonitorPlan> {
  return ByteFile.use(path, async (file) => {
    if (file.size > MAX_PLAN_BYTES) throw new FileError(`${file.name} is too large to be a plan.`);
    return checkPlan(parseQuietly(await decodeText(await file.read(0, file.size)), file.name), { name: file.name });
  });
}

/** The same plan, with each of its paths passed through `change`. */
export function mapPaths(plan: MonitorPlan, change: (path: string) => string): MonitorPlan {
  return {
    ...plan,
    folder: change(plan.folder),
    brokerPasswordFile: plan.brokerPasswordFile && change(plan.brokerPasswordFile),
    brokerCaFile: plan.brokerCaFile && change(plan.brokerCaFile),
    stations: plan.stations && { ...plan.stations, file: change(plan.stations.file) },
    bands: plan.bands.map((band) =>
      'file' in band.mask ? { ...band, mask: { ...band.mask, file: change(band.mask.file) } } : band,
    ),
  };
}

/** Paths in a plan file count from where it lies. */
export async function loadPlan(path: string): Promise<MonitorPlan> {
  return mapPaths(await readPlanFile(path), (each) => resolve(dirname(path), each));
}
