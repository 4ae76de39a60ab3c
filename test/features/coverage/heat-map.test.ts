import { expect, test } from 'vitest';
import { heatMapOf } from '../../../src-shared/features/coverage/heat-map';
import { Kriging } from '../../../src-shared/features/coverage/kriging';
import { meanBy, sumBy } from '../../../src-shared/lists';
import { gaussian, seededRandom } from '../../../src-shared/random';
import { MIDDLES, pixelAt, scoresOf } from '../../support/floors';

test('midway between two readings, kriging gives their mean with the variance that theory has', () => {
  const readings = [
    { x: 0, y: 0, level: -60 },
    { x: 10, y: 0, level: -80 },
  ];
  const { level, variance } = new Kriging(readings, { lengthM: 5, nugget: 0.2 }).predict({ x: 5, y: 0 });
  expect(level).toBeCloseTo(-70, 9);
  // The variance of Z0 - (Z1 + Z2) / 2.
  expect(variance).toBeCloseTo(1 - 2 * Math.exp(-1) + (1.2 + Math.exp(-2)) / 2, 9);
});

test('the map fades away from the readings, is blank far from them, and needs five places', () => {
  const near = MIDDLES.map((spot) => ({ ...spot, level: -60 - 0.5 * spot.x }));
  const map = heatMapOf([...near, ...near.map((reading) => ({ ...reading, x: reading.x + 200 }))])!;
  const [at, beside, between] = [45, 60, 125].map((x) => pixelAt(map, { x, y: 15 }));
  expect(at.level).toBeWithin(0.5, -82.5);
  expect(beside.sigmaDb).toBeGreaterThan(at.sigmaDb);
  expect(beside.sureness).toBeLessThan(at.sureness);
  expect(between.level).toBeNaN();
  expect(heatMapOf([...near.slice(0, 4), ...near.slice(0, 4)])).toBeNull();
});

test('a dense walk along the corridor does not blank the rooms between sparse points', () => {
  const walk = Array.from({ length: 150 }, (_, step) => ({ x: step / 3, y: 20 }));
  const map = heatMapOf([...walk, ...MIDDLES].map((spot) => ({ ...spot, level: -60 - 0.5 * spot.x })))!;
  expect(pixelAt(map, { x: 20, y: 10 }).level).toBeWithin(1, -70);
});

test('on a large floor with other shadowing than the office has, the interval still holds', () => {
  const random = seededRandom(3);
  const waves = Array.from({ length: 60 }, () => [0.1 * gaussian(random), 0.1 * gaussian(random), 7 * random()]);
  const readings = Array.from({ length: 2000 }, () => {
    const [x, y] = [150 * random(), 80 * random()];
    const shadowDb = 1.5 * sumBy(waves, ([alongX, alongY, phase]) => Math.cos(alongX * x + alongY * y + phase));
    return { x, y, level: -80 + shadowDb + 5 * gaussian(random) };
  });
  const scores = scoresOf(readings.slice(500), readings.slice(0, 500));
  expect(meanBy(scores, ({ held }) => held)).toBeWithin(0.04, 0.9);
  expect(meanBy(scores, ({ own }) => own)).toBeLessThan(meanBy(scores, ({ weighted }) => weighted));
});

/** COST 231's multi-wall model: a corridor along y = 20, with two rows of rooms on each side behind walls of 7 dB. */
function inOffices(random: () => number, x: number, y: number) {
  const walls = Math.max(0, Math.ceil((Math.abs(y - 20) - 1) / 3));
  return { x, y, level: -45 - 20 * Math.log10(1 + Math.hypot(x, y - 20)) - 7 * walls + 2 * gaussian(random) };
}

test('beside a walk the map allows for walls that the walk never crossed, and fades', () => {
  const random = seededRandom(4);
  const walkAt = (y: number) => Array.from({ length: 100 }, (_, step) => inOffices(random, step / 2, y));
  const corridor = walkAt(20);
  for (const y of [21.5, 22, 23, 24.5]) {
    expect(meanBy(scoresOf(corridor, walkAt(y)), ({ held }) => held)).toBeGreaterThan(0.85);
  }
  expect(meanBy(scoresOf(corridor, walkAt(20.2)), ({ held }) => held)).toBeWithin(0.07, 0.9);
  const [on, beside] = [20, 23].map((y) => pixelAt(heatMapOf(corridor)!, { x: 25, y }).sureness);
  expect(beside).toBeLessThan(on / 2);
});

test('a stray place far away leaves the map as it is', () => {
  const random = seededRandom(5);
  const floor = MIDDLES.map(({ x, y }) => inOffices(random, x, y));
  expect(heatMapOf([...floor, { x: 1000, y: 0, level: -60 }])).toEqual(heatMapOf(floor));
});

test('where repeats show that a place keeps its fading, the map goes through their mean', () => {
  const random = seededRandom(6);
  const places = Array.from({ length: 60 }, (_, at) => ({ x: 3 * (at % 10), y: 3 * Math.floor(at / 10) }));
  const faded = places.map((place) => ({ ...place, level: -60 - place.x + 4 * gaussian(random) }));
  const again = () => faded.map((place) => ({ ...place, level: place.level + gaussian(random) }));
  const map = heatMapOf([...again(), ...again(), ...again(), ...again()])!;
  // A new reading of 1 dB, against the mean of four.
  expect(meanBy(again(), (place) => (pixelAt(map, place).level - place.level) ** 2)).toBeWithin(0.5, 1.25);
  expect(meanBy(places, (place) => pixelAt(map, place).sigmaDb ** 2)).toBeWithin(0.5, 1.25);
});
