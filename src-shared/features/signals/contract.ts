import { giving, nothing } from '../../contract/parts';
import type { Place } from '../../local-plane';
import type { DisplayUnit } from '../../measure/corrections';
import type { Occupancy } from '../../measure/occupancy';
import type { Signal } from '../../measure/signal-table';
import type { BlindSpan } from './blind-spans';

export const signals = {
  commands: {
    getSignals: giving<SignalFindings>()(nothing),
  },
};

export interface SignalRow extends Omit<Signal, 'occupancy'> {
  /** Null if it is unresolved or interrupted. */
  occupancy: number | null;
  /** Its bursts may be too short for sweeps to time, so it was on for at most that share. */
  isUpperBound: boolean;
  /** Checks for aliases hid too much of its time. */
  isInterrupted?: boolean;
  strongestAt: Place | null;
}

export interface SignalFindings {
  unit: DisplayUnit;
  signals: SignalRow[];
  /** Of the last span. Null if that is blind. */
  occupancy: Occupancy | null;
  blindSpans: BlindSpan[];
}
