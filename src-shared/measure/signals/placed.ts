// A signal as one census shows it.
import { sharedShare, type FrequencyRange } from '../../spectrum';
import type { IndexRange } from '../index-range';
import type { Census } from './census';
import { seenTogether, type Seen } from './seen';

/** A signal that is on for this share of the time is steady. */
export const STEADY_SHARE = 0.95;
/** An occupancy is withheld unless two estimates of it agree to within this. */
export const MOST_DOUBT = 0.04;
/** Rows that share this much of their width name the same band. */
const SAME_BAND_SHARE = 0.8;

export interface GridSignal extends FrequencyRange, Seen {
  occupancy: number;
  /** The observations behind its occupancy. */
  looks: number;
  /** A hopper's, and otherwise empty. */
  channels: FrequencyRange[];
  /** Its time on the air could not be told from that of another signal, so `occupancy` is a guess, and is not shown. */
  isUnresolved?: boolean;
  mayBeGhost?: boolean;
}

/** A signal with the columns that it lies in. */
export interface Placed extends GridSignal {
  columns: IndexRange;
  /** Its envelope was constant. */
  isCarrier?: boolean;
}

export const placedAt = (census: Census, columns: IndexRange): FrequencyRange & { columns: IndexRange } => ({
  ...census.rangeOf(columns),
  columns,
});

/** Makes one row of those that name the same band. It has no occupancy if theirs differ. */
export function onePerBand(signals: Placed[]): Placed[] {
  const rows: Placed[] = [];
  for (const signal of signals) {
    const twin = rows.find((row) => sharedShare(row, signal) > SAME_BAND_SHARE);
    if (!twin) rows.push({ ...signal });
    else {
      twin.isUnresolved ||= signal.isUnresolved || Math.abs(twin.occupancy - signal.occupancy) > MOST_DOUBT;
      Object.assign(twin, seenTogether([twin, signal]));
    }
  }
  return rows;
}
