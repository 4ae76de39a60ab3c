import { FieldsweepError } from '../errors';
import { mergeFlags } from '../flags';
import { sameGrid, type Spectrum } from '../spectrum';

/** Averages linear power bin by bin. A gap in one spectrum leaves that bin to the others. */
export class PowerAverage {
  #first: Spectrum | null = null;
  #firstWeight = 0;
  #totals: { sums: Float64Array; weights: Float64Array } | null = null;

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
    if (this.#totals === null) this.#accumulate(this.#first.power, this.#firstWeight);
    this.#accumulate(spectrum.power, weight);
    this.#first = { ...this.#first, flags: mergeFlags(this.#first.flags, spectrum.flags) };
  }

  result(): Spectrum | null {
    if (this.#first === null || this.#totals === null) return this.#first;
    const { sums, weights } = this.#totals;
    const power = new Float32Array(sums.length);
    for (let bin = 0; bin < power.length; bin++) power[bin] = sums[bin] / weights[bin];
    return { ...this.#first, power };
  }

  #accumulate(power: Float32Array, weight: number): void {
    this.#totals ??= { sums: new Float64Array(power.length), weights: new Float64Array(power.length) };
    const { sums, weights } = this.#totals;
    for (let bin = 0; bin < power.length; bin++) {
      if (Number.isNaN(power[bin])) continue;
      sums[bin] += power[bin] * weight;
      weights[bin] += weight;
    }
  }
}
