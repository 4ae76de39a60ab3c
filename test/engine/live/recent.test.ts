import { expect, test } from 'vitest';
import { averageFrames } from '../../../src-main/engine/analysis/analyze';
import { frameOfSweep } from '../../../src-main/engine/analysis/spectrum-stage';
import { Recent } from '../../../src-main/engine/live/recent';
import { Recorder } from '../../../src-main/engine/live/recorder';
import { Survey } from '../../../src-main/engine/survey/survey';
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { MAX_EVENTS } from '../../../src-shared/timeline';
import { collect, open, scratch } from '../../support/files';
import { samplesItem, sweepItem } from '../../support/recordings';
import { spectrumOf } from '../../support/signals';

const receiver = {
  info: { model: 'm', serial: 's', firmware: 'f' },
  can: { range: { lowHz: 0, highHz: 99 }, unit: 'dBm' as const },
};

test("a live run's reduced past is not mixed into an average of whole sweeps", async () => {
  const survey = new Survey(DEFAULT_SETTINGS, 'dBm');
  const recent = new Recent(receiver, () => survey.rows.all);
  for (let timeMs = 0; timeMs <= 120_000; timeMs += 100) {
    const spectrum = spectrumOf(new Float32Array(100).fill(timeMs < 50_000 ? 1000 : 1), { timeMs });
    recent.add({ kind: 'spectrum', spectrum });
    survey.add(frameOfSweep(spectrum));
  }
  const [whole, past] = [await averageFrames(recent, {}), await averageFrames(recent, { toMs: 40_000 })];
  expect(whole).toMatchObject({
    frame: { spectrum: { timeMs: 60_000, flags: [] } },
    warnings: [expect.stringMatching('left out')],
  });
  expect([whole.frame.spectrum.power[0], past.frame.spectrum.power[0]]).toEqual([1, expect.closeTo(1000, 0)]);
});

test('samples that were handed out stay as they are, though the buffer has dropped them', () => {
  const recent = new Recent(receiver, () => []);
  const add = (timeMs: number, value: number) => recent.add(samplesItem(timeMs, timeMs + 1, () => [value, 0]));
  add(0, 1);
  const [kept] = recent.since(0);
  add(70_000, 2);
  add(70_001, 3);
  expect([recent.heldFromMs, kept.kind === 'samples' && new Float32Array(kept.block.bytes.buffer)[0]]).toEqual([
    70_000, 1,
  ]);
});

test('the buffer holds no more than 256 MiB', () => {
  const recent = new Recent(receiver, () => []);
  const spectrum = { ...spectrumOf([]), power: new Float32Array(2 ** 24) };
  for (let timeMs = 0; timeMs < 6; timeMs++) recent.add({ kind: 'spectrum', spectrum: { ...spectrum, timeMs } });
  expect(recent.heldFromMs).toBe(2);
});

test("of too many events, the user's notes stay", () => {
  const recent = new Recent(receiver, () => []);
  recent.addEvent({ kind: 'note', timeMs: 0, text: 'Mine' });
  for (let timeMs = 1; timeMs <= MAX_EVENTS; timeMs++) recent.addEvent({ kind: 'gap', timeMs, text: '' });
  expect([recent.events[0].text, recent.events.at(-1)!.timeMs]).toEqual(['Mine', MAX_EVENTS]);
});

test('what comes while the past is still being written follows it in the file', async () => {
  const recent = new Recent(receiver, () => []);
  // More than the writer takes without waiting for the disk.
  const power = new Float32Array(2 ** 22 + 1);
  for (const timeMs of [0, 1]) recent.add(sweepItem({}, timeMs, { power }));
  const recorder = await Recorder.start(scratch(), recent, 0);
  recorder.add(sweepItem({}, 2));
  await recorder.stop();
  const items = await collect((await open(recorder.writer.path)).read());
  expect(items.map((item) => item.kind === 'spectrum' && item.spectrum.timeMs)).toEqual([0, 1, 2]);
});
