// When and where a case's parts were measured. A case may be left open from one site to the next, or be a drive.
import { groupBy } from '../../../src-shared/lists';
import type { Place } from '../../../src-shared/local-plane';
import { formatPosition } from '../../../src-shared/position';
import { areApart, distanceText, farthestAway } from '../../../src-shared/reach';
import { hasClock } from '../../../src-shared/timeline';
import { HOUR_MS } from '../../../src-shared/units';
import { formatMoment } from '../../../src-shared/wording';
import { partNames } from './summed-findings';

/** A longer pause is time enough to have gone elsewhere. */
const PAUSE_MS = HOUR_MS;
/** Of more visits, only the first and last day are given. */
const MAX_VISITS = 12;

export interface Measured {
  number: number;
  timeMs: number;
  /** In order of time. */
  places: readonly Place[];
}

/** Those with no clock come last. */
const byTime = (parts: Measured[]): Measured[] =>
  parts.toSorted((a, b) => Number(hasClock(b.timeMs)) - Number(hasClock(a.timeMs)) || a.timeMs - b.timeMs);

export function measuredText(parts: Measured[]): string | null {
  const timed = byTime(parts.filter(({ timeMs }) => hasClock(timeMs)));
  const visits: Measured[][] = [];
  for (const [at, part] of timed.entries()) {
    if (at === 0 || part.timeMs - timed[at - 1].timeMs > PAUSE_MS) visits.push([]);
    visits[visits.length - 1].push(part);
  }
  if (visits.length === 0) return null;
  if (visits.length > 1 && visits.length <= MAX_VISITS) {
    return visits.map((own) => `${partNames(own)}: from ${formatMoment(own[0].timeMs).slice(0, 16)} UTC`).join('\n');
  }
  const days = [timed[0], timed[timed.length - 1]].map(({ timeMs }) => formatMoment(timeMs).slice(0, 10));
  return [...new Set(days)].join(' to ');
}

export class Whereabouts {
  /** Those of all parts. The first is where the case began. */
  readonly places: Place[];
  readonly #away = new Map<number, string>();

  constructor(private readonly parts: Measured[]) {
    this.places = byTime(parts).flatMap(({ places }) => places);
    const [first] = this.places;
    for (const { number, places } of parts) {
      const far = farthestAway(first, places);
      const hasMoved = places.some((place) => areApart(place, far) || !areApart(place, first));
      if (far) this.#away.set(number, `${hasMoved ? 'up to ' : ''}${distanceText(first, far)} from the first place`);
    }
  }

  /** Undefined for a part from the site where the case began, or with no position. */
  awayOf(number: number): string | undefined {
    return this.#away.get(number);
  }

  /** Null if all are of one site. */
  get text(): string | null {
    if (this.#away.size === 0) return null;
    const groups = groupBy(
      this.parts,
      ({ number, places }) => this.awayOf(number) ?? (places.length > 0 ? 'at or near the first place' : 'no position'),
    );
    const lines = [...groups].map(([where, parts]) => `${partNames(parts)}: ${where}`);
    return [`Not one site. The first place is ${formatPosition(this.places[0])}.`, ...lines].join('\n');
  }
}
