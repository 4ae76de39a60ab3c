import { weightsOf } from '../../../src-shared/windows';
import type { Arena } from '../arena';
import { memo } from '../memo';
import { sum } from '../../../src-shared/lists';

/** A Blackman-Harris low-pass goes from flat to -92 dB over this many cycles of its own length. */
export const TRANSITION_CYCLES = 8;
/** An output's time is rounded to this share of 1/bandwidth, which keeps the error 60 dB down. */
const TIME_STEPS = 1024;
/** A search for cells takes turns among three rates, and zero span designs its stages for every block. */
const KEPT_DESIGNS = 16;

/** One stage of a tap. Frequencies are in cycles per input sample. */
export interface LowPass {
  /** Input samples for each output sample. */
  step: number;
  passband: number;
  stopband: number;
}

/** Where a filter's first output lies, in units of the filter's delay after its first input. */
const FIRST_OUTPUT = {
  /** Every output is made of real samples alone. */
  settled: 1,
  /** Silence is assumed before and after the input, here and below. */
  aligned: 0,
  /** The whole convolution, with the ringing before the first input. */
  early: -1,
};

/** A windowed sinc with unit gain, as `kernels.resample` takes it: a row for each of `phases` fractions of a sample. */
const designOf = memo((passband: number, stopband: number, phases: number) => {
  const length = 2 * Math.ceil((phases * TRANSITION_CYCLES) / (stopband - passband) / 2);
  const weightAt = weightsOf('blackman-harris');
  const sinc = Float64Array.from({ length }, (_, n) => {
    const offset = (n - (length - 1) / 2) / phases;
    return (weightAt((n + 0.5) / length) * Math.sin(Math.PI * (passband + stopband) * offset)) / offset;
  });
  const gain = phases / sum(sinc);
  const taps = 2 * Math.ceil(length / phases / 2);
  const table = new Float32Array(2 * taps * phases).map((_, at) => {
    const [phase, tap] = [Math.floor(at / 2 / taps), (at >> 1) % taps];
    return gain * (sinc[(tap + 1) * phases - 1 - phase] ?? 0);
  });
  return { table, taps, delay: (length + 1) / 2 / phases - 1 };
}, KEPT_DESIGNS);

/** A polyphase low-pass that changes the rate of a stream of complex samples by any ratio. */
export class Resampler {
  readonly step: number;
  readonly taps: number;
  /** The time of the first output, in input samples after the first input. */
  readonly firstOutput: number;
  /** The most outputs of one call. */
  readonly mostOutputs: number;
  readonly #phases: number;
  readonly #table: number;
  readonly #input: number;
  #held: number;
  /** The place of the next output's first tap, among the held samples. */
  #position: number;

  /** @param mostInputs the most that one call adds */
  constructor(
    private readonly arena: Arena,
    { step, passband, stopband }: LowPass,
    start: keyof typeof FIRST_OUTPUT,
    mostInputs: number,
  ) {
    const needsPhases = !Number.isInteger(step) || start === 'aligned';
    const phases = (this.#phases = needsPhases ? Math.ceil(TIME_STEPS * (passband + stopband)) : 1);
    const { table, taps, delay } = designOf(passband, stopband, phases);
    this.step = step;
    this.taps = taps;
    this.firstOutput = FIRST_OUTPUT[start] * delay;
    this.mostOutputs = Math.ceil((mostInputs + taps) / step) + 1;
    this.#table = arena.floats(table.length);
    this.#input = arena.floats(2 * (mostInputs + 2 * taps));
    arena.f32(this.#table, table.length).set(table);
    const silence = delay - this.firstOutput;
    this.#held = Math.ceil(silence);
    // The kernel rounds a position down to a phase, so half a phase more rounds it to the nearest.
    this.#position = this.#held - silence + 0.5 / phases;
  }

  /** The address at which the next inputs are to be written. */
  get inputAt(): number {
    return this.#input + 8 * this.#held;
  }

  /** Filters the inputs just written, and returns the count of outputs. @param isLast adds silence, which flushes the filter */
  run(to: number, added: number, isLast: boolean): number {
    const { step, taps } = this;
    const silence = isLast ? taps : 0;
    const available = this.#held + added + silence;
    const samples = this.arena.f32(this.#input, 2 * available).fill(0, 2 * (available - silence));
    const outputs = Math.max(0, Math.ceil((available - taps + 1 - this.#position) / step));
    this.arena.kernels.resample(to, this.#input, outputs, this.#position, step, this.#table, taps, this.#phases);
    const used = Math.floor(this.#position + outputs * step);
    this.#position += outputs * step - used;
    this.#held = available - used;
    samples.copyWithin(0, 2 * used);
    return outputs;
  }
}
