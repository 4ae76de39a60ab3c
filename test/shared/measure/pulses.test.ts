import { expect, test } from 'vitest';
import { searchChannel } from '../../../src-shared/measure/time/channel';
import { searchPowers } from '../../../src-shared/measure/time/pulses';
import { seededRandom } from '../../../src-shared/random';
import { clamp } from '../../../src-shared/units';
import { Air, forScenes, RUNS } from '../../support/bursts';
import { within } from '../../support/near';
import { noise } from '../../support/signals';

const measurePulseTrain = (...args: Parameters<typeof searchPowers>) => searchPowers(...args).train;
const pulsesOf = (...args: Parameters<typeof searchChannel>) => searchChannel(...args).train;

const powers = (count: number, amplitudeAt: (n: number) => number) =>
  new Float32Array(count).map((_, n) => amplitudeAt(n) ** 2);

/** Straight edges, which pass 50% at `start` and `start + width`, and take 80% of their length from 10% to 90%. */
const trapezoid = (n: number, start: number, width: number, rise: number, fall: number) =>
  clamp(Math.min(0.5 + (n - start) / rise, 0.5 + (start + width - n) / fall), 0, 1);

test('every figure of a train of trapezoids, and its spread, is that of its construction', () => {
  const made = [
    { start: 100.25, width: 200, top: 1 },
    { start: 1100.25, width: 210, top: 0.5 },
    { start: 2120.25, width: 190, top: 1 },
  ];
  const cutOff = { start: 3100.25, width: 200, top: 1 };
  const base = 0.01;
  const power = powers(3200, (n) =>
    [...made, cutOff].reduce(
      (sum, { start, width, top }) => sum + (top - base) * trapezoid(n, start, width, 20, 50),
      base,
    ),
  );
  const train = measurePulseTrain(power, 1, -30);
  const close = (value: number) => expect.closeTo(value, 3);
  expect(train.pulses.map(({ startS }) => startS)).toEqual(made.map(({ start }) => close(start)));
  expect(train).toMatchObject({
    widthS: { mean: close(200), deviation: close(10), least: close(190), most: close(210), count: 3 },
    periodS: { mean: close(1000), deviation: close(20), least: close(980), most: close(1020), count: 3 },
    duty: { mean: close((200 / 1000 + 210 / 1020 + 190 / 980) / 3) },
    riseS: { mean: close(16), deviation: close(0) },
    fallS: { mean: close(40), deviation: close(0) },
    topLevel: { mean: close(-30 + 10 * Math.log10(2.25 / 3)), least: close(-36.0206), most: close(-30) },
    smoothingS: 0,
  });
});

test('a pulse that the start cuts to a sliver does not make faint blips into pulses', () => {
  const isOn = (n: number) => (n + 190) % 1000 < 200;
  const isBlip = (n: number) => [1400, 3400].some((first) => n >= first && n < first + 8);
  const power = powers(6500, (n) => (isOn(n) ? 1 : 0.001) + (isBlip(n) ? 0.03 : 0));
  expect(measurePulseTrain(power, 1, 0)).toMatchObject({
    widthS: { count: 6 },
    duty: { mean: expect.closeTo(0.2, 3) },
  });
});

test('an exponential edge takes ln 9 time constants, and overshoot moves neither the top nor the width', () => {
  const charge = (t: number) => (t > 0 ? 1 - Math.exp(-t / 10) : 0);
  const { riseS, fallS, widthS } = measurePulseTrain(
    powers(1500, (n) => charge(n - 200) - charge(n - 900)),
    1,
  );
  expect([riseS!.mean, fallS!.mean, widthS!.mean]).toEqual(
    [10 * Math.log(9), 10 * Math.log(9), 700].map((value) => expect.closeTo(value, 1)),
  );
  const overshooting = powers(1500, (n) => trapezoid(n, 200, 700, 10, 10) * (n > 205 && n < 230 ? 1.4 : 1));
  expect(measurePulseTrain(overshooting, 1).pulses).toMatchObject([{ widthS: expect.closeTo(700, 3), topLevel: 0 }]);
});

test('pulses 20 dB over the noise keep their width, period and power', () => {
  const next = noise(5);
  const power = powers(50_000, (n) => {
    const [i, q] = next();
    return Math.hypot(trapezoid(n % 1000, 300, 250, 4, 4) + 0.1 * i, 0.1 * q);
  });
  const { widthS, periodS, topLevel, pulses } = measurePulseTrain(power, 1);
  expect(pulses).toHaveLength(50);
  expect(widthS!.mean).toBeWithin(1, 250);
  expect(periodS!.mean).toBeWithin(0.05, 1000);
  expect(topLevel!.mean).toBeWithin(0.03, 10 * Math.log10(1.01));
});

test('noise-like bursts are timed by their envelope, and have no rise time that smoothing made', () => {
  const next = noise(7);
  const train = measurePulseTrain(
    powers(30_000, (n) => ((n + 1000) % 5000 < 3000 ? 30 : 1) * Math.hypot(...next())),
    1,
  );
  expect(train.widthS!.least).toBeWithin(30, 3000);
  expect(train.periodS!.mean).toBeWithin(5, 5000);
  expect(train.topLevel!.mean).toBeWithin(0.15, 20 * Math.log10(30));
  expect([train.pulses.length, train.smoothingS > 1, train.riseS]).toEqual([5, true, null]);
});

test.each([1, 4, 30])('noise that holds still for %d samples has no pulses, nor has a steady carrier', (memory) => {
  for (let seed = 1; seed <= 20; seed++) {
    const next = noise(seed);
    let [i, q] = next();
    const power = powers(300 * memory, () => {
      [i, q] = next().map((part, at) => [i, q][at] * (1 - 1 / memory) + part / Math.sqrt(memory));
      return Math.hypot(i, q);
    });
    expect(measurePulseTrain(power, 1).pulses).toEqual([]);
  }
  expect(measurePulseTrain(new Float32Array(1000).fill(1), 1).widthS).toBeNull();
});

test('no pulse and no period is measured across a gap', () => {
  const power = powers(6000, (n) => (n >= 1200 && n < 2300 ? NaN : trapezoid(n % 1000, 100, 300, 4, 4)));
  const iq = new Float32Array(2 * power.length).map((_, at) => Math.sqrt(power[at >> 1] / 2));
  expect(pulsesOf({ iq, rateHz: 1 }, 0).pulses.map(({ startS, periodS }) => [startS, periodS])).toEqual([
    [3100, 1000],
    [4100, 1000],
    [5100, null],
  ]);
});

const powerOf = ({ iq }: Air) => new Float32Array(iq.length / 2).map((_, n) => iq[2 * n] ** 2 + iq[2 * n + 1] ** 2);

test('narrow noise has no pulses, however few its humps', () =>
  forScenes(async ({ between, scaled }) => {
    const widthHz = scaled(500, 100e3);
    const lengthS = Math.min(0.06, scaled(15, 1000) / widthHz);
    const air = new Air(1e6, lengthS, between(-90, -45), between(1, 1e6));
    expect(measurePulseTrain(powerOf(air.addBand({ lengthS, offsetHz: 0, level: -20 }, widthHz)), 1e6).pulses).toEqual(
      [],
    );
  }, 8 * RUNS));

test('bursts of narrow noise are never counted by their humps', () =>
  forScenes(async ({ between, scaled }) => {
    const air = new Air(1e6, 0.08, -60, between(1, 1e6));
    const widthHz = scaled(8e3, 100e3);
    for (const startS of [0.01, 0.03, 0.05]) air.addBand({ startS, lengthS: 0.008, offsetHz: 0, level: -20 }, widthHz);
    expect(measurePulseTrain(powerOf(air), 1e6).pulses).toMatchObject(Array(3).fill({ widthS: within(0.008, 0.001) }));
  }));

test('clicks neither hide a train nor count towards it', () =>
  forScenes(async ({ between, scaled }) => {
    const [width, count] = [Math.round(scaled(40, 300)), Math.round(scaled(6, 60))];
    const period = width + Math.round(between(400, 1500));
    const air = new Air(1, count * period + 100, between(-80, -55), between(1, 1e6));
    air.add({ startS: 100, offsetHz: 0.01, level: -30, amplitudeAt: (n) => Number(n % period < width) });
    const clicks = [1, 3].slice(0, Math.ceil(between(0, 2))).map((after) => ({
      startS: 100 + after * period + Math.round(width + between(0.3, 0.7) * (period - width)),
      lengthS: Math.round(scaled(1, 12)),
      offsetHz: 0,
      level: between(-22, 15),
    }));
    expect(measurePulseTrain(powerOf(air.add(...clicks)), 1)).toMatchObject({
      widthS: { count, least: within(width, 1), most: within(width, 1) },
      periodS: { least: within(period, 1), most: within(period, 1) },
      topLevel: { mean: within(-30, 0.2) },
      clicks: clicks.map(({ startS, lengthS, level }) => ({
        startS: within(startS, 1),
        widthS: lengthS,
        level: within(level, 0.5),
      })),
    });
  }, 5 * RUNS));

test('a pulse that a click lies on is not timed, and a far stronger one of the same width is', () => {
  const train = (n: number) => 0.001 + 0.03 * Number(n % 1000 >= 500 && n % 1000 < 600);
  const struck = measurePulseTrain(
    powers(20_000, (n) => (n >= 5550 && n < 5555 ? 1 : train(n))),
    1,
  );
  expect(struck).toMatchObject({
    widthS: { count: 19 },
    periodS: { most: within(1000, 0.01) },
    clicks: [{ widthS: 5 }],
  });
  const uneven = measurePulseTrain(
    powers(20_000, (n) => (n >= 5500 && n < 5600 ? 1 : train(n))),
    1,
  );
  expect(uneven).toMatchObject({ widthS: { count: 20, most: within(100, 0.1) }, topLevel: { most: 0 }, clicks: [] });
});

test("a converter's last bit, flickering between a few strong pulses, is no train", () => {
  const random = seededRandom(1);
  const power = powers(50_000, (n) => (n % 10_000 >= 5000 && n % 10_000 < 5200 ? 1 : Number(random() < 0.1) / 128));
  expect(measurePulseTrain(power, 1)).toMatchObject({ widthS: { count: 5 }, clicks: [] });
});

test('a click well inside a long pulse changes none of its figures', () => {
  const power = powers(20_000, (n) =>
    n >= 5300 && n < 5305 ? 1 : 0.001 + 0.029 * Number(n % 2000 >= 1000 && n % 2000 < 1800),
  );
  expect(measurePulseTrain(power, 1)).toMatchObject({
    widthS: { count: 10, most: within(800, 0.01) },
    topLevel: { most: within(20 * Math.log10(0.03), 0.001) },
    clicks: [{ widthS: 5 }],
  });
});

test('a few pulses 30 dB under the others keep their places in the train, and an echo of each has none', () => {
  const pulse = (n: number, start: number) => Number(n % 1000 >= start && n % 1000 < start + 100);
  const fading = powers(12_000, (n) => 0.001 + pulse(n, 200) * (n > 3000 && n < 6000 ? 0.03 : 1));
  const echoed = powers(12_000, (n) => 0.001 + pulse(n, 200) + 0.03 * pulse(n, 450));
  for (const power of [fading, echoed]) {
    expect(measurePulseTrain(power, 1)).toMatchObject({
      widthS: { count: 12 },
      periodS: { least: within(1000, 0.01), most: within(1000, 0.01) },
    });
  }
});

const steady = (offsetHz: number, level: number) => ({ startS: 0, offsetHz, level });
const trainOf = ({ iq }: Air) => pulsesOf({ iq, rateHz: 1e6 }, 0);

test.each([
  [2e3, 0, -60],
  [2e3, -1.5, -60],
  [2e3, 0, -38],
  [170, -1, -45],
  [23e3, 0, -60],
])('two steady tones %d Hz and %d dB apart, in noise of %d dB, are no pulses', (apartHz, apartDb, noiseDb) => {
  const air = new Air(1e6, 0.05, noiseDb, 1).add(steady(100e3, -20), steady(100e3 + apartHz, apartDb - 20));
  expect(trainOf(air)).toMatchObject({ pulses: [], widthS: null, swingS: within(1 / apartHz, 0.02 / apartHz) });
});

test.each([0.8, 0.9, 1])('AM that is %d deep is no pulses', (depth) => {
  const amplitudeAt = (timeS: number) => 1 + depth * Math.sin(2 * Math.PI * 1000 * timeS);
  expect(trainOf(new Air(1e6, 0.05, -60, 1).add({ ...steady(100e3, -20), amplitudeAt })).pulses).toEqual([]);
});

test.each([
  [0, -20, 0.1],
  [0, -5, 0.1],
  [0, -22, 0.5],
  [0, -32, 0.3],
  [-217_345, -20, 0.1],
  [131_313, -28, 0.25],
])('a steady carrier at %d Hz and %d dB hides no pulse of duty %d', (offsetHz, level, duty) => {
  const amplitudeAt = (timeS: number) => Number((timeS + 0.8e-3) % 1e-3 < duty * 1e-3);
  const air = new Air(1e6, 0.05, -60, 1).add(steady(offsetHz, level), { ...steady(100e3, -22), amplitudeAt });
  expect(trainOf(air)).toMatchObject({
    widthS: { count: 50, mean: within(duty * 1e-3, 1e-6) },
    periodS: { mean: within(1e-3, 1e-7) },
    topLevel: { mean: within(-22, 0.1) },
    carrier: { offsetHz: within(offsetHz, 1), level: within(level, 0.2) },
  });
});

test.each([0.5, 2, -1])('a carrier whose own amplitude steps to %d times has no pulses', (step) => {
  const amplitudeAt = (timeS: number) => (timeS % 1e-3 < 1e-4 ? step : 1);
  const air = new Air(1e6, 0.05, -60, 1).add({ ...steady(100e3, -20), amplitudeAt });
  expect(trainOf(air)).toMatchObject({ pulses: [], carrier: null });
});
