import { clockTicks } from '../../src-shared/clock-ticks';
import { roundTicks } from '../../src-shared/ticks';
import { formatClock, hasClock, type Stretch } from '../../src-shared/timeline';
import { formatDuration, HOUR_MS } from '../../src-shared/units';
import { formatDay } from '../pages/moments';

/** The margin has room for this many characters. */
const MAX_CHARS = 8;
/** In a file this short, the time since its start says more than the time of day. */
const SHORT_FILE_MS = 60_000;

export interface TimeTicks {
  ticks: { timeMs: number; label: string }[];
  /** The origin of the labels, where whole times would not fit the margin. */
  base: string | null;
}

/** The origin of a source's times. Null if times are given as the time of day. */
export function zeroOf({ fromMs, toMs }: Stretch, isLive: boolean): number | null {
  if (!hasClock(fromMs)) return 0;
  return !isLive && toMs - fromMs < SHORT_FILE_MS ? fromMs : null;
}

const decimalsFor = (step: number): number => Math.max(0, -Math.floor(Math.log10(step) + 1e-6));

/** A moment, with the digits that `stepMs` needs. */
export function formatAxisTime(timeMs: number, zeroMs: number | null, stepMs: number): string {
  if (zeroMs === null) return formatClock(timeMs, Math.min(6, decimalsFor(stepMs / 1000)));
  const [unit, unitMs] = Math.abs(timeMs - zeroMs) < 1000 && stepMs < 1000 ? ['ms', 1] : ['s', 1000];
  return `${((timeMs - zeroMs) / unitMs).toFixed(decimalsFor(stepMs / unitMs))} ${unit}`;
}

/** Among ticks that are hours apart, midnight is labelled with its date. */
function timesOfDay({ fromMs, toMs }: Stretch, most: number): TimeTicks['ticks'] {
  return clockTicks(fromMs, toMs, most).map((timeMs) => {
    const clock = formatClock(timeMs);
    return { timeMs, label: clock === '00:00:00' && (toMs - fromMs) / most > HOUR_MS / 2 ? formatDay(timeMs) : clock };
  });
}

/** About `most` round times in a stretch. */
export function timeTicks(stretch: Stretch, zeroMs: number | null, most: number): TimeTicks {
  const { fromMs, toMs } = stretch;
  if (zeroMs === null && (toMs - fromMs) / most > 500) return { ticks: timesOfDay(stretch, most), base: null };
  // Counting from a near moment keeps the digits that a time since 1970 would use up.
  const nearMs = zeroMs ?? 1000 * Math.floor(fromMs / 1000);
  const offsetsMs = roundTicks(fromMs - nearMs, toMs - nearMs, most);
  const stepMs = offsetsMs[1] - offsetsMs[0] || toMs - fromMs;
  const ticks = offsetsMs.map((offsetMs) => {
    const moment = formatAxisTime(nearMs + offsetMs, zeroMs, stepMs);
    return { timeMs: nearMs + offsetMs, label: zeroMs === null ? moment.slice('hh:'.length) : moment };
  });
  if (ticks.every(({ label }) => label.length <= MAX_CHARS)) return { ticks, base: null };
  return {
    ticks: ticks.map(({ timeMs }, index) => ({
      timeMs,
      label: `+${formatDuration((offsetsMs[index] - offsetsMs[0]) / 1000)}`,
    })),
    base: formatAxisTime(ticks[0].timeMs, zeroMs, stepMs),
  };
}
