import { basename } from 'node:path';
import type { Handlers } from '../../../src-shared/contract/parts';
import { LIST_KIND, type stations } from '../../../src-shared/features/stations/contract';
import type { Directory } from '../../../src-shared/features/stations/directory';
import type { Session } from '../../engine/session';
import { importTable } from '../../engine/table-imports';
import type { Chooser } from '../../files/tables/chooser';
import { LOOK_EVERY_MS, lookCloser } from '../signals/blind-spans';
import { signalsOf } from '../signals/findings';
import { checkSurvey, licencesOf } from './check-survey';
import { EXAMPLE_LIST } from './example';
import { KeptList, licensingIn } from './kept-list';
import { directoryOf } from './options';
import { readList } from './read-list';

export function commands(session: Session): Handlers<typeof stations.commands> {
  const read = (path: string, chooser: Chooser): Promise<Directory> =>
    session.runTask('Reading the list', async (work) => directoryOf(await readList(path, chooser, work)));

  /** Forgets the list before, and any example. */
  function keep(directory: Directory | null): void {
    const { store, workspace } = session;
    store.remember({ importedTables: store.memory.importedTables.filter(({ kind }) => kind !== LIST_KIND) });
    session.use(KeptList).directory = directory && Promise.resolve(directory);
    workspace.use(KeptList).directory = null;
    workspace.revision++;
  }

  return {
    async importStations(request) {
      await importTable(session, request, {
        kind: LIST_KIND,
        read,
        take(directory, _, path) {
          keep(directory);
          return basename(path);
        },
      });
    },
    removeStations() {
      const example = session.workspace.use(KeptList);
      if (!example.directory) return keep(null);
      example.directory = null;
      session.workspace.revision++;
    },
    useExampleStations() {
      session.workspace.use(KeptList).directory = Promise.resolve(directoryOf(EXAMPLE_LIST));
      session.workspace.revision++;
    },
    async getLicences() {
      const licensing = await licensingIn(session);
      const { source } = session;
      if (!licensing || !source) return null;
      await lookCloser(source.survey, source.history, LOOK_EVERY_MS);
      const findings = signalsOf(source.survey, source.positions.log);
      const checked = checkSurvey(source.survey, findings, source.positions.log, licensing, source.history.events);
      // The rest of a file that is still being scanned may hold the station.
      return licencesOf(findings, source.surveyShare < 1 ? { ...checked, quiet: [] } : checked);
    },
    readSensorStations: (request) =>
      importTable(session, request, { kind: 'sensor stations', read, take: (_, __, path) => basename(path) }),
  };
}
