// Joins the lobes of a keyed signal, and drops the skirts of a strong one.
import { EDGE_RATIO } from '../detect';
import { FAINT_RATIO, LINE_RATIO, MIRROR_CELLS } from './carriers';
import { highest, middleOf, sharedCells, sizeOf, sumOf, topOf, typical, type Cells } from './cells';
import type { Plateau } from './plateaus';
import type { Tally } from './tally';

const LOBE_GAP_CELLS = 24;
/** Neighbours must have been off together this often to count as one. */
const LOBE_PAUSES = 10;
/** A keyed signal is on in at most this share of observations, and off in at least so many. */
const KEYED = { share: 0.85, pauses: 4 };
/** Noise or a fade parts a lobe from its signal in up to this share of its runs. */
const ALONE_SHARE = 0.05;
/** A lobe at the edge is within this (3 dB) of that level, and of its mirror image. */
const EDGE_LOBE_RATIO = 2;
const MAX_SKIRTED = 16;
const MAX_SOURCES = 200;

/** The lobes and sidebands of one keyed signal lie close, and come and go together. */
export function joinLobes(tally: Tally, plateaus: Plateau[]): Plateau[] {
  const { firstMs, lastMs } = tally.seen;
  const joined: Plateau[] = [];
  let [before, beforeCell] = [undefined as Plateau | undefined, 0];
  for (const plateau of plateaus.toSorted((a, b) => a.first - b.first)) {
    const cell = Math.round(middleOf(plateau));
    if (
      before?.covered === 0 &&
      plateau.covered === 0 &&
      plateau.first > before.last &&
      plateau.first - before.last <= LOBE_GAP_CELLS &&
      tally.looksAt(cell) - plateau.count >= LOBE_PAUSES &&
      Math.abs(plateau.count - before.count) <= plateau.count / 50 &&
      firstMs[cell] === firstMs[beforeCell] &&
      lastMs[cell] === lastMs[beforeCell]
    ) {
      Object.assign(before, { last: plateau.last, hasLobes: true });
    } else joined.push((before = { ...plateau }));
    beforeCell = cell;
  }
  return joined;
}

/** What is never seen but in one run with a stronger keyed signal is a lobe of that one, or the splatter of its keying. */
export function joinSplatter(tally: Tally, plateaus: Plateau[]): Plateau[] {
  const { energy } = tally;
  const shapes = [...tally.shapes.values()];
  const strongestFirst = plateaus
    .map((plateau) => ({ plateau: { ...plateau }, top: topOf(plateau, energy) }))
    .sort((a, b) => energy[b.top] - energy[a.top]);
  const sources: typeof strongestFirst = [];
  const kept: Plateau[] = [];
  for (const { plateau, top } of strongestFirst) {
    const own = sources.length > 0 ? shapes.filter(({ first, last }) => first <= top && top <= last) : [];
    const runsWithout = (cell: number): number =>
      own.reduce((sum, { first, last, count }) => sum + (first <= cell && cell <= last ? 0 : count), 0);
    const source = sources.find((other) => own.length > 0 && runsWithout(other.top) <= ALONE_SHARE * plateau.count);
    const isLobe = source && energy[top] * EDGE_RATIO > energy[source.top];
    // A neighbour that spoke only while the stronger one did is on less often, and has a summit of its own.
    const isRarer = source && plateau.count < 0.8 * source.plateau.count;
    if (!source || plateau.covered > 0 || (isRarer && hasOwnSummit(tally, top))) {
      kept.push(plateau);
      const isKeyed =
        plateau.count <= KEYED.share * tally.looksAt(top) && tally.looksAt(top) - plateau.count >= KEYED.pauses;
      if (isKeyed && sources.length < MAX_SOURCES) sources.push({ plateau, top });
    } else if (isLobe && !isRarer) {
      source.plateau.hasLobes = true;
      source.plateau.first = Math.min(source.plateau.first, plateau.first);
      source.plateau.last = Math.max(source.plateau.last, plateau.last);
    }
  }
  return kept;
}

const hasOwnSummit = (tally: Tally, top: number): boolean =>
  tally.energy[top] > LINE_RATIO * Math.max(...[-1, 1].map((way) => lowestBeside(tally, top, way)));

/** The least energy within a few cells to one side. */
const lowestBeside = ({ energy }: Tally, top: number, way: number): number =>
  Math.min(...Array.from({ length: LOBE_GAP_CELLS }, (_, step) => energy[top + way * (step + 1)] || 0));

/** The far lobes of a pulse, the last lines of modulation and faint lumps fall away from their source, and have a mirror image. */
function isSkirtOf({ power, energy, on, onTime, untimed }: Tally, source: Plateau | Cells, cells: Cells): boolean {
  const [top, sourceTop] = [cells, source].map((each) => topOf(each, power));
  const isPulsed = onTime[sourceTop] < 0.9 * (on[sourceTop] - untimed[sourceTop]);
  const isLastLine = 'isResolved' in source && !('isResolved' in cells);
  const isFaint = energy[top] < FAINT_RATIO * on[top];
  if (!(isPulsed || isFaint || isLastLine) || power[top] * (isPulsed ? 10 : 100) > power[sourceTop]) return false;
  const highestIn = (first: number, last: number, beyond: number): number =>
    highest({ first, last }, (cell) => power[cell] ?? beyond);
  const mirror = source.first + source.last - top;
  if (power[top] > (isLastLine ? 10 : 2.5) * highestIn(mirror - MIRROR_CELLS, mirror + MIRROR_CELLS, Infinity)) {
    return false;
  }
  if (sharedCells(source, cells) > 0) return isPulsed && on[top] <= on[sourceTop];
  const between = { first: Math.min(source.last, cells.last), last: Math.max(source.first, cells.first) };
  const isNear = sizeOf(between) < sizeOf(source) / (isPulsed ? 0.3 : 2);
  if (!isNear && typical(between, (cell) => on[cell], 0.25) === 0) return false;
  if (isLastLine && isNear) return true;
  const reach = 2 * sizeOf(cells) + MIRROR_CELLS;
  const from = top < sourceTop ? cells.last + 1 : cells.first - reach;
  return power[top] < 1.5 * highestIn(from, from + reach - 1, 0);
}

/** Those that are no skirt of one of the strongest. */
export function withoutSkirts<Signal extends { cells: Cells }>(tally: Tally, signals: Signal[]): Signal[] {
  const topPower = ({ cells }: Signal): number => tally.power[topOf(cells, tally.power)];
  const sources = signals.toSorted((a, b) => topPower(b) - topPower(a)).slice(0, MAX_SKIRTED);
  return signals.filter(({ cells }) => !sources.some((source) => isSkirtOf(tally, source.cells, cells)));
}

/** A lobe just at the edge's level may count on one side only, which would move the centre by half a lobe. */
export function withMirroredEdge({ energy }: Tally, cells: Cells): Cells {
  let moment = 0;
  for (let cell = cells.first; cell <= cells.last; cell++) moment += cell * energy[cell];
  const excess = Math.round(cells.first + cells.last - (2 * moment) / sumOf(cells, energy));
  if (!(Math.abs(excess) > MIRROR_CELLS)) return cells;
  const [own, image] = excess > 0 ? [cells.last - excess + 1, cells.first - excess] : [cells.first, cells.last + 1];
  const [lobe, mirrored] = [own, image].map((first) =>
    highest({ first, last: first + Math.abs(excess) - 1 }, (cell) => energy[cell] ?? NaN),
  );
  const isAtEdge = lobe * EDGE_RATIO < EDGE_LOBE_RATIO * energy[topOf(cells, energy)];
  if (!(isAtEdge && Math.max(lobe / mirrored, mirrored / lobe) < EDGE_LOBE_RATIO)) return cells;
  return { first: cells.first - Math.max(0, excess), last: cells.last - Math.min(0, excess) };
}
