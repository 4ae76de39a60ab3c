import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../src-shared/errors';
import type { Stretch } from '../../../src-shared/timeline';
import { settlingLeadS } from '../../engine/analysis/zero-span-stage';
import type { Session } from '../../engine/session';
import type { Change } from '../../engine/settings/effects';
import type { Source } from '../../engine/source';
import { Refusal, refuseUnless } from '../../protocol/scpi-syntax';
import type { Sweeps, SweepsOwner } from './sweeps';

const SCAN_POLL_MS = 20;
/** A change of settings, or a click in the window, may cut a measurement short. It is then made again. */
const MAX_TRIES = 3;

const NO_TRIGGER = 'The trigger does not fire in the file, or in the chosen stretch of it.';

/** The part of a file that is measured. */
export const stretchOf = ({ replay, history: { info } }: Source): Stretch =>
  replay.selection ?? { fromMs: info.startMs, toMs: info.endMs };

/** A file's one sweep is the average of all of it, or of the selection. It is made whenever a reading needs it. */
export class FileSweeps implements Sweeps {
  isContinuous = true;
  /** What the last measurement left on screen, and of which selection. */
  #measured: { shown: unknown; selection: unknown } | null = null;
  #pending: Promise<void> | null = null;
  #controller = new AbortController();
  #isClosed = false;

  constructor(
    private readonly session: Session,
    private readonly file: Source,
    private readonly owner: SweepsOwner,
  ) {}

  get isPending(): boolean {
    return this.#pending !== null;
  }

  get sweepTimeS(): number {
    const { fromMs, toMs } = stretchOf(this.file);
    return (toMs - fromMs) / 1000;
  }

  setContinuous(isOn: boolean): void {
    this.isContinuous = isOn;
  }

  initiate(): void {
    this.#measureOnce().catch((error: unknown) =>
      this.owner.report(error instanceof Refusal ? error : new Refusal(-200, messageOf(error))),
    );
  }

  abort(): void {
    this.#controller.abort(new Refusal(-230, 'The measurement was aborted.'));
  }

  isOutdatedBy(change: Change): boolean {
    return change.needsAnalysis;
  }

  restart(): void {
    this.distrust();
    this.file.replay.stop();
  }

  distrust(): void {
    this.#measured = null;
  }

  async whenIdle(): Promise<void> {
    await this.#pending?.catch(() => undefined);
  }

  async whenReady(): Promise<void> {
    await this.#measureOnce();
    const { timeMs, startS = 0, rateHz = 1, zero } = this.session.display.pass?.trace ?? {};
    if (timeMs === undefined) return;
    // A replay shows the nearest pass that it can, which may be of another time.
    const zeroMs = timeMs - 1000 * startS;
    refuseUnless(
      zeroMs >= this.#seekMs - 1000 / rateHz,
      -230,
      "The file ends within a sweep time of the stretch's start.",
    );
    refuseUnless(zero !== 'trigger' || zeroMs <= stretchOf(this.file).toMs, -210, NO_TRIGGER);
  }

  async whenJudged(): Promise<number> {
    while (this.file.judging.circumstances.isRunning && !this.#isClosed) await sleep(SCAN_POLL_MS);
    return 0;
  }

  close(): void {
    this.#isClosed = true;
    this.abort();
  }

  /** An edge at the very start of a stretch needs the samples before it. */
  get #seekMs(): number {
    return stretchOf(this.file).fromMs - (this.owner.isTriggered ? 1000 * settlingLeadS(this.session.settings) : 0);
  }

  get #shown(): unknown {
    const { display, settings } = this.session;
    return settings.mode === 'zerospan' ? display.pass : this.file.replay.state().averaged && display.latest;
  }

  get #isCurrent(): boolean {
    this.owner.followWindow();
    return this.#measured?.shown === this.#shown && this.#measured?.selection === this.file.replay.selection;
  }

  async #measureOnce(): Promise<void> {
    if (this.#isCurrent) return;
    await (this.#pending ??= this.#measure().finally(() => (this.#pending = null)));
  }

  async #measure(): Promise<void> {
    const { replay } = this.file;
    const { signal } = (this.#controller = new AbortController());
    for (let tries = 0; !this.#isCurrent; tries++) {
      refuseUnless(tries < MAX_TRIES, -230, 'The file gives no trace with these settings.');
      const { selection } = replay;
      const attempt = (this.#measured = { shown: undefined as unknown, selection });
      replay.player.playing = false;
      this.session.display.clear();
      const sought = replay.seek(this.#seekMs);
      const { signal: seeking } = replay.player.run;
      await sought;
      signal.throwIfAborted();
      refuseUnless(!this.owner.isTriggered || seeking.aborted || this.#shown, -210, NO_TRIGGER);
      if (this.session.settings.mode !== 'zerospan') await replay.showAverage({ signal });
      attempt.shown = this.#shown ?? undefined;
    }
  }
}
