import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportRecording } from '../../../src-main';
import { rangeAround } from '../../../src-shared/spectrum';
import { open, scratch } from '../../support/files';
import { IQ_CENTER_HZ, recordedAt, recordingOf, samplesItem, sweepItem } from '../../support/recordings';
import { phasor } from '../../support/signals';

const tone = (timeUs: number) => phasor(timeUs / 8, 0.1);
const out = (name: string) => join(scratch(), name);

test('an export names what its format leaves out, and refuses to leave out everything', async () => {
  const sweep = sweepItem({}, 20, { unit: 'dBFS' });
  const mixed = recordingOf([samplesItem(0, 10, tone), sweep]);
  expect((await exportRecording(mixed, out('a.sigmf-meta'))).warnings.join()).toMatch('sweeps were left out');
  expect((await exportRecording(mixed, out('a.csv'))).warnings.join()).toMatch('samples were left out');
  await expect(exportRecording(recordingOf([sweep]), out('a.wav'))).rejects.toThrow('no IQ samples');
  await expect(exportRecording(mixed, out('a.fsweep'), { fromMs: 12, toMs: 15 })).rejects.toThrow('no data');
});

test('.fsweep keeps the recorded settings, and that a centre is unknown', async () => {
  const recording = recordingOf([samplesItem(0, 1, tone, { centerHz: 0 })], {
    settings: [recordedAt(0, { offsetDb: 7 })],
  });
  recording.info.centerHz = null;
  const path = out('a.fsweep');
  await exportRecording(recording, path);
  expect(await open(path)).toMatchObject({ info: { centerHz: null }, settings: [{ settings: { offsetDb: 7 } }] });
});

test('a band is cut to what the receiver passed, keeps a loss of samples, and must hold something', async () => {
  const afterLoss = { ...samplesItem(30, 50, tone), lostSamples: 10_000 };
  const recording = recordingOf([samplesItem(0, 20, tone), afterLoss, samplesItem(60, 70, tone, { centerHz: 2e8 })]);
  const write = (centerHz: number, widthHz: number, path = out('a.sigmf-meta')) =>
    exportRecording(recording, path, { band: rangeAround(centerHz, widthHz) });
  const path = out('a.sigmf-meta');
  expect((await write(IQ_CENTER_HZ + 500e3, 200e3, path)).warnings.join()).toMatch('cut to what the receiver passed');
  const { lostSamples, sampleRateHz } = (await open(path)).info;
  expect(lostSamples).toBeWithin(1, 0.01 * sampleRateHz!);
  await expect(write(150e6, 1e6)).rejects.toThrow('no IQ samples in that band');
  await expect(write(IQ_CENTER_HZ, -1e3)).rejects.toThrow('highHz above');
  await expect(write(IQ_CENTER_HZ, 0.5)).rejects.toThrow('at least 1 Hz wide');
});
