import { copyFile } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import type { Payload } from '../../../src-shared/contract/commands';
import type { Handlers } from '../../../src-shared/contract/parts';
import type { TableImport } from '../../../src-shared/contract/table-choices';
import { messageOf, SettingError } from '../../../src-shared/errors';
import { shareAChannel } from '../../../src-shared/features/drive/comparison';
import type { drive, DriveFile } from '../../../src-shared/features/drive/contract';
import type { Drive } from '../../../src-shared/features/drive/drive';
import { needLive } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';
import { importTable } from '../../engine/table-imports';
import { Chooser } from '../../files/tables/chooser';
import { caseFolders } from '../case/known-cases';
import { OpenCase } from '../case/open-case';
import { writeChoices } from './case-item';
import { Drives, OpenDrive, viewOf } from './drives';
import { joinToEarlier } from './join';
import { openDrive } from './open';
import { writerFor } from './report';
import { CASE_FOLDER, RunningDrive } from './running';

const REMEMBERED_AS = { shown: 'lastDrive', reference: 'lastDriveReference' } as const;
type Role = keyof typeof REMEMBERED_AS;

function put(session: Session, drives: Drives, role: Role, open: OpenDrive | null): void {
  drives[role] = open;
  drives.isForced = false;
  drives.isRecalled = true;
  session.store.remember({ [REMEMBERED_AS[role]]: open?.file ?? null });
  // The comparison of another job would leave this drive's map grey.
  if (role === 'shown' && open && drives.reference && !shareAChannel(open.drive, drives.reference.drive)) {
    put(session, drives, 'reference', null);
  }
}

function checkAtRest({ running }: Drives): void {
  if (running) throw new SettingError('A drive is being logged. Stop it first.');
}

async function drivesAtRest({ workspace }: Session): Promise<Drives> {
  const drives = workspace.use(Drives);
  await drives.ending();
  checkAtRest(drives);
  return drives;
}

const read = (session: Session, { path, choices }: DriveFile): Promise<Drive> =>
  session.runTask('Reading the drive', (work) => openDrive(path, work, new Chooser(choices)));

/** Puts a drive of the case on the map. */
export async function showDrive(session: Session, file: DriveFile): Promise<void> {
  const drives = await drivesAtRest(session);
  const drive = await read(session, file);
  // Another may have been started while the file was read.
  checkAtRest(drives);
  put(session, drives, 'shown', new OpenDrive(drive, file));
}

export async function choose(session: Session, role: Role, request: TableImport): Promise<void> {
  const drives = role === 'shown' ? await drivesAtRest(session) : session.workspace.use(Drives);
  if ((request.file ?? request.again) === undefined) return put(session, drives, role, null);
  let chosen: { drive: Drive; path: string } | undefined;
  const choices = await importTable(session, request, {
    kind: `drive ${role}`,
    read: (path, chooser) => session.runTask('Reading the drive', (work) => openDrive(path, work, chooser)),
    take: (drive, _, path) => (chosen = { drive, path }).drive.name,
  });
  if (role === 'shown') checkAtRest(drives);
  if (chosen) put(session, drives, role, new OpenDrive(chosen.drive, { path: chosen.path, choices }));
}

/** In the served folder, or among the drives of a case there, which need not be open yet. */
async function isServed(session: Session, path: string): Promise<boolean> {
  const folders = [session.folder.path, ...(await caseFolders(session)).map((folder) => join(folder, CASE_FOLDER))];
  return folders.some((folder) => relative(folder, dirname(path)) === '');
}

async function recall(session: Session): Promise<void> {
  const { workspace, store, folder } = session;
  const drives = workspace.use(Drives);
  if (drives.isRecalled) return;
  // The last drive would be the part of another receiver's log that is written so far.
  if (session.rack.sessions.some((each) => each.workspace.use(Drives).running)) return;
  drives.isRecalled = true;
  for (const role of ['shown', 'reference'] as const) {
    const file = store.memory[REMEMBERED_AS[role]];
    // The settings may be shared with a desktop window, whose files a served one must not reach.
    if (!file || (folder.isFixed && !(await isServed(session, file.path)))) continue;
    try {
      const drive = await openDrive(file.path, {}, new Chooser(file.choices));
      // The user may have gone on meanwhile.
      const isWanted = store.memory[REMEMBERED_AS[role]] === file && !(role === 'shown' && drives.running);
      if (isWanted) drives[role] ??= new OpenDrive(drive, file);
    } catch (error) {
      store.remember({ [REMEMBERED_AS[role]]: null });
      session.notify('info', `The last drive is not shown. ${messageOf(error)}`);
    }
  }
}

function start(session: Session, { targets, antenna }: Payload<'startDrive'>): void {
  const drives = session.workspace.use(Drives);
  const live = needLive(session);
  checkAtRest(drives);
  if (live.recordings.recorder) throw new SettingError('A recording is running. Stop it first.');
  if (live.positions.origin !== 'gnss' && live.positions.origin !== 'gpsd') {
    throw new SettingError("A drive needs positions as it goes. Under Positions, choose gpsd or the analyzer's GNSS.");
  }
  const running = new RunningDrive(session, live, targets, antenna, ({ drive, path }) => {
    put(session, drives, 'shown', new OpenDrive(drive, { path, choices: {} }));
    void session.store.flush();
  });
  Object.assign(drives, { running, shown: null, isRecalled: true });
  running.start();
  running.ended = running.ended.finally(() => (drives.running = null));
}

async function keep(session: Session): Promise<void> {
  const drives = await drivesAtRest(session);
  const openCase = session.use(OpenCase);
  const { folder } = openCase;
  const { shown } = drives;
  if (!shown) throw new SettingError('Log a drive, or open one, first.');
  const { drive, file } = shown;
  if (folder.holds(file.path)) throw new SettingError(`${drive.name} is in this case already.`);
  const own = await folder.add('drive', basename(file.path), async (path) => {
    await writeChoices(path, file.choices);
    await copyFile(file.path, path);
  });
  await openCase.sync();
  if (drives.shown === shown) {
    put(session, drives, 'shown', new OpenDrive(drive, { ...file, path: folder.pathOf(own) }));
  }
  session.notify('info', `Copied ${drive.name} into the case.`);
}

async function joinLogs(session: Session): Promise<void> {
  const drives = await drivesAtRest(session);
  const { shown } = drives;
  if (!shown) throw new SettingError('Log a drive, or open one, first.');
  const { path, earlierName } = await session.runTask('Joining the logs', (work) =>
    joinToEarlier(shown.file.path, work),
  );
  session.saved(path, [`It holds ${earlierName} and ${shown.drive.name}, which are kept too.`]);
  await showDrive(session, { path, choices: {} });
  await session.use(OpenCase).sync();
}

export function commands(session: Session): Handlers<typeof drive.commands> {
  const drives = (): Drives => session.workspace.use(Drives);
  return {
    recallDrive: () => recall(session),
    startDrive: (request) => start(session, request),
    stopDrive: () => drives().endLogs(),
    setDrive: (request) => choose(session, 'shown', request),
    setDriveReference: (request) => choose(session, 'reference', request),
    forceDriveComparison: ({ isForced }) => void (drives().isForced = isForced),
    getDriveView: (layer) => drives().shown && viewOf(drives().survey(session), layer),
    joinDrive: () => joinLogs(session),
    keepDrive: () => keep(session),
    writeDrive: ({ file, details }) => session.save(file, writerFor(file, details)(drives().survey(session))),
    renderDrive: ({ details }) => ({ html: writerFor('drive.html', details)(drives().survey(session)), remarks: [] }),
  };
}
