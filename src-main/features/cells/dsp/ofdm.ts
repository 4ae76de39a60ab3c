// Reads and writes OFDM symbols at any time and frequency in a channel's samples.
// A position is the sample, with its fraction, at which a symbol's prefix ends. A frequency is counted in subcarriers.
import { climb, correlate, spin, squared, zeros, type Complex, type Complexes } from '../../../dsp/complex';
import { transformOf, type Transform } from '../../../dsp/transform';
import { sum } from '../../../../src-shared/lists';

/** The FFT starts this share of a symbol early, inside the prefix, to allow for paths ahead of the strongest. */
const EARLY_SHARE = 3 / 128;

/** For `tune`, from a synchronisation signal's peak. */
export const SYNC_TUNING_STEPS = [0.25, 0.15];

/** Values on some subcarriers of one symbol. Subcarrier 0 is the centre. */
export interface OfdmSymbol {
  position: number;
  subcarriers: readonly number[];
  values: Complexes;
}

/** A function that picks some subcarriers' values from those of `all`, which rise. */
export function pickerOf(all: readonly number[]): (values: Complexes, subcarriers: readonly number[]) => Complexes {
  const indices: number[] = [];
  all.forEach((subcarrier, index) => (indices[subcarrier - all[0]] = index));
  return (values, subcarriers) => {
    const picked = zeros(2 * subcarriers.length);
    subcarriers.forEach((subcarrier, index) => {
      const at = 2 * indices[subcarrier - all[0]];
      picked[2 * index] = values[at];
      picked[2 * index + 1] = values[at + 1];
    });
    return picked;
  };
}

export class Ofdm {
  readonly #transform: Transform;
  readonly #early: number;
  readonly #scratch: Complexes;

  /** @param size the samples in a symbol, without its prefix */
  constructor(
    readonly iq: Complexes,
    readonly size: number,
  ) {
    this.#transform = transformOf(size);
    this.#scratch = new Float32Array(4 * size);
    this.#early = Math.round(EARLY_SHARE * size);
  }

  get samples(): number {
    return this.iq.length / 2;
  }

  holds(position: number): boolean {
    const start = Math.round(position) - this.#early;
    return start >= 0 && start + this.size <= this.samples;
  }

  /** The values of some subcarriers, in rising order. The square of one is its power. Zeros if the symbol is not held. */
  read(position: number, frequency: number, subcarriers: readonly number[]): Complexes {
    const values = zeros(2 * subcarriers.length);
    if (!this.holds(position)) return values;
    const { size } = this;
    const { input, output, run } = this.#transform;
    const start = Math.round(position) - this.#early;
    input.set(this.iq.subarray(2 * start, 2 * (start + size)));
    spin(input, (-frequency * start) / size, -frequency / size);
    run();
    // The negative subcarriers lie at the end of the FFT's output.
    const lateTurns = (position - start) / size;
    const lowest = Math.min(0, subcarriers[0]);
    spin(output.subarray(2 * (size + lowest)), lowest * lateTurns, lateTurns, 1 / size);
    spin(output.subarray(0, 2 * Math.max(0, subcarriers[subcarriers.length - 1] + 1)), 0, lateTurns, 1 / size);
    for (let index = 0; index < subcarriers.length; index++) {
      const at = 2 * (subcarriers[index] < 0 ? subcarriers[index] + size : subcarriers[index]);
      values[2 * index] = output[at];
      values[2 * index + 1] = output[at + 1];
    }
    return values;
  }

  /** Adds a symbol and its prefix to the samples. A `gain` of -1 takes it out. */
  add({ position, subcarriers, values }: OfdmSymbol, frequency: number, prefix: number, gain: number): void {
    const { size, iq } = this;
    const { input, output, run } = this.#transform;
    const start = Math.round(position);
    input.fill(0);
    // A forward FFT of the bins in reverse order is an inverse one.
    for (let index = 0; index < subcarriers.length; index++) {
      const at = 2 * ((size - subcarriers[index]) % size);
      input[at] = values[2 * index];
      input[at + 1] = values[2 * index + 1];
    }
    const lateTurns = (position - start) / size;
    spin(input.subarray(0, size), 0, lateTurns);
    spin(input.subarray(size), (-size / 2) * lateTurns, lateTurns);
    run();
    const whole = this.#scratch.subarray(0, 2 * (prefix + size));
    whole.set(output.subarray(2 * (size - prefix)));
    whole.set(output, 2 * prefix);
    const first = start - prefix;
    spin(whole, (frequency * first) / size, frequency / size, gain);
    const end = Math.min(whole.length, iq.length - 2 * first);
    for (let at = Math.max(0, -2 * first); at < end; at++) iq[2 * first + at] += whole[at];
  }

  /** The frequency near a given one at which known symbols match best. It does not use the phase between symbols. */
  tune(known: readonly OfdmSymbol[], frequency: number, steps: readonly number[]): number {
    const matchAt = (error: number): number => {
      // Parts of one symbol share their phase.
      const matches = new Map<number, Complex>();
      for (const { position, subcarriers, values } of known) {
        const [real, imaginary] = correlate(this.read(position, frequency + error, subcarriers), values);
        const soFar = matches.get(position) ?? [0, 0];
        matches.set(position, [soFar[0] + real, soFar[1] + imaginary]);
      }
      return sum([...matches.values()].map(squared));
    };
    return frequency + climb(matchAt, steps);
  }
}
