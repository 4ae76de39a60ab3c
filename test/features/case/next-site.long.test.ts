// A receiver that stays connected from one client's site to the next.
import { cpSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { itemsOf, reportOf, siteReportOf, takeSnapshot, wordsOf } from '../../support/cases';
import { startWindow } from '../../support/engine';
import { cliJson, scratch } from '../../support/files';
import { flatLimit, scripted, tracesOf } from '../../support/scripted';

const ACPR = {
  channel: { lowHz: 999.5e6, highHz: 1000.5e6 },
  adjacent: [{ offsetHz: 3e6, widthHz: 1e6, limitDbc: -30 }],
};
const INTERMOD = {
  intermodCarriers: [1001e6, 1002e6].map((centerHz) => ({ centerHz, widthHz: 0 })),
  intermodTarget: { lowHz: 1002.9e6, highHz: 1003.1e6 },
};
const DIRTY = { 1000: -20, 1003: -25 };
const CLEAN = { 995: -70 };
const OF_FIRST = /not met|ACPR|1\.003|-2[05]\.0|Rusty bolt|45\.345|suspects/;

const runsIn = (folder: string) =>
  readdirSync(folder)
    .filter((name) => /^run_.*\.html$/.test(name))
    .map((name) => wordsOf(readFileSync(join(folder, name), 'utf8')));

type Scripted = Awaited<ReturnType<typeof scripted>>;

async function record(window: Scripted, tones: Record<number, number>) {
  await window.call('record', {});
  await window.sweep(tones, tones, tones);
  await window.call('stopRecording');
}

/** It fails a limit, and a test that is then switched off. */
async function firstSite() {
  const window = await scripted({ ...ACPR, limits: [flatLimit(-40)], traces: tracesOf('max', 'write') });
  await window.call('newCase', { name: 'Mast' });
  await window.call('setPosition', { place: { latitude: 45.345, longitude: -75.91 } });
  await window.sweep(DIRTY, DIRTY, DIRTY);
  await window.call('searchPeak', { marker: 0, to: 'peak' });
  await window.call('addNote', { text: 'Rusty bolt' });
  await window.call('set', INTERMOD);
  await window.call('rankSuspects');
  await window.call('set', { adjacent: [], traces: tracesOf('max', 'frozen') });
  return Object.assign(window, { first: window.state.case!.folder });
}

test.each([false, true])('the next case has nothing of the first (closed before: %s)', async (isClosed) => {
  const window = await firstSite();
  const before = await siteReportOf(window);
  for (const words of OF_FIRST.source.split('|')) expect(before).toMatch(new RegExp(words));
  await takeSnapshot(window);
  const signed = await reportOf(window);
  if (isClosed) await window.call('closeCase');
  await window.call('newCase', { name: 'Depot' });
  expect(window.state.settings).toMatchObject({ limits: [{ enabled: false }], channel: null });
  expect(window.state.settings.markers.filter(Boolean)).toEqual([]);
  await window.call('undo');
  await record(window, CLEAN);
  await takeSnapshot(window);
  expect(await window.levelsAt(1003)).toEqual(await window.levelsAt(1007));
  const second = await reportOf(window);
  expect(second).toContain('“Flat” was met');
  expect(second + (await siteReportOf(window))).not.toMatch(OF_FIRST);
  expect(runsIn(isClosed ? window.folder : window.first)).toEqual([before]);

  const folders = [window.first, window.state.case!.folder];
  const recording = itemsOf(window).find(({ kind }) => kind === 'recording')!.path;
  await window.close();
  const other = await startWindow();
  const again = [];
  for (const folder of folders) {
    const copy = join(scratch(), 'Copy');
    cpSync(folder, copy, { recursive: true });
    await other.call('openCaseFile', { file: join(copy, 'case.json') });
    again.push(await reportOf(other));
  }
  expect(again).toEqual([signed, second]);
  const file = join(scratch(), 'site.html');
  expect((await cliJson('report', join(folders[1], recording), file)).limits).toMatchObject([{ passed: true }]);
  expect(wordsOf(readFileSync(file, 'utf8'))).not.toMatch(OF_FIRST);
});

test("the first case's reference is not drawn or compared in the next, but is on return", async () => {
  const window = await firstSite();
  await window.call('keepAsReference');
  const seen = async () => {
    await window.sweep(CLEAN, CLEAN);
    const { spectrum } = await window.look();
    return [spectrum?.references?.length, (await window.call('getChanges')) !== null];
  };
  expect(await seen()).toEqual([1, true]);
  await window.call('newCase', { name: 'Depot' });
  expect(await seen()).toEqual([0, false]);
  expect(window.state.references[0].problem).toContain('another case');
  await window.call('openCase', { folder: window.first });
  expect(await seen()).toEqual([1, true]);
});

test('a failure that no item holds is remarked on', async () => {
  const window = await firstSite();
  await reportOf(window);
  expect(window.notices.at(-1)).toContain('The live run has failed “Flat” and “ACPR”');
  await takeSnapshot(window);
  await reportOf(window);
  expect(window.notices.at(-1)).not.toContain('has failed');
});

test('what is noted between two cases goes to the second, without the findings of the first', async () => {
  const window = await firstSite();
  await window.call('addBearing', { place: { latitude: 45, longitude: -75 }, bearingDeg: 120, uncertaintyDeg: 5 });
  await window.sweep(DIRTY);
  await window.call('closeCase');
  await expect(takeSnapshot(window)).rejects.toThrow('Start or open a case first');
  await window.sweep(CLEAN);
  await window.call('addNote', { text: 'Gate open' });
  await window.call('newCase', { name: 'Depot' });
  await record(window, CLEAN);
  const report = await reportOf(window);
  expect(report).toContain('Gate open');
  expect(report).not.toMatch(/Rusty bolt|Bearing|not met/);
});

test('a recording does not run on into the next case', async () => {
  const window = await firstSite();
  await window.call('record', {});
  await expect(window.call('newCase', { name: 'Depot' })).rejects.toThrow('A recording is running');
  expect((await window.call('listCases')).map(({ name }) => name)).toEqual(['Mast']);
});

test('a run is not saved in a case that was only looked at, nor in one that has moved', async () => {
  const window = await firstSite();
  const moved = join(window.folder, 'Sent');
  await reportOf(window);
  renameSync(window.first, moved);
  await window.call('newCase', { name: 'Depot' });
  const { folder } = window.state.case!;
  await window.call('openCase', { folder: moved });
  await window.sweep(CLEAN);
  await window.call('openCase', { folder });
  expect([moved, window.folder].map((each) => runsIn(each).length)).toEqual([0, 2]);
  expect(readdirSync(window.folder)).not.toContain('Mast');
});
