import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { paletteImageUrl } from '../../src-main/files/report/png';
import { distanceM, LocalPlane } from '../../src-shared/local-plane';
import { trackRgb } from '../../src-shared/map-colours';
import { openWindow } from '../support/browser';
import { toneBytes } from '../support/containers';
import { fileWith } from '../support/files';
import { cornerShareOf } from '../support/pictures';
import { served } from '../support/servers';
import { simulate, tone } from '../support/signals';
import { meta } from '../support/tone-files';

type User = Awaited<ReturnType<typeof openWindow>>['user'];
const plane = new LocalPlane({ latitude: 48, longitude: 11 });
const mapOf = (page: Page) => page.getByRole('application', { name: 'Map of the track' });
const estimateOf = async (user: User) => ({
  latitude: await user.number('Location', '?° N'),
  longitude: await user.number('Location', '?° E'),
});

/** How many pixels of the map's own canvas have a colour of the dark theme. */
const pixelsOf = (page: Page, rgb: number[]) =>
  page.locator('.leaflet-overlay-pane canvas').evaluate((canvas: HTMLCanvasElement, rgb) => {
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let at = 0; at < data.length; at += 4) count += +rgb.every((value, part) => data[at + part] === value);
    return count;
  }, rgb);
const REGION_RGB = [0xf4, 0x72, 0xb6];
const NEXT_RGB = [0x4a, 0xde, 0x80];

const emitter = plane.toPlace(190, 70);
/** A figure of eight around the emitter. */
function writeDrive(folder: string) {
  const rows = Array.from({ length: 200 }, (_, step) => {
    const place = plane.toPlace(300 * Math.cos(step / 32), 200 * Math.sin(step / 16));
    return `${place.latitude},${place.longitude},${-30 * Math.log10(distanceM(place, emitter)) + Math.sin(step)}\n`;
  });
  fileWith('drive.csv', `latitude,longitude,level\n${rows.join('')}`, folder);
}

test('a level log is drawn and located on a file with no positions, and bearings alone locate too', async (context) => {
  const { page, user, folder } = await openWindow(context);
  writeDrive(folder);
  fileWith('still.sigmf-meta', meta({ 'core:datatype': 'ci16_le' }), folder);
  fileWith('still.sigmf-data', toneBytes('ci16_le'), folder);
  await user.press('Open');
  await user.press(/still/);
  await page.getByRole('heading', { name: /still/ }).waitFor();
  await user.press('Hunt');
  await expect.poll(() => user.text('Legend')).toMatch('No positions');

  await user.press('Level log…');
  await user.press(/drive\.csv/);
  await expect.poll(() => user.text('Legend')).toMatch('drive.csv');
  await expect.poll(() => page.locator('.leaflet-control-scale-line').innerText()).toMatch(/^\d+ m$/);
  await user.press('Locate the emitter');
  expect(distanceM(await estimateOf(user), emitter)).toBeLessThan(80);
  expect(await user.text('Location')).toMatch('Drive next');
  expect(await pixelsOf(page, REGION_RGB)).toBeGreaterThan(20);
  expect(await pixelsOf(page, NEXT_RGB)).toBeGreaterThan(10);

  // Readings that lie closer than the shadowing distance count as one, so a longer distance leaves more doubt.
  const radiusM = () => user.number('Location', 'm with');
  const usualM = await radiusM();
  await user.type('Shadowing', '150');
  await expect.poll(radiusM).toBeGreaterThan(usualM);

  await user.press('Export the plot as PNG');
  await user.type('Name', 'survey');
  await page.getByText('Saved survey.png').waitFor();
  const box = (await mapOf(page).boundingBox())!;
  const plot = (await page.getByLabel(/^Spectrum\./).boundingBox())!;
  expect(readFileSync(join(folder, 'survey.png')).readUInt32BE(20)).toBeGreaterThan(box.height + plot.height);

  await user.press('Remove the level log');
  await expect.poll(() => user.text('Legend')).toMatch('No positions');
  expect(await page.getByRole('button', { name: 'Locate the emitter' }).isDisabled()).toBe(true);

  const click = (x: number, y: number) => page.mouse.click(box.x + x, box.y + y);
  const list = page.getByRole('table', { name: 'Bearings', exact: true }).locator('tbody');
  await user.unfold('Bearings');
  await user.type('Uncertainty', '4');
  await user.press('Draw on the map');
  await click(200, 300);
  await click(300, 200);
  await user.press('Bearings table');
  await expect.poll(() => list.innerText()).toMatch(/4[45]\.\d°\s+4°/);
  await page.keyboard.press('g');
  await expect.poll(() => user.text('Location')).toMatch('bearings must cross');

  await user.press('Pick a place');
  await click(500, 300);
  await user.press('Magnetic');
  await user.type('Bearing', '320');
  await user.press('Add the bearing');
  await page.getByText('Type the declination first.').waitFor();
  await user.type('Declination', '-5');
  await user.press('Add the bearing');
  await user.press('Bearings table');
  await expect.poll(() => list.innerText()).toMatch('315.0°');
  await expect.poll(() => user.text('Location')).toMatch(/from 2 bearings\.\s+Take the next bearing/);

  // They were taken with no channel, so they are no channel's until they are given to it.
  await user.type('Channel centre', '26g');
  const unused = list.getByRole('row', { name: /^Unused/ });
  for (const left of [2, 1]) {
    await expect.poll(() => unused.count()).toBe(left);
    await unused.getByRole('button', { name: 'Use here' }).first().click();
  }
  await expect.poll(() => user.text('Location')).toMatch('from 2 bearings');

  await user.press('Remove bearing 1');
  await user.press('Cancel');
  expect(await list.getByRole('row').count()).toBe(2);
  await user.press('Remove bearing 1');
  await user.press('Delete');
  await expect.poll(() => user.text('Location')).toMatch('bearings must cross');
  expect(await list.getByRole('row').count()).toBe(1);
  expect(await pixelsOf(page, REGION_RGB)).toBe(0);
});

test('the full-screen meter holds the peak, shows overload, and never shows an old level as live', async (context) => {
  const { address } = await simulate([tone(1e9, -50), tone(1.1e9, 15)], { paced: true });
  const { page, user } = await openWindow(context, address);
  await user.type('Span', '10M');
  await user.type('Centre', '1g');
  await user.press('Hunt');
  await user.type('Channel centre', '1g');
  await user.press('Full-screen meter');
  const meter = page.getByRole('dialog', { name: 'Full-screen meter' });
  const state = () => meter.getByRole('status').innerText();
  await expect.poll(state).toBe('Live');
  await expect.poll(() => user.number('Level', 'dBm')).toBeWithin(1, -50);
  await expect.poll(() => user.number('Peak', 'dBm')).toBeWithin(1, -50);

  await page.evaluate(() => (document.activeElement as HTMLElement).blur());
  await page.keyboard.press('Space');
  await expect.poll(state).toBe('Not live. The run is stopped.');
  expect(await user.number('Level', 'dBm')).toBeNaN();
  expect(await user.number('Peak', 'dBm')).toBeWithin(1, -50);
  // A last sweep may still be on its way.
  await expect.poll(() => user.press('Reset the peak').then(() => user.number('Peak', 'dBm'))).toBeNaN();
  await user.press('Resume');
  await expect.poll(state).toBe('Live');
  await page.keyboard.press('Escape');
  await meter.waitFor({ state: 'detached' });

  await user.type('Centre', '1.1g');
  await user.type('Channel centre', '1.1g');
  await user.press('Full-screen meter');
  await expect.poll(state).toMatch('overloaded');
  await expect.poll(() => user.text('Peak')).toMatch('not valid');
});

test('the full-screen meter drops its level when the analyzer goes away', async (context) => {
  const simulator = await simulate([tone(1e9, -50)], { paced: true });
  const { page, user } = await openWindow(context, simulator.address);
  await user.press('Hunt');
  await user.press('Full-screen meter');
  const state = () => page.getByRole('dialog').getByRole('status').innerText();
  await expect.poll(state).toBe('Live');
  await simulator.close();
  await expect.poll(state).toBe('Not live. No new reading is coming.');
  expect(await user.number('Level', 'dBm')).toBeNaN();
});

test("on a live run the map shows a far log, and its picture takes a server's tiles only if that allows it", async (context) => {
  const tile = Buffer.from(paletteImageUrl(Uint8Array.of(0), 1, [[255, 0, 0]]).split(',')[1], 'base64');
  const referers = new Set<unknown>();
  const server = createServer(({ url, headers }, response) => {
    referers.add(headers.referer);
    response.writeHead(200, url?.startsWith('/open') ? { 'Access-Control-Allow-Origin': '*' } : {}).end(tile);
  });
  onTestFinished(() => server.closeAllConnections());
  const origin = `http://127.0.0.1:${await served(server)}`;
  const { page, user, folder } = await openWindow(context);
  await page.route(`${origin}/**`, (route) => route.continue());
  writeDrive(folder);
  await user.press('Hunt');
  await user.press('Level log…');
  await user.press(/drive\.csv/);
  await expect.poll(() => user.text('Legend')).toMatch('drive.csv');
  await expect.poll(() => pixelsOf(page, trackRgb(0))).toBeGreaterThan(20);

  // The track crosses itself in the middle of the map. Its readings have no times to go back to.
  await mapOf(page).click();
  for (const kind of ['open', 'closed']) {
    await user.press('Street map…');
    await user.field('Credit').fill('Test tiles');
    await user.type('Tile URL', `${origin}/${kind}/{z}/{x}/{y}.png`);
    await page.locator(`.leaflet-tile-loaded[src*="${kind}"]`).first().waitFor();
    await expect.poll(() => page.locator('.leaflet-tile:not(.leaflet-tile-loaded)').count()).toBe(0);
    await user.press('Export the plot as PNG');
    await user.type('Name', kind);
    await page.getByText(`Saved ${kind}.png`).waitFor();
    expect((await cornerShareOf(page, join(folder, `${kind}.png`), [255, 0, 0])) > 0.5, kind).toBe(kind === 'open');
  }
  expect(await page.getByRole('button', { name: 'LIVE', exact: true }).getAttribute('aria-pressed')).toBe('true');
  // OpenStreetMap asks for a Referer, which must not carry the token.
  expect([...referers]).toEqual([`${new URL(page.url()).origin}/`]);
});
