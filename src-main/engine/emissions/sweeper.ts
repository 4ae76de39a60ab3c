// What the harmonics and spurious runs need of a receiver.
import type { z } from 'zod';
import { FieldsweepError, SettingError } from '../../../src-shared/errors';
import type { FrequencyRange, Spectrum } from '../../../src-shared/spectrum';
import { describeIssue } from '../../../src-shared/validation';
import type { CaptureRequest, Receiver } from '../../receivers/receiver';
import type { WorkOptions } from '../../recording/work';
import type { Correct } from './transmitter-watch';

export interface Sweeper {
  /** What the receiver can reach. */
  range: FrequencyRange;
  /** Gives `count` corrected sweeps. */
  sweeps(range: FrequencyRange, rbwHz: number, count: number, work: WorkOptions): AsyncIterable<Spectrum>;
}

export const OUT_OF_REACH = 'The receiver cannot reach it.';

/** For what a script or the command line gives. @param what names it in the error */
export function checked<Schema extends z.ZodType>(schema: Schema, value: unknown, what: string): z.infer<Schema> {
  const result = schema.safeParse(value);
  if (!result.success) throw new SettingError(`${what}: ${describeIssue(result.error)}`);
  return result.data;
}

/** @param frontEnd such as the attenuation, which is the same for every sweep */
export function sweeperOf(receiver: Receiver, frontEnd: Partial<CaptureRequest>, correct: Correct): Sweeper {
  return {
    range: receiver.can.range,
    async *sweeps({ lowHz, highHz }, rbwHz, count, { signal = new AbortController().signal, onProgress }) {
      signal.throwIfAborted();
      const capture = await receiver.request({ ...frontEnd, kind: 'sweep', startHz: lowHz, stopHz: highHz, rbwHz });
      let done = 0;
      for await (const item of capture.items({ signal, onProgress: (share) => onProgress?.((done + share) / count) })) {
        if (item.kind !== 'spectrum') continue;
        yield correct(item.spectrum);
        if (++done === count) return;
      }
      signal.throwIfAborted();
      throw new FieldsweepError('The receiver sent no data.');
    },
  };
}
