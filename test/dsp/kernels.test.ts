// Each SIMD kernel against the same arithmetic in plain TypeScript, at a length that is not a whole vector.
import { expect, test } from 'vitest';
import { Arena } from '../../src-main/dsp/arena';
import { phaseWord } from '../../src-main/dsp/kernels';
import { seededRandom } from '../../src-shared/random';
import { phasor } from '../support/signals';

const COUNT = 74;
const arena = new Arena();
const { kernels } = arena;
const [to, first, second] = [0, 1, 2].map(() => arena.floats(1000));
const random = seededRandom(3);
const [a, b] = [0, 1].map(() => Array.from({ length: 2 * COUNT }, () => Math.fround(2 * random() - 1)));

function check(run: () => void, valueAt: (index: number) => number, count = COUNT) {
  for (const [address, values] of [
    [to, a],
    [first, a],
    [second, b],
  ] as const) {
    arena.f32(address, 2 * COUNT).set(values);
  }
  run();
  arena.f32(to, count).forEach((value, index) => expect(value).toBeWithin(1e-5, valueAt(index)));
}

const raw = new DataView(Float32Array.from(a).buffer);

test.each([true, false])('integer conversion, big-endian %s', (big) => {
  check(
    () => kernels.convertI16(to, first, COUNT, big),
    (i) => raw.getInt16(2 * i, !big) / 2 ** 15,
  );
  check(
    () => kernels.convertI32(to, first, COUNT, big),
    (i) => raw.getInt32(4 * i, !big) / 2 ** 31,
  );
});

test('square roots', () => {
  check(
    () => {
      kernels.multiply(first, first, first, COUNT);
      kernels.squareRoots(to, first, COUNT);
    },
    (i) => Math.abs(a[i]),
  );
});

test('the first value over a level is found at any place, but not beyond the count', () => {
  for (let place = 0; place < COUNT + 8; place++) {
    const values = arena.f32(first, COUNT + 16).fill(0.5);
    values.fill(0.6, place)[0] = place > 0 ? NaN : 0.6;
    expect(kernels.firstOver(first, COUNT, 0.5)).toBe(Math.min(place, COUNT));
  }
});

test('byte conversion', () => {
  check(
    () => kernels.convertI8(to, first, COUNT),
    (i) => raw.getInt8(i) / 128,
  );
  check(
    () => kernels.convertU8(to, first, COUNT),
    (i) => (raw.getUint8(i) - 127.5) / 127.5,
  );
});

test('loops over bins', () => {
  check(
    () => kernels.multiply(to, first, second, COUNT),
    (i) => a[i] * b[i],
  );
  check(
    () => kernels.addPower(to, first, second, COUNT, 2),
    (i) => a[i] + 2 * (b[2 * i] ** 2 + b[2 * i + 1] ** 2),
  );
  check(
    () => kernels.scale(to, COUNT, 3),
    (i) => 3 * a[i],
  );
  check(
    () => kernels.holdMax(to, second, COUNT),
    (i) => Math.max(a[i], b[i]),
  );
  check(
    () => kernels.addPower(first, to, second, COUNT, 2),
    (i) => 2 * (b[2 * i] ** 2 + b[2 * i + 1] ** 2),
  );
});

test('DC and imbalance correction', () => {
  check(
    () => kernels.correct(to, COUNT, 0.1, 0.2, 1.1, 0.3),
    (i) => (i % 2 ? 1.1 * (a[i] - 0.2) + 0.3 * (a[i - 1] - 0.1) : a[i] - 0.1),
  );
});

test.each([true, false])('mixing, complex %s', (complex) => {
  const mixed = (i: number) => {
    const n = i >> 1;
    const [re, im] = complex ? b.slice(2 * n) : [b[n], 0];
    const [cos, sin] = phasor(0.3 + 0.123 * n);
    return i % 2 ? re * sin + im * cos : re * cos - im * sin;
  };
  check(() => kernels.mix(to, second, COUNT / 2, complex, phaseWord(0.3), phaseWord(0.123)), mixed);
});

test('decimating filter', () => {
  const filtered = (i: number) =>
    [0, 1, 2, 3].reduce((sum, tap) => sum + a[6 * (i >> 1) + 2 * tap + (i % 2)] * b[2 * tap + (i % 2)], 0);
  check(() => kernels.resample(to, first, 10, 0, 3, second, 4, 1), filtered, 20);
});

test('weighted moments', () => {
  arena
    .f32(first, COUNT + 4)
    .fill(0)
    .set(a.slice(0, COUNT));
  const sums = new Float64Array(arena.memory.buffer, to, 8).fill(0);
  kernels.moments(to, first, COUNT / 2);
  const terms = (i: number, q: number) => [1, 1, i, q, i * i, q * q, i * q, i * q];
  const pairs = Array.from({ length: COUNT / 2 }, (_, n) =>
    terms(a[2 * n], a[2 * n + 1]).map((term) => term * (1 - ((4 * (n + 0.5)) / COUNT - 1) ** 2)),
  );
  sums.forEach((sum, index) =>
    expect(sum).toBeWithin(
      1e-4,
      pairs.reduce((total, pair) => total + pair[index], 0),
    ),
  );
});

test('histogram', () => {
  const rows = [0, 3, 9, 4, 7];
  arena.u32(to, 60).fill(0);
  arena.f32(first, 5).set(rows.map((row) => 2 ** -(row + 0.5)));
  arena.f32(second, 5).fill(1);
  arena.u32(second + 64, 5).set([0, 10, 20, 30, 40]);
  kernels.histogram(to, first, second, second + 64, 5, 10, 1);
  expect([...arena.u32(to, 60)].flatMap((count, pixel) => (count ? pixel : []))).toEqual(
    rows.map((row, bin) => 10 * bin + row),
  );

  // Bins that share a column count once, at the highest of them, also in falling order and across a group of four.
  arena.u32(to, 60).fill(0);
  arena.u32(second + 64, 5).set([20, 20, 10, 10, 10]);
  kernels.histogram(to, first, second, second + 64, 5, 10, 1);
  expect([...arena.u32(to, 60)].flatMap((count, pixel) => Array(count).fill(pixel))).toEqual([14, 20]);
});
