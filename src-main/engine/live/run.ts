import { setTimeout as sleep } from 'node:timers/promises';
import type { EngineState } from '../../../src-shared/contract/state';
import { messageOf } from '../../../src-shared/errors';
import type { FixReport } from '../../../src-shared/position';
import { DspCrashError, dspThread, freeScreenThread } from '../../dsp/thread';
import { ProtocolError } from '../../protocol/errors';
import { ConnectionError, LockError, TimeoutError } from '../../receivers/errors';
import type { Plan, Receiver } from '../../receivers/receiver';
import { STOPPED, type Item } from '../../recording/recording';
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
  | { kind: 'fix'; report: FixReport }
  /** The next output does not follow the last, because analysis fell behind. */
  | { kind: 'skipped' }
  /** Data has stopped coming. */
  | { kind: 'interrupted'; reason: string }
  /** A DSP thread failed, and was started again. */
  | { kind: 'crashed'; text: string };

/** Keeps data coming from a receiver: restarts on a new plan, and reconnects for as long as it takes. */
export class LiveRun {
  /** Whether the user wants data. */
  running = false;
  connected = true;
  problem: EngineState['problem'] = null;
  /** How much of a slow sweep has come. */
  sweepShare = 0;
  #heardMs = performance.now();
  #single = false;
  #stage: Stage<Output> | null = null;
  #current = new AbortController();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly receiver: Receiver,
    public plan: Plan,
    private readonly newStage: () => Stage<Output>,
    private readonly emit: (event: RunEvent) => void,
  ) {}

  /** Null unless data is overdue, and so what is on screen is old. */
  get silentS(): number | null {
    const silentMs = performance.now() - this.#heardMs;
    return this.running && silentMs > OVERDUE_MS + this.plan.longestSilenceMs ? Math.floor(silentMs / 1000) : null;
  }

  get isStalled(): boolean {
    return !this.running || !this.connected || this.silentS !== null;
  }

  setRunning(running: boolean, single = false): void {
    this.running = running;
    this.#single = single;
    if (running && this.connected) this.problem = null;
    if (!running) this.emit({ kind: 'interrupted', reason: STOPPED });
    this.#restart();
  }

  /** Goes on with a new plan. Returns whether the receiver must be told anything new. */
  replan(plan: Plan): boolean {
    const retunes = plan.key !== this.plan.key;
    this.plan = plan;
    // New settings may be the cure for those that the receiver refused.
    if (retunes && this.problem && !this.running) this.setRunning(true);
    else if (retunes) this.#restart();
    return retunes;
  }

  /** Analyses what comes next with a new stage, without touching the receiver. */
  restage(): void {
    this.#stage = null;
  }

  /** Pauses the capture for a job that needs the receiver to itself. */
  exclusive<T>(job: () => Promise<T>): Promise<T> {
    this.#heardMs = performance.now();
    this.#current.abort();
    const { signal } = (this.#current = new AbortController());
    const result = this.#turn.then(job);
    this.#turn = result.catch(() => undefined).then(() => this.#keepRunning(signal));
    return result;
  }

  #restart(): void {
    void this.exclusive(async () => undefined);
  }

  async #keepRunning(signal: AbortSignal): Promise<void> {
    while (this.running && !signal.aborted) {
      try {
        if (!this.connected) {
          await this.receiver.reconnect(signal);
          this.connected = true;
          this.problem = null;
        }
        await this.#acquire(signal);
      } catch (error) {
        if (!signal.aborted) await this.#recover(error, signal);
      }
    }
  }

  async #recover(error: unknown, signal: AbortSignal): Promise<void> {
    const text = messageOf(error);
    if (this.connected) this.emit({ kind: 'interrupted', reason: text });
    if (error instanceof DspCrashError) {
      this.emit({ kind: 'crashed', text });
    } else if (error instanceof ConnectionError || error instanceof TimeoutError || error instanceof ProtocolError) {
      this.connected = false;
      this.problem = { text: `${text} Reconnecting…`, canTakeLock: false };
    } else {
      this.running = false;
      this.problem = { text, canTakeLock: error instanceof LockError };
    }
    await sleep(RETRY_MS, undefined, { signal }).catch(() => undefined);
  }

  async #acquire(signal: AbortSignal): Promise<void> {
    const { plan } = this;
    const pending = new InOrder();
    const onProgress = (share: number): void => {
      this.sweepShare = share;
      this.#heardMs = performance.now();
    };
    let { streams } = plan;
    this.#stage = null;
    for await (const item of plan.items({ signal, onProgress })) {
      this.#heardMs = performance.now();
      this.emit({ kind: 'item', item, plan });
      // Work that a DSP thread has been given cannot be called off, and a long block takes seconds. So a block waits
      // here for its turn, where a change of settings can still drop it.
      if (!streams && this.#isSerial && pending.count > 0) {
        await pending.delivered;
        signal.throwIfAborted();
      }
      // A plan may turn from a stream to blocks and back, as the link allows.
      if (streams !== plan.streams) this.#stage = null;
      streams = plan.streams;
      // A stage's filters and clock must not run on across what was skipped.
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

  /** Whether the stage works on one item at a time. */
  get #isSerial(): boolean {
    return this.#stage?.parallel === false;
  }

  #deliver(output: Output, signal: AbortSignal): void {
    if (signal.aborted) return;
    this.emit({ kind: 'output', output });
    if (this.#single) this.setRunning(false);
  }
}
