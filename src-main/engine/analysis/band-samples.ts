import { SettingError } from '../../../src-shared/errors';
import { mergeFlags, type Flag } from '../../../src-shared/flags';
import { aliasesForBand } from '../../../src-shared/measure/aliases';
import { plainSampleInfo, sampleCount, type SampleBlock } from '../../../src-shared/samples';
import { centerOf, overlapOf, widthOf } from '../../../src-shared/spectrum';
import type { Box } from '../../../src-shared/timeline';
import { formatBandwidth, psToMs, secondsToPs } from '../../../src-shared/units';
import { settlingS, type Band } from '../../dsp/tap/band-shaper';
import { dspThread, SCAN_THREADS } from '../../dsp/thread';
import { clipBlock, type Recording, type SamplesItem } from '../../recording/recording';
import type { WorkOptions } from '../../recording/work';
import { readThrough } from './tap-run';

/** A narrower band than this share of the sample rate would need minutes of filtering for its ends alone. */
const NARROWEST_SHARE = 1e-6;

export type BandOptions = Pick<Band, 'shape' | 'gainsDb'> & WorkOptions;

export interface BandItem extends SamplesItem {
  /** The signal time that its samples stand for. The last of a run may stand for less than a whole sample. */
  durationS: number;
}

/** The part of a box that the run from this block on may hold. */
function bandOf({ info, timePs }: SampleBlock, box: Box, options: BandOptions): (Band & { centerHz: number }) | null {
  const range = overlapOf(box.range, info.usable);
  if (!range || psToMs(timePs) >= box.toMs) return null;
  const narrowestHz = NARROWEST_SHARE * info.sampleRateHz;
  if (widthOf(range) < narrowestHz) {
    throw new SettingError(`At this sample rate, a band must be at least ${formatBandwidth(narrowestHz)} wide.`);
  }
  const [firstSample, endSample] = [box.fromMs, box.toMs].map((timeMs) =>
    Math.max(0, Math.round(((timeMs - psToMs(timePs)) / 1000) * info.sampleRateHz)),
  );
  const centerHz = widthOf(range) > 1000 ? Math.round(centerOf(range)) : centerOf(range);
  return { shape: options.shape, gainsDb: options.gainsDb, range, centerHz, firstSample, endSample };
}

/**
 * The signal in a box, as samples of its own. Their `usable` range is the part of the box that the receiver passed.
 * The filters settle on the samples around the box, so that its edges in time make no clicks.
 */
export async function* bandSamples(recording: Recording, box: Box, options: BandOptions): AsyncGenerator<BandItem> {
  const { startMs, endMs, range } = recording.info;
  const settlingMs = 1000 * settlingS({ ...options, range: overlapOf(box.range, range) ?? box.range });
  const stretch = { fromMs: Math.max(startMs, box.fromMs - settlingMs), toMs: Math.min(endMs, box.toMs + settlingMs) };
  const thread = dspThread(SCAN_THREADS[0]);
  const tapped = readThrough('baseband', recording, stretch, (block) => bandOf(block, box, options), thread, options);
  let hasEnteredBox = false;
  let run = { start: null as SamplesItem | null, pushed: 0, lostS: 0, flags: [] as readonly Flag[] };
  for await (const { start, channel, block, iq, rateHz, delayS, first } of tapped) {
    const { sampleRateHz, unit, gainDb } = start.block.info;
    if (start !== run.start) {
      run = { start, pushed: 0, lostS: hasEnteredBox ? (start.lostSamples ?? 0) / sampleRateHz : 0, flags: [] };
    }
    if (block) run.pushed += sampleCount(block);
    if (block && clipBlock(block, box.fromMs, box.toMs)) {
      // Outputs lag their inputs, so a flag stays for the rest of the run.
      run.flags = mergeFlags(run.flags, block.flags);
      hasEnteredBox = true;
    }
    if (iq.length === 0) continue;
    const own = { usable: channel.range, unit, gainDb, ...aliasesForBand(start.block.info, gainDb) };
    const wantedS = (Math.min(channel.endSample, run.pushed) - channel.firstSample) / sampleRateHz;
    yield {
      kind: 'samples',
      block: {
        info: { ...plainSampleInfo('cf32_le', rateHz, channel.centerHz), ...own },
        bytes: new Uint8Array(iq.buffer),
        timePs: start.block.timePs + secondsToPs(delayS) + secondsToPs(first / rateHz),
        continues: first > 0,
        flags: run.flags,
      },
      lostSamples: first > 0 ? 0 : Math.round(run.lostS * rateHz),
      durationS: Math.min(wantedS - first / rateHz, iq.length / 2 / rateHz),
    };
  }
}
