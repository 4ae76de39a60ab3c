// Jobs that are under way on one receiver while the user works on another.
import { expect, onTestFinished, test } from 'vitest';
import { startSimulator } from '../../../src-main/simulator/start';
import type { Letter } from '../../../src-shared/letters';
import { rangeAround } from '../../../src-shared/spectrum';
import { reportOf } from '../../support/cases';
import { peakLevel, reads, startWindow, until } from '../../support/engine';
import { jpegWith, pngWith } from '../../support/photos';
import { scriptAt } from '../../support/remote';
import { simulate, tone } from '../../support/signals';
import { focus, signsOf, two } from './support';

const [LEFT, RIGHT] = [25, 75].map((x) => ({ x, y: 25 }));

async function floorIn(window: Awaited<ReturnType<typeof two>>) {
  await window.call('newCase', { name: 'Depot' });
  const plan = { plan: pngWith(), print: jpegWith({}), widthPx: 100, heightPx: 50 };
  const path = await window.call('addStorey', { name: 'Cellar', ...plan });
  const channel = rangeAround(1e9, 1e6);
  await window.call('editStorey', {
    ...{ path, channel, testChannel: channel },
    scale: { from: LEFT, to: RIGHT, lengthM: 5 },
    grid: { outline: { lowX: 0, lowY: 0, highX: 100, highY: 50 }, columns: 2, rows: 1, leftOut: [], critical: [] },
  });
  return path;
}

test('a snapshot is kept, as that of its own receiver, though the focus moves before it is saved', async () => {
  const window = await two();
  await reads(() => peakLevel(window), 0.1, -47);
  await window.call('holdSnapshot');
  await focus(window, 'A');
  await window.call('saveSnapshot', { png: pngWith(), tables: [] });
  expect(window.state.case?.items).toMatchObject([{ about: 'B: 990 MHz to 1.01 GHz' }]);
  expect(await reportOf(window)).toContain('Instrument B: R5700');
});

test('a walk goes on with its own receiver through a change of focus and Tune all', async () => {
  const window = await two();
  const path = await floorIn(window);
  await window.call('walkTo', { path, at: LEFT });
  await focus(window, 'A');
  expect(window.state.walk).toMatchObject(LEFT);
  expect(signsOf(window, 'B')).toEqual(['Walking']);
  await window.call('set', { centerHz: 2e9 });
  await window.call('tuneAll');
  expect(window.notices).toContain('B: Walking is under way, so it was not retuned.');
  await expect(window.call('removeReceiver', { letter: 'B' })).rejects.toThrow('Walking is under way on B');
  const points = async () => (await window.call('getStorey', { path })).points;
  await until(async () => {
    await window.call('walkTo', { path, at: RIGHT });
    return (await points()).length > 0;
  });
  for (const { level } of await points()) expect(level).toBeWithin(0.3, -47);
  await window.call('endWalk');
  expect([window.state.walk, signsOf(window, 'B')]).toEqual([null, []]);
});

test('two receivers that tell no serial number of their own make neither one grid test nor one map', async () => {
  const window = await two();
  const path = await floorIn(window);
  const measure = (at: typeof LEFT, letter: Letter) => window.call('measurePoint', { path, at }, letter);
  await Promise.all([measure(LEFT, 'A'), measure(RIGHT, 'B')]);
  const { test, points, warnings } = await window.call('getStorey', { path });
  expect(test?.verdict).toMatchObject({ passed: null, reason: expect.stringContaining('changed between areas') });
  expect(points.filter(({ isMapped }) => isMapped)).toHaveLength(1);
  expect(warnings).toContainEqual(expect.stringContaining('leaves out 1 point'));
});

test("a script's receiver is named once, and is neither retuned nor taken into the past by another", async () => {
  const window = await two();
  await window.call('startRemote', { host: '127.0.0.1', port: 0 });
  expect(window.state.served[0].source).toBe(window.state.source?.name);
  const script = await scriptAt(window.state.served[0].port);
  await focus(window, 'A');
  await until(() => window.state.timeline!.toMs - window.state.timeline!.fromMs > 500);
  await window.call('set', { centerHz: 1.002e9 });
  await window.call('tuneAll');
  expect(await script.number('FREQ:CENT?')).toBe(1e9);
  await window.call('seek', { timeMs: window.state.timeline!.fromMs + 100 });
  await window.call('focusReceiver', { letter: 'A' });
  expect([signsOf(window, 'A'), signsOf(window, 'B')]).toEqual([['Replay'], ['Remote control']]);
  expect(await script.number('CALC:MARK:MAX;Y?')).toBeWithin(0.1, -47);
});

test('a drive that fails out of focus shows on its tab, is not shown as finished, and ends with End all', async () => {
  const route = { speedMps: 20, points: [11, 11.01].map((longitude) => ({ latitude: 48, longitude })) };
  const simulator = await startSimulator({ scene: { signals: [tone(1e9, -40)], route }, paced: true });
  onTestFinished(() => simulator.close());
  const window = await startWindow();
  await window.call('connect', { address: simulator.address });
  await window.call('startDrive', { targets: [{ kind: 'power', centerHz: 1e9, widthHz: 100e3 }], antenna: '' });
  await until(() => window.state.drive);
  await window.call('addReceiver', { address: (await simulate([], { paced: true })).address });
  await window.call('recallDrive');
  expect(window.state.drive).toBeNull();
  expect(signsOf(window, 'A')).toEqual(['Recording', 'Driving']);
  await window.call('recordAll');
  expect(window.state.receiverTabs.map(({ recordsAll }) => recordsAll)).toEqual([false, true]);
  await simulator.inject({ kind: 'reboot', durationMs: 3000 });
  await until(() => signsOf(window, 'A').includes('No data'));
  await window.call('stopAllRecordings');
  expect(window.state.receiverTabs.map(({ recordsAny }) => recordsAny)).toEqual([false, false]);
  expect(signsOf(window, 'A')).not.toContain('Driving');
  expect(window.notices).toContainEqual(expect.stringMatching(/^A: Saved drive_/));
});

test('the transmissions of a case say which receiver heard each', async () => {
  const window = await two();
  await window.call('newCase', { name: 'Depot' });
  await window.call('set', { mode: 'realtime', centerHz: 1.00001e9, spanHz: 50e3, squelch: -80 });
  await window.call('hearAt', { marker: 0, frequencyHz: 1e9, reachHz: 0 });
  await window.call('recordAudio', { on: true });
  await until(() => window.state.listening?.isOpen);
  await focus(window, 'A');
  await expect(window.call('removeReceiver', { letter: 'B' })).rejects.toThrow('Stop it on B first');
  const { toMs } = window.state.timeline!;
  await until(() => window.state.timeline!.toMs > toMs + 1000);
  await window.call('recordAudio', { on: false }, 'B');
  const [first] = await window.call('listTransmissions', {});
  expect(first).toMatchObject({ receiver: 'B', level: expect.closeTo(-47, 0) });
});

test('Tune all leaves a receiver that listens, and End all ends its recordings of audio and of the channel', async () => {
  const window = await two();
  await window.call('newCase', { name: 'Depot' });
  await window.call('set', { mode: 'realtime', centerHz: 1.00001e9, spanHz: 50e3, squelch: -80 });
  await window.call('hearAt', { marker: 0, frequencyHz: 1e9, reachHz: 0 });
  await focus(window, 'A');
  await window.call('tuneAll');
  expect(window.notices).toContain('B: Listening is under way, so it was not retuned.');
  await window.call('recordAudio', { on: true }, 'B');
  await window.call('recordChannel', { on: true }, 'B');
  expect([signsOf(window, 'B'), window.state.receiverTabs[1].recordsAny]).toEqual([['Recording', 'Listening'], true]);
  await window.call('stopAllRecordings');
  expect([signsOf(window, 'B'), window.state.receiverTabs[1].recordsAny]).toEqual([['Listening'], false]);
  await window.call('removeReceiver', { letter: 'B' });
});

test('Tune all leaves a receiver for as long as it counts occupancy', async () => {
  const window = await two();
  await window.call('choosePlan', { id: 'airband-25' });
  await window.call('getChannels');
  await focus(window, 'A');
  await window.call('tuneAll');
  expect(window.notices).toContain('B: Occupancy is under way, so it was not retuned.');
  await window.call('choosePlan', { id: null }, 'B');
  await window.call('tuneAll');
  await focus(window, 'B');
  expect(window.state.settings.centerHz).toBe(1e9);
});
