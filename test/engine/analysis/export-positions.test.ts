import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exportRecording } from '../../../src-main';
import { fixesWithin, FixLog } from '../../../src-shared/fix-log';
import { bearingsOf } from '../../../src-shared/timeline';
import { toneBytes } from '../../support/containers';
import { startWindow } from '../../support/engine';
import { cli, fileWith, open, scratch } from '../../support/files';

const fixAt = (latitude: number) => ({ latitude, longitude: 11.125, altitudeM: null, speedMps: null, trackDeg: null });
const bearingAt = (latitude: number) => ({ latitude, longitude: 11.125, trueDeg: 45, uncertaintyDeg: 3 });

/** One second of a drive from 48° to 49° north, with a bearing at 100 ms and one at 500 ms. */
async function drive() {
  const recording = await open(fileWith('a.cs16', toneBytes('ci16_le')), { sampleRateHz: 8000, centerHz: 1e8 });
  for (const timeMs of [0, 1000]) recording.fixes.add({ timeMs, fix: fixAt(48 + timeMs / 1000) });
  for (const timeMs of [100, 500]) {
    recording.events.push({ kind: 'note', timeMs, text: 'Bearing', bearing: bearingAt(48 + timeMs / 1000) });
  }
  return recording;
}

test.each([
  ['fsweep', undefined],
  ['sigmf-meta', undefined],
  ['wav', undefined],
  ['sigmf-meta', { lowHz: 1e8, highHz: 1e8 + 2000 }],
])('a stretch as %s, in the band %j, holds only its own positions and bearings', async (extension, band) => {
  const path = join(scratch(), `part.${extension}`);
  const { warnings } = await exportRecording(await drive(), path, { fromMs: 400, toMs: 600, band });
  const { fixes, events } = await open(path);
  expect(fixes.reports.map(({ fix }) => fix?.latitude)).toEqual([expect.closeTo(48.4, 6), expect.closeTo(48.6, 6)]);
  expect(bearingsOf(events)).toEqual([bearingAt(48.5)]);
  expect(warnings).toContain('Bearings that were taken outside this stretch were left out: 1.');
});

test('a stretch keeps its positions, and gets none from an hour away', () => {
  const reports = [0, 3600, 3601, 7200].map((timeS, index) => ({ timeMs: 1000 * timeS, fix: fixAt(index + 1) }));
  expect(fixesWithin(new FixLog(reports), 3_590_000, 3_610_000).reports).toEqual(reports.slice(1, 3));

  const times = fc.uniqueArray(fc.integer({ min: 0, max: 30 }), { minLength: 1 });
  fc.assert(
    fc.property(times, fc.nat(30_000), fc.nat(10_000), (timesS, fromMs, lengthMs) => {
      const log = new FixLog();
      for (const timeS of timesS) log.add({ timeMs: 1000 * timeS, fix: fixAt(timeS + 1) });
      const part = fixesWithin(log, fromMs, fromMs + lengthMs);
      for (const share of [0, 0.3, 0.5, 1]) {
        const [kept, whole] = [part, log].map((each) => each.at(fromMs + share * lengthMs)?.latitude ?? 0);
        expect(kept).toBeCloseTo(whole, 9);
      }
    }),
  );
});

test.each(['fsweep', 'sigmf-meta', 'wav', 'csv'])('positions can be left out of %s', async (extension) => {
  const whole = join(scratch(), 'drive.fsweep');
  await exportRecording(await drive(), whole);
  const window = await startWindow();
  await window.call('open', { file: whole });
  const [kept, byWindow, byCommand] = ['a', 'b', 'c'].map((name) => join(window.folder, `${name}.${extension}`));
  await window.call('exportSelection', { file: kept });
  await window.call('setPreferences', { exportsPositions: false });
  await window.call('exportSelection', { file: byWindow });
  expect((await cli('convert', whole, byCommand, '--no-positions')).code).toBe(0);
  const hasLongitude = (path: string) => readFileSync(path, 'latin1').includes('11.125');
  expect([kept, byWindow, byCommand].map(hasLongitude)).toEqual([true, false, false]);
});
