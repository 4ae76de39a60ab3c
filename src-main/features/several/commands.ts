import type { Handlers } from '../../../src-shared/contract/parts';
import { DEFAULT_SETTINGS, type Settings } from '../../../src-shared/contract/settings';
import { messageOf, SettingError } from '../../../src-shared/errors';
import type { several } from '../../../src-shared/features/several/contract';
import { awaitNoRecording, connect } from '../../engine/commands/source';
import { timelineCommands } from '../../engine/commands/timeline';
import { asLive } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';
import { tastesOf } from '../../engine/settings/effects';
import { connectKept, offeredSet, removeFromSet } from './kept-set';
import { openTogether } from './siblings';
import { Together } from './together';

const tuningOf = ({ mode, centerHz, spanHz, rbwHz }: Settings): Partial<Settings> => ({
  mode,
  centerHz,
  spanHz,
  rbwHz,
});

/** An offset, tables, limits and a crystal's error belong to one antenna and one receiver, so a new one gets none. */
function settingsBeside({ store: { liveSettings: own } }: Session): Settings {
  const scale = own.unit === DEFAULT_SETTINGS.unit && {
    referenceLevel: own.referenceLevel,
    dbPerDivision: own.dbPerDivision,
  };
  return { ...DEFAULT_SETTINGS, ...tastesOf(own), ...tuningOf(own), ...scale };
}

async function awaitIdle(session: Session): Promise<void> {
  await awaitNoRecording(session);
  const { task, workspace, mark } = session;
  const where = mark ? ` on ${mark}` : '';
  const activity = workspace.inCharge;
  if (task) throw new SettingError(`${task.label} is under way${where}. Wait for it, or cancel it.`);
  if (activity) throw new SettingError(`${activity.label} is under way${where}. End it first.`);
}

export function commands(session: Session): Handlers<typeof several.commands> {
  const { rack } = session;
  const together = session.use(Together);
  together.start(rack);

  function focusOn(next: Session): void {
    rack.setFocus(next);
    together.update();
  }

  /** One receiver's refusal does not hold up the others. */
  async function forEachLive(work: (each: Session) => unknown): Promise<void> {
    const attempt = async (each: Session): Promise<unknown> => work(each);
    const live = rack.sessions.filter(({ source }) => asLive(source));
    await Promise.all(
      live.map((each) => attempt(each).catch((error: unknown) => each.notify('error', messageOf(error)))),
    );
  }

  return {
    async addReceiver({ address, takeLock }) {
      focusOn(await rack.add(settingsBeside(session), (added) => connect(added, address, takeLock)));
    },
    async removeReceiver({ letter }) {
      const removed = rack.need(letter);
      await awaitIdle(removed);
      return removeFromSet(removed);
    },
    focusReceiver: ({ letter }) => focusOn(rack.need(letter)),
    getLastReceivers: () => offeredSet(rack),
    async connectLastReceivers() {
      await Promise.all(rack.sessions.map(awaitIdle));
      return connectKept(rack);
    },
    tuneAll: () =>
      forEachLive((each) => {
        if (each === session) return;
        const { inCharge, activities } = each.workspace;
        const busy = (each.task ?? inCharge ?? activities.at(0))?.label ?? (each.isRecording && 'A recording');
        if (busy) throw new SettingError(`${busy} is under way, so it was not retuned.`);
        each.change(tuningOf(session.settings));
      }),
    recordAll: () =>
      forEachLive((each) => {
        const { recording, running } = each.open.status();
        // A drive, or a script that takes single sweeps, keeps the run stopped. Recording would start it.
        const activity = !running && each.workspace.inCharge;
        if (activity) throw new SettingError(`${activity.label} is under way, so it is not recorded.`);
        return recording ?? timelineCommands(each).record({ durationS: null });
      }),
    stopAllRecordings: () =>
      forEachLive((each) =>
        Promise.all([
          timelineCommands(each).stopRecording({}),
          ...each.workspace.all.map(async (part) => part.endLogs?.()),
        ]),
      ),
    async openTogether() {
      await Promise.all(rack.sessions.map(awaitIdle));
      return openTogether(session);
    },
  };
}
