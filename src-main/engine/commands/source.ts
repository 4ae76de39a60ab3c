import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Handlers, sourceSchemas } from '../../../src-shared/contract/commands';
import { factsSchema, type Facts, type FileWork } from '../../../src-shared/contract/file-work';
import type { Settings } from '../../../src-shared/contract/settings';
import { messageOf, SettingError } from '../../../src-shared/errors';
import { contains, overlapOf } from '../../../src-shared/spectrum';
import { acceptedSerials, storedOffsetDb } from '../../receivers/calibration';
import { LockError } from '../../receivers/errors';
import { openReceiver } from '../../receivers/open';
import type { OpenOptions, Recording } from '../../recording/recording';
import { recall } from '../kept-work';
import { asLive, LiveSource } from '../live/live-source';
import { FileSource } from '../replay/file-source';
import type { Replay } from '../replay/replay';
import type { Session } from '../session';
import { firstSettings, fitSettings, settingsForFile, testedWith } from '../settings/fit';
import { forgetCells } from './cells';

function checkNotRecording({ source }: Session): void {
  if (source?.status().recording) throw new SettingError('A recording is running. Stop it first.');
}

/** The present source goes on until the new one is sure. */
async function connect(session: Session, address: string, takeLock = false): Promise<void> {
  checkNotRecording(session);
  const { store } = session;
  await session.runTask('Connecting', async ({ signal }) => {
    const present = asLive(session.source)?.receiver;
    const again = present?.address === address.trim();
    // A receiver with no lock to take over serves one connection at a time.
    if (again && !present.lock) await session.close();
    const receiver = await openReceiver(address, { signal, takeLock: takeLock || again });
    try {
      if ((await receiver.lock?.isHeld()) === false) {
        throw new LockError('Another program is using this analyzer.', -10411);
      }
      await store
        .refresh()
        .catch((error: unknown) =>
          session.notify('error', `${messageOf(error)} A calibration in it may be missing from these levels.`),
        );
      const { liveSettings: stored, memory } = store;
      const areItsOwn = memory.lastAddress === receiver.address && contains(receiver.can.range, stored.centerHz);
      const offsetDb = storedOffsetDb(receiver, memory.calibrations, stored.gainDb);
      const wanted = areItsOwn ? stored : firstSettings(stored, receiver, offsetDb);
      const { settings } = fitSettings(wanted, wanted, receiver);
      const source = await session.switchSource(
        settings,
        null,
        () => new LiveSource(receiver, session, memory.calibrations),
      );
      // A simulator of our own has a new port each time, which is not worth remembering.
      if (receiver.address === address.trim()) store.remember({ lastAddress: receiver.address });
      source.setRunning(true);
    } catch (error) {
      await receiver.close();
      throw error;
    }
  });
}

/** A cell's frequency and time rest on the facts that it was named with. */
async function keepFacts(session: Session, facts: Facts, earlier: Facts = facts): Promise<void> {
  if (Object.keys(facts).length === 0) return;
  session.work.keep({ facts });
  if (earlier.centerHz === facts.centerHz && earlier.sampleRateHz === facts.sampleRateHz) return;
  if (await forgetCells(session.open, () => true)) {
    session.notify('info', 'The cells were named at another centre or rate, and were deleted. Identify them again.');
  }
}

/** A long log shows its start while the rest is read. If that fails or is cancelled, the start stays, and says what it is. */
async function open(session: Session, path: string, options: OpenOptions): Promise<void> {
  checkNotRecording(session);
  const { store } = session;
  const show = async (
    recording: Recording,
    file: FileWork,
    settings: Settings,
    playing: boolean,
    atMs: number,
  ): Promise<Replay> => {
    const { replay } = await session.switchSource(
      settings,
      file,
      () => new FileSource(recording, path, options, session),
    );
    session.change({}, false);
    session.notes = {};
    store.remember({ recentFiles: [...new Set([resolve(path), ...store.memory.recentFiles])].slice(0, 10) });
    replay.player.playing = playing;
    await replay.seek(atMs);
    return replay;
  };
  await session.runTask('Opening', async (work) => {
    const { openRecording } = await import('../../files/open');
    const given = { ...options, ...work, acceptedSerials: acceptedSerials(store.memory.calibrations) };
    const first = await openRecording(path, { ...given, firstLook: true });
    const file = await recall(store, path);
    const { channel, facts } = file;
    const startSettings = (recording: Recording): Settings => ({
      ...settingsForFile(recording, store.settings),
      // One that was chosen under a mistyped centre may lie outside.
      ...((channel === null || (channel && overlapOf(channel, recording.info.range))) && { channel }),
    });
    const { player } = await show(first, file, startSettings(first), true, first.info.startMs);
    await keepFacts(session, factsSchema.parse(options), facts);
    if (!first.info.isOnlyStart) return;
    const whole = await openRecording(path, given);
    // What the user has set meanwhile stays, unless the rest of the file covers other frequencies.
    const sameRange = isDeepStrictEqual(whole.info.range, first.info.range);
    const settings = sameRange ? store.settings : startSettings(whole);
    await show(whole, await recall(store, path), settings, player.playing, player.positionMs);
  });
}

function reopen(session: Session, change: OpenOptions): Promise<void> {
  const { source } = session;
  if (!(source instanceof FileSource)) throw new SettingError('This needs a file.');
  return open(session, source.path, { ...source.options, ...change });
}

/** Opens the file again with a fact that it does not state. What it is being tested against stays. */
export async function restate(session: Session, facts: OpenOptions): Promise<void> {
  const { settings } = session;
  const { markers, unit, offsetDb, corrections } = settings;
  await reopen(session, facts);
  const levels = facts.levelUnit ? {} : { unit, offsetDb, corrections };
  session.change({ ...testedWith(settings), markers, ...levels }, false);
}

export function sourceCommands(session: Session): Handlers<typeof sourceSchemas> {
  return {
    connect: ({ address, takeLock }) => connect(session, address, takeLock),
    discover: async ({ address }) => (await import('../../receivers/thinkrf/discover')).discover({ address }),
    open: ({ file, ...facts }) => open(session, file, facts),
    getFacts: async ({ file }) => (await recall(session.store, file)).facts ?? {},
    openLastRecording() {
      if (!session.lastRecording) throw new SettingError('Nothing has been recorded yet.');
      return open(session, session.lastRecording, {});
    },
    openChannel: ({ channel }) => reopen(session, { channel }),
    nameLevelUnit: (facts) => restate(session, facts),
  };
}
