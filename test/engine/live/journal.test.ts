// What a live run writes down beside its data, and how it meets faults.
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DspCrashError, DspThread } from '../../../src-main/dsp/thread';
import { FsweepWriter } from '../../../src-main/files/formats/fsweep/writer';
import { ThinkRfReceiver } from '../../../src-main/receivers/thinkrf/receiver';
import { SettingError } from '../../../src-shared/errors';
import type { FixReport } from '../../../src-shared/position';
import { until } from '../../support/engine';
import { open } from '../../support/files';
import { samplesItem } from '../../support/recordings';
import { scripted, START_MS } from '../../support/scripted';

const fixAt = (latitude: number) => ({ latitude, longitude: 1, altitudeM: null, speedMps: null, trackDeg: null });

test("a place set by hand counts from the next sweep, overrules the receiver's own, and is recorded", async () => {
  let report: ((report: FixReport) => void) | null = null;
  const spy = vi.spyOn(ThinkRfReceiver.prototype, 'watchFixes').mockImplementation((listener) => (report = listener));
  onTestFinished(() => spy.mockRestore());
  const window = await scripted();
  expect(window.state.position.origin).toBe('gnss');
  await window.call('record', { durationS: null });
  await window.call('setPosition', { place: { latitude: 50, longitude: 1 } });
  await window.sweep({});
  report!({ timeMs: START_MS + 50, fix: fixAt(10) });
  await window.sweep({});
  await window.call('setPosition', { place: { latitude: 51, longitude: 1 } });
  await window.sweep({});
  await window.call('stopRecording');
  const { fixes } = await open(join(window.folder, window.state.lastRecording!));
  expect([0, 50, 100, 200].map((timeMs) => fixes.at(START_MS + timeMs)?.latitude)).toEqual([50, 50, 50, 51]);
});

test('a retune and a loss of samples are on the timeline', async () => {
  const window = await scripted();
  await window.sweep({});
  await window.call('set', { spanHz: 10e6 });
  await window.sweep({});
  const carrier = () => [1, 0];
  await window.send(samplesItem(START_MS + 200, START_MS + 201, carrier));
  await window.send({ ...samplesItem(START_MS + 205, START_MS + 206, carrier), lostSamples: 4000 });
  expect(window.state.events).toMatchObject([
    { kind: 'settings', timeMs: START_MS + 100, text: expect.stringMatching('span 10 MHz') },
    { kind: 'gap', lostSamples: 4000 },
  ]);
});

test('a disk that cannot keep up is told once, and leaves a gap on the timeline', async () => {
  const window = await scripted();
  await window.call('record', { durationS: null });
  await window.sweep({});
  const spy = vi.spyOn(FsweepWriter.prototype, 'addItem').mockReturnValue(false);
  onTestFinished(() => spy.mockRestore());
  await window.sweep({}, {});
  expect([window.notices, window.state.events]).toMatchObject([
    ['The disk cannot keep up, so the recording has a gap.'],
    [{ kind: 'gap', timeMs: START_MS + 100 }],
  ]);
});

test('two recordings of one second get two names', async () => {
  const window = await scripted();
  await window.sweep({});
  vi.setSystemTime(START_MS);
  onTestFinished(() => void vi.useRealTimers());
  await window.call('saveRecent');
  const first = window.state.lastRecording!;
  await window.call('saveRecent');
  expect(window.state.lastRecording).toBe(first.replace('.fsweep', '_2.fsweep'));
});

test.each(['run', 'set'] as const)('a refusal by the receiver stops the run until the next %s', async (command) => {
  const window = await scripted();
  await window.send(new SettingError('The analyzer refused.'));
  expect(window.state).toMatchObject({ running: false, problem: { text: 'The analyzer refused.' } });
  await (command === 'run' ? window.call('run', { running: true }) : window.call('set', { spanHz: 10e6 }));
  expect(window.state).toMatchObject({ running: true, problem: null });
});

test('a DSP thread that fails is told of, and the run goes on', async () => {
  const window = await scripted();
  await window.send(new DspCrashError('It was restarted.'));
  await until(() => window.notices.length > 0);
  expect([window.notices, window.state.running, window.state.problem]).toEqual([['It was restarted.'], true, null]);
});

test('analysis that fails stops the run with its cause', async () => {
  const window = await scripted({ mode: 'realtime', spanHz: 1e6 });
  const spy = vi.spyOn(DspThread.prototype, 'run').mockRejectedValue(new Error('There is not enough memory.'));
  onTestFinished(() => spy.mockRestore());
  for (const fromMs of [0, 50]) await window.send(samplesItem(fromMs, fromMs + 50, () => [1, 0]));
  expect(window.state).toMatchObject({ running: false, problem: { text: 'There is not enough memory.' } });
});

test('a recording that fails to close says what reached the disk, and one that is stopped as it starts is closed', async () => {
  const window = await scripted();
  await Promise.all([window.call('record', { durationS: null }), window.call('stopRecording')]);
  expect(window.state.recording).toBeNull();
  await window.call('record', { durationS: null });
  await window.sweep({});
  const { close } = FsweepWriter.prototype;
  const spy = vi.spyOn(FsweepWriter.prototype, 'close').mockImplementation(async function (this: FsweepWriter) {
    await close.call(this);
    throw new Error('The disk is full.');
  });
  onTestFinished(() => spy.mockRestore());
  await window.call('stopRecording');
  expect(window.notices.at(-1)).toBe(
    'The recording stopped. The disk is full. What reached the disk is kept: 1 sweep.',
  );
});
