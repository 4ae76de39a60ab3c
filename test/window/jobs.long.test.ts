// The rail of jobs, the dock of tables and the warnings, on a small laptop.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { openWindow } from '../support/browser';
import { fileWith } from '../support/files';
import { within } from '../support/near';
import { simulate, tone } from '../support/signals';

const LAPTOP = { size: [1366, 768], firstScreen: true } as const;
const tryIt = (page: Page) => page.getByRole('button', { name: /^Try / }).click();

test("each job's example works on the simulator, and a change of job keeps what was found", async (context) => {
  const { page, user } = await openWindow(context, undefined, LAPTOP);
  await tryIt(page);
  await user.press('Peaks table');
  await expect.poll(() => user.rows('Peaks').first().innerText()).toMatch(/98\.[01]/);
  await user.press('Signals');
  await tryIt(page);
  // The FM stations of the tuning before are busier, and come after the rows of the span.
  await expect.poll(async () => (await user.rows('Signals').allInnerTexts()).join()).toMatch(/^\s*2\.4\d[^]*98\.1/);
  await user.press('Test');
  await tryIt(page);
  await expect.poll(() => user.rows('Failures').first().innerText()).toMatch(/433\.92.*-1[34]\.\d dB/s);
  await user.press('Names');
  await tryIt(page);
  await user.rows('Named signals').getByText('TOWN FM · PI C2A7').waitFor({ timeout: 60_000 });
  await user.press('Hunt');
  await tryIt(page);
  await expect.poll(() => user.field('Channel centre').inputValue()).toBe('868.3 MHz');
  await user.press('Monitor');
  await tryIt(page);
  await expect.poll(() => user.field('Start').inputValue()).toBe('430 MHz');
  await user.press('Fleet');
  await tryIt(page);
  await expect
    .poll(() => page.getByRole('region', { name: 'Fleet' }).innerText(), { timeout: 30_000 })
    .toMatch(/roof3[^]*433\.92/);
  await user.press('Disconnect');
  await user.press('Bursts');
  await tryIt(page);
  await expect.poll(() => user.rows('Bursts').nth(1).innerText()).toMatch(/(49\.\d+|50(\.\d+)?) µs/);
  expect(await page.getByText(/^FAIL/).count()).toBe(0);
  await user.press('Names');
  await user.rows('Named signals').getByText('TOWN FM · PI C2A7').waitFor();
});

test('the dock shows ten rows under a readable trace, and sorts, filters, copies and exports', async (context) => {
  const signals = Array.from({ length: 13 }, (_, index) => tone(800e6 + index * 10e6, -40 - index));
  const { address } = await simulate(signals, { paced: true });
  const { page, user, folder } = await openWindow(context, address, LAPTOP);
  await user.press('Test');
  await user.type('Flat line at', '-60');
  const rows = user.rows('Failures');
  await expect.poll(() => rows.count()).toBe(13);
  const dock = (await page.getByRole('region', { name: 'Tables' }).boundingBox())!;
  const tenth = (await rows.nth(9).boundingBox())!;
  expect(tenth.y + tenth.height).toBeLessThanOrEqual(dock.y + dock.height);
  expect((await page.getByLabel(/^Spectrum\./).boundingBox())!.height).toBeGreaterThan(250);

  await user.press('Sort by Frequency');
  await user.press('Sort by Frequency');
  await user.field('Filter').fill('0.0 !800');
  await page.getByText('12 of 13 rows').waitFor();
  await page.evaluate(() =>
    addEventListener('copy', ({ clipboardData }) => (document.body.dataset.copied = clipboardData!.getData('text'))),
  );
  await user.press('Copy the table');
  const [table, notes] = (await page.locator('body').getAttribute('data-copied'))!.split('\n\n');
  expect(notes).toMatch(/12 of 13 rows[^]*simulated/);
  const copied = table.split('\n').map((line) => line.split('\t'));
  expect([copied[0][4], Date.parse(`${copied[1][4]}Z`)]).toEqual(['Worst at, UTC', within(Date.now(), 120_000)]);
  expect(copied[0].slice(0, 3)).toEqual(['Frequency, Hz', 'Level, dBm', 'Margin, dB']);
  expect(copied.slice(1).map(([hz, level]) => [Math.round(+hz / 1e6), Math.round(+level)])).toEqual(
    Array.from({ length: 12 }, (_, index) => [920 - 10 * index, index - 52]),
  );
  await user.press('Export the table as CSV');
  await user.type('Name', 'rows');
  await page.getByText('Saved rows.csv').waitFor();
  const csv = readFileSync(join(folder, 'rows.csv'), 'utf8');
  expect(csv).toMatch(/^# source: .*simulated[^]*12 of 13 rows/);
  expect(csv.match(/^\d+/gm)).toEqual(copied.slice(1).map(([hz]) => hz));
});

test('warnings are one badge, whose list gives each its remedy', async (context) => {
  const { page, user, folder } = await openWindow(context, undefined, LAPTOP);
  const rows = Array.from({ length: 200 }, (_, at) => `${100e6 + at * 1e5},${at === 50 ? 60 : 20}\n`);
  fileWith('site.csv', `Model,E1\n${rows.join('')}`, folder);
  await user.press('Open');
  await user.press(/site\.csv/);
  await page.getByText('UNIT UNKNOWN').waitFor();
  await user.press(/^\d warnings$/);
  expect(await page.getByRole('dialog', { name: 'Warnings' }).getByRole('listitem').allInnerTexts()).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/unit of its levels.*Choose it/),
      expect.stringMatching(/no RBW.*Test asks/),
    ]),
  );
});

test.for([false, true])(
  'at 1280 px the toolbar is one row, and the tuning bar stays; touch: %s',
  async (touch, context) => {
    const { page, user } = await openWindow(context, undefined, { size: [1280, 720], touch });
    await page.keyboard.press('r');
    await page.getByText(/Recording \d/).waitFor();
    const edges = await page
      .locator('.app > header > *')
      .evaluateAll((parts) => parts.map((part) => part.getBoundingClientRect().toJSON()));
    expect(Math.max(...edges.map(({ top }) => top))).toBeLessThan(
      Math.min(...edges.filter(({ height }) => height > 0).map(({ bottom }) => bottom)),
    );
    expect(Math.max(...edges.map(({ right }) => right))).toBeLessThanOrEqual(1280);
    for (const name of ['Centre', 'Span', 'Reference', 'RBW']) expect(await user.field(name).isVisible()).toBe(true);
    const more = page.getByRole('complementary', { name: 'Settings' });
    await user.unfold('Traces');
    expect(await more.getByRole('combobox', { name: /^Trace \d/ }).count()).toBe(1);
    await user.press('Add a trace');
    await page.getByText(/T2\s+max/).waitFor();
  },
);
