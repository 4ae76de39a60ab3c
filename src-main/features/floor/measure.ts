import { SettingError } from '../../../src-shared/errors';
import type { Averaging, Floor } from '../../../src-shared/features/floor/floor';
import type { Target } from '../../../src-shared/features/floor/target';
import { clippedTo, widened, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { Corrector } from '../../../src-shared/measure/corrections';
import { gateIn } from '../../engine/analysis/analyze';
import type { Lease } from '../../receivers/lease';
import { frontEndOf } from '../../receivers/request';
import { checkStretch, type Recording } from '../../recording/recording';
import { NO_CORRECTIONS, recordedCorrector } from '../../recording/recorded-corrections';
import type { WorkOptions } from '../../recording/work';
import { conclude } from './conclude';
import { asFrame, gather, Gathering, rbwFor, setUpOf, type GatherOptions } from './gather';

export const USUAL_DURATION_S = 5;

/** Sweeps reach past the band, to show the floor beside it. A narrow band may lie inside one carrier, so it gets more. */
export const sweptRange = (target: Target, { can }: Lease): FrequencyRange =>
  clippedTo(widened(target, Math.max(0.15 * widthOf(target), Math.min(5e6, 3 * widthOf(target)))), can.range);

export function checkGated({ isTdd }: Target, isGated: boolean): void {
  if (isTdd && !isGated) {
    throw new SettingError(
      "A TDD carrier is an uplink for only a part of each frame, so it needs samples and a gate on that part. Or measure it as a plain band, which gives the floor of the frame's quietest part.",
    );
  }
}

export async function floorOfRecording(
  recording: Recording,
  target: Target,
  options: Partial<GatherOptions> & { averaging?: Averaging },
): Promise<Floor> {
  const { info } = recording;
  const { averaging, reach, correctorAt = recordedCorrector(recording) } = options;
  if (!reach) checkStretch(info, options);
  const gate = options.gate && gateIn(recording, options.gate);
  checkGated(target, gate !== undefined);
  const fromMs = Math.max(options.fromMs ?? -Infinity, info.startMs);
  const toMs = Math.min(options.toMs ?? Infinity, reach ? Infinity : info.endMs);
  const gathering = await gather(recording, target, { ...options, fromMs, toMs, gate, correctorAt });
  return conclude(gathering, { ...info, gate, averaging });
}

/** Sweeps the band for a time. */
export async function floorOnAir(
  lease: Lease,
  target: Target,
  options: WorkOptions & { durationS?: number; rbwHz?: number; corrector?: Corrector },
): Promise<Floor> {
  const { durationS = USUAL_DURATION_S, rbwHz = rbwFor(target), signal, onProgress } = options;
  const { corrector = new Corrector(NO_CORRECTIONS, lease.can.unit) } = options;
  checkGated(target, false);
  const { lowHz, highHz } = sweptRange(target, lease);
  if (highHz <= lowHz) throw new SettingError(`The receiver cannot reach ${target.name}.`);
  const request = { kind: 'sweep', startHz: lowHz, stopHz: highHz, rbwHz } as const;
  const setUp = setUpOf({ ...lease.info, frontEnd: frontEndOf(lease.receiver, { ...lease.frontEnd, ...request }) });
  const gathering = new Gathering(target);
  let firstMs: number | undefined;
  for await (const item of lease.items(request, { signal })) {
    if (item.kind !== 'spectrum') continue;
    gathering.add(asFrame(item.spectrum), setUp, corrector);
    const share = (item.spectrum.timeMs - (firstMs ??= item.spectrum.timeMs)) / 1000 / durationS;
    if (share >= 1) break;
    onProgress?.(share);
  }
  const { info: instrument } = lease;
  return conclude(gathering, { name: instrument.model, format: 'live', instrument, warnings: [...lease.warnings] });
}
