// Sweep steps go to a DSP thread many at a time, as columns of numbers: cloning an object costs more than a short FFT.
import type { SampleInfo } from '../../src-shared/samples';
import { borrow, copyBytes, release, type SharedBytes } from './buffer-pool';
import { computeLentPower, type PsdJob } from './psd';

const BATCH_BYTES = 2 ** 20;

/** A job whose samples are the first `length` bytes of some packets. */
interface Step extends Omit<PsdJob, 'bytes'> {
  packets: readonly { bytes: Uint8Array }[];
  length: number;
}

/** Neighbouring steps. Each is like `like`, but for its own entry in each column. */
interface StepsJob {
  like: Omit<PsdJob, 'bytes'>;
  columns: Record<'endByte' | 'points' | 'startHz' | 'zeroHz' | 'gainDb', number[]>;
  samples: SharedBytes;
  /** Receives the floats of their mean power, joined. */
  power: SharedBytes;
}

const alike = (a: SampleInfo, b: SampleInfo): boolean =>
  a.datatype === b.datatype &&
  a.sampleRateHz === b.sampleRateHz &&
  a.inverted === b.inverted &&
  a.removeDc === b.removeDc &&
  a.correctIq === b.correctIq &&
  a.response?.gainsDb === b.response?.gainsDb &&
  a.response?.lowHz === b.response?.lowHz;

/** Gathers steps of one FFT size and window. */
export class StepBatch {
  readonly #like: StepsJob['like'];
  readonly #columns: StepsJob['columns'] = { endByte: [], points: [], startHz: [], zeroHz: [], gainDb: [] };
  readonly #samples: SharedBytes;
  #usedBytes = 0;
  #points = 0;

  constructor(first: Step) {
    const { info, fftSize, window, engine, startHz, points } = first;
    this.#like = { info, fftSize, window, engine, startHz, points };
    this.#samples = borrow(Math.max(BATCH_BYTES, first.length));
    this.tryAdd(first);
  }

  get heldBytes(): number {
    return this.#samples.length;
  }

  /** Copies the step's samples. False if it needs a batch of its own. */
  tryAdd({ info, packets, length, startHz, points }: Step): boolean {
    const endByte = this.#usedBytes + length;
    if (endByte > this.#samples.length || !alike(info, this.#like.info)) return false;
    for (const { bytes } of packets) {
      const wanted = bytes.subarray(0, endByte - this.#usedBytes);
      copyBytes(this.#samples.buffer, this.#usedBytes, wanted);
      this.#usedBytes += wanted.length;
    }
    this.#points += points;
    this.#columns.endByte.push(endByte);
    this.#columns.points.push(points);
    this.#columns.startHz.push(startHz);
    this.#columns.zeroHz.push(info.zeroHz);
    this.#columns.gainDb.push(info.gainDb);
    return true;
  }

  /** Has `compute` work the steps out, and puts their bins into `sweep`, up to `endBin`. */
  async finish(compute: (job: StepsJob) => Promise<void>, sweep: Float32Array, endBin: number): Promise<void> {
    const power = borrow(4 * this.#points);
    await compute({ like: this.#like, columns: this.#columns, samples: this.#samples, power });
    copyBytes(sweep.buffer, sweep.byteOffset + 4 * (endBin - this.#points), power);
    release(power);
    release(this.#samples);
  }
}

export function computeSteps({ like, columns, samples, power }: StepsJob): void {
  const job = { ...like, bytes: samples };
  let filledBytes = 0;
  columns.points.forEach((points, step) => {
    job.bytes = samples.subarray(step > 0 ? columns.endByte[step - 1] : 0, columns.endByte[step]);
    job.points = points;
    job.startHz = columns.startHz[step];
    job.info.zeroHz = columns.zeroHz[step];
    job.info.gainDb = columns.gainDb[step];
    const { mean } = computeLentPower(job);
    copyBytes(power.buffer, filledBytes, new Uint8Array(mean.buffer, mean.byteOffset, mean.byteLength));
    filledBytes += mean.byteLength;
  });
}
