import { weightsOf } from '../../../src-shared/windows';
import { powerOfTwoFrom } from '../fft-size';
import { transformOf } from '../transform';
import { TRANSITION_CYCLES } from './resampler';

/** A filter of complex samples with any amplitude response and no delay, by overlap-save. */
export class ShapingFilter {
  /** How many samples before and after its own an output depends on. */
  readonly reach: number;
  readonly #size: number;
  readonly #response: Float32Array;
  readonly #held: Float32Array;
  #heldSamples: number;

  /**
   * Frequencies are in cycles per sample, from -0.5 to 0.5.
   * @param gainAt the mean amplitude gain over a bin of some width
   * @param advance the part of a sample by which each output lies after its input
   */
  constructor(gainAt: (frequency: number, width: number) => number, transition: number, advance: number) {
    this.reach = Math.ceil(TRANSITION_CYCLES / transition / 2);
    const size = (this.#size = powerOfTwoFrom(8 * this.reach));
    this.#held = new Float32Array(2 * size);
    this.#heldSamples = this.reach;
    this.#response = this.#design(gainAt, advance);
  }

  /** Takes and returns interleaved I and Q. Output n belongs to input n, and comes once enough has followed that. */
  push(iq: Float32Array): Float32Array {
    const hop = this.#size - 2 * this.reach;
    const blocks = Math.max(0, Math.floor((this.#heldSamples + iq.length / 2 - 2 * this.reach) / hop));
    const result = new Float32Array(2 * blocks * hop);
    for (let taken = 0, filled = 0; taken < iq.length;) {
      const piece = iq.subarray(taken, taken + 2 * (this.#size - this.#heldSamples));
      this.#held.set(piece, 2 * this.#heldSamples);
      this.#heldSamples += piece.length / 2;
      taken += piece.length;
      if (this.#heldSamples < this.#size) break;
      this.#filterHeld(result.subarray(filled, (filled += 2 * hop)));
      this.#held.copyWithin(0, 2 * hop);
      this.#heldSamples = 2 * this.reach;
    }
    return result;
  }

  /** The outputs that are still due, and some beyond them, as if silence followed. */
  finish(): Float32Array {
    return this.push(new Float32Array(2 * this.#size));
  }

  /** The FFT of a conjugate is the conjugate of the inverse FFT, here and in the design. */
  #filterHeld(into: Float32Array): void {
    const response = this.#response;
    const bins = transformOf(this.#size).of((input) => input.set(this.#held));
    const output = transformOf(this.#size).of((input) => {
      for (let at = 0; at < input.length; at += 2) {
        input[at] = bins[at] * response[at] - bins[at + 1] * response[at + 1];
        input[at + 1] = -(bins[at] * response[at + 1] + bins[at + 1] * response[at]);
      }
    });
    into.set(output.subarray(2 * this.reach, 2 * this.reach + into.length));
    for (let at = 1; at < into.length; at += 2) into[at] = -into[at];
  }

  /** The wanted response, with its impulse response windowed to the filter's reach. */
  #design(gainAt: (frequency: number, width: number) => number, advance: number): Float32Array {
    const size = this.#size;
    const signed = (index: number): number => (index < size / 2 ? index : index - size);
    const taps = transformOf(this.#size).of((input) => {
      for (let bin = 0; bin < size; bin++) {
        const frequency = signed(bin) / size;
        const gain = gainAt(frequency, 1 / size) / size ** 2;
        input[2 * bin] = gain * Math.cos(2 * Math.PI * frequency * advance);
        input[2 * bin + 1] = -gain * Math.sin(2 * Math.PI * frequency * advance);
      }
    });
    const weightAt = weightsOf('blackman-harris');
    return transformOf(this.#size)
      .of((input) => {
        for (let tap = 0; tap < size; tap++) {
          const place = (signed(tap) + advance) / this.reach;
          const weight = Math.abs(place) > 1 ? 0 : weightAt((1 + place) / 2);
          input[2 * tap] = weight * taps[2 * tap];
          input[2 * tap + 1] = -weight * taps[2 * tap + 1];
        }
      })
      .slice();
  }
}
