import { readFileSync, statSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { FolderView } from '../../../src-main/features/monitor/folder-view';
import { PlanDesk } from '../../../src-main/features/monitor/plan-desk';
import { markServed } from '../../../src-main/files/io/served-folder';
import { toDb } from '../../../src-shared/units';
import { live, startWindow, until } from '../../support/engine';
import { runFast, START_MS } from '../../support/fast-air';
import { fileWith, scratch } from '../../support/files';
import { alarmsOf, during, TONE } from '../../support/roof';
import { tone } from '../../support/signals';
import { BUSY_HOUR, storeDays } from '../../support/stored-days';

const DAY_MS = 86_400_000;
const BAND = { name: 'ISM', startHz: 430e6, stopHz: 440e6, mask: { learnS: 1, marginDb: 6 } };
const PLAN = { name: 'roof', receiver: 'sim', bands: [BAND] };

test('the busy hour is four quarters in a row, each watched for 12 minutes, from minutes as from quarters', async () => {
  const folder = scratch();
  const store = storeDays(folder, 'ISM', 0);
  const power = new Float32Array(500).fill(1e-10);
  // Half of the channels are in use from minute 15 to 75. All are in the last quarter, of which 11 minutes were watched.
  for (let minute = 0; minute < 101; minute++) {
    const occupancy = new Float32Array(100).fill(1, 0, minute >= 90 ? 100 : 50 * Number(minute >= 15 && minute < 75));
    store.append({ timeMs: START_MS + 60_000 * minute, sweeps: 60, flags: [], max: power, mean: power, occupancy });
  }
  for (const days of [1, 4]) {
    const stretch = { band: store.key, fromMs: START_MS, toMs: START_MS + days * DAY_MS };
    const { busyHour } = await new FolderView(folder).history({ ...stretch, trace: 'max', rows: 1 });
    expect(busyHour).toEqual({ fromMs: START_MS + 15 * 60_000, occupancy: expect.closeTo(0.5, 4), isUpperBound: true });
  }
});

test('days of summaries give levels, occupancy by hour and channel, and their CSV', async () => {
  const folder = scratch();
  const { key: band } = storeDays(folder, 'ISM', 4, 20);
  const view = new FolderView(folder);
  expect(view.read('', null).bands).toMatchObject([{ fromMs: START_MS, toMs: START_MS + 4 * DAY_MS - 19 * 60_000 }]);
  // One day is read from minutes, and four from quarter hours.
  for (const days of [1, 4]) {
    const stretch = { band, fromMs: START_MS, toMs: START_MS + days * DAY_MS };
    const history = await view.history({ ...stretch, trace: 'mean', rows: days });
    const usualShare = (23 * 0.2 + 0.8) / 24;
    expect(history).toMatchObject({ rows: days, rowMs: DAY_MS, busyHour: null });
    expect(history.byHour[100 * BUSY_HOUR + 40]).toBeWithin(1e-4, 0.8);
    expect(history.byChannel[40]).toBeWithin(1e-4, usualShare);
    expect(history.levels[202]).toBeWithin(0.02, -70 + toDb(usualShare));
  }

  const stretch = { band, fromMs: START_MS, toMs: START_MS + DAY_MS };
  const rowsOf = async (what: 'occupancy' | 'levels') => {
    const file = join(scratch(), 'out.csv');
    await view.export({ ...stretch, what, file });
    return readFileSync(file, 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
  };
  const occupancy = await rowsOf('occupancy');
  expect([...occupancy[41].slice(1, 5), occupancy[41][5 + BUSY_HOUR]]).toEqual([
    '434050000',
    '100000',
    'simulated',
    '22.5',
    '80',
  ]);
  const levels = await rowsOf('levels');
  expect([levels.length, levels[0][57], levels[1][3], levels[1][57]]).toEqual([1 + 2 * 72, '431010000', 'max', '-60']);
  expect(() => view.evidencePath({ id: '../../outside', kind: 'spectra' })).toThrow('no longer in the folder');
});

test('a saved plan keeps its password in a private file, and names only files that the user chose', async () => {
  const folder = scratch();
  const path = join(folder, 'roof.json');
  const desk = new PlanDesk(null);
  const loaded = await desk.read(
    fileWith('old.json', JSON.stringify({ ...PLAN, folder: 'data', broker: 'mqtts://me:s3cret@127.0.0.1' }), folder),
  );
  const saved = await desk.save(path, { ...loaded });
  expect(JSON.stringify([loaded, saved, readFileSync(path, 'utf8')])).not.toContain('s3cret');
  expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({ folder: 'data', brokerUser: 'me' });
  expect(readFileSync(saved.brokerPasswordFile!, 'utf8')).toBe('s3cret\n');
  if (process.platform !== 'win32') expect(statSync(saved.brokerPasswordFile!).mode & 0o777).toBe(0o600);
  await expect(desk.save(path, { ...loaded, folder: scratch() })).rejects.toThrow(/^Choose .* again/);
});

test('a plan that is saved under another name gets a folder of its own, whether or not the first has run', async () => {
  const home = scratch();
  const desk = new PlanDesk(null);
  const first = await desk.save(join(home, 'roof.json'), PLAN);
  const folderOf = async (file: string, name: string) => {
    await desk.read(join(home, 'roof.json'));
    return basename((await desk.save(join(home, file), { ...first, name })).folder);
  };
  expect(await folderOf('mast.json', 'mast')).toBe('mast-data');
  await runFast(first, { signals: () => [] }, { toS: 1 });
  expect(await folderOf('copy.json', 'roof')).toBe('roof-data');
  expect(await folderOf('roof.json', 'shed')).toBe('roof-2-data');
});

test('a plan in a served folder cannot lead out of it', async () => {
  const [served, outside] = [scratch(), scratch()];
  markServed(served);
  symlinkSync(outside, join(served, 'link'), 'junction');
  const desk = new PlanDesk(served);
  for (const change of [{ folder: outside }, { folder: 'link' }, { folder: 'a', brokerPasswordFile: '../secret' }]) {
    const path = fileWith('plan.json', JSON.stringify({ ...PLAN, ...change }), served);
    await expect(desk.read(path)).rejects.toThrow(/served folder/);
  }
});

test("the window's sensor takes the receiver over from the live view", async () => {
  const window = await live([tone(434e6, -50)]);
  const plan = { ...PLAN, receiver: window.simulator.address };
  await window.call('savePlan', { file: join(window.folder, 'roof.json'), plan });
  await window.call('record', { durationS: null });
  await expect(window.call('startMonitor', { relearn: false })).rejects.toThrow('A recording is running');
  await window.call('stopRecording');
  await window.call('startMonitor', { relearn: false });
  await expect(window.call('startMonitor', { relearn: false })).rejects.toThrow('A sensor is running');
  expect(window.state).toMatchObject({ source: null, monitoring: 'roof' });
  const read = () => window.call('readMonitor', { alarmsMark: '' });
  await until(async () => (await read()).opened?.status?.bands[0].state === 'watching');
  await window.call('stopMonitor');
  expect(window.state.monitoring).toBeNull();
  expect(await read()).toMatchObject({ folders: ['roof-data'], opened: { isRunning: false, bands: [{}] } });
});

test("a sensor's folder opens by its plan or its manifest, and its alarms are exported", async () => {
  const window = await startWindow();
  const file = join(window.folder, 'alarms.csv');
  const request = { file, what: 'alarms', band: '', fromMs: 0, toMs: 0 } as const;
  await expect(window.call('exportMonitor', request)).rejects.toThrow("Open a sensor's folder first");
  await expect(window.call('startMonitor', { relearn: false })).rejects.toThrow('Save or load a plan first');
  const { folder } = await alarmsOf({ signals: during(70, 100, TONE) }, 72);
  const plan = fileWith('plan.json', JSON.stringify({ ...PLAN, folder }));
  expect((await window.call('readPlan', { file: plan })).name).toBe('roof');
  for (const path of [plan, join(folder, 'monitor.json')]) {
    await window.call('openMonitor', { file: path });
    await window.call('exportMonitor', request);
    expect(readFileSync(file, 'utf8')).toMatch(/,excess,ISM,raised,.*434000000/);
  }
});
