// Takes from a live receiver the samples that naming a narrow signal needs.
import type { Settings } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import { bestOf } from '../../../src-shared/lists';
import { SignalTable, type Signal } from '../../../src-shared/measure/signal-table';
import { blockDurationS, type SampleBlock } from '../../../src-shared/samples';
import { centerOf, sharedHz, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { clamp } from '../../../src-shared/units';
import { formatEnds } from '../../../src-shared/wording';
import { TimeoutError } from '../../receivers/errors';
import type { Lease } from '../../receivers/lease';
import { viewOf } from '../../receivers/view';
import { captureSettings } from '../cells/from-receiver';
import { cutterOf } from './from-recording';

/** The widest range that one capture serves. A dongle streams it with room for a broadcast channel at either end. */
export const WIDEST_PART_HZ = 1.2e6;
export const LIVE_CAPTURE_S = 2;
const MARGIN_HZ = 400e3;
/** The receiver is tuned this far beside one signal, so that its own spike lies outside the channel. */
const BESIDE_HZ = 170e3;
const TIMEOUT_MS = 30_000;
/** Fine enough to part 25 kHz channels. */
const LOOK_RBW_HZ = 10e3;

/** The signals that sweeps show, in as long as one capture takes. */
export async function signalsOnAir(lease: Lease, range: FrequencyRange, signal?: AbortSignal): Promise<Signal[]> {
  const table = new SignalTable();
  const startHz = Math.max(range.lowHz - MARGIN_HZ, lease.can.range.lowHz);
  const stopHz = Math.min(range.highHz + MARGIN_HZ, lease.can.range.highHz);
  const endMs = performance.now() + 1000 * LIVE_CAPTURE_S;
  for await (const spectrum of lease.sweeps({ startHz, stopHz, rbwHz: LOOK_RBW_HZ, signal })) {
    table.add(spectrum);
    if (performance.now() > endMs) break;
  }
  return table.signals();
}

/** The receiver must be at rest, and is at rest again afterwards. Gives the longest run, if it cannot give one with no gap. */
export async function captureAround(
  lease: Lease,
  settings: Settings,
  range: FrequencyRange,
  signal?: AbortSignal,
): Promise<SampleBlock> {
  const covered = lease.can.range;
  if (sharedHz(range, covered) === 0) throw new SettingError(`This receiver covers ${formatEnds(covered)}.`);
  const besideHz = widthOf(range) < BESIDE_HZ ? BESIDE_HZ : 0;
  const widthHz = widthOf(range) + MARGIN_HZ + 2 * besideHz;
  const centerHz = clamp(
    Math.round(centerOf(range) + besideHz),
    covered.lowHz + widthHz / 2,
    covered.highHz - widthHz / 2,
  );
  const fitted = captureSettings(settings, centerHz, widthHz, LIVE_CAPTURE_S);
  lease.receiver.fit(fitted, {});
  const cutter = cutterOf(LIVE_CAPTURE_S);
  const runs: SampleBlock[] = [];
  const deadlineMs = performance.now() + TIMEOUT_MS;
  let takenS = 0;
  for await (const item of lease.items({ ...viewOf(fitted), ...lease.frontEnd }, { signal })) {
    if (item.kind === 'samples') {
      runs.push(...cutter.push(item.block));
      takenS += blockDurationS(item.block);
    }
    const isWhole = runs.some((run) => blockDurationS(run) > 0.9 * LIVE_CAPTURE_S);
    if (isWhole || takenS > 2 * LIVE_CAPTURE_S || performance.now() > deadlineMs) break;
  }
  signal?.throwIfAborted();
  runs.push(...cutter.finish());
  if (runs.length === 0) throw new TimeoutError('The receiver sent no samples to name a signal from.');
  return bestOf(runs, blockDurationS);
}
