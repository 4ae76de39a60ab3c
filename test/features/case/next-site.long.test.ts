// A receiver that stays connected from one client's site to the next.
import { cpSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openRecording } from '../../../src-main';
import { NO_DETAILS } from '../../../src-shared/features/report/details';
import { bearingsOf } from '../../../src-shared/timeline';
import { itemsOf, reportOf, siteReportOf, takeSnapshot, wordsOf } from '../../support/cases';
import { live, startWindow, until } from '../../support/engine';
import { cliJson, fileWith, scratch } from '../../support/files';
import { fileOf, sweepItem } from '../../support/recordings';
import { flatLimit, scripted, START_MS, tracesOf } from '../../support/scripted';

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
  expect(runsIn(window.first)).toEqual([before]);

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

const BEARING = { place: { latitude: 45, longitude: -75 }, bearingDeg: 120, uncertaintyDeg: 5 };

/** The text of each file in a folder, at any depth. */
const textsIn = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'latin1'));

test.each([true, false])(
  'a recording between two cases has nothing of the first (only opened: %s)',
  async (isOpened) => {
    const window = await scripted();
    await window.call('newCase', { name: 'Mast' });
    const { folder } = window.state.case!;
    if (isOpened) await window.call('openCase', { folder });
    await window.call('set', { limits: [flatLimit(-40)] });
    await window.sweep(DIRTY);
    await window.call('addBearing', BEARING);
    await record(window, DIRTY);
    await window.call('closeCase');
    expect(window.state.lastRecording).toBeNull();
    await record(window, CLEAN);
    const between = await openRecording(join(window.folder, window.state.lastRecording!));
    await between.close();
    expect([bearingsOf(between.events), between.info.sweeps]).toEqual([[], 3]);
    expect(between.settings.flatMap(({ settings }) => settings.limits)).toEqual([]);
    expect(textsIn(join(folder, 'findings')).join()).toContain('Bearing 120');
  },
);

test('a limit that is set between two cases is meant for the second', async () => {
  const window = await firstSite();
  await window.call('closeCase');
  await window.call('set', { limits: [flatLimit(-50)] });
  await window.call('newCase', { name: 'Depot' });
  expect(window.state.settings.limits).toEqual([flatLimit(-50)]);
});

test('a look at an old case does not end the run', async () => {
  const earlier = await startWindow();
  await earlier.call('newCase', { name: 'Mast' });
  const { folder } = earlier.state.case!;
  await earlier.close();
  const window = await scripted({ limits: [flatLimit(-40)] });
  await window.sweep(DIRTY);
  await window.call('openCaseFile', { file: join(folder, 'case.json') });
  await window.call('closeCase');
  expect(await siteReportOf(window)).toContain('“Flat” was not met');
});

test("no file of the next case names the first's limits, microphones, carriers or bands", async () => {
  const window = await firstSite();
  await window.call('set', {
    limits: [flatLimit(-40, { name: 'Acme mask' })],
    coordinateList: [{ name: 'Acme singer', frequencyHz: 1001e6, isLocked: false }],
    intermodCarriers: [{ name: 'Acme pager', centerHz: 1001e6, widthHz: 0 }],
    bands: [{ name: 'Acme link', lowHz: 1001e6, highHz: 1002e6 }],
  });
  await window.call('newCase', { name: 'Depot' });
  await record(window, CLEAN);
  await takeSnapshot(window);
  expect(itemsOf(window).map(({ kind }) => kind)).toEqual(expect.arrayContaining(['recording', 'snapshot']));
  expect(textsIn(window.state.case!.folder).filter((text) => text.includes('Acme'))).toEqual([]);
  expect(JSON.stringify(window.state.settings).match(/Acme/g)).toHaveLength(4);
});

test.each(['restart', 'file'])("the first case's limit is not in force in the next, after a %s", async (between) => {
  const first = await live([], { limits: [flatLimit(-200)] });
  const { address } = first.simulator;
  await first.call('newCase', { name: 'Mast' });
  if (between === 'file') await first.call('open', { file: await fileOf([sweepItem(DIRTY, 0)]) });
  else await first.close();
  const window = between === 'file' ? first : await startWindow(first.folder);
  if (between === 'restart') {
    await window.call('connect', { address });
    await until(() => window.state.verdicts.limits[0]?.passed === false);
  }
  await window.call('newCase', { name: 'Depot' });
  if (between === 'file') await window.call('connect', { address });
  expect(window.state.settings.limits).toMatchObject([{ enabled: false }]);
  expect(await siteReportOf(window)).not.toContain('Flat');
});

/** A tenth of a degree of latitude is 11.1 km. */
async function driveOn(window: Scripted) {
  await window.call('setPosition', { place: { latitude: 45.445, longitude: -75.91 } });
  await window.sweep(CLEAN, CLEAN);
}

test('a case that was left open says which findings are from the next site', async () => {
  const window = await firstSite();
  await record(window, DIRTY);
  expect(await reportOf(window)).not.toMatch(/away|one site|first place/);
  await driveOn(window);
  await until(() => window.notices.some((text) => text.includes('is 11 km from where this case began')));
  await window.call('addNote', { text: 'Gate open' });
  await reportOf(window);
  await record(window, CLEAN);
  await reportOf(window);
  await takeSnapshot(window);
  const report = await reportOf(window);
  const last = itemsOf(window).length;
  expect(report).toContain('Mast, and up to 11 km away');
  expect(report).toContain('Not one site. The first place is 45.34500° N, 75.91000° W.');
  expect(report).toContain(`Parts ${last - 2} and ${last - 1}: 11 km from the first place`);
  expect(report).toContain(`Part ${last}: up to 11 km from the first place`);
  expect(report).toMatch(new RegExp(`“Flat” was met[^(]*\\(Part ${last - 1}, 11 km from the first place`));
  expect(report).toContain('Gathered on the way, as far as 45.34500° N, 75.91000° W, 11 km from there');
  expect(await siteReportOf(window, { details: { ...NO_DETAILS, site: 'Mast' } })).toMatch(
    /Mast, and up to 11 km away.*Not one site/,
  );
  // The first client's folder must not get the run, which has the second's air.
  await window.call('newCase', { name: 'Depot' });
  expect([window.first, window.folder].map((each) => runsIn(each).length)).toEqual([0, 1]);
});

test("a run that was connected at the next site is not saved in the first's case", async () => {
  const window = await firstSite();
  await reportOf(window);
  await window.call('connect', { address: window.simulator.address });
  await driveOn(window);
  await until(() => window.notices.some((text) => text.includes('is 11 km from where this case began')));
  await window.call('closeCase');
  expect([window.first, window.folder].map((each) => runsIn(each).length)).toEqual([0, 1]);
});

test('what is noted on the way between two cases stays in the report of that run', async () => {
  const window = await firstSite();
  await window.call('closeCase');
  await window.call('setPosition', { place: { latitude: 45.345, longitude: -75.91 } });
  await window.sweep(CLEAN, CLEAN);
  await window.call('addNote', { text: 'Key returned' });
  await driveOn(window);
  await window.call('addNote', { text: 'Gate open' });
  await window.call('newCase', { name: 'Depot' });
  expect((await reportOf(window)).match(/Key returned|Gate open/g)).toEqual(['Gate open']);
  expect(runsIn(window.folder).join()).toContain('Key returned');
});

test('with no positions, parts from hours apart have their own times', async () => {
  const window = await startWindow();
  await window.call('newCase', { name: 'Mast' });
  for (const minutes of [0, 40, 240]) {
    await window.call('open', { file: await fileOf([sweepItem(CLEAN, START_MS + 60_000 * minutes)]) });
    await window.call('addSourceToCase');
  }
  expect(await reportOf(window)).toContain(
    'Measured Parts 1 and 2: from 2026-01-01 00:00 UTC Part 3: from 2026-01-01 04:00 UTC',
  );
});

test("a drive's route counts among a case's places", async () => {
  const window = await startWindow();
  await window.call('newCase', { name: 'Road' });
  const rows = Array.from({ length: 201 }, (_, at) => `${(45 + at / 2000).toFixed(4)},-75,-80`);
  await window.call('setDrive', { file: fileWith('road.csv', ['lat,lon,rssi_dbm', ...rows].join('\n')) });
  await window.call('keepDrive');
  expect(await reportOf(window)).toMatch(/Road, and up to 11 km away.*Part 1: up to 11 km from the first place/);
});
