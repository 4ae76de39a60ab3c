import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { bundleDir } from 'virtual:build';
import { FieldsweepError, messageOf } from '../../src-shared/errors';
import { PendingCalls, type Reply } from '../../src-shared/rpc';
import type { DspService } from './service';

export class DspCrashError extends FieldsweepError {
  override name = 'DspCrashError';
}

/** A DSP worker. It starts when first needed, again after a crash, and never keeps an idle process alive. */
export class DspThread {
  readonly #calls = new PendingCalls();
  #worker: Worker | null = null;

  /** The count of calls not yet answered. Callers must keep it bounded. */
  get backlog(): number {
    return this.#calls.size;
  }

  run<Method extends keyof DspService>(
    method: Method,
    job: Parameters<DspService[Method]>[0],
  ): Promise<Awaited<ReturnType<DspService[Method]>>> {
    const worker = this.#worker ?? this.#spawn();
    worker.ref();
    return this.#calls.call((id) => worker.postMessage({ id, method, job }));
  }

  /** Starts the thread ahead of its first job. */
  warmUp(): void {
    if (!this.#worker) this.#spawn().unref();
  }

  #spawn(): Worker {
    const worker = new Worker(join(bundleDir, 'dsp-worker.cjs'), { execArgv: [] });
    let cause = 'it exited';
    worker.on('message', (reply: Reply) => {
      this.#calls.settle(reply);
      if (this.#calls.size === 0) worker.unref();
    });
    worker.on('error', (error) => (cause = messageOf(error)));
    worker.on('exit', () => {
      this.#worker = null;
      this.#calls.failAll(new DspCrashError(`The signal-processing thread stopped (${cause}). It was restarted.`));
    });
    return (this.#worker = worker);
  }
}

/** Threads 0 and 1 serve what is on screen. Scans of whole files use up to four more. */
export const SCAN_THREADS = [2, 3, 4, 5].slice(0, availableParallelism());
/** Audio must never wait behind FFTs. */
export const AUDIO_THREAD = 6;
const threads: DspThread[] = [];
export const dspThread = (index = 0): DspThread => (threads[index] ??= new DspThread());

/** Starts the first threads of a scan, so that they are ready once its file is open. */
export function warmUpScans(): void {
  for (const thread of SCAN_THREADS.slice(0, 2)) dspThread(thread).warmUp();
}

/** The first thread, unless it is falling behind and the second is not. */
export function freeScreenThread(): DspThread {
  const first = dspThread(0);
  return first.backlog > 1 && dspThread(1).backlog < first.backlog ? dspThread(1) : first;
}
