// Monitor in the window: its plan, the sensor that it runs, and the folder that it shows.
import { lstatSync, realpathSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { monitor } from '../../../src-shared/features/monitor/contract';
import { receiversOf } from '../../../src-shared/features/monitor/plan';
import { FileError, messageOf, SettingError } from '../../../src-shared/errors';
import { isMonitorFolder, NAMES, readManifest } from './folder/layout';
import { namesIn } from './folder/own-files';
import { findCalibration, type Calibration } from '../../receivers/calibration';
import { asLive } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';
import { isAt } from '../../receivers/same-unit';
import { FolderView } from './folder-view';
import { runMonitor, type Monitor } from './monitor';
import { PlanDesk } from './plan-desk';
import type { Handlers } from '../../../src-shared/contract/parts';
import { awaitNoRecording, openFile } from '../../engine/commands/source';
import type { Part } from '../../engine/parts';
import { importTable } from '../../engine/table-imports';
import { readLimit } from '../../files/tables/levels';

const MAX_LISTED = 2000;

/** The sensor that this window runs. It goes on whatever source the window shows. */
class OwnSensor implements Part {
  running: Monitor | null = null;
  name: string | null = null;
  desk: PlanDesk | null = null;
  /** The folder that is shown, which may be another sensor's. */
  view: FolderView | null = null;
  state = (): typeof monitor.state => ({ monitoring: this.running && this.name });
  close = async (): Promise<void> => void (await this.running?.stop().catch(() => undefined));
}

/** Links are left out, since they could lead out of a served folder. */
const foldersIn = (parent: string): string[] =>
  namesIn(parent)
    .filter((name) => !name.startsWith('.') && !name.endsWith('.fsweep'))
    .slice(0, MAX_LISTED)
    .filter((name) => isMonitorFolder(join(parent, name)) && lstatSync(join(parent, name)).isDirectory());

export function commands(session: Session): Handlers<typeof monitor.commands> {
  const sensor = session.use(OwnSensor);
  const desk = (sensor.desk ??= new PlanDesk(session.folder.isFixed ? session.folder.path : null));
  const opened = (): FolderView => {
    if (!sensor.view) throw new SettingError("Open a sensor's folder first.");
    return sensor.view;
  };

  async function start(relearn: boolean): Promise<void> {
    if (sensor.running) throw new SettingError('A sensor is running. Stop it first.');
    const plan = await desk.current();
    const { store } = session;
    await store.refresh();
    // A receiver serves one user at a time, so the live view gives way.
    const needed = receiversOf(plan).filter((address) => !/^sim(:|$)/i.test(address));
    const giving = session.rack.sessions.filter(({ source }) => {
      const live = asLive(source);
      return live && needed.some((address) => isAt(live.receiver, address));
    });
    await Promise.all(giving.map(awaitNoRecording));
    for (const { workspace } of giving) await workspace.close();
    const calibrationOf = async (key: string): Promise<Calibration | null> =>
      findCalibration(store.memory.calibrations, key);
    const running = (sensor.running = await runMonitor(plan, { relearn, calibrationOf }));
    sensor.name = plan.name;
    sensor.view = new FolderView(running.folder);
    void running.done
      .catch((error: unknown) => session.notify('error', `The sensor has stopped. ${messageOf(error)}`))
      .finally(() => (sensor.running = null));
  }

  async function folderOf({ file, name }: { file?: string; name?: string }): Promise<string> {
    if (file !== undefined) return basename(file) === NAMES.manifest ? dirname(file) : (await desk.load(file)).folder;
    if (name !== undefined && foldersIn(session.recordingsFolder).includes(name)) {
      return join(session.recordingsFolder, name);
    }
    throw new FileError('There is no such folder of a sensor.');
  }

  return {
    allowMonitorFile: ({ file }) => desk.allow(file),
    readMaskFile: (request) =>
      importTable(session, request, {
        kind: 'mask',
        read: (path, chooser) => readLimit(path, 'dBm', chooser),
        take: (_, __, path) => basename(path),
      }),
    readPlan: ({ file }) => desk.read(file),
    savePlan: ({ file, plan, password }) => desk.save(file, plan, password),
    startMonitor: ({ relearn }) => session.runTask('Starting the sensor', () => start(relearn)),
    stopMonitor: sensor.close,
    async openMonitor(which) {
      const folder = await folderOf(which);
      readManifest(folder);
      sensor.view = new FolderView(realpathSync(folder));
    },
    readMonitor: ({ alarmsMark }) => ({
      folders: foldersIn(session.recordingsFolder),
      opened:
        sensor.view?.read(alarmsMark, sensor.running?.folder === sensor.view.root ? sensor.running.status() : null) ??
        null,
    }),
    readHistory: (request) => opened().history(request),
    noteAlarms: (change) => opened().note(change),
    replayAlarm: (which) => openFile(session, opened().evidencePath(which)),
    getAlarmClip: ({ id }) => readFile(opened().evidencePath({ id, kind: 'audio' })).then((wav) => new Uint8Array(wav)),
    async exportMonitor(request) {
      await opened().export(request);
      session.saved(request.file);
    },
  };
}
