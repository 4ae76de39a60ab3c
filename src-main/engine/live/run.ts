import type { EngineState } from '../../../src-shared/contract/state';
import { messageOf } from '../../../src-shared/errors';
import type { FixReport } from '../../../src-shared/position';
import { DspCrashError, dspThread, freeScreenThread } from '../../dsp/thread';
import { LockError } from '../../receivers/errors';
import { isLinkFault, type Lease } from '../../receivers/lease';
import type { Plan } from '../../receivers/receiver';
import type { View } from '../../receivers/view';
import { STOPPED, type Item } from '../../recording/recording';
import { nap } from '../../recording/work';
import type { Output, Stage } from '../analysis/stage';
import { InOrder } from './in-order';

const RETRY_MS = 1000;
/** Data this overdue is reported, long before the link's own time-outs give up on it. */
const OVERDUE_MS = 2000;
/** While analysis is this far behind a stream, it skips, so that the recording never waits for the display. */
const MAX_BEHIND_MS = 600;

/** All that comes out of a live run, in order. Each consumer takes the kinds that it needs. */
export type RunEvent =
  /** Data as the receiver gave it. Its samples are only lent, for the length of the call. */
  | { kind: 'item'; item: Item; plan: Plan }
  /** A trace that was worked out from earlier items. */
  | { kind: 'output'; output: Output }
  /** One from the samples that had come before a stream was stopped. It is judged, and not shown. */
  | { kind: 'last'; output: Output }
  | { kind: 'fix'; report: FixReport }
  /** The next output does not follow the last, because analysis fell behind. */
  | { kind: 'skipped' }
  /** Data has stopped coming. */
  | { kind: 'interrupted'; reason: string }
  /** A DSP thread failed, and was started again. */
  | { kind: 'crashed'; text: string };

/** Keeps data coming from a receiver: restarts on a new view, and reconnects for as long as it takes. */
export class LiveRun {
  /** Whether the user wants data. */
  running = false;
  plan: Plan;
  problem: EngineState['problem'] = null;
  /** How much of a slow sweep has come. */
  sweepShare = 0;
  /** For a script that counts traces: called once each is shown and judged. Returning true makes it the last. */
  isLastOutput: ((output: Output) => boolean) | null = null;
  #heardMs = performance.now();
  #single = false;
  #jobs = 0;
  #stage: Stage<Output> | null = null;
  /** The signal of the stream that was last stopped by hand. */
  #stopped: AbortSignal | null = null;
  #current = new AbortController();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly lease: Lease,
    private view: View,
    private readonly newStage: () => Stage<Output>,
    private readonly emit: (event: RunEvent) => void,
    private readonly mayLookAside: (hasLasted: boolean) => boolean,
  ) {
    this.plan = lease.receiver.plan(view);
  }

  get connected(): boolean {
    return this.lease.connected;
  }

  /** Null unless data is overdue, and so the trace on screen is old. */
  get silentS(): number | null {
    const silentMs = performance.now() - this.#heardMs;
    const usualMs = this.plan.longestSilenceMs + (this.plan.streams ? 0 : 1000 * this.view.intervalS);
    return this.running && silentMs > OVERDUE_MS + usualMs ? Math.floor(silentMs / 1000) : null;
  }

  get isStalled(): boolean {
    return !this.running || !this.connected || this.silentS !== null;
  }

  setRunning(running: boolean, single = false): void {
    if (!running && this.running && !this.#single && this.plan.streams) this.#stopped = this.#current.signal;
    this.running = running;
    this.#single = single;
    if (running && this.connected) this.problem = null;
    if (!running) this.emit({ kind: 'interrupted', reason: STOPPED });
    this.#restart();
  }

  /** Goes on with a new view, and the receiver's plan for it. Returns whether the capture starts anew. */
  replan(view: View, plan: Plan): boolean {
    const retunes = plan.key !== this.plan.key || (!plan.streams && view.intervalS !== this.view.intervalS);
    this.view = view;
    this.plan = plan;
    // New settings may be the cure for those that the receiver refused.
    if (retunes && this.problem && !this.running) this.setRunning(true);
    else if (retunes) this.#restart();
    return retunes;
  }

  /** Analyses later items with a new stage, without touching the receiver. */
  restage(): void {
    this.#stage = null;
  }

  /** Pauses the capture for a job that needs the receiver to itself. */
  exclusive<T>(job: () => Promise<T>): Promise<T> {
    this.#jobs++;
    return this.#inTurn(job).finally(() => this.#jobs--);
  }

  /** Whether such a job has the receiver, or waits for it. */
  get isLent(): boolean {
    return this.#jobs > 0;
  }

  #inTurn<T>(job: () => Promise<T>): Promise<T> {
    this.#heardMs = performance.now();
    this.#current.abort();
    const { signal } = (this.#current = new AbortController());
    const result = this.#turn.then(job);
    this.#turn = result.catch(() => undefined).then(() => this.#keepRunning(signal));
    return result;
  }

  #restart(): void {
    void this.#inTurn(async () => undefined);
  }

  async #keepRunning(signal: AbortSignal): Promise<void> {
    while (this.running && !signal.aborted) {
      const pending = new InOrder();
      try {
        await this.#acquire(pending, signal);
      } catch (error) {
        if (!signal.aborted) await this.#recover(error, signal);
      }
      if (signal === this.#stopped) await this.#finishStream(pending, signal);
    }
  }

  async #recover(error: unknown, signal: AbortSignal): Promise<void> {
    const text = messageOf(error);
    if (!this.problem) this.emit({ kind: 'interrupted', reason: text });
    if (error instanceof DspCrashError) {
      this.emit({ kind: 'crashed', text });
    } else if (isLinkFault(error)) {
      this.problem = { text: `${text} Reconnecting…`, canTakeLock: false };
    } else {
      this.running = false;
      this.problem = { text, canTakeLock: error instanceof LockError };
    }
    await nap(RETRY_MS, signal);
  }

  async #acquire(pending: InOrder, signal: AbortSignal): Promise<void> {
    let { plan } = this;
    const { mayLookAside } = this;
    const onProgress = (share: number): void => {
      this.sweepShare = share;
      this.#heardMs = performance.now();
    };
    // A stream may give way to blocks and return, as the link allows. The latest view has the latest notes.
    const onPlan = (): void => {
      plan = this.plan = this.lease.receiver.plan(this.view);
      this.problem = null;
      this.#stage = null;
    };
    for await (const item of this.lease.items(this.view, { signal, onProgress, onPlan, mayLookAside })) {
      const { streams } = plan;
      this.#heardMs = performance.now();
      this.emit({ kind: 'item', item, plan });
      // Work that a DSP thread has been given cannot be called off, and a long block takes seconds. So a block waits
      // here for its turn, where a change of settings can still drop it.
      if (!streams && this.#stage?.parallel === false && pending.count > 0) {
        await pending.delivered;
        signal.throwIfAborted();
      }
      pending.passGap(item);
      // A stage's filters and clock must not run on across skipped samples.
      const skips = streams && pending.behindMs(item) > MAX_BEHIND_MS;
      if (skips && this.#stage) pending.add(item, Promise.resolve(), () => this.emit({ kind: 'skipped' }));
      const stage = (this.#stage = skips ? null : (this.#stage ?? this.newStage()));
      for (const task of stage ? [...stage.push(item), ...(streams ? [] : stage.finish())] : []) {
        const outputs = task(stage?.parallel ? freeScreenThread() : dspThread());
        pending.add(item, outputs, (ready) => ready.forEach((output) => this.#deliver(output, signal)));
      }
      // The next block is fetched while this one is analysed, but no further ahead.
      if (!streams && (pending.count > 1 || this.#single)) await pending.delivered;
      if (pending.failure) throw pending.failure;
      signal.throwIfAborted();
    }
  }

  /** Samples that wait for their frame to fill are in the recording, so the verdicts must see them too. */
  async #finishStream(pending: InOrder, signal: AbortSignal): Promise<void> {
    const tasks = this.#stage?.finish() ?? [];
    await pending.delivered;
    try {
      for (const task of tasks) for (const output of await task(dspThread())) this.#deliver(output, signal);
    } catch (error) {
      this.emit({ kind: 'interrupted', reason: messageOf(error) });
    }
  }

  #deliver(output: Output, signal: AbortSignal): void {
    if (signal === this.#stopped) return this.emit({ kind: 'last', output });
    if (signal.aborted) return;
    this.emit({ kind: 'output', output });
    if (this.isLastOutput?.(output)) this.#single = true;
    if (this.#single) this.setRunning(false);
  }
}
