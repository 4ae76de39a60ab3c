import { setTimeout as sleep } from 'node:timers/promises';
import type { Handlers, surveySchemas } from '../../../src-shared/contract/commands';
import { SettingError } from '../../../src-shared/errors';
import { bearingsOf } from '../../../src-shared/timeline';
import { needLive } from '../live/live-source';
import { signalsOf, trackOf } from '../survey/findings';
import { locateIn, locateInLog, trackOfLog } from '../survey/locate';
import type { Session } from '../session';
import type { Source } from '../source';
import { reportCommands } from './report';

/** Runs a job once the whole of a file has been scanned, so that it never answers from a part. */
function whenSurveyed<T>(session: Session, label: string, job: (source: Source) => Promise<T>): Promise<T> {
  const source = session.open;
  return session.runTask(label, async ({ signal, onProgress }) => {
    for (; source.surveyShare < 1; await sleep(50, undefined, { signal })) onProgress(source.surveyShare);
    return job(source);
  });
}

export function surveyCommands(session: Session): Handlers<typeof surveySchemas> {
  return {
    getTrack() {
      const { open, levelLog, settings } = session;
      return levelLog ? trackOfLog(levelLog) : trackOf(open.survey, open.positions.log, settings.channel);
    },
    getSignals: () => signalsOf(session.open.survey, session.open.positions.log, session.baseline),
    locate() {
      const { channel, shadowingM } = session.settings;
      const { levelLog, open } = session;
      if (levelLog) return locateInLog(levelLog, { shadowingM });
      const options = { shadowingM, bearings: bearingsOf(open.history.events) };
      if (!channel && options.bearings.length === 0) {
        throw new SettingError("Choose the emitter's band first: hold Shift and drag across it on the spectrum.");
      }
      return whenSurveyed(session, 'Locating', async ({ survey, positions }) => {
        const location = locateIn(survey, positions.log, channel, options);
        if (session.settings.channel === channel) session.work.keep({ isLocated: true });
        return location;
      });
    },
    getHunt: () => session.work.hunt,
    markSignals: ({ marked }) => session.work.keep({ marked }),
    async setLevelLog({ file }) {
      const { readLevelLog } = await import('../../files/positions/level-log');
      session.levelLog =
        file === undefined ? null : await session.runTask('Reading the log', (work) => readLevelLog(file, work));
      for (const warning of session.levelLog?.warnings ?? []) session.notify('info', warning);
    },
    clearSurvey() {
      session.open.restartSurvey();
      session.runs.clear();
    },
    async setBaseline({ file, ...facts }) {
      const { unit } = session.open.history.info;
      const { readBaseline } = await import('../survey/baseline');
      session.baseline =
        file === undefined
          ? null
          : await session.runTask('Reading the baseline', (work) =>
              readBaseline(file, session.settings, unit, { ...facts, ...work }),
            );
    },
    async importPositions({ file, clockOffsetS }) {
      const source = session.open;
      const { readPositionLog } = await import('../../files/positions/position-log');
      const log = await readPositionLog(file, source.history.info, clockOffsetS);
      source.positions = { log, origin: 'log' };
      if (log.warnings.length > 0) session.notify('info', log.warnings.join(' '));
    },
    async followGpsd({ address }) {
      const live = needLive(session);
      const { GpsdFeed } = await import('../../receivers/gpsd-feed');
      await session.runTask('Connecting to gpsd', async ({ signal }) =>
        live.followGpsd(await GpsdFeed.open(address, signal)),
      );
    },
    setPosition: ({ place }) => session.open.setPlace(place),
    ...reportCommands(session, (job) => whenSurveyed(session, 'Writing', job)),
  };
}
