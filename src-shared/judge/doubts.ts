// What each flag of the data does to a verdict.
import type { Flag } from '../flags';
import { fails } from './verdict';

/** The quantities that a margin depends on, beside the signal. */
export interface Basis {
  /** The side of a line in absolute levels. Null for a ratio, which an error of all levels leaves as it is. */
  level: 'upper' | 'lower' | null;
  /** Whether it is of a sum of bins or of a density, and so rests on the RBW. */
  rbw: boolean;
  /** Whether it is that of the strongest signal against an upper line. An overload compresses that, and makes others. */
  isOfStrongest?: boolean;
}

/** How far from the line a reading must lie, for a pass and for a failure, to stand in spite of a flag. */
type Clearance = [passDb: number, failDb: number];

interface Doubt {
  reason: string;
  clearance(basis: Basis): Clearance;
}

const SURE: Clearance = [0, 0];
const NO_PASS: Clearance = [Infinity, 0];
const NOTHING_SURE: Clearance = [Infinity, Infinity];

/** The vendor's formula may leave out the window's loss. */
const UNVERIFIED_LEVEL_DB = 6.02;
/** The level constant is 0 or 15.77 dB, by model and firmware. */
const UNKNOWN_MODEL_DB = 16;
/** Assumed: no source gives the size of an analyzer's flatness correction. */
const UNFLATTENED_DB = 6;

/** For data that lacks a part. A failure in the rest stands, and a pass would claim what was never seen. */
const missing = (reason: string): Doubt => ({ reason, clearance: () => NO_PASS });
const spoiling = (reason: string): Doubt => ({ reason, clearance: () => NOTHING_SURE });

/** Null where a flag by itself has no bearing on a verdict. */
const DOUBTS: Record<Flag, Doubt | null> = {
  overload: {
    reason: 'The input was overloaded. Add attenuation or lower the gain, and measure again.',
    clearance: ({ isOfStrongest }) => (isOfStrongest ? NO_PASS : NOTHING_SURE),
  },
  'invalid-data': spoiling('Some samples were not valid. Measure again.'),
  unlocked: missing('The frequency reference was unlocked. Mend it or choose the internal one, and measure again.'),
  'lost-samples': missing(
    'The data has a gap: the capture was paused, or samples were lost. Judge a stretch without it, or check the link and the disk and measure again.',
  ),
  // Like the time between blocks, it only takes from the time that is covered.
  'looked-aside': null,
  // Such signals are among the spectrum's ghosts, so only a verdict that depends on them is withheld.
  unchecked: null,
  // Only a gap under the line counts, and each kind of line finds that for itself.
  'missing-bins': null,
  // The vendor's guides leave this axis open, but they agree on the levels and on the band that is received.
  'unverified-axis': null,
  'unknown-model': {
    reason: "The analyzer's model is unknown, so levels may be off by 16 dB. Calibrate it against a known tone.",
    clearance: ({ level }) => (level ? [Infinity, UNKNOWN_MODEL_DB] : SURE),
  },
  'unverified-level': {
    reason:
      "This analyzer's levels may be 6 dB low, which would overturn the verdict. Calibrate it against a known tone, or accept the vendor's level.",
    clearance: ({ level }) => [
      level === 'upper' ? UNVERIFIED_LEVEL_DB : 0,
      level === 'lower' ? UNVERIFIED_LEVEL_DB : 0,
    ],
  },
  unflattened: {
    reason: "The analyzer's flatness correction is missing, and could overturn the verdict. Connect again.",
    clearance: () => [UNFLATTENED_DB, UNFLATTENED_DB],
  },
  'unknown-unit': spoiling("The unit of the trace's levels is not known. Name it."),
  'assumed-rbw': {
    reason: 'The file states no RBW, and this limit is for the power in a bandwidth. State the RBW.',
    clearance: ({ rbw }) => (rbw ? NOTHING_SURE : SURE),
  },
  incomplete: missing(
    'A part of the file was cut off or could not be read. Get the whole file, or judge a stretch that ends before the cut.',
  ),
  'other-traces': missing('The file holds other traces or channels. Choose the one to judge.'),
  averaged: missing(
    'The data holds only averages, in which a burst reads low. Judge the recording that it was made from.',
  ),
  'lost-warnings': spoiling(
    'The scan was saved from a trace with warnings, such as an overload. Judge the recording, or a whole trace.',
  ),
  reduced: spoiling('Only a reduced average is left of this time. Judge a recording of it.'),
  gated: null,
  'max-hold': {
    reason: 'A max hold hides dropouts, and overstates the power in a bandwidth. Judge a recording.',
    clearance({ level, rbw }) {
      if (level === 'upper') return rbw ? [0, Infinity] : SURE;
      return level === 'lower' ? NO_PASS : NOTHING_SURE;
    },
  },
  excerpt: missing(
    'A snapshot is one view of a measurement, so it can fail a line but not pass it. Go by the verdict that it kept, or judge a recording.',
  ),
  'outside-correction': spoiling(
    'A correction table does not reach all of the line. Use a table that does, or narrow the span to its range.',
  ),
};

export const reasonOfFlag = (flag: Flag): string => DOUBTS[flag]?.reason ?? '';

/** Of a frame that was tuned away from a line. Only data that went missing could have been of that line. */
export const flagsElsewhere = (flags: readonly Flag[]): Flag[] =>
  flags.filter((flag) => flag === 'lost-samples' || flag === 'incomplete' || flag === 'other-traces');

/** The clearance that all of some flags need. */
export function clearanceOf(flags: readonly Flag[], basis: Basis): Clearance {
  const each = flags.map((flag) => DOUBTS[flag]?.clearance(basis) ?? SURE);
  return [Math.max(0, ...each.map(([passDb]) => passDb)), Math.max(0, ...each.map(([, failDb]) => failDb))];
}

/** The flags that could overturn a margin. With no margin, they are those that would keep any from passing. */
export function overturningFlags(flags: readonly Flag[], basis: Basis, marginDb: number | null): Flag[] {
  return flags.filter((flag) => {
    const [passDb, failDb] = DOUBTS[flag]?.clearance(basis) ?? SURE;
    if (marginDb === null) return passDb === Infinity;
    const neededDb = fails({ marginDb }) ? failDb : passDb;
    return neededDb === Infinity || Math.abs(marginDb) < neededDb;
  });
}
