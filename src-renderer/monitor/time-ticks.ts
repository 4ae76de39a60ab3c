import { clockTicks } from '../../src-shared/clock-ticks';
import { formatClock } from '../../src-shared/timeline';
import { formatDay } from '../pages/moments';

/** Round local times, each with its share of the way from `fromMs` to `toMs`. Midnight is labelled with its date. */
export function timeTicks(fromMs: number, toMs: number, most: number): [share: number, label: string][] {
  return clockTicks(fromMs, toMs, most)
    .filter((timeMs) => new Date(timeMs).getSeconds() === 0)
    .map((timeMs) => {
      const clock = formatClock(timeMs).slice(0, 5);
      return [(timeMs - fromMs) / (toMs - fromMs), clock === '00:00' ? formatDay(timeMs) : clock];
    });
}
