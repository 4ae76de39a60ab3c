// What `sweep` and `record` do, for a receiver of any kind.
import { SettingError } from '../../src-shared/errors';
import type { FrequencyRange, Spectrum } from '../../src-shared/spectrum';
import type { WindowName } from '../../src-shared/windows';
import type { Lease } from '../receivers/lease';
import { checkControls, checkValues, type SweepRequest, type TunedRequest } from '../receivers/request';
import type { WorkOptions } from '../recording/work';
import { checkKeys, checkRange, isWithin, WORK_KEYS } from './checks';

interface Swept {
  startHz: number;
  stopHz: number;
  rbwHz?: number;
}

export interface MeasureSpectrumOptions extends Swept, WorkOptions {
  window?: WindowName;
  /** How many sweeps to average. Default: 1, or with `channels` until their power and bandwidth are steady. */
  count?: number;
  channels?: FrequencyRange[];
}

/** Sweeps, or else IQ samples at one centre. */
export type RecordOptions = (Swept | { centerHz: number; decimation?: number }) &
  WorkOptions & { durationS: number; overwrite?: boolean };

/** The power average of a receiver's sweeps. `maxHoldOf` gives their max hold. */
export async function measureSpectrum(receiver: Lease, options: MeasureSpectrumOptions): Promise<Spectrum> {
  checkKeys(options, ['startHz', 'stopHz', 'rbwHz', 'window', 'count', 'channels', ...WORK_KEYS]);
  const { startHz, stopHz, rbwHz, window, ...rest } = options;
  if (!Number.isInteger(rest.count ?? 1) || (rest.count ?? 1) < 1) {
    throw new SettingError('count is a whole number from 1.');
  }
  for (const channel of rest.channels ?? []) checkRange('A channel', channel);
  const { averageOnAir } = await import('../engine/live/average-on-air');
  return averageOnAir(receiver, { kind: 'sweep', startHz, stopHz, rbwHz, window }, rest);
}

/** Writes a `.fsweep` file, which every measurement of recordings takes. An abort ends it early, and is no error. */
export async function recordReceiver(
  receiver: Lease,
  path: string,
  options: RecordOptions,
): Promise<{
  bytes: number;
  sweeps: number | null;
  samples: number | null;
  lostSamples: number | null;
  warnings: string[];
}> {
  const {
    durationS,
    overwrite,
    signal = new AbortController().signal,
    onProgress = () => undefined,
    ...tuning
  } = options;
  if ('centerHz' in tuning) checkKeys(tuning, ['centerHz', 'decimation']);
  else checkKeys(tuning, ['startHz', 'stopHz', 'rbwHz']);
  if (!isWithin(durationS, 1e-6, Infinity)) throw new SettingError('durationS is a positive number of seconds.');
  if (!/\.fsweep$/i.test(path)) throw new SettingError('The name must end in .fsweep.');
  const request: SweepRequest | TunedRequest =
    'centerHz' in tuning ? { kind: 'stream', ...tuning } : { kind: 'sweep', ...tuning };
  checkControls(request, receiver.receiver);
  checkValues(request, receiver.receiver);
  const { recordFor } = await import('../engine/live/timed-recording');
  const recorded = await recordFor(receiver, request, path, durationS, { signal, onProgress, overwrite });
  return { ...recorded, warnings: [...receiver.warnings, ...recorded.warnings] };
}
