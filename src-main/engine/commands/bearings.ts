import type { bearingSchemas, Handlers } from '../../../src-shared/contract/commands';
import { SettingError } from '../../../src-shared/errors';
import type { Bearing } from '../../../src-shared/measure/locate/bearings';
import { signalName } from '../../../src-shared/measure/locate/signal-bearings';
import { formatPosition } from '../../../src-shared/position';
import {
  bearingKey,
  bearingsOf,
  MAX_BEARINGS,
  MAX_NOTE_CHARS,
  standingEvents,
  type TimelineEvent,
} from '../../../src-shared/timeline';
import { asLive } from '../live/live-source';
import type { Session } from '../session';

const degrees = (angleDeg: number): string => `${Number(angleDeg.toFixed(2))}°`;

export function bearingCommands(session: Session): Handlers<typeof bearingSchemas> {
  function noteOf(wanted: Bearing): TimelineEvent {
    const note = standingEvents(session.open.history.events).find(
      ({ bearing }) => bearing && bearingKey(bearing) === bearingKey(wanted),
    );
    if (!note) throw new SettingError('That bearing has been removed already.');
    return note;
  }
  function removeBearing(removedBearing: Bearing): Promise<void> {
    const text = `Removed the bearing of ${degrees(removedBearing.trueDeg)} from ${formatPosition(removedBearing)}`;
    return session.open.addNote({ kind: 'note', timeMs: noteOf(removedBearing).timeMs, removedBearing, text });
  }
  return {
    addBearing({ place, bearingDeg, uncertaintyDeg, declinationDeg }) {
      const source = session.open;
      if (session.levelLog) throw new SettingError('A level log keeps no bearings. Remove the log first.');
      const band = session.settings.channel;
      // In a live run the antenna is here and now, even while the screen shows the past.
      const live = asLive(source);
      const stand = place ?? source.positions.log.at(live?.presentMs ?? source.positionMs);
      if (!stand) throw new SettingError('There is no position now. Pick the place of the bearing on the map.');
      if (bearingsOf(source.history.events).length >= MAX_BEARINGS) {
        throw new SettingError(`There are ${MAX_BEARINGS} bearings, which is the most. Remove one first.`);
      }
      const trueDeg = (bearingDeg + (declinationDeg ?? 0) + 360) % 360;
      const magnetic =
        declinationDeg === undefined
          ? ''
          : ` (${degrees(bearingDeg)} magnetic, declination ${degrees(Math.abs(declinationDeg))} ${declinationDeg < 0 ? 'west' : 'east'})`;
      return source.addNote({
        kind: 'note',
        timeMs: live?.history.endMs ?? source.replay.positionMs,
        bearing: {
          latitude: stand.latitude,
          longitude: stand.longitude,
          trueDeg,
          uncertaintyDeg,
          ...(band && { band }),
        },
        text: `Bearing ${degrees(trueDeg)} ± ${degrees(uncertaintyDeg)} true${magnetic}, from ${formatPosition(stand)}${band ? `, at ${signalName(band)}` : ''}`,
      });
    },
    removeBearing,
    async assignBearing(bearing) {
      const source = session.open;
      const band = session.settings.channel;
      if (!band) throw new SettingError("Choose the signal's channel first.");
      const note = noteOf(bearing);
      const text = `${note.text}, given to ${signalName(band)}`.slice(0, MAX_NOTE_CHARS);
      // The new note comes first, so that a full store of notes loses no bearing.
      await source.addNote({ ...note, bearing: { ...bearing, band }, text });
      await removeBearing(bearing);
    },
  };
}
