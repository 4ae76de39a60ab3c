// Tells the formats apart, without loading any of their readers.
import type { ByteFile } from './byte-file';
import { factsInName } from './file-names';
import type { OpenOptions } from './recording';
import { isGzip, textHead } from './text';

export const VENDOR_CSV_HEADING = /^\W*data\W+mode\W+fstart\W+fstop\W+size\W+timestamp/im;
export const SWEEP_LOG_DATE = /^"?(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})\b/;
/** Date, time, low, high, step, samples and a level. */
const SWEEP_LOG_CELLS = 7;

export const isMcap = (head: Buffer): boolean => head.toString('latin1', 0, 8) === '\x89MCAP0\r\n';
export const isTraceCsvHeading = (text: string): boolean =>
  /frequency[_ ]hz/i.test(text) && /level[_ ]db(m|fs)/i.test(text);
const isSweepLogRow = (line: string): boolean =>
  SWEEP_LOG_DATE.test(line) && line.split(/[\s,;|]+/).length >= SWEEP_LOG_CELLS;

/** Each format's test of a file's first bytes, and of the same as text. The first that passes decides. */
const BY_CONTENT = {
  fsweep: isMcap,
  vita49: (bytes) => /^(a1b2(c3d4|3c4d)|(d4c3|4d3c)b2a1|0a0d0d0a)/.test(bytes.toString('hex', 0, 4)),
  wav: (bytes) => /^(RIFF|RF64|BW64)[^]{4}WAVE/.test(bytes.toString('latin1', 0, 12)),
  'sigmf-archive': (bytes) => bytes.toString('latin1', 257, 262) === 'ustar',
  vrt: (bytes) => /^[145].{7}(5370eca0|9000000[1-6])/.test(bytes.toString('hex', 0, 8)),
  'sigmf-pair': (_, text) => /^\s*\{/.test(text) && text.includes('"core:'),
  'trace-csv': (_, text) => isTraceCsvHeading(text),
  'thinkrf-csv': (_, text) => VENDOR_CSV_HEADING.test(text),
  'sweep-log': (_, text) => text.split(/[\r\n]+/).some((line) => isSweepLogRow(line.trim())),
} satisfies Record<string, (bytes: Buffer, text: string) => boolean>;

type Signed = keyof typeof BY_CONTENT;

/** Raw samples have no signature, so any file could pass for them. This says why one should not. */
function whyNotRaw(name: string, text: string): string | null {
  const claimed = /\.(fsweep|vrt|wav|sigmf|pcap|pcapng|csv)$/i.exec(name)?.[1];
  if (claimed?.toLowerCase() === 'csv') {
    return 'it has neither the columns frequency_hz and level_dbm, nor the rows of a sweep log, which start with a date such as 2026-03-14.';
  }
  if (claimed) return `it is not a .${claimed} recording that Fieldsweep can read, or its start is damaged.`;
  const isText = /^[\p{L}\p{N}\p{P}\p{S}\s]{16,}$/u.test(text) && /[a-z\d]{2}[ ,;]/i.test(text);
  return isText && !factsInName(name).datatype ? 'it is text, but not a trace or a sweep log.' : null;
}

export function recogniseFormat(file: ByteFile, options: OpenOptions): Signed | 'raw-iq' {
  const bytes = file.peek(0, 512);
  const text = textHead(file);
  const format = (Object.keys(BY_CONTENT) as Signed[]).find((name) => BY_CONTENT[name](bytes, text));
  if (format) return format;
  if (/\.sigmf-meta$/i.test(file.name)) return 'sigmf-pair';
  if (isGzip(bytes) && text !== '') throw file.error('it is compressed, and is not a sweep log. Unpack it first.');
  const objection = options.format === undefined && whyNotRaw(file.name, text);
  if (objection) throw file.error(objection);
  return 'raw-iq';
}
