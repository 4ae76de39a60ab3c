import fc from 'fast-check';
import { expect, test } from 'vitest';
import { channelPower, computePsd } from '../../../src-main';
import type { Limit } from '../../../src-shared/measure/limits';
import { checkLimit } from '../../../src-shared/measure/limits/read';
import { inBandwidth } from '../../../src-shared/measure/limits/band-power';
import { withoutPoint, withPointAdded, withPointAt, type Line } from '../../../src-shared/measure/limits/line';
import { rangeAround } from '../../../src-shared/spectrum';
import { blockOf, noise, phasor, spectrumOf } from '../../support/signals';

const flat = (level: number, rest: Partial<Limit> = {}): Limit => ({
  name: '',
  enabled: true,
  side: 'upper',
  unit: 'dBm',
  points: [
    [-1e9, level],
    [1e9, level],
  ],
  ...rest,
});

test('a log-frequency slope follows the formula at every frequency', () => {
  // The conducted limit that falls from 66 to 56 dBµV between 150 and 500 kHz.
  const limit = flat(0, {
    unit: 'dBµV',
    logFrequency: true,
    points: [
      [150e3, 66],
      [500e3, 56],
    ],
  });
  for (let hz = 150e3; hz <= 500e3; hz += 7e3) {
    const { marginDb } = checkLimit(limit, spectrumOf([1e5], { startHz: hz, unit: 'dBµV' }), 'dBµV');
    expect(marginDb).toBeWithin(0.002, 66 - (10 * Math.log(hz / 150e3)) / Math.log(500 / 150) - 50);
  }
});

test('the sum around each bin is its channel power, even 200 dB under a neighbour', () => {
  const levels = fc.array(fc.integer({ min: -200, max: 0 }), { minLength: 30, maxLength: 80 });
  const property = fc.property(levels, fc.double({ min: 1.5, max: 25, noNaN: true }), (levelsDb, widthHz) => {
    const spectrum = spectrumOf(
      levelsDb.map((level) => 10 ** (level / 10)),
      { rbwHz: 1.5 },
    );
    const { power } = inBandwidth(spectrum, widthHz);
    for (let bin = 13; bin < power.length - 13; bin++) {
      const byHand = spectrum.power.reduce(
        (sum, each, at) => sum + each * Math.min(1, Math.max(0, widthHz / 2 + 0.5 - Math.abs(at - bin))),
        0,
      );
      expect(10 * Math.log10((power[bin] * 1.5) / byHand)).toBeWithin(1e-3, 0);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
  const even = spectrumOf(Array(40).fill(2), { rbwHz: 1.5 });
  expect(10 * Math.log10(inBandwidth(even, 9.3).power[20])).toBeWithin(1e-4, channelPower(even, rangeAround(20, 9.3))!);
});

test.each([3e3, 30e3, 100e3])(
  'a limit per 100 kHz reads noise by its density and a tone by its power, at an RBW of %d',
  async (rbwHz) => {
    const limit = flat(-30, { unit: 'dBFS', bandwidthHz: 100e3 });
    // Noise of unit power across 10 MHz has -20 dBFS in 100 kHz.
    const hiss = await computePsd(blockOf(2 ** 19, 10e6, noise(1)), { rbwHz });
    expect(checkLimit(limit, hiss, 'dBFS').marginDb).toBeWithin(0.3, -10);
    const tone = await computePsd(
      blockOf(2 ** 15, 10e6, (n) => phasor(0.12345 * n, 0.1)),
      { rbwHz },
    );
    const result = checkLimit(limit, tone, 'dBFS');
    expect(result.marginDb).toBeWithin(0.1, -10);
    expect(result.frequencyHz).toBeWithin(rbwHz / 10, 1.2345e6);
    expect(result.excesses).toHaveLength(1);
  },
);

test('a limit per bandwidth is no pass where the trace cannot show it', () => {
  const limit = flat(50, { bandwidthHz: 10 });
  const reasonFor = (...args: Parameters<typeof spectrumOf>) => checkLimit(limit, spectrumOf(...args), 'dBm').reason;
  expect(reasonFor(Array(50).fill(1), { rbwHz: 11 })).toMatch('RBW of at most 10 Hz');
  expect(reasonFor(Array(9).fill(1))).toMatch('span of at least 10 Hz');
  expect(reasonFor(Array(50).fill(1).with(20, NaN))).toMatch('gap');
  // Ten bins of 1 mW hold 10 dBm, also where a lower line reaches the ends of the trace.
  expect(
    checkLimit(flat(9, { side: 'lower', bandwidthHz: 10 }), spectrumOf(Array(50).fill(1)), 'dBm').marginDb,
  ).toBeWithin(1e-4, 1);
});

test("each failure is listed once, with its bins and its level in the limit's unit", () => {
  const power = Array(100).fill(1e-3).with(10, 10).with(11, 100).with(60, 1000);
  expect(checkLimit(flat(106.99, { unit: 'dBµV' }), spectrumOf(power), 'dBm').excesses).toEqual([
    { lowHz: 9.5, highHz: 11.5, frequencyHz: 11, level: expect.closeTo(126.99), marginDb: expect.closeTo(-20) },
    { lowHz: 59.5, highHz: 60.5, frequencyHz: 60, level: expect.closeTo(136.99), marginDb: expect.closeTo(-30) },
  ]);
});

test('editing keeps the order of the points and the breaks between them', () => {
  const line: Line = {
    points: [
      [100, 0],
      [400, 10],
      [500, 5],
      [600, 5],
    ],
    breaks: [2],
    logFrequency: true,
  };
  expect(withPointAt(line, 1, 900, 3)[1]).toEqual([500, 3]);
  expect(withPointAdded(line, 1)).toEqual({ points: line.points.toSpliced(1, 0, [200, 5]), breaks: [3] });
  expect(withPointAdded(line, 2)).toEqual({ points: line.points.toSpliced(3, 0, [548, 5]), breaks: [2] });
  expect(withoutPoint(line, 0)).toEqual({ points: line.points.slice(2) });
  expect(withoutPoint({ points: line.points.slice(2) }, 0)).toBeNull();
});
