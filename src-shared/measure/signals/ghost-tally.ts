// Tells which signals of one grid are the receiver's images or aliases. One observation may be wrong either way, so all are counted.
import { mean } from '../../lists';
import { binsWithin, type Grid, type Spectrum } from '../../spectrum';
import { withoutGhosts } from '../ghosts';
import { floorAt, type NoiseFloor } from '../noise-floor';
import { SCALLOP_RATIO } from './census';
import type { GridSignal } from './placed';

/** A ghost under this much more than the noise makes no sighting. */
const VISIBLE = 3;
const LEAST_SHARE = 0.4;
/** A signal that has been this much stronger than its ghosts has been a real one too. */
const MAX_EXCESS = 2;

export class GhostTally {
  readonly #grid: Grid;
  /** For each bin, how often it showed a sure ghost, and the highest power that it had then. */
  readonly #counts: Uint32Array;
  readonly #peaks: Float32Array;
  /** For each bin, its highest power as a ghost of any kind, and as none. */
  readonly #doubted: Float32Array;
  readonly #real: Float32Array;

  constructor({ startHz, binHz, power }: Spectrum) {
    this.#grid = { startHz, binHz };
    this.#counts = new Uint32Array(power.length);
    [this.#peaks, this.#doubted, this.#real] = [0, 1, 2].map(() => new Float32Array(power.length));
  }

  add(spectrum: Spectrum, floor: () => NoiseFloor): void {
    const { power, ghosts = [] } = spectrum;
    const real = withoutGhosts(spectrum).power;
    for (let bin = 0; bin < power.length; bin++) {
      const highest = real[bin] < power[bin] ? this.#doubted : this.#real;
      if (power[bin] > highest[bin]) highest[bin] = power[bin];
    }
    const sure = ghosts.filter(({ isSure }) => isSure);
    if (sure.length === 0) return;
    const { medians } = floor();
    for (const ghost of sure) {
      const [first, last] = binsWithin(this.#grid, power.length, ghost);
      for (let bin = first; bin <= last; bin++) {
        if (power[bin] < VISIBLE * floorAt(medians, bin, power.length)) continue;
        this.#counts[bin]++;
        this.#peaks[bin] = Math.max(this.#peaks[bin], power[bin]);
      }
    }
  }

  isGhost(signal: GridSignal): boolean {
    return (
      mean(this.#within(this.#counts, signal)) >= LEAST_SHARE * signal.occupancy * signal.looks &&
      this.#within(this.#peaks, signal).some((peak) => signal.peakPower <= MAX_EXCESS * peak)
    );
  }

  /** Whether it has come near its level only as a possible ghost. */
  mayBeGhost(signal: GridSignal): boolean {
    const [doubted, real] = [this.#doubted, this.#real].map((powers) =>
      this.#within(powers, signal).reduce((most, power) => Math.max(most, power), 0),
    );
    return doubted > MAX_EXCESS * real && signal.peakPower <= MAX_EXCESS * SCALLOP_RATIO * doubted;
  }

  #within<Values extends Uint32Array | Float32Array>(values: Values, signal: GridSignal): Values {
    const [first, last] = binsWithin(this.#grid, values.length, signal);
    return values.subarray(first, last + 1) as Values;
  }
}
