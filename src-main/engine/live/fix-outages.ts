import { STALE_FIX_MS, type FixReport } from '../../../src-shared/position';
import { formatDuration } from '../../../src-shared/units';

/** Adds up the time for which a recording has no position, whether its source said so or fell silent. */
export class FixOutages {
  #firstFixMs: number | null = null;
  #last: FixReport | null = null;
  #lostMs = 0;

  add(report: FixReport): void {
    this.#lostMs += this.#lostUntil(report.timeMs);
    if (report.fix) this.#firstFixMs ??= report.timeMs;
    if (this.#firstFixMs !== null) this.#last = report;
  }

  /** @param source a receiver's own GNSS may be off or have no antenna, so only gpsd is expected to give a fix */
  warnings(source: 'gpsd' | 'GNSS', { startMs, endMs }: { startMs: number; endMs: number }): string[] {
    if (this.#firstFixMs === null) {
      return source === 'gpsd' ? ['gpsd gave no fix, so the readings have no positions.'] : [];
    }
    // Even a sound source takes a report or two to give its first fix.
    const waitMs = this.#firstFixMs - startMs;
    const lostMs = (waitMs > STALE_FIX_MS ? waitMs : 0) + this.#lostMs + this.#lostUntil(endMs);
    if (lostMs === 0) return [];
    const lost = formatDuration(Math.ceil(lostMs / 100) / 10);
    return [`${source} gave no fix for ${lost}, and the readings from then have no positions.`];
  }

  #lostUntil(timeMs: number): number {
    const last = this.#last;
    return last ? Math.max(0, timeMs - last.timeMs - (last.fix ? STALE_FIX_MS : 0)) : 0;
  }
}
