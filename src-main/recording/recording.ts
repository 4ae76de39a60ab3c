import type { ChosenTable, RememberedChoices } from '../../src-shared/contract/table-choices';
import type { ColumnName } from '../../src-shared/table-choices';
import type { Settings } from '../../src-shared/contract/settings';
import { SettingError } from '../../src-shared/errors';
import type { FixLog } from '../../src-shared/fix-log';
import type { Letter } from '../../src-shared/letters';
import { blockDurationS, bytesPerSample, sampleCount, type SampleBlock } from '../../src-shared/samples';
import type { FrequencyRange, LevelUnit, NameableLevelUnit, Spectrum } from '../../src-shared/spectrum';
import { hasClock, type TimelineEvent } from '../../src-shared/timeline';
import { formatDuration, psToMs, secondsToPs, type FrequencyUnit } from '../../src-shared/units';
import type { WindowName } from '../../src-shared/windows';
import type { FftEngine } from '../dsp/fft';
import type { WorkOptions } from './work';

/** The signal time in one trace. It is fixed, so that no reading depends on the frame rate. */
export const FRAME_S = 0.04;

/** How samples were analysed when they were live, so that a replay gives the same numbers. */
export interface Analysis {
  fftSize: number;
  window: WindowName;
  range: FrequencyRange;
  averages: number;
}

export interface SamplesItem {
  kind: 'samples';
  block: SampleBlock;
  /** Missing just before this block. */
  lostSamples?: number;
  /** @internal */
  analysis?: Analysis;
}

/** What every source delivers. */
export type Item = SamplesItem | { kind: 'spectrum'; spectrum: Spectrum };

export interface InstrumentInfo {
  model: string;
  serial: string;
  firmware: string;
  simulated?: boolean;
  /** The user's level calibration, which is already in the data. */
  calibrationDb?: number;
  /** Set if the calibration is a table over frequency. `calibrationDb` is then the mean of its points. */
  calibrationTable?: [frequencyHz: number, offsetDb: number][];
  /** Whether the user takes the vendor's level for right, with no calibration. */
  acceptsVendorLevel?: boolean;
  /** In a recording that has no settings: its attenuation, gain and mode, as `describeFrontEnd` words them. */
  frontEnd?: string;
  /** Set where it was one of several in a window. `clockAheadMs` is its clock less that computer's, or null if unknown. */
  rack?: { letter: Letter; clockAheadMs: number | null };
}

export const instrumentName = ({ model, serial, simulated }: InstrumentInfo): string =>
  `${model} ${serial}${simulated ? ' (simulated)' : ''}`;
/** The text of a gap in which the user had stopped the run. Any other gap is a fault. */
export const STOPPED = 'Stopped.';
export const SIMULATED_WARNING = 'This data is simulated. It was not measured.';

/** What may be wrong with a whole source. @internal */
type Doubts = { instrument?: InstrumentInfo | null; warnings: readonly string[] };

/** Of a recording or a receiver, as they stand now. @internal */
export const sourceDoubts = (source: Recording | { info: InstrumentInfo; warnings: readonly string[] }): Doubts =>
  'read' in source ? source.info : { instrument: source.info, warnings: source.warnings };

/** A trace that has lost its instrument still has the warning. @internal */
export const isSimulated = ({ instrument, warnings }: Doubts): boolean =>
  instrument?.simulated ?? warnings.includes(SIMULATED_WARNING);

/** A result's warnings, each once: those of its source, and then its own. @internal */
export const warningsWith = (source: Doubts, ...own: (string | false | null | undefined)[]): string[] =>
  [...new Set([isSimulated(source) && SIMULATED_WARNING, ...source.warnings, ...own])].filter(
    (text) => typeof text === 'string',
  );

/** What a recording holds. What is unknown or does not apply is null. */
export interface Contents {
  /** In ms since 1970; 0 for a file that has no clock. */
  startMs: number;
  endMs: number;
  range: FrequencyRange;
  unit: LevelUnit;
  sampleRateHz: number | null;
  centerHz: number | null;
  samples: number | null;
  sweeps: number | null;
  lostSamples: number | null;
}

export interface RecordingInfo extends Contents {
  format: string;
  name: string;
  channels: number;
  /** Where the channels are another analyzer's traces. */
  channelNames?: string[];
  instrument: InstrumentInfo | null;
  warnings: string[];
  /** @internal Whether it is of complex samples, for a format whose I and Q can be swapped. */
  isIq?: boolean;
  /** @internal The facts that the user may state of its file. */
  takes?: (keyof OpenOptions)[];
  /** @internal Whether it is a live run's own data, and so is cut into frames as it was then. */
  wasLive?: boolean;
  /** @internal Whether its sweeps are stored as samples. */
  keepsSweepSamples?: boolean;
  /** @internal Whether it is only the start of its file, as `firstLook` allows. */
  isOnlyStart?: boolean;
}

/** How to analyse sweeps that are stored as samples. */
export interface ReadOptions {
  window?: WindowName;
  rbwHz?: number;
  fftSize?: number;
  engine?: FftEngine;
  /** @internal The caller is done with a block's bytes when it asks for the next, so one buffer may serve them all. */
  reuseBuffer?: boolean;
  /** @internal Gives only the flags that the file states, and does not look for clipping. */
  asStored?: boolean;
  /** @internal The caller wants only about so many samples, so a block need hold no more. */
  blockSamples?: number;
}

/** What a file may not state. An option that the file cannot follow is an error. */
export interface OpenOptions extends WorkOptions {
  /** The samples of a raw file: `cu8`, `cs8`, `cs16`, `cf32` or a SigMF datatype. */
  format?: string;
  /** This and the centre override what an uncalibrated IQ file states. */
  sampleRateHz?: number;
  centerHz?: number;
  /** Exchanges I and Q, for a file whose spectrum is mirrored about its centre. */
  swapIq?: boolean;
  /** Counted from 0. In another analyzer's export, each trace is a channel. */
  channel?: number;
  /** These two are for another analyzer's trace. They override what it states. */
  levelUnit?: NameableLevelUnit;
  frequencyUnit?: FrequencyUnit;
  /** Its levels and its frequencies, each by a heading or a number from 1. By default, every column of levels opens. */
  column?: ColumnName;
  frequencyColumn?: ColumnName;
  /** @internal Finds what the user chose for a trace with the same headings. */
  recallChoices?: (sha256: string) => RememberedChoices | undefined;
  /** @internal Called as the reading of a trace's table begins. */
  onTable?: (table: ChosenTable) => void;
  /** The RBW of a trace that does not state one. A stated RBW is never changed. */
  traceRbwHz?: number;
  /** Takes the levels of a ThinkRF analyzer that was not calibrated for right, although they may be 6 dB low. */
  acceptVendorLevel?: boolean;
  /** @internal The serial numbers of the analyzers for which the user has said so before. Asked for only if needed. */
  acceptedSerials?: () => readonly string[] | Promise<readonly string[]>;
  /** @internal If the file would take long to open, its start is enough. */
  firstLook?: boolean;
}

/** @internal */
export interface SettingsChange {
  timeMs: number;
  settings: Settings;
}

/** One of several traces in a file. */
export interface NamedTrace {
  name: string;
  /** The `channel` that opens it alone. */
  channel: number;
  spectrum: Spectrum;
}

/** @internal SigMF fields that are carried along unread. */
export type OtherFields = Record<string, unknown>;

/** @internal A sample's number in the stream that it was taken from. */
export interface SampleOrigin {
  index: bigint;
  timePs: bigint;
  rateHz: number;
}

export interface Recording {
  info: RecordingInfo;
  fixes: FixLog;
  events: TimelineEvent[];
  /** @internal */
  settings: SettingsChange[];
  /** Set where a file holds several traces and none was chosen. `read` gives the first, and a limit is held against them all. */
  traces?: NamedTrace[];
  /** @internal Other tools' fields in a SigMF file. Those of its annotations are on their events. */
  sigmf?: { global?: OtherFields; captures: { timeMs: number; fields?: OtherFields; origin?: SampleOrigin }[] };
  /** In order of time, from the sweep in force or the sample at `fromMs`, which is on the clock of `info.startMs`. */
  read(fromMs?: number, options?: ReadOptions): AsyncIterable<Item>;
  close(): Promise<void>;
}

/** Notes added to a recording afterwards live beside it, so that the recording itself is never changed. */
export const notesPath = (recordingPath: string): string =>
  `${recordingPath.replace(/\.sigmf-data$/, '.sigmf-meta')}.notes.json`;

/** All that may hold a recording's notes. Either half of a SigMF pair may have some under its own name. @internal */
export const notesPaths = (recordingPath: string): string[] => [
  ...new Set([notesPath(recordingPath), `${recordingPath.replace(/\.sigmf-meta$/, '.sigmf-data')}.notes.json`]),
];

/** Whether a recording can be analysed at another RBW. @internal */
export const holdsSamples = ({ samples, keepsSweepSamples }: RecordingInfo): boolean =>
  Boolean(samples || keepsSweepSamples);

export const itemStartMs = (item: Item): number =>
  item.kind === 'samples' ? psToMs(item.block.timePs) : item.spectrum.timeMs;
export const itemEndMs = (item: Item): number =>
  itemStartMs(item) + (item.kind === 'samples' ? 1000 * blockDurationS(item.block) : 0);
export const itemBytes = (item: Item): number =>
  (item.kind === 'samples' ? item.block.bytes : item.spectrum.power).byteLength;

/** An item that may be kept, from one whose samples are only lent. @param spare memory to use if it fits */
export function keepItem(item: Item, spare?: Uint8Array): Item {
  if (item.kind !== 'samples') return item;
  const { length } = item.block.bytes;
  const bytes = spare?.length === length ? spare : Buffer.allocUnsafeSlow(length);
  bytes.set(item.block.bytes);
  return { ...item, block: { ...item.block, bytes } };
}

/** The samples of a block from `first` up to `end`. They share its memory. @internal */
export function sliceBlock(block: SampleBlock, first: number, end: number): SampleBlock {
  const { sampleRateHz, datatype } = block.info;
  const bytes = block.bytes.subarray(first * bytesPerSample(datatype), end * bytesPerSample(datatype));
  const timePs = block.timePs + secondsToPs(first / sampleRateHz);
  return { ...block, bytes, timePs, continues: block.continues && first === 0 };
}

/** The samples of a block between two times. Null if there are none. */
export function clipBlock(block: SampleBlock, fromMs: number, toMs = Infinity): SampleBlock | null {
  const startMs = psToMs(block.timePs);
  const [first, end] = [fromMs, toMs].map((timeMs) =>
    Math.max(0, Math.round(((timeMs - startMs) / 1000) * block.info.sampleRateHz)),
  );
  return first >= Math.min(end, sampleCount(block)) ? null : sliceBlock(block, first, end);
}

/** The same recording, with each item replaced by a rewriter's items. Each read gets a rewriter of its own. @internal */
export function withItemsRewritten(
  recording: Recording,
  newRewriter: (fromMs: number, options: ReadOptions) => (item: Item) => Iterable<Item>,
): Recording {
  const { info, fixes, events, settings, traces, sigmf } = recording;
  async function* read(fromMs?: number, options?: ReadOptions): AsyncGenerator<Item> {
    const rewrite = newRewriter(fromMs ?? -Infinity, options ?? {});
    for await (const item of recording.read(fromMs, options)) for (const part of rewrite(item)) yield part;
  }
  return { info, fixes, events, settings, traces, sigmf, read, close: () => recording.close() };
}

export function checkStretch(
  { name, startMs, endMs }: RecordingInfo,
  stretch: { fromMs?: number; toMs?: number },
): void {
  const { fromMs = startMs, toMs = endMs } = stretch;
  if (hasClock(startMs) && [fromMs, toMs].some((timeMs) => Number.isFinite(timeMs) && !hasClock(timeMs))) {
    throw new SettingError(`Times in ${name} count from 1970. Add its start, info.startMs, to a time into it.`);
  }
  if (!(fromMs <= endMs && toMs >= startMs)) {
    throw new SettingError(`That time lies outside ${name}, which lasts ${formatDuration((endMs - startMs) / 1000)}.`);
  }
  if (toMs < fromMs) throw new SettingError('A stretch of time must end after its start.');
}

/** Exactly the sweeps and samples that lie in a stretch of time. */
export async function* readStretch(
  recording: Recording,
  fromMs = -Infinity,
  toMs = Infinity,
  options?: ReadOptions,
): AsyncGenerator<Item> {
  for await (const item of recording.read(fromMs, options)) {
    if (itemStartMs(item) > toMs) return;
    if (item.kind === 'spectrum') {
      if (item.spectrum.timeMs >= fromMs) yield item;
      continue;
    }
    const block = clipBlock(item.block, fromMs, toMs);
    if (block) yield { ...item, block };
  }
}
