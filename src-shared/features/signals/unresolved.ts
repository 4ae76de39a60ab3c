import type { Signal } from '../../measure/signal-table';

/** Why a row has no occupancy. */
export function whyUnresolved({ kind, isSeenOnce }: Pick<Signal, 'kind' | 'isSeenOnce'>): string {
  if (kind === 'intermittent') return 'Its bursts seem too short for a sweep to time. Use Real-time, and Bursts.';
  return isSeenOnce
    ? 'Its frequency was observed only once, which cannot show its time on the air.'
    : 'Its time on the air cannot be told from that of a signal that overlaps it or clicks in its band.';
}
