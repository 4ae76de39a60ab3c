import { mergeFlags } from '../../src-shared/flags';
import { sameGrid, type Spectrum } from '../../src-shared/spectrum';
import { foldBins, type Fold } from '../dsp/bins';

/** A spectrum that others are folded into. It is copied only when a second one comes. */
export class Hold {
  spectrum: Spectrum | null = null;
  #count = 0;

  clear(): void {
    this.spectrum = null;
  }

  /** An average is the plain mean of the first `most`, and then a running one. */
  add(next: Spectrum, fold: Fold | 'replace', most = Infinity): void {
    const held = this.spectrum;
    if (fold === 'replace' || !held || !sameGrid(held, next)) {
      this.spectrum = next;
      this.#count = 1;
      return;
    }
    const power = this.#count === 1 ? held.power.slice() : held.power;
    foldBins(power, next.power, fold, 1 / Math.min(++this.#count, most));
    this.spectrum = { ...next, power, flags: mergeFlags(held.flags, next.flags) };
  }
}
