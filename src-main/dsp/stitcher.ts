import { SettingError } from '../../src-shared/errors';
import { mergeFlags, type Flag } from '../../src-shared/flags';
import { awaitedLater } from '../../src-shared/rpc';
import { joinBytes, type SampleBlock } from '../../src-shared/samples';
import { binFrequencyHz, binsWithin, type FrequencyRange, type Grid, type Spectrum } from '../../src-shared/spectrum';
import { psToMs } from '../../src-shared/units';
import type { WindowName } from '../../src-shared/windows';
import type { FftEngine } from './fft';
import { fftSizeWithin, rbwOfSize } from './fft-size';
import type { PsdJob } from './psd';
import { dspThread } from './thread';

/** 256 MiB of bins: 27 GHz at an RBW of 1 kHz fits. */
const MAX_SWEEP_POINTS = 2 ** 26;
const BATCH_BYTES = 2 ** 19;
const MAX_BATCH_STEPS = 256;
const MAX_BYTES_IN_FLIGHT = 2 ** 22;
/** Early units round their tuning to this, so a step may be asked to reach that far past its band. */
const COARSEST_TUNING_HZ = 100e3;

export interface SweepGrid extends Grid {
  points: number;
  fftSize: number;
  rbwHz: number;
  window: WindowName;
}

/** The grid that starts a range and ends on the first bin at or past its end. */
export function sweepGrid(range: FrequencyRange, sampleRateHz: number, fftSize: number, window: WindowName): SweepGrid {
  const binHz = sampleRateHz / fftSize;
  const points = Math.ceil((range.highHz - range.lowHz) / binHz - 1e-6) + 1;
  if (points > MAX_SWEEP_POINTS) {
    const longest = fftSizeWithin(((MAX_SWEEP_POINTS - 2) * sampleRateHz) / (range.highHz - range.lowHz));
    // Sweep planning may lengthen an FFT by up to 15%.
    const rbwHz = Math.ceil(rbwOfSize(sampleRateHz, longest, window) / 0.85);
    throw new SettingError(
      `This sweep would have ${points} points, and the limit is ${MAX_SWEEP_POINTS}. Use an RBW of ${rbwHz} Hz, or a narrower span.`,
      -13004,
    );
  }
  return { startHz: range.lowHz, binHz, points, fftSize, window, rbwHz: rbwOfSize(sampleRateHz, fftSize, window) };
}

/** Joins the steps of one sweep, given in rising order. Each bin comes from exactly one step, or stays a gap. */
export class Stitcher {
  readonly #power: Float32Array;
  readonly #inFlight: { done: Promise<void>; bytes: number }[] = [];
  #batch: PsdJob[] = [];
  #batchBytes = 0;
  #nextBin = 0;
  #filledBins = 0;
  #flags: readonly Flag[] = [];
  #first: SampleBlock | null = null;

  constructor(
    private readonly grid: SweepGrid,
    private readonly engine: FftEngine = 'kiss',
  ) {
    this.#power = new Float32Array(grid.points).fill(NaN);
  }

  async add(step: SampleBlock): Promise<void> {
    const { grid } = this;
    const { lowHz, highHz } = step.info.usable;
    const slackHz = Math.max(grid.binHz, COARSEST_TUNING_HZ);
    const endsSweep = binFrequencyHz(grid, grid.points - 1) <= highHz + slackHz;
    const [reach, last] = binsWithin(grid, grid.points, {
      lowHz: lowHz - slackHz,
      highHz: endsSweep ? Infinity : highHz,
    });
    // The slack closes a seam; it does not reach into the place of a step that is missing.
    const first = reach <= this.#nextBin ? this.#nextBin : binsWithin(grid, grid.points, step.info.usable)[0];
    this.#first ??= step;
    if (last < first) return;

    if (first > this.#nextBin) await this.#send();
    const { fftSize, window } = grid;
    const points = last - first + 1;
    const startHz = binFrequencyHz(grid, first);
    this.#batch.push({ info: step.info, bytes: step.bytes, fftSize, window, startHz, points, engine: this.engine });
    this.#batchBytes += step.bytes.length;
    this.#nextBin = last + 1;
    this.#filledBins += points;
    this.#flags = mergeFlags(this.#flags, step.flags);
    if (this.#batchBytes >= BATCH_BYTES || this.#batch.length >= MAX_BATCH_STEPS) await this.#send();
  }

  async finish(): Promise<Spectrum> {
    await this.#send();
    for (const { done } of this.#inFlight) await done;
    const { startHz, binHz, rbwHz, window, points } = this.grid;
    const flags = mergeFlags(this.#flags, this.#filledBins < points ? ['missing-bins'] : []);
    const timeMs = psToMs(this.#first?.timePs ?? 0n);
    return { startHz, binHz, rbwHz, window, power: this.#power, unit: 'dBm', timeMs, flags };
  }

  /** Steps go to the worker in batches of one buffer, because a message costs as much as a short FFT. */
  async #send(): Promise<void> {
    const jobs = this.#batch;
    if (jobs.length === 0) return;
    const bytes = joinBytes(jobs.map((job) => job.bytes));
    let offset = 0;
    for (const job of jobs) job.bytes = bytes.subarray(offset, (offset += job.bytes.length));
    const endBin = this.#nextBin;
    const result = dspThread().run('powerOfSteps', jobs, [bytes.buffer]);
    const done = awaitedLater(result.then(({ joined }) => this.#power.set(joined, endBin - joined.length)));
    this.#inFlight.push({ done, bytes: this.#batchBytes });
    this.#batch = [];
    this.#batchBytes = 0;
    while (this.#inFlight.reduce((sum, batch) => sum + batch.bytes, 0) > MAX_BYTES_IN_FLIGHT) {
      await this.#inFlight.shift()?.done;
    }
  }
}
