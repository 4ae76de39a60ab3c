import type { FixLog } from '../../../src-shared/fix-log';
import { lastAtOrBefore } from '../../../src-shared/timeline';
import type { Survey } from '../survey/survey';
import type { Recent } from './recent';

/** At one a second, that is about every hour. */
const REPORTS_BETWEEN_TURNS = 4096;

/** Replaces the reports before a time by the positions at the given moments, if that saves any. No such position changes. */
function keepOnlyAt(log: FixLog, momentsMs: number[], beforeMs: number): void {
  const { reports } = log;
  // The last report before that time stays, since it decides the positions just after.
  const count = lastAtOrBefore(reports, beforeMs);
  if (count <= 0) return;
  const wantedMs = [...new Set(momentsMs)].filter((timeMs) => timeMs < reports[count].timeMs);
  if (wantedMs.length >= count) return;
  const kept = wantedMs.sort((a, b) => a - b).map((timeMs) => ({ timeMs, fix: log.at(timeMs) }));
  reports.splice(0, count - kept.length);
  kept.forEach((report, index) => (reports[index] = report));
}

/**
 * Keeps a live run's positions from outgrowing its survey. Once the survey drops rows, the old positions go too, but for
 * those of the rows, signals and events that are left.
 */
export class FixThinner {
  #nextTurn = REPORTS_BETWEEN_TURNS;

  follow(history: Pick<Recent, 'fixes' | 'events' | 'heldFromMs'>, survey: Survey): void {
    const { fixes, events } = history;
    if (!survey.rows.isThinned || fixes.reports.length < this.#nextTurn) return;
    const momentsMs = [
      ...survey.rows.all.flatMap(({ timeMs, middleMs }) => [timeMs, middleMs]),
      ...survey.signals.signals().map(({ strongestMs }) => strongestMs),
      ...events.map(({ timeMs }) => timeMs),
    ];
    keepOnlyAt(fixes, momentsMs, history.heldFromMs);
    this.#nextTurn = fixes.reports.length + REPORTS_BETWEEN_TURNS;
  }
}
