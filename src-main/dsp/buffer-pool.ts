const MAX_IDLE_BYTES = 96 * 2 ** 20;
const idle: SharedArrayBuffer[] = [];

/**
 * Copies parts into memory that a DSP thread can read as it is. Give it back with `release`.
 * Reuse matters: fresh megabytes cost a page fault every 4 KiB, and a full garbage collection every 64 MiB.
 */
export function joinShared(parts: readonly Uint8Array[]): Uint8Array<SharedArrayBuffer> {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const index = idle.findIndex(({ byteLength }) => byteLength >= length && byteLength <= 4 * length);
  const joined = new Uint8Array(index < 0 ? new SharedArrayBuffer(length) : idle.splice(index, 1)[0], 0, length);
  let offset = 0;
  for (const part of parts) {
    // See Arena.copy for why this is a fill.
    if (part.length > 0) Buffer.from(joined.buffer).fill(part, offset, (offset += part.length));
  }
  return joined;
}

export function release({ buffer }: Uint8Array<SharedArrayBuffer>): void {
  idle.push(buffer);
  while (idle.reduce((sum, { byteLength }) => sum + byteLength, 0) > MAX_IDLE_BYTES) idle.shift();
}
