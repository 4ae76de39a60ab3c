// Keeps those of a sweep's excesses that noise cannot explain. A sensor sweeps for years, so chance must raise no alarm.
import { inBandwidth } from '../../../src-shared/measure/limits/band-power';
import type { Excess } from '../../../src-shared/measure/limits/excesses';
import { floorAt, noiseFloor, type NoiseFloor } from '../../../src-shared/measure/noise-floor';
import { readPeak } from '../../../src-shared/measure/peaks';
import { binsWithin, byFrequency, nearestBin, type FrequencyRange, type Spectrum } from '../../../src-shared/spectrum';
import { toDb } from '../../../src-shared/units';
import { BriefExcesses } from './brief-excess';
import type { MaskLine } from './masks';
import { joinNeighbours } from '../../../src-shared/lists';

/** Noise passes this many deviations once in 10^13 bins, which is decades of sweeps. */
const SURE_SIGMAS = 7.35;
/** The running average forgets over about this many sweeps. */
const AVERAGED_SWEEPS = 8;
/** One sweep counts in the average as no more than this many times the mask, so that a spike cannot carry it over. */
const AVERAGE_CAP = 3;
/** Excesses with no more than this many bins between them have one alarm. */
const BRIDGE_BINS = 8;
const MAX_EXCESSES = 200;

const bridged = (excesses: Excess[], areOne: (lowHz: number, highHz: number) => boolean): Excess[] =>
  joinNeighbours(
    excesses,
    (last, next) => areOne(last.highHz, next.lowHz),
    (last, next) => ({
      ...(next.marginDb < last.marginDb ? next : last),
      lowHz: last.lowHz,
      highHz: Math.max(last.highHz, next.highHz),
    }),
  );

/** One sweep's estimate of the spread is too rough, so it is averaged, and taken for higher the fewer its points are. */
const averaged = (known: number, spread: number): number =>
  Number.isFinite(known + spread) ? known + (spread - known) / AVERAGED_SWEEPS : known || spread;
const spreadDoubt = (points: number): number => 1 + Math.min(0.3, 80 / points);

export class ExcessDebouncer {
  /** Each bin's recent power, as a multiple of the mask. */
  readonly #average: Float32Array;
  readonly #brief: BriefExcesses;
  #spread = NaN;
  /** Of single bins, where `#spread` may be that of their sums over a bandwidth. */
  #binSpread = NaN;

  constructor(points: number) {
    this.#average = new Float32Array(points);
    this.#brief = new BriefExcesses(points);
  }

  /** Learns the noise from a sweep. Call it for every sound one, after `confirm`, also while there is no mask yet. */
  learn(sweep: Spectrum, floor: NoiseFloor): void {
    this.#brief.learn(sweep, floor);
    this.#binSpread = averaged(this.#binSpread, floor.spread);
  }

  /**
   * An excess counts at once if noise could never reach it, and otherwise when its running average is over the mask too,
   * or its width or its returns rule noise out. Call it for every sweep. In order of frequency; of very many, the worst.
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
    const binSpread = spreadDoubt(power.length) * this.#binSpread;
    const counts = (bin: number): boolean => {
      const noise = floorAt(floor.medians, bin, power.length);
      return average[bin] > 1 || power[bin] > sureRatio * Math.max(noise, mask.usual?.[bin] ?? 0);
    };
    const bursts: FrequencyRange[] = [];
    const areNear = (lowHz: number, highHz: number): boolean => highHz - lowHz < BRIDGE_BINS * sweep.binHz;
    const confirmed = bridged(excesses, areNear).flatMap((excess) => {
      if (counts(nearestBin(sweep, excess.frequencyHz))) return excess;
      // The highest bin of a stretch of noise is chance, and a steady signal may lie beside it.
      const [first, last] = binsWithin(sweep, power.length, excess);
      let [worst, worstRatio] = [-1, 1];
      for (let bin = first; bin <= last; bin++) {
        if (power[bin] / mask.power[bin] > worstRatio && counts(bin)) {
          [worst, worstRatio] = [bin, power[bin] / mask.power[bin]];
        }
      }
      if (worst < 0) {
        const burst = this.#brief.burstAround(sweep, excess, binSpread, mask.usual);
        if (burst) bursts.push(burst);
        return burst ? excess : [];
      }
      const peak = readPeak({ ...summed, power }, worst);
      return { ...excess, ...peak, marginDb: toDb(mask.power[worst]) - peak.level };
    });
    // A wide burst near the mask crosses it here and there, and is still one signal.
    const shareBurst = (lowHz: number, highHz: number): boolean =>
      bursts.some((burst) => burst.lowHz <= lowHz && highHz <= burst.highHz);
    return bridged(confirmed, shareBurst)
      .sort((a, b) => a.marginDb - b.marginDb)
      .slice(0, MAX_EXCESSES)
      .sort(byFrequency);
  }

  /** The ratio to its median that noise never reaches. */
  #sureRatio({ spread }: NoiseFloor, points: number): number {
    this.#spread = averaged(this.#spread, spread);
    return (1 + spreadDoubt(points) * SURE_SIGMAS * this.#spread) ** 3;
  }
}
