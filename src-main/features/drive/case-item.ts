// A drive as an item of a case. Another tool's log has the user's choices of its columns beside it.
import { existsSync, statSync } from 'node:fs';
import { z } from 'zod';
import { tableChoicesSchema } from '../../../src-shared/contract/table-choices';
import { routeOf } from '../../../src-shared/features/drive/route';
import type { Drive } from '../../../src-shared/features/drive/drive';
import { MappedDrive } from '../../../src-shared/features/drive/mapped';
import { formatDistance } from '../../../src-shared/local-plane';
import type { TableChoices } from '../../../src-shared/table-choices';
import { useOf } from '../../files/io/in-use';
import { Chooser } from '../../files/tables/chooser';
import type { WorkOptions } from '../../recording/work';
import { choicesPath } from '../case/choices';
import type { ItemKind } from '../case/kind';
import { readJson, writeJson } from '../case/stored-json';
import { Drives } from './drives';
import { openDrive } from './open';
import { driveContent } from './report';
import { CASE_FOLDER } from './running';

const storedSchema = z.object({ choices: tableChoicesSchema });

export async function writeChoices(path: string, choices: TableChoices): Promise<void> {
  if (Object.keys(choices).length > 0) await writeJson(choicesPath(path), { choices });
}

const readChoices = async (path: string): Promise<TableChoices> =>
  existsSync(choicesPath(path)) ? (await readJson(choicesPath(path), storedSchema)).choices : {};

const read = async (path: string, work: WorkOptions = {}): Promise<Drive> =>
  openDrive(path, work, new Chooser(await readChoices(path)));

export const drive: ItemKind = {
  folder: CASE_FOLDER,
  isItem: (path, isFolder) =>
    !isFolder &&
    !path.endsWith('.choices.json') &&
    Boolean(statSync(path, { throwIfNoEntry: false })?.size) &&
    useOf(path) !== 'recorded',
  async describe(path) {
    const { readings, channels, setUp } = await read(path);
    return {
      about: `${formatDistance(routeOf(readings).lengthM)}, ${channels.map(({ name }) => name).join('; ')}`.slice(
        0,
        500,
      ),
      ...(setUp && { timeMs: readings[0].timeMs, simulated: setUp.instrument.simulated }),
    };
  },
  companions: (path) => [choicesPath(path)],
  open: async (session, path) =>
    (await import('./commands')).showDrive(session, { path, choices: await readChoices(path) }),
  async report(path, { session, work }) {
    // The one on the map is reported as the window has it, with the drive that it is compared with.
    const drives = session.workspace.use(Drives);
    const { driveStretchM, driveThresholds: thresholds } = session.store.preferences;
    const survey =
      drives.shown?.file.path === path
        ? drives.survey(session)
        : { mapped: new MappedDrive(await read(path, work), driveStretchM), thresholds, reference: null };
    return { ...driveContent(survey), places: survey.mapped.route.stretches.flatMap(({ from, to }) => [from, to]) };
  },
};
