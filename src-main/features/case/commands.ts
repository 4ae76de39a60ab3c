import { basename, dirname, extname } from 'node:path';
import type { Handlers } from '../../../src-shared/contract/parts';
import { SettingError } from '../../../src-shared/errors';
import { CASE_FILE, isKnownKind, itemName, type CaseItem } from '../../../src-shared/features/case/case-file';
import type { caseContract } from '../../../src-shared/features/case/contract';
import { imageKindOf } from '../../../src-shared/features/report/details';
import { formatPosition } from '../../../src-shared/position';
import { listed } from '../../../src-shared/wording';
import { awaitNoRecording } from '../../engine/commands/source';
import { FileSource } from '../../engine/replay/file-source';
import type { Session } from '../../engine/session';
import { addFile } from './add-file';
import { choicesIn, recalledChoices, saveChoices, savePositions } from './choices';
import type { CaseFolder } from './folder';
import type { ItemKind } from './kind';
import { KINDS } from './kinds';
import { writePhoto } from './kinds/photo';
import { caseFolders, knownCases } from './known-cases';
import { OpenCase } from './open-case';
import { readPicture } from './pictures';
import { caseReport } from './report';
import { checkRunsAreFree, dropInheritedJob } from './run-of-case';
import { startCase } from './start-case';
import { holdSnapshot, saveSnapshot, type HeldSnapshot } from './take-snapshot';

const MAX_NAMED_MISSING = 5;
const MAX_PHOTO_STEM_CHARS = 60;

/** It is the window's, since the focus may move while the picture is drawn. */
class Held {
  snapshot: HeldSnapshot | null = null;
}

export function commands(session: Session): Handlers<typeof caseContract.commands> {
  const open = session.use(OpenCase);
  const held = session.use(Held);

  /** The window has the new list by the time it has the reply. */
  async function changing<T>(change: (folder: CaseFolder) => Promise<T>): Promise<T> {
    const { folder } = open;
    return change(folder).finally(() => open.sync());
  }

  /** For a case that the user chooses. One that a snapshot starts has that snapshot's limits. */
  async function choosing(choose: () => Promise<void>): Promise<void> {
    const { lastCase } = session.store.memory;
    await choose();
    if (lastCase !== null && lastCase !== open.folder.path) session.rack.sessions.forEach(dropInheritedJob);
  }

  async function openAt(path: string, takesWork = false): Promise<void> {
    await choosing(() => open.open(session, path, takesWork));
    if (takesWork) open.takeRecordings(session);
    const missing =
      open
        .state()
        .case?.items.filter(({ isMissing }) => isMissing)
        .map(itemName) ?? [];
    if (missing.length > 0) {
      session.notify('error', `Missing from the case's folder: ${listed(missing, MAX_NAMED_MISSING)}.`);
    }
  }

  async function itemOf(path: string): Promise<{ item: CaseItem; kind: ItemKind; path: string }> {
    const { folder } = open;
    const item = (await folder.read()).items.find((each) => each.path === path);
    if (!item) throw new SettingError('That item has been deleted meanwhile.');
    if (!isKnownKind(item.kind)) throw new SettingError('This kind of item needs a later Fieldsweep.');
    if (folder.isMissing(item)) throw new SettingError(`${itemName(item)} is missing from the case's folder.`);
    return { item, kind: KINDS[item.kind], path: folder.pathOf(path) };
  }

  /** The copy is then opened in the file's place, so that later notes go into the case. */
  async function addSource(folder: CaseFolder): Promise<void> {
    const { source, lastRecording } = session;
    const file = source instanceof FileSource ? source : null;
    const path = file?.path ?? lastRecording;
    if (!path) throw new SettingError('Open a file or make a recording first.');
    if (folder.holds(path)) throw new SettingError(`${basename(path)} is in this case already.`);
    const choices = file ? choicesIn(session, file) : await recalledChoices(session, path);
    const own = await session.runTask('Copying', (work) =>
      addFile(folder, path, work, async (copy) => {
        await saveChoices(copy, choices);
        if (file) await savePositions(copy, file.positions);
      }),
    );
    if (file && session.source === file) await KINDS.recording.open?.(session, folder.pathOf(own), undefined);
    session.notify('info', `Copied ${basename(path)} into the case.`);
  }

  async function render(): Promise<{ html: string; remarks: string[] }> {
    const { folder } = open;
    await Promise.all(session.rack.sessions.map(awaitNoRecording));
    await folder.changes.settled;
    await open.sync();
    return session.runTask('Writing', (work) => caseReport(session, folder, work));
  }

  return {
    listCases: () => knownCases(session),
    newCase: ({ name }) => choosing(() => startCase(session, name)),
    async openCase({ folder, takesWork }) {
      if (!(await caseFolders(session)).includes(folder)) throw new SettingError('That case is no longer there.');
      await openAt(folder, takesWork);
    },
    openCaseFile({ file }) {
      if (basename(file) !== CASE_FILE) throw new SettingError(`Choose the file ${CASE_FILE} in the case's folder.`);
      return openAt(dirname(file));
    },
    async closeCase() {
      await open.finish();
      session.store.remember({ lastCase: null });
    },
    renameCase: ({ name }) => changing((folder) => folder.update((content) => ({ ...content, name }))),
    setCaseReport(change) {
      // The author's own texts come back in the next case.
      const { title: reportTitle, operator: reportOperator, antenna: reportAntenna, logo: reportLogo } = change;
      const own = Object.entries({ reportTitle, reportOperator, reportAntenna, reportLogo });
      session.store.prefer(Object.fromEntries(own.filter(([, value]) => value !== undefined)));
      return changing((folder) =>
        folder.update((content) => ({ ...content, report: { ...content.report, ...change } })),
      );
    },

    holdSnapshot() {
      if (!open.isOpen) checkRunsAreFree(session.rack);
      held.snapshot = holdSnapshot(session);
      return held.snapshot?.picture ?? null;
    },
    async saveSnapshot(shown) {
      const { snapshot } = held;
      held.snapshot = null;
      if (!snapshot) throw new SettingError('The snapshot was not taken. Take it again.');
      const isNew = !open.isOpen;
      if (isNew) await startCase(session);
      const { path, remarks } = await changing((folder) => saveSnapshot(folder, snapshot, shown));
      const { name, folder } = open.state().case ?? {};
      const where = isNew ? `a new case, “${name}”, in ${folder}` : `“${name}”`;
      session.notify(
        remarks.length > 0 ? 'error' : 'info',
        [`The snapshot is kept in ${where}.`, ...remarks].join(' '),
      );
      return path;
    },
    async addPhoto({ name, bytes, print }) {
      const stem = name.replace(/\.[^.]*$/, '').slice(0, MAX_PHOTO_STEM_CHARS) || 'photo';
      const wanted = `${stem}.${imageKindOf(bytes) === 'png' ? 'png' : 'jpg'}`;
      const own = await changing((folder) => folder.add('photo', wanted, (path) => writePhoto(path, bytes, print)));
      const { place } = (await itemOf(own)).item;
      session.notify('info', `Added ${name}${place ? `, at ${formatPosition(place)}` : '. It states no place'}.`);
    },
    addSourceToCase: () => changing(addSource),

    editCaseItem: ({ path, ...change }) =>
      changing((folder) =>
        folder.updateItem(path, (items, index) => items.with(index, { ...items[index], ...change })),
      ),
    moveCaseItem: ({ path, by }) =>
      changing((folder) =>
        folder.updateItem(path, (items, index) =>
          items[index + by] ? items.with(index, items[index + by]).with(index + by, items[index]) : items,
        ),
      ),
    deleteCaseItem: ({ path }) => changing((folder) => folder.delete(path)),
    async openCaseItem({ path: own, data }) {
      const { item, kind, path } = await itemOf(own);
      if (!kind.open) throw new SettingError(`${itemName(item)} holds no data to open.`);
      await open.sync(false);
      await kind.open(session, path, data);
    },
    async getCasePicture({ path: own }) {
      const { kind, path } = await itemOf(own);
      const picture = kind.pictureOf?.(path);
      return picture ? new Uint8Array(await readPicture(open.folder.pathOf(open.folder.ownPathOf(picture)))) : null;
    },

    async writeCaseReport({ file }) {
      if (!/^\.html?$/i.test(extname(file))) throw new SettingError("A case's report is HTML or PDF.");
      const { html, remarks } = await render();
      await session.save(file, html, remarks);
    },
    renderCaseReport: render,
  };
}
