// The way that a log took, cut into stretches of one length, with each row's distance along it.
import { cutWhere } from '../../lists';
import { distanceM, type Place } from '../../local-plane';
import { counted } from '../../wording';
import { cleanFixes, placeBetween, type RoutePoint, type RowFix } from './fixes';

export const DEFAULT_STRETCH_M = 20;
/** At 20 m, that is 10,000 km. */
const MAX_STRETCHES = 500_000;
/** Shorter steps would add up the noise of the fixes. */
const LEAST_STEP_M = 15;
/** Rows with no fix are placed between two fixes that are this close. */
const BRIDGED = { mostM: 50, mostMs: 10_000 };
/** Rows this far apart, with none between them, belong to separate trips. The distance counts if there are no times. */
const NEW_TRIP = { afterMs: 600_000, afterM: 2000, leastMps: 350 };

export interface Stretch {
  from: Place;
  to: Place;
  /** Along the route, to its start. */
  startM: number;
  lengthM: number;
}

export interface Route {
  /** Where there was no fix, it takes the straight line. */
  lengthM: number;
  stretchM: number;
  stretches: Stretch[];
  /** Of each row. NaN before the first fix and after the last. */
  distancesM: Float64Array;
  /** Whether each row's place is known. */
  isPlaced: Uint8Array;
  warnings: string[];
}

function startsTrip(before: RowFix, fix: RowFix): boolean {
  const [gapM, gapMs] = [distanceM(before, fix), Math.abs(fix.timeMs - before.timeMs)];
  if (gapM > NEW_TRIP.afterM && gapM > (NEW_TRIP.leastMps * gapMs) / 1000) return true;
  if (fix.row > before.row + 1 || gapM <= BRIDGED.mostM) return false;
  return Number.isNaN(gapMs) ? gapM > NEW_TRIP.afterM : gapMs > NEW_TRIP.afterMs;
}

interface Corner {
  place: Place;
  atM: number;
}

/** Also notes the distance of each fix's row. */
function cornersOf(trip: RowFix[], startM: number, distancesM: Float64Array): Corner[] {
  const corners: Corner[] = [{ place: trip[0], atM: startM }];
  let reachedM = startM;
  for (const fix of trip) {
    const last = corners[corners.length - 1];
    const stepM = distanceM(last.place, fix);
    distancesM[fix.row] = reachedM = Math.max(reachedM, last.atM + stepM);
    if (stepM >= LEAST_STEP_M) corners.push({ place: fix, atM: reachedM });
  }
  if (corners.length === 1) for (const { row } of trip) distancesM[row] = startM;
  else if (reachedM > corners[corners.length - 1].atM) corners.push({ place: trip[trip.length - 1], atM: reachedM });
  return corners;
}

function stretchesOf(corners: Corner[], stretchM: number): Stretch[] {
  const endM = corners[corners.length - 1].atM;
  let next = 1;
  const placeAt = (atM: number): Place => {
    while (next < corners.length - 1 && corners[next].atM < atM) next++;
    const [from, to] = [corners[next - 1], corners[next]];
    return placeBetween(from.place, to.place, (atM - from.atM) / (to.atM - from.atM));
  };
  const stretches: Stretch[] = [];
  for (let startM = corners[0].atM; endM - startM > 1e-3; startM += stretchM) {
    const lengthM = Math.min(stretchM, endM - startM);
    stretches.push({ from: stretches.at(-1)?.to ?? placeAt(startM), to: placeAt(startM + lengthM), startM, lengthM });
  }
  return stretches;
}

/** Rows with no fix are spread over the gap, where they mark the route as unknown. */
function bridgeGaps(trip: RowFix[], { distancesM, isPlaced }: Pick<Route, 'distancesM' | 'isPlaced'>): void {
  trip.forEach((fix, at) => {
    isPlaced[fix.row] = 1;
    const before = trip[Math.max(0, at - 1)];
    const gapM = distancesM[fix.row] - distancesM[before.row];
    const isShort = gapM <= BRIDGED.mostM && !(Math.abs(fix.timeMs - before.timeMs) > BRIDGED.mostMs);
    for (let row = before.row + 1; row < fix.row; row++) {
      distancesM[row] = distancesM[before.row] + (gapM * (row - before.row)) / (fix.row - before.row);
      isPlaced[row] = Number(isShort);
    }
  });
}

/** @param points in the order in which they were logged */
export function routeOf(points: readonly RoutePoint[], wantedStretchM = DEFAULT_STRETCH_M): Route {
  const rows = { distancesM: new Float64Array(points.length).fill(NaN), isPlaced: new Uint8Array(points.length) };
  const fixes = cleanFixes(points);
  const trips = cutWhere(fixes, (at) => startsTrip(fixes[at - 1], fixes[at]));
  let lengthM = 0;
  const ways = trips.map((trip) => {
    const corners = cornersOf(trip, lengthM, rows.distancesM);
    bridgeGaps(trip, rows);
    lengthM = corners[corners.length - 1].atM;
    return corners;
  });
  const stretchM = Math.max(wantedStretchM, Math.ceil(lengthM / MAX_STRETCHES));
  const unplaced = points.length - rows.isPlaced.reduce((count, isPlaced) => count + isPlaced, 0);
  const warnings = [
    unplaced > 0 &&
      `There was no fix for ${unplaced} of ${counted(points.length, 'reading')}. A gap between two fixes counts as a straight line of unknown coverage. Any travel before the first fix or after the last is not in the route.`,
    trips.length > 1 && `The log holds ${trips.length} separate trips. The ways between them are not in the route.`,
  ].filter((warning) => warning !== false);
  return { ...rows, lengthM, stretchM, stretches: ways.flatMap((corners) => stretchesOf(corners, stretchM)), warnings };
}
