import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { DOMParser } from '@xmldom/xmldom';
import { expect, test } from 'vitest';
import { distanceM, LocalPlane } from '../../src-shared/local-plane';
import { openWindow } from '../support/browser';
import { simulate, tone } from '../support/signals';

const NOTE = '=1+1 <img src=x onerror=alert(1)> & "co"';

test('with no network: record a drive, reopen it, pick the band, locate, and hand in the report', async (context) => {
  const plane = new LocalPlane({ latitude: -33.87, longitude: 151.2 });
  const emitter = { ...plane.toPlace(170, 90), exponent: 3, shadowingDb: 1 };
  const points = [
    [0, 0],
    [300, 0],
    [300, 250],
    [0, 250],
  ].map(([east, north]) => plane.toPlace(east, north));
  const signals = [tone(868.3e6, -50, { emitter })];
  const { address } = await simulate(signals, { paced: true, scene: { signals, route: { points, speedMps: 60 } } });
  const { page, user, folder } = await openWindow(context, address);
  await page.keyboard.press('r');
  await page.getByText(/Recording [1-9]/).waitFor();
  await page.keyboard.press('t');
  await user.type('Note', NOTE);
  await page.getByText(/Recording (19|[2-9]\d) s/).waitFor({ timeout: 40_000 });
  await user.press('Stop recording');
  await page.getByText(/Saved .*fsweep/).waitFor();
  renameSync(join(folder, readdirSync(folder)[0]), join(folder, "a & b's.fsweep"));

  await user.press('Open');
  await user.press(/a & b's/);
  await page.getByRole('dialog', { name: 'End the live run?' }).waitFor();
  await user.press('Open a file');
  await page.getByRole('heading', { name: "a & b's.fsweep" }).waitFor();
  await user.press('Hunt');
  await user.press('Signals table');
  await page
    .getByRole('table', { name: 'Signals' })
    .getByRole('button', { name: /^868\.[23]/ })
    .click();
  // A signal's centre lies midway between its edge bins, so it is good to half a bin of 62.5 kHz.
  await expect.poll(() => user.number('Legend', 'MHz')).toBeWithin(0.03125, 868.3);
  await user.press('Locate the emitter');
  const latitude = -(await user.number('Location', '?° S'));
  const longitude = await user.number('Location', '?° E');
  expect(distanceM({ latitude, longitude }, emitter)).toBeLessThan(40);

  const saved: Record<string, string> = {};
  for (const [button, extension] of [
    ['Report', 'html'],
    ['KML…', 'kml'],
    ['CSV…', 'csv'],
    ['GeoJSON…', 'geojson'],
  ]) {
    await user.press(button);
    if (extension === 'html') await user.press('Save as HTML…');
    await user.type('Name', 'site');
    await page.getByText(`Saved site.${extension}`).waitFor();
    saved[extension] = readFileSync(join(folder, `site.${extension}`), 'utf8');
  }
  const names = [...new DOMParser().parseFromString(saved.kml, 'text/xml').getElementsByTagName('name')].map(
    (name) => name.textContent,
  );
  expect(names).toEqual(expect.arrayContaining(["a & b's.fsweep", NOTE, 'Estimated emitter']));
  expect(saved.csv).toMatch(`"'=1+1 <img`);
  expect(JSON.parse(saved.geojson).features[5].geometry.coordinates).toEqual([
    expect.closeTo(151.2, 1),
    expect.closeTo(-33.87, 1),
  ]);
  await page.keyboard.press('t');
  await page.getByText(NOTE).waitFor();

  await page.goto('about:blank');
  await page.setContent(saved.html);
  expect(await page.locator('img, script').count()).toBe(0);
  expect(await page.locator('body').innerText()).toSatisfy((text: string) =>
    [NOTE, 'R5700-427', `${(-latitude).toFixed(5)}° S`].every((part) => text.includes(part)),
  );
});
