// Dates and times that are written without a zone, as sweep logs write them.
import { FileError } from '../../../../src-shared/errors';
import { DAY_MS, MINUTE_MS } from '../../../../src-shared/units';

export const LOG_DATE = /^"?(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})\b/;

/** Rows of one sweep may be this far out of order without the clock having gone back. */
const JITTER_MS = 5000;

/** Local time, counted as if it were UTC. NaN if the fields are no date and time. */
export function wallTimeMs(dateField: string, timeField: string): number {
  const [, first = '', mark, second, third] = LOG_DATE.exec(dateField) ?? [];
  const [a, b, c] = [first, second, third].map(Number);
  if (first.length < 4 && mark !== '.' && a <= 12 && b <= 12 && a !== b) {
    throw new FileError(`the date ${dateField} can be read two ways. Save it as year-month-day.`);
  }
  const yearLast = mark === '.' || a > 12 ? [c, b, a] : [c, a, b];
  const [year, month, day] = first.length === 4 ? [a, b, c] : yearLast;
  const [, hour, minute, seconds = '0', half] =
    /^(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([AP]M)?$/i.exec(timeField) ?? [];
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  return (
    Date.UTC(year < 100 ? 2000 + year : year, month - 1, day, hours, Number(minute)) +
    1000 * Number(seconds.replace(',', '.'))
  );
}

const zoneOffsetMs = (timeMs: number): number => new Date(timeMs).getTimezoneOffset() * MINUTE_MS;

/** The offsets from a local time to UTC. There are two in the hour that repeats in autumn. */
function possibleOffsetsMs(wallMs: number): number[] {
  const [before, after] = [-DAY_MS, DAY_MS].map((awayMs) => zoneOffsetMs(wallMs + awayMs));
  const possible = before === after ? [] : [before, after].filter((byMs) => byMs === zoneOffsetMs(wallMs + byMs));
  return possible.length > 0 ? possible : [before];
}

/** Turns a log's wall times, in the log's order, into true times in this computer's zone. */
export class LocalClock {
  /** Whether some times lie in the hour that repeats in autumn, and nothing shows in which of the two. */
  mayBeAnHourEarly = false;
  #lastMs = -Infinity;
  #wasFirstOfTwo = false;
  /** Asking the system for the zone is slow, and its answer holds for a whole minute. */
  #minute = NaN;
  #offsetsMs: number[] = [];

  timeMs(wallMs: number): number {
    const minute = Math.floor(wallMs / MINUTE_MS);
    if (minute !== this.#minute) [this.#minute, this.#offsetsMs] = [minute, possibleOffsetsMs(minute * MINUTE_MS)];
    const offsetsMs = this.#offsetsMs;
    const isOneOfTwo = offsetsMs.length === 2;
    // In the hour that repeats, a time is the first of its two until the log's clock goes back.
    const earliestMs = this.#lastMs - JITTER_MS;
    const isSecondOfTwo = isOneOfTwo && wallMs + offsetsMs[0] < earliestMs && wallMs + offsetsMs[1] >= earliestMs;
    const isFirstOfTwo = isOneOfTwo && !isSecondOfTwo;
    const timeMs = wallMs + offsetsMs[Number(isSecondOfTwo)];
    // A log that starts in that hour, or leaves it without going back, does not show which of the two it was in.
    if (isSecondOfTwo) this.mayBeAnHourEarly = false;
    else if (isFirstOfTwo ? this.#lastMs === -Infinity : this.#wasFirstOfTwo) this.mayBeAnHourEarly = true;
    this.#wasFirstOfTwo = isFirstOfTwo;
    return (this.#lastMs = timeMs);
  }
}
