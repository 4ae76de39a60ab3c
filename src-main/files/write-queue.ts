/** Where a recording's bytes go. A `FileHandle` is one. */
export interface Sink {
  writev(parts: readonly Uint8Array[]): Promise<{ bytesWritten: number }>;
  datasync(): Promise<void>;
  close(): Promise<void>;
}

const SYNC_INTERVAL_MS = 2000;
const MAX_PARTS_PER_WRITE = 512;

/** Hands bytes to the system in order, as soon as it takes them, so that a killed process loses next to nothing. */
export class WriteQueue {
  /** Accepted so far, written or not. */
  totalBytes = 0;
  queuedBytes = 0;
  /** After a failure nothing more is written. */
  failure: unknown = null;
  #parts: Uint8Array[] = [];
  #writing: Promise<void> | null = null;
  #syncedMs = performance.now();

  constructor(private readonly sink: Sink) {}

  push(...parts: Uint8Array[]): void {
    if (this.failure) return;
    for (const part of parts) {
      this.#parts.push(part);
      this.totalBytes += part.length;
      this.queuedBytes += part.length;
    }
    this.#writing ??= this.#write();
  }

  async drained(): Promise<void> {
    await this.#writing;
  }

  async close(): Promise<void> {
    await this.drained();
    await this.sink.datasync().catch((error: unknown) => (this.failure ??= error));
    await this.sink.close();
  }

  async #write(): Promise<void> {
    try {
      while (this.#parts.length > 0) {
        let { bytesWritten } = await this.sink.writev(this.#parts.slice(0, MAX_PARTS_PER_WRITE));
        this.queuedBytes -= bytesWritten;
        while (this.#parts.length > 0 && bytesWritten >= this.#parts[0].length)
          bytesWritten -= this.#parts.shift()?.length ?? 0;
        if (bytesWritten > 0) this.#parts[0] = this.#parts[0].subarray(bytesWritten);
        this.#syncNowAndThen();
      }
    } catch (error) {
      [this.failure, this.#parts, this.queuedBytes] = [error, [], 0];
    }
    this.#writing = null;
  }

  /** Bounds what a power cut loses. It runs beside the writes, which must not wait for it. */
  #syncNowAndThen(): void {
    if (performance.now() - this.#syncedMs < SYNC_INTERVAL_MS) return;
    this.#syncedMs = Infinity;
    this.sink.datasync().then(
      () => (this.#syncedMs = performance.now()),
      (error: unknown) => (this.failure ??= error),
    );
  }
}
