import { FieldsweepError, messageOf, SettingError } from '../../../src-shared/errors';
import { flagWarnings, mergeFlags, type Flag } from '../../../src-shared/flags';
import { FsweepWriter } from '../../files/formats/fsweep/writer';
import type { WriteOptions } from '../../files/io/output-file';
import { clipBlock, itemEndMs, itemStartMs } from '../../recording/recording';
import { gapWarnings } from '../../recording/inventory';
import type { WorkOptions } from '../../recording/work';
import type { FixReport } from '../../../src-shared/position';
import type { GpsdFeed } from '../../receivers/gpsd-feed';
import type { Lease } from '../../receivers/lease';
import type { Plan } from '../../receivers/receiver';
import { frontEndOf, type CaptureRequest } from '../../receivers/request';
import type { Patience } from '../../receivers/watchdog';
import { FixOutages } from './fix-outages';

const MIN_STALL_MS = 1500;

interface Recorded {
  bytes: number;
  sweeps: number | null;
  samples: number | null;
  lostSamples: number | null;
  warnings: string[];
}

/** Records with no window. An abort ends the recording early, and is no error. After a failure, the data on the disk is kept. */
export async function recordFor(
  lease: Lease,
  request: CaptureRequest,
  path: string,
  durationS: number,
  options: Required<WorkOptions> & WriteOptions & { gpsd?: GpsdFeed | null },
): Promise<Recorded> {
  const { signal, onProgress, gpsd } = options;
  const frontEnd = frontEndOf(lease.receiver, { ...lease.frontEnd, ...request });
  const writer = await FsweepWriter.create(path, { ...lease.info, frontEnd }, options);
  const outages = new FixOutages();
  const take = (report: FixReport): void => {
    writer.addFix(report);
    outages.add(report);
  };
  // A receiver's clock is known only from its data.
  if (gpsd) gpsd.listener = { nowMs: () => (writer.inventory.contents ? lease.receiver.nowMs : null), take };
  else lease.watchFixes(take);
  let flags: readonly Flag[] = [];
  let failure: unknown = null;
  let dueMs = Infinity;
  // An SDR's stream holds late samples back, until it knows whether any were lost.
  let heldMs = 0;
  const onPlan = (plan: Plan): unknown => (heldMs = plan.streams ? plan.longestSilenceMs : 0);
  // Once the recording should be over, silence ends it. A slow sweep is silent for long, but not much longer than before.
  const isPatient: Patience = (silentMs, longestMs) =>
    (!signal.aborted && performance.now() <= dueMs) || silentMs <= Math.max(MIN_STALL_MS + heldMs, 2 * longestMs);
  try {
    let endMs: number | null = null;
    for await (const item of lease.items(request, { signal, isPatient, onPlan })) {
      if (signal.aborted) break;
      if (endMs === null) dueMs = performance.now() + 1000 * durationS;
      endMs ??= itemStartMs(item) + 1000 * durationS;
      const block = item.kind === 'samples' && clipBlock(item.block, -Infinity, endMs);
      if (item.kind === 'spectrum') writer.addItem(item);
      else if (block) writer.addItem({ ...item, block });
      flags = mergeFlags(flags, (item.kind === 'samples' ? item.block : item.spectrum).flags);
      if (writer.failure || itemEndMs(item) >= endMs) break;
      onProgress(1 - (endMs - itemEndMs(item)) / 1000 / durationS);
    }
  } catch (error) {
    if (!signal.aborted) failure = error;
  }
  lease.watchFixes(null);
  if (gpsd) gpsd.listener = null;
  await writer.close().catch((error: unknown) => (failure = error));
  const { contents, events } = writer.inventory;
  if (!contents && failure instanceof SettingError) throw failure;
  if (!contents || failure) throw new FieldsweepError(`${messageOf(failure ?? 'Interrupted.')} ${writer.outcome}`);
  const { sweeps, samples, lostSamples } = contents;
  return {
    bytes: writer.bytes,
    sweeps,
    samples,
    lostSamples,
    warnings: [...gapWarnings(events), ...flagWarnings(flags), ...outages.warnings(gpsd ? 'gpsd' : 'GNSS', contents)],
  };
}
