// The samples to listen to, from a recording or a leased receiver.
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import type { Station } from '../../../src-shared/demodulation';
import { messageOf, SettingError } from '../../../src-shared/errors';
import { contains } from '../../../src-shared/spectrum';
import type { Stretch } from '../../../src-shared/timeline';
import { formatEnds } from '../../../src-shared/wording';
import type { Lease } from '../../receivers/lease';
import type { Plan } from '../../receivers/receiver';
import { viewOf } from '../../receivers/view';
import {
  checkStretch,
  clipBlock,
  itemEndMs,
  itemStartMs,
  readStretch,
  type Item,
  type Recording,
} from '../../recording/recording';
import { Pacer, type WorkOptions } from '../../recording/work';
import { streamAround } from './tuning';

export async function* itemsOf(recording: Recording, options: Partial<Stretch> & WorkOptions): AsyncGenerator<Item> {
  checkStretch(recording.info, options);
  const { fromMs = recording.info.startMs, toMs = recording.info.endMs } = options;
  const pacer = new Pacer(options);
  for await (const item of readStretch(recording, options.fromMs, options.toMs, { reuseBuffer: true })) {
    yield item;
    await pacer.tick((itemStartMs(item) - fromMs) / (toMs - fromMs));
  }
}

/** An abort ends them early, and is no error. @param warnings is added to */
export async function* itemsOnAir(
  lease: Lease,
  station: Station,
  { durationS, signal, onProgress }: WorkOptions & { durationS: number },
  warnings: Set<string>,
): AsyncGenerator<Item> {
  const { range } = lease.can;
  if (!contains(range, station.frequencyHz)) throw new SettingError(`This receiver covers ${formatEnds(range)}.`);
  const settings = { ...DEFAULT_SETTINGS, ...streamAround(station) };
  lease.receiver.fit(settings, {});
  const onPlan = ({ streams }: Plan): unknown =>
    streams || warnings.add('The receiver could not stream, and sent blocks with gaps between them.');
  let endMs: number | undefined;
  try {
    for await (const item of lease.items({ ...viewOf(settings), ...lease.frontEnd }, { signal, onPlan })) {
      endMs ??= itemStartMs(item) + 1000 * durationS;
      const block = item.kind === 'samples' && clipBlock(item.block, -Infinity, endMs);
      if (block) yield { ...item, block };
      if (itemEndMs(item) >= endMs || signal?.aborted) return;
      onProgress?.(1 - (endMs - itemEndMs(item)) / 1000 / durationS);
    }
  } catch (error) {
    if (endMs === undefined) throw error;
    if (!signal?.aborted) warnings.add(`The audio ends early. ${messageOf(error)}`);
  }
}
