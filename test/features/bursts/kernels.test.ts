// The kernels of the search for bursts, against their definitions.
import { expect, test } from 'vitest';
import { Arena } from '../../../src-main/dsp/arena';
import { spectrogramOf } from '../../../src-main/features/bursts/dsp/spectrogram';
import { fillHann, hannAt } from '../../../src-main/features/bursts/dsp/hann';
import { mean, sumBy } from '../../../src-shared/lists';
import { seededRandom } from '../../../src-shared/random';
import { clamp } from '../../../src-shared/units';

const arena = new Arena();
const { kernels } = arena;
const [to, first, second, third, fourth] = Array.from({ length: 5 }, () => arena.floats(256));
const random = seededRandom(5);
const listOf = <T>(length: number, valueAt: (at: number) => T) => Array.from({ length }, (_, at) => valueAt(at));
const put = (address: number, values: number[]) => arena.f32(address, values.length).set(values);
const got = (address: number, count: number) => [...arena.f32(address, count)];

test('cleaning takes the offset from samples, and silences both parts of one that is no number', () => {
  put(to, [1, 2, 3, 4, 5, 6, 0, 0]);
  expect(kernels.cleanSamples(to, 3, 1, 0.5)).toBe(0);
  expect(got(to, 6)).toEqual([0, 1.5, 2, 3.5, 4, 5.5]);
  put(to, [1, NaN, 3, 4, -Infinity, 6, 0, 0]);
  expect(kernels.cleanSamples(to, 3, 1, 0.5)).toBe(1);
  expect(got(to, 6)).toEqual([0, 0, 2, 3.5, 0, 0]);
});

test.each([8, 32])('a spectrogram of %i bins is the smoothed mean of four plain DFTs a row', (bins) => {
  const samples = 40 * bins + 3;
  const iq = Float32Array.from(listOf(2 * samples, () => random() - 0.5));
  const powerAt = (fft: number, bin: number) => {
    const start = Math.min((fft * bins) / 2, samples - bins);
    let [re, im] = [0, 0];
    for (let n = 0; n < bins; n++) {
      const angle = (-2 * Math.PI * n * (clamp(bin, 0, bins - 1) - bins / 2)) / bins;
      const [i, q] = [0, 1].map((part) => (iq[2 * (start + n) + part] * 2 * hannAt(n, bins)) / bins);
      re += i * Math.cos(angle) - q * Math.sin(angle);
      im += i * Math.sin(angle) + q * Math.cos(angle);
    }
    return re ** 2 + im ** 2;
  };
  const expected = listOf(39 * bins, (at) => {
    const [row, bin] = [Math.floor(at / bins), at % bins];
    return mean([0, 1, 2, 3].flatMap((fft) => [-1, 0, 0, 1].map((side) => powerAt(2 * row + fft, bin + side))));
  });
  const { power, strongest } = spectrogramOf(iq, bins);
  expect([...power]).toEqual(expected.map((value) => expect.closeTo(value, 6)));
  expect(strongest).toBeCloseTo(Math.max(...expected), 6);
});

test("each bin's mean is of its pixels under its own ceiling", () => {
  const pixels = listOf(8 * 30, random);
  const means = listOf(8, (bin) => 0.1 + bin / 20);
  put(to, means);
  put(first, pixels);
  kernels.meansUnder(to, first, 30, 8, 2);
  const expected = means.map((own, bin) => mean(pixels.filter((pixel, at) => at % 8 === bin && pixel <= 2 * own)));
  expect(got(to, 8)).toEqual(expected.map((value) => expect.closeTo(value, 6)));
});

test('pixels are raised and may seed at lower ratios in a block that is raised as a whole', () => {
  const blockOf = (usual: number, ...own: number[]) => listOf(32, (at) => 2 * (own[at] ?? usual));
  // One pixel cannot make a block wide, and a wide block needs one pixel that could spread.
  put(first, [...blockOf(1, 1000, 5, 3), ...blockOf(3.75, 5, 3, 0.5), ...blockOf(3.75)]);
  arena.f32(second, 96).fill(0.5);
  put(
    third,
    listOf(96, (at) => (at === 33 ? 4 : 1)),
  );
  expect(kernels.raisePixels(to, fourth, first, second, third, 96, 4, 16, 8, 3.5 * 32)).toBe(1);
  expect(got(to, 96)).toEqual([...blockOf(0, 1000, 5), ...blockOf(3.75, 5, 0, 0), ...blockOf(0)]);
  expect([...arena.u32(fourth, 64)].flatMap((mark, at) => (mark ? at : []))).toEqual([0, 32]);
  expect(kernels.raisePixels(to, fourth, first + 4 * 64, second, third, 32, 4, 16, 8, 3.5 * 32)).toBe(0);
});

test('a mean weighed by itself passes over gaps, and stops at its count', () => {
  put(first, [1, NaN, 3, 0, 4, 100]);
  expect(kernels.selfWeightedMean(first, 5)).toBe(26 / 8);
});

test('the switches are those of the best of all paths', () => {
  const [count, cost] = [10, 0.7];
  for (let run = 0; run < 20; run++) {
    const powers = listOf(count, () => (random() < 0.1 ? NaN : Math.fround(4 * random())));
    const paths = listOf(2 ** count, (path) => {
      const isOn = (at: number) => at >= 0 && (path >> at) % 2 === 1;
      const switches = listOf(count + 1, (at) => count - at).filter((at) => isOn(at) !== isOn(at - 1));
      const evidence = sumBy(powers, (power, at) => Number(isOn(at)) * (Number.isNaN(power) ? 1 : power / 2 - 1));
      return { switches, score: evidence - cost * switches.length };
    });
    put(first, powers);
    const found = kernels.onOffSwitches(to, second, first, count, 2, cost);
    expect([...arena.u32(to, found)]).toEqual(paths.sort((a, b) => b.score - a.score)[0].switches);
  }
});

test.each([1, 2, 501, 65_536])('a Hann window of %i samples from a turning phasor is that of the sine', (length) => {
  const errors = fillHann(new Float32Array(length)).map((weight, n) => Math.abs(weight / hannAt(n, length) - 1));
  expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThan(1e-7);
});
