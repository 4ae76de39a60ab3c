import { binFrequencyHz, type FrequencyRange, type Spectrum } from '../spectrum';
import { fromDb } from '../units';
import { noiseFloor, type NoiseFloor } from './noise-floor';
import { readPeak, type Peak } from './peaks';

export interface Detection extends FrequencyRange {
  peak: Peak;
}

interface DetectOptions {
  /** The least height over the floor. Noise that varies more raises it. Default 6 dB. */
  overFloorDb?: number;
  /** A fixed threshold instead, as a function of frequency. */
  levelAt?: (frequencyHz: number) => number;
  floor?: NoiseFloor;
}

/** The chance aimed at that a sweep of pure noise yields a signal. */
const FALSE_ALARMS_PER_SWEEP = 0.001;
const MAX_DETECTIONS = 500;
/** A signal's edges are where it is 26 dB down, if the noise does not come first. */
const EDGE_RATIO = 400;
/** A dip of this many bins does not split a signal. */
const BRIDGE_BINS = 3;
/** Nor does a longer one, in a wide signal that keeps dipping anyway: up to a share of its width, and a few times the longest so far. */
const LONG_BRIDGE = { widthShare: 1 / 16, dipRatio: 3 };

/** How many deviations a Gaussian exceeds with probability `chance`, for small chances. */
function gaussianTail(chance: number): number {
  const square = -2 * Math.log(chance);
  return Math.sqrt(square - Math.log(2 * Math.PI * square));
}

/** Finds what stands out of the noise in one spectrum, in order of frequency. */
export function detectSignals(spectrum: Spectrum, options: DetectOptions = {}): Detection[] {
  const { power } = spectrum;
  const { overFloorDb = 6, levelAt, floor = noiseFloor(power) } = options;
  const { medians, spread } = floor;
  // Few bins give a rough estimate of the noise, which needs a margin of its own.
  const doubt = 1 + Math.min(0.3, 80 / power.length);
  const overNoise = (sigmas: number): number => (1 + sigmas * spread) ** 3;
  const ratio = Math.max(fromDb(overFloorDb), overNoise(doubt * gaussianTail(FALSE_ALARMS_PER_SWEEP / power.length)));
  const skirtRatio = Math.min(ratio, Math.max(2, overNoise(2)));

  const found: Detection[] = [];
  let first = -1;
  let last = -1;
  let top = -1;
  let longestDip = 0;
  let confirmed = false;
  let threshold = 0;
  const close = (): void => {
    if (confirmed) {
      // Noise that happens to lie beside a strong signal is not part of it.
      const edge = Math.max(power[top] / EDGE_RATIO, Math.min(threshold, power[top] / 4));
      while (power[first] < edge) first++;
      while (power[last] < edge) last--;
      const [lowHz, highHz] = [first - 0.5, last + 0.5].map((bin) => binFrequencyHz(spectrum, bin));
      found.push({ lowHz, highHz, peak: readPeak(spectrum, top) });
    }
    first = -1;
    longestDip = 0;
    confirmed = false;
  };
  medians.forEach((median, block) => {
    const [from, to] = [block, block + 1].map((edge) => Math.round((edge * power.length) / medians.length));
    threshold = levelAt ? fromDb(levelAt(binFrequencyHz(spectrum, (from + to) / 2))) : median * ratio;
    const skirt = levelAt ? threshold : median * skirtRatio;
    for (let bin = from; bin < to; bin++) {
      if (!(power[bin] > skirt)) continue;
      const dip = bin - last - 1;
      if (first >= 0 && dip > 0) {
        const extraBins = Math.min(LONG_BRIDGE.widthShare * (last - first), LONG_BRIDGE.dipRatio * longestDip);
        longestDip = Math.max(longestDip, dip);
        if (dip > BRIDGE_BINS + extraBins) close();
      }
      if (first < 0) first = top = bin;
      if (power[bin] > power[top]) top = bin;
      confirmed ||= power[bin] > threshold;
      last = bin;
    }
  });
  close();
  if (found.length <= MAX_DETECTIONS) return found;
  const strongest = found.sort((a, b) => b.peak.level - a.peak.level).slice(0, MAX_DETECTIONS);
  return strongest.sort((a, b) => a.lowHz - b.lowHz);
}
