// Gathers the gap-free samples that a search for cells works on.
import {
  blockDurationS,
  sampleCount,
  totalSamples,
  type SampleBlock,
  type SampleInfo,
} from '../../../src-shared/samples';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import { sumBy } from '../../../src-shared/lists';
import { CaptureCutter } from '../../recording/capture-cutter';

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

/** Takes the blocks of one tuning until it has one whole capture, or as much in short ones. It keeps the longest. */
export class RunGatherer {
  readonly #runs: SampleBlock[] = [];
  readonly #wantedSamples: number;
  readonly #cutter = new CaptureCutter(() => this.#wantedSamples);
  isFull = false;

  constructor(info: SampleInfo, wantedS = LONGEST_CAPTURE_S) {
    this.#wantedSamples = Math.min(MAX_CAPTURE_SAMPLES, Math.ceil(wantedS * info.sampleRateHz));
  }

  /** The block may be lent. */
  add(block: SampleBlock): void {
    if (this.isFull) return;
    for (const run of this.#cutter.push(block)) {
      this.isFull = this.#runs.push(run) === MAX_RUNS || totalSamples(this.#runs) >= this.#wantedSamples;
      if (this.isFull) return;
    }
  }

  /** Call it after the last block. */
  captures(range: FrequencyRange): CellCapture[] {
    const longestFirst = [...this.#runs, ...this.#cutter.finish()].sort((a, b) => sampleCount(b) - sampleCount(a));
    return longestFirst
      .filter((_, index) => sumBy(longestFirst.slice(0, index), blockDurationS) < ENOUGH_S)
      .map((block) => ({ block, range }));
  }
}
