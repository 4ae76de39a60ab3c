// Joins the plateaus that are parts of one signal.
import { chanceValleyRatio, EDGE_RATIO } from '../detect';
import { highest, humpsOf, liesIn, middleOf, sharedCells, topOf, type Cells, type Hump } from './cells';
import type { Plateau, Profile } from './plateaus';
import { groupSidebands } from './sidebands';
import type { Tally } from './tally';

const LOBE_GAP_CELLS = 24;
/** Neighbours must have been off together this often to count as one. */
const LOBE_PAUSES = 10;
/** A line under this height (15 dB) is missed now and then, so its count says little. */
const FAINT_RATIO = 30;
/** A keyed signal is on in at most this share of observations, and off in at least so many. */
const KEYED = { share: 0.85, pauses: 4 };
/** Noise or a fade parts a lobe from its signal in up to this share of its runs. */
const ALONE_SHARE = 0.05;
const MIRROR_CELLS = 6;
const MAX_SOURCES = 200;
/** Lines are parted by valleys of 6 dB. */
const LINE_RATIO = 4;

/** Cuts a stretch at every valley of the mean power that is deeper than chance. */
function linesIn({ tally, on }: Profile, stretch: Cells): Hump[] {
  return humpsOf(stretch, tally.energy, (valley, top) =>
    on[valley] < on[top] / 2 ? LINE_RATIO : chanceValleyRatio(tally.spread / Math.sqrt(on[valley]), LINE_RATIO),
  );
}

/** The carriers whose modulation is resolved into lines or lobes, each with all the cells that those lie in. */
export function modulatedCarriers(profile: Profile, stretches: Cells[]): Hump[] {
  const { tally, on, hopped } = profile;
  const { energy } = tally;
  const lines = stretches.flatMap((stretch) => linesIn(profile, stretch)).filter(({ top }) => !hopped[top]);
  // Clear lines that keep different times are parted at the weakest line between them.
  const cuts = new Set<Hump>();
  let [clear, weakest]: (Hump | undefined)[] = [];
  for (const line of lines) {
    if (!weakest || energy[line.top] < energy[weakest.top]) weakest = line;
    if (energy[line.top] < FAINT_RATIO * on[line.top]) continue;
    const counts = [on[line.top], on[(clear ?? line).top]];
    if (Math.min(...counts) < 0.8 * Math.max(...counts) - 2) cuts.add(weakest);
    [clear, weakest] = [line, undefined];
  }
  return groupSidebands(lines, energy, tally.cellHz, (_, upper) => !cuts.has(upper))
    .filter((group) => group.length > 1)
    .map((group) => {
      const cells = { first: group[0].first, last: group[group.length - 1].last };
      return { ...cells, top: topOf(cells, energy) };
    });
}

/** Whether cells are part of a modulated carrier. What outlasts it, or stands over its mirror image, is another signal. */
export function isSidebandOf({ tally: { energy, on } }: Profile, carrier: Hump, cells: Cells): boolean {
  if (!liesIn(cells, carrier)) return false;
  const top = topOf(cells, energy);
  if (sharedCells(cells, { first: carrier.top, last: carrier.top }) > 0) return true;
  if (on[top] > 1.25 * on[carrier.top] + 2) return false;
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
export function joinSidebands(profile: Profile, plateaus: Plateau[], carriers: Hump[]): Plateau[] {
  let rest = plateaus;
  const joined = carriers.flatMap((carrier) => {
    const parts = new Set(rest.filter((plateau) => isSidebandOf(profile, carrier, plateau)));
    if (parts.size === 0) return [];
    rest = rest.filter((plateau) => !parts.has(plateau));
    const covered = Math.min(...[...parts].map((part) => part.covered));
    return { ...coreOf(carrier, profile.tally.energy), count: profile.on[carrier.top], covered };
  });
  return [...rest, ...joined];
}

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
