import { copyFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Spectrum } from '../../../src-main';
import { NO_LEVEL } from '../../../src-shared/centi-db';
import type { Curve } from '../../../src-shared/contract/frame';
import { atRbw } from '../../../src-shared/features/compare/at-rbw';
import { PowerAverage } from '../../../src-shared/measure/average';
import { nearestBin } from '../../../src-shared/spectrum';
import { toDb } from '../../../src-shared/units';
import { sweepsOfSite } from '../../support/air';
import { startWindow, until } from '../../support/engine';
import { cli, cliJson, fileWith, scratch } from '../../support/files';
import { fileOf, recordedAt, sweepItem, type Tones } from '../../support/recordings';

const VIEW = { range: { lowHz: 990e6, highHz: 1010e6 }, widthPx: 400, waterfallRows: 10, waterfallTopMs: null };
const levelAt = ({ lowHz, stepHz, levels }: Curve, hz: number) => levels[Math.floor((hz - lowHz) / stepHz)];
const steady = (tones: Tones, rest?: Partial<Spectrum>) => fileOf([0, 1000].map((ms) => sweepItem(tones, ms, rest)));

async function windowOn(file: string, folder?: string) {
  const window = await startWindow(folder);
  await window.call('open', { file });
  await window.call('playback', { playing: false });
  await window.call('view', VIEW);
  await until(() => window.state.survey.share === 1);
  const drawn = () => window.picture?.spectrum?.references ?? [];
  return Object.assign(window, { drawn });
}

test.each([10e3, 100e3, 300e3])('at an RBW of %d Hz, noise scales and a carrier does not', (rbwHz) => {
  const mean = new PowerAverage();
  for (const sweep of sweepsOfSite([{ hz: 820e6, db: 40 }], { stopHz: 825e6, count: 200 })) mean.add(sweep);
  const fitted = atRbw(mean.result()!, rbwHz);
  const noise = fitted.power.slice(0, nearestBin(fitted, 818e6)).sort();
  expect(toDb(noise[noise.length >> 1])).toBeWithin(0.2, -152 + toDb(rbwHz));
  expect(toDb(Math.max(...fitted.power))).toBeWithin(0.3, -152 + toDb(30e3) + 40);
});

test('a comparison counts only the observations that it rests on', async () => {
  const items = Array.from({ length: 30 }, (_, at) => sweepItem({ 1000: -40 }, 1000 * at));
  const matched = recordedAt(0, { attenuationDb: 0 });
  const window = await windowOn(await fileOf(items, { settings: [matched, recordedAt(9500, { attenuationDb: 20 })] }));
  await window.call('addReference', { file: await fileOf(items, { settings: [matched] }) });
  await expect
    .poll(async () => (await window.call('getChanges', {}))?.about)
    .toMatch(/ 10 observations.*leaving out those with other settings/);
});

test('a reference is drawn as its average, its maximum or one moment, with its own offset, and markers read it', async () => {
  const window = await windowOn(await steady({ 1000: -40 }));
  const items = [sweepItem({ 1000: -60 }, 0), sweepItem({ 1000: -70 }, 1000)];
  await window.call('addReference', { file: await fileOf(items, { settings: [recordedAt(0, { offsetDb: 10 })] }) });
  await window.call('placeMarker', { marker: 0, frequencyHz: 1e9, reachHz: 0 });
  await window.call('set', { differenceTrace: true });
  for (const [change, name, level] of [
    [{ shows: 'average' }, 'average', toDb((1e-5 + 1e-6) / 2)],
    [{ shows: 'maximum' }, 'maximum', -50],
    [{ shows: 'moment', momentS: 1 }, 'at 1 s', -60],
  ] as const) {
    await window.call('changeReference', { slot: 0, ...change });
    await until(() => window.drawn()[0]?.name === `R1 made.fsweep, ${name}` && window.drawn()[0].difference);
    const [{ curve, difference, markers }] = window.drawn();
    expect(levelAt(curve!, 1e9)).toBeWithin(0.01, level);
    expect(levelAt(difference!, 1e9)).toBeWithin(0.01, -40 - level);
    expect(markers).toEqual([
      { index: 0, unit: 'dBm', value: expect.closeTo(level), deltaDb: expect.closeTo(-40 - level) },
    ]);
  }
  await expect(window.call('changeReference', { slot: 0, momentS: 5 })).rejects.toThrow('lasts only 1 s');
});

test('the waterfall is less the reference, and empty where that has no level', async () => {
  const window = await windowOn(await steady({ 1000: -40 }));
  await window.call('addReference', { file: await steady({ 995: -46 }, { startHz: 995e6 }) });
  let levels: number[] = [];
  window.onPicture = ({ waterfall }) => {
    if (waterfall?.less && waterfall.rows.length > 0) levels = [...waterfall.levels.subarray(0, VIEW.widthPx)];
  };
  await window.call('set', { differenceWaterfall: true });
  await until(() => levels.some((level) => level !== NO_LEVEL));
  expect([levels[20], levels[200], levels[300]]).toEqual([NO_LEVEL, expect.closeTo(600, -1), expect.closeTo(0, -1)]);
});

test('what cannot be drawn is said, an unknown unit is asked for, and there are four at most', async () => {
  const window = await windowOn(await steady({}));
  const add = async (rest: Partial<Spectrum>) => window.call('addReference', { file: await steady({}, rest) });
  await expect(add({ unit: 'dB', flags: ['unknown-unit'] })).rejects.toThrow('does not state the unit');
  for (const rest of [{ unit: 'dBFS' }, { startHz: 100e6 }, { rbwHz: 300e3 }, { flags: ['overload'] }] as const) {
    await add(rest);
  }
  await expect(add({})).rejects.toThrow('up to 4 references');
  await until(() => window.drawn().length === 4);
  expect(window.drawn().map(({ remarks, curve }) => [remarks.join(), curve !== null])).toEqual([
    ['in dBFS, and not shown', false],
    ['is of 100 MHz to 120 MHz', false],
    ['from RBW 300 kHz', true],
    ['Overload', true],
  ]);
  expect(await window.call('getChanges')).toMatchObject({ changes: [], uncompared: [{ reason: 'overload' }] });
});

test('references outlast the source and a restart, and one that has gone says so', async () => {
  const [now, kept, lost] = await Promise.all([{ 1000: -40 }, { 1000: -46 }, {}].map((tones) => steady(tones)));
  const first = await windowOn(lost);
  await first.call('keepAsReference');
  await first.call('addReference', { file: kept });
  await first.call('changeReference', { slot: 1, shows: 'maximum' });
  await first.call('open', { file: now });
  await first.close();
  rmSync(lost);

  const window = await windowOn(now, first.folder);
  await window.call('restoreReferences');
  await until(() => window.state.references[1]?.about);
  expect(window.state.references).toMatchObject([
    { problem: expect.stringContaining('made.fsweep') },
    { shows: 'maximum' },
  ]);
  expect((await window.call('getChanges'))?.changes).toMatchObject([
    { kind: 'stronger', deltaDb: expect.closeTo(6, 1) },
  ]);
  const report = join(scratch(), 'site.html');
  await window.call('writeReport', { file: report });
  expect(readFileSync(report, 'utf8')).toMatch(
    /Stronger: 1\.0[0 ]* GHz by 6\.0 dB[^]*Before: the[^]*After: the[^]*Difference: /,
  );
  await window.call('removeReference', { slot: 1 });
  expect(await window.call('getChanges')).toBeNull();
});

test("a reference that was overwritten with today's data is refused after a restart", async () => {
  const [now, before] = await Promise.all([{ 1000: -40 }, { 1000: -46 }].map((tones) => steady(tones)));
  const first = await windowOn(now);
  await first.call('addReference', { file: before });
  await first.close();
  copyFileSync(now, before);

  const window = await windowOn(now, first.folder);
  await window.call('restoreReferences');
  await until(() => window.state.references[0]?.problem);
  expect(window.state.references[0].problem).toContain('has been replaced');
  expect(await window.call('getChanges')).toBeNull();
});

test("the command compares two analyzers' traces in different units", async () => {
  const scan = (unit: string, offsetDb: number, tones: Tones) =>
    fileWith(
      'a.csv',
      `MHz,${unit}\n${Array.from({ length: 600 }, (_, at) => `${100 + at},${(tones[100 + at] ?? -100) + offsetDb}\n`).join('')}`,
    );
  const files = [
    scan('dBm', 0, { 200: -50, 300: -40, 400: -60 }),
    scan('dBuV', 106.99, { 200: -50, 300: -44, 500: -55 }),
  ];
  expect(await cliJson('compare', ...files)).toMatchObject({
    changes: [
      { kind: 'stronger', lowHz: 299.5e6, highHz: 300.5e6, deltaDb: expect.closeTo(4, 1) },
      { kind: 'new', deltaDb: expect.closeTo(40, 1) },
      { kind: 'gone', deltaDb: expect.closeTo(-45, 1) },
    ],
    uncompared: [],
    warnings: expect.arrayContaining([expect.stringContaining('A single trace cannot show')]),
  });
  expect((await cli('compare', ...files, '--threshold', '5')).stdout).toMatch(
    /has changed.*\nChange.*\nnew +400\.0 MHz.*\ngone.*\n$/,
  );
});
