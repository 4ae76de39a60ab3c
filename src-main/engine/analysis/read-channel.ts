import { SettingError } from '../../../src-shared/errors';
import { mergeFlags, type Flag } from '../../../src-shared/flags';
import { flagsOfBand } from '../../../src-shared/measure/aliases';
import { powerOf, type ChannelSamples } from '../../../src-shared/measure/time/channel';
import { centerOf, encloses, overlapOf, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import type { SampleBlock, SampleInfo } from '../../../src-shared/samples';
import type { Box, Stretch } from '../../../src-shared/timeline';
import { formatDuration, fromDb, msToPs } from '../../../src-shared/units';
import { highestBin } from '../../dsp/bins';
import { plainRateHz, type Channel } from '../../dsp/tap/channel-tap';
import { dspThread } from '../../dsp/thread';
import { partsOfOneLevel, type CorrectorAt } from '../../recording/recorded-corrections';
import { readStretch, type Recording } from '../../recording/recording';
import { Pacer, type WorkOptions } from '../../recording/work';
import { MAX_CHANNEL_SAMPLES, MIN_CHANNEL_SAMPLES, readThrough } from './tap-run';
import { formatEnds } from '../../../src-shared/wording';

/** The filter needs samples on both sides of each that it gives: at most this many times 1/bandwidth. */
export const MARGIN_CYCLES = 112;
/** A narrower filter would need more samples around the box than most recordings have. */
const MIN_BANDWIDTH_HZ = 10;
/** A live run keeps the first DSP thread busy. */
const THREAD = 1;

/** How a box is filtered. The first block that holds some of its band settles that. */
export interface BoxTuning {
  /** The band, as far as that block holds it. */
  range: FrequencyRange;
  rateHz: number;
  /** Null for a block that does not hold all of `range`. */
  channelFor(block: SampleBlock): Channel | null;
}

/** Where the filtered samples are laid. The first run sets their times. */
interface Grid {
  iq: Float32Array;
  /** The time of the first sample, from the start of the box. */
  firstS: number;
  filtered: boolean;
}

/** A sample that lies this near an end of a box, in samples, lies on it but for rounding. */
const ROUNDING_SAMPLES = 1e-3;

/** A box's stretch, with what the filter needs on either side. */
function withMargins({ info }: Recording, { fromMs, toMs, range }: Box): Stretch {
  const bandHz = Math.max(MIN_BANDWIDTH_HZ, widthOf(overlapOf(range, info.range) ?? range));
  const marginMs = (1000 * MARGIN_CYCLES) / bandHz;
  return { fromMs: fromMs - marginMs, toMs: toMs + marginMs };
}

export async function tuningOf(recording: Recording, box: Box, { signal }: WorkOptions): Promise<BoxTuning> {
  const { fromMs, toMs } = withMargins(recording, box);
  const pacer = new Pacer({ signal });
  for await (const item of readStretch(recording, fromMs, toMs, { reuseBuffer: true })) {
    await pacer.tick(0);
    if (item.kind !== 'samples') continue;
    const range = overlapOf(box.range, item.block.info.usable);
    if (!range || widthOf(range) < MIN_BANDWIDTH_HZ) continue;
    const channel = { shape: 'plain', centerHz: centerOf(range), bandwidthHz: widthOf(range) } as const;
    const channelFor = ({ info }: SampleBlock): Channel | null => (encloses(info.usable, range) ? channel : null);
    return { range, rateHz: plainRateHz(item.block.info, channel), channelFor };
  }
  throw new SettingError(
    `No IQ samples of ${formatEnds(box.range)} are held for that time. Sweeps have none, and a live run keeps only its latest.`,
  );
}

/** Whether `readChannel` can hold all the samples of a stretch. */
export const fitsAtOnce = ({ fromMs, toMs }: Stretch, rateHz: number): boolean =>
  ((toMs - fromMs) / 1000) * rateHz - ROUNDING_SAMPLES <= MAX_CHANNEL_SAMPLES;

function gridFor({ fromMs, toMs }: Stretch, rateHz: number, anySampleS: number, filtered: boolean): Grid {
  const firstS = anySampleS + Math.ceil(-anySampleS * rateHz - ROUNDING_SAMPLES) / rateHz;
  const count = Math.ceil(((toMs - fromMs) / 1000 - firstS) * rateHz - ROUNDING_SAMPLES);
  if (count < MIN_CHANNEL_SAMPLES) {
    const least = formatDuration(MIN_CHANNEL_SAMPLES / rateHz);
    throw new SettingError(`A band this narrow needs at least ${least}. Choose more time, or a wider band.`);
  }
  return { iq: new Float32Array(2 * count).fill(NaN), firstS, filtered };
}

/**
 * The samples of a box: filtered to its band, as far as the recording holds that, and exactly its stretch.
 * Samples that the recording lacks are NaN, and so are those that the filter cannot give beside a gap or an end.
 */
export async function readChannel(
  recording: Recording,
  box: Box,
  work: WorkOptions = {},
  thread = THREAD,
): Promise<ChannelSamples> {
  const { range, rateHz, channelFor } = await tuningOf(recording, box, work);
  if (!fitsAtOnce(box, rateHz)) {
    const most = formatDuration(MAX_CHANNEL_SAMPLES / rateHz);
    throw new SettingError(`At most ${most} of a band this wide can be taken. Choose less time, or a narrower band.`);
  }
  const tapped = readThrough('baseband', recording, withMargins(recording, box), channelFor, dspThread(thread), work);
  let grid: Grid | null = null;
  let flags: readonly Flag[] = [];
  let withAliases: SampleInfo | undefined;
  for await (const { start, block, iq, rateHz: runRateHz, delayS, first } of tapped) {
    if (!block || runRateHz !== rateHz) continue;
    const runS = Number(start.block.timePs - msToPs(box.fromMs)) / 1e12 + delayS;
    grid ??= gridFor(box, rateHz, runS, delayS > 0);
    const at = Math.round((runS - grid.firstS) * rateHz) + first;
    const inside = iq.subarray(2 * Math.max(0, -at), Math.max(0, grid.iq.length - 2 * at));
    if (inside.length === 0) continue;
    grid.iq.set(inside, 2 * Math.max(0, at));
    flags = mergeFlags(flags, block.flags);
    if (block.info.aliases) withAliases = block.info;
  }
  if (!grid?.iq.some(Number.isFinite)) {
    throw new SettingError(
      `There are too few samples in a row to filter ${formatEnds(box.range)}. Choose a wider band.`,
    );
  }
  const { iq, firstS, filtered } = grid;
  const timeMs = box.fromMs + 1000 * firstS;
  const channel = { iq, rateHz, timeMs, centerHz: centerOf(range), bandwidthHz: widthOf(range), filtered, flags };
  return withAliases
    ? { ...channel, flags: flagsOfBand({ info: withAliases, flags }, range, highestBin(powerOf(channel))) }
    : channel;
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
