// The parts of a sensor that judge one sweep, each by itself.
import { expect, test } from 'vitest';
import { ExcessDebouncer } from '../../../src-main/features/monitor/excess-debouncer';
import { ExcessTracker } from '../../../src-main/features/monitor/excess-tracker';
import { limitLine } from '../../../src-main/features/monitor/limit-mask';
import { learn, nothingLearnt } from '../../../src-main/features/monitor/masks';
import { layoutOf, MinuteMeter } from '../../../src-main/features/monitor/minute-meter';
import { noiseFloor } from '../../../src-shared/measure/noise-floor';
import type { Alarm } from '../../../src-shared/features/monitor/alarm';
import { toDb } from '../../../src-shared/units';
import { sweepOf } from '../../support/recordings';
import { flatLimit, rounded } from '../../support/scripted';
import { spectrumOf } from '../../support/signals';

test('a tone between two bins is held against a limit at its true level', () => {
  // With Hann, it reads 1.42 dB low in both bins, and 15.4 dB low in the next two.
  const sweep = sweepOf({ 999.9: -55.4, 1000: -41.42, 1000.1: -41.42, 1000.2: -55.4 }, 0, { window: 'hann' });
  const { line } = limitLine(flatLimit(-41), sweep);
  const [{ marginDb }] = new ExcessDebouncer(201).confirm(
    sweep,
    line,
    noiseFloor(sweep.power),
    line.read(sweep).excesses,
  );
  expect(marginDb).toBeWithin(0.02, -1);
});

test('a signal just under a limit is no excess', () => {
  const sweep = sweepOf({ 1000: -41.5 }, 0);
  expect(limitLine(flatLimit(-41), sweep).line.read(sweep).excesses).toEqual([]);
});

test('on the step of a limit the lower level holds, and a lower limit is no mask', () => {
  const sweep = sweepOf({}, 0);
  const points: [number, number][] = [
    [990e6, -60],
    [1000e6, -60],
    [1000e6, -40],
    [1010e6, -40],
  ];
  const { power } = limitLine(flatLimit(0, { points }), sweep).line;
  expect([power[100], power[101]].map((allowed) => rounded(toDb(allowed)))).toEqual([-60, -40]);
  expect(() => limitLine(flatLimit(-60, { side: 'lower' }), sweep)).toThrow('A mask is an upper limit');
});

test('a mask learns the maximum and the mean of power', () => {
  const learnt = nothingLearnt(1, 0);
  for (const power of [1, 8, 3]) learn(learnt, spectrumOf([power]), 1);
  expect([learnt.max[0], learnt.mean[0]]).toEqual([8, 4]);
});

const excessAt = (frequencyHz: number, marginDb = -1) => ({
  frequencyHz,
  lowHz: frequencyHz,
  highHz: frequencyHz + 1,
  level: 0,
  marginDb,
});
const kindsOf = ({ raised }: ExcessTracker) => [...raised].map(({ kind }) => kind);

test('an alarm keeps its worst reading', () => {
  const tracker = new ExcessTracker(1000, 3);
  [-1, -9, -4].forEach((marginDb, timeMs) => tracker.add([excessAt(100, marginDb)], timeMs));
  expect([...tracker.raised]).toMatchObject([{ excess: { marginDb: -9 } }]);
});

test('six new signals at once are one scattered alarm, and so are those past ten that come one by one', () => {
  const signals = Array.from({ length: 12 }, (_, index) => excessAt(100 * index));
  const [together, inTurn] = [0, 1].map(() => new ExcessTracker(1000, 3));
  together.add(signals.slice(0, 6), 0);
  signals.forEach((_, count) => inTurn.add(signals.slice(0, count + 1), count));
  expect([kindsOf(together), kindsOf(inTurn)]).toEqual([['scattered'], [...Array(10).fill('excess'), 'scattered']]);
});

test("a minute's channels are centred on the multiples of their width. It keeps its flags, and has no occupancy in a gap", () => {
  const band = { name: 'a', startHz: 990.5e6, stopHz: 1009.5e6, channelHz: 1e6, mask: { learnS: 1, marginDb: 6 } };
  const sweep = sweepOf({ 1000: -40, 1005: NaN, 1005.1: NaN, 1004.9: NaN }, 0, { flags: ['missing-bins'] });
  const layout = layoutOf(band, sweep, false);
  const meter = new MinuteMeter(band, layout, 0);
  meter.add(sweep, noiseFloor(sweep.power));
  const { flags, occupancy } = meter.result();
  expect([layout.channelLowHz, flags, occupancy[8], occupancy[9], occupancy[14]]).toEqual([
    990.5e6,
    ['missing-bins'],
    0,
    1,
    NaN,
  ]);
});

test('a gap in one sweep does not blind the running average, and a scattered alarm is taken over as one', () => {
  const debouncer = new ExcessDebouncer(201);
  // So rough a floor leaves only the average to find a weak signal.
  const floor = { medians: Float32Array.of(1e-10), spread: 0.33 };
  const { line } = limitLine(flatLimit(-95), sweepOf({}, 0));
  const counts = [NaN, -92, -92, -92, -92, -92, -92, -92]
    .map((level) => sweepOf({ 1000: level }, 0))
    .map((sweep) => debouncer.confirm(sweep, line, floor, line.read(sweep).excesses).length);
  expect([counts[1], counts[7]]).toEqual([0, 1]);

  const tracker = new ExcessTracker(1000, 3);
  tracker.restore({ id: 'a', kind: 'scattered', ...excessAt(100) } as Alarm, 0);
  tracker.add([excessAt(900)], 1);
  expect(kindsOf(tracker)).toEqual(['scattered']);
});
