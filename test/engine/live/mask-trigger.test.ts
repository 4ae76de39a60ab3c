import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Recorder } from '../../../src-main/engine/live/recorder';
import { Recent } from '../../../src-main/engine/live/recent';
import * as recordings from '../../../src-main/recording/recording';
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { plainSampleInfo } from '../../../src-shared/samples';
import { until } from '../../support/engine';
import { open } from '../../support/files';
import { flatLimit, scripted, START_MS } from '../../support/scripted';

const LOUD = { 1003: -40 };
const quiet = (count: number) => Array.from({ length: count }, () => ({}));
const limits = [flatLimit(-60), flatLimit(-110, { name: 'Off', enabled: false })];
type Window = Awaited<ReturnType<typeof scripted>>;

/** Times count from the first sweep. */
async function lastRecording(window: Window) {
  await until(() => window.state.lastRecording);
  const { info, events, settings } = await open(join(window.folder, window.state.lastRecording!));
  const triggers = events.filter(({ kind }) => kind === 'trigger');
  return {
    fromMs: info.startMs - START_MS,
    toMs: info.endMs - START_MS,
    sweeps: info.sweeps,
    triggersMs: triggers.map(({ timeMs }) => timeMs - START_MS),
    events,
    settings,
  };
}

test('failures within a second of each other are logged as one, and none while the trigger is off', async () => {
  const window = await scripted({ limits, maskAction: 'none' });
  await window.sweep(LOUD);
  await window.call('set', { maskAction: 'log' });
  await window.sweep(LOUD, ...quiet(7), LOUD, ...quiet(7), LOUD, ...quiet(10), LOUD);
  expect([window.state.running, window.state.recording]).toEqual([true, null]);
  await window.call('saveRecent');
  expect(await lastRecording(window)).toMatchObject({ fromMs: 0, sweeps: 29, triggersMs: [100, 2800] });
});

test('Stop leaves the failing sweep on screen and says why, each time', async () => {
  const window = await scripted({ limits, maskAction: 'stop' });
  await window.sweep({}, LOUD, { 1003: -50 });
  expect([await window.levelsAt(1003), window.state.running]).toEqual([[-40], false]);
  expect(window.notices).toEqual(['Stopped: Flat was exceeded by 20.0 dB at 1.003 00 GHz.']);
  await window.call('run', { running: true });
  expect(await window.levelsAt(1003)).toEqual([-50]);
  await window.call('saveRecent');
  expect((await lastRecording(window)).triggersMs).toEqual([100, 200]);
});

test('Record starts before the first failure, and ends after the last', async () => {
  const window = await scripted({ limits, maskAction: 'record', preTriggerS: 0.2, postTriggerS: 0.5 });
  await window.sweep(...quiet(5), LOUD);
  await until(() => window.state.recording);
  await window.sweep({}, LOUD, ...quiet(8));
  expect(await lastRecording(window)).toMatchObject({ fromMs: 300, toMs: 1200, sweeps: 10, triggersMs: [500] });
});

test('the default time before a trigger is held at the fastest gap-free rate', () => {
  const sampleRateHz = 125e6 / 8;
  const recent = new Recent(
    { info: { model: '', serial: '', firmware: '' }, can: { unit: 'dBFS' } } as never,
    () => [],
  );
  const block = {
    info: plainSampleInfo('ci16_le', sampleRateHz, 0),
    continues: true,
    flags: [],
    bytes: new Uint8Array(4 * 156_250),
  };
  for (let step = 0; step < 600; step++) {
    recent.add({ kind: 'samples', block: { ...block, timePs: BigInt(step) * 10n ** 10n } });
  }
  // 256 MiB at 62.5 MB/s.
  expect(recent.endMs - recent.heldFromMs).toBeWithin(10, 4295);
  expect(1000 * DEFAULT_SETTINGS.preTriggerS).toBeLessThan(recent.endMs - recent.heldFromMs);
});

test('a trigger that asks for more than is still held says so, on screen and in the file', async () => {
  const window = await scripted({ limits, maskAction: 'record', preTriggerS: 60, postTriggerS: 0.1 });
  // Sweeps of 100 MB, of which the buffer holds two.
  const spy = vi.spyOn(recordings, 'itemBytes').mockReturnValue(100e6);
  onTestFinished(() => spy.mockRestore());
  await window.sweep(...quiet(5), LOUD);
  await until(() => window.state.recording);
  await window.sweep(...quiet(3));
  const { fromMs, events } = await lastRecording(window);
  const text = expect.stringContaining('starts 59.9 s later than Before asks');
  expect([fromMs, window.notices[0]]).toEqual([400, text]);
  expect(events).toContainEqual(expect.objectContaining({ kind: 'gap', endMs: START_MS + 400, text }));
});

test("a user's recording starts now, lasts its time whatever fails, and keeps notes and changes", async () => {
  const window = await scripted({ limits, maskAction: 'record', postTriggerS: 0.1 });
  await window.sweep({}, {});
  await window.call('run', { running: false });
  await window.call('record', { durationS: 0.6 });
  expect(window.state.running).toBe(true);
  await expect(window.call('record', { durationS: 1 })).rejects.toThrow('already running');
  await expect(window.call('connect', { address: 'sim' })).rejects.toThrow('Stop it first');
  await window.sweep({}, LOUD);
  await window.call('addNote', { text: 'Door opened' });
  await window.call('set', { offsetDb: 5 });
  await window.sweep(...quiet(7));
  const { events, settings, ...rest } = await lastRecording(window);
  expect(rest).toEqual({ fromMs: 200, toMs: 800, sweeps: 7, triggersMs: [300] });
  expect(events.map(({ text }) => text)).toContain('Door opened');
  expect(settings.map((change) => change.settings.offsetDb)).toEqual([0, 5]);
});

test('a stop is a gap in the recording, a recording with no data leaves no file, and quitting closes one', async () => {
  const window = await scripted();
  const files = () => readdirSync(window.folder).filter((name) => name.endsWith('.fsweep'));
  await window.call('record', { durationS: null });
  await window.call('stopRecording');
  expect([files(), window.state.lastRecording]).toEqual([[], null]);
  expect(window.notices).toEqual(['No data came, so nothing was recorded.']);
  await window.call('record', { durationS: null });
  await window.sweep({});
  await window.call('run', { running: false });
  await window.call('run', { running: true });
  await window.sweep({}, {});
  await window.close();
  const { info, events } = await open(join(window.folder, files()[0]));
  expect(events).toMatchObject([{ kind: 'gap', timeMs: START_MS, endMs: START_MS + 100 }]);
  expect([info.sweeps, info.warnings.join()]).toEqual([3, expect.not.stringMatching('cut short')]);
});

test('a trigger that cannot record says so, and logs from then on', async () => {
  const window = await scripted({ limits, maskAction: 'record' });
  const spy = vi.spyOn(Recorder, 'start').mockRejectedValue(new Error('The disk is full.'));
  onTestFinished(() => spy.mockRestore());
  await window.sweep(LOUD, LOUD);
  expect([window.state.settings.maskAction, window.notices]).toEqual([
    'log',
    ['The mask trigger cannot record, and only logs. The disk is full.'],
  ]);
});
