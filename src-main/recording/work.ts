import { setImmediate as nextTurn } from 'node:timers/promises';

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

/** The work of one of `count` equal parts. */
export const partOfWork = ({ signal, onProgress }: WorkOptions, index: number, count: number): WorkOptions => ({
  signal,
  onProgress: (share) => onProgress?.((index + share) / count),
});
