import { WHY_UNTIMED } from './channel-shares';
import type { SignalRow } from './contract';

/** Why a row has no occupancy. */
export function whyUnresolved({ isSeenOnce, isInterrupted }: SignalRow): string {
  if (isInterrupted) return WHY_UNTIMED.interrupted;
  return isSeenOnce
    ? 'Its frequency was observed only once, which cannot show its time on the air.'
    : 'Its time on the air cannot be told from that of a signal that overlaps it or clicks in its band.';
}
