// Gathers the gap-free samples that a search for cells works on.
import { flagsOf } from '../../../src-shared/flags';
import {
  blockDurationS,
  bytesPerSample,
  joinInto,
  type SampleBlock,
  type SampleInfo,
} from '../../../src-shared/samples';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import { sumBy } from '../../../src-shared/lists';

/** Samples with no gap, and the frequencies in them at which a cell's centre is looked for. */
export interface CellCapture {
  block: SampleBlock;
  range: FrequencyRange;
}

/** Four of LTE's broadcast periods. More adds little. */
export const LONGEST_CAPTURE_S = 0.16;
const MAX_CAPTURE_SAMPLES = 2 ** 24;
/** Short runs are gathered until they add up to two of NR's usual periods. */
const ENOUGH_S = 0.04;
const MAX_RUNS = 32;

/** Its bytes are shared, so that the DSP threads need no copy for each job. */
export function joined(parts: SampleBlock[]): SampleBlock {
  const shared = new Uint8Array(new SharedArrayBuffer(sumBy(parts, (part) => part.bytes.length)));
  const bytes = joinInto(
    shared,
    parts.map((part) => part.bytes),
  );
  return { ...parts[0], bytes, continues: false, flags: flagsOf(parts) };
}

const lengthS = (run: SampleBlock[]): number => sumBy(run, blockDurationS);

/** Takes the blocks of one tuning, and keeps the longest runs among the first. */
export class RunGatherer {
  readonly #runs: SampleBlock[][] = [];
  readonly #mostBytes: number;
  #runBytes = 0;
  #allBytes = 0;
  isFull = false;

  constructor(
    readonly info: SampleInfo,
    wantedS = LONGEST_CAPTURE_S,
  ) {
    const samples = Math.min(MAX_CAPTURE_SAMPLES, Math.ceil(wantedS * info.sampleRateHz));
    this.#mostBytes = samples * bytesPerSample(info.datatype);
  }

  /** The kept samples are copied. */
  add(block: SampleBlock): void {
    if (this.isFull) return;
    if (!block.continues || this.#runs.length === 0) {
      this.isFull = this.#runs.length === MAX_RUNS || this.#allBytes >= this.#mostBytes;
      if (this.isFull) return;
      this.#runs.push([]);
      this.#runBytes = 0;
    }
    const bytes = new Uint8Array(block.bytes.subarray(0, this.#mostBytes - this.#runBytes));
    this.#runs[this.#runs.length - 1].push({ ...block, bytes });
    this.#runBytes += bytes.length;
    this.#allBytes += bytes.length;
    this.isFull = this.#runBytes === this.#mostBytes;
  }

  captures(range: FrequencyRange): CellCapture[] {
    const longestFirst = this.#runs.toSorted((a, b) => lengthS(b) - lengthS(a));
    return longestFirst
      .filter((_, index) => lengthS(longestFirst.slice(0, index).flat()) < ENOUGH_S)
      .map((run) => ({ block: joined(run), range }));
  }
}
