import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

/** For work that may take long. */
export interface WorkOptions {
  signal?: AbortSignal;
  /** Called with the share that is done, 0 to 1. */
  onProgress?: (share: number) => void;
}

const TURN_MS = 15;

/** Lets a long loop report progress, be cancelled, and leave the thread to others now and then. */
export class Pacer {
  #lastMs = performance.now();

  constructor(private readonly options: WorkOptions) {}

  async tick(share: number): Promise<void> {
    this.options.signal?.throwIfAborted();
    if (performance.now() - this.#lastMs < TURN_MS) return;
    this.options.onProgress?.(Math.min(1, share || 0));
    await nextTurn();
    this.options.signal?.throwIfAborted();
    this.#lastMs = performance.now();
  }
}

/** For the part of some work that takes its progress from one share to another. */
export const workBetween = ({ signal, onProgress }: WorkOptions, from: number, to: number): WorkOptions => ({
  signal,
  onProgress: (share) => onProgress?.(from + share * (to - from)),
});

/** The work of one of `count` equal parts. */
export const partOfWork = (work: WorkOptions, index: number, count: number): WorkOptions =>
  workBetween(work, index / count, (index + 1) / count);

/** Runs jobs one at a time, in the order in which they came. One that fails does not hold up the next. */
export class Turns {
  /** Resolves once the jobs so far have ended. */
  settled = Promise.resolve();

  take<Result>(job: () => Result | Promise<Result>): Promise<Result> {
    const result = this.settled.then(job);
    const ignore = (): void => undefined;
    this.settled = result.then(ignore, ignore);
    return result;
  }
}

/** Sleeps, and wakes early with no error when `signal` aborts. */
export const nap = (durationMs: number, signal: AbortSignal): Promise<void> =>
  sleep(durationMs, undefined, { signal }).catch(() => undefined);

/** Settles as `promise` does, or fails at once when `signal` aborts. The work behind the promise runs on. */
export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(signal?.reason);
    if (signal?.aborted) fail();
    signal?.addEventListener('abort', fail);
    void promise.then(resolve, reject).finally(() => signal?.removeEventListener('abort', fail));
  });
}
