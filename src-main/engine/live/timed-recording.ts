import { FieldsweepError, messageOf } from '../../../src-shared/errors';
import { flagWarnings, mergeFlags, type Flag } from '../../../src-shared/flags';
import { FsweepWriter } from '../../files/formats/fsweep/writer';
import type { WriteOptions } from '../../files/io/output-file';
import { clipBlock, itemEndMs, itemStartMs } from '../../recording/recording';
import { gapWarnings } from '../../recording/tally';
import type { WorkOptions } from '../../recording/work';
import { TimeoutError } from '../../receivers/errors';
import type { FixReport } from '../../../src-shared/position';
import type { GpsdFeed } from '../../receivers/gpsd-feed';
import type { Capture, Receiver } from '../../receivers/receiver';
import { FixOutages } from './fix-outages';
import { StallWatch } from './stall-watch';

interface Recorded {
  bytes: number;
  sweeps: number | null;
  samples: number | null;
  lostSamples: number | null;
  warnings: string[];
}

/** Records with no window. An abort ends it early, and is not an error. After a failure, what reached the disk is kept. */
export async function recordFor(
  receiver: Receiver,
  capture: Capture,
  path: string,
  durationS: number,
  options: Required<WorkOptions> & WriteOptions & { gpsd?: GpsdFeed | null },
): Promise<Recorded> {
  const { signal, onProgress, gpsd } = options;
  const writer = await FsweepWriter.create(path, receiver.info, options);
  const outages = new FixOutages();
  const take = (report: FixReport): void => {
    writer.addFix(report);
    outages.add(report);
  };
  // A receiver's clock is known only from its data.
  if (gpsd) gpsd.listener = { nowMs: () => (writer.tally.contents ? receiver.nowMs : null), take };
  else receiver.watchFixes?.(take);
  let flags: readonly Flag[] = [];
  let failure: unknown = null;
  let isComplete = false;
  const watch = new StallWatch(signal);
  const stop = new AbortController();
  const passOnAbort = (): void => stop.abort(signal.reason);
  signal.addEventListener('abort', passOnAbort);
  if (signal.aborted) passOnAbort();

  const record = async (): Promise<void> => {
    let endMs: number | null = null;
    for await (const item of capture.items({ signal: stop.signal, onProgress: () => watch.heard() })) {
      if (stop.signal.aborted) break;
      watch.heard();
      if (endMs === null) watch.start(durationS);
      endMs ??= itemStartMs(item) + 1000 * durationS;
      const block = item.kind === 'samples' && clipBlock(item.block, -Infinity, endMs);
      if (item.kind === 'spectrum') writer.addItem(item);
      else if (block) writer.addItem({ ...item, block });
      flags = mergeFlags(flags, (item.kind === 'samples' ? item.block : item.spectrum).flags);
      isComplete = itemEndMs(item) >= endMs;
      if (writer.failure || isComplete) break;
      onProgress(1 - (endMs - itemEndMs(item)) / 1000 / durationS);
    }
  };
  const failOnStall = async (): Promise<void> => {
    await watch.stalled;
    if (!isComplete) {
      throw new TimeoutError('The receiver stopped sending data before the end. Check the cable.', -11505);
    }
  };
  try {
    // A capture on a dead link takes long to wind up, and is not waited for.
    await Promise.race([record(), failOnStall()]);
  } catch (error) {
    if (!signal.aborted) failure = error;
  }
  stop.abort();
  watch.stop();
  signal.removeEventListener('abort', passOnAbort);
  receiver.watchFixes?.(null);
  if (gpsd) gpsd.listener = null;
  await writer.close().catch((error: unknown) => (failure = error));
  const { contents, events } = writer.tally;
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
