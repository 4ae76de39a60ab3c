import type { Flag } from './flags';
import type { FrequencyRange, Ghost, LevelUnit } from './spectrum';
import { secondsToPs } from './units';
import { sumBy } from './lists';

type ScalarType = 'i8' | 'u8' | `${'i16' | 'u16' | 'i32' | 'u32' | 'f32' | 'f64'}_${'le' | 'be'}`;
/** A sample's encoding, named as in SigMF: complex or real, then the scalar. */
export type Datatype = `${'c' | 'r'}${ScalarType}`;

export const isDatatype = (text: string): text is Datatype => /^[cr]([iu]8|([iu](16|32)|f(32|64))_[lb]e)$/.test(text);
export const isComplex = (datatype: Datatype): boolean => datatype[0] === 'c';
/** By the first digit of its bits. */
const SCALAR_BYTES: Record<string, number> = { 8: 1, 1: 2, 3: 4, 6: 8 };
export const bytesPerScalar = (datatype: Datatype): number => SCALAR_BYTES[datatype[2]];
export const bytesPerSample = (datatype: Datatype): number => bytesPerScalar(datatype) * (isComplex(datatype) ? 2 : 1);

/** A receiver's gain error, at even steps across a range of frequencies in the samples (not RF). */
export interface GainResponse extends FrequencyRange {
  gainsDb: number[];
}

/** All that it takes to turn raw samples into levels at radio frequencies. */
export interface SampleInfo {
  datatype: Datatype;
  sampleRateHz: number;
  /** The radio frequency of 0 Hz in the samples. */
  zeroHz: number;
  /** If set, frequency f in the samples is `zeroHz - f` on the air; otherwise `zeroHz + f`. */
  inverted: boolean;
  /** The radio frequencies that the receiver's filters pass flat. */
  usable: FrequencyRange;
  unit: LevelUnit;
  /** Added to dBFS to give `unit`. */
  gainDb: number;
  /** Subtracted from the spectrum. */
  response: GainResponse | null;
  removeDc: boolean;
  correctIq: boolean;
  /** @internal A line at the centre with more power than this, of a full scale of 1, holds a carrier and is not removed. */
  mostSpikePower?: number;
  /** @internal At the start, with a full scale of 1: the mean of I and Q, and the power of any signal that was a part of it. */
  center?: { i: number; q: number; signalPower: number };
  /** @internal The most that the signals which lay one sample rate away at the start may show, with a full scale of 1. */
  aliases?: { rbwHz: number; ghosts: Ghost[] };
  /** @internal The signals that were shown to be no aliases. In samples with the flag `unchecked`, any other may be one. */
  cleared?: SampleInfo['aliases'];
  /** @internal Set for every SDR. Whether images may be left after `correctIq`, as where the imbalance changes across the band. */
  hasImages?: boolean;
}

/** Samples with no gap among them. */
export interface SampleBlock {
  info: SampleInfo;
  bytes: Uint8Array;
  /** Time of the first sample, since 1970; from 0 for a file that has no clock. */
  timePs: bigint;
  /** Whether the first sample directly follows the block before, with the same `info`. */
  continues: boolean;
  flags: readonly Flag[];
}

export const sampleCount = (block: SampleBlock): number => block.bytes.length / bytesPerSample(block.info.datatype);
export const totalSamples = (blocks: readonly SampleBlock[]): number => sumBy(blocks, sampleCount);
export const blockDurationS = (block: SampleBlock): number => sampleCount(block) / block.info.sampleRateHz;
export const blockEndPs = (block: SampleBlock): bigint => block.timePs + secondsToPs(blockDurationS(block));

/** The radio frequencies that the samples can represent, filter skirts included. */
export function nyquistRange(
  info: Pick<SampleInfo, 'datatype' | 'sampleRateHz' | 'zeroHz' | 'inverted'>,
): FrequencyRange {
  const halfHz = info.sampleRateHz / 2;
  const complex = isComplex(info.datatype);
  return {
    lowHz: info.zeroHz - (complex || info.inverted ? halfHz : 0),
    highHz: info.zeroHz + (complex || !info.inverted ? halfHz : 0),
  };
}

/** Describes samples that come with no calibration and get no corrections. */
export function plainSampleInfo(datatype: Datatype, sampleRateHz: number, centerHz: number): SampleInfo {
  const axis = { datatype, sampleRateHz, zeroHz: centerHz, inverted: false };
  const usable = nyquistRange(axis);
  return { ...axis, usable, unit: 'dBFS', gainDb: 0, response: null, removeDc: false, correctIq: false };
}

/** It shares their memory. */
export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export function joinInto<Values extends Uint8Array | Float32Array>(
  into: Values,
  parts: readonly ArrayLike<number>[],
): Values {
  let offset = 0;
  for (const part of parts) {
    into.set(part, offset);
    offset += part.length;
  }
  return into;
}

const lengthOf = (parts: readonly { length: number }[]): number => sumBy(parts, ({ length }) => length);
export const joinBytes = (parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> =>
  joinInto(new Uint8Array(lengthOf(parts)), parts);
export const joinFloats = (parts: readonly Float32Array[]): Float32Array<ArrayBuffer> =>
  joinInto(new Float32Array(lengthOf(parts)), parts);
