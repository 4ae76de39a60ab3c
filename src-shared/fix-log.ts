import { STALE_FIX_MS, wrapLongitude, type Fix, type FixReport } from './position';
import { lastAtOrBefore } from './timeline';

/** Eleven days at one report a second. */
export const MAX_FIXES = 1_000_000;
/** A report this soon after a reading still says where it was taken. */
const EARLY_MS = 500;

/** GNSS reports in order of time, and the position at any moment among them. */
export class FixLog {
  readonly reports: FixReport[];
  /** @internal How long a report holds, and the longest gap that is bridged. */
  readonly lifetimeMs: number;
  /** @internal What was wrong with the log that they came from. */
  readonly warnings: readonly string[];

  /** @internal */
  constructor(reports: FixReport[] = [], lifetimeMs = STALE_FIX_MS, warnings: readonly string[] = []) {
    this.reports = reports;
    this.lifetimeMs = lifetimeMs;
    this.warnings = warnings;
  }

  /** @internal A receiver that does not move. */
  static fixedAt(latitude: number, longitude: number, altitudeM: number | null = null): FixLog {
    return new FixLog(
      [{ timeMs: 0, fix: { latitude, longitude, altitudeM, speedMps: null, trackDeg: null } }],
      Infinity,
    );
  }

  /** @internal */
  add(report: FixReport): void {
    if (this.reports.length >= MAX_FIXES) this.reports.splice(0, MAX_FIXES / 10);
    this.reports.splice(lastAtOrBefore(this.reports, report.timeMs) + 1, 0, report);
  }

  /** @internal How old the latest report was at `timeMs`, or null if there was none. */
  ageMs(timeMs: number): number | null {
    const index = lastAtOrBefore(this.reports, timeMs + EARLY_MS);
    return index < 0 || this.lifetimeMs === Infinity ? null : Math.max(0, timeMs - this.reports[index].timeMs);
  }

  /** Null where there was no fix, or only a stale one. */
  at(timeMs: number): Fix | null {
    const index = lastAtOrBefore(this.reports, timeMs);
    const before: FixReport | undefined = this.reports[index];
    const after: FixReport | undefined = this.reports[index + 1];
    const sinceMs = timeMs - (before?.timeMs ?? -Infinity);
    const untilMs = (after?.timeMs ?? Infinity) - timeMs;
    if (before?.fix && after?.fix && sinceMs + untilMs <= this.lifetimeMs && this.lifetimeMs < Infinity) {
      const from = before.fix;
      const to = after.fix;
      const share = sinceMs / (sinceMs + untilMs);
      const longitude = wrapLongitude(from.longitude + share * wrapLongitude(to.longitude - from.longitude));
      return { ...from, latitude: from.latitude + share * (to.latitude - from.latitude), longitude };
    }
    if (after && untilMs < Math.min(sinceMs, EARLY_MS)) return after.fix;
    // A log's long lifetime bridges gaps; it does not carry its last point forward.
    return before && (sinceMs <= STALE_FIX_MS || this.lifetimeMs === Infinity) ? before.fix : null;
  }
}

/**
 * @internal The positions of a stretch, and none from before or after it. A report outside is kept only if its position
 * still holds inside. Where the track runs on across an edge, the position at that edge takes the report's place.
 */
export function fixesWithin({ reports, lifetimeMs }: FixLog, fromMs: number, toMs: number): FixLog {
  // A program's own recording may hold a plain object here, with no methods.
  const log = new FixLog(reports, lifetimeMs);
  const [first, end] = [fromMs, toMs].map((timeMs) => lastAtOrBefore(reports, timeMs) + 1);
  const atEdge = (timeMs: number, outside?: FixReport, inside?: FixReport): FixReport[] => {
    const fix = log.at(timeMs);
    if (!outside || fix === outside.fix) return outside ? [outside] : [];
    return fix && fix !== inside?.fix ? [{ timeMs, fix }] : [];
  };
  return new FixLog(
    [
      ...atEdge(fromMs, reports[first - 1], reports[first]),
      ...reports.slice(first, end),
      ...atEdge(toMs, reports[end], reports[end - 1]),
    ],
    log.lifetimeMs,
  );
}
