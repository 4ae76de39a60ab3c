// Memory that a DSP thread can read as it is. Reuse matters: fresh megabytes cost a page fault every 4 KiB, and a
// full garbage collection every 64 MiB.
const MAX_IDLE_BYTES = 96 * 2 ** 20;
const MAX_IDLE_BUFFERS = 256;
const idle: SharedArrayBuffer[] = [];

export type SharedBytes = Uint8Array<SharedArrayBuffer>;

/** The buffer is not cleared. Give it back with `release`. */
export function borrow(length: number): SharedBytes {
  const index = idle.findLastIndex(({ byteLength }) => byteLength >= length && byteLength <= 4 * length);
  return new Uint8Array(index < 0 ? new SharedArrayBuffer(length) : idle.splice(index, 1)[0], 0, length);
}

export function release({ buffer }: SharedBytes): void {
  idle.push(buffer);
  while (idle.length > MAX_IDLE_BUFFERS || idle.reduce((sum, { byteLength }) => sum + byteLength, 0) > MAX_IDLE_BYTES) {
    idle.shift();
  }
}

/** Gives the same floats to every call, as they were left. Each result is lent until the next call. */
export function reusedFloats(): (length: number) => Float32Array {
  let buffer = new ArrayBuffer(0);
  return (length) => {
    if (buffer.byteLength < 4 * length) buffer = new ArrayBuffer(4 * length);
    return new Float32Array(buffer, 0, length);
  };
}

/** Below this, calling into Node costs more than it saves. */
const MIN_FILL_BYTES = 2048;

/** Buffer's fill is a plain memcpy, where `set` on shared memory copies word by word, or byte by byte. */
export function copyBytes(to: ArrayBufferLike, offset: number, bytes: Uint8Array): void {
  if (bytes.length < MIN_FILL_BYTES) new Uint8Array(to, offset, bytes.length).set(bytes);
  else Buffer.from(to, offset, bytes.length).fill(bytes);
}
