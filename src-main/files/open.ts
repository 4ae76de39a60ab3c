import { existsSync } from 'node:fs';
import { messageOf } from '../../src-shared/errors';
import { ByteFile } from './byte-file';
import { recogniseFormat } from './recognise';
import { notesPath, type OpenOptions, type Recording } from './recording';

type Opener = (file: ByteFile, options: OpenOptions) => Recording | Promise<Recording>;

/** A reader is loaded when a file needs it: all of them together take longer than a short analysis. */
const OPENERS: Record<ReturnType<typeof recogniseFormat>, () => Promise<Opener>> = {
  fsweep: async () => (await import('./fsweep-reader')).openFsweep,
  vita49: async () => (await import('./vita49-capture')).openVita49Capture,
  wav: async () => (await import('./wav')).openWav,
  'sigmf-archive': async () => (await import('./sigmf-files')).openSigmfArchive,
  vrt: async () => (await import('./vrt')).openVrt,
  'sigmf-pair': async () => (await import('./sigmf-files')).openSigmfPair,
  'trace-csv': async () => (await import('./trace-csv')).openTraceCsv,
  'thinkrf-csv': async () => (await import('./vendor-csv')).openVendorCsv,
  'sweep-log': async () => (await import('./sweep-log')).openSweepLog,
  'raw-iq': async () => (await import('./raw-iq')).openRawIq,
};

/** Damaged notes are a warning: they must not keep the recording shut. */
async function addNotes(recording: Recording, path: string): Promise<void> {
  try {
    const notes = existsSync(notesPath(path)) ? await (await import('./notes-file')).readNotes(path) : [];
    recording.events.push(...notes);
  } catch (error) {
    recording.info.warnings.push(messageOf(error));
  }
}

/** Opens any recording that Fieldsweep reads, recognised by its content first and its name second. */
export async function openRecording(path: string, options: OpenOptions = {}): Promise<Recording> {
  const metaPath = path.replace(/\.sigmf-data$/, '.sigmf-meta');
  const file = await ByteFile.open(existsSync(metaPath) ? metaPath : path);
  try {
    const open = await OPENERS[recogniseFormat(file, options)]();
    const recording = await open(file, options);
    await addNotes(recording, path);
    recording.events.sort((a, b) => a.timeMs - b.timeMs);
    recording.info.name = file.name;
    return recording;
  } catch (error) {
    await file.close();
    throw error instanceof RangeError ? file.error('it is cut short or damaged.') : error;
  }
}
