import { basename, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { sourceSchemas } from '../../../src-shared/contract/commands';
import {
  factsSchema,
  setUpSchema,
  statedFacts,
  type Facts,
  type FileWork,
} from '../../../src-shared/contract/file-work';
import type { ChosenTable } from '../../../src-shared/contract/table-choices';
import type { Settings } from '../../../src-shared/contract/settings';
import { messageOf, SettingError } from '../../../src-shared/errors';
import { contains, overlapOf } from '../../../src-shared/spectrum';
import { acceptedSerials, storedOffsetDb } from '../../receivers/calibration';
import { LockError } from '../../receivers/errors';
import { Lease } from '../../receivers/lease';
import type { Receiver } from '../../receivers/receiver';
import { isAt, isSameUnit } from '../../receivers/same-unit';
import type { OpenOptions, Recording } from '../../recording/recording';
import type { Feature } from '../feature';
import { recall } from '../kept-work';
import { asLive, LiveSource } from '../live/live-source';
import { FileSource } from '../replay/file-source';
import type { Session } from '../session';
import { firstSettings, fitSettings, settingsForFile, testedWith } from '../settings/fit';
import type { Handlers } from '../../../src-shared/contract/parts';
import { deleteFindings } from '../findings';
import type { Player } from '../replay/player';
import { forgetChoices, withTableMemory } from '../table-memory';
import { closingOnFailure } from '../../../src-shared/attempts';

/** The table of another analyzer's trace. */
class OpenTable {
  table: ChosenTable | null = null;
}

type Playhead = Pick<Player, 'playing' | 'positionMs'>;

/** Refuses while a recording or a log runs. One that has been stopped is waited for, until its file is whole. */
export async function awaitNoRecording(session: Session): Promise<void> {
  await Promise.all(session.workspace.all.map(async (part) => part.ending?.()));
  await asLive(session.source)?.recordings.finished.closed;
  const { source, mark, workspace } = session;
  if (workspace.logging) throw new SettingError(`${workspace.logging} Stop it${mark ? ` on ${mark}` : ''} first.`);
  if (!source?.status().recording) return;
  throw new SettingError(`A recording is running${mark ? ` on ${mark}` : ''}. Stop it first.`);
}

/** Two sessions on one receiver would retune it under each other. */
function checkNotInRack(session: Session, isIt: (present: Receiver) => boolean): void {
  for (const other of session.rack.sessions) {
    const receiver = other === session ? null : asLive(other.source)?.receiver;
    if (receiver && isIt(receiver)) {
      throw new SettingError(`That receiver is in this window already${other.mark ? `, as ${other.mark}` : ''}.`);
    }
  }
}

/** The present source goes on until the new one is sure. */
export async function connect(session: Session, address: string, takeLock = false): Promise<void> {
  checkNotInRack(session, (present) => isAt(present, address));
  const { store } = session;
  await session.runTask('Connecting', async ({ signal }) => {
    await awaitNoRecording(session);
    signal.throwIfAborted();
    const present = asLive(session.source)?.receiver;
    const again = present && isAt(present, address);
    // A receiver with no lock to take over serves one connection at a time.
    if (again && !present.lock) await session.workspace.close();
    const lease = await Lease.open(address, { signal, takeLock: takeLock || (again && present.lock?.mayBeOurs()) });
    const { receiver } = lease;
    await closingOnFailure(lease, async () => {
      checkNotInRack(session, (present) => isSameUnit(present, receiver));
      if ((await receiver.lock?.isHeld()) === false) {
        throw new LockError('Another program is using this analyzer.', 'locked');
      }
      await store
        .refresh()
        .catch((error: unknown) =>
          session.notify('error', `${messageOf(error)} A calibration in it may be missing from these levels.`),
        );
      const { liveSettings: stored, memory } = store;
      const isFirst = session === session.rack.sessions[0];
      const wasHere = [session.address, isFirst && memory.lastAddress].includes(receiver.address);
      const areItsOwn = wasHere && contains(receiver.can.range, stored.centerHz);
      const offsetDb = storedOffsetDb(receiver, memory.calibrations, stored.gainDb);
      const wanted = areItsOwn ? stored : firstSettings(stored, receiver, offsetDb);
      const { settings } = fitSettings(wanted, wanted, receiver);
      const create = (): LiveSource => new LiveSource(lease, session, memory.calibrations);
      const source = await session.switchSource(settings, null, create);
      session.address = address.trim();
      // A simulator of our own has a new port each time, which is not worth remembering.
      if (receiver.address === session.address) session.rememberAddress(receiver.address);
      source.setRunning(true);
    });
  });
}

const isEmpty = (facts: Facts): boolean => Object.keys(facts).length === 0;
const sameAxis = (a: Facts, b: Facts): boolean =>
  a.centerHz === b.centerHz && a.sampleRateHz === b.sampleRateHz && !a.swapIq === !b.swapIq;

/** A finding's range and time rest on the facts that it was named with. */
async function keepFacts(session: Session, path: string, facts: Facts, earlier: Facts = facts): Promise<void> {
  session.work.keep({ facts, factsName: basename(path) });
  if (sameAxis(facts, earlier)) return;
  if (await deleteFindings(session.open, ({ range }) => range)) {
    session.notify('info', 'The signals were named at another centre or rate, and were deleted. Identify them again.');
  }
}

/** Limits that the user gave the file before do not carry over unasked, but one key brings them. */
function offerLimits(session: Session, { path, history }: FileSource, limits: Settings['limits']): void {
  const notTheUsers = [[], history.settings.at(-1)?.settings.limits, session.settings.limits];
  if (notTheUsers.some((others) => isDeepStrictEqual(others, limits))) return;
  session.store.offerUndo({ ...session.settings, limits });
  session.notify('info', `The limits were those of ${basename(path)}. Undo (Ctrl+Z) brings them to this file.`);
}

/** Opens a file as the user last described it, unless they describe it anew. */
async function openAsRemembered(session: Session, path: string, given: Facts): Promise<void> {
  const known = await recall(session.store, path);
  const { facts = {}, factsName } = known;
  if (!isEmpty(given) || isEmpty(facts) || factsName !== basename(path)) return openFile(session, path, given, known);
  try {
    await openFile(session, path, facts, known);
  } catch (error) {
    // The file may have changed since, or this release may read it by itself.
    if (!(error instanceof SettingError)) throw error;
    await openFile(session, path, {}, known);
  }
}

/** A long log shows its start while the rest is read. If that fails or is cancelled, the start stays, and is marked as such. */
export async function openFile(
  session: Session,
  path: string,
  asked: OpenOptions = {},
  known?: FileWork,
): Promise<void> {
  let options = asked;
  const { store } = session;
  const show = async (recording: Recording, file: FileWork, settings: Settings, from: Playhead): Promise<Player> => {
    const create = (): FileSource => new FileSource(recording, path, options, session);
    const { replay } = await session.switchSource(settings, file, create);
    session.change({}, false);
    session.workspace.notes = {};
    store.remember({ recentFiles: [...new Set([resolve(path), ...store.memory.recentFiles])].slice(0, 10) });
    replay.player.playing = from.playing;
    await replay.seek(from.positionMs);
    return replay.player;
  };
  await session.runTask('Opening', async (work) => {
    await awaitNoRecording(session);
    const { openRecording } = await import('../../files/open');
    const given = { ...options, ...work, acceptedSerials: () => acceptedSerials(store.memory.calibrations) };
    const { content: first, table } = await withTableMemory(session, (memory) =>
      openRecording(path, { ...given, ...memory, firstLook: true }),
    );
    // What was chosen for the same headings now counts as stated of this file.
    if (table?.isRecalled) options = { ...options, ...factsSchema.parse(table.choices) };
    const file = known ?? (await recall(store, path));
    const { channel, facts, setUp } = file;
    const startSettings = (recording: Recording): Settings => ({
      ...settingsForFile(recording, store.settings),
      ...(setUp?.name === basename(path) && setUpSchema.parse(setUp)),
      // One that was chosen under a mistyped centre may lie outside.
      ...((channel === null || (channel && overlapOf(channel, recording.info.range))) && { channel }),
    });
    const left = { source: session.source, limits: store.settings.limits };
    const player = await show(first, file, startSettings(first), { playing: true, positionMs: first.info.startMs });
    if (left.source instanceof FileSource && left.source.path !== path) offerLimits(session, left.source, left.limits);
    session.workspace.use(OpenTable).table = table;
    const stated = statedFacts(options);
    if (!isEmpty(stated)) await keepFacts(session, path, stated, facts);
    if (!first.info.isOnlyStart) return;
    const whole = await openRecording(path, given);
    // The user's changes meanwhile stay, unless the rest of the file covers other frequencies.
    const sameRange = isDeepStrictEqual(whole.info.range, first.info.range);
    const settings = sameRange ? store.settings : startSettings(whole);
    // The old player is stopped as its source closes, so its state is copied first.
    await show(whole, await recall(store, path), settings, { playing: player.playing, positionMs: player.positionMs });
  });
}

function needFile({ source }: Session): FileSource {
  if (!(source instanceof FileSource)) throw new SettingError('This needs a file.');
  return source;
}

function reopen(session: Session, change: OpenOptions): Promise<void> {
  const source = needFile(session);
  return openFile(session, source.path, { ...source.options, ...change });
}

/** Opens the file again with a fact that it does not state. The limits and the standard stay. */
export async function restate(session: Session, facts: OpenOptions): Promise<void> {
  needFile(session);
  const { settings } = session;
  const { markers, unit, offsetDb, corrections } = settings;
  const { unit: dataUnit } = session.open.history.info;
  await reopen(session, facts);
  const levels =
    'levelUnit' in facts || session.open.history.info.unit !== dataUnit ? {} : { unit, offsetDb, corrections };
  session.change({ ...testedWith(settings), markers, ...levels }, false);
}

/** Replaces all that the user has stated of the open file. Markers and the channel go if its frequencies change. */
async function correctFacts(session: Session, facts: Facts): Promise<void> {
  const { path, options } = needFile(session);
  const before = statedFacts(options);
  const { table } = session.workspace.use(OpenTable);
  if (table && isEmpty(statedFacts(facts))) forgetChoices(session, table);
  const change: Facts = { ...Object.fromEntries(Object.keys(before).map((fact) => [fact, undefined])), ...facts };
  const { limits } = session.settings;
  if (sameAxis(before, facts) && before.frequencyUnit === facts.frequencyUnit) await restate(session, change);
  else await reopen(session, change).then(() => session.change({ limits }, false));
  await keepFacts(session, path, statedFacts(facts), before);
}

/** Undefined for a recording. */
async function featureFileKind(file: string): Promise<Feature['opens']> {
  const features: Feature[] = Object.values(await import('../../features'));
  for (const { opens } of features) if (await opens?.matches(file)) return opens;
  return undefined;
}

export function sourceCommands(session: Session): Handlers<typeof sourceSchemas> {
  return {
    connect: ({ address, takeLock }) => connect(session, address, takeLock),
    discover: async ({ address }) => (await import('../../receivers/thinkrf/discover')).discover({ address }),
    listSdrs: async () => (await import('../../receivers/soapy/list')).listSdrs(),
    open: ({ file, ...facts }) => openAsRemembered(session, file, statedFacts(facts)),
    async openBeside(request) {
      const kind = await featureFileKind(request.file);
      if (!kind) throw new SettingError(`${basename(request.file)} has changed. Open it again.`);
      await kind.open(session, request);
      return { job: kind.job, task: kind.task };
    },
    isSourceFile: async ({ file }) => !(await featureFileKind(file)),
    getFacts: async ({ file }) => (await recall(session.store, file)).facts ?? {},
    openLastRecording() {
      if (!session.lastRecording) throw new SettingError('Nothing has been recorded yet.');
      return openFile(session, session.lastRecording);
    },
    openChannel: ({ channel }) => restate(session, { channel: channel ?? undefined }),
    nameLevelUnit: (facts) => restate(session, facts),
    correctFacts: (facts) => correctFacts(session, facts),
    getTable() {
      const { table } = session.workspace.use(OpenTable);
      if (!table) throw new SettingError("This needs another analyzer's trace.");
      return table.refusal('', []).table;
    },
  };
}
