import { channelBeyond, channelNamed } from '../../../src-shared/channel-plans/lookup';
import { channelsOf, rangeOfChannel, type Channel } from '../../../src-shared/channel-plans/plan';
import type { Payload } from '../../../src-shared/contract/commands';
import type { Handlers } from '../../../src-shared/contract/parts';
import { spanOf } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import type { channels } from '../../../src-shared/features/channels/contract';
import { centerOf, contains, encloses } from '../../../src-shared/spectrum';
import { formatFrequency } from '../../../src-shared/units';
import { asLive, needLive } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';
import { sourceComments } from '../../files/formats/traces/csv-writer';
import { LOOK_EVERY_MS } from '../signals/blind-spans';
import { goOnFrom } from './go-on';
import { addPlan, choosePlan, keepMemories, lockOut, removePlan, saveMemory } from './plans';
import { resultsIn } from './results';
import { Scanner } from './scanner';
import { pointingAt, tuningFor } from './tuning';
import { keeperOf } from './campaign-keeper';

function channelFor({ settings, store }: Session, wanted: Payload<'tuneChannel'>): Channel {
  const planned = channelsOf(settings.channelPlan ?? {});
  if ('name' in wanted) {
    const named = channelNamed([...planned, ...store.preferences.memories], wanted.name);
    if (named) return named;
    const where = settings.channelPlan ? `${settings.channelPlan.name} or the memories` : 'the memories';
    throw new SettingError(`There is no channel “${wanted.name}” in ${where}.`);
  }
  if (planned.length <= ('index' in wanted ? wanted.index : 0)) throw new SettingError('Choose a plan first.');
  if ('index' in wanted) return planned[wanted.index];
  const fromHz =
    settings.markers[0]?.frequencyHz ?? (settings.channel ? centerOf(settings.channel) : settings.centerHz);
  return channelBeyond(planned, fromHz, wanted.step);
}

function tune(session: Session, channel: Channel): void {
  const { settings, display } = session;
  const { range } = session.open.describe().can;
  if (!contains(range, channel.centerHz)) {
    throw new SettingError(
      `${channel.name} is at ${formatFrequency(channel.centerHz)}, which this source does not cover.`,
    );
  }
  const inFile = encloses(spanOf(settings), rangeOfChannel(channel)) ? {} : { centerHz: channel.centerHz };
  const tuning = asLive(session.source) ? tuningFor(channel, settings, display.latest?.spectrum.rbwHz) : inFile;
  session.change({ ...tuning, ...pointingAt(channel, settings) });
}

export function commands(session: Session): Handlers<typeof channels.commands> {
  const scanner = (): Scanner => session.workspace.use(Scanner);
  return {
    async getChannels() {
      // A scan that ended with its source, or with the program, has left this set.
      if (session.settings.isScanning && !scanner().isRunning) session.change({ isScanning: false }, false);
      keeperOf(session).wasShown = true;
      const results = await resultsIn(session.open, LOOK_EVERY_MS);
      if (!results) return null;
      const { found, quartersOf } = results;
      const tunedHz = session.settings.channel ? centerOf(session.settings.channel) : NaN;
      const at = found.channels.findIndex(({ centerHz }) => Math.abs(centerHz - tunedHz) < 1);
      return { ...found, quarters: at < 0 ? null : quartersOf(at) };
    },
    choosePlan: ({ id }) => choosePlan(session, id),
    addPlan: ({ plan }) => addPlan(session, plan),
    removePlan: ({ id }) => removePlan(session, id),
    async importPlan(request) {
      const [{ importTable }, { readPlanFile }] = await Promise.all([
        import('../../engine/table-imports'),
        import('./plan-file'),
      ]);
      await importTable(session, request, {
        kind: 'channel plan',
        read: readPlanFile,
        take({ plan, skippedHz }) {
          lockOut(session, skippedHz, true);
          addPlan(session, plan);
          return plan.name;
        },
      });
    },
    tuneChannel(wanted) {
      const channel = channelFor(session, wanted);
      scanner().stop();
      tune(session, channel);
      session.workspace.revision++;
    },
    saveMemory: ({ name }) => saveMemory(session, name),
    removeMemory: ({ name }) =>
      keepMemories(
        session,
        session.store.preferences.memories.filter((memory) => memory.name !== name),
      ),
    lockOut: ({ centerHz, isLocked }) => lockOut(session, [centerHz], isLocked),
    scanChannels({ action, isHeard = false }) {
      if (action === 'start') return scanner().start(session, isHeard);
      if (action === 'stop') return scanner().stop();
      const { heldHz } = scanner();
      if (action === 'lock-out' && heldHz !== undefined) lockOut(session, [heldHz], true);
      scanner().skip();
    },
    restartCampaign: () => needLive(session).survey.restartDetection(),
    async resumeCampaign({ file }) {
      await goOnFrom(file, needLive(session));
      await keeperOf(session).save();
    },
    exportOccupancy: ({ file }) =>
      session.whenSurveyed('Exporting the occupancy', async (source) => {
        const [results, { writeOccupancyCsv }] = await Promise.all([resultsIn(source), import('./occupancy-csv')]);
        if (!results) throw new SettingError('Choose a plan first.');
        await writeOccupancyCsv(file, results, sourceComments(source.history.info), { overwrite: true });
        session.saved(file);
      }),
  };
}
