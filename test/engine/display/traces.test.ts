import { expect, test } from 'vitest';
import { rounded, scripted, START_MS, tracesOf } from '../../support/scripted';

const dbm = (milliwatts: number) => 10 * Math.log10(milliwatts);

test('each kind of trace folds sweeps in its own way, and Clear restarts all but a frozen one', async () => {
  const window = await scripted({
    traces: tracesOf('write', 'max', 'min', { mode: 'average', count: 3 }, 'frozen', {
      mode: 'difference',
      operands: [1, 2],
    }),
  });
  await window.sweep({ 1000: dbm(2) }, { 1000: dbm(9) }, { 1000: dbm(1) });
  expect(await window.levelsAt(1000)).toEqual([1, 9, 1, 4, 2, 9].map(dbm).map(rounded));
  // Past its count, an average moves a third of the way to each new sweep.
  await window.sweep({ 1000: dbm(7) });
  expect(await window.levelsAt(1000)).toEqual([7, 9, 1, 5, 2, 9].map(dbm).map(rounded));
  await window.call('set', { offsetDb: 10 });
  expect(await window.levelsAt(1000)).toEqual([7, 9, 1, 5, 2, 9].map(dbm).map(rounded));
  await window.call('set', { offsetDb: 0 });
  await window.call('clearTraces');
  expect(await window.levelsAt(1000)).toEqual([7, 7, 7, 7, 2, 1].map(dbm).map(rounded));
  await window.sweep({ 1000: dbm(3) });
  expect(await window.levelsAt(1000)).toEqual([3, 7, 3, 5, 2, 7 / 3].map(dbm).map(rounded));
});

test('a change of mode restarts that trace alone, and freezing keeps what it held', async () => {
  const window = await scripted({ traces: tracesOf('off', 'max', 'max', 'max') });
  await window.sweep({ 1000: -60 }, { 1000: -30 }, { 1000: -50 });
  expect(window.readouts).toMatchObject({ trace: 1, peaks: [{ level: expect.closeTo(-30, 2) }] });
  await window.call('run', { running: false });
  await window.call('set', { traces: tracesOf('off', 'max', 'average', 'frozen') });
  expect(await window.levelsAt(1000)).toEqual([-30, -50, -30]);
  await window.call('set', { traces: tracesOf('off', 'max', 'off', 'frozen') });
  await window.call('run', { running: true });
  await window.sweep({ 1000: -20 });
  expect(await window.levelsAt(1000)).toEqual([-20, -30]);
});

test('max hold goes on while the past is on screen', async () => {
  const window = await scripted({ traces: tracesOf('max', 'frozen') });
  await window.sweep({ 995: -30 }, { 995: -50 });
  await window.call('seek', { timeMs: START_MS + 100 });
  // The past has a hold of its own, and shares the frozen trace.
  expect(await window.levelsAt(995)).toEqual([-50, -30]);
  await window.sweep({ 1005: -40 }, {});
  expect(await window.levelsAt(1005)).toEqual([-100, -100]);
  await window.call('set', { offsetDb: 1 });
  await window.call('goLive');
  expect([await window.levelsAt(995), await window.levelsAt(1005)]).toEqual([
    [-30, -30],
    [-40, -100],
  ]);
});

test('Single takes one sweep, and Stop takes none', async () => {
  const window = await scripted();
  await window.call('run', { running: false });
  await window.sweep({ 1000: -30 }, { 1000: -40 });
  expect(await window.levelsAt(1000)).toEqual([]);
  await window.call('single');
  expect([await window.levelsAt(1000), window.state.running]).toEqual([[-30], false]);
});

test("in a stretch's average, the holds have its extremes and the average has its mean", async () => {
  const window = await scripted({ traces: tracesOf('max', 'min', 'average') });
  await window.sweep({ 1000: dbm(2) }, { 1000: dbm(9) }, { 1000: dbm(1) });
  await window.call('select', { stretch: { fromMs: START_MS, toMs: START_MS + 250 } });
  await window.call('measureSelection');
  expect(await window.levelsAt(1000)).toEqual([9, 1, 4].map(dbm).map(rounded));
});

test('the detector decides what a pixel shows of its bins, and auto scale brings the peak on screen', async () => {
  const window = await scripted({ detector: 'negative-peak', referenceLevel: -80 });
  const view = { range: { lowHz: 990e6, highHz: 1010e6 }, widthPx: 20, waterfallRows: 10, waterfallTopMs: null };
  await window.call('view', view);
  await window.sweep({ 1000.3: -33 });
  const highest = (levels?: Float32Array) => rounded(Math.max(...levels!));
  expect(highest((await window.look()).spectrum!.traces[0].levels)).toBe(-100);
  await window.call('set', { detector: 'min-max' });
  const [{ levels, minima }] = (await window.look()).spectrum!.traces;
  expect([highest(levels), highest(minima)]).toEqual([-33, -100]);
  await window.call('autoScale');
  expect(window.state.settings.referenceLevel).toBeGreaterThan(-33);
});

test('a sweep that was drawn leaves no envelope, and a calibration restarts the holds', async () => {
  const window = await scripted({ traces: tracesOf('max') });
  await window.sweep({ 1000: -30 }, { 1000: -50 });
  expect(window.picture!.spectrum!.envelope).toBeNull();
  await window.calibrate(-32, [{ 1000: -30 }]);
  await window.sweep({ 1000: -52 });
  expect(await window.levelsAt(1000)).toEqual([-52]);
});

test('a difference is in dB whatever the unit, and is not drawn across a retune', async () => {
  const window = await scripted({ unit: 'dBµV', traces: tracesOf('write', 'frozen', 'difference') });
  await window.sweep({ 1000: -50 }, { 1000: -44 });
  expect(await window.levelsAt(1000)).toEqual([62.99, 56.99, 6]);
  await window.sweepWith({}, { startHz: 991e6 });
  expect(window.picture!.spectrum!.traces.map(({ index }) => index)).toEqual([0, 1]);
});
