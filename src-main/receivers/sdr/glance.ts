// A coarse spectrum of a few samples, and the signals that stand out in it. It is quick enough for every sample of a
// stream, and is worked out on the calling thread, since a stream must not wait behind the display's frames.
import { LEAST_REJECTION } from '../../../src-shared/measure/ghosts';
import { peakBins, strongestBin } from '../../../src-shared/measure/peaks';
import { bytesPerSample, type SampleBlock } from '../../../src-shared/samples';
import {
  binFrequencyHz,
  binsWithin,
  nearestBin,
  trimSpectrum,
  typicalPower,
  widened,
  type FrequencyRange,
  type Spectrum,
} from '../../../src-shared/spectrum';
import { fromDb } from '../../../src-shared/units';
import { foldBins } from '../../dsp/bins';
import { jobForBlock, spectrumOfJob } from '../../dsp/block-psd';
import { powerOfTwoWithin } from '../../dsp/fft-size';
import { computePower } from '../../dsp/psd';

const FFT = { window: 'blackman-harris', removeDc: true, correctIq: false, usableOnly: false, engine: 'simd' } as const;
export const MOST_GLANCE_SAMPLES = 2 ** 15;
const LONGEST_GLANCE_S = 0.05;
const FFTS_END_TO_END = 8;
/** The floor is read from every so many bins. */
const FLOOR_STRIDE = 8;
/** A bin stands out of the noise from this much more than the floor. */
export const VISIBLE = 4;
/** In years of glances, noise does not reach this much more than the floor. */
const CERTAIN = 7;
/** Ripple, and the splatter of a signal that is keyed, fall by less than this between their peaks. */
const EXCURSION_DB = 8;
/** How far under its top a signal's core ends, and its extent. */
const [CORE, EXTENT] = [fromDb(10), fromDb(30)];
/** The window's main lobe reaches this far. */
const LOBE_BINS = 4;

/** The whole band, with a full scale of 1. */
export interface Glance {
  mean: Spectrum;
  peak: Spectrum;
  floor: number;
}

/** A signal in a glance. Its range is its extent. */
export interface Sighting extends FrequencyRange {
  frequencyHz: number;
  /** Where another glance is read for it. */
  core: FrequencyRange;
  power: number;
  peakPower: number;
}

export const glanceSamples = (sampleRateHz: number): number =>
  powerOfTwoWithin(Math.min(MOST_GLANCE_SAMPLES, LONGEST_GLANCE_S * sampleRateHz));

/** Of several glances' samples, each bin has its highest mean, so that a burst reads the same however long it was awaited. */
export function glanceAt(block: SampleBlock, samples = glanceSamples(block.info.sampleRateHz)): Glance {
  const info = { ...block.info, gainDb: 0, response: null, mostSpikePower: undefined };
  const job = jobForBlock({ ...block, info }, { ...FFT, fftSize: samples / FFTS_END_TO_END });
  const bytes = samples * bytesPerSample(info.datatype);
  const [mean, peak] = [0, 1].map(() => spectrumOfJob(job, block, new Float32Array(job.points)));
  for (let at = 0; at + bytes <= block.bytes.length; at += bytes) {
    const power = computePower({ ...job, bytes: block.bytes.subarray(at, at + bytes), wantMax: true });
    foldBins(mean.power, power.mean, 'max');
    foldBins(peak.power, power.max ?? power.mean, 'max');
  }
  const spaced = trimSpectrum(mean, info.usable).power.filter((_, bin) => bin % FLOOR_STRIDE === 0);
  return { mean, peak, floor: typicalPower({ power: spaced }, 0.25) };
}

/** The highest mean power in a range, or 0 if nothing stands out there. */
export function visiblePower({ mean, floor }: Glance, range: FrequencyRange): number {
  const power = mean.power[strongestBin(mean.power, ...binsWithin(mean, mean.power.length, range))];
  return power > VISIBLE * floor ? power : 0;
}

/** It leaves out the spike, and what may be an image, which the analysis tells by its phase. */
export function sightingsIn(
  { mean, peak, floor }: Glance,
  range: FrequencyRange,
  { centerHz, hasImages }: { centerHz: number; hasImages: boolean },
): Sighting[] {
  const { power, binHz } = mean;
  const [first, last] = binsWithin(mean, power.length, widened(range, binHz));
  const centerBin = nearestBin(mean, centerHz);
  const around = (top: number, ratio: number): FrequencyRange => {
    const least = Math.max(power[top] / ratio, VISIBLE * floor);
    const [lowHz, highHz] = [-1, 1].map((side) => {
      let bin = top;
      while (power[bin + side] > least && power[bin + side] <= power[top]) bin += side;
      return binFrequencyHz(mean, bin + side);
    });
    return { lowHz, highHz };
  };
  return peakBins(power, EXCURSION_DB)
    .filter((bin) => power[bin] > CERTAIN * floor && bin >= first && bin <= last)
    .filter((bin) => Math.abs(bin - centerBin) > LOBE_BINS)
    .filter((bin) => !(hasImages && power[2 * centerBin - bin] > LEAST_REJECTION * power[bin]))
    .map((bin) => ({
      ...widened(around(bin, EXTENT), LOBE_BINS * binHz),
      frequencyHz: binFrequencyHz(mean, bin),
      core: around(bin, CORE),
      power: power[bin],
      peakPower: peak.power[bin],
    }));
}
