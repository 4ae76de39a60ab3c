import type { FrozenFrom } from './contract/frame';
import { formatClock, hasClock } from './timeline';
import { formatBandwidth, formatDuration } from './units';

/** The source, the local time and the settings of a frozen trace. */
export function describeFrozen(frozen: FrozenFrom): string {
  const { source, simulated, timeMs, rbwHz, averaged, gate, offsetDb, tables, isMixed } = frozen;
  // Swedish dates are in ISO order.
  const day = hasClock(timeMs) ? new Date(timeMs).toLocaleDateString('sv') : 'at';
  const parts = [
    `Frozen from ${source}${simulated ? ' (simulated)' : ''}`,
    `${day} ${formatClock(timeMs, hasClock(timeMs) ? 0 : 3)}`,
    averaged && `an average of ${formatDuration((averaged.toMs - averaged.fromMs) / 1000)}`,
    `RBW ${formatBandwidth(rbwHz)}`,
    gate && `gate ${gate}`,
    ...(isMixed ? ['offset and tables vary'] : [offsetDb !== 0 && `offset ${offsetDb} dB`, tables.join(' + ')]),
  ];
  return parts.filter(Boolean).join(', ');
}
