import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startWindow, until, type Window } from '../../support/engine';
import { cli, cliJson, fileWith, scratch } from '../../support/files';
import { fileOf, sweepItem } from '../../support/recordings';
import { START_MS } from '../../support/scripted';

const LIST = 'Name,MHz,Emission\n<b>One</b>,995,1M00F3E\nTwo,1000,500KF3E\n';
const site = () =>
  fileOf(
    Array.from({ length: 12 }, (_, n) =>
      sweepItem({ 994.9: -50, 995: -50, 995.1: -50, 1005: -50 }, START_MS + 1000 * n),
    ),
  );

async function openIn(window: Window, file: string) {
  await window.call('open', { file });
  await until(() => window.state.survey.share === 1);
}

async function reportOf(window: Window) {
  await window.call('writeReport', { file: join(window.folder, 'site.html') });
  return readFileSync(join(window.folder, 'site.html'), 'utf8');
}

test('the list comes back after a restart, and is in the report until it is removed', async () => {
  const [file, first] = [await site(), await startWindow()];
  await first.call('importStations', { file: fileWith('old.csv', 'Name,MHz\nOld,1005.0\n', first.folder) });
  await first.call('importStations', { file: fileWith('list.csv', LIST, first.folder) });
  await first.close();

  const window = await startWindow(first.folder);
  await openIn(window, file);
  const html = await reportOf(window);
  expect(html).toMatch('Against list.csv at any distance: 1 unlisted, 1 listed, 1 silent.');
  expect(html).toMatch('&#60;b&#62;One');
  expect(html).not.toMatch(/illegal|unlawful/i);
  expect((await window.call('getLicences'))?.counts).toMatchObject({ unlisted: 1, listed: 1, silent: 1 });

  await window.call('removeStations');
  expect(await window.call('getLicences')).toBeNull();
  expect(await reportOf(window)).not.toMatch('Licences');
});

test('a list whose file has gone says so, and costs the report only its part', async () => {
  const first = await startWindow();
  const list = fileWith('list.csv', LIST, first.folder);
  await first.call('importStations', { file: list });
  await first.close();
  rmSync(list);
  const window = await startWindow(first.folder);
  await openIn(window, await site());
  await expect(window.call('getLicences')).rejects.toThrow(/list.csv must be imported again.*no such file/);
  expect(await reportOf(window)).toMatch('Licences were not checked');
});

test('the signals of a span that the list does not reach are counted apart', async () => {
  const window = await startWindow();
  await openIn(window, await site());
  await window.call('importStations', { file: fileWith('fm.csv', 'Name,MHz\nOne,98.1\n') });
  expect(await window.call('getLicences')).toMatchObject({
    rows: [],
    warnings: expect.arrayContaining(['Left out 2 signals of spans that the list does not reach.']),
  });
});

test('a list that is refused leaves the one before', async () => {
  const window = await startWindow();
  await openIn(window, await site());
  await window.call('importStations', { file: fileWith('list.csv', LIST) });
  await expect(window.call('importStations', { file: fileWith('empty.csv', 'Name,MHz\n') })).rejects.toThrow(
    'no stations',
  );
  expect((await window.call('getLicences'))?.list).toBe('list.csv');
});

test('the command line reads a list, matches signals, reports, and names the flag that a list needs', async () => {
  const [file, list, bare] = [
    await site(),
    fileWith('list.csv', LIST),
    fileWith('bare.csv', 'Name,Frequency\nOne,995\n'),
  ];
  const [read, found, report, refused] = await Promise.all([
    cliJson('stations', bare, '--frequency-unit', 'MHz'),
    cliJson('signals', file, '--stations', list, '--place', '50,-8', '--within', '20km'),
    cliJson('report', file, join(scratch(), 'site.html'), '--stations', list),
    cli('signals', file, '--stations', bare),
  ]);
  expect(read.stations).toMatchObject([
    { name: 'One', frequencyHz: 995e6, widthHz: null, latitude: null, longitude: null },
  ]);
  expect(found.signals).toMatchObject([
    { station: '<b>One</b>', match: 'listed' },
    { station: null, match: 'unlisted', note: expect.stringMatching('Not in list.csv within 20 km') },
  ]);
  expect(report.findings.join()).toMatch(/Unlisted: 1\.005/);
  expect(refused.stderr).toMatch('Give --stations-unit');
});
