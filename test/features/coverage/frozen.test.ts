import { expect, test } from 'vitest';
import { judgeCoverage } from '../../../src-main';
import { METRES_PER_DEGREE } from '../../../src-shared/position';
import { gaussian, seededRandom } from '../../../src-shared/random';
import { logOf, MIDDLES } from '../../support/floors';

const threshold = -95;
const COUNT = 200;
/** Each has a reading a second: along four lanes of a floor, or every 10 m of a road. */
const WAYS = {
  'x,y': (at: number) => [0.5 + (Math.floor(at / 50) % 2 ? 49 - (at % 50) : at % 50), 5 + 10 * Math.floor(at / 50)],
  'latitude,longitude': (at: number) => [10 + (10 * at) / METRES_PER_DEGREE, 20],
};
const random = seededRandom(1);
const FADES = Array.from({ length: COUNT }, () => 3 * gaussian(random));
const meter = (at: number) => Number((-80 + FADES[at]).toFixed(1));
const phone = (at: number) => Math.round(meter(at - (at % 3)));
const frozenFrom = (from: number, levelAt: typeof meter) => (at: number) => levelAt(Math.min(at, from));

const CASES: [string, levelAt: typeof meter, hasTimes: boolean, passed: boolean | null][] = [
  ['a meter', meter, true, true],
  ['a meter that freezes', frozenFrom(120, meter), false, null],
  ['a meter that freezes for a while', (at) => meter(at > 60 && at < 90 ? 60 : at), false, null],
  ['a meter that freezes as the level falls', frozenFrom(120, (at) => -70.3 - at / 6), false, null],
  ['a meter that freezes at its highest level', (at) => (at < 120 ? meter(at) : -58), false, null],
  [
    'a meter that freezes at its highest level, and thaws',
    (at) => (at > 60 && at < 120 ? -58.3 : meter(at)),
    true,
    null,
  ],
  [
    'a phone that freezes at a round highest level, and thaws',
    (at) => (at > 60 && at < 120 ? -60 : phone(at)),
    true,
    null,
  ],
  [
    "a phone that freezes at another's ceiling, and thaws",
    (at) => (at > 60 && at < 120 ? -51 : phone(at) + 15),
    true,
    null,
  ],
  [
    'a freeze at a highest level that is read once more',
    (at) => (at === 9 || (at > 60 && at < 120) ? -68 : phone(at)),
    true,
    null,
  ],
  [
    'a meter that fades in and out of its ceiling',
    (at) => Math.min(-62, meter(at) + 36 * Math.sin(at / 64)),
    true,
    true,
  ],
  ['a meter that freezes at its second reading', frozenFrom(1, (at) => -71.2 - 1.4 * at), true, null],
  ['a phone that repeats each level', phone, true, true],
  ['a phone that freezes', frozenFrom(120, phone), true, null],
  ['times and one level', () => -80, true, null],
  ['a typed level', () => -80, false, true],
  ['typed steps', (at) => (at < 150 ? -70 : -85), true, true],
  ['typed steps that fail', (at) => [-72, -81, -99, -88][Math.floor(at / 50)], false, false],
  ['a prediction in whole dB', (at) => Math.round(-30 - 25 * Math.log10(1 + at)), false, true],
  ['a meter at its ceiling', (at) => (at < 100 ? -51 : meter(at) + 15), true, true],
  ['a phone that ends at its ceiling', (at) => (at < 100 ? meter(at) + 15 : -51), true, true],
  ['a phone that never leaves its ceiling', () => -44, true, true],
  ['a meter at its floor', (at) => (at < 100 ? meter(at) - 10 : -105), true, false],
  ['a meter of two digits at its floor', (at) => (at < 100 ? meter(at) : -99), true, false],
];

for (const [heading, placeAt] of Object.entries(WAYS)) {
  test.for(CASES)(`a log of ${heading} with %s`, async ([, levelAt, hasTimes, passed]) => {
    const rows = Array.from({ length: COUNT }, (_, at) => [...placeAt(at), levelAt(at), hasTimes ? 1.7e9 + at : '']);
    const result = await judgeCoverage(logOf(rows, `${heading},level,time`), { threshold });
    expect([result.passed, /frozen/.test(result.warnings.join())]).toEqual([passed, passed === null]);
  });
}

test('a meter that freezes for the last areas of twenty passes only those before', async () => {
  const rows = MIDDLES.map(({ x, y }, at) => [x, y, frozenFrom(13, meter)(at)]);
  const { passed, areas } = await judgeCoverage(logOf(rows), { threshold });
  expect([passed, areas.filter((area) => area.passed).length]).toEqual([null, 13]);
});

test('standing still is no freeze', async () => {
  const rows = MIDDLES.flatMap(({ x, y }, at) => Array(at === 7 ? 300 : 1).fill([x, y, meter(at)]));
  expect((await judgeCoverage(logOf(rows), { threshold })).passed).toBe(true);
});
