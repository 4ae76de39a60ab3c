import { hann } from '../../../../src-shared/windows';

/** A Hann window that is not zero at either end. */
export const hannAt = (n: number, length: number): number => hann((n + 0.5) / length);

/** Fills an array with that window. Each burst needs one of its own length, so a phasor is turned in place of a sine each. */
export function fillHann(window: Float32Array): Float32Array {
  const step = Math.PI / window.length;
  const stepCos = Math.cos(step);
  const stepSin = Math.sin(step);
  let cos = Math.cos(step / 2);
  let sin = Math.sin(step / 2);
  for (let low = 0, high = window.length - 1; low <= high; low++, high--) {
    window[low] = window[high] = sin * sin;
    const nextCos = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = nextCos;
  }
  return window;
}
