// Reads signals from how often each cell was on. A signal is a plateau of that count, whichever of its cells were on
// together, so the slices of a burst at a sweep's seams add up to one. A carrier under bursts is a plateau on a plateau.
import { chanceValleyRatio, EDGE_RATIO, skirtRatioOf } from '../detect';
import { highest, middleOf, sizeOf, stretchesWhere, typical, type Cells } from './cells';
import type { Tally } from './tally';

/** A valley of the mean power this deep (10 dB) parts two signals. */
const VALLEY_RATIO = 10;
/** Fewer cells than this cannot be told to be flat. */
const FLAT_CELLS = 8;
/** What falls by more than this (4 dB) away from a signal is its skirt. */
const SKIRT_RATIO = 2.5;
/** Slices of one burst are within this (2 dB) of each other. */
const SLICE_RATIO = 1.6;
const MAX_DEPTH = 12;

export interface Plateau extends Cells {
  /** In how many observations its cells were on. */
  count: number;
  /** In how many of those a wider signal covered it. */
  covered: number;
  /** Joined from lobes, which may take turns as the tones of FSK do. */
  hasLobes?: boolean;
  /** Joined from the lines of a modulated carrier. */
  isResolved?: boolean;
}

export interface Profile {
  tally: Tally;
  /** The tally's count, less the hoppers. */
  on: Uint32Array;
  /** 1 where the tally's energy includes a hopper's. */
  hopped: Uint8Array;
}

/** How deep a valley must be in a mean of `count` observations. */
const valleyRatio = ({ spread }: Tally, count: number): number =>
  chanceValleyRatio(spread / Math.sqrt(count), VALLEY_RATIO);

/** Parts neighbours that nearly touch. */
function splitAtValleys({ tally, on, hopped }: Profile, stretch: Cells): Cells[] {
  const { energy } = tally;
  const pieces: Cells[] = [];
  let { first } = stretch;
  let [top, valley] = [first, first];
  for (let cell = first + 1; cell <= stretch.last; cell++) {
    if (hopped[cell]) continue;
    const lowerSide = energy[cell] < energy[top] ? cell : top;
    const ratio = energy[lowerSide] / energy[valley];
    // Cells that were merely on less often are no valley: it must also be weaker while it is on.
    const isValley =
      ratio > VALLEY_RATIO &&
      (ratio * tally.on[valley]) / tally.on[lowerSide] > valleyRatio(tally, Math.min(on[valley], on[lowerSide]));
    if (isValley && !hopped[top]) {
      const between = { first: top, last: cell };
      const bottom = stretchesWhere(between, (at) => energy[at] < 3 * energy[valley]);
      // A wide, less busy bottom is a burst over two carriers, which the counts will tell apart.
      if (on[valley] > 0.9 * on[lowerSide] || bottom.every((part) => sizeOf(part) < FLAT_CELLS)) {
        pieces.push({ first, last: valley - 1 });
        first = valley + 1;
      }
      top = valley = cell;
    } else if (energy[cell] >= energy[top] || hopped[top]) top = valley = cell;
    else if (energy[cell] < energy[valley]) valley = cell;
  }
  return [...pieces, { first, last: stretch.last }];
}

/** The stretch between two signals that stand on one wide signal is no valley of that one. */
function joinedOnOneFloor({ tally: { energy } }: Profile, pieces: Cells[]): Cells[] {
  const joined: Cells[] = [];
  for (const piece of pieces) {
    const before = joined.at(-1);
    const liesAtValley = (cells: Cells): boolean => {
      const [lower, median] = [0.3, 0.5].map((share) => typical(cells, (cell) => energy[cell], share));
      return sizeOf(cells) >= 4 * FLAT_CELLS && median < 2 * Math.min(lower, energy[piece.first - 1]);
    };
    if (before && liesAtValley(before) && liesAtValley(piece)) before.last = piece.last;
    else joined.push({ ...piece });
  }
  return joined;
}

/** Whether the cells beside a signal hold one of their own: a hump or a shelf, where a skirt would only fall. */
function standsBeside({ tally, on }: Profile, from: number, to: number): boolean {
  const { energy } = tally;
  const cells = Math.abs(to - from) + 1;
  const way = Math.sign(to - from);
  const quarter = (index: number): Cells => {
    const ends = [index, index + 1].map((edge) => from + way * Math.floor((edge * (cells - 1)) / 4));
    return { first: Math.min(...ends), last: Math.max(...ends) };
  };
  const [near, far] = [quarter(0), quarter(3)].map((part) => typical(part, (cell) => energy[cell]));
  if (cells >= FLAT_CELLS && far * SKIRT_RATIO >= near) return true;
  let valley = Infinity;
  for (let step = 0; step < cells; step++) {
    const cell = from + way * step;
    valley = Math.min(valley, energy[cell]);
    if (energy[cell] > valley * valleyRatio(tally, on[cell])) return true;
  }
  return false;
}

/** The least rise over a plateau that neither chance nor a seam explains. */
function leastRise(count: number, looks: number): number {
  const off = Math.max(0, looks - count);
  return Math.max(2, 4 * Math.sqrt((2 * count * off) / looks), Math.min(count, off) / 4, looks / 30 - off);
}

/** Cuts off the skirts, which are 26 dB under the top. A flat signal keeps its width whatever stands on it. */
function withoutSkirts({ tally: { energy } }: Profile, plateau: Plateau): Plateau {
  const energyAt = (cell: number): number => energy[cell];
  const [lower, upper] = [0.25, 0.75].map((share) => typical(plateau, energyAt, share));
  const isFlat = sizeOf(plateau) >= 4 * FLAT_CELLS && upper < SKIRT_RATIO * lower;
  const edge = (isFlat ? upper : highest(plateau, energyAt)) / EDGE_RATIO;
  let { first, last } = plateau;
  while (energy[first] < edge) first++;
  while (energy[last] < edge) last--;
  return { ...plateau, first, last };
}

/** The signals in a stretch of cells that were all on more than `covered` times. */
function plateausIn(profile: Profile, stretch: Cells, covered: number, depth: number): Plateau[] {
  const { tally, on } = profile;
  const onAt = (cell: number): number => on[cell];
  const within = (part: Cells, under = covered): Plateau[] => plateausIn(profile, part, under, depth + 1);
  const count = typical(stretch, onAt);
  // A narrow signal's edge cells are on less often than the signal is.
  const whole = { ...stretch, covered, count: sizeOf(stretch) < FLAT_CELLS ? highest(stretch, onAt) : count };
  if (depth >= MAX_DEPTH) return [withoutSkirts(profile, whole)];

  const half = (count + covered) / 2;
  const lower = stretchesWhere(stretch, (cell) => on[cell] < half);
  if (lower.length > 0) {
    const beside = lower.flatMap((side) =>
      within(side).filter(
        (plateau) =>
          (side.first === stretch.first || standsBeside(profile, side.first, plateau.last)) &&
          (side.last === stretch.last || standsBeside(profile, side.last, plateau.first)),
      ),
    );
    return [...stretchesWhere(stretch, (cell) => on[cell] >= half).flatMap((body) => within(body)), ...beside];
  }

  const rise = leastRise(count, tally.looksAt(middleOf(stretch)));
  const tops = stretchesWhere(stretch, (cell) => on[cell] > count + rise / 2).filter(
    (top) => highest(top, onAt) > count + rise,
  );
  if (tops.length === 0) {
    // Keying spreads a signal wide for an instant. Then the signal's count is not that of its skirts.
    const core = withoutSkirts(profile, whole);
    return 2 * sizeOf(core) < sizeOf(whole) ? [{ ...core, count: Math.max(count, typical(core, onAt)) }] : [core];
  }

  const shelves = stretchesWhere(stretch, (cell) => tops.every(({ first, last }) => cell < first || cell > last));
  const widest = shelves.reduce((best, shelf) => (sizeOf(shelf) > sizeOf(best) ? shelf : best));
  const isSignal =
    (widest.first === stretch.first || standsBeside(profile, widest.first, widest.last)) &&
    (widest.last === stretch.last || standsBeside(profile, widest.last, widest.first));
  if (!isSignal) return tops.flatMap((top) => within(top));
  // What stands at an end, with next to nothing beyond it, is a neighbour and is not covered.
  const wide = shelves.filter((shelf) => sizeOf(shelf) >= FLAT_CELLS / 2 || shelf === widest);
  const under = { first: wide[0].first, last: wide[wide.length - 1].last, count, covered };
  return [
    under,
    ...tops.flatMap((top) => within(top, top.first > under.first && top.last < under.last ? count : covered)),
  ];
}

/** A burst may be caught more often in one step of a sweep than in the next, but it is as strong in both. */
function joinSlices(profile: Profile, plateaus: Plateau[]): Plateau[] {
  const joined: Plateau[] = [];
  const isAsStrong = (a: Cells, b: Cells): boolean =>
    Math.abs(Math.log(profile.tally.heightOf(a) / profile.tally.heightOf(b))) < Math.log(SLICE_RATIO);
  // Small counts differ a lot by chance alone.
  const isAsBusy = (a: Plateau, b: Plateau): boolean =>
    Math.max(a.count, b.count) <= 3 * Math.min(a.count, b.count) + 6;
  for (const plateau of plateaus.toSorted((a, b) => a.first - b.first)) {
    const before = joined.find(({ last, covered }) => last + 1 === plateau.first && covered === plateau.covered);
    if (!before || !isAsBusy(before, plateau) || !isAsStrong(before, plateau)) {
      joined.push({ ...plateau });
      continue;
    }
    before.count += ((plateau.count - before.count) * sizeOf(plateau)) / (sizeOf(before) + sizeOf(plateau));
    before.last = plateau.last;
  }
  return joined;
}

/** A guard band that was bridged now and then is counted as on, but holds only noise. */
function isOverNoise(profile: Profile, plateau: Plateau): boolean {
  const { sure, energy, on, spread } = profile.tally;
  const height =
    sizeOf(plateau) < FLAT_CELLS
      ? highest(plateau, (cell) => energy[cell] / on[cell])
      : profile.tally.heightOf(plateau);
  return sure.subarray(plateau.first, plateau.last + 1).includes(1) || height > skirtRatioOf(spread);
}

/** The signals in a stretch of cells that have all been on. */
export const findPlateaus = (profile: Profile, stretch: Cells): Plateau[] =>
  joinedOnOneFloor(profile, splitAtValleys(profile, stretch))
    .flatMap((piece) => joinSlices(profile, plateausIn(profile, piece, 0, 0)))
    .filter((plateau) => isOverNoise(profile, plateau));
