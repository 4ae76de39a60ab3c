import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { SceneSignal } from '../../../src-main';
import { USUAL_RULES } from '../../../src-shared/features/coverage/grid';
import { namedSignalsOf, signalKey } from '../../../src-shared/features/names/naming';
import { rangeAround } from '../../../src-shared/spectrum';
import { reportOf } from '../../support/cases';
import { standInServer, type Tone } from '../../support/dongles';
import { live, peakLevel, reads, startWindow, until } from '../../support/engine';
import { logOf, MIDDLES } from '../../support/floors';
import { jpegWith, pngWith } from '../../support/photos';
import { tone } from '../../support/signals';

const CHANNEL = rangeAround(851e6, 12.5e3);
const [LEFT, RIGHT] = [25, 75].map((x) => ({ x, y: 25 }));

/** A floor of two areas, each 5 m square, whose signal the user has vouched for. */
async function floorOn(signals: SceneSignal[], options = {}) {
  const window = await live(signals, { pointDurationS: 0.3, attenuationDb: 0 }, options);
  await window.call('newCase', { name: 'Depot' });
  const plan = { plan: pngWith(), print: jpegWith({}), widthPx: 100, heightPx: 50 };
  const path = await window.call('addStorey', { name: 'Cellar', ...plan });
  await window.call('editStorey', {
    path,
    scale: { from: LEFT, to: RIGHT, lengthM: 5 },
    grid: { outline: { lowX: 0, lowY: 0, highX: 100, highY: 50 }, columns: 2, rows: 1, leftOut: [], critical: [] },
    testChannel: CHANNEL,
  });
  await window.call('confirmSignal', { path });
  const measure = (at = LEFT, repeats?: number) => window.call('measurePoint', { path, at, repeats, isForTest: true });
  const view = () => window.call('getStorey', { path });
  return { window, path, measure, view, verdict: async () => (await view()).test!.verdict };
}

test('points keep their spectra, so another channel is mapped afterwards, in another window', async () => {
  const { window, path, measure, verdict } = await floorOn([tone(851e6, -80), tone(851.3e6, -66)]);
  await measure(LEFT);
  expect((await verdict()).passed).toBeNull();
  await measure(RIGHT);
  expect(await verdict()).toMatchObject({ passed: true, marginDb: expect.closeTo(15, 0) });

  const later = await startWindow(window.folder);
  await later.call('openCase', { folder: window.state.case!.folder });
  await later.call('editStorey', { path, channel: rangeAround(851.3e6, 25e3) });
  const { points, test } = await later.call('getStorey', { path });
  expect(points.map(({ level }) => level)).toEqual([expect.closeTo(-66, 0), expect.closeTo(-66, 0)]);
  expect(test!.areas[0].sample!.level).toBeCloseTo(-80, 0);
  expect(await reportOf(later)).toMatch(/Cellar, grid test: PASS\. 2 of 2 areas passed at -95 dBm/);

  const spectra = join(window.state.case!.folder, path, 'spectra');
  rmSync(join(spectra, readdirSync(spectra)[0]));
  const third = await startWindow(window.folder);
  await third.call('openCase', { folder: window.state.case!.folder });
  expect(await reportOf(third)).toMatch(/Not judged.*spectra are lost/);
});

test.for<[string, SceneSignal[], object, RegExp]>([
  ['noise over the threshold', [], { scene: { noiseDbmPerHz: -130 } }, /heard nowhere/],
  ['a wide interferer', [{ kind: 'band', frequencyHz: 851e6, widthHz: 5e6, levelDbm: -50 }], {}, /heard nowhere/],
  ['a clipped receiver', [tone(851e6, 10)], {}, /overloaded/],
])('%s passes no floor', async ([, signals, options, reason]) => {
  const { measure, verdict, view } = await floorOn(signals, options);
  await measure(LEFT);
  await measure(RIGHT);
  expect((await view()).points[0].level).toBeGreaterThan(-95);
  expect(await verdict()).toMatchObject({ passed: null, reason: expect.stringMatching(reason) });
});

test('an offset, a moved point or a carrier that stays with the transmitter off cannot mend a floor', async () => {
  const { window, path, measure, verdict } = await floorOn([tone(851e6, -80)]);
  await measure(LEFT);
  await window.call('set', { offsetDb: 10 });
  await measure(RIGHT);
  expect((await verdict()).reason).toMatch(/changed between areas/);
  await window.call('set', { offsetDb: 0 });
  await measure(RIGHT, 1);
  expect((await verdict()).passed).toBe(true);

  await measure({ x: 1, y: 1 });
  await window.call('markPoints', { path, points: [2], status: 'replaced' });
  await window.call('movePoint', { path, point: 3, to: RIGHT });
  expect((await verdict()).reason).toMatch(/Area 2: Its point was moved/);
  await window.call('markPoints', { path, points: [2], status: 'standing' });
  await window.call('markPoints', { path, points: [3], status: 'transmitter-off' });
  expect((await verdict()).reason).toMatch(/did not fall with the transmitter switched off/);
  await window.call('markPoints', { path, points: [3], status: 'replaced' });
  expect(await reportOf(window)).toMatch(/PASS\..* transmitter off, in which the level had not fallen enough, was/);
});

test("a failure within 6 dB waits for the vendor's level to be accepted", async () => {
  const { window, path, measure, verdict } = await floorOn([tone(851e6, -80)], { serial: '123-456' });
  await window.call('editStorey', { path, rules: { ...USUAL_RULES, threshold: -77 } });
  await measure(LEFT);
  expect(await verdict()).toMatchObject({ passed: null, withheldBy: ['unverified-level'] });
  await window.call('acceptVendorLevel');
  expect((await verdict()).passed).toBe(false);
});

test('a level that is the same all over a real floor was carried along', async () => {
  const { window, measure, verdict } = await floorOn([tone(851e6, -80)], { serial: '123-456' });
  await window.call('set', { pointDurationS: 0.1 });
  for (let point = 0; point < 10; point++) await measure(point % 2 ? LEFT : RIGHT);
  expect(await verdict()).toMatchObject({ passed: null, reason: expect.stringMatching(/carried along/) });
});

test('a floor from before confirmations opens, and passes once its code is accepted for that channel', async () => {
  const dmr: SceneSignal = { kind: 'dmr', frequencyHz: 851e6, levelDbm: -70, colourCode: 7 };
  const { window, path, measure, verdict } = await floorOn([dmr, tone(851.3e6, -70)]);
  await measure(LEFT);
  await measure(RIGHT);
  expect(await reportOf(window)).toMatch(/PASS\..* The author stated at .* That rests on their word/);
  const file = join(window.state.case!.folder, path, 'floor.json');
  const stored = JSON.parse(readFileSync(file, 'utf8'));
  writeFileSync(file, JSON.stringify({ ...stored, confirmation: undefined, sameReceiver: undefined }));
  expect(await reportOf(window)).toMatch(/Not judged\. 2 of 2 areas passed.* not confirmed as the system's/);

  const accept = async (frequencyHz: number) => {
    await window.call('identify', { frequencyHz });
    await window.call('confirmSignal', { path, signalKey: signalKey(namedSignalsOf(window.state.events).at(-1)!) });
  };
  await accept(851e6);
  expect(await reportOf(window)).toMatch(/PASS\..* DMR · CC 7 was read on the channel/);
  await window.call('editStorey', { path, testChannel: rangeAround(851.3e6, 12.5e3) });
  expect((await verdict()).reason).toMatch(/not confirmed/);
  await expect(accept(851.3e6)).rejects.toThrow(/No such code/);
});

test('on a dongle, switching off confirms the signal, and a reconnection or a new calibration is doubted', async () => {
  const { window, path, measure, verdict } = await floorOn([]);
  const tones: Tone[] = [[851e6, -30]];
  const dongle = await standInServer(tones);
  const calibrate = async (toneDbm: number) => {
    await until(() => (peakLevel(window) ?? -Infinity) > -85);
    await window.call('calibrate', { toneDbm });
  };
  await window.call('withdrawConfirmation', { path });
  await window.call('connect', { address: dongle.address });
  await window.call('set', { mode: 'realtime', centerHz: 851.2e6, spanHz: 1e6, rbwHz: 2e3, gainDb: 29.7 });
  await reads(() => peakLevel(window), 2, -30);
  await calibrate(-70);
  await measure(LEFT);
  await measure(RIGHT);
  expect((await verdict()).reason).toMatch(/not confirmed/);
  tones[0][1] = -200;
  await until(() => !(peakLevel(window)! > -85));
  await window.call('measurePoint', { path, at: LEFT, isForTest: true, isTransmitterOff: true });
  expect((await verdict()).passed).toBe(true);

  tones[0][1] = -30;
  dongle.hangUp();
  await reads(() => peakLevel(window), 2, -70);
  await measure(RIGHT, 1);
  expect(await verdict()).toMatchObject({ passed: null, reason: expect.stringMatching(/connected anew/) });
  await window.call('confirmReceiver', { path });
  expect(await reportOf(window)).toMatch(/PASS\..* Area 1: the level fell.* The author states that it was the same/);

  await calibrate(-64);
  await measure(RIGHT, 3);
  expect((await verdict()).reason).toMatch(/changed between areas/);
});

test('a real-time span is measured as it is, unless its centre lies in the channel', async () => {
  const { window, measure, view } = await floorOn([tone(851e6, -80)]);
  await window.call('set', { mode: 'realtime', centerHz: 851.1e6, spanHz: 1e6, rbwHz: 2e3 });
  await measure(LEFT);
  expect(window.state.settings.mode).toBe('realtime');
  await window.call('set', { centerHz: 851e6 });
  await measure(RIGHT);
  expect(window.state.settings.mode).toBe('sweep');
  expect((await view()).test!.areas.map(({ verdict }) => verdict.marginDb)).toEqual(
    Array(2).fill(expect.closeTo(15, 0)),
  );
});

test('an uncalibrated dongle maps a floor in dBFS, and judges none', async () => {
  const { window, measure, view } = await floorOn([]);
  await window.call('connect', { address: (await standInServer([[851e6, -30]])).address });
  await measure(LEFT);
  await measure(RIGHT);
  const { unit, points, test } = await view();
  expect([unit, ...points.map(({ isMapped }) => isMapped)]).toEqual(['dBFS', true, true]);
  expect(test!.verdict).toMatchObject({ passed: null, reason: expect.stringMatching(/not in dBm/) });
});

test('the simulator adds nothing to a real floor, nor a real receiver to a simulated one', async () => {
  const { window, path, measure, view } = await floorOn([]);
  const { address } = await standInServer([[851e6, -30]]);
  await measure(LEFT);
  await window.call('connect', { address });
  await expect(measure(RIGHT)).rejects.toThrow(/has simulated points/);
  await window.call('markPoints', { path, points: [0], status: 'replaced' });
  await measure(LEFT);

  await window.call('connect', { address: 'sim' });
  await expect(measure(RIGHT)).rejects.toThrow(/This is the simulator/);
  await expect(window.call('walkTo', { path, at: RIGHT })).rejects.toThrow(/This is the simulator/);
  expect((await view()).points).toHaveLength(1);
});

test('a walk spreads its readings along the way between two taps', async () => {
  const { window, path, view } = await floorOn([tone(851e6, -80)]);
  await window.call('editStorey', { path, channel: CHANNEL });
  await window.call('walkTo', { path, at: LEFT });
  const startMs = window.picture!.timeMs;
  await until(() => window.picture!.timeMs > startMs + 4000);
  await window.call('walkTo', { path, at: RIGHT });
  await window.call('endWalk');
  const { points } = await view();
  const along = points.map(({ x }) => x);
  expect(along.length).toBeGreaterThan(1);
  expect([LEFT.x, ...along, RIGHT.x]).toEqual([...new Set([LEFT.x, ...along, RIGHT.x])].sort((a, b) => a - b));
  for (const point of points) expect(point).toMatchObject({ y: 25, level: expect.closeTo(-80, 0) });
  await window.call('movePoint', { path, point: 0, to: RIGHT });
  expect((await view()).test!.areas[1].verdict.reason).toMatch(/moved here/);
});

test('a log is turned and mirrored onto the plan, and takes no points', async () => {
  const { window, path, view, measure } = await floorOn([]);
  await window.call('setStoreyLog', { path, file: logOf(MIDDLES.map(({ x, y }) => [x / 10, y / 10, -70])) });
  await window.call('editStorey', { path, alignment: { middle: { x: 50, y: 25 }, turnDeg: 90, isYUp: true } });
  // The first row lies 2 m left of the middle and 1.5 m under it, which a quarter turn takes to above and left.
  expect((await view()).points[0]).toMatchObject({ x: expect.closeTo(35), y: expect.closeTo(5) });
  await window.call('setStoreyLog', {
    path,
    file: logOf([
      [0.5, 0.5, -70],
      [1, 1, -70],
      [2, 1, -70],
    ]),
  });
  expect((await view()).points[0]).toMatchObject({ x: expect.closeTo(35), y: expect.closeTo(5) });
  await expect(measure()).rejects.toThrow(/shows survey.csv/);
});
