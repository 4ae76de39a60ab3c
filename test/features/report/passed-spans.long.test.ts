// A report has the spans that the engineer chose, and none that the receiver swept on the way there.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Flag } from '../../../src-shared/flags';
import { itemsOf, reportOf, siteReportOf, takeSnapshot } from '../../support/cases';
import { cliJson, scratch } from '../../support/files';
import { flatLimit, scripted, START_MS } from '../../support/scripted';
import { spectrumOf } from '../../support/signals';

const TONES_MHZ = [120, 300, 460, 805];

/** It starts where a new installation does, at 750 to 970 MHz. */
async function startUp() {
  const window = await scripted({ centerHz: 860e6, spanHz: 220e6 });
  let timeMs = START_MS;
  async function stay(centerMhz: number, spanMhz: number, seconds: number, flags: Flag[] = []) {
    await window.call('set', { centerHz: 1e6 * centerMhz, spanHz: 1e6 * spanMhz });
    const [startHz, binHz] = [1e6 * (centerMhz - spanMhz / 2), 5e3 * spanMhz];
    const power = Array.from({ length: 201 }, (_, bin) =>
      TONES_MHZ.some((mhz) => Math.round((1e6 * mhz - startHz) / binHz) === bin) ? 1e-5 : 1e-10,
    );
    for (let sweep = 0; sweep < 3; sweep++, timeMs += (1000 * seconds) / 3) {
      const spectrum = spectrumOf(power, { startHz, binHz, rbwHz: binHz, timeMs, flags });
      await window.send({ kind: 'spectrum', spectrum });
    }
  }
  return Object.assign(window, { stay });
}
type Started = Awaited<ReturnType<typeof startUp>>;

/** The low end of each plot. A plot reaches half a bin beyond its span. */
const plotsIn = (report: string) =>
  [...report.matchAll(/Spectrum, (\d+(?:\.\d+)?)/g)].map(([, mhz]) => 10 * Math.round(Number(mhz) / 10)).sort();

test('the start-up span, a half-typed one and the steps of a key are left out, with their signals and warnings', async () => {
  const window = await startUp();
  await window.stay(860, 220, 200, ['overload']);
  await window.stay(300, 220, 4);
  await window.stay(300, 20, 30);
  for (let mhz = 320; mhz <= 500; mhz += 20) await window.stay(mhz, 20, 0.3);
  await window.stay(120, 20, 30);
  const report = await siteReportOf(window);
  expect(plotsIn(report)).toEqual([110, 290]);
  expect(report).toMatch(/2 signals were found from 110 MHz to 130 MHz and from 290 MHz to 310 MHz/);
  expect(report).toContain('Observations 6;');
  expect(report).not.toMatch(/\b(750|970) MHz|not plotted|overloaded/i);
  expect(window.notices.at(-1)).toMatch(/only passed through.*750.MHz to 970.MHz/);
});

test.each<[string, (window: Started) => Promise<unknown>, object?]>([
  ['a ticked signal', async () => undefined, { marked: [{ lowHz: 804e6, highHz: 806e6 }] }],
  ['a marker', (window) => window.call('searchPeak', { marker: 1, to: 'peak' })],
  ['a channel', (window) => window.call('set', { channel: { lowHz: 800e6, highHz: 810e6 } })],
  ['a note', (window) => window.call('addNote', { text: 'The mast is on' })],
  ['a snapshot', (window) => takeSnapshot(window)],
  [
    'a result',
    async (window) => {
      const intermodCarriers = [800e6, 810e6].map((centerHz) => ({ centerHz, widthHz: 0 }));
      await window.call('set', { intermodCarriers, intermodTarget: { lowHz: 789e6, highHz: 791e6 } });
      await window.call('rankSuspects');
    },
  ],
  ['a long stay', (window) => window.stay(860, 220, 900)],
  [
    'a limit',
    async (window) => {
      await window.call('set', { limits: [flatLimit(-40, { points: [790e6, 820e6].map((hz) => [hz, -40]) })] });
      await window.stay(860, 220, 3);
    },
  ],
])('%s keeps the start-up span', async (_, act, request) => {
  const window = await startUp();
  await window.stay(860, 220, 20);
  await act(window);
  await window.stay(120, 20, 30);
  expect(plotsIn(await siteReportOf(window, request))).toEqual([110, 750]);
});

test('a signal that was found at the start and then tuned to does not keep it', async () => {
  const window = await startUp();
  await window.stay(860, 220, 20, ['overload']);
  await window.call('searchPeak', { marker: 0, to: 'peak' });
  await window.stay(800, 20, 30);
  const report = await siteReportOf(window);
  expect(plotsIn(report)).toEqual([790]);
  // The signal's row still rests on those sweeps.
  expect(report).toMatch(/overloaded/i);
});

/** A recording in a case, with a look of under a second at 460 MHz between two long ones. */
async function briefLook(limits: ReturnType<typeof flatLimit>[], later = limits) {
  const window = await startUp();
  await window.call('newCase', { name: 'Mast' });
  await window.stay(120, 20, 30);
  await window.call('set', { limits });
  await window.call('record', {});
  await window.stay(120, 20, 30);
  await window.stay(460, 20, 0.9);
  await window.call('set', { limits: later });
  await window.stay(300, 20, 30);
  await window.call('stopRecording');
  const report = await reportOf(window);
  const path = join(window.state.case!.folder, itemsOf(window)[0].path);
  return { window, report, result: await cliJson('report', path, join(scratch(), 'site.html')) };
}

test("a case's report and the command line say what they leave out of a recording", async () => {
  const { window, report, result } = await briefLook([]);
  expect(plotsIn(report)).toEqual([110, 290]);
  for (const said of [window.notices.at(-1), result.warnings.join()]) expect(said).toMatch(/passed through: 4(50|49)/);
});

test.each([false, true])('a failure in a brief look stays, with its span (limit removed since: %s)', async (isGone) => {
  const limits = [flatLimit(-60, { points: [450e6, 470e6].map((hz) => [hz, -60]) })];
  const { window, report, result } = await briefLook(limits, isGone ? [] : limits);
  for (const words of [report, await siteReportOf(window)]) expect(plotsIn(words)).toContain(450);
  for (const words of [report, result.findings.join()]) expect(words).toMatch(/“Flat” was not met.*by 10\.0.dB/);
});

test('the report of a run that ends with its case keeps every span', async () => {
  const { window } = await briefLook([]);
  const { folder } = window.state.case!;
  await window.call('newCase', { name: 'Depot' });
  const saved = readdirSync(folder).find((name) => name.startsWith('run_'))!;
  expect(plotsIn(readFileSync(join(folder, saved), 'utf8'))).toEqual([110, 290, 450]);
});
