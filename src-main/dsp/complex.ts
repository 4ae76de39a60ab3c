// Arithmetic on short runs of complex values.
import { clamp } from '../../src-shared/units';

/** Interleaved: real, imaginary, real, imaginary. */
export type Complexes = Float32Array;
export type Complex = [real: number, imaginary: number];

export const TURN = 2 * Math.PI;

export const squared = ([real, imaginary]: Complex): number => real * real + imaginary * imaginary;

export function sequence(count: number, first = 0): number[] {
  const values: number[] = [];
  for (let n = 0; n < count; n++) values.push(first + n);
  return values;
}

const SLAB_FLOATS = 2 ** 14;
let slab = { buffer: new ArrayBuffer(0), used: 0 };

/** A search makes short runs by the hundred thousand, and giving each its own memory would take much of its time. */
export function zeros(floats: number): Complexes {
  if (4 * (slab.used + floats) > slab.buffer.byteLength) {
    slab = { buffer: new ArrayBuffer(4 * Math.max(floats, SLAB_FLOATS)), used: 0 };
  }
  slab.used += floats;
  return new Float32Array(slab.buffer, 4 * (slab.used - floats), floats);
}

export function fromReals(values: ArrayLike<number>): Complexes {
  const result = new Float32Array(2 * values.length);
  for (let n = 0; n < values.length; n++) result[2 * n] = values[n];
  return result;
}

export function complexSum(values: Complexes): Complex {
  let real = 0;
  let imaginary = 0;
  for (let at = 0; at < values.length; at += 2) {
    real += values[at];
    imaginary += values[at + 1];
  }
  return [real, imaginary];
}

export function meanPower(values: Complexes): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at] * values[at];
  return (2 * total) / values.length;
}

/** Each value times its partner, or with a `sign` of -1 its partner's conjugate. */
export function multiply(first: Complexes, second: Complexes, sign: 1 | -1 = 1): Complexes {
  const result = zeros(first.length);
  for (let at = 0; at < first.length; at += 2) {
    const imaginary = sign * second[at + 1];
    result[at] = first[at] * second[at] - first[at + 1] * imaginary;
    result[at + 1] = first[at] * imaginary + first[at + 1] * second[at];
  }
  return result;
}

/** The channel that received values came through, if what was sent has a magnitude of 1. */
export const divideOut = (received: Complexes, sent: Complexes): Complexes => multiply(received, sent, -1);

/** The sum of each value times its partner's conjugate. */
export function correlate(first: Complexes, second: Complexes): Complex {
  let real = 0;
  let imaginary = 0;
  for (let at = 0; at < first.length; at += 2) {
    real += first[at] * second[at] + first[at + 1] * second[at + 1];
    imaginary += first[at + 1] * second[at] - first[at] * second[at + 1];
  }
  return [real, imaginary];
}

/** Adds `values` times a factor to `into`, and returns that. */
export function addScaled(into: Complexes, values: Complexes, real: number, imaginary = 0): Complexes {
  for (let at = 0; at < values.length; at += 2) {
    const valueReal = values[at];
    const valueImaginary = values[at + 1];
    into[at] += valueReal * real - valueImaginary * imaginary;
    into[at + 1] += valueReal * imaginary + valueImaginary * real;
  }
  return into;
}

export const scaled = (values: Complexes, real: number, imaginary = 0): Complexes =>
  addScaled(zeros(values.length), values, real, imaginary);
export const rotated = (values: Complexes, turns: number): Complexes =>
  scaled(values, Math.cos(TURN * turns), Math.sin(TURN * turns));

/** Values with a mean power of 1, so that a loud stretch counts for no more than a quiet one. Zeros stay. */
export const levelled = (values: Complexes): Complexes => scaled(values, 1 / Math.sqrt(meanPower(values) || 1));

/** Multiplies value n by a phase of `firstTurns + n * stepTurns`, in place. */
export function spin(values: Complexes, firstTurns: number, stepTurns: number, gain = 1): Complexes {
  const stepReal = Math.cos(TURN * stepTurns);
  const stepImaginary = Math.sin(TURN * stepTurns);
  let real = gain * Math.cos(TURN * firstTurns);
  let imaginary = gain * Math.sin(TURN * firstTurns);
  for (let at = 0; at < values.length; at += 2) {
    const valueReal = values[at];
    values[at] = valueReal * real - values[at + 1] * imaginary;
    values[at + 1] = valueReal * imaginary + values[at + 1] * real;
    const nextReal = real * stepReal - imaginary * stepImaginary;
    imaginary = real * stepImaginary + imaginary * stepReal;
    real = nextReal;
  }
  return values;
}

/** The sum of each value and its `reach` neighbours on either side. */
export function smooth(values: Complexes, reach: number): Complexes {
  const result = zeros(values.length);
  for (let part = 0; part < 2; part++) {
    let total = 0;
    for (let at = part - 2 * reach; at < values.length; at += 2) {
      if (at + 2 * reach < values.length) total += values[at + 2 * reach];
      if (at - 2 * reach >= 2) total -= values[at - 2 * reach - 2];
      if (at >= 0) result[at] = total;
    }
  }
  return result;
}

/** Where a function peaks near 0, by fitting parabolas to it. Each of `steps` moves at most twice that far. */
export function climb(heightAt: (place: number) => number, steps: readonly number[]): number {
  let place = 0;
  for (const step of steps) {
    const [before, here, after] = [-step, 0, step].map((offset) => heightAt(place + offset));
    const bend = 2 * here - before - after;
    const move = bend > 0 ? (after - before) / (2 * bend) : Math.sign(after - before);
    place += step * clamp(move || 0, -2, 2);
  }
  return place;
}
