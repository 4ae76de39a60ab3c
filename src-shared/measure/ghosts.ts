// A ghost is an SDR's weak copy of a strong signal: its image, mirrored about the centre, or its alias, one sample rate
// away. A spectrum lists where it may show one, and a conclusion stands only if it holds without them too.
import type { Reading } from '../judge/judge';
import { fails } from '../judge/verdict';
import { joinNeighbours } from '../lists';
import { binFrequencyHz, binsWithin, byFrequency, contains, type Ghost, type Grid, type Spectrum } from '../spectrum';
import { fromDb } from '../units';

/** It must hold for a sweep too, in which a radio with one sample rate leaves aliases. */
export const GHOST_REMEDY = 'Measure it behind a filter, or in a sweep by a radio with several sample rates.';
export const MAY_BE_GHOST = "It may be the radio's own image or alias of a stronger signal.";
const GHOST_DECIDES = `The verdict depends on what may be the radio's own image or alias of a stronger signal. ${GHOST_REMEDY}`;
export const UNCHECKED_REMEDY =
  'Measure it in a sweep, or in Real-time with no sound, recording or trigger that records. Key a transmitter before you record it.';
export const UNCHECKED_DECIDES = `The verdict depends on a signal that came when the radio could not check it at another tuning, so it may be the alias of a stronger one. ${UNCHECKED_REMEDY}`;

/** A working radio's ghosts are further down than this. */
export const LEAST_REJECTION = fromDb(14);
/** Of a full scale of 1. The source of a stronger one would lie over full scale. */
export const STRONGEST_ALIAS = 1 / LEAST_REJECTION;
/** Of each kind. */
const MAX_GHOSTS = 128;
/** For the rounding of corrections and of saved levels. */
const SLACK = fromDb(0.05);
/** A ghost's bins are lowered and not emptied, so that they still have a level. */
const REMOVED = fromDb(-60);

/** The graver come first. */
const KINDS = ['sure', 'possible', 'unchecked'] as const;
export type GhostKind = (typeof KINDS)[number];

export function kindOfGhost({ isSure, isUnchecked }: Ghost): GhostKind {
  if (isSure) return 'sure';
  return isUnchecked ? 'unchecked' : 'possible';
}

export const strongestGhosts = (ghosts: readonly Ghost[], most: number): Ghost[] =>
  ghosts.toSorted((a, b) => b.power - a.power).slice(0, most);

const joinedWithin = (ghosts: readonly Ghost[], gapHz: number): Ghost[] =>
  joinNeighbours(
    ghosts.toSorted(byFrequency),
    (before, next) => next.lowHz - before.highHz <= gapHz,
    (before, { highHz, power }) => ({
      ...before,
      highHz: Math.max(before.highHz, highHz),
      power: Math.max(before.power, power),
    }),
  );

/** A list of bounded length that doubts no less, and is sure of no more. */
export function joinGhosts(ghosts: readonly Ghost[]): Ghost[] {
  return KINDS.flatMap((kind) => {
    let joined = joinedWithin(
      ghosts.filter((ghost) => kindOfGhost(ghost) === kind),
      0,
    );
    if (kind === 'sure') return strongestGhosts(joined, MAX_GHOSTS);
    for (let gapHz = 1; joined.length > MAX_GHOSTS; gapHz *= 2) joined = joinedWithin(joined, gapHz);
    return joined;
  });
}

/** Each run of bins that pass a test, with its highest power. */
export function ghostsWhere(grid: Grid, power: Float32Array, isIn: (bin: number) => boolean): Ghost[] {
  const ghosts: Ghost[] = [];
  for (let bin = 0; bin < power.length; bin++) {
    if (!isIn(bin)) continue;
    const ghost = { lowHz: binFrequencyHz(grid, bin - 0.5), highHz: 0, power: 0 };
    for (; bin < power.length && isIn(bin); bin++) ghost.power = Math.max(ghost.power, power[bin]);
    ghosts.push({ ...ghost, highHz: binFrequencyHz(grid, bin - 0.5) });
  }
  return ghosts;
}

/** For a hold or an average of two spectra: the ghosts of both, and the stronger of their subtracted lines. */
export function doubtsOfBoth(a: Spectrum, b: Spectrum): Pick<Spectrum, 'ghosts' | 'subtracted'> {
  const { subtracted } = (a.subtracted?.power ?? 0) > (b.subtracted?.power ?? 0) ? a : b;
  const ghosts = a.ghosts && b.ghosts ? joinGhosts([...a.ghosts, ...b.ghosts]) : (a.ghosts ?? b.ghosts);
  return { ...(subtracted && { subtracted }), ...(ghosts && { ghosts }) };
}

export function ghostKindAt(spectrum: Spectrum, bin: number): GhostKind | undefined {
  const here = spectrum.ghosts?.filter(
    (ghost) => contains(ghost, binFrequencyHz(spectrum, bin)) && spectrum.power[bin] <= SLACK * ghost.power,
  );
  return here && KINDS.find((kind) => here.some((ghost) => kindOfGhost(ghost) === kind));
}

export const isGhost = (spectrum: Spectrum, bin: number): boolean => ghostKindAt(spectrum, bin) === 'sure';

/** For judging only, and never shown. It is the same object where no bin may be a ghost. */
export function withoutGhosts(spectrum: Spectrum): Spectrum {
  const { power: whole, ghosts = [] } = spectrum;
  let power = whole;
  for (const ghost of ghosts) {
    const [first, last] = binsWithin(spectrum, whole.length, ghost);
    for (let bin = first; bin <= last; bin++) {
      if (!(whole[bin] <= SLACK * ghost.power)) continue;
      if (power === whole) power = whole.slice();
      power[bin] = REMOVED * whole[bin];
    }
  }
  return power === whole ? spectrum : { ...spectrum, power };
}

/** Why a verdict is withheld that depends on a spectrum's ghosts. A check would be the first thing to try. */
export const whyGhostsDecide = ({ ghosts }: Spectrum): string =>
  ghosts?.some(({ isUnchecked }) => isUnchecked) ? UNCHECKED_DECIDES : GHOST_DECIDES;

/** @param real the reading without the spectrum's ghosts. A failure of an upper line is reported as that has it. */
export function unlessGhostsDecide<Detail>(
  spectrum: Spectrum,
  reading: Reading<Detail>,
  real: Reading<Detail>,
): Reading<Detail> {
  if (reading.marginDb === null) return reading;
  const isSame = real.marginDb !== null && fails(real) === fails(reading);
  if (!isSame) return reading.doubt ? reading : { ...reading, doubt: whyGhostsDecide(spectrum), mayBeGhost: true };
  return fails(real) && real.basis.level !== 'lower' ? { ...real, doubt: real.doubt ?? reading.doubt } : reading;
}
