// A case's before and after, away from the window that chose the reference.
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { itemsOf, reportOf } from '../../support/cases';
import { startWindow } from '../../support/engine';
import { cliJson, scratch } from '../../support/files';
import { fileOf, sweepItem, type Tones } from '../../support/recordings';
import { START_MS } from '../../support/scripted';

const visit = (tones: Tones, day: number) =>
  fileOf([0, 1000].map((ms) => sweepItem(tones, START_MS + 86_400_000 * day + ms)));
const CHANGED = /has changed since made\.fsweep\. New: 1\.000[\d ]* GHz.*Smallest change 3 dB/;

async function beforeAndAfter(isBeforeInCase: boolean) {
  const window = await startWindow();
  await window.call('newCase', { name: 'Mast' });
  await window.call('open', { file: await visit({}, 0) });
  if (isBeforeInCase) await window.call('addSourceToCase');
  await window.call('keepAsReference');
  await window.call('set', { changeThresholdDb: 3 });
  await window.call('open', { file: await visit({ 1000: -40 }, 1) });
  await window.call('addSourceToCase');
  expect(await reportOf(window)).toMatch(CHANGED);

  const folder = join(scratch(), 'Moved');
  cpSync(window.state.case!.folder, folder, { recursive: true });
  const other = await startWindow();
  await other.call('openCaseFile', { file: join(folder, 'case.json') });
  const paths = itemsOf(other).map(({ path }) => join(folder, path));
  const byCommand = (path: string) => cliJson('report', path, join(scratch(), 'site.html'));
  return { window, other, folder, paths, byCommand };
}

test('the case keeps its reference, for another computer and for the command line', async () => {
  const { other, folder, paths, byCommand } = await beforeAndAfter(true);
  expect(readFileSync(join(folder, 'case.json'), 'utf8')).not.toContain(other.folder.slice(0, 5));
  expect(await reportOf(other)).toMatch(CHANGED);
  expect((await byCommand(paths[1])).comparison.changes).toMatchObject([{ kind: 'new' }]);
  expect((await byCommand(paths[0])).comparison).toBeNull();
  rmSync(paths[0]);
  expect(await reportOf(other)).toMatch(/It was not compared with made\.fsweep\..*Contents/);
});

test('a reference from outside the case is named where it is missing', async () => {
  const { window, other, paths, byCommand } = await beforeAndAfter(false);
  const missing = "It was not compared with made.fsweep. That reference is not in the case's folder.";
  expect(window.notices.join()).toContain('is not in the case');
  expect((await reportOf(other)).split('Contents')[0]).toContain(missing);
  expect((await byCommand(paths[0])).warnings).toContain(missing);
});

test('a reference that is removed leaves the case, and one that nothing follows is remarked on', async () => {
  const { window } = await beforeAndAfter(true);
  await window.call('editCaseItem', { path: itemsOf(window)[1].path, inReport: false });
  await reportOf(window);
  expect(window.notices.at(-1)).toContain('Nothing was compared with made.fsweep');
  await window.call('editCaseItem', { path: itemsOf(window)[1].path, inReport: true });
  await window.call('removeReference', { slot: 0 });
  expect(await reportOf(window)).not.toContain('compared');
});
