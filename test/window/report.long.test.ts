import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { paletteImageUrl } from '../../src-main/files/report/png';
import { openWindow } from '../support/browser';
import { fileWith } from '../support/files';

const LOGO = paletteImageUrl(Uint8Array.of(0), 1, [[0, 0, 200]]);

test("the report's details are remembered, and a conclusion comes back only when it is asked for", async (context) => {
  const { page, user, folder } = await openWindow(context);
  const field = (name: string) => page.getByRole('textbox', { name, exact: true });
  const save = async (name: string) => {
    await user.press('Save as HTML…');
    await user.type('Name', name);
    await page.getByText(`Saved ${name}.html`).waitFor();
    return readFileSync(join(folder, `${name}.html`), 'utf8');
  };
  const openDialog = async () => {
    await user.press('Report');
  };
  await openDialog();
  await field('Site').fill('First site');
  await field('Operator').fill('A. Engineer');
  await field('Conclusion').fill('All is well here.');
  await user.pick('Choose a logo…', fileWith('logo.png', 'GIF89a'));
  await page.getByText('logo.png is not a PNG or JPEG image.').waitFor();
  await user.pick('Choose a logo…', fileWith('logo.png', Buffer.from(LOGO.split(',')[1], 'base64')));
  await page.getByRole('img', { name: 'Logo' }).waitFor();
  expect(await save('first')).toMatch(/First site[^]*A\. Engineer[^]*All is well here/);

  await page.reload();
  await openDialog();
  const second = await save('second');
  expect(second).toContain('A. Engineer');
  expect(second).toContain(LOGO);
  expect(second).not.toMatch(/First site|All is well/);

  await openDialog();
  await user.press('Use the last site and conclusion');
  expect(await field('Conclusion').inputValue()).toBe('All is well here.');

  await user.press('Print or save as PDF…');
  await page.frameLocator('iframe').getByText('All is well here.').waitFor({ state: 'attached' });
});

test('a trace is exported from the first screen', async (context) => {
  const { page, user, folder } = await openWindow(context, undefined, { firstScreen: true });
  await page.getByText(/ points/).waitFor();
  await user.press('Export trace');
  await user.type('Name', 'plain');
  await page.getByText('Saved plain.csv').waitFor();
  expect(readFileSync(join(folder, 'plain.csv'), 'utf8')).toMatch(/^frequency_hz,/m);
});
