// Where a list is searched: within a distance of the places at which the receiver was.
import { formatDistance, type Place } from '../../local-plane';
import { METRES_PER_DEGREE } from '../../position';
import type { FrequencyRange } from '../../spectrum';
import { distanceKm, type Assignment, type Directory } from './directory';

export interface Search {
  directory: Directory;
  withinKm: number;
  /** Empty if the receiver's position is unknown. The whole list is then searched. */
  places: Place[];
}

export interface Nearby extends Assignment {
  /** Null if the station or the receiver has no position. */
  distanceKm: number | null;
}

export const byDistance = (a: Nearby, b: Nearby): number =>
  (a.distanceKm ?? Number.MAX_VALUE) - (b.distanceKm ?? Number.MAX_VALUE);

/** The assignments around a range that lie within the distance, nearest first. Those with no position come last. */
export function nearby({ directory, withinKm, places }: Search, range: FrequencyRange): Nearby[] {
  const latitudes = places.map(({ latitude }) => latitude);
  const reach = (1000 * withinKm) / METRES_PER_DEGREE;
  const [south, north] = [Math.min(...latitudes) - reach, Math.max(...latitudes) + reach];
  const found: Nearby[] = [];
  for (const { station, frequencyHz, lowHz, highHz, transmits } of directory.around(range)) {
    const { latitude } = station;
    if (places.length > 0 && latitude !== null && (latitude < south || latitude > north)) continue;
    const km = distanceKm(station, places);
    if (km === null || km <= withinKm) found.push({ station, frequencyHz, lowHz, highHz, transmits, distanceKm: km });
  }
  return found.sort(byDistance);
}

/** A list's places are seldom more exact. */
export const stationDistance = (km: number): string => formatDistance(1000 * km, 2);

/** Such as "list.csv within 50 km". */
export const describeSearch = ({ directory, withinKm, places }: Search): string =>
  `${directory.list.name} ${places.length > 0 ? `within ${withinKm} km` : 'at any distance'}`;
