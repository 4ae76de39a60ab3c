import { FieldsweepError } from '../errors';
import { mergeFlags } from '../flags';
import { sameGrid, type Spectrum } from '../spectrum';
import { doubtsOfBoth } from './ghosts';

/** A mean for each of several places, which passes over gaps. */
export class WeightedMeans {
  readonly #sums: Float64Array;
  readonly #weights: Float64Array;

  constructor(length: number) {
    this.#sums = new Float64Array(length);
    this.#weights = new Float64Array(length);
  }

  add(values: Float32Array, weight: number): void {
    const [sums, weights] = [this.#sums, this.#weights];
    for (let at = 0; at < values.length; at++) {
      if (Number.isNaN(values[at])) continue;
      sums[at] += weight * values[at];
      weights[at] += weight;
    }
  }

  result(): Float32Array {
    const [sums, weights] = [this.#sums, this.#weights];
    const means = new Float32Array(sums.length);
    for (let at = 0; at < means.length; at++) means[at] = sums[at] / weights[at];
    return means;
  }
}

/** Averages linear power bin by bin. A gap in one spectrum leaves that bin to the others. */
export class PowerAverage {
  #first: Spectrum | null = null;
  #firstWeight = 0;
  #totals: WeightedMeans | null = null;

  accepts(spectrum: Spectrum): boolean {
    return this.#first === null || sameGrid(this.#first, spectrum);
  }

  /** @param weight the number of FFTs already averaged into `spectrum` */
  add(spectrum: Spectrum, weight = 1): void {
    if (!this.accepts(spectrum)) throw new FieldsweepError('Spectra on different frequency grids cannot be averaged.');
    // The totals take four times a trace's memory, so a lone spectrum does without them.
    if (this.#first === null) {
      this.#first = spectrum;
      this.#firstWeight = weight;
      return;
    }
    if (this.#totals === null) {
      this.#totals = new WeightedMeans(spectrum.power.length);
      this.#totals.add(this.#first.power, this.#firstWeight);
    }
    this.#totals.add(spectrum.power, weight);
    const flags = mergeFlags(this.#first.flags, spectrum.flags);
    this.#first = { ...this.#first, flags, ...doubtsOfBoth(this.#first, spectrum) };
  }

  result(): Spectrum | null {
    if (this.#first === null || this.#totals === null) return this.#first;
    return { ...this.#first, power: this.#totals.result(), spread: undefined };
  }
}
