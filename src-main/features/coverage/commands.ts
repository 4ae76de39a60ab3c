import type { Handlers } from '../../../src-shared/contract/parts';
import { SettingError } from '../../../src-shared/errors';
import type { coverage } from '../../../src-shared/features/coverage/contract';
import type { Spot } from '../../../src-shared/features/coverage/geometry';
import { TOO_FEW_PLACES } from '../../../src-shared/features/coverage/heat-map';
import { connectionsOf } from '../../../src-shared/features/coverage/own-signal';
import {
  MAX_LOG_ROWS_ON_PLAN,
  MAX_POINTS,
  type Point,
  type Storey,
} from '../../../src-shared/features/coverage/storey';
import { namedSignalsOf, namesSystemIn, signalKey, signalName } from '../../../src-shared/features/names/naming';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import { needLive, type LiveSource } from '../../engine/live/live-source';
import type { Part } from '../../engine/parts';
import type { Session } from '../../engine/session';
import { importTable } from '../../engine/table-imports';
import { failsAs } from '../../files/io/byte-file';
import { renameFile } from '../../files/io/held-file';
import { OpenCase } from '../case/open-case';
import { alignmentFor } from './log-survey';
import { pixelsOf, rasterCsv } from './raster-csv';
import { createStorey, factsOf, readStorey, SPECTRA_FOLDER, writeSlices, writeStorey } from './storey-folder';
import { findingsOf, heatMapOfView, type Findings } from './storey-view';
import { readSurveyLog, type SurveyLog } from './survey-log';
import { takePoint } from './take-spectra';
import { Walk, type PlacedSlice } from './walk';

class Storeys implements Part {
  revision = 0;
  /** The user walks one way at a time. It stays with the receiver that it began on, whichever has the focus. */
  walk: Walk | null = null;
  state = (): typeof coverage.state => ({ storeyRevision: this.revision, walk: this.walk?.turn ?? null });
}

function withPoints(storey: Storey, points: readonly number[], change: Partial<Point>): Storey {
  if (points.some((point) => point >= storey.points.length)) throw new SettingError('There is no such point.');
  const changed = new Set(points);
  const changedOne = (each: Point): Point => ({
    ...each,
    ...change,
    ...(each.status === 'transmitter-off' && change.status === 'replaced' && { wasOff: true }),
  });
  return { ...storey, points: storey.points.map((each, point) => (changed.has(point) ? changedOne(each) : each)) };
}

/** The program starts on the simulator, also in the middle of a floor, whose areas it would then pass or fail. */
function refuseMixing({ points }: Storey, { receiver }: LiveSource): void {
  const isSimulator = receiver.info.simulated ?? false;
  if (points.every(({ status, simulated = false }) => status === 'replaced' || simulated === isSimulator)) return;
  throw new SettingError(
    isSimulator
      ? 'This is the simulator, and the floor was measured with a real receiver. Connect to that again.'
      : 'This floor has simulated points. Delete them, or add another floor.',
  );
}

export function commands(session: Session): Handlers<typeof coverage.commands> {
  const open = session.use(OpenCase);
  const storeys = session.use(Storeys);
  const storeyAt = (path: string): Promise<Storey> => readStorey(open.folder.pathOf(path));
  const viewAt = async (path: string): Promise<Findings['view']> =>
    (await findingsOf(session, open.folder.pathOf(path), await storeyAt(path))).view;

  /** Under the case's lock, so that two windows lose none of each other's points. */
  async function change(path: string, changed: (storey: Storey) => Storey): Promise<void> {
    const { folder } = open;
    await folder.updateItem(path, async (items, index) => {
      const storey = changed(await readStorey(folder.pathOf(path)));
      await writeStorey(folder.pathOf(path), storey);
      return items.with(index, { ...items[index], ...factsOf(storey) });
    });
    await open.sync();
    storeys.revision++;
  }

  /** The channel that the receiver must hear. */
  async function channelToMeasure(path: string, isForTest = false): Promise<FrequencyRange | null> {
    const storey = await storeyAt(path);
    const { log, points, channel, testChannel } = storey;
    if (log) throw new SettingError(`This floor shows ${log.name}. Remove that log, or add another floor.`);
    if (points.length >= MAX_POINTS) throw new SettingError(`A floor may have ${MAX_POINTS} points. Add another.`);
    refuseMixing(storey, needLive(session));
    return (isForTest ? testChannel : channel) ?? session.settings.channel;
  }

  /** Writes the slices, and gives a point for each. */
  async function pointsOf(path: string, slices: PlacedSlice[]): Promise<Point[]> {
    const recording = await writeSlices(open.folder.pathOf(`${path}/${SPECTRA_FOLDER}`), slices);
    return slices.map(({ at, spectrum: { timeMs }, instrument: { simulated }, connection }, slice) => ({
      ...at,
      ...{ takenAt: at, recording, slice, timeMs, simulated: simulated || undefined, connection, status: 'standing' },
    }));
  }

  const adding = (storey: Storey, points: Point[]): Storey => ({
    ...storey,
    channel: storey.channel ?? storey.testChannel ?? session.settings.channel,
    points: [...storey.points, ...points],
  });

  async function startWalk(path: string, at: Spot): Promise<void> {
    const channel = await channelToMeasure(path);
    storeys.walk?.close();
    storeys.walk = session.workspace.use(Walk);
    await storeys.walk.start(session, { ...at, path }, channel);
  }

  function showLog(path: string, log: SurveyLog | null): Promise<void> {
    return change(path, (storey) => {
      if (!log) return { ...storey, log };
      if (!storey.scale) throw new SettingError('Scale the plan first, since the log is in metres.');
      if (storey.points.some(({ status }) => status !== 'replaced')) {
        throw new SettingError('This floor has points of its own. Add another floor for the log.');
      }
      const alignment = alignmentFor(storey, log);
      return { ...storey, alignment, log: { ...log, isGeographic: log.origin !== null } };
    });
  }

  /** @param key of a signal that Identify has named. With none, the confirmation is the user's statement. */
  function confirmationFor(storey: Storey, key: string | undefined): Storey['confirmation'] {
    const { testChannel: channel } = storey;
    if (!channel) throw new SettingError('Give the channel first.');
    if (key === undefined) return { channel, name: null, timeMs: Date.now() };
    refuseMixing(storey, needLive(session));
    const signal = namedSignalsOf(needLive(session).history.events).find((each) => signalKey(each) === key);
    if (!signal || !namesSystemIn(channel, signal)) throw new SettingError('No such code was read on the channel.');
    return { channel, name: signalName(signal), timeMs: signal.timeMs };
  }

  return {
    async addStorey(plan) {
      const { folder } = open;
      const path = await folder.withDraft('storey', async (draft) => {
        await createStorey(draft, plan);
        return folder.add('storey', plan.name, (to) => renameFile(draft, to).catch(failsAs('written', to)));
      });
      await open.sync();
      return path;
    },
    getStorey: async ({ path }) => ({ ...(await viewAt(path)), path }),
    getHeatMap: async ({ path }) => heatMapOfView(await viewAt(path)),
    async exportHeatMap({ path, file }) {
      const map = await heatMapOfView(await viewAt(path));
      if (!map) throw new SettingError(`${TOO_FEW_PLACES} Its plan must have a scale.`);
      await session.save(file, rasterCsv(pixelsOf(map)));
    },
    editStorey: ({ path, ...choices }) => change(path, (storey) => ({ ...storey, ...choices })),
    async setStoreyLog({ path, ...request }) {
      let log: SurveyLog | null = null;
      if ((request.file ?? request.again) !== undefined) {
        await importTable(session, request, {
          kind: 'survey',
          read: (file, chooser) =>
            session.runTask('Reading the log', (work) => readSurveyLog(file, chooser, work, MAX_LOG_ROWS_ON_PLAN)),
          take: (read) => (log = read).name,
        });
      }
      await showLog(path, log);
    },

    async measurePoint({ path, at, repeats, isForTest, isTransmitterOff }) {
      const live = needLive(session);
      const channel = await channelToMeasure(path, isForTest);
      const { folder } = open;
      const slices = await session.runTask('Measuring', (work) => takePoint(session, live, channel, work));
      if (open.folder !== folder) throw new SettingError('The case was changed while the point was measured.');
      const [point] = await pointsOf(
        path,
        slices.map((slice) => ({ ...slice, at })),
      );
      await change(path, (storey) => {
        const rest = withPoints(storey, repeats === undefined ? [] : [repeats], { status: 'replaced' });
        return adding(rest, [
          { ...point, slice: undefined, status: isTransmitterOff ? 'transmitter-off' : 'standing' },
        ]);
      });
    },
    movePoint: ({ path, point, to }) => change(path, (storey) => withPoints(storey, [point], to)),
    markPoints: ({ path, points, status }) => change(path, (storey) => withPoints(storey, points, { status })),
    async walkTo({ path, at }) {
      const { walk } = storeys;
      if (!walk?.isOn(path)) return startWalk(path, at);
      const slices = walk.turnAt(at);
      if (slices.length === 0) return;
      const points = await pointsOf(path, slices);
      await change(path, (storey) => adding(storey, points));
    },
    endWalk: () => storeys.walk?.close(),

    confirmSignal: ({ path, signalKey: key }) =>
      change(path, (storey) => ({ ...storey, confirmation: confirmationFor(storey, key) })),
    withdrawConfirmation: ({ path }) => change(path, (storey) => ({ ...storey, confirmation: null })),
    confirmReceiver: ({ path }) =>
      change(path, (storey) => ({ ...storey, sameReceiver: connectionsOf(storey.points) })),
  };
}
