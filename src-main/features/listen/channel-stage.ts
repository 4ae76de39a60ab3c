// One channel's IQ as 16-bit samples of its own, at a rate that only just holds it.
import { passbandOf, type Station } from '../../../src-shared/demodulation';
import { aliasesForBand } from '../../../src-shared/measure/aliases';
import { plainSampleInfo, type SampleInfo } from '../../../src-shared/samples';
import { centerOf, overlapOf, rangeAround, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { clamp, secondsToPs, toDb } from '../../../src-shared/units';
import { release } from '../../dsp/buffer-pool';
import type { Baseband } from '../../dsp/tap/channel-tap';
import { piecesOf } from '../../engine/analysis/audio-stage';
import { mapRun, stageOfRuns, type Stage, type Task } from '../../engine/analysis/stage';
import { TapRun } from '../../engine/analysis/tap-run';
import type { Flag } from '../../../src-shared/flags';
import type { SamplesItem } from '../../recording/recording';

/** It holds any voice channel with some noise beside it, in 100 kB a second. */
const LEAST_WIDTH_HZ = 20e3;
const WIDTHS_PER_PASSBAND = 1.2;
const FLAT_SHARE = 0.8;
/** A line at the centre of a recording may be a receiver's spike, so the carrier is kept clear of it. */
const CENTER_OFFSET_HZ = 730;
const FULL_SCALE = 32_768;
/** In steps of the samples. Rounding then adds 0.02 dB to the noise, and a signal may come on 75 dB over it. */
const NOISE_STEPS = 4;
const PEAK_STEPS = { least: 16, most: FULL_SCALE / 4 };

/** The frequencies that are kept of a station. */
export function keptRange(station: Station): FrequencyRange {
  const passband = passbandOf(station);
  const widthHz = Math.max(LEAST_WIDTH_HZ, WIDTHS_PER_PASSBAND * widthOf(passband));
  return rangeAround(Math.round(centerOf(passband)) + CENTER_OFFSET_HZ, widthHz);
}

/** @param noiseDensity the power in 1 Hz, in the samples' unit. NaN if it is not known. */
export const channelStage = (range: FrequencyRange, noiseDensity: number): Stage<SamplesItem> =>
  stageOfRuns(false, ({ block, lostSamples = 0 }) => {
    const usable = overlapOf(range, block.info.usable);
    if (!usable) return null;
    const { unit, sampleRateHz } = block.info;
    const centerHz = centerOf(range);
    const rateHz = Math.min(Math.ceil(widthOf(range) / FLAT_SHARE), sampleRateHz);
    const flatHz = Math.min(widthOf(range) / 2, 0.47 * rateHz);
    const kept = overlapOf(usable, rangeAround(centerHz, 2 * flatHz)) ?? usable;
    const tap = new TapRun('baseband', block.info, {
      shape: 'narrow',
      centerHz,
      rateHz,
      flatHz,
      stopHz: 0.55 * rateHz,
    });
    let scaled: { scale: number; info: SampleInfo } | null = null;

    function itemsOf({ iq, first }: Baseband, flags: readonly Flag[]): SamplesItem[] {
      if (iq.length === 0) return [];
      const peak = iq.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 1e-12);
      // A signal that would clip starts a new run with more room.
      const continues = scaled !== null && peak * scaled.scale < FULL_SCALE - 1;
      if (!scaled || !continues) {
        const forNoise = NOISE_STEPS / Math.sqrt((noiseDensity * rateHz) / 2) || FULL_SCALE / 64 / peak;
        const scale = clamp(forNoise, PEAK_STEPS.least / peak, PEAK_STEPS.most / peak);
        const gainDb = 2 * toDb(FULL_SCALE / scale);
        const own = { usable: kept, unit, gainDb, ...aliasesForBand(block.info, gainDb) };
        scaled = { scale, info: { ...plainSampleInfo('ci16_le', rateHz, centerHz), ...own } };
      }
      const { scale, info } = scaled;
      const bytes = new Uint8Array(Int16Array.from(iq, (value) => Math.round(scale * value)).buffer);
      const timePs = block.timePs + secondsToPs(first / rateHz);
      const lost = first === 0 ? Math.round((lostSamples * rateHz) / sampleRateHz) : 0;
      return [{ kind: 'samples', block: { info, bytes, timePs, continues, flags }, lostSamples: lost }];
    }

    return mapRun(piecesOf(block), ({ bytes, flags }): Task<SamplesItem> => async (thread) => {
      const baseband = await tap.push(thread, bytes);
      release(bytes);
      return itemsOf(baseband, flags);
    });
  });
