// How much of the time a plateau's signal was on the air.
import { middleOf, sizeOf, stretchesWhere, topOf, typical } from './cells';
import type { Plateau } from './plateaus';
import { LOW_RATIO } from './standing';
import type { Shape, Tally } from './tally';

const FLANK_CELLS = 8;
/** The main lines of a carrier are within 10 dB of its strongest. */
const MAIN_LINE_RATIO = 10;
/** While it is missed, a steady signal is still 3 dB over its flanks, with this share of its usual power. */
const MISSED = { ratio: 2, share: 0.2 };

export const onTimeOf = (shapes: Shape[]): number => shapes.reduce((sum, { onTime }) => sum + onTime, 0);

/** The share of observations in which it was seen, and of how many. */
export function sightedShareOf(tally: Tally, plateau: Plateau): { share: number; looks: number } {
  const { above } = tally;
  const { first, last, count, covered } = plateau;
  const all = tally.looksAt(middleOf(plateau));
  const flank = { first: Math.max(0, first - 2 * FLANK_CELLS), last: Math.max(0, first - FLANK_CELLS) };
  if (
    above &&
    covered > 0 &&
    tally.heightOf(flank) < LOW_RATIO &&
    tally.heightOf(plateau) > 4 * tally.heightOf(flank)
  ) {
    const onHost = typical({ first, last }, (cell) => above.on[cell]);
    return { share: Math.min(1, (count - covered + onHost) / all), looks: all };
  }
  // Under a wider signal, it is judged by the observations in which that one was off.
  const untimed = tally.untimed[topOf(plateau, tally.energy)];
  // Another signal's skirts count as a pause, unless it has no others.
  const paused = count < 0.9 * all && untimed < count ? Math.max(0, untimed - covered) : 0;
  const looks = Math.max(1, all - covered);
  return { share: Math.min(1, (count - covered - paused) / looks), looks };
}

/**
 * The share of those observations that it lasted.
 * @param own the runs that it made alone, if it shares its cells
 */
export function onShareOf(tally: Tally, plateau: Plateau, own: Shape[]): number {
  const shareOf = (shapes: Shape[]): number => onTimeOf(shapes) / shapes.reduce((sum, { count }) => sum + count, 0);
  if (own.length > 0) return shareOf(own);
  const top = topOf(plateau, tally.energy);
  const timedAt = (cell: number): number => tally.on[cell] - tally.untimed[cell];
  const topShare = timedAt(top) > 0 ? tally.onTime[top] / timedAt(top) : 1;
  const shareAt = (cell: number): number => (timedAt(cell) > 0 ? tally.onTime[cell] / timedAt(cell) : topShare);
  if (sizeOf(plateau) < 2 * FLANK_CELLS && !plateau.hasLobes) return topShare;
  if (plateau.isResolved && !plateau.hasLobes) {
    // Only the cells of its lines count: those between them are on while it is keyed.
    // Nor do a pulse's far lobes, which are often timed alone, in a band too narrow for the pulse.
    const isStrong = (cell: number): boolean => MAIN_LINE_RATIO * tally.energy[cell] >= tally.energy[top];
    const strong = stretchesWhere(plateau, isStrong);
    const main = { first: strong[0].first, last: strong[strong.length - 1].last };
    return Math.max(
      topShare,
      typical(main, (cell) => (timedAt(cell) === timedAt(top) ? shareAt(cell) : topShare)),
    );
  }
  const [lower, median, upper] = [0.25, 0.5, 0.75].map((share) => typical(plateau, shareAt, share));
  // Parts that were timed one by one may take turns, so the runs that hold them all count.
  const runs =
    plateau.hasLobes || upper > 1.2 * lower
      ? [...tally.shapes.values()].filter(({ first, last }) => first <= top && top <= last)
      : [];
  return runs.length > 0 ? shareOf(runs) : median;
}

/** A steady signal near the threshold is often missed, but its power is there in those observations too. */
export function isNeverOff(tally: Tally, plateau: Plateau): boolean {
  const { power, onPower, on, leastRatio } = tally;
  const offAt = (cell: number): number => (power[cell] - onPower[cell]) / (tally.looksAt(cell) - on[cell]);
  const top = topOf(plateau, onPower);
  const body = sizeOf(plateau) < FLANK_CELLS ? { first: top, last: top } : plateau;
  const flanks = [plateau.first - 2 * FLANK_CELLS, plateau.last + FLANK_CELLS]
    .filter((first) => first >= 0 && first + FLANK_CELLS < on.length)
    .map((first) => typical({ first, last: first + FLANK_CELLS }, offAt));
  const floor = Math.max(...flanks);
  const [off, whileOn] = [offAt, (cell: number) => onPower[cell] / on[cell]].map((at) => typical(body, at) / floor);
  const mean = typical(body, (cell) => power[cell] / tally.looksAt(cell)) / floor;
  return leastRatio > 0 && mean >= 0.9 * leastRatio && off >= MISSED.ratio && off - 1 > MISSED.share * (whileOn - 1);
}
