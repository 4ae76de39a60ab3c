// Modulated carriers, whose lines, lobes or swing would each pass for a signal.
import { chanceValleyRatio, EDGE_RATIO } from '../detect';
import { highest, humpsOf, liesIn, sharedCells, sizeOf, sumOf, topOf, type Cells, type Hump } from './cells';
import type { Plateau, Profile } from './plateaus';
import { groupSidebands } from './sidebands';
import type { Tally } from './tally';

/** A line under this height (15 dB) is missed now and then, so its count says little. */
export const FAINT_RATIO = 30;
/** Lines are parted by valleys of 6 dB. */
export const LINE_RATIO = 4;
/** A mirror image is sought this far from its exact place. */
export const MIRROR_CELLS = 6;
/** A swing shows from this many cells on, within 10 dB of its top. */
const SWING = { cells: 10, ratio: 10 };

export type Carrier = Hump & { count: number };

/** A carrier that swings dwells longest at both ends, so its power is hollow: an arcsine distribution, for a tone. */
export function swingingCarrier(tally: Tally, stretch: Cells): Carrier[] {
  const { energy, recent } = tally;
  const top = topOf(stretch, energy);
  let { first, last } = stretch;
  while (energy[first] < energy[top] / SWING.ratio) first++;
  while (energy[last] < energy[top] / SWING.ratio) last--;
  const size = last - first + 1;
  if (size < SWING.cells) return [];
  const tenths = Array.from({ length: 10 }, (_, tenth) => {
    const [from, end] = [tenth, tenth + 1].map((edge) => first + Math.round((edge * size) / 10));
    return sumOf({ first: from, last: end - 1 }, energy) / (end - from);
  });
  const [lowHorn, highHorn] = [Math.max(tenths[0], tenths[1]), Math.max(tenths[8], tenths[9])];
  const [flank, middle] = [tenths[2] + tenths[3] + tenths[6] + tenths[7], 2 * (tenths[4] + tenths[5])].map(
    (sum) => sum / 4,
  );
  // Few sightings may be hollow by chance.
  const leastRatio = Math.max(1.4, 1 + 3.5 / Math.sqrt(tally.on[(first + last) >> 1]));
  const isHollow =
    Math.min(lowHorn, highHorn) > Math.max(leastRatio * flank, Math.max(lowHorn, highHorn) / 2) &&
    Math.max(lowHorn, highHorn) < 7 * Math.min(...tenths.slice(2, 8)) &&
    Math.max(flank / middle, middle / flank) < 1.7;
  if (!isHollow) return [];
  const seen = recent.filter((middles) => middles.some((cell) => cell >= stretch.first && cell <= stretch.last));
  const count = (tally.looksAt(top) * seen.length) / recent.length;
  return [{ ...stretch, top, count }];
}

/** Cuts a stretch at every valley of the mean power that is deeper than chance. */
function linesIn({ tally, on }: Profile, stretch: Cells): Hump[] {
  return humpsOf(stretch, tally.energy, (valley, top) =>
    on[valley] < on[top] / 2 ? LINE_RATIO : chanceValleyRatio(tally.spread / Math.sqrt(on[valley]), LINE_RATIO),
  );
}

/** The carriers whose modulation is resolved into lines or lobes, each with all the cells that those lie in. */
export function modulatedCarriers(profile: Profile, stretches: Cells[]): Carrier[] {
  const { tally, on, hopped } = profile;
  const { energy } = tally;
  const { firstMs, lastMs } = tally.seen;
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
  return groupSidebands(lines, energy, tally.cellHz, (_, upper) => !cuts.has(upper))
    .filter((group) => group.length > 1)
    .map((group) => {
      const cells = { first: group[0].first, last: group[group.length - 1].last };
      const top = topOf(cells, energy);
      return { ...cells, top, count: on[top] };
    });
}

/** Whether cells are part of a modulated carrier. What outlasts it, or stands over its mirror image, is another signal. */
export function isSidebandOf({ tally: { energy, on } }: Profile, carrier: Carrier, cells: Cells): boolean {
  // Where two carriers meet, the last lines of both make one plateau, which goes with the stronger lines.
  const shared = { first: Math.max(cells.first, carrier.first), last: Math.min(cells.last, carrier.last) };
  const isTail = cells.first > carrier.top || cells.last < carrier.top;
  if (!liesIn(cells, carrier) && !(isTail && sizeOf(shared) > 0 && sumOf(shared, energy) > sumOf(cells, energy) / 2)) {
    return false;
  }
  const top = topOf(cells, energy);
  if (sharedCells(cells, { first: carrier.top, last: carrier.top }) > 0) return true;
  if (on[top] > 1.25 * carrier.count + 2) return false;
  const core = coreOf(carrier, energy);
  const mirror = core.first + core.last - top;
  const image = highest(
    { first: mirror - MIRROR_CELLS, last: mirror + MIRROR_CELLS },
    (cell) => energy[cell] ?? Infinity,
  );
  return liesIn(cells, core) || energy[top] < FAINT_RATIO * on[top] || energy[top] < LINE_RATIO * image;
}

/** A carrier ends where its lines are 26 dB down. */
function coreOf({ first, last, top }: Hump, energy: Float64Array): Cells {
  while (energy[first] < energy[top] / EDGE_RATIO) first++;
  while (energy[last] < energy[top] / EDGE_RATIO) last--;
  return { first, last };
}

/** Each modulated carrier takes the place of the plateaus that are its parts. */
export function joinSidebands(profile: Profile, plateaus: Plateau[], carriers: Carrier[]): Plateau[] {
  const { energy } = profile.tally;
  const spans = (plateau: Plateau, { top, count }: Carrier): boolean =>
    plateau.first <= top && top <= plateau.last && Math.abs(plateau.count - count) <= count / 4;
  // A plateau with much power beside the carriers in it is one signal, and they are only its ripple.
  const wholes = plateaus.filter((plateau) => {
    const inside = carriers.filter((carrier) => spans(plateau, carrier));
    const explained = inside.reduce((sum, carrier) => sum + sumOf(carrier, energy), 0);
    return inside.length > 0 && explained < 0.8 * sumOf(plateau, energy);
  });
  const taken = new Set<Plateau>();
  const joined = carriers.flatMap((carrier) => {
    if (wholes.some((whole) => spans(whole, carrier))) return [];
    const parts = plateaus.filter((plateau) => isSidebandOf(profile, carrier, plateau) || spans(plateau, carrier));
    for (const part of parts) taken.add(part);
    const covered = Math.min(...parts.map((part) => part.covered));
    return parts.length > 0 ? { ...coreOf(carrier, energy), count: carrier.count, covered, isResolved: true } : [];
  });
  return [...plateaus.filter((plateau) => !taken.has(plateau)), ...joined];
}
