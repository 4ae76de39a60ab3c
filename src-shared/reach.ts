// A receiver may be driven on while it measures. What it found far apart must not be told as of one site.
import type { FixLog } from './fix-log';
import { formatDistance, type Place } from './local-plane';
import { METRES_PER_DEGREE } from './position';

/** Places further apart than this are not taken for one site. */
export const SITE_M = 1000;

const RADIANS = Math.PI / 180;

/** For places that may be further apart than a local plane holds. */
export function greatCircleKm(from: Place, to: Place): number {
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  const cosines = Math.cos(from.latitude * RADIANS) * Math.cos(to.latitude * RADIANS);
  const half = haversine(to.latitude - from.latitude) + cosines * haversine(to.longitude - from.longitude);
  return (2 * Math.asin(Math.sqrt(Math.min(1, half))) * METRES_PER_DEGREE) / RADIANS / 1000;
}

/** False if either is unknown. */
export const areApart = (one?: Place | null, other?: Place | null): boolean =>
  Boolean(one && other && 1000 * greatCircleKm(one, other) > SITE_M);

export const distanceText = (from: Place, to: Place): string => formatDistance(1000 * greatCircleKm(from, to), 2);

/** The farthest of some places, if it is at another site than the origin. */
export function farthestAway(origin: Place | undefined, places: readonly Place[]): Place | undefined {
  if (!origin) return undefined;
  const farthest = places.reduce(
    (far, place) => (greatCircleKm(origin, place) > greatCircleKm(origin, far) ? place : far),
    origin,
  );
  return areApart(origin, farthest) ? farthest : undefined;
}

/** Where the receiver has been from a moment on, in order of time. */
export const placesSince = ({ reports }: FixLog, fromMs = -Infinity): Place[] =>
  reports.flatMap(({ timeMs, fix }) => (fix && timeMs >= fromMs ? fix : []));

/** A site's name as a report's heading, which must not claim what was measured elsewhere. */
export function siteHeading(site: string, places: readonly Place[]): string {
  const far = farthestAway(places.at(0), places);
  return far ? `${site}, and up to ${distanceText(places[0], far)} away` : site;
}
