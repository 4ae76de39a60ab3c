import type { timelineSchemas } from '../../../src-shared/contract/commands';
import { SettingError } from '../../../src-shared/errors';
import type { Corrector } from '../../../src-shared/measure/corrections';
import { analysisOf } from '../analysis/analyze';
import { exportRecording, type ExportOptions } from '../analysis/convert';
import { asLive, needLive } from '../live/live-source';
import type { Player } from '../replay/player';
import type { Session } from '../session';
import type { Handlers } from '../../../src-shared/contract/parts';

/** The controls of a replay also start one, from the newest moment of a live run. */
async function playerOf({ open: { replay, history } }: Session): Promise<Player> {
  if (!replay.active) await replay.seek(history.info.endMs);
  return replay.player;
}

/** @param part null for all of the history */
export async function exportPart(session: Session, file: string, part: ExportOptions | null): Promise<void> {
  const { history, positions } = session.open;
  const { info, events, settings } = history;
  const placed = {
    info,
    events,
    settings,
    fixes: positions.log,
    read: history.read.bind(history),
    close: async () => undefined,
  };
  const onScreen = session.open.correctors();
  const correctorAt = (timeMs: number): Corrector => onScreen(timeMs).withoutAntenna;
  const options = {
    ...part,
    ...analysisOf(session.settings),
    correctorAt,
    positions: session.store.preferences.exportsPositions,
    overwrite: true,
  };
  const { warnings } = await session.runTask('Exporting', (work) =>
    exportRecording(placed, file, { ...options, ...work }),
  );
  session.saved(file, warnings);
}

export function timelineCommands(session: Session): Handlers<typeof timelineSchemas> {
  return {
    run: ({ running }) => session.open.setRunning(running),
    single: () => session.open.step(),
    goLive() {
      const live = asLive(session.open);
      // Starting a run that is already going would put a gap in its stream.
      if (live?.run.running) live.replay.leave();
      else session.open.setRunning(true);
    },
    async record({ durationS }) {
      const { recordings, history, run, survey } = needLive(session);
      if (run.isLent && session.task) {
        throw new SettingError(
          `${session.task.label} has the receiver, so nothing would be recorded. Wait for it, or cancel it.`,
        );
      }
      await recordings.start(history.endMs + 0.001, { durationMs: 1000 * (durationS ?? Infinity) });
      survey.passed.choose();
      if (!run.running) run.setRunning(true);
    },
    stopRecording: () => needLive(session).recordings.stop(),
    saveRecent: () => needLive(session).recordings.saveRecent(),
    seek: ({ timeMs }) => session.open.replay.seek(timeMs),
    step: async ({ direction }) => (await playerOf(session)).step(direction),
    async playback({ playing, speed, loop }) {
      const { replay } = session.open;
      const { player } = replay;
      const changesEngine = speed !== undefined && speed > 1 !== player.speed > 1;
      player.speed = speed ?? player.speed;
      player.loop = loop ?? player.loop;
      if (changesEngine) replay.refresh();
      if (playing !== undefined) (await playerOf(session)).setPlaying(playing);
    },
    select({ stretch }) {
      session.open.replay.selection = stretch && stretch.toMs > stretch.fromMs ? stretch : null;
    },
    async measureSelection() {
      const { replay, history } = session.open;
      session.screen.showBox(null);
      replay.player.playing = false;
      await replay.seek((replay.selection ?? replay.held)?.fromMs ?? history.info.startMs);
      await session.runTask('Measuring', (work) => replay.showAverage(work));
    },
    showRow: ({ rbwHz, ...row }) => session.open.replay.showRow(row, rbwHz),
    exportSelection: ({ file }) => exportPart(session, file, session.open.replay.selection ?? session.open.replay.held),
  };
}
