// What Compare has measured is in the case's report, with no snapshot, and with its source long closed.
import { expect, test } from 'vitest';
import { itemsOf as sweepItems } from '../../support/air';
import { itemsOf, reportOf } from '../../support/cases';
import { live, startWindow, until } from '../../support/engine';
import { BAND, noisySweeps } from '../../support/noisy-sweeps';
import { fileOf, sweepItem, type Tones } from '../../support/recordings';
import { START_MS } from '../../support/scripted';

const visit = (tones: Tones, day: number) =>
  fileOf([0, 1000].map((ms) => sweepItem(tones, START_MS + 86_400_000 * day + ms)));

test('a floor goes into the case, gains the rise over a later reference, and is there after a restart', async () => {
  const before = await fileOf(sweepItems(noisySweeps()));
  const window = await startWindow();
  await window.call('open', { file: await fileOf(sweepItems(noisySweeps({ added: () => 3 }))) });
  await window.call('set', { floorBand: BAND });
  await window.call('measureFloor', { of: 'air' });
  await window.call('newCase', { name: 'Mast' });
  expect(await reportOf(window)).toMatch(/Findings The noise floor of .* is -144\.0 dBm\/Hz.*The highest blocks/);
  await window.call('addReference', { file: before });
  await until(() => window.state.floor?.result.riseDb);
  const { folder } = window.state.case!;
  await window.call('closeCase');
  await window.call('newCase', { name: 'Another client' });
  expect(itemsOf(window)).toEqual([]);
  await window.close();

  const again = await startWindow(window.folder);
  await again.call('openCase', { folder });
  expect(itemsOf(again)).toMatchObject([{ kind: 'findings', about: expect.stringContaining('Noise floor') }]);
  // Three times the noise on top of itself is 6.02 dB.
  expect(await reportOf(again)).toMatch(/\+6\.0 dB over the reference.*Contents/);
});

test("a live run's suspects and attenuator test are on the case's first page", async () => {
  const window = await live([{ kind: 'tone', frequencyHz: 992e6, levelDbm: -60 }], {
    intermodCarriers: [998e6, 1004e6].map((centerHz) => ({ centerHz, widthHz: 0 })),
    intermodTarget: { lowHz: 991.9e6, highHz: 992.1e6 },
    attenuationDb: 0,
  });
  await window.call('newCase', { name: 'Mast' });
  await window.call('stepAttenuator');
  await window.call('rankSuspects');
  await window.call('set', { intermodTarget: null });
  await window.call('record', { durationS: 0.3 });
  await until(() => itemsOf(window).some(({ kind }) => kind === 'recording'));
  const report = await reportOf(window);
  expect(report).toMatch(
    /SIMULATED.*comes from outside the receiver.*2f1 - f2, of 998 MHz and 1\.004 GHz.*Contents.*Attenuator test at 992.*What could make 992/,
  );
  expect(report.split('Part 3: Recording')[0]).not.toContain('Validity: no overload');
  expect(report).not.toMatch(/Intermodulation products|The map has no readings/);
});

test("a case's later recordings are held against its reference, and never against another case's", async () => {
  const window = await startWindow();
  const add = async (file: string) => {
    await window.call('open', { file });
    await window.call('addSourceToCase');
  };
  const compared = async () => (await reportOf(window)).match(/What was compared/g)?.length ?? 0;
  await window.call('newCase', { name: 'Mast' });
  await add(await visit({ 1003: -40 }, 0));
  await add(await visit({ 1000: -40 }, 2));
  await add(await visit({}, 1));
  await window.call('keepAsReference');
  await until(() => window.state.survey.share === 1);
  expect(await reportOf(window)).toMatch(/has changed since made\.fsweep\. New: 1\.000[\d ]* GHz.*Contents/);
  expect(await compared()).toBe(1);

  await window.call('newCase', { name: 'Another client' });
  await add(await visit({ 1000: -40 }, 3));
  await window.call('open', { file: await visit({}, 4) });
  expect(await compared()).toBe(0);
  await window.call('addReference', { file: await visit({}, 1) });
  expect(await compared()).toBe(1);

  await window.call('closeCase');
  await window.call('addReference', { file: await visit({}, 1) });
  await window.call('newCase', { name: 'Started late' });
  await add(await visit({ 1000: -40 }, 3));
  await window.call('open', { file: await visit({}, 4) });
  expect(await compared()).toBe(1);
});
