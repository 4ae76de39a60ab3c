// What earlier sweeps of one plan have shown. A keyed source may be off while the sweep is at its own frequency, and on
// at its alias's, so one sweep alone cannot tell.
import { sumBy } from '../../../src-shared/lists';
import type { Sweep } from './sweep';

/** Past either, the plans that were used longest ago are forgotten. */
const MOST = { plans: 128, bins: 2 ** 23 };

/** For each bin, the highest power so far, with a full scale of 1. */
export interface Earlier {
  /** Null before the first sweep has ended. */
  highest: Float32Array | null;
  /** Of what lay one sample rate away. */
  sources: Float32Array;
  /** Of what read alike at another sample rate. */
  cleared: Float32Array;
}

/** A sensor takes its bands in turn, so several plans are kept. */
export class EarlierSweeps {
  readonly #byPlan = new Map<string, Earlier>();

  of(sweep: Sweep): Earlier {
    const key = JSON.stringify(sweep);
    const bins = (): Float32Array => new Float32Array(sweep.grid.points);
    const earlier = this.#byPlan.get(key) ?? { highest: null, sources: bins(), cleared: bins() };
    this.#byPlan.delete(key);
    for (const oldest of this.#byPlan.keys()) {
      const kept = [earlier, ...this.#byPlan.values()];
      if (kept.length <= MOST.plans && sumBy(kept, ({ sources }) => sources.length) <= MOST.bins) break;
      this.#byPlan.delete(oldest);
    }
    this.#byPlan.set(key, earlier);
    return earlier;
  }

  forget(): void {
    this.#byPlan.clear();
  }
}
