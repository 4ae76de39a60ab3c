import { HOUR_MS } from '../../../src-shared/units';

/** A cause that comes back within this time is flickering. One that stays away longer is new. */
export const FLICKER_MS = HOUR_MS;

/**
 * How long a cause must stay away before its alarm clears. That is the plan's hold time, or twice the longest pause that
 * the cause has come back from, up to an hour. So one that keeps coming and going keeps one alarm raised.
 */
export class AlarmHold {
  lastSeenMs = -Infinity;
  #longestPauseMs = 0;
  /** The first sweep that missed the cause, since it was last seen. */
  #missedMs: number | null = null;

  constructor(private readonly holdMs: number) {}

  see(timeMs: number): void {
    const pauseMs = timeMs - this.lastSeenMs;
    if (this.#missedMs !== null) {
      this.#longestPauseMs = pauseMs > FLICKER_MS ? 0 : Math.max(this.#longestPauseMs, pauseMs);
    }
    this.lastSeenMs = timeMs;
    this.#missedMs = null;
  }

  /** Notes a sweep that did not find the cause, and says whether the cause has now been away for long enough. */
  miss(timeMs: number): boolean {
    // The cause may have lasted until this sweep, so the time counts from here. The clock may have been set back since.
    this.#missedMs = Math.min(this.#missedMs ?? timeMs, timeMs);
    return timeMs - this.#missedMs >= Math.max(this.holdMs, Math.min(FLICKER_MS, 2 * this.#longestPauseMs));
  }
}
