// The one place that turns a user's text file into lines, whatever saved it.
import { createReadStream } from 'node:fs';
import { TextDecoder } from 'node:util';
import { constants, createGunzip, gunzipSync } from 'node:zlib';
import { orNull } from '../../../src-shared/attempts';
import { FieldsweepError, messageOf, type FileError } from '../../../src-shared/errors';
import { ByteFile } from './byte-file';
import { Pacer, type WorkOptions } from '../../recording/work';

export const MAX_LINE_CHARS = 2 ** 24;
const MAX_TEXT_BYTES = 2 ** 31;
const HEAD_BYTES = 8192;
export const PIECE_BYTES = 2 ** 18;
/** Real logs shrink about tenfold. Far beyond that lies a decompression bomb. */
const MAX_INFLATION = 200;
/** A spreadsheet may save all of its 2^20 rows, however few are filled. */
const MAX_BLANK = { lines: 2 ** 20 + 2 ** 18, packedBytes: 2 ** 25 };

/** Text that went through several programs may end its lines in a few CRs and one LF, which the next piece may bring. */
const LINE_END = /\r{0,4}\n|\r(?!$)/;

/** Instruments pad with zeros, DOS ends a file with Ctrl+Z, and joined files have a BOM in the middle. */
const STRAY_CONTROLS = new RegExp(`[${String.fromCharCode(0, 0x1a, 0xfeff)}]`, 'g');

/**
 * With more to choose from, a short file with a µ is misread. UTF-16 counts only with a BOM: without one, jschardet takes
 * rows of digits for the other byte order, and NMEA among binary messages for Chinese.
 */
const ENCODINGS = ['utf-8', 'utf-8-sig', 'utf-16', 'windows-1252'];

/** The decoder for a text that starts with these bytes. */
export async function decoderFor(head: Uint8Array): Promise<TextDecoder> {
  const { detect } = await import('jschardet');
  const name = detect(head, { detectEncodings: ENCODINGS }).encoding ?? 'windows-1252';
  // jschardet names the presence of a BOM, and not the byte order.
  return new TextDecoder(name === 'UTF-16' && head[0] === 0xfe ? 'utf-16be' : name.replace('-SIG', ''));
}

/** Short runs of zeros are padding. A long one stays, and marks a file as binary. */
export const decodeText = async (bytes: Uint8Array): Promise<string> =>
  (await decoderFor(bytes)).decode(bytes).replace(/\0{1,32}(?!\0)/g, '');

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** Empty for a damaged .gz file. */
function unpackedHead(file: ByteFile): Buffer {
  const head = file.peek(0, HEAD_BYTES);
  if (!isGzip(head)) return head;
  const unpacked = orNull(() => gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }));
  return unpacked?.subarray(0, HEAD_BYTES) ?? Buffer.alloc(0);
}

export const textHead = (file: ByteFile): Promise<string> => decodeText(unpackedHead(file));

/** A file's start, for matching ASCII. Without a BOM and zeros, that is the same in all `ENCODINGS`, so none is detected. */
export const asciiHead = (file: ByteFile): string =>
  unpackedHead(file)
    .toString('latin1')
    .replace(/^[\x80-\xff]+|\0/g, '');

/** A small file whole, and of a larger one the start. */
export const readShortText = (path: string, mostBytes: number): Promise<string> =>
  ByteFile.use(path, async (file) => decodeText(await file.read(0, mostBytes)));

/** A last line's end is often just `missing`. It is `cut` where a .gz file shows that more should follow. */
export type LineEnd = 'whole' | 'missing' | 'cut';

/** A .gz file ends in the size of its last part. In one that was cut, those bytes are noise and mostly far larger. */
export const isCutGzip = (file: ByteFile, unpackedBytes: number): boolean =>
  isGzip(file.peek(0, 2)) && file.size >= 4 && file.peek(file.size - 4, 4).readUInt32LE() > unpackedBytes;

export const longLineError = (file: ByteFile, number: number): FileError =>
  file.error(`line ${number} is over 16 million characters long.`);

/** A line without its stray controls and outer spaces. A tab at the start is an empty first field, so it stays. */
export const tidyLine = (line: string): string =>
  line
    .replace(STRAY_CONTROLS, '')
    .replace(/^[^\S\t]+/, '')
    .trimEnd();

export const isBlank = (line: string): boolean => !/[^\s,;"]/.test(line);

/** A piece of a file's text, and the share of the file that has been read with it. */
export interface TextPiece {
  bytes: Buffer;
  share: number;
}

/** Some programs leave a blank line or two after each row. @param lines all so far, blank or not */
export function checkBlankLines(file: ByteFile, blanks: number, lines: number): void {
  if (blanks > MAX_BLANK.lines + 2 * (lines - blanks)) throw file.error('it has over a million blank lines.');
}

const isBlankPiece = (bytes: Buffer): boolean => !/[^\0\t\n\r ,;"]/.test(bytes.toString('latin1'));

/** The bytes of a text file, unpacked if it is gzipped. */
export async function* unpackedPieces(file: ByteFile): AsyncGenerator<TextPiece> {
  const stored = createReadStream(file.path, { highWaterMark: PIECE_BYTES });
  const stream = isGzip(file.peek(0, 2))
    ? stored.pipe(createGunzip({ chunkSize: PIECE_BYTES, finishFlush: constants.Z_SYNC_FLUSH }))
    : stored;
  stored.on('error', (error) => stream.destroy(error));
  let length = 0;
  let blankBytes = 0;
  try {
    for await (const bytes of stream as AsyncIterable<Buffer>) {
      length += bytes.length;
      if (stream !== stored && isBlankPiece(bytes) && (blankBytes += bytes.length) > MAX_BLANK.packedBytes) {
        throw file.error('it unpacks to over 32 MiB of blank lines.');
      }
      if (length > Math.min(MAX_TEXT_BYTES, 2 ** 22 + MAX_INFLATION * Math.min(stored.bytesRead, file.size))) {
        throw file.error(`it unpacks to over 2 GiB, or over ${MAX_INFLATION} times its size.`);
      }
      yield { bytes, share: stored.bytesRead / file.size };
    }
  } catch (error) {
    throw error instanceof FieldsweepError ? error : file.error(`it is damaged (${messageOf(error)}).`);
  } finally {
    stored.destroy();
  }
}

/** Calls `visit` with each line that is not blank, and its number. */
export async function forEachLine(
  file: ByteFile,
  options: WorkOptions,
  visit: (line: string, number: number, end: LineEnd) => void,
): Promise<void> {
  const pacer = new Pacer(options);
  let decoder: TextDecoder | undefined;
  let pending = '';
  let number = 0;
  let length = 0;
  let blanks = 0;
  const take = (line: string, end: LineEnd): void => {
    number++;
    const text = line && tidyLine(line);
    if ((text && !isBlank(text)) || end === 'cut') return visit(text, number, end);
    checkBlankLines(file, ++blanks, number);
  };
  try {
    for await (const { bytes, share } of unpackedPieces(file)) {
      length += bytes.length;
      decoder ??= await decoderFor(bytes);
      const text = decoder.decode(bytes, { stream: true });
      const lines = /[\r\n]/.test(text) ? (pending + text).split(LINE_END) : [pending + text];
      pending = lines.pop() ?? '';
      if (pending.length > MAX_LINE_CHARS) throw longLineError(file, number + 1);
      for (const line of lines) take(line, 'whole');
      await pacer.tick(share);
    }
  } catch (error) {
    throw error instanceof FieldsweepError || options.signal?.aborted
      ? error
      : file.error(`it is damaged (${messageOf(error)}).`);
  }
  if (isCutGzip(file, length)) take(pending, 'cut');
  else take(pending, pending.endsWith('\r') ? 'whole' : 'missing');
}
