import { expect, test } from 'vitest';
import { openWindow } from '../support/browser';
import { userOf } from '../support/user.js';

test('a tab that another took over is greyed out, and shows nothing as live', async (context) => {
  const { page, user } = await openWindow(context);
  await user.press('Test');
  await user.type('Flat line at', '0');
  await page.getByText(/PASS/).first().waitFor();
  const second = await page.context().browser()!.newPage();
  await second.goto(page.url());
  await page.getByText('Another window has taken over').waitFor();
  await page.getByText('NO CONNECTION', { exact: true }).waitFor();
  const app = page.locator('.app');
  expect(await app.innerText()).not.toMatch(/LIVE|PASS|GNSS fix|GHz\/s/);
  expect(await app.evaluate((element: HTMLElement) => [element.inert, getComputedStyle(element).filter])).toEqual([
    true,
    'grayscale(1)',
  ]);
  await userOf(second).press('LIVE');
});

test("an FM station's bandwidth is that of a steady average, and a frozen trace's readings say so", async (context) => {
  const { page, user } = await openWindow(context);
  await user.type('Span', '20M');
  await user.type('Centre', '98M');
  await user.unfold('Channel power');
  await user.type('Channel centre', '98.1M');
  await user.type('Channel width', '300k');
  const reading = () => user.text('Channel reading');
  // The station is 121 kHz wide. The RBW of 10 kHz adds about as much, and the last digit is 10 kHz.
  await expect.poll(reading).toMatch(/Average of \d+ traces, steady\s+Occupied bandwidth, 99%\s+1[234]0 kHz/);
  await user.press('Stop');
  await user.unfold('Corrections');
  await user.type('Offset', '10');
  await page.getByText('The new offset and tables count from the next trace').waitFor();
  await user.unfold('Traces');
  await user.choose('Trace 1', 'Frozen');
  await expect.poll(reading).toMatch(/-39\.\d\d dBm frozen\s+Frozen from R5700-427 \(simulated\)/i);
});
