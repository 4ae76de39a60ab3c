import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { startSimulator } from '../../src-main';
import { LocalPlane } from '../../src-shared/local-plane';
import { openWindow } from '../support/browser';
import { hasThirdParty, NO_THIRD_PARTY, thirdParty } from '../support/files';

const plane = new LocalPlane({ latitude: 48, longitude: 11 });

/** The mean column of the map's pixels that have the colour of a line of the legend. */
const columnOf = (page: Page, name: string) =>
  page.evaluate((name) => {
    const line = [...document.querySelectorAll('[aria-label=Legend] p')].find((each) =>
      each.textContent!.includes(name),
    );
    const rgb = line!.querySelector('b')!.style.background.match(/\d+/g)!.map(Number);
    const canvas = document.querySelector<HTMLCanvasElement>('.leaflet-overlay-pane canvas')!;
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
    let [total, count] = [0, 0];
    for (let at = 0; at < data.length; at += 4) {
      if (rgb.every((value, part) => data[at + part] === value)) {
        [total, count] = [total + ((at / 4) % canvas.width), count + 1];
      }
    }
    return total / count;
  }, name);

test(
  'a drive past two cells shows each as the best on its side, also after a kill',
  { timeout: 180_000 },
  async (context) => {
    const signals = [7, 8].map((pci, side) => ({
      kind: 'lte' as const,
      frequencyHz: 806e6,
      levelDbm: -45,
      pci,
      emitter: { ...plane.toPlace(500 * side, 150), exponent: 3.5, shadowingDb: 0 },
    }));
    const route = { speedMps: 40, points: [plane.toPlace(0, 0), plane.toPlace(500, 0), plane.toPlace(250, -100)] };
    const simulator = await startSimulator({ scene: { signals, route } });
    onTestFinished(() => simulator.close());
    const { page, user, folder, restart } = await openWindow(context, simulator.address, { firstScreen: true });
    const showBestServer = async () => {
      await user.choose('Map', 'Best server');
      await expect.poll(() => user.text('Legend'), { timeout: 90_000 }).toMatch(/PCI [78].*PCI [78]/s);
      await user.press('Show the whole track');
      await expect
        .poll(async () => (await columnOf(page, 'PCI 8')) - (await columnOf(page, 'PCI 7')))
        .toBeGreaterThan(20);
    };
    // This starts a case, which the log then belongs to.
    await user.press('Snapshot');
    await user.press('Coverage');
    await user.press('Drive');
    await user.type('Carrier centre', '806M');
    await user.press('Add the channel');
    await user.press('Start a drive');
    await expect.poll(() => user.text('Latest readings')).toMatch(/LTE at 806 MHz\s+PCI [78] · -\d+\.\d dBm/);
    await showBestServer();

    await restart();
    await user.press('Coverage');
    await user.press('Drive');
    await showBestServer();
    await user.press('Drive report…');
    await user.press('Save as HTML…');
    await page.getByRole('dialog').getByRole('button', { name: /^Save/ }).click();
    await page.getByText(/^Saved drive.*html/).waitFor();
    const report = readdirSync(folder).find((name) => name.endsWith('.html'))!;
    expect(readFileSync(join(folder, report), 'utf8')).toMatch(
      /SIMULATED.*LTE at 806 MHz · Best server:<\/b> PCI [78] on/s,
    );

    const drives = join(
      folder,
      readdirSync(folder).find((name) => name.startsWith('Visit'))!,
      'drives',
    );
    copyFileSync(join(drives, readdirSync(drives)[0]), join(folder, 'first.fsdrive'));
    await user.press('Start a drive');
    await user.press('Continue the last case');
    await page.getByRole('group', { name: 'Coverage of the route' }).waitFor();
    await expect.poll(() => user.text('Latest readings')).toMatch(/Nothing over|PCI/);
    await user.press('Stop the drive');
    await expect.poll(() => readdirSync(drives).filter((name) => name.endsWith('.fsdrive'))).toHaveLength(2);

    await user.unfold('More about the drive');
    await user.press('Join to the log before');
    await expect.poll(() => user.text('Drive')).toMatch('_joined.fsdrive');

    // A note makes the live run worth a question, but a drive opens beside it.
    await page.keyboard.press('t');
    await user.type('Note', 'Bridge');
    await page.getByRole('dialog').waitFor({ state: 'hidden' });
    await user.press('Open');
    await user.press(/first\.fsdrive/);
    await expect.poll(() => user.text('Drive')).toMatch('first.fsdrive');
  },
);

test('a real phone log is mapped, with no count of servers', async (context) => {
  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  const { page, user, folder } = await openWindow(context, undefined, { firstScreen: true });
  copyFileSync(thirdParty('other-tools/gnettrack-1.csv'), join(folder, 'phone.csv'));
  await user.press('Open');
  await user.press(/phone\.csv/);
  await expect.poll(() => user.text('Drive')).toMatch('phone.csv');
  await user.press('Close the drive');
  await user.press('Open a drive…');
  await user.press(/phone\.csv/);
  await expect.poll(() => user.text('Legend')).toMatch(/RSRP of the serving cell, 4G and 5G.*Not measured/s);
  // It is in Ireland, and the simulator's position in Canada must not pull the map away.
  await expect.poll(() => columnOf(page, '-95 to -85 dBm')).toBeGreaterThan(0);
  await user.choose('Map', 'Servers within 6 dB');
  await expect.poll(() => user.text('Coverage of the route')).toMatch('The count of servers is not known');
});
