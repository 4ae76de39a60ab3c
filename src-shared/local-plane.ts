import { METRES_PER_DEGREE, wrapLongitude } from './position';

export interface Place {
  latitude: number;
  longitude: number;
}

/** Metres east and north of an origin. Good for a town, on either side of the 180th meridian. */
export class LocalPlane {
  readonly #metresPerDegreeEast: number;

  constructor(private readonly origin: Place) {
    this.#metresPerDegreeEast = METRES_PER_DEGREE * Math.cos((origin.latitude * Math.PI) / 180);
  }

  toMetres({ latitude, longitude }: Place): [eastM: number, northM: number] {
    const eastM = wrapLongitude(longitude - this.origin.longitude) * this.#metresPerDegreeEast;
    return [eastM, (latitude - this.origin.latitude) * METRES_PER_DEGREE];
  }

  toPlace(eastM: number, northM: number): Place {
    const longitude = wrapLongitude(this.origin.longitude + eastM / this.#metresPerDegreeEast);
    return { latitude: this.origin.latitude + northM / METRES_PER_DEGREE, longitude };
  }
}

export const distanceM = (from: Place, to: Place): number => Math.hypot(...new LocalPlane(from).toMetres(to));

/** Points on a circle, the first repeated at the end. */
export function circleAround(center: Place, radiusM: number): Place[] {
  const plane = new LocalPlane(center);
  const angles = Array.from({ length: 49 }, (_, step) => ((step % 48) * Math.PI) / 24);
  return angles.map((angle) => plane.toPlace(radiusM * Math.cos(angle), radiusM * Math.sin(angle)));
}

/** Such as "450 m" or "2.25 km". @param digits that a length in km has at least */
export function formatDistance(lengthM: number, digits = 3): string {
  if (lengthM < 999.5) return `${Math.round(lengthM)} m`;
  const km = lengthM / 1000;
  return `${km.toFixed(Math.max(0, digits - String(Math.round(km)).length))} km`;
}
