// Tells which signals of one grid are the receiver's images or aliases. One observation may be wrong either way, so all are counted.
import { mean } from '../../lists';
import { binsWithin, type Grid, type Spectrum } from '../../spectrum';
import { floorAt, type NoiseFloor } from '../noise-floor';
import type { GridSignal } from './placed';

/** A ghost under this much more than the noise makes no sighting. */
const VISIBLE = 3;
const LEAST_SHARE = 0.4;
/** A signal that has been this much stronger than its ghosts has been a real one too. */
const MAX_EXCESS = 2;

export class GhostTally {
  readonly #grid: Grid;
  /** For each bin, how often it showed a ghost, and the highest power that it had then. */
  readonly #counts: Uint32Array;
  readonly #peaks: Float32Array;

  constructor({ startHz, binHz, power }: Spectrum) {
    this.#grid = { startHz, binHz };
    this.#counts = new Uint32Array(power.length);
    this.#peaks = new Float32Array(power.length);
  }

  add({ power, ghosts = [] }: Spectrum, { medians }: NoiseFloor): void {
    for (const ghost of ghosts.filter(({ isSure }) => isSure)) {
      const [first, last] = binsWithin(this.#grid, power.length, ghost);
      for (let bin = first; bin <= last; bin++) {
        if (power[bin] < VISIBLE * floorAt(medians, bin, power.length)) continue;
        this.#counts[bin]++;
        this.#peaks[bin] = Math.max(this.#peaks[bin], power[bin]);
      }
    }
  }

  isGhost(signal: GridSignal): boolean {
    const [first, last] = binsWithin(this.#grid, this.#counts.length, signal);
    return (
      mean(this.#counts.subarray(first, last + 1)) >= LEAST_SHARE * signal.occupancy * signal.looks &&
      this.#peaks.subarray(first, last + 1).some((peak) => signal.peakPower <= MAX_EXCESS * peak)
    );
  }
}
