import { Cancelled } from '../../src-shared/errors';
import { Turns } from '../recording/work';

/** The latest request wins: each new one aborts the one before. */
export class Latest {
  #controller = new AbortController();
  readonly #turns = new Turns();

  /** That of the latest request. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  abort(): void {
    this.#controller.abort(new Cancelled());
  }

  /** Starts a request at once, and gives its signal. */
  next(): AbortSignal {
    this.abort();
    return (this.#controller = new AbortController()).signal;
  }

  /** Starts a request once the one before has ended, so that two never run at once. One that is overtaken ends quietly. */
  async run(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const signal = this.next();
    await this.#turns
      .take(() => (signal.aborted ? undefined : work(signal)))
      .catch((error: unknown) => {
        if (!signal.aborted) throw error;
      });
  }
}
