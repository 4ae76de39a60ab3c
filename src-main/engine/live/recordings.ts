import { basename } from 'node:path';
import { messageOf, SettingError } from '../../../src-shared/errors';
import { formatBytes, formatDuration } from '../../../src-shared/units';
import type { SourceContext } from '../source';
import type { Recent } from './recent';
import { Recorder } from './recorder';

const WATCH_INTERVAL_MS = 250;

/** Starts and ends the recordings of a live run, one at a time. */
export class Recordings {
  recorder: Recorder | null = null;
  #watch: NodeJS.Timeout | undefined;
  #starting: Promise<unknown> | null = null;
  #stopping: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly recent: Recent,
    private readonly context: SourceContext,
    private readonly isStalled: () => boolean,
  ) {}

  async start(fromMs: number, ending: Partial<Pick<Recorder, 'untilMs' | 'durationMs' | 'triggered'>>): Promise<void> {
    if (this.recorder || this.#starting) throw new SettingError('A recording is already running.');
    const starting = Recorder.start(this.context.recordingsFolder, this.recent, fromMs).then((recorder) => {
      this.recorder = Object.assign(recorder, ending);
      if (recorder.triggered && this.recent.droppedUntilMs > fromMs) this.#noteLateStart(recorder, fromMs);
      this.#watch = setInterval(() => this.#endIfDue(recorder), WATCH_INTERVAL_MS);
    });
    this.#starting = starting.catch(() => undefined).finally(() => (this.#starting = null));
    await starting;
  }

  /** Starts a recording around a mask trigger, or prolongs the one that an earlier trigger started. */
  trigger(fromMs: number, untilMs: number): Promise<void> | void {
    if (this.recorder?.triggered) this.recorder.untilMs = untilMs;
    else if (!this.recorder && !this.#starting) return this.start(fromMs, { untilMs, triggered: true });
  }

  /** Resolves when every file is closed. */
  async stop(): Promise<void> {
    if (this.#starting) await this.#starting;
    const { recorder } = this;
    this.recorder = null;
    clearInterval(this.#watch);
    if (recorder) this.#stopping = Promise.all([this.#stopping, this.#finish(recorder)]);
    await this.#stopping;
  }

  /** Writes what the buffer holds to a file of its own. */
  async saveRecent(): Promise<void> {
    const saving = Recorder.start(this.context.recordingsFolder, this.recent, this.recent.heldFromMs).then((recorder) =>
      this.#finish(recorder),
    );
    this.#stopping = Promise.allSettled([this.#stopping, saving]);
    await saving;
  }

  #noteLateStart({ writer }: Recorder, fromMs: number): void {
    const { heldFromMs } = this.recent;
    const late = formatDuration(Math.ceil((heldFromMs - fromMs) / 100) / 10);
    const text = `The recording starts ${late} later than Before asks: memory holds no more at this data rate. Narrow the span, or widen the RBW.`;
    writer.addEvent({ kind: 'gap', timeMs: fromMs, endMs: heldFromMs, text });
    this.context.notify('error', text);
  }

  /** Data ends a recording as it comes. This ends one for which no data comes. */
  #endIfDue(recorder: Recorder): void {
    const isStalled = this.isStalled();
    if (!recorder.isDone && !recorder.isOverdue(isStalled)) return;
    if (!recorder.isDone && isStalled) {
      const text = 'No data was coming when the time of the recording ran out.';
      recorder.noteMissingEnd(text);
      this.context.notify('error', text);
    }
    void this.stop();
  }

  async #finish(recorder: Recorder): Promise<void> {
    const { writer } = recorder;
    try {
      if (!(await recorder.stop())) return this.context.notify('info', 'No data came, so nothing was recorded.');
      this.context.notify(
        'info',
        `Saved ${basename(writer.path)}, ${formatBytes(writer.bytes)}, in ${this.context.recordingsFolder}`,
      );
    } catch (error) {
      this.context.notify('error', `The recording stopped. ${messageOf(error)} ${writer.outcome}`);
    }
    if (writer.isKept) this.context.lastRecording = writer.path;
  }
}
