import { existsSync } from 'node:fs';
import { messageOf } from '../../src-shared/errors';
import { ByteFile } from './byte-file';
import { factsInName } from './file-names';
import { isMcap, openFsweep } from './fsweep-reader';
import { readNotes } from './notes-file';
import { isPcap } from './pcap';
import { openRawIq } from './raw-iq';
import type { OpenOptions, Recording } from './recording';
import { openSigmfArchive, openSigmfPair } from './sigmf-files';
import { looksLikeSweepLog, openSweepLog } from './sweep-log';
import { isGzip, textHead } from './text';
import { looksLikeTraceCsv, openTraceCsv } from './trace-csv';
import { looksLikeVendorCsv, openVendorCsv } from './vendor-csv';
import { openVita49Capture } from './vita49-capture';
import { openVrt } from './vrt';
import { openWav } from './wav';

type Opener = (file: ByteFile, options: OpenOptions) => Recording | Promise<Recording>;

/** Each format's test of a file's first bytes, and of the same as text. */
const BY_CONTENT: [recognise: (bytes: Buffer, text: string) => boolean, open: Opener][] = [
  [isMcap, openFsweep],
  [isPcap, openVita49Capture],
  [(bytes) => /^(RIFF|RF64|BW64)[^]{4}WAVE/.test(bytes.toString('latin1', 0, 12)), openWav],
  [(bytes) => bytes.toString('latin1', 257, 262) === 'ustar', openSigmfArchive],
  [(bytes) => /^[145].{7}(5370eca0|9000000[1-6])/.test(bytes.toString('hex', 0, 8)), openVrt],
  [(_, text) => /^\s*\{/.test(text) && text.includes('"core:'), openSigmfPair],
  [(_, text) => looksLikeTraceCsv(text), openTraceCsv],
  [(_, text) => looksLikeVendorCsv(text), openVendorCsv],
  [(_, text) => looksLikeSweepLog(text), openSweepLog],
];

function openerFor(file: ByteFile, options: OpenOptions): Opener {
  const [bytes, text] = [file.peek(0, 512), textHead(file)];
  const opener = BY_CONTENT.find(([recognise]) => recognise(bytes, text))?.[1];
  if (opener) return opener;
  if (/\.sigmf-meta$/i.test(file.name)) return openSigmfPair;
  if (isGzip(bytes) && text !== '') throw file.error('it is compressed, and is not a sweep log. Unpack it first.');
  const claimed = /\.(fsweep|vrt|wav|sigmf|pcap|pcapng|csv)$/i.exec(file.name)?.[1];
  const isText =
    /^[\p{L}\p{N}\p{P}\p{S}\s]{16,}$/u.test(text) && /[a-z\d]{2}[ ,;]/i.test(text) && !factsInName(file.name).datatype;
  if (options.format === undefined && (claimed || isText)) {
    throw file.error(
      claimed?.toLowerCase() === 'csv'
        ? 'it has neither the columns frequency_hz and level_dbm, nor the rows of a sweep log, which start with a date such as 2026-03-14.'
        : claimed
          ? `it is not a .${claimed} recording that Fieldsweep can read, or its start is damaged.`
          : 'it is text, but not a trace or a sweep log.',
    );
  }
  return openRawIq;
}

/** Opens any recording that Fieldsweep reads, recognised by its content first and its name second. */
export async function openRecording(path: string, options: OpenOptions = {}): Promise<Recording> {
  const metaPath = path.replace(/\.sigmf-data$/, '.sigmf-meta');
  const file = await ByteFile.open(existsSync(metaPath) ? metaPath : path);
  try {
    const recording = await openerFor(file, options)(file, options);
    const notes = await readNotes(path).catch((error: unknown) => (recording.info.warnings.push(messageOf(error)), []));
    recording.events = [...recording.events, ...notes].sort((a, b) => a.timeMs - b.timeMs);
    recording.info.name = file.name;
    return recording;
  } catch (error) {
    await file.close();
    throw error instanceof RangeError ? file.error('it is cut short or damaged.') : error;
  }
}
