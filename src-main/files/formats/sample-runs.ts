import { MissingFactsError, SettingError } from '../../../src-shared/errors';
import { mergeFlags, type Flag } from '../../../src-shared/flags';
import { bytesPerSample, isComplex, type SampleInfo } from '../../../src-shared/samples';
import { lastAtOrBefore, type TimelineEvent } from '../../../src-shared/timeline';
import { psToMs, secondsToPs } from '../../../src-shared/units';
import { reusedBuffer, type Allocate, type ByteFile } from '../io/byte-file';
import type { Item, OpenOptions, ReadOptions, Recording } from '../../recording/recording';
import { Inventory } from '../../recording/inventory';
import { fileRecording, type Found } from './file-recording';

/** The most chunks, captures or packets that a file's samples may come in. */
export const MAX_RUNS = 2_000_000;
const BLOCK_BYTES = 2 ** 21;

/** Samples that lie side by side in a file. */
export interface SampleRun {
  offset: number;
  samples: number;
  info: SampleInfo;
  /** Absent where the run directly follows the one before. */
  timePs?: bigint;
  lostSamples?: number;
  flags?: readonly Flag[];
}

interface SampleFile extends Pick<Found, 'format' | 'warnings' | 'channels' | 'instrument' | 'fixes'> {
  runs: SampleRun[];
  /** The bytes from one sample to the next, where channels are interleaved. */
  strideBytes?: number;
  /** The width of each stored scalar, where it is narrower than the datatype's and packed. */
  packed?: { bits: number; littleEndian: boolean };
  /** Turns stored samples into those of the datatype, which are as long. The stored bytes must not be changed. */
  convert?: (stored: Uint8Array) => Uint8Array;
  centerKnown?: boolean;
  /** Given the time of any sample, counted through all runs. */
  events?: (timeOfSampleMs: (sample: number) => number) => TimelineEvent[];
}

const FACT_NAMES = { format: 'sample format', sampleRateHz: 'sample rate', centerHz: 'centre frequency' };
type Fact = keyof typeof FACT_NAMES;

export function missingFacts(file: ByteFile, facts: Partial<Record<Fact, unknown>>): MissingFactsError {
  const missing = (Object.keys(facts) as Fact[]).filter((fact) => facts[fact] === undefined);
  const names = missing.map((fact) => FACT_NAMES[fact]).join(' or ');
  return new MissingFactsError(`${file.name} does not state its ${names}.`, missing);
}

/** For a file whose levels and axis were worked out together: changing one fact would make the others wrong. */
export function refuseOverrides(file: ByteFile, { sampleRateHz, centerHz }: OpenOptions): void {
  if (sampleRateHz === undefined && centerHz === undefined) return;
  throw new SettingError(`${file.name} has a frequency axis of its own. Open it without a rate or a centre.`);
}

/** Refuses a channel that the file lacks. Returns the warning for a file that has several. */
export function checkChannel(channel: number, channels: number): string[] {
  if (!(Number.isInteger(channel) && channel >= 0 && channel < channels)) {
    const own = channels === 1 ? 'only channel 0' : `channels 0 to ${channels - 1}`;
    throw new SettingError(`This file has ${own}, not ${channel}.`);
  }
  return channels > 1 ? [`The file has ${channels} channels. This is channel ${channel}, counted from 0.`] : [];
}

/** How many samples to read, of those that a file holds and those that its header announces. */
export function wholeSamples(file: ByteFile, held: number, announced: number | undefined, warnings: string[]): number {
  if (announced === undefined || announced <= held) return announced ?? held;
  warnings.push(`The file announces ${announced} samples, and holds ${held}. It was probably cut short.`);
  file.missing = 'end';
  return held;
}

/** Widens packed scalars to whole words of the same full scale, little-endian. */
function unpack(bytes: Buffer, scalars: number, { bits, littleEndian }: NonNullable<SampleFile['packed']>): Uint8Array {
  const words = bits > 16 ? new Int32Array(scalars) : new Int16Array(scalars);
  for (let index = 0; index < scalars; index++) {
    const at = Math.floor((index * bits) / 8);
    const a = bytes[at];
    const b = bytes[at + 1] ?? 0;
    const c = bytes[at + 2] ?? 0;
    const top =
      (littleEndian ? (c << 24) | (b << 16) | (a << 8) : (a << 24) | (b << 16) | (c << 8)) << ((index * bits) % 8);
    words[index] = ((top >> (32 - bits)) << (32 - bits)) >> (bits > 16 ? 0 : 16);
  }
  return new Uint8Array(words.buffer);
}

async function readSamples(
  file: ByteFile,
  layout: SampleFile,
  run: SampleRun,
  first: number,
  count: number,
  allocate?: Allocate,
): Promise<Uint8Array> {
  const sampleBytes = bytesPerSample(run.info.datatype);
  const scalars = isComplex(run.info.datatype) ? 2 : 1;
  const stride = layout.packed ? (scalars * layout.packed.bits) / 8 : (layout.strideBytes ?? sampleBytes);
  const length = Math.ceil((count - 1) * stride + (layout.packed ? stride : sampleBytes));
  const bytes = await file.read(run.offset + first * stride, length, allocate);
  if (bytes.length < length) throw file.error('it became shorter while it was open.');
  if (layout.packed) return unpack(bytes, count * scalars, layout.packed);
  if (stride === sampleBytes) return bytes;
  const own = new Uint8Array(count * sampleBytes);
  for (let at = 0; at < own.length; at++) own[at] = bytes[Math.floor(at / sampleBytes) * stride + (at % sampleBytes)];
  return own;
}

/** Makes a recording of any file whose samples can be found by offset. */
export function recordingOfRuns(file: ByteFile, layout: SampleFile): Recording {
  const inventory = new Inventory();
  let basePs = 0n;
  let sinceBase = 0;
  let counted = 0;
  let last: SampleInfo | null = null;
  const runs = layout.runs
    .filter((run) => run.samples > 0)
    .map((run) => {
      const { sampleRateHz, zeroHz } = run.info;
      if (!(sampleRateHz >= 1e-3 && sampleRateHz <= 1e12)) {
        throw file.error(`a sample rate of ${sampleRateHz} Hz is not possible.`);
      }
      if (!(Math.abs(zeroHz) <= 5e11)) throw file.error(`a centre of ${zeroHz} Hz is not possible.`);
      const followsPs = basePs + secondsToPs(sinceBase / (last ?? run.info).sampleRateHz);
      const continues = run.timePs === undefined && last === run.info;
      const lostPs = secondsToPs((run.lostSamples ?? 0) / sampleRateHz);
      // The timeline only runs forward, whatever a file's clock does.
      const timePs = run.timePs !== undefined && run.timePs > followsPs ? run.timePs : followsPs + lostPs;
      [basePs, sinceBase, last] = continues ? [basePs, sinceBase + run.samples, last] : [timePs, run.samples, run.info];
      inventory.addSamples(psToMs(timePs), run.samples, run.info, run.lostSamples);
      return { ...run, timePs, timeMs: psToMs(timePs), continues, firstSample: (counted += run.samples) - run.samples };
    });
  if (!inventory.contents) throw file.error('it holds no samples.');

  async function* read(fromMs = -Infinity, options: ReadOptions = {}): AsyncGenerator<Item> {
    const allocate = options.reuseBuffer ? reusedBuffer() : undefined;
    for (let index = Math.max(0, lastAtOrBefore(runs, fromMs)); index < runs.length; index++) {
      const run = runs[index];
      const { info } = run;
      // Packed samples start on a whole byte every fourth sample.
      const wanted = Math.max(0, Math.round(((fromMs - run.timeMs) / 1000) * info.sampleRateHz));
      const fitting = BLOCK_BYTES / (layout.strideBytes ?? bytesPerSample(info.datatype));
      const blockSamples = 8 * Math.ceil(Math.min(fitting, options.blockSamples ?? Infinity) / 8);
      for (let first = layout.packed ? wanted - (wanted % 8) : wanted; first < run.samples; first += blockSamples) {
        const count = Math.min(blockSamples, run.samples - first);
        const stored = await readSamples(file, layout, run, first, count, allocate);
        const bytes = layout.convert?.(stored) ?? stored;
        const timePs = run.timePs + secondsToPs(first / info.sampleRateHz);
        const lostSamples = first === 0 ? run.lostSamples : 0;
        const flags = mergeFlags(run.flags ?? [], lostSamples ? ['lost-samples'] : []);
        const continues = first > 0 || run.continues;
        yield { kind: 'samples', block: { info, bytes, timePs, continues, flags }, lostSamples };
      }
    }
  }
  // Keyed by sample and not by time, for the same binary search.
  const firstSamples = layout.events ? runs.map(({ firstSample }) => ({ timeMs: firstSample })) : [];
  const timeOfSampleMs = (sample: number): number => {
    const run = runs[Math.max(0, lastAtOrBefore(firstSamples, sample))];
    return run.timeMs + (1000 * (sample - run.firstSample)) / run.info.sampleRateHz;
  };
  for (const event of layout.events?.(timeOfSampleMs) ?? []) inventory.addEvent(event);
  const { format, warnings, channels, instrument, fixes, centerKnown = true } = layout;
  const isIq = runs.every(({ info }) => isComplex(info.datatype));
  const contents = { ...inventory.contents, centerHz: centerKnown ? inventory.contents.centerHz : null };
  return fileRecording(file, contents, {
    format,
    isIq,
    warnings,
    channels,
    instrument,
    fixes,
    events: inventory.events,
    read,
  });
}
