// A few samples at one tuning. Sweeps are made of such looks, and a stream checks its signals with them.
import { bytesPerSample, type SampleBlock } from '../../../src-shared/samples';
import { formatSampleRate, msToPs } from '../../../src-shared/units';
import { flagsOfSamples, sampleInfoOf, type Capture } from './capture';
import { TuningError, type SampleLink, type SetUp } from './link';
import { canTune, describeBands } from './radio';

const TRIES_AFTER_LOSS = 3;

/** The radio took a tuning, and kept losing its samples. */
export class LossError extends TuningError {}

/** Null if some were lost. */
async function readSamples(link: SampleLink, samples: number, signal: AbortSignal): Promise<Uint8Array | null> {
  const bytes = new Uint8Array(samples * bytesPerSample(link.datatype));
  for (let filled = 0; filled < bytes.length;) {
    const part = (await link.read(signal))?.bytes.subarray(0, bytes.length - filled);
    if (!part) return null;
    bytes.set(part, filled);
    filled += part.length;
  }
  link.rest();
  return bytes;
}

/** Gap-free samples at a tuning, or else the reason. Other tunings may still work after that. */
export async function takeSamples(
  { link, clock, radio }: Capture,
  { rate, gainDb, ppm }: SetUp,
  aimedHz: number,
  samples: number,
  signal: AbortSignal,
): Promise<SampleBlock | TuningError> {
  const tuning = { centerHz: Math.round(aimedHz), sampleRateHz: rate.sampleRateHz, gainDb, ppm };
  if (!canTune(radio, tuning.centerHz)) return new TuningError(describeBands(radio));
  try {
    for (let tries = 0; tries < TRIES_AFTER_LOSS; tries++) {
      const { centerHz, takenMs } = await link.tune(tuning, signal);
      const bytes = await readSamples(link, samples, signal);
      if (!bytes) continue;
      const timePs = msToPs(clock.timeMs(takenMs));
      const info = sampleInfoOf(link, rate, centerHz);
      return { info, bytes, timePs, continues: false, flags: flagsOfSamples(link, bytes) };
    }
  } catch (error) {
    if (error instanceof TuningError) return error;
    throw error;
  }
  const atRate = formatSampleRate(rate.sampleRateHz);
  return new LossError(`The ${radio.name} keeps losing samples at ${atRate}. Decimate more.`);
}
