import { expect, test } from 'vitest';
import { computePsd } from '../../src-main';
import { Air } from '../../src-main/simulator/air';
import { distanceM, LocalPlane } from '../../src-shared/local-plane';
import { detectSignals } from '../../src-shared/measure/detect';
import { locateEmitter } from '../../src-shared/measure/locate';
import { compareSignals, SignalTable } from '../../src-shared/measure/signal-table';
import { gaussian, seededRandom } from '../../src-shared/random';
import { blockOf, noise, phasor, spectrumOf, tone } from '../support/signals';

const BINS = 4000;

/** Four Hann FFTs at 50% overlap, as a sweep step has them, with tones that read 10 dB over the noise in a bin. */
function sweepWith(tonesHz: number[], next: () => number[]) {
  const amplitude = Math.sqrt((10 * 1.5) / BINS);
  const sampleAt = (n: number) =>
    tonesHz
      .map((hz) => phasor((hz * n) / BINS, amplitude))
      .reduce((sum, part) => [sum[0] + part[0], sum[1] + part[1]], next());
  return computePsd(blockOf(2.5 * BINS, BINS, sampleAt), { fftSize: BINS });
}

test('detection finds 95% of signals 10 dB over the floor', () => {
  const random = seededRandom(5);
  const next = noise(5);
  let found = 0;
  for (let scene = 0; scene < 50; scene++) {
    const tonesHz = Array.from({ length: 20 }, (_, index) => -1950 + 195 * index + 150 * random());
    const detections = detectSignals(sweepWith(tonesHz, next));
    found += tonesHz.filter((hz) => detections.some(({ peak }) => Math.abs(peak.frequencyHz - hz) < 1.5)).length;
  }
  console.info(`Detected ${found} of 1000 signals`);
  expect(found).toBeGreaterThanOrEqual(950);
});

test('detection gives under one false signal in 100 sweeps of noise', () => {
  const next = noise(6);
  const alarms = Array.from({ length: 1500 }, () => detectSignals(sweepWith([], next)).length).reduce(
    (sum, count) => sum + count,
  );
  console.info(`${alarms} false signals in 1500 sweeps`);
  expect(alarms).toBeLessThan(15);
});

test('two wide carriers with a narrow guard band between them are two signals', () => {
  const power = Array.from({ length: BINS }, (_, bin) =>
    (bin >= 1000 && bin < 1400) || (bin >= 1410 && bin < 1800) ? 100 : 1,
  );
  expect(detectSignals(spectrumOf(power))).toMatchObject([
    { lowHz: 999.5, highHz: 1399.5 },
    { lowHz: 1409.5, highHz: 1799.5 },
  ]);
});

test('the table follows signals, and compares them with a baseline', () => {
  const sighting = (...scenes: [from: number, to: number, power: number][][]) => {
    const table = new SignalTable();
    scenes.forEach((bands, timeMs) => {
      const power = Array.from(
        { length: 1000 },
        (_, bin) => bands.find(([from, to]) => bin >= from && bin < to)?.[2] ?? 1,
      );
      table.add(detectSignals(spectrumOf(power)), { lowHz: 0, highHz: 999 }, timeMs);
    });
    return { signals: table.signals(), ranges: table.ranges };
  };
  const now = sighting(
    [
      [100, 300, 100],
      [500, 502, 1e4],
    ],
    [
      [100, 300, 100],
      [700, 710, 100],
    ],
  );
  expect(now.signals).toMatchObject([
    { lowHz: 99.5, highHz: 299.5, occupancy: 1 },
    { peakLevel: 40, occupancy: 0.5, lastMs: 0 },
    { firstMs: 1 },
  ]);
  const changes = compareSignals(
    now,
    sighting([
      [100, 300, 100],
      [500, 502, 100],
      [900, 905, 100],
    ]),
  );
  expect(changes.map(({ change }) => change)).toEqual(['same', 'stronger', 'new', 'gone']);
});

/** An L-shaped lap of 3 km in 240 readings, as in the reference drive, on both sides of the 180th meridian. */
const plane = new LocalPlane({ latitude: -16.8, longitude: 179.997 });
const LAP = [
  [0, 0],
  [880, 0],
  [880, 330],
  [290, 330],
  [290, 770],
  [0, 770],
].map(([east, north]) => plane.toPlace(east, north));

function driveOf(seed: number, points = LAP) {
  const random = seededRandom(seed);
  const emitter = { ...plane.toPlace(150 + 550 * random(), 80 + 170 * random()), exponent: 2.8, shadowingDb: 4 };
  const air = new Air({ signals: [tone(868e6, -50, { emitter })], route: { points, speedMps: 13.75 } }, seed);
  const readings = Array.from({ length: 240 }, (_, second) => {
    const [{ levelDbm }] = air.transmissions(0, 1e9, second, second + 1e-5);
    return { ...air.fixAt(second)!, level: levelDbm + 0.3 * gaussian(random) };
  });
  return { emitter, readings };
}

test('over 100 drives the median error is under 50 m, and the 90% region holds the truth in 80 to 98', () => {
  const results = Array.from({ length: 100 }, (_, seed) => {
    const { emitter, readings } = driveOf(seed + 1);
    const { estimate } = locateEmitter(readings);
    return estimate
      ? { errorM: distanceM(estimate, emitter), radiusM: estimate.radiusM }
      : { errorM: Infinity, radiusM: 0 };
  });
  const medianM = results.map(({ errorM }) => errorM).sort((a, b) => a - b)[50];
  const held = results.filter(({ errorM, radiusM }) => errorM <= radiusM).length;
  console.info(`Median error ${medianM.toFixed(1)} m; the region held ${held} of 100`);
  expect(medianM).toBeLessThan(50);
  expect(held).toBeWithin(9, 89);
});

test('it says so when the data cannot tell', () => {
  const { readings } = driveOf(1);
  const whyNot = (some: typeof readings) =>
    ((location) => location.estimate ?? location.warnings[0])(locateEmitter(some));
  expect(whyNot(driveOf(1, LAP.slice(0, 2)).readings)).toMatch('road is straight');
  expect(whyNot(readings.map((reading) => ({ ...reading, level: -70 })))).toMatch('does not vary');
  expect(whyNot(readings.slice(0, 5))).toMatch('too few');
});
