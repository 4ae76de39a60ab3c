// Takes carriers and a receiver's centre spike out of a channel. One that is strong would leak into every subcarrier.
import { complexSum, sequence, spin, type Complexes } from '../../../dsp/complex';
import { transformOf } from '../../../dsp/transform';
import { quantile } from '../../../../src-shared/measure/rank';

/** The FFT is this many OFDM symbols long, so a bin is this share of a subcarrier. */
const SYMBOLS = 32;
/** A bin is compared with those of this many subcarriers around it. */
const NEIGHBOURHOOD = 16;
/** An idle cell's spectrum has ripples of its own, which stay under this ratio to its upper quartile. */
const SPUR_RATIO = 10;

/** Calls `visit` with the spectrum of each half-overlapping, sine-windowed frame. The frames reach past both ends. */
function forEachSpectrum(iq: Complexes, window: Float32Array, stride: number, visit: (start: number) => void): void {
  const { input, run } = transformOf(window.length / 2);
  for (let start = -window.length / 2; start < iq.length; start += (stride * window.length) / 2) {
    input.fill(0);
    const end = Math.min(window.length, iq.length - start);
    for (let at = Math.max(0, -start); at < end; at++) input[at] = iq[start + at] * window[at];
    run();
    visit(start);
  }
}

function findSpurs(power: Float32Array): number[] {
  const width = NEIGHBOURHOOD * SYMBOLS;
  const quartileOf = (part: number): number => quantile(power.subarray(part * width, (part + 1) * width), 0.75);
  const quartiles = sequence(power.length / width).map(quartileOf);
  const spurs: number[] = [];
  power.forEach((value, bin) => {
    // Taking the higher of two neighbourhoods keeps the edge of a wide signal from passing for a spur.
    const next = Math.round(bin / width);
    const usual = Math.max(quartiles[next % quartiles.length], quartiles.at(next - 1)!);
    if (value > SPUR_RATIO * usual) spurs.push(bin);
  });
  return spurs;
}

/** Subtracts, in place, the steady tone at a known frequency. It takes next to nothing else with it. */
export function removeTone(iq: Complexes, turnsPerSample: number): void {
  spin(iq, 0, -turnsPerSample);
  complexSum(iq).forEach((total, part) => {
    const mean = (2 * total) / iq.length;
    for (let at = part; at < iq.length; at += 2) iq[at] -= mean;
  });
  spin(iq, 0, turnsPerSample);
}

/** Works in place. Samples with no spur are left exactly as they are. */
export function removeSpurs(iq: Complexes, symbolSamples: number): Complexes {
  const size = SYMBOLS * symbolSamples;
  const { input, output, run } = transformOf(size);
  const window = new Float32Array(2 * size).map((_, at) => Math.sin((Math.PI * ((at >> 1) + 0.5)) / size));
  const power = new Float32Array(size);
  // Every other frame is enough to find what is always there.
  forEachSpectrum(iq, window, iq.length > 8 * window.length ? 2 : 1, () => {
    for (let bin = 0; bin < size; bin++) power[bin] += output[2 * bin] ** 2 + output[2 * bin + 1] ** 2;
  });
  const spurs = findSpurs(power);
  if (spurs.length === 0) return iq;

  forEachSpectrum(iq.slice(), window, 1, (start) => {
    input.fill(0);
    // A forward FFT of the bins in reverse order is an inverse one.
    for (const bin of spurs) input.set(output.subarray(2 * bin, 2 * bin + 2), 2 * ((size - bin) % size));
    run();
    const end = Math.min(window.length, iq.length - start);
    for (let at = Math.max(0, -start); at < end; at++) iq[start + at] -= (output[at] * window[at]) / size;
  });
  return iq;
}
