// Weighs an excess that is too weak to count by its height, and too brief to count by its average. Its width and its
// returns are evidence too. Evidence is the negative natural logarithm of the chance that noise does as much.
import { averagesOf, blockOf, meanOverMedian, type NoiseFloor } from '../../../src-shared/measure/noise-floor';
import { binFrequencyHz, binsWithin, type FrequencyRange, type Spectrum } from '../../../src-shared/spectrum';

/** Noise passes a test once in this many sweeps, which is six years at five a second. */
const SWEEPS_PER_CHANCE = 1e9;
/** Each bin's noise is averaged over this many sweeps, and a burst is remembered as long. */
const MEMORY_SWEEPS = 256;
/** A bin counts in that average as no more than this many times the floor, so that bursts do not pass for noise. */
const NOISE_CAP = 6;
/** Less than this (3 dB) over the noise may be a drift of the gain. */
const LEAST_RATIO = 2;
/** Under any FFT window, bins this many RBWs apart are as good as independent looks. */
const LOOK_RBWS = 2;
/** A burst is followed outwards in steps of this many looks, for up to this many steps each way. */
const STEP = { looks: 2, most: 64 };
/** A return may lie in any of three bins, after any pause, which gives chance this many tries for each sweep of it. */
const TRIES_PER_SWEEP = 3 * (1 + Math.log(MEMORY_SWEEPS));
/** Sightings with less evidence are so common that keeping them would only fill memory. */
const LEAST_KEPT = 7;
const MAX_AVERAGES = 1000;

/**
 * The upper tail of the F distribution, by its saddle point: a mean of `looks` independent noise powers reaches `ratio`
 * times the mean of `sweeps` times as many.
 */
export function evidenceOf(ratio: number, looks: number, sweeps: number): number {
  if (!(ratio >= LEAST_RATIO)) return 0;
  const pooled = (ratio + sweeps) / (1 + sweeps);
  const deviance = looks * ((1 + sweeps) * Math.log(pooled) - Math.log(ratio));
  const score = (Math.sqrt((looks * sweeps) / (1 + sweeps)) * (ratio - 1)) / pooled;
  return deviance + Math.log(Math.sqrt(2 * Math.PI) * score);
}

export class BriefExcesses {
  /** Each bin's mean power in the sweeps before this one. */
  readonly #noise: Float32Array;
  readonly #enough: number;
  /** By bin, the evidence of the latest bursts there. */
  readonly #sightings = new Map<number, { sweep: number; evidence: number }>();
  #sweeps = 0;

  constructor(points: number) {
    this.#noise = new Float32Array(points).fill(NaN);
    this.#enough = Math.log(SWEEPS_PER_CHANCE * points);
  }

  /** Call for every sweep, after its excesses have been weighed. */
  learn({ power }: Spectrum, { medians, spread }: NoiseFloor): void {
    const noise = this.#noise;
    const share = 1 / Math.min(++this.#sweeps, MEMORY_SWEEPS);
    const capRatio = NOISE_CAP * meanOverMedian(spread);
    for (let block = 0; block < medians.length; block++) {
      const cap = capRatio * medians[block];
      const { from, to } = blockOf(power.length, block, medians.length);
      for (let bin = from; bin < to; bin++) {
        const capped = power[bin] > cap ? cap : power[bin];
        if (capped >= 0) noise[bin] = noise[bin] >= 0 ? noise[bin] + share * (capped - noise[bin]) : cap / NOISE_CAP;
      }
    }
    if (this.#sweeps % MEMORY_SWEEPS !== 0) return;
    for (const [bin, { sweep }] of this.#sightings) {
      if (this.#sweeps - sweep > MEMORY_SWEEPS) this.#sightings.delete(bin);
    }
  }

  /**
   * The raised stretch that an excess lies in. Null if noise can explain it.
   * @param spread the noise's, as a `NoiseFloor` gives it
   * @param usual the power of the known signals, which may vary as noise does
   */
  burstAround(sweep: Spectrum, excess: FrequencyRange, spread: number, usual?: Float32Array): FrequencyRange | null {
    const ratioAt = (bin: number): number => sweep.power[bin] / Math.max(this.#noise[bin], usual?.[bin] ?? 0);
    const [first, last] = binsWithin(sweep, sweep.power.length, excess);
    let peak = first;
    for (let bin = first; bin <= last; bin++) if (ratioAt(bin) > (ratioAt(peak) || 0)) peak = bin;
    const averages = Math.min(MAX_AVERAGES, averagesOf(spread));
    const lookBins = Math.max(1, (LOOK_RBWS * sweep.rbwHz) / sweep.binHz);
    const { evidence, ends } = this.#weigh(peak, ratioAt, averages, lookBins);
    if (this.#withReturns(peak, evidence) < this.#enough) return null;
    return { lowHz: binFrequencyHz(sweep, ends[0]), highHz: binFrequencyHz(sweep, ends[1]) };
  }

  /** The evidence of the peak alone or of the raised stretch around it, and that stretch's first and last bin. */
  #weigh(
    peak: number,
    ratioAt: (bin: number) => number,
    averages: number,
    lookBins: number,
  ): { evidence: number; ends: number[] } {
    const sweeps = Math.min(this.#sweeps, MEMORY_SWEEPS);
    const stepBins = Math.round(STEP.looks * lookBins);
    const peakRatio = ratioAt(peak);
    let sum = peakRatio;
    const ends = [-1, 1].map((way) => {
      let end = peak;
      for (let step = 0; step < STEP.most; step++, end += way * stepBins) {
        let stepSum = 0;
        // A stronger signal beside the excess must not vouch for it.
        for (let at = 1; at <= stepBins; at++) stepSum += Math.min(peakRatio, ratioAt(end + way * at));
        if (!(stepSum >= LEAST_RATIO * stepBins)) break;
        sum += stepSum;
      }
      return end;
    });
    const bins = 1 + ends[1] - ends[0];
    // Both ends were chosen to suit the data, which gave chance more tries.
    const wide =
      evidenceOf(sum / bins, averages * Math.max(1, bins / lookBins), sweeps) - 2 * Math.log(1 + (bins - 1) / stepBins);
    return { evidence: Math.max(evidenceOf(peakRatio, averages, sweeps), wide), ends };
  }

  /** Adds the evidence of earlier bursts in the same place, by Fisher's method, and remembers the sum. */
  #withReturns(peak: number, own: number): number {
    if (!(own >= LEAST_KEPT)) return 0;
    let evidence = own;
    for (const bin of [peak - 1, peak, peak + 1]) {
      const earlier = this.#sightings.get(bin);
      const pause = this.#sweeps - (earlier?.sweep ?? NaN);
      if (!earlier || pause < 1 || pause > MEMORY_SWEEPS) continue;
      const gain = own - 1 - Math.log(own) - Math.log(TRIES_PER_SWEEP * pause);
      evidence = Math.max(evidence, earlier.evidence + gain);
    }
    this.#sightings.set(peak, { sweep: this.#sweeps, evidence: Math.min(evidence, this.#enough) });
    return evidence;
  }
}
