import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openWindow } from '../support/browser';
import { soundOf } from '../support/waves';
import { simulate } from '../support/signals';

const INTRUDER = { kind: 'am', frequencyHz: 124.35e6, levelDbm: -60, audioHz: 800, depth: 0.7 } as const;
const clipsIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.wav'));

test('a click hears a signal, its passband drags, and its audio outlasts a kill', async (context) => {
  const { address } = await simulate([INTRUDER], { paced: true });
  const { page, user, folder, restart } = await openWindow(context, address, { size: [1366, 768], firstScreen: true });
  await user.type('Span', '200k');
  await user.type('Centre', '124.4M');
  await user.press('Listen');
  await page.getByText(/RBW [\d.]+ Hz/).waitFor();
  await page.mouse.click(...(await user.spot(0.253)));
  await expect.poll(() => user.field('Listen at').inputValue()).toBe('124.35 MHz');
  expect([await user.field('Centre').inputValue(), await user.field('Span').inputValue()]).toEqual([
    '124.4 MHz',
    '200 kHz',
  ]);
  await expect.poll(() => user.text('Modulation measured')).toMatch(/124\.350 000 MHz[^]*AM depth\s+70%/);

  await user.drag(await user.spot(0.275), await user.spot(0.29));
  await expect.poll(() => user.field('Passband').inputValue()).toBe('16 kHz');
  const { y, height } = (await page.getByLabel(/^Waterfall\./).boundingBox())!;
  const onWaterfall = async (share: number): Promise<[number, number]> => [(await user.spot(share))[0], y + height / 2];
  await user.drag(await onWaterfall(0.25), await onWaterfall(0.26));
  await expect
    .poll(async () => parseFloat((await user.field('Listen at').inputValue()).replace(/ (?=\d)/, '')))
    .toBeCloseTo(124.352, 3);

  await user.press('Record audio');
  const clips = () => clipsIn(folder);
  await expect.poll(() => clips().length > 0 && readFileSync(join(folder, clips()[0])).length).toBeGreaterThan(200_000);
  await restart();
  expect(soundOf(join(folder, clips()[0])).length).toBeGreaterThan(48_000);
  await user.press(/^Continue/);
  await page.getByRole('button', { name: /^Case: Visit/ }).waitFor();
  await user.press('Report');
  await page.getByText(/^\d+ transmissions? on 124\.35/).waitFor();
  await user.press(/^Play the transmission/);
  await page.getByRole('button', { name: /^Stop the transmission/ }).waitFor();
});

test('an airband intruder, from its first sight in a sweep to the report', async (context) => {
  const { address } = await simulate([{ ...INTRUDER, burst: { periodS: 4, lengthS: 3.3 } }], { paced: true });
  const { page, user, folder } = await openWindow(context, address, { size: [1366, 768], firstScreen: true });
  await user.type('Span', '19M');
  await user.type('Centre', '127.5M');
  await user.press('Signals');
  await user.rows('Signals').filter({ hasText: '124.35' }).waitFor();
  await user.press('Listen');
  await user.type('Listen at', '124.35M');
  await user.press('Stream this channel');
  await expect.poll(() => user.text('Modulation measured')).toMatch(/AM depth\s+70%/);
  await user.press('Set squelch');
  await user.press('Record audio');
  await expect.poll(() => clipsIn(folder).length).toBeGreaterThan(1);
  await user.press('Identify');
  await page.getByText('Found AM.').waitFor();
  await user.press('Record audio');
  await user.press('Snapshot');
  await user.type('Caption of the snapshot', 'The intruder');
  await user.press('Report');
  await user.field('Conclusion').fill('A test tone is keyed on 124.35 MHz.');
  await user.press('Save as HTML…');
  await user.type('Name', 'airband');
  await page.getByText('Saved airband.html.').waitFor({ timeout: 60_000 });
  const html = readFileSync(join(folder, 'airband.html'), 'utf8');
  expect(html).toMatch(/transmissions on 124\.35[^]*AM depth 70%/);
});
