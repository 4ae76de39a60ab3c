import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ThinkRfReceiver } from '../../src-main/receivers/thinkrf/receiver';
import { startWindow, until } from '../support/engine';
import { fileWith, scratch } from '../support/files';
import { fileOf, sweepItem } from '../support/recordings';
import { rounded, scripted } from '../support/scripted';
import { served } from '../support/servers';
import { simulate } from '../support/signals';

test('a window that takes no picture is sent no other, and one that starts anew is told everything', async () => {
  const window = await scripted();
  await window.sweep({ 1000: -40 });
  window.acknowledges = false;
  const { settings } = window.state;
  await window.call('clearTraces');
  const pictures: unknown[] = [];
  window.onPicture = (picture) => pictures.push(picture);
  await until(() => pictures.length > 0);
  await window.call('clearTraces');
  await window.call('getTrack');
  await new Promise(setImmediate);
  expect(pictures).toHaveLength(1);

  Object.assign(window.state, { settings: null });
  await window.call('hello');
  expect(window.state.settings).toEqual(settings);
  await until(() => pictures.length === 2);
});

test('a host hears of damaged settings, and of what it had remembered', async () => {
  const folder = scratch();
  fileWith('settings.json', '{"version":1,"sett', folder);
  const window = await startWindow(folder);
  expect(window.log).toEqual([expect.stringMatching('damaged')]);
  await window.remember({ recentFiles: ['roof.fsweep'] });
  await expect(window.call('getTrack')).rejects.toThrow('Connect to an analyzer or open a file first');
  expect(window.memory!.recentFiles).toEqual(['roof.fsweep']);
});

test("another window's calibration is announced once, and applied only by connecting again", async () => {
  const window = await scripted();
  const other = await startWindow(window.folder);
  await other.remember({ calibrations: [{ serial: '000000-001', offsetDb: 2 }] });
  await until(() => window.notices.length > 0);
  await other.call('savePreset', { name: 'Later' });
  await until(() => window.state.presets.length > 0);
  expect(window.notices).toEqual([expect.stringMatching('Another window has changed')]);
  expect(window.state.source!.calibrationDb).toBe(0);
  await window.call('connect', { address: window.simulator.address });
  expect(window.state.source!.calibrationDb).toBe(2);
});

test('quitting cancels what is under way', async () => {
  const silent = createServer((socket) => socket.on('error', () => undefined).resume());
  const port = await served(silent);
  const window = await startWindow();
  const connecting = window.call('connect', { address: `127.0.0.1:${port}:${port}` }).catch((error: Error) => error);
  await once(silent, 'connection');
  await window.close();
  expect(await connecting).toMatchObject({ name: 'Cancelled' });
});

test('what is asked while the old source closes is answered by the new one', async () => {
  const window = await scripted();
  const { close } = ThinkRfReceiver.prototype;
  let answer: Promise<unknown> | undefined;
  const spy = vi.spyOn(ThinkRfReceiver.prototype, 'close').mockImplementation(function (this: ThinkRfReceiver) {
    answer = window.call('getSignals').catch((error: unknown) => error);
    return close.call(this);
  });
  onTestFinished(() => spy.mockRestore());
  await window.call('open', { file: await fileOf([sweepItem({}, 0, { unit: 'dBFS' })]) });
  expect(await answer).toMatchObject({ unit: 'dBFS' });
});

test('a new source keeps nothing that was read from the last, or said about it', async () => {
  const window = await scripted();
  await window.sweep({ 1000: -40 });
  await window.call('setLevelLog', { file: fileWith('drive.csv', 'lat,lon,level (dBm)\n45,-75,-60\n') });
  await window.call('listen', { marker: 0 });
  await window.call('set', { centerHz: 30e9 });
  const kept = () => {
    const { levelLog, listening, applied } = window.state;
    return [levelLog, listening !== null, applied.notes.centerHz];
  };
  expect(kept()).toEqual(['drive.csv', true, expect.stringMatching('covers')]);
  const { workspaceId } = window.state;
  await window.call('connect', { address: (await simulate([])).address });
  expect([...kept(), window.state.workspaceId === workspaceId]).toEqual([null, false, undefined, false]);
});

test("the survey's version rises only when it has changed, and brings the timeline's overview", async () => {
  const window = await scripted();
  await window.sweep({ 1000: -40 });
  await until(() => rounded(window.state.overview.levels[0]) === -40);
  const { version } = window.state.survey;
  await window.look();
  expect(window.state.survey.version).toBe(version);
  await window.call('addNote', { text: 'Before' });
  await window.call('clearSurvey');
  expect(window.state).toMatchObject({ survey: { version: version + 1 }, events: [], timeline: { toMs: 0 } });
  expect((await window.call('getSignals')).signals).toEqual([]);
});
