import { mergeFlags } from '../../../src-shared/flags';
import { doubtsOfBoth } from '../../../src-shared/measure/ghosts';
import { sameGrid, type Spectrum } from '../../../src-shared/spectrum';
import { foldBins, type Fold } from '../../dsp/bins';

/** A spectrum that others are folded into. The first is copied only when a second comes. */
export class Hold {
  spectrum: Spectrum | null = null;
  #count = 0;
  /** How many values each bin of an average has had. Kept only once there has been a gap. */
  #binCounts: Uint32Array | null = null;

  /** How many spectra it holds. */
  get count(): number {
    return this.spectrum ? this.#count : 0;
  }

  clear(): void {
    this.spectrum = null;
  }

  /** An average is the plain mean of the first `most`, and then a running one. */
  add(next: Spectrum, fold: Fold | 'replace', most = Infinity): void {
    const held = this.spectrum;
    if (fold === 'replace' || !held || !sameGrid(held, next)) {
      this.spectrum = next;
      this.#count = 1;
      this.#binCounts = null;
      return;
    }
    const power = this.#count === 1 ? held.power.slice() : held.power;
    const flags = mergeFlags(held.flags, next.flags);
    if (fold === 'average' && flags.includes('missing-bins')) this.#averageAroundGaps(power, next.power, most);
    else foldBins(power, next.power, fold, 1 / Math.min(this.#count + 1, most));
    this.#count++;
    this.spectrum = { ...next, power, flags, spread: undefined, ...doubtsOfBoth(held, next) };
  }

  #averageAroundGaps(held: Float32Array, next: Float32Array, most: number): void {
    const counts = (this.#binCounts ??= Uint32Array.from(held, (power) => (Number.isNaN(power) ? 0 : this.#count)));
    for (let bin = 0; bin < held.length; bin++) {
      if (Number.isNaN(next[bin])) continue;
      const before = counts[bin]++ === 0 ? 0 : held[bin];
      held[bin] = before + (next[bin] - before) / Math.min(counts[bin], most);
    }
  }
}
