// The one table of the formats that are read. A reader is loaded only when a file needs it, since all of them together
// take longer to load than a short analysis.
import type { OpenOptions, Recording } from '../../recording/recording';
import type { ByteFile } from '../io/byte-file';
import { isMcap, isSm1809, isSweepLog, isTar, isTraceCsvHeading, VENDOR_CSV_HEADING } from './signatures';

/** The start of a file. */
export interface FileHead {
  name: string;
  bytes: Buffer;
  /** As `asciiHead` gives it. Every text format's signature is in ASCII. */
  text: string;
}

export interface Format {
  /** The options that it can follow. Any other is refused, never passed over. */
  takes: (keyof OpenOptions)[];
  load(): Promise<(file: ByteFile, options: OpenOptions) => Recording | Promise<Recording>>;
}

interface SignedFormat extends Format {
  /** Whether a file is of this format. The first in the table that says so reads it. */
  matches(head: FileHead): boolean;
  /** A file with such a name that does not match is damaged, and is not tried as raw samples. */
  extensions?: string[];
}

const AXIS = ['sampleRateHz', 'centerHz', 'swapIq'] as const;

export const SIGNED_FORMATS: SignedFormat[] = [
  {
    matches: ({ bytes }) => isMcap(bytes),
    extensions: ['fsweep'],
    takes: [],
    load: async () => (await import('./fsweep/reader')).openFsweep,
  },
  {
    matches: ({ bytes }) => /^(a1b2(c3d4|3c4d)|(d4c3|4d3c)b2a1|0a0d0d0a)/.test(bytes.toString('hex', 0, 4)),
    extensions: ['pcap', 'pcapng'],
    takes: [...AXIS, 'channel'],
    load: async () => (await import('./vita49/reader')).openVita49Capture,
  },
  {
    matches: ({ bytes }) => /^(RIFF|RF64|BW64)[^]{4}WAVE/.test(bytes.toString('latin1', 0, 12)),
    extensions: ['wav'],
    takes: [...AXIS],
    load: async () => (await import('./wav/reader')).openWav,
  },
  {
    matches: ({ bytes }) => isTar(bytes),
    extensions: ['sigmf', 'iq.tar', 'tar'],
    takes: [...AXIS, 'channel'],
    load: async () => (await import('./tar')).openTar,
  },
  {
    matches: ({ bytes }) => /^BLUE(EEEI|IEEE|VAX|CRAY)/.test(bytes.toString('latin1', 0, 8)),
    extensions: ['blue', 'cdif'],
    takes: [...AXIS],
    load: async () => (await import('./blue')).openBlue,
  },
  {
    matches: ({ bytes }) => /^[145].{7}(5370eca0|9000000[1-6])/.test(bytes.toString('hex', 0, 8)),
    extensions: ['vrt'],
    takes: [],
    load: async () => (await import('./thinkrf/vrt')).openVrt,
  },
  {
    matches: ({ name, text }) => (/^\s*\{/.test(text) && text.includes('"core:')) || /\.sigmf-meta$/i.test(name),
    takes: [...AXIS, 'channel'],
    load: async () => (await import('./sigmf/reader')).openSigmfPair,
  },
  {
    matches: ({ text }) => isTraceCsvHeading(text),
    takes: [],
    load: async () => (await import('./traces/csv-reader')).openTraceCsv,
  },
  {
    matches: ({ text }) => VENDOR_CSV_HEADING.test(text),
    takes: [],
    load: async () => (await import('./thinkrf/csv')).openVendorCsv,
  },
  {
    matches: ({ text }) => isSm1809(text),
    extensions: ['cef'],
    takes: [],
    load: async () => (await import('./sm1809/reader')).openSm1809,
  },
  {
    matches: ({ text }) => isSweepLog(text),
    takes: [],
    load: async () => (await import('./sweep-log/reader')).openSweepLog,
  },
];

/** Another analyzer's trace, which has no signature. */
export const ANALYZER_TRACE: Format = {
  takes: ['channel', 'levelUnit', 'frequencyUnit', 'column', 'frequencyColumn'],
  load: async () => (await import('./traces/analyzer-trace')).openAnalyzerTrace,
};

export const RAW_IQ: Format = {
  takes: [...AXIS, 'format'],
  load: async () => (await import('./raw-iq')).openRawIq,
};
