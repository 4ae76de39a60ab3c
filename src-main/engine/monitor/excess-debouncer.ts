// Keeps those of a sweep's excesses that noise cannot explain. A sensor sweeps for years, so chance must raise no alarm.
import { inBandwidth } from '../../../src-shared/measure/limits/band-power';
import type { Excess } from '../../../src-shared/measure/limits/excesses';
import { noiseFloor, type NoiseFloor } from '../../../src-shared/measure/noise-floor';
import { readPeak } from '../../../src-shared/measure/peaks';
import { binsWithin, nearestBin, type Spectrum } from '../../../src-shared/spectrum';
import { toDb } from '../../../src-shared/units';
import type { MaskLine } from './masks';

/** Noise passes this many deviations once in 10^13 bins, which is decades of sweeps. */
const SURE_SIGMAS = 7.35;
/** The running average forgets over about this many sweeps. */
const AVERAGED_SWEEPS = 8;
/** One sweep counts in the average as no more than this many times the mask, so that a spike cannot carry it over. */
const AVERAGE_CAP = 3;
/** Excesses with no more than this many bins between them have one alarm. */
const BRIDGE_BINS = 8;
const MAX_EXCESSES = 200;

function bridged(excesses: Excess[], apartHz: number): Excess[] {
  const joined: Excess[] = [];
  for (const each of excesses) {
    const last = joined.at(-1);
    if (!last || each.lowHz - last.highHz >= apartHz) joined.push(each);
    else {
      joined[joined.length - 1] = {
        ...(each.marginDb < last.marginDb ? each : last),
        lowHz: last.lowHz,
        highHz: Math.max(last.highHz, each.highHz),
      };
    }
  }
  return joined;
}

export class ExcessDebouncer {
  /** Each bin's recent power, as a multiple of the mask. */
  readonly #average: Float32Array;
  #spread: number | null = null;

  constructor(points: number) {
    this.#average = new Float32Array(points);
  }

  /**
   * An excess counts at once if noise could never reach it, and otherwise when its running average is over the mask too.
   * Call it for every sweep. In order of frequency; of very many, the worst.
   */
  confirm(sweep: Spectrum, mask: MaskLine, sweepFloor: NoiseFloor, excesses: Excess[]): Excess[] {
    const summed = inBandwidth(sweep, mask.bandwidthHz);
    const power = summed === sweep ? sweep.power : summed.power.map((sum, bin) => Math.max(sum, sweep.power[bin]));
    const floor = summed === sweep ? sweepFloor : noiseFloor(power);
    const average = this.#average;
    for (let bin = 0; bin < power.length; bin++) {
      const ratio = Math.min(power[bin] / mask.power[bin], AVERAGE_CAP);
      if (ratio >= 0) average[bin] += (ratio - average[bin]) / AVERAGED_SWEEPS;
    }
    const sureRatio = this.#sureRatio(floor, power.length);
    const counts = (bin: number): boolean => {
      const noise = floor.medians[Math.floor((bin * floor.medians.length) / power.length)];
      return average[bin] > 1 || power[bin] > sureRatio * Math.max(noise, mask.usual?.[bin] ?? 0);
    };
    const confirmed = bridged(excesses, BRIDGE_BINS * sweep.binHz).flatMap((excess) => {
      if (counts(nearestBin(sweep, excess.frequencyHz))) return excess;
      // The highest bin of a stretch of noise is chance, and a steady signal may lie beside it.
      const [first, last] = binsWithin(sweep, power.length, excess);
      let [worst, worstRatio] = [-1, 1];
      for (let bin = first; bin <= last; bin++) {
        if (power[bin] / mask.power[bin] > worstRatio && counts(bin)) {
          [worst, worstRatio] = [bin, power[bin] / mask.power[bin]];
        }
      }
      if (worst < 0) return [];
      const peak = readPeak({ ...summed, power }, worst);
      return { ...excess, ...peak, marginDb: toDb(mask.power[worst]) - peak.level };
    });
    return confirmed
      .sort((a, b) => a.marginDb - b.marginDb)
      .slice(0, MAX_EXCESSES)
      .sort((a, b) => a.lowHz - b.lowHz);
  }

  /** How far over its median noise never gets. One sweep's estimate of the spread is too rough, so it is averaged. */
  #sureRatio({ spread }: NoiseFloor, points: number): number {
    const known = this.#spread ?? spread;
    if (Number.isFinite(spread)) this.#spread = known + (spread - known) / AVERAGED_SWEEPS;
    const doubt = 1 + Math.min(0.3, 80 / points);
    return (1 + doubt * SURE_SIGMAS * (this.#spread ?? NaN)) ** 3;
  }
}
