import { SettingError } from '../../../src-shared/errors';
import { mergeFlags, type Flag } from '../../../src-shared/flags';
import type { ChannelSamples } from '../../../src-shared/measure/time/channel';
import { centerOf, contains, overlapOf, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import type { Box } from '../../../src-shared/timeline';
import { formatDuration, formatFrequency, fromDb, msToPs } from '../../../src-shared/units';
import { release } from '../../dsp/buffer-pool';
import { dspThread } from '../../dsp/thread';
import { partsOfOneLevel, type CorrectorAt } from '../../recording/recorded-corrections';
import { readStretch, type Recording } from '../../recording/recording';
import { Pacer, type WorkOptions } from '../../recording/work';
import { ChannelFilter, MAX_CHANNEL_SAMPLES, MIN_CHANNEL_SAMPLES, sharedCopy } from './channel-filter';

/** The filter needs samples on both sides of each that it gives: at most this many times 1/bandwidth. */
const MARGIN_CYCLES = 48;
/** A narrower filter would need more samples around the box than most recordings have. */
const MIN_BANDWIDTH_HZ = 10;
/** A live run keeps the first DSP thread busy. */
const THREAD = 1;

/** Where the filtered samples are laid. The first block that holds the band sets their rate and their times. */
interface Grid {
  iq: Float32Array;
  rateHz: number;
  /** Of the first sample, from the start of the box. */
  firstS: number;
  filtered: boolean;
}

function gridFor(lengthS: number, rateHz: number, anySampleS: number, filtered: boolean): Grid {
  // A sample that lies on the start of the box, but for rounding, belongs to it.
  const firstS = anySampleS + Math.ceil(-anySampleS * rateHz - 1e-3) / rateHz;
  const count = Math.ceil((lengthS - firstS) * rateHz - 1e-3);
  if (count > MAX_CHANNEL_SAMPLES) {
    const most = formatDuration(MAX_CHANNEL_SAMPLES / rateHz);
    throw new SettingError(`At most ${most} of a band this wide can be taken. Choose less time, or a narrower band.`);
  }
  if (count < MIN_CHANNEL_SAMPLES) {
    const least = formatDuration(MIN_CHANNEL_SAMPLES / rateHz);
    throw new SettingError(`A band this narrow needs at least ${least}. Choose more time, or a wider band.`);
  }
  return { iq: new Float32Array(2 * count).fill(NaN), rateHz, firstS, filtered };
}

/**
 * The samples of a box: filtered to its band, as far as the recording holds that, and exactly its stretch.
 * What the recording lacks is NaN, and so is what the filter cannot give beside a gap or an end.
 */
export async function readChannel(recording: Recording, box: Box, work: WorkOptions = {}): Promise<ChannelSamples> {
  const { fromMs, toMs } = box;
  const lengthS = (toMs - fromMs) / 1000;
  const bandHz = Math.max(MIN_BANDWIDTH_HZ, widthOf(overlapOf(box.range, recording.info.range) ?? box.range));
  const marginMs = (1000 * MARGIN_CYCLES) / bandHz;
  const pacer = new Pacer(work);
  let range: FrequencyRange | null = null;
  let filter: ChannelFilter | null = null;
  let grid: Grid | null = null;
  let flags: readonly Flag[] = [];
  let next = 0;
  for await (const item of readStretch(recording, fromMs - marginMs, toMs + marginMs, { reuseBuffer: true })) {
    if (item.kind !== 'samples') continue;
    const { usable } = item.block.info;
    const held = overlapOf(box.range, usable);
    if (held && widthOf(held) >= MIN_BANDWIDTH_HZ) range ??= held;
    if (!range || !contains(usable, range.lowHz) || !contains(usable, range.highHz)) {
      filter = null;
      continue;
    }
    const startsRun = !filter || !item.block.continues;
    if (!filter || startsRun) filter = new ChannelFilter(centerOf(range), widthOf(range));
    const block = sharedCopy(item.block);
    const { iq, rateHz, delayS } = await filter.filter(dspThread(THREAD), block);
    release(block.bytes);
    const atS = Number(block.timePs - msToPs(fromMs)) / 1e12 + delayS;
    grid ??= gridFor(lengthS, rateHz, atS, delayS > 0);
    if (rateHz !== grid.rateHz) continue;
    if (startsRun) next = Math.round((atS - grid.firstS) * rateHz);
    const inside = iq.subarray(2 * Math.max(0, -next), Math.max(0, grid.iq.length - 2 * next));
    if (inside.length > 0) {
      grid.iq.set(inside, 2 * Math.max(0, next));
      flags = mergeFlags(flags, block.flags);
    }
    next += iq.length / 2;
    await pacer.tick(atS / lengthS);
  }
  if (!range || !grid?.iq.some(Number.isFinite)) {
    const band = `${formatFrequency(box.range.lowHz)} to ${formatFrequency(box.range.highHz)}`;
    throw new SettingError(
      range
        ? `There are too few samples in a row to filter ${band}. Choose a wider band.`
        : `No IQ samples of ${band} are held for that time. Sweeps have none, and a live run keeps only its latest.`,
    );
  }
  const { iq, rateHz, firstS, filtered } = grid;
  const timeMs = fromMs + 1000 * firstS;
  return { iq, rateHz, timeMs, centerHz: centerOf(range), bandwidthHz: widthOf(range), filtered, flags };
}

/**
 * Scales a box's samples in place, so that the corrector of its start gives each the offset and tables of its own time.
 * Returns whether those change within the box.
 */
export function rebaseChannel(
  channel: ChannelSamples,
  recording: Recording,
  box: Box,
  correctorAt: CorrectorAt,
): boolean {
  const { iq, rateHz, timeMs, centerHz } = channel;
  const startDb = correctorAt(box.fromMs).gainDb(centerHz);
  const indexAt = (atMs: number): number => 2 * Math.max(0, Math.round(((atMs - timeMs) / 1000) * rateHz));
  const later = partsOfOneLevel(recording, box).slice(1);
  for (const { fromMs, toMs } of later) {
    const scale = Math.sqrt(fromDb(correctorAt(fromMs).gainDb(centerHz) - startDb));
    const part = iq.subarray(indexAt(fromMs), toMs < box.toMs ? indexAt(toMs) : undefined);
    for (let at = 0; at < part.length; at++) part[at] *= scale;
  }
  return later.length > 0;
}
