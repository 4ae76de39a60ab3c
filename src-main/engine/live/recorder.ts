import { statfs } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import type { EngineState } from '../../../src-shared/contract/state';
import { localStamp } from '../../../src-shared/timeline';
import { freshPath } from '../../files/io/fresh-path';
import { FsweepWriter } from '../../files/formats/fsweep/writer';
import { itemBytes, itemEndMs, itemStartMs, keepItem, type Item } from '../../recording/recording';
import { copyContext } from '../analysis/convert';
import type { Recent } from './recent';

/** The most data that may wait in memory while the seconds before a trigger are being written. */
const MAX_BACKLOG_BYTES = 512 * 2 ** 20;
/** Data that is merely late gets this long, after a timed recording should have ended. */
const LATE_DATA_MS = 2000;

/** A name by the local time, which no file in the folder has yet. */
export const recordingPath = (folder: string, suffix?: string): Promise<string> =>
  freshPath(folder, suffix ? `${localStamp()}_${suffix}` : localStamp(), 'fsweep');

/** One recording of a live run, which may start in the past. */
export class Recorder {
  /** The recording is done when data reaches this time. */
  untilMs = Infinity;
  /** Sets `untilMs`, counted from the first data that comes. */
  durationMs = Infinity;
  /** Whether a mask trigger started the recording, and so may prolong it. */
  triggered = false;
  #backlog: Item[] | null;
  #backlogBytes = 0;
  readonly #caughtUp: Promise<void>;
  #latestMs: number;
  #heardAtMs = performance.now();
  #rate = { atMs: performance.now(), bytes: 0, bytesPerS: 0 };
  #freeBytes: number | null = null;

  private constructor(
    readonly writer: FsweepWriter,
    recent: Recent,
    fromMs: number,
  ) {
    this.#backlog = recent.since(fromMs).filter((item) => itemEndMs(item) > fromMs || itemStartMs(item) >= fromMs);
    this.#latestMs = recent.endMs;
    copyContext(recent, writer, fromMs, Infinity);
    this.#caughtUp = this.#catchUp(this.#backlog);
    this.#checkSpace();
  }

  static async start(folder: string, recent: Recent, fromMs: number): Promise<Recorder> {
    const { instrument } = recent.info;
    const path = await recordingPath(folder, instrument?.rack?.letter);
    return new Recorder(await FsweepWriter.create(path, instrument), recent, fromMs);
  }

  get isDone(): boolean {
    return this.#latestMs >= this.untilMs || this.writer.failure !== null;
  }

  /**
   * Whether its time has run out by this computer's clock, though no data says so.
   * @param isStalled whether the source has stopped. Otherwise the first data is waited for: a sweep may be slow.
   */
  isOverdue(isStalled: boolean): boolean {
    const leftMs = Math.min(this.untilMs - this.#latestMs, isStalled ? this.durationMs : Infinity);
    return performance.now() - this.#heardAtMs > leftMs + LATE_DATA_MS;
  }

  /** Marks the time from the last data to the planned end as a gap. */
  noteMissingEnd(text: string): void {
    if (this.untilMs < Infinity) {
      this.writer.addEvent({ kind: 'gap', timeMs: this.#latestMs, endMs: this.untilMs, text });
    }
  }

  /** False if the disk is too far behind to take the item. */
  add(item: Item): boolean {
    this.#latestMs = itemEndMs(item);
    this.#heardAtMs = performance.now();
    this.untilMs = Math.min(this.untilMs, itemStartMs(item) + this.durationMs);
    if (!this.#backlog) return this.writer.addItem(item);
    this.#backlog.push(keepItem(item));
    this.#backlogBytes += itemBytes(item);
    return true;
  }

  status(): NonNullable<EngineState['recording']> {
    const { path, bytes } = this.writer;
    const elapsedMs = performance.now() - this.#rate.atMs;
    if (elapsedMs > 1000) {
      this.#rate = { atMs: performance.now(), bytes, bytesPerS: (1000 * (bytes - this.#rate.bytes)) / elapsedMs };
      this.#checkSpace();
    }
    return {
      name: basename(path),
      bytes,
      bytesPerS: this.#rate.bytesPerS,
      freeBytes: this.#freeBytes,
      elapsedS: (this.#latestMs - (this.writer.inventory.contents?.startMs ?? this.#latestMs)) / 1000,
    };
  }

  /** False if no data came, and so no file is left. Throws if the disk failed; what it took is kept. */
  async stop(): Promise<boolean> {
    await this.#caughtUp;
    await this.writer.close();
    return this.writer.isKept;
  }

  async #catchUp(backlog: Item[]): Promise<void> {
    for (let item = backlog.shift(); item; item = backlog.shift()) {
      this.writer.addItem(item);
      // Past the limit nothing waits, and the writer drops and records what the disk cannot take.
      if (this.#backlogBytes < MAX_BACKLOG_BYTES) await this.writer.ready().catch(() => undefined);
    }
    this.#backlog = null;
  }

  #checkSpace(): void {
    statfs(dirname(this.writer.path)).then(
      ({ bavail, bsize }) => (this.#freeBytes = bavail * bsize),
      () => (this.#freeBytes = null),
    );
  }
}
