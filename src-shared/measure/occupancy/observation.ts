// What one sweep, or one frame of samples, tells of occupancy. Sensors, the survey and campaigns all start here.
import type { FrequencyRange, Spectrum } from '../../spectrum';
import { busyRange, EDGE_RATIO, HOST_BINS, thresholdsOf, type DetectOptions, type Run } from '../detect';
import { sizeOf, typical } from '../index-range';
import type { NoiseFloor } from '../noise-floor';
import { busyIn } from '../signals/busy';
import type { OnShares } from '../signals/on-share';

/** What a signal occupied in one observation, and for what share of it. Default: all of it. */
export type BusyRange = FrequencyRange & { share?: number };

export interface Observation {
  spectrum: Spectrum;
  isGapless: boolean;
  /** Whether its signals were timed in samples. */
  isTimed?: true;
  floor: NoiseFloor;
  /** In order of frequency. */
  busy: BusyRange[];
  /** The runs behind `busy`, each with the power at its edges. Empty where the signals were timed in samples. */
  runs: (Pick<Run, 'first' | 'last' | 'low' | 'high' | 'top'> & { edgePower: number })[];
  /** The power over which a single bin is a signal. */
  thresholdAt(bin: number): number;
}

/** A host's outer quarters lie within 3 dB of its middle, where skirts would have fallen. */
const FLAT_RATIO = 2;

/** A run's edges lie 26 dB under its top, which leaves out a wide signal that a far stronger carrier stands on. */
function isFlatHost(run: Run, power: Float32Array, skirt: number): boolean {
  if (sizeOf(run) < 2 * HOST_BINS || 2 * (run.high - run.low) > sizeOf(run)) return false;
  const quarter = sizeOf(run) >> 2;
  const levelOf = (first: number, last: number): number => typical({ first, last }, (bin) => power[bin]);
  const level = levelOf(run.first, run.last);
  const ends = [levelOf(run.first, run.first + quarter), levelOf(run.last - quarter, run.last)];
  return level > skirt && ends.every((end) => FLAT_RATIO * end > level);
}

/** @param options those that `found` was searched with */
export function observe(
  spectrum: Spectrum,
  found: Run[],
  options: DetectOptions & { floor: NoiseFloor; onShares?: OnShares },
): Observation {
  const { power } = spectrum;
  const { floor, isGapless = false, onShares } = options;
  const { thresholdAt, skirtShare } = thresholdsOf(spectrum, options);
  if (onShares) {
    return {
      spectrum,
      isGapless,
      isTimed: true,
      floor,
      thresholdAt,
      busy: busyIn(spectrum, found, onShares),
      runs: [],
    };
  }
  const runs = found.map((run) => {
    // Named one by one: a copy made by spreading takes several times as long.
    const { first, last, low, high, top } = run;
    const skirt = skirtShare * thresholdAt(top);
    if (run.shelf) return { first, last, low, high, top, edgePower: 0 };
    if (isFlatHost(run, power, skirt)) return { first, last, low: first, high: last, top, edgePower: skirt };
    return { first, last, low, high, top, edgePower: Math.max(skirt, power[top] / EDGE_RATIO) };
  });
  return { spectrum, isGapless, floor, thresholdAt, busy: runs.map((run) => busyRange(spectrum, run)), runs };
}
