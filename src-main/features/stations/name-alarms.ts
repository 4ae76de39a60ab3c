// Names the station on whose channel a sensor's alarm lies. An excess has no centre, so no offset or width is judged.
import { SettingError, TableChoiceError } from '../../../src-shared/errors';
import type { Alarm } from '../../../src-shared/features/monitor/alarm';
import { MAX_TEXT_CHARS } from '../../../src-shared/features/monitor/alarm-schema';
import type { MonitorPlan } from '../../../src-shared/features/monitor/plan';
import { sendsPi } from '../../../src-shared/features/stations/match-pi';
import { describeSearch, stationDistance, nearby } from '../../../src-shared/features/stations/search';
import { DEFAULT_WITHIN_KM } from '../../../src-shared/features/stations/station';
import { bestOf } from '../../../src-shared/lists';
import { contains } from '../../../src-shared/spectrum';
import { formatFrequency } from '../../../src-shared/units';
import { counted } from '../../../src-shared/wording';
import { Chooser } from '../../files/tables/chooser';
import { directoryOf } from './options';
import { readList } from './read-list';

export type AlarmNamer = (alarm: Alarm) => Pick<Alarm, 'station' | 'stationNote'>;

export async function readAlarmNamer(
  stations: NonNullable<MonitorPlan['stations']>,
): Promise<{ nameOf: AlarmNamer; warnings: string[] }> {
  const { file, withinKm = DEFAULT_WITHIN_KM, ...choices } = stations;
  const chooser = new Chooser(choices);
  const list = await readList(file, chooser).catch((error: unknown) => {
    if (!(error instanceof TableChoiceError)) throw error;
    throw new SettingError(error.messageFor((choice) => `"${choice}" in the plan's "stations"`));
  });
  const directory = directoryOf(list);
  const nameOf: AlarmNamer = ({ kind, frequencyHz, lowHz, highHz, position, signal }) => {
    if (kind !== 'excess' || frequencyHz === null) return {};
    const search = { directory, withinKm, places: position ? [position] : [] };
    const excess = { lowHz: lowHz ?? frequencyHz, highHz: highHz ?? frequencyHz };
    const near = nearby(search, excess).filter(
      (each) => contains(each, frequencyHz) || contains(excess, each.frequencyHz),
    );
    if (near.length === 0) {
      return { station: null, stationNote: `Not in ${describeSearch(search)}.`.slice(0, MAX_TEXT_CHARS) };
    }
    const best = bestOf(near, (each) =>
      sendsPi(each.station, signal?.pi) ? 0 : -1 - Math.abs(each.frequencyHz - frequencyHz),
    );
    if (signal?.pi && near.every(({ station }) => station.pis && !sendsPi(station, signal.pi))) {
      return { station: null, stationNote: `It sends PI ${signal.pi}, which is not that of ${best.station.name}.` };
    }
    const others = new Set(near.map(({ station }) => station.name)).size - 1;
    const facts = [
      `${best.transmits ? 'Listed' : 'Receives'} on ${formatFrequency(best.frequencyHz)}`,
      best.distanceKm === null ? 'at an unknown distance' : `${stationDistance(best.distanceKm)} away`,
      others > 0 && `with ${counted(others, 'other station')} in the excess`,
    ];
    return { station: best.station.name, stationNote: `${facts.filter(Boolean).join(', ')}.` };
  };
  return { nameOf, warnings: [...list.warnings, ...chooser.warnings].map((warning) => `${list.name}: ${warning}`) };
}
