import { describe, expect, test } from 'vitest';
import { channelOf, type Drive, type DriveSetUp } from '../../../src-shared/features/drive/drive';
import { pictureOf, warningsOf } from '../../../src-shared/features/drive/layers';
import { MappedDrive } from '../../../src-shared/features/drive/mapped';
import type { Layer, Picture } from '../../../src-shared/features/drive/picture';
import { LocalPlane } from '../../../src-shared/local-plane';
import { seededRandom } from '../../../src-shared/random';
import { toDb } from '../../../src-shared/units';

const plane = new LocalPlane({ latitude: 48, longitude: 11 });
const SET_UP: DriveSetUp = {
  instrument: { model: 'R5700', serial: '1', firmware: '1' },
  gainDb: null,
  corrections: '',
  correctionsKey: 'a',
  antenna: 'Roof whip',
};

/** A street from west to east, with a reading every 10 m. `at` gives the levels by PCI, or null for an overload. */
function driveOf(
  at: (eastM: number) => object | null,
  { floor = -120, flags = [], fromM = 0, northM = 0, lengthM = 1000, stepM = 10, ...setUp } = {},
) {
  const readings = Array.from({ length: lengthM / stepM + 1 }, (_, step) => {
    const levels = at(fromM + stepM * step);
    const heard = Object.entries(levels ?? {}).map(([pci, level]) => ({
      cell: `PCI ${pci}`,
      level,
      rsrqDb: -11,
      sinrDb: 5,
    }));
    return {
      ...plane.toPlace(fromM + stepM * step, northM),
      timeMs: 500 * step,
      channel: 0,
      heard: levels && heard.sort((a, b) => b.level - a.level),
      floor: levels && floor,
      flags: levels ? flags : ['overload'],
    };
  });
  const channels = [channelOf({ kind: 'lte', centerHz: 806e6 })];
  const drive: Drive = { name: 'a', unit: 'dBm', channels, readings, setUp: { ...SET_UP, ...setUp }, warnings: [] };
  return new MappedDrive(drive);
}
const layer = (show: Layer['show'], cell: string | null = null): Layer => ({ channel: 0, show, cell });
const sharesIn = ({ classes }: Picture) =>
  Object.fromEntries(classes.map(({ name, share }) => [name, Math.round(100 * share)]));
const textOf = ({ findings }: Picture) => findings.map(({ lead, rest }) => `${lead} ${rest}`).join(' ');

test('two cells that cross give each its half, with two servers where they are within 6 dB', () => {
  const crossing = (other: number) => driveOf((x) => ({ 3: -70 - x / 50, [other]: -90 + x / 50 }));
  expect(sharesIn(pictureOf(crossing(4), layer('server'), {}))).toEqual({ 'PCI 3': 50, 'PCI 4': 50 });
  const counts = pictureOf(crossing(4), layer('servers'), {});
  expect(sharesIn(counts)['2 servers']).toBeWithin(2, 30);
  expect(textOf(counts)).not.toContain('mod 3');
  expect(textOf(pictureOf(crossing(9), layer('servers'), {}))).toMatch(
    /mod 3 collisions: PCI 3 and 9 over (280|300|320) m/,
  );
});

test('one server is not claimed where a second could lie under the noise', () => {
  const drive = driveOf((x) => ({ 1: x < 595 ? -100 : -117 }));
  expect(sharesIn(pictureOf(drive, layer('servers'), {}))).toEqual({ '1 server': 60, 'Too weak to count': 40 });
});

test('a cell that is not heard is under the threshold only if the noise is', () => {
  const at = (x: number) => (x < 595 ? { 1: -80 } : {});
  const [quiet, noisy] = [-120, -90].map((floor) => pictureOf(driveOf(at, { floor }), layer('level', 'PCI 1'), {}));
  expect(quiet.shares).toMatchObject({ over: expect.closeTo(0.6), under: expect.closeTo(0.4) });
  expect(noisy.shares).toMatchObject({ over: expect.closeTo(0.6), under: 0, undecided: expect.closeTo(0.4) });
  expect(sharesIn(quiet)['Not heard']).toBe(40);
});

test('an overload is not covered, and stays in the route', () => {
  const drive = driveOf((x) => (x < 795 ? { 1: -80 } : null));
  const picture = pictureOf(drive, layer('level'), {});
  expect(picture.shares).toMatchObject({ over: expect.closeTo(0.8), unmeasured: expect.closeTo(0.2) });
  expect(textOf(picture)).toContain('on at least 80% of 1.00 km');
  expect(warningsOf(drive)).toEqual(['Overload in 21 of 101 readings. Those count as not measured.']);
});

test('with levels that may be 6 dB low, only what lies 6 dB under the threshold is under it', () => {
  const drive = driveOf((x) => ({ 1: x < 495 ? -108 : -113 }), { flags: ['unverified-level'] });
  expect(pictureOf(drive, layer('level'), {}).shares).toMatchObject({
    undecided: expect.closeTo(0.5),
    under: expect.closeTo(0.5),
  });
  expect(pictureOf(drive, layer('sinrDb'), { 'SINR dB': 6 }).shares!.under).toBe(1);
});

test('levels in dBFS get no share until they are given a threshold', () => {
  const mapped = driveOf(() => ({ 1: -40 }));
  mapped.drive.unit = 'dBFS';
  expect(pictureOf(mapped, layer('level'), { 'RSRP dBm': -100 }).shares).toBeUndefined();
  expect(pictureOf(mapped, layer('level'), { 'RSRP dBFS': -50 }).shares!.over).toBe(1);
});

describe('two drives', () => {
  const compared = (now: MappedDrive, mapped: MappedDrive, isForced = false) =>
    pictureOf(now, layer('level'), {}, { mapped, isForced });
  const steady = (level: number, more = {}) => driveOf(() => ({ 1: level }), more);

  test('are compared only where both went, in either direction', () => {
    // The earlier one is bad only where the later one never went.
    const earlier = driveOf((x) => ({ 1: x < 0 ? -115 : -90 }), { fromM: -500, northM: 8 });
    earlier.drive.readings.reverse();
    const picture = compared(steady(-85), new MappedDrive(earlier.drive));
    expect(sharesIn(picture)).toEqual({ 'Up 3 to 10 dB': 52, 'Not measured by both': 48 });
    expect(textOf(picture)).toMatch(/median change is \+5\.0 dB.*100% of that length before, and 100% now/);
    expect(textOf(compared(steady(-85), steady(-90, { northM: 80 })))).toContain('Under 200 m of the route');
  });

  test.for<[string, object]>([
    ['the antenna', { antenna: 'Mag mount' }],
    ['the gain', { gainDb: 20 }],
    ['the offset', { correctionsKey: 'b' }],
    ['the receiver', { instrument: { ...SET_UP.instrument, serial: '2' } }],
    ['the calibration', { instrument: { ...SET_UP.instrument, calibrationDb: 6 } }],
  ])('that differ in %s are compared only on request, and then say so', ([what, setUp]) => {
    const [plain, forced] = [false, true].map((isForced) => compared(steady(-85), steady(-90, setUp), isForced));
    expect(sharesIn(plain)).toEqual({ 'Not known': 100 });
    expect(sharesIn(forced)).toEqual({ 'Up 3 to 10 dB': 100 });
    for (const picture of [plain, forced]) expect(textOf(picture)).toContain(`differ in ${what}`);
  });

  test('tell a real crossing of the threshold from the scatter of two passes', () => {
    const now = driveOf((x) => ({ 1: x < 395 ? -95 : -104.5 }));
    expect(textOf(compared(now, steady(-105.5)))).toMatch(
      / 0% of that length before, and 100% now.* 40% rose.* 0% fell/,
    );
  });

  /** Each reading has a Rayleigh fade of its own. Under the floor of -120 dBm, nothing is heard. */
  function passOf(random: () => number, stepM: number, changeAt: (x: number) => number = () => 0) {
    const at = (x: number) => {
      const level = -98 + 15 * Math.sin(x / 300) + changeAt(x) + toDb(-Math.log(1 - random()));
      return level > -120 ? { 1: level } : {};
    };
    return driveOf(at, { lengthM: 5000, stepM });
  }

  test.for([5, 20, 60])('of unchanged air show no change, with a fading reading every %d m', (stepM) => {
    const random = seededRandom(stepM);
    for (let pair = 0; pair < 10; pair++) {
      const text = textOf(compared(passOf(random, stepM), passOf(random, stepM)));
      expect(text).toMatch(/shows no clear change on any part.* 0% rose .* 0% fell/);
    }
  });

  test('show a real loss through the fading, where it is', () => {
    const random = seededRandom(1);
    const later = passOf(random, 10, (x) => (x > 2000 && x < 2800 ? -12 : 0));
    const { classes, classOf } = compared(later, passOf(random, 10));
    const changedM = [...classOf].flatMap((own, at) =>
      /^(Up|Down|No longer|Newly)/.test(classes[own].name) ? 20 * at : [],
    );
    expect(changedM[0]).toBeWithin(80, 2000);
    expect(changedM.at(-1)).toBeWithin(80, 2800);
    expect(classes.filter(({ name }) => /^(Up|Newly)/.test(name))).toEqual([]);
  });

  /** At 4 m/s through a town, and at 30 m/s for the last 1.5 km, with a reading a second. */
  function townAndHighway(random: () => number, changeAt?: (x: number) => number) {
    const { drive } = passOf(random, 2, changeAt);
    drive.readings = drive.readings.filter((_, at) => at % (at < 1750 ? 2 : 15) === 0);
    return new MappedDrive(drive);
  }

  test('take the deeper fades of a faster part for no change, and find a loss there as often as they say', () => {
    const random = seededRandom(2);
    const pairs = Array.from({ length: 40 }, () => {
      const earlier = townAndHighway(random);
      const text = textOf(compared(townAndHighway(random), earlier));
      const [, length, kilo] = /10 dB shows about 9 times in 10 if it lasts ([\d.]+) (k?)m/.exec(text)!;
      const later = townAndHighway(random, (x) =>
        x > 4900 - Number(length) * (kilo ? 1000 : 1) && x < 4900 ? -10 : 0,
      );
      const isFound = compared(later, earlier).classes.some(({ name }) => /^(Down|No longer)/.test(name));
      return { isFound, isFalse: !text.includes('shows no clear change on any part') };
    });
    // At one in a hundred, two of forty are false in 6% of trials.
    expect(pairs.filter(({ isFalse }) => isFalse).length).toBeLessThan(2);
    // At nine in ten, over eight of forty are missed in 2% of trials.
    expect(pairs.filter(({ isFound }) => isFound).length).toBeGreaterThanOrEqual(32);
  });

  test('show a lost cell only if it would still have been heard', () => {
    const silent = (floor: number) => driveOf(() => ({}), { floor });
    expect(sharesIn(compared(silent(-120), steady(-100)))).toEqual({ 'No longer heard': 100 });
    expect(sharesIn(compared(silent(-95), steady(-100)))).toEqual({ 'Too weak to compare': 100 });
    expect(warningsOf(silent(-120))[0]).toContain('Nothing was heard anywhere');
  });
});
