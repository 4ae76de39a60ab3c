// A floor's folder in a case, which docs/stored-data.md specifies. Spectra are whole on the disk before their point is listed.
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Payload } from '../../../src-shared/contract/commands';
import type { ItemFacts } from '../../../src-shared/features/case/case-file';
import { USUAL_RULES } from '../../../src-shared/features/coverage/grid';
import { storeySchema, type Storey } from '../../../src-shared/features/coverage/storey';
import { imageKindOf } from '../../../src-shared/features/report/details';
import { mergeFlags } from '../../../src-shared/flags';
import { checked } from '../../../src-shared/validation';
import { counted } from '../../../src-shared/wording';
import { FsweepWriter } from '../../files/formats/fsweep/writer';
import { failsAs } from '../../files/io/byte-file';
import { writeContent } from '../../files/io/output-file';
import { readJson, writeJson } from '../case/stored-json';
import type { Slice } from './take-spectra';

export const STOREY_FILE = 'floor.json';
export const PRINT_FILE = 'print.jpg';
export const SPECTRA_FOLDER = 'spectra';

export const planPath = (folder: string): string =>
  join(folder, existsSync(join(folder, 'plan.jpg')) ? 'plan.jpg' : 'plan.png');

export const readStorey = (folder: string): Promise<Storey> => readJson(join(folder, STOREY_FILE), storeySchema);

export const writeStorey = (folder: string, storey: Storey): Promise<void> =>
  writeJson(join(folder, STOREY_FILE), checked(storeySchema, storey, 'The floor cannot be kept so.'));

export async function createStorey(folder: string, { plan, print, ...named }: Payload<'addStorey'>): Promise<void> {
  await writeContent(join(folder, imageKindOf(plan) === 'png' ? 'plan.png' : 'plan.jpg'), plan, {});
  await writeContent(join(folder, PRINT_FILE), print, {});
  await writeStorey(folder, {
    ...named,
    ...{ scale: null, channel: null, testChannel: null, grid: null, rules: USUAL_RULES, points: [], log: null },
    ...{ confirmation: null, sameReceiver: [] },
    alignment: { middle: { x: named.widthPx / 2, y: named.heightPx / 2 }, turnDeg: 0, isYUp: false },
  });
}

export function factsOf({ name, points, log }: Storey): ItemFacts {
  const standing = points.filter(({ status }) => status !== 'replaced');
  return {
    about: `${name}, ${log ? `with ${log.name}` : counted(standing.length, 'point')}`,
    timeMs: standing.at(0)?.timeMs,
    simulated: standing.some(({ simulated }) => simulated) || undefined,
  };
}

/** Gives the name of the recording, which opens like any other. @param spectraFolder the floor's own */
export async function writeSlices(spectraFolder: string, slices: readonly Slice[]): Promise<string> {
  await mkdir(spectraFolder, { recursive: true }).catch(failsAs('written', spectraFolder));
  const name = `${randomUUID()}.fsweep`;
  const writer = await FsweepWriter.create(join(spectraFolder, name), slices[0].instrument);
  for (const [at, { spectrum, settings }] of slices.entries()) {
    if (settings !== slices[at - 1]?.settings) writer.addSettings({ timeMs: spectrum.timeMs, settings });
    // An average of a moment must pass no limit if it is opened by itself.
    writer.addItem({ kind: 'spectrum', spectrum: { ...spectrum, flags: mergeFlags(spectrum.flags, ['excerpt']) } });
  }
  await writer.close();
  return name;
}
