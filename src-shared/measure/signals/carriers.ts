// Modulated carriers, whose lines, lobes or swing would each pass for a signal.
import { chanceValleyRatio, EDGE_RATIO } from '../detect';
import {
  contains,
  extentOf,
  highest,
  humpsOf,
  liesIn,
  middleOf,
  overlapOf,
  sizeOf,
  stretchesWhere,
  sumOf,
  topOf,
  trimmedTo,
  typical,
  type Hump,
  type IndexRange,
} from '../index-range';
import type { Plateau, Profile } from './plateaus';
import { groupSidebands } from './sidebands';
import type { Census } from './census';
import { sumBy } from '../../lists';
import { ratioOf } from '../../units';

/** A line under this height (15 dB) is missed now and then, so its count says little. */
export const FAINT_RATIO = 30;
/** Lines are parted by valleys of 6 dB. */
export const LINE_RATIO = 4;
/** A mirror image is sought this far from its exact place. */
export const MIRROR_COLUMNS = 6;
/** A swing shows from this many columns on, within 10 dB of its top. */
const SWING = { columns: 10, ratio: 10 };

export type Carrier = Hump & { count: number };

/** A carrier that swings dwells longest at both ends, so its power is hollow: an arcsine distribution, for a tone. */
export function swingingCarrier(census: Census, stretch: IndexRange): Carrier[] {
  const { energy, recent } = census;
  const top = topOf(stretch, energy);
  const { first, last } = trimmedTo(stretch, energy, energy[top] / SWING.ratio);
  const size = last - first + 1;
  if (size < SWING.columns) return [];
  const tenths = Array.from({ length: 10 }, (_, tenth) => {
    const [from, end] = [tenth, tenth + 1].map((edge) => first + Math.round((edge * size) / 10));
    return sumOf({ first: from, last: end - 1 }, energy) / (end - from);
  });
  const [lowHorn, highHorn] = [Math.max(tenths[0], tenths[1]), Math.max(tenths[8], tenths[9])];
  const flank = (tenths[2] + tenths[3] + tenths[6] + tenths[7]) / 4;
  const middle = (tenths[4] + tenths[5]) / 2;
  // Few sightings may be hollow by chance.
  const leastRatio = Math.max(1.4, 1 + 3.5 / Math.sqrt(census.on[(first + last) >> 1]));
  const isHollow =
    Math.min(lowHorn, highHorn) > Math.max(leastRatio * flank, Math.max(lowHorn, highHorn) / 2) &&
    Math.max(lowHorn, highHorn) < 7 * Math.min(...tenths.slice(2, 8)) &&
    ratioOf(flank, middle) < 1.7;
  if (!isHollow) return [];
  const seen = recent.filter((middles) => middles.some((column) => contains(stretch, column)));
  const count = (census.looksAt(top) * seen.length) / recent.length;
  return [{ ...stretch, top, count }];
}

/**
 * A swing of only a few columns shows no hollow, and its middle is on most often, which would pass for all of it. It is
 * known by its runs, of which there is always one, now to one side and now to the other.
 */
export function withNarrowSwing(census: Census, stretch: IndexRange, plateau: Plateau, all: Plateau[]): Plateau {
  const { energy, recent } = census;
  const looks = census.looksAt(middleOf(plateau));
  if (plateau.covered > 0 || 2 * plateau.count < looks) return plateau;
  const top = topOf(plateau, energy);
  const swing = stretchesWhere(stretch, (column) => EDGE_RATIO * energy[column] >= energy[top]).find((part) =>
    contains(part, top),
  );
  if (!swing || sizeOf(swing) > 2 * SWING.columns) return plateau;
  if (all.some((other) => other !== plateau && overlapOf(other, swing) > 0)) return plateau;
  const places = recent.map((middles) => middles.filter((column) => contains(swing, column)));
  const isOften = (holds: (columns: number[]) => boolean, share: number): boolean =>
    places.filter(holds).length >= share * places.length;
  const liesTo = (side: number): boolean =>
    isOften((columns) => columns.length === 1 && side * (columns[0] - middleOf(swing)) >= 1, 0.2);
  if (!isOften((columns) => columns.length > 0, 0.99) || !liesTo(-1) || !liesTo(1)) return plateau;
  const isPart = 2 * sumOf(plateau, energy) < sumOf(swing, energy);
  return { ...plateau, ...(isPart && swing), count: looks };
}

/** Cuts a stretch at every valley of the mean power that is deeper than chance. */
function linesIn({ census, on }: Profile, stretch: IndexRange): Hump[] {
  return humpsOf(stretch, census.energy, (valley, top) =>
    on[valley] < on[top] / 2 ? LINE_RATIO : chanceValleyRatio(census.spread / Math.sqrt(on[valley]), LINE_RATIO),
  );
}

/** The carriers whose modulation is resolved into lines or lobes, each with all the columns that those lie in. */
export function modulatedCarriers(profile: Profile, stretches: IndexRange[]): Carrier[] {
  const { census, on, hopped } = profile;
  const { energy } = census;
  const { firstMs, lastMs } = census.seen;
  const lines = stretches.flatMap((stretch) => linesIn(profile, stretch)).filter(({ top }) => !hopped[top]);
  // Clear lines that keep different times are parted at the weakest line between them.
  const cuts = new Set<Hump>();
  let [clear, weakest]: (Hump | undefined)[] = [];
  for (const line of lines) {
    if (!weakest || energy[line.top] < energy[weakest.top]) weakest = line;
    if (energy[line.top] < FAINT_RATIO * on[line.top]) continue;
    const [own, other] = [line.top, (clear ?? line).top];
    const keepsOwnTimes = firstMs[own] !== firstMs[other] && lastMs[own] !== lastMs[other];
    if (keepsOwnTimes || Math.min(on[own], on[other]) < 0.8 * Math.max(on[own], on[other]) - 2) cuts.add(weakest);
    [clear, weakest] = [line, undefined];
  }
  return groupSidebands(lines, energy, census.columnHz, (_, upper) => !cuts.has(upper))
    .filter((group) => group.length > 1)
    .map((group) => {
      const columns = extentOf(group);
      const top = topOf(columns, energy);
      return { ...columns, top, count: on[top] };
    });
}

/** Whether columns belong to a modulated carrier: they neither outlast the carrier nor exceed their mirror image. */
export function isSidebandOf({ census: { energy, on } }: Profile, carrier: Carrier, columns: IndexRange): boolean {
  // Where two carriers meet, the last lines of both make one plateau, which goes with the stronger lines.
  const shared = { first: Math.max(columns.first, carrier.first), last: Math.min(columns.last, carrier.last) };
  const isTail = columns.first > carrier.top || columns.last < carrier.top;
  const isOwnTail = isTail && sizeOf(shared) > 0 && sumOf(shared, energy) > sumOf(columns, energy) / 2;
  if (!liesIn(columns, carrier) && !isOwnTail) return false;
  const top = topOf(columns, energy);
  if (overlapOf(columns, { first: carrier.top, last: carrier.top }) > 0) return true;
  if (on[top] > 1.25 * carrier.count + 2) return false;
  const core = coreOf(carrier, energy);
  const mirror = core.first + core.last - top;
  const image = highest(
    { first: mirror - MIRROR_COLUMNS, last: mirror + MIRROR_COLUMNS },
    (column) => energy[column] ?? Infinity,
  );
  return liesIn(columns, core) || energy[top] < FAINT_RATIO * on[top] || energy[top] < LINE_RATIO * image;
}

/** A carrier ends where its lines are 26 dB down. */
const coreOf = (carrier: Hump, energy: Float64Array): IndexRange =>
  trimmedTo(carrier, energy, energy[carrier.top] / EDGE_RATIO);

/** Each modulated carrier takes the place of the plateaus that are its parts. */
export function joinSidebands(profile: Profile, plateaus: Plateau[], carriers: Carrier[]): Plateau[] {
  const { energy } = profile.census;
  const spans = (plateau: Plateau, { top, count }: Carrier): boolean =>
    contains(plateau, top) && Math.abs(plateau.count - count) <= count / 4;
  // A plateau with much power beside the carriers in it is one signal, and they are only its ripple.
  const wholes = plateaus.filter((plateau) => {
    const inside = carriers.filter((carrier) => spans(plateau, carrier));
    const explained = sumBy(inside, (carrier) => sumOf(carrier, energy));
    return inside.length > 0 && explained < 0.8 * sumOf(plateau, energy);
  });
  // Bursts that hold most of a carrier's power, but miss most of its time, are symmetric by chance.
  const isOutweighed = (carrier: Carrier): boolean =>
    plateaus.some(
      (plateau) =>
        liesIn(plateau, carrier) &&
        2 * plateau.count < carrier.count &&
        2 * sizeOf(plateau) * typical(plateau, (column) => energy[column]) > sumOf(carrier, energy),
    );
  const taken = new Set<Plateau>();
  const joined = carriers.flatMap((carrier) => {
    if (wholes.some((whole) => spans(whole, carrier)) || isOutweighed(carrier)) return [];
    const parts = plateaus.filter((plateau) => isSidebandOf(profile, carrier, plateau) || spans(plateau, carrier));
    for (const part of parts) taken.add(part);
    const covered = Math.min(...parts.map((part) => part.covered));
    return parts.length > 0 ? { ...coreOf(carrier, energy), count: carrier.count, covered, isResolved: true } : [];
  });
  return [...plateaus.filter((plateau) => !taken.has(plateau)), ...joined];
}
