// The way to an SDR's samples. Each kind makes sure in its own manner that none of them is older than the last tuning.
import { ConnectionError } from '../errors';
import type { Rate } from './radio';

export interface Tuning {
  centerHz: number;
  sampleRateHz: number;
  gainDb: number;
  /** If not given, the radio keeps its own correction. One that this link has sent is taken back, to 0. */
  ppm?: number;
}

/** The correction to send after an earlier one. Undefined leaves the radio its own. */
export const ppmToSend = ({ ppm }: Tuning, sentPpm: number | undefined): number | undefined => ppm ?? (sentPpm && 0);

/** All of a tuning but its frequency. */
export interface SetUp extends Pick<Tuning, 'gainDb' | 'ppm'> {
  rate: Rate;
}

/** Times in this file are those of `performance.now()`. */
export interface Tuned {
  /** Where the radio really is. */
  centerHz: number;
  /** When the first sample that `read` will give was taken. */
  takenMs: number;
}

/** Samples that directly follow the last ones in the stream. */
export interface Piece {
  bytes: Uint8Array;
  arrivedMs: number;
}

export interface SampleLink {
  readonly datatype: 'cu8' | 'ci8' | 'ci16_le' | 'cf32_le';
  tune(tuning: Tuning, signal: AbortSignal): Promise<Tuned>;
  /** Null if samples are known to be lost. No more come until the next `tune`. */
  read(signal: AbortSignal): Promise<Piece | null>;
  /** Drops all samples until the next `tune`. */
  rest(): void;
  /** Absent if the radio has none. It is switched off when the link closes. */
  setBiasTee?(isOn: boolean): Promise<void>;
  close(): Promise<void>;
}

/** The radio did not take a tuning. It may take others, unless it is gone. */
export class TuningError extends ConnectionError {}
