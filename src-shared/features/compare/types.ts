import type { FrequencyRange } from '../../spectrum';

export type ChangeKind = 'new' | 'gone' | 'stronger' | 'weaker' | 'floor';

export interface SpectrumChange extends FrequencyRange {
  kind: ChangeKind;
  /** For a stronger or weaker signal, the change of its own power. Otherwise that of the mean level there. */
  deltaDb: number;
  /** Set for a signal that is stronger or weaker in the mean only: it is on for more or less of the time, at the same level. */
  isTraffic: boolean;
}

export type UncomparedReason =
  | 'not-in-baseline'
  | 'only-in-baseline'
  | 'passed-through'
  | 'rbw'
  | 'points'
  | 'unit'
  | 'gate'
  | 'max-hold'
  | 'front-end'
  | 'centre'
  | 'ghost'
  | 'mirrored'
  | 'edge'
  | 'overload'
  | 'gap'
  | 'too-little-data'
  | 'too-seldom'
  | 'unsteady'
  | 'unsteady-floor'
  | 'reshaped'
  | 'hidden';

export interface Uncompared extends FrequencyRange {
  reason: UncomparedReason;
}

/** Each list is in order of frequency. Nothing has changed only if all are empty. */
export interface Comparison {
  changes: SpectrumChange[];
  /** A change that is sure in spite of the reason is listed all the same. */
  uncompared: Uncompared[];
  /** Signals that show no change, but were seen too seldom to rule out a threefold one of their traffic. */
  sparse: FrequencyRange[];
}

export interface NamedComparison extends Comparison {
  /** The reference's. */
  name: string;
  thresholdDb: number;
  /** The width of all that both visits have in a form that can be compared. */
  comparedHz: number;
  /** Differences of set-up that can pass for changes, or hide them. */
  cautions: string[];
}

/** Smaller differences are no change. */
export const THRESHOLD_DB = { usual: 2, least: 0.5, most: 60 };
