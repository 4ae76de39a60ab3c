import { SettingError } from '../../../src-shared/errors';
import { formatPosition } from '../../../src-shared/position';
import {
  bearingKey,
  bearingsOf,
  deletionOf,
  MAX_NOTE_CHARS,
  refOf,
  type Bearing,
  type TimelineEvent,
} from '../../../src-shared/timeline';
import { formatCenter } from '../../../src-shared/wording';
import { asLive } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';
import type { Handlers } from '../../../src-shared/contract/parts';
import { MAX_BEARINGS, type hunt } from '../../../src-shared/features/hunt/contract';
import { findingNotes } from '../../engine/findings';
import type { Part } from '../../engine/parts';
import { trackOf } from '../../engine/survey/track';
import type { LevelLog } from './level-log';
import { locateIn, locateInLog, trackOfLog } from './locate';

const degrees = (angleDeg: number): string => `${Number(angleDeg.toFixed(2))}°`;

/** Another tool's drive, which the map and the locator then use in place of the source's. */
export class OtherDrive implements Part {
  log: LevelLog | null = null;
  state = (): typeof hunt.state => ({ levelLog: this.log?.name ?? null });
}

export function commands(session: Session): Handlers<typeof hunt.commands> {
  const levelLog = (): LevelLog | null => session.workspace.use(OtherDrive).log;
  function noteOf(wanted: Bearing): TimelineEvent {
    const note = findingNotes(session.open).find(
      ({ bearing }) => bearing && bearingKey(bearing) === bearingKey(wanted),
    );
    if (!note) throw new SettingError('That bearing has been removed already.');
    return note;
  }
  return {
    getTrack() {
      const [{ open, settings }, log] = [session, levelLog()];
      return log ? trackOfLog(log) : trackOf(open.survey, open.positions.log, settings.channel);
    },
    locate() {
      const { channel, shadowingM } = session.settings;
      const [{ open }, log] = [session, levelLog()];
      if (log) return locateInLog(log, { shadowingM });
      const options = { shadowingM, bearings: bearingsOf(open.history.events) };
      if (!channel && options.bearings.length === 0) {
        throw new SettingError("Choose the emitter's band first: hold Shift and drag across it on the spectrum.");
      }
      return session.whenSurveyed('Locating', async ({ survey, positions }) => {
        const location = locateIn(survey, positions.log, channel, options);
        if (session.settings.channel === channel) session.work.keep({ isLocated: true });
        return location;
      });
    },
    async setLevelLog(request) {
      const { workspace } = session;
      const show = (log: LevelLog | null): void => {
        workspace.use(OtherDrive).log = log;
        workspace.revision++;
        for (const warning of log?.warnings ?? []) session.notify('info', warning);
      };
      if ((request.file ?? request.again) === undefined) return show(null);
      const { readLevelLog } = await import('./level-log');
      const { importTable } = await import('../../engine/table-imports');
      await importTable(session, request, {
        kind: 'log',
        async read(path, chooser) {
          const log = await session.runTask('Reading the log', (work) => readLevelLog(path, work, chooser));
          // A user who has seen the table and kept all its rows wants them all on the map.
          if (!log.commonestStation || chooser.hasChoices) return log;
          throw chooser.ask(
            'where',
            'it holds several stations, which cannot be located as one. Keep the rows of one.',
          );
        },
        take(log) {
          show(log);
          return log.name;
        },
      });
    },
    addBearing({ place, bearingDeg, uncertaintyDeg, declinationDeg }) {
      const source = session.open;
      if (levelLog()) throw new SettingError('A level log keeps no bearings. Remove the log first.');
      const band = session.settings.channel;
      // In a live run the antenna is here and now, even while the screen shows the past.
      const live = asLive(source);
      const stand = place ?? source.positions.log.at(live?.presentMs ?? source.positionMs);
      if (!stand) throw new SettingError('There is no position now. Pick the place of the bearing on the map.');
      if (bearingsOf(source.history.events).length >= MAX_BEARINGS) {
        throw new SettingError(`There are ${MAX_BEARINGS} bearings, which is the most. Remove one first.`);
      }
      const { latitude, longitude } = stand;
      const trueDeg = (bearingDeg + (declinationDeg ?? 0) + 360) % 360;
      const magnetic =
        declinationDeg === undefined
          ? ''
          : ` (${degrees(bearingDeg)} magnetic, declination ${degrees(Math.abs(declinationDeg))} ${declinationDeg < 0 ? 'west' : 'east'})`;
      return source.addNote({
        kind: 'note',
        timeMs: live?.history.endMs ?? source.replay.positionMs,
        bearing: { latitude, longitude, trueDeg, uncertaintyDeg, ...(band && { band }) },
        text: `Bearing ${degrees(trueDeg)} ± ${degrees(uncertaintyDeg)} true${magnetic}, from ${formatPosition(stand)}${band ? `, at ${formatCenter(band)}` : ''}`,
      });
    },
    removeBearing: (bearing) => session.open.addNote(deletionOf(noteOf(bearing))),
    assignBearing(bearing) {
      const band = session.settings.channel;
      if (!band) throw new SettingError("Choose the signal's channel first.");
      const note = noteOf(bearing);
      const text = `${note.text}, given to ${formatCenter(band)}`.slice(0, MAX_NOTE_CHARS);
      return session.open.addNote({ ...note, bearing: { ...bearing, band }, text, replaces: refOf(note) });
    },
  };
}
