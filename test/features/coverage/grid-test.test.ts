import fc from 'fast-check';
import { expect, test } from 'vitest';
import { USUAL_RULES, type Grid, type GridRules } from '../../../src-shared/features/coverage/grid';
import { nextArea, testGrid, type Survey } from '../../../src-shared/features/coverage/grid-test';
import type { Evidence } from '../../../src-shared/features/coverage/own-signal';
import { readChannel, type Sample } from '../../../src-shared/features/coverage/sample';
import { gaussian, seededRandom } from '../../../src-shared/random';
import { rangeAround, type Spectrum } from '../../../src-shared/spectrum';
import { MIDDLES } from '../../support/floors';
import { spectrumOf } from '../../support/signals';

const GRID: Grid = {
  outline: { lowX: 0, lowY: 0, highX: 50, highY: 40 },
  columns: 5,
  rows: 4,
  leftOut: [],
  critical: [],
};
const GOOD = { level: -80, noise: -115, flags: [], timeMs: 0 };
const stood = (x: number, y: number, rest: Partial<Sample> = {}): Sample => ({
  ...GOOD,
  x,
  y,
  stoodAt: { x, y },
  ...rest,
});

/** Every area is good, but for those that are given by their place from 0. Null leaves one unread. */
const floorOf = (own: Record<number, Partial<Sample> | null> = {}) =>
  MIDDLES.flatMap(({ x, y }, at) => (own[at] === null ? [] : stood(x, y, own[at])));

const judge = (
  samples: Sample[],
  rules: Partial<GridRules> = {},
  grid: Partial<Grid> = {},
  survey: Partial<Survey> = {},
) =>
  testGrid(
    { samples, replaced: [], metresPerUnit: 1, doubts: [], ...survey },
    { ...GRID, ...grid },
    { ...USUAL_RULES, ...rules },
  );
const passed = (...args: Parameters<typeof judge>) => judge(...args).verdict.passed;
const WEAK = { level: -95.01 };

test('one area in twenty may fail, and a level on the threshold passes', () => {
  expect(passed(floorOf({ 3: WEAK, 4: { level: -95, noise: undefined } }))).toBe(true);
  expect(passed(floorOf({ 3: WEAK, 11: WEAK }))).toBe(false);
  expect(judge(floorOf({ 3: WEAK, 11: WEAK })).share).toBeCloseTo(0.9);
  expect(passed([stood(25, 20, WEAK), stood(1, 1)], { allowedFailures: 5 }, { columns: 1, rows: 1 })).toBe(false);
});

test('under the older rule two may fail, unless they touch or may do so', () => {
  const older = { allowedFailures: 2, mayAdjoin: false };
  expect(passed(floorOf({ 4: WEAK, 5: WEAK }), older)).toBe(true);
  expect(passed(floorOf({ 0: WEAK, 6: WEAK }), older)).toBe(false);
  expect(passed(floorOf({ 0: WEAK, 6: { ...WEAK, flags: ['overload'] } }), older)).toBeNull();
});

test('a critical area has no allowance, its own threshold, and needs its own reading', () => {
  const grid = { critical: [{ lowX: 0, lowY: 0, highX: 1, highY: 1 }] };
  expect(passed(floorOf(), {}, grid)).toBeNull();
  expect(passed([...floorOf(), stood(0.5, 0.5)], {}, grid)).toBe(true);
  expect(passed([...floorOf(), stood(0.5, 0.5)], { criticalThreshold: -75 }, grid)).toBe(false);
  expect(passed([...floorOf(), stood(0.5, 0.5), stood(0.9, 0.9, WEAK)], {}, grid)).toBe(false);
});

test.for<[string, Partial<Sample> | null, RegExp]>([
  ['no reading', null, /Area 8 has no reading/],
  ['only noise', { level: -90, noise: -91 }, /Area 8: The level may be noise/],
  ['a level that the noise lifts over the line', { level: -94.9, noise: -105 }, /may be noise/],
  ['an overload', { flags: ['overload'] }, /overloaded/],
  ['a reading at its edge', { x: 29.5 }, /not taken near its middle/],
  ['a point that was moved into it', { stoodAt: { x: 5, y: 5 } }, /moved here/],
])('an area with %s keeps the floor from passing', ([, sample, reason]) => {
  expect(judge(floorOf({ 7: sample })).verdict).toMatchObject({ passed: null, reason: expect.stringMatching(reason) });
  expect(passed(floorOf({ 7: sample, 0: WEAK, 1: WEAK }))).toBe(false);
});

test('a doubt about the whole floor withholds its verdict', () => {
  const reasonOf = (...args: Parameters<typeof judge>) => judge(...args).verdict.reason;
  expect(reasonOf(floorOf(), {}, {}, { metresPerUnit: null })).toMatch(/no scale/);
  expect(reasonOf(floorOf({ 0: WEAK, 1: WEAK }), {}, { leftOut: [0, 1] })).toMatch(/only 18 areas, and needs 20/);
  expect(reasonOf(floorOf(), { longestSideM: 9 })).toMatch(/10.0 m long/);
  expect(judge(floorOf().map((sample) => ({ ...sample, level: -115 }))).verdict).toMatchObject({
    passed: null,
    reason: expect.stringMatching(/heard nowhere/),
  });
});

/** Points whose levels rise by 1 dB from area to area, from -85 dBm. */
function judgePoints(own: (at: number) => Partial<Sample>, evidence: Partial<Evidence> = { isVouchedFor: true }) {
  const samples = MIDDLES.map(({ x, y }, at) => stood(x, y, { level: -85 + at, ...own(at) }));
  return judge(samples, {}, {}, { evidence: { offPoints: [], isVouchedFor: false, sameReceiver: [], ...evidence } });
}

test('a pass waits for the signal to be confirmed, and a failure does not', () => {
  const twoWeak = (at: number) => (at < 2 ? WEAK : {});
  expect(judgePoints(() => ({}), {})).toMatchObject({
    verdict: { passed: null, reason: expect.stringMatching(/not confirmed/) },
    questions: ['signal'],
  });
  expect(judgePoints(() => ({})).verdict.passed).toBe(true);
  expect(judgePoints(twoWeak, {})).toMatchObject({ verdict: { passed: false, reason: null }, questions: [] });
});

test.for<[string, Partial<Sample>, boolean | null]>([
  ['in an area that passed', {}, true],
  ['in the area that failed', { stoodAt: MIDDLES[0] }, null],
  ['outside the floor, and moved in', { stoodAt: { x: 60, y: 5 } }, null],
  ['at another gain', { gainDb: 0 }, null],
  ['by another receiver', { setUp: 'b' }, null],
  ['that lacks the channel', { level: null }, null],
])('a point with the transmitter off %s', ([, off, expected]) => {
  const own = { gainDb: 30, setUp: 'a' };
  const offPoints = [stood(25, 25, { ...own, level: -115, ...off })];
  expect(judgePoints((at) => ({ ...own, ...(at === 0 && WEAK) }), { offPoints }).verdict.passed).toBe(expected);
});

test('what is carried along passes no floor, even confirmed, and a radio signal does', () => {
  const random = seededRandom(1);
  const passing = (levelAt: (at: number) => number) =>
    Array.from({ length: 200 }).filter(() => judgePoints((at) => ({ level: levelAt(at) })).verdict.passed).length / 200;
  const spur = () => -85 + 0.1 * gaussian(random);
  expect(passing(spur)).toBe(0);
  // The system reaches only a part of the floor, and the spur stands in for it elsewhere.
  expect(passing((at) => Math.max(spur(), at < 12 ? -70 + 5 * gaussian(random) : -120))).toBe(0);
  // A phone in a pocket sways against the antenna.
  expect(passing(() => -80 + 0.7 * gaussian(random))).toBe(0);
  expect(passing(() => -65 + 4 * gaussian(random))).toBeGreaterThan(0.98);
});

test('another receiver, calibration or connection is noticed, and a calibrated gain is told', () => {
  const halves = (first: Partial<Sample>, second: Partial<Sample>, sameReceiver: string[] = []) =>
    judgePoints((at) => (at < 10 ? first : second), { isVouchedFor: true, sameReceiver });
  const at30 = { gainDb: 30, calibrationDb: -50 };
  expect(halves({ setUp: 'a' }, { setUp: 'b' }).verdict.reason).toMatch(/changed between areas/);
  expect(halves(at30, { ...at30, calibrationDb: -44 }).verdict.reason).toMatch(/changed between areas/);
  expect(halves(at30, { gainDb: 20, calibrationDb: -40 })).toMatchObject({
    verdict: { passed: true },
    warnings: ['The gain changed between areas: 30 dB and 20 dB.'],
  });
  const [a, b, c] = ['a', 'b', 'c'].map((connection) => ({ connection }));
  expect(halves(a, b)).toMatchObject({ verdict: { passed: null }, questions: ['receiver'] });
  expect(halves(a, b, ['a', 'b']).verdict.passed).toBe(true);
  expect(halves(a, c, ['a', 'b']).verdict.passed).toBeNull();
});

test('levels that may be 6 dB low can pass, and fail only by more than that', () => {
  const at = (level: number) => ({ level, flags: ['unverified-level' as const] });
  expect(passed(floorOf({ 0: at(-94), 1: at(-99) }))).toBe(true);
  expect(passed(floorOf({ 0: at(-99), 1: at(-99) }))).toBeNull();
  expect(passed(floorOf({ 0: at(-102), 1: at(-102) }))).toBe(false);
});

test('a better spot does not replace a failed one, and a failure that was measured away is told', () => {
  const { areas, warnings } = judge(
    [...floorOf(), stood(7, 7, WEAK)],
    {},
    {},
    { replaced: [stood(15, 5, { level: -99 })] },
  );
  expect(areas.slice(0, 2)).toMatchObject([{ verdict: { passed: false } }, { replacedLevel: -99 }]);
  expect(warnings).toEqual([expect.stringMatching(/^Area 2: an earlier reading/)]);
});

test('the way from area to area winds through the floor', () => {
  const samples: Sample[] = [];
  const names: string[] = [];
  for (let next; (next = nextArea(judge(samples)));) {
    const { x, y } = MIDDLES[next.index!];
    samples.push(stood(x, y, { timeMs: names.push(next.name) }));
  }
  expect(names.join(' ')).toBe('1 2 3 4 5 10 9 8 7 6 11 12 13 14 15 20 19 18 17 16');
});

test('dropping, spoiling or lowering a reading never makes a floor pass', () => {
  const levels = fc.array(fc.constantFrom(-70, -70, -70, -70, -70, -70, -70, -98), { minLength: 20, maxLength: 20 });
  const damage = fc.constantFrom<Partial<Sample> | null>(
    null,
    { flags: ['overload'] },
    { level: -120 },
    { level: null },
  );
  const law = fc.property(levels, fc.nat(19), damage, (all, at, harm) => {
    const own = Object.fromEntries(all.map((level, area) => [area, { level }]));
    const harmed = floorOf({ ...own, [at]: harm && { ...own[at], ...harm } });
    if (passed(floorOf(own)) !== true) expect(passed(harmed)).not.toBe(true);
  });
  fc.assert(law, { seed: 1, numRuns: 200 });
});

const CHANNEL = rangeAround(800e6, 12e3);
/** In bins of 1 kHz, by their offset from the channel's centre. The floor is -130 dBm in each. */
const around = (levelAt: (offsetKhz: number) => number | false, rest: Partial<Spectrum> = {}) =>
  spectrumOf(
    Array.from({ length: 401 }, (_, bin) => 10 ** ((levelAt(bin - 200) || -130) / 10)),
    { startHz: 799.8e6, binHz: 1e3, rbwHz: 1e3, ...rest },
  );
const carrier = around((khz) => khz === 0 && -80);

test('a channel is read with the noise beside it, past busy neighbours', () => {
  const trunked = around((khz) => khz % 12 === 0 && Math.abs(khz) <= 24 && -80);
  const { level, noise, doubt, whyNotItsOwn } = readChannel([trunked], CHANNEL);
  expect([level, noise]).toEqual([expect.closeTo(-80, 2), expect.closeTo(-130 + 10 * Math.log10(12), 2)]);
  expect(doubt ?? whyNotItsOwn).toBeUndefined();
});

test('other power is not taken for the transmitter', () => {
  const wide = readChannel([around((khz) => khz > -6 && -100)], CHANNEL);
  expect(wide.level! - wide.noise!).toBeLessThan(0);
  expect(readChannel([around((khz) => khz >= 5 && khz < 18 && -80)], CHANNEL).whyNotItsOwn).toMatch(/neighbour/);
  expect(readChannel([{ ...carrier, spikeHz: 800e6 }], CHANNEL).doubt).toMatch(/spike/);
  expect(readChannel([around(() => false), carrier], CHANNEL).doubt).toMatch(/came and went/);
  expect(readChannel([{ ...carrier, rbwHz: 10e3 }], CHANNEL).doubt).toMatch(/too coarse/);
  expect(readChannel([carrier], rangeAround(900e6, 12e3))).toMatchObject({ level: null });
});
