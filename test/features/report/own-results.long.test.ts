// What was listed or measured for one client must not reach another's report.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeReport } from '../../../src-main';
import { itemsOf } from '../../support/air';
import { reportOf, siteReportOf, takeSnapshot } from '../../support/cases';
import { live, opened, startWindow, until } from '../../support/engine';
import { scratch } from '../../support/files';
import { BAND, noisySweeps } from '../../support/noisy-sweeps';
import { fileOf, recordedAt, recordingOf, sweepItem } from '../../support/recordings';

const INTERMOD = {
  intermodCarriers: [998e6, 1004e6].map((centerHz) => ({ centerHz, widthHz: 0 })),
  intermodTarget: { lowHz: 991.9e6, highHz: 992.1e6 },
};
const sweeps = (levelDbm: number) => [0, 100, 200].map((ms) => sweepItem({ 992: levelDbm }, ms));
/** All have one name, one length and no clock, as an instrument's exports do. */
const noisy = (added: number) => fileOf(itemsOf(noisySweeps({ added: () => added })));

test('carriers and their products are printed only with a ranking of this source', async () => {
  const file = await fileOf(sweeps(-60));
  const window = await opened(file);
  await window.call('set', INTERMOD);
  await window.call('rankSuspects');
  expect(await siteReportOf(window)).toMatch(/Intermodulation carriers.*suspects.*Intermodulation products/);
  await window.call('open', { file: await fileOf(sweeps(-70)) });
  await window.call('recallIntermod');
  expect(await siteReportOf(window)).not.toContain('Intermodulation');
  await window.call('open', { file });
  expect(await siteReportOf(window)).toContain('Intermodulation suspects');
});

test('nor does a recording bring the carriers that were listed while it was made', async () => {
  const path = join(scratch(), 'site.html');
  await writeReport(recordingOf(sweeps(-60), { settings: [recordedAt(0, INTERMOD)] }), path);
  expect(readFileSync(path, 'utf8')).not.toContain('Intermodulation');
});

test("a file of the same name and shape does not take another's floor", async () => {
  const window = await opened(await noisy(3));
  await window.call('set', { floorBand: BAND });
  await window.call('measureFloor', { of: 'air' });
  expect(await siteReportOf(window)).toContain('Noise floor of');
  await window.call('open', { file: await noisy(0) });
  expect(await siteReportOf(window)).not.toContain('Noise floor of');
  expect(window.state.floor?.old).toContain('another file');
});

const TONE = { kind: 'tone', frequencyHz: 992e6, levelDbm: -60 } as const;
const RESULTS = ['Noise floor of', 'Tested at', 'Harmonics', 'Free frequencies'];
const resultsIn = (report: string) => RESULTS.filter((words) => report.includes(words));

async function measureAll(window: Awaited<ReturnType<typeof live>>) {
  await window.call('measureFloor', { of: 'air' });
  await window.call('findFreeFrequencies');
  await window.call('stepAttenuator');
  await window.call('measureHarmonics');
  expect(resultsIn(await siteReportOf(window))).toEqual(RESULTS);
}
const SETTINGS = {
  ...INTERMOD,
  attenuationDb: 0,
  floorDurationS: 1,
  highestHarmonic: 2,
  channel: { lowHz: 991.5e6, highHz: 992.5e6 },
  coordinateThreshold: -70,
};

test('a run that starts anew, at the next site, has none of the results', async () => {
  const window = await live([TONE], SETTINGS);
  await measureAll(window);
  await window.call('clearSurvey');
  await window.call('recallIntermod');
  expect(resultsIn(await siteReportOf(window))).toEqual([]);
});

test("a run's results stay with their case", async () => {
  const window = await live([TONE], SETTINGS);
  await measureAll(window);
  await window.call('newCase', { name: 'Mast' });
  const { folder } = window.state.case!;
  expect(resultsIn(await siteReportOf(window))).toEqual(RESULTS);
  await window.call('newCase', { name: 'Another client' });
  await until(async () => (await window.call('holdSnapshot').catch(() => null)) !== null);
  await takeSnapshot(window);
  expect(resultsIn((await reportOf(window)) + (await siteReportOf(window)))).toEqual([]);
  const saved = readdirSync(folder).find((name) => name.startsWith('run_'))!;
  expect(resultsIn(readFileSync(join(folder, saved), 'utf8'))).toEqual(RESULTS);
});

test("one case's reference is in no other report, by its changes or by a floor's rise", async () => {
  const window = await startWindow();
  await window.call('newCase', { name: 'Mast' });
  await window.call('addReference', { file: await noisy(0) });
  await window.call('newCase', { name: 'Another client' });
  await window.call('open', { file: await noisy(3) });
  await window.call('addSourceToCase');
  await window.call('set', { floorBand: BAND });
  await window.call('measureFloor', { of: 'air' });
  await until(() => window.state.survey.share === 1);
  const compared = /What was compared|over the reference/;
  expect(await reportOf(window)).not.toMatch(compared);
  expect(window.notices.at(-1)).toContain('was not added for this job');
  await window.call('closeCase');
  expect(await siteReportOf(window)).not.toMatch(compared);
  expect(window.notices.at(-1)).toContain('was not added for this job');
});
