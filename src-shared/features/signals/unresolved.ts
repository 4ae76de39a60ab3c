import type { Signal } from '../../measure/signal-table';
import { WHY_UNTIMED } from './channel-shares';

/** Why a row has no occupancy. */
export function whyUnresolved({ kind, isSeenOnce }: Pick<Signal, 'kind' | 'isSeenOnce'>): string {
  if (kind === 'intermittent') return WHY_UNTIMED.cut;
  return isSeenOnce
    ? 'Its frequency was observed only once, which cannot show its time on the air.'
    : 'Its time on the air cannot be told from that of a signal that overlaps it or clicks in its band.';
}
