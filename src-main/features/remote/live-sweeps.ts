import { EventEmitter, once } from 'node:events';
import type { Output } from '../../engine/analysis/stage';
import { SETTLING } from '../../engine/display/steady-average';
import { levelsKey } from '../../engine/judge/verdicts';
import type { LiveSource } from '../../engine/live/live-source';
import type { LiveRun } from '../../engine/live/run';
import type { Session } from '../../engine/session';
import type { Change } from '../../engine/settings/effects';
import { Refusal, refuseUnless } from '../../protocol/scpi-syntax';
import type { Sweeps, SweepsOwner } from './sweeps';

/** A fault makes no event, so whoever waits looks this often. */
const WATCH_INTERVAL_MS = 100;
/** A running receiver's latest trace is read until the next is this late. After that, the receiver may be dead. */
const LATE = { share: 0.5, extraMs: 100 };

/** A raw socket has no device clear, so a query that waits for a trigger must give up by itself. */
const TRIGGER_WAIT_S = 30;

const NO_TRIGGER = `The trigger did not fire within ${TRIGGER_WAIT_S} s. To wait longer, send INITiate;*OPC and poll *ESR?.`;
const STALE = 'No sweep has been completed since the last change. Send INITiate, or INITiate:CONTinuous ON.';

export class LiveSweeps implements Sweeps {
  isContinuous: boolean;
  sweepTimeS = 0;
  /** The traces since the last restart, and when the first began and the last ended. */
  #taken = { count: 0, fromMs: performance.now(), toMs: performance.now() };
  /** An INITiate may mend the problem that it began with, so only a newer one fails it. */
  #operation: { problemBefore: LiveRun['problem'] } | null = null;
  /** The receiver's plan and the levels that the traces so far were taken with. */
  #key: string;
  #isClosed = false;
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #watch = setInterval(() => this.#check(), WATCH_INTERVAL_MS);

  constructor(
    private readonly session: Session,
    private readonly live: LiveSource,
    private readonly owner: SweepsOwner,
  ) {
    this.isContinuous = live.run.running;
    this.#key = this.#presentKey();
    live.run.isLastOutput = (output) => this.#take(output);
  }

  get isPending(): boolean {
    return this.#operation !== null;
  }

  /** As on a bench analyzer, a first sweep that is under way is finished. */
  setContinuous(isOn: boolean): void {
    const { run, recordings } = this.live;
    refuseUnless(isOn || !recordings.recorder, -221, 'A recording needs continuous sweeps. Stop it first.');
    this.isContinuous = isOn;
    if (isOn && !run.running) this.restart();
    if (isOn || !run.running || this.#operation) return;
    if (this.#hasSwept(1) && !this.#isLate && !this.#fault()) run.setRunning(false);
    else this.#operation = { problemBefore: run.problem };
  }

  initiate(): void {
    this.#operation = { problemBefore: this.live.run.problem };
    this.restart();
  }

  abort(): void {
    if (!this.#operation && !this.isContinuous) return;
    this.#operation = null;
    this.restart();
  }

  isOutdatedBy(change: Change): boolean {
    const before = this.#key;
    this.#key = this.#presentKey();
    return this.#key !== before || change.affects('tuning') || change.needsAnalysis;
  }

  restart(): void {
    const { live, owner } = this;
    const { run } = live;
    this.distrust();
    live.replay.leave();
    this.session.display.clear();
    const runs = this.isContinuous || this.isPending || live.recordings.recorder !== null;
    if (!runs && run.running) run.setRunning(false);
    // A stream that was stopped is still judged to its last sample, so the verdicts are reset after that.
    void run.exclusive(async () => live.judging.verdicts.reset());
    const isOneTrace = !this.#goesOn && owner.sweepCount === 1 && owner.leastSweepS === 0 && !owner.measuresChannel;
    if (runs) run.setRunning(true, isOneTrace && this.session.settings.mode === 'sweep');
  }

  distrust(): void {
    this.#taken = { count: 0, fromMs: performance.now(), toMs: performance.now() };
  }

  async whenIdle(): Promise<void> {
    const fromMs = performance.now();
    while (this.#operation) {
      if (this.#lacksTrigger(fromMs)) this.#fail(new Refusal(-210, NO_TRIGGER));
      else await once(this.#events, 'change');
    }
  }

  async whenReady({ isSteady = false } = {}): Promise<void> {
    const { run, replay } = this.live;
    for (const fromMs = performance.now(); ; await once(this.#events, 'change')) {
      await this.whenIdle();
      this.owner.followWindow();
      const fault = this.#fault();
      if (fault) throw fault;
      replay.leave();
      const { latest, pass } = this.session.display;
      const hasData = this.#hasSwept(1) && (latest ?? pass) !== null;
      if (!run.running) return refuseUnless(hasData, -230, STALE);
      if (hasData && !this.#isLate && (!isSteady || this.#hasSettled)) return;
      refuseUnless(!this.#lacksTrigger(fromMs), -210, NO_TRIGGER);
    }
  }

  async whenJudged(): Promise<number> {
    await this.whenReady();
    return this.live.run.running ? 0 : this.#taken.count;
  }

  close(): void {
    this.#isClosed = true;
    this.live.run.isLastOutput = null;
    clearInterval(this.#watch);
    this.#operation = null;
    this.#events.emit('change');
  }

  get #goesOn(): boolean {
    return this.isContinuous || this.live.recordings.recorder !== null;
  }

  get #isLate(): boolean {
    return performance.now() - this.#taken.toMs > 1000 * this.sweepTimeS * (1 + LATE.share) + LATE.extraMs;
  }

  get #hasSettled(): boolean {
    const { count, fromMs, toMs } = this.#taken;
    const { display } = this.session;
    if (count >= SETTLING.leastTraces && toMs - fromMs >= SETTLING.longestMs) return true;
    return !display.isGlimpse() || display.steady.read()?.averaging.state !== 'settling';
  }

  /** Whether the traces so far stand for this many sweeps, each of the sweep time. */
  #hasSwept(sweeps: number): boolean {
    const { count, fromMs, toMs } = this.#taken;
    return count >= sweeps && toMs - fromMs >= 1000 * sweeps * this.owner.leastSweepS;
  }

  #lacksTrigger(sinceMs: number): boolean {
    return this.owner.isTriggered && performance.now() - Math.max(sinceMs, this.#taken.toMs) > 1000 * TRIGGER_WAIT_S;
  }

  #presentKey(): string {
    return `${this.live.run.plan.key} ${levelsKey(this.session.settings)}`;
  }

  /** Returns whether the run is to stop here. */
  #take(output: Output): boolean {
    const { owner } = this;
    owner.followWindow();
    const nowMs = performance.now();
    this.sweepTimeS = (nowMs - this.#taken.toMs) / 1000;
    this.#taken = { ...this.#taken, count: this.#taken.count + 1, toMs: nowMs };
    owner.noteFlags((output.kind === 'time' ? output : output.spectrum).flags);
    const ends = this.isPending && this.#hasSwept(owner.sweepCount) && (!owner.measuresChannel || this.#hasSettled);
    if (ends) this.#operation = null;
    this.#events.emit('change');
    return ends && !this.#goesOn;
  }

  #fault(): Refusal | null {
    const { problem, silentS, running, isLent } = this.live.run;
    if (this.#isClosed) return new Refusal(-240, 'Remote control was switched off.');
    if (problem && problem !== this.#operation?.problemBefore) return new Refusal(-240, problem.text);
    if (silentS !== null) {
      return new Refusal(
        -240,
        isLent ? 'The receiver is busy with other work.' : 'The receiver has stopped sending data.',
      );
    }
    const isStopped = !running && (this.isContinuous || this.isPending);
    return isStopped ? new Refusal(-230, 'The run was stopped in the window. Send INITiate.') : null;
  }

  #check(): void {
    const fault = this.#operation && this.#fault();
    if (fault) this.#fail(fault);
    this.#events.emit('change');
  }

  #fail(refusal: Refusal): void {
    this.#operation = null;
    this.owner.report(refusal);
    this.distrust();
    if (!this.#goesOn) this.live.run.setRunning(false);
  }
}
