// The one place that turns a user's text file into lines, whatever saved it.
import { createReadStream } from 'node:fs';
import { TextDecoder } from 'node:util';
import { constants, createGunzip, gunzipSync } from 'node:zlib';
import { FieldsweepError, messageOf } from '../../src-shared/errors';
import type { ByteFile } from './byte-file';
import { Pacer, type WorkOptions } from './work';

const MAX_LINE_CHARS = 2 ** 24;
const MAX_TEXT_BYTES = 2 ** 31;
/** Real logs shrink about tenfold. Far beyond that lies a decompression bomb. */
const MAX_INFLATION = 200;

function encodingOf(head: Uint8Array): string {
  const pairs = Math.min(100, head.length >> 1);
  const zeros = (parity: number): number =>
    head.subarray(0, 2 * pairs).filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if ((head[0] === 0xff && head[1] === 0xfe) || zeros(1) > pairs / 2) return 'utf-16le';
  if ((head[0] === 0xfe && head[1] === 0xff) || zeros(0) > pairs / 2) return 'utf-16be';
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(head, { stream: true });
    return 'utf-8';
  } catch {
    return 'windows-1252';
  }
}

export const decodeText = (bytes: Uint8Array): string => new TextDecoder(encodingOf(bytes)).decode(bytes);

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** The start of a file as text, to recognise it by. */
export function textHead(file: ByteFile): string {
  const head = file.peek(0, 8192);
  try {
    return decodeText(
      isGzip(head) ? gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, 8192) : head,
    );
  } catch {
    return '';
  }
}

/** Calls `visit` with each line that is not blank, and its number. Returns whether the last one had a line end. */
export async function forEachLine(
  file: ByteFile,
  options: WorkOptions,
  visit: (line: string, number: number) => void,
): Promise<boolean> {
  const stored = createReadStream(file.path, { highWaterMark: 2 ** 18 });
  const stream = isGzip(file.peek(0, 2))
    ? stored.pipe(createGunzip({ chunkSize: 2 ** 18, finishFlush: constants.Z_SYNC_FLUSH }))
    : stored;
  stored.on('error', (error) => stream.destroy(error));
  const pacer = new Pacer(options);
  let decoder: TextDecoder | undefined;
  let pending = '';
  let number = 0;
  let bytes = 0;
  const take = (line: string): void => {
    number++;
    if (/[^\s,;"]/.test(line) && line !== '\x1a') visit(line.trim(), number);
  };
  try {
    for await (const piece of stream as AsyncIterable<Buffer>) {
      bytes += piece.length;
      if (
        bytes > Math.min(MAX_TEXT_BYTES, 2 ** 22 + MAX_INFLATION * stored.bytesRead) ||
        bytes > 2 ** 22 + MAX_INFLATION * file.size
      ) {
        throw file.error(`it unpacks to over 2 GiB, or over ${MAX_INFLATION} times its size.`);
      }
      decoder ??= new TextDecoder(encodingOf(piece));
      const lines = (pending + decoder.decode(piece, { stream: true })).split(/\r*\n|\r(?!$)/);
      pending = lines.pop() ?? '';
      if (pending.length > MAX_LINE_CHARS) throw file.error(`line ${number + 1} is over 16 million characters long.`);
      lines.forEach(take);
      await pacer.tick(stored.bytesRead / file.size);
    }
  } catch (error) {
    throw error instanceof FieldsweepError || options.signal?.aborted
      ? error
      : file.error(`it is damaged (${messageOf(error)}).`);
  } finally {
    stored.destroy();
  }
  take(pending);
  return pending.trim() === '' || pending.endsWith('\r');
}
