import { expect, test } from 'vitest';
import { coordinateFrequencies } from '../../../src-main';
import { nearestProductHz } from '../../support/coordination';
import { live, startWindow, until } from '../../support/engine';
import { cli } from '../../support/files';
import { fileOf, recordingOf, sweepItem } from '../../support/recordings';
import { spectrumOf } from '../../support/signals';

const empty = recordingOf([
  { kind: 'spectrum', spectrum: spectrumOf(Array(6000).fill(1e-11), { startHz: 100e6, binHz: 100e3, rbwHz: 100e3 }) },
]);

test('17 steps hold as many as the shortest Golomb ruler has marks, and the rest is said to be missing', async () => {
  const ranges = [{ lowHz: 500e6, highHz: 508.5e6, count: 10 }];
  const found = await coordinateFrequencies(empty, { ranges, stepHz: 500e3 });
  expect(found).toMatchObject({ frequenciesHz: { length: 6 }, isComplete: false });
  expect(found.warnings[0]).toContain('Only 6 of 10');
});

test('a search says how many fit, and a check fails on a frequency that is not clear', async () => {
  const scan = await fileOf([sweepItem({ 1005: -50 }, 0)]);
  const run = (...flags: string[]) => cli('coordinate', scan, '--band', '995M:1000M', '--threshold', '-90', ...flags);
  expect(await run('--count', '3')).toMatchObject({ code: 0 });
  expect(await run('--count', '30')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('of 30 frequencies fit'),
  });
  expect(await run('--count', '3', '--lock', '1005')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Found and clear: 3. Locked and not clear: 1.'),
  });
  expect(await run('--lock', '997')).toMatchObject({ code: 0 });
  expect(await run('--lock', '997,1005')).toMatchObject({ code: 3 });
});

test('24 fit in 80 MHz with the default rules', async () => {
  const { frequenciesHz } = await coordinateFrequencies(empty, {
    ranges: [{ lowHz: 520e6, highHz: 600e6, count: 24 }],
  });
  expect(frequenciesHz).toHaveLength(24);
  expect(nearestProductHz(frequenciesHz)).toBeGreaterThanOrEqual(100e3);
});

test('UHF frequencies clear the third harmonics and sums of VHF ones', async () => {
  const ranges = [
    { lowHz: 174e6, highHz: 178e6, count: 4 },
    { lowHz: 522e6, highHz: 534e6, count: 5 },
  ];
  const { frequenciesHz } = await coordinateFrequencies(empty, { ranges });
  expect(frequenciesHz).toHaveLength(9);
  expect(nearestProductHz(frequenciesHz)).toBeGreaterThanOrEqual(100e3);
});

test('the list is there after a restart, and is no longer called clear', async () => {
  const window = await live([], { coordinateRanges: [{ lowHz: 995e6, highHz: 1005e6, count: 3 }] });
  await until(() => window.readouts);
  await window.call('findFreeFrequencies');
  const { coordinateList } = window.state.settings;
  expect(window.state.coordination).toMatchObject({ isComplete: true, frequenciesHz: { length: 3 } });
  await window.close();
  const next = await startWindow(window.folder);
  expect(next.state).toMatchObject({ settings: { coordinateList }, coordination: null });
});
