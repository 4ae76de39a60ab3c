import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { openWindow } from '../support/browser';
import { simulate, tone } from '../support/signals';
import { userOf } from '../support/user.js';

const tabOf = (page: Page, letter: string) => page.getByRole('group', { name: `Receiver ${letter}` });

async function turnTo(page: Page, letter: string) {
  await tabOf(page, letter).getByRole('button').first().click();
  await page.getByRole('heading', { name: new RegExp(`^${letter}: |_${letter}\\.fsweep`) }).waitFor();
}

async function add(page: Page, address: string) {
  const user = userOf(page);
  await user.press('Connect');
  await page.getByRole('switch', { name: /^Add it beside/ }).click();
  await user.type('Address', address);
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

test('two receivers are compared, recorded, replayed together, and offered again after a kill', async (context) => {
  const [first, second] = await Promise.all([-40, -47].map((level) => simulate([tone(860e6, level)], { paced: true })));
  const { page, user, restart } = await openWindow(context, first.address, { firstScreen: true });
  const heading = () => page.locator('[data-exported]').first().innerText();
  // Until the first trace has come, there is no peak.
  const markPeak = () => expect.poll(() => user.press('Peak').then(heading), { interval: 300 }).toMatch(/M1 860/);
  expect(await page.getByRole('region', { name: 'Receivers' }).count()).toBe(0);
  await user.type('Span', '20M');
  await markPeak();
  await add(page, second.address);
  await page.getByRole('heading', { name: /^B: / }).waitFor();
  await expect.poll(heading).toMatch(/RBW/);
  expect(await heading()).not.toContain('M1');
  await user.type('Reference', '-10');

  await page.keyboard.press('o');
  await expect.poll(heading).toMatch(/Ref -30 .*M1 860.*-(40\.0|39\.9)/s);
  await user.press('Overlaid');
  await user.choose('Difference', 'A − B');
  await expect.poll(heading).toMatch(/B \(simulated\).*M1 on A − B: (7\.0|6\.9)/s);

  await user.press('Record all');
  await page.getByText(/^Recording [2-9] s/).waitFor();
  await expect.poll(() => tabOf(page, 'B').innerText()).toContain('Recording');
  await user.press('End all');
  await user.press('Open the last recording');
  await user.press('Open the others');
  await user.press('Open them');
  await expect.poll(() => tabOf(page, 'B').innerText()).toContain('_B.fsweep');
  await markPeak();
  await page.getByRole('button', { name: /^Loop/ }).click();
  if (await page.getByRole('button', { name: 'Play', exact: true }).isVisible()) await user.press('Play');
  await expect.poll(heading).toMatch(/REPLAY.*M1 on A − B: (7\.0|6\.9)/s);

  await restart();
  expect(await page.getByRole('region', { name: 'Receivers' }).count()).toBe(0);
  await user.press('Connect');
  await user.press('Connect these 2 again');
  await turnTo(page, 'B');
  await expect.poll(heading).toMatch(/Ref -10 .*RBW/s);
  await user.press('Remove receiver B');
  await page.getByRole('region', { name: 'Receivers' }).waitFor({ state: 'detached' });
  await expect.poll(heading).toMatch(/Ref -30 .*M1 860/s);
});

test("a job's results stay with their receiver, and a failure shows out of focus", async (context) => {
  const { page, user } = await openWindow(context, undefined, { firstScreen: true });
  await user.press('Test');
  await user.press(/a key fob that fails/);
  await user.press('Real-time');
  await user.press('Bursts');
  await expect
    .poll(
      async () => {
        await user.press(/^Find bursts/);
        await page.getByRole('button', { name: 'Cancel' }).waitFor({ state: 'detached' });
        return user.rows('Bursts').count();
      },
      { interval: 1500, timeout: 60_000 },
    )
    .toBeGreaterThan(0);
  const found = await user.rows('Bursts').first().innerText();

  await add(page, 'sim');
  await page.getByRole('heading', { name: /^B: / }).waitFor();
  expect(await user.rows('Bursts').count()).toBe(0);
  await expect.poll(() => tabOf(page, 'A').innerText()).toContain('FAIL');
  expect(await tabOf(page, 'B').innerText()).not.toContain('FAIL');
  // A table follows the offset of its own receiver alone.
  await user.press('More');
  await user.unfold('Corrections');
  await user.type('Offset', '10');
  await page.getByText('Offset 10 dB').waitFor();
  await turnTo(page, 'A');
  await expect.poll(() => user.rows('Bursts').first().innerText()).toBe(found);
});
