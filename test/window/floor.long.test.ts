import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { siteScene } from '../support/air';
import { openWindow } from '../support/browser';
import { simulate } from '../support/signals';

test("an uplink's floor has risen since the last visit, and one resource block holds a carrier", async (context) => {
  const [clean, faulty] = [
    await simulate(siteScene('clean'), { paced: true }),
    await simulate(siteScene('faulty'), { paced: true }),
  ];
  const { page, user, folder } = await openWindow(context, clean.address);
  const result = page.getByRole('group', { name: 'Noise floor result', exact: true });
  async function measure() {
    await user.press('Measure the floor');
    await expect.poll(() => result.innerText(), { timeout: 20_000 }).toMatch(/^-\d+\.\d dBm\/Hz\s+B5 uplink/);
    return user.number('Noise floor result', 'dBm/Hz');
  }
  await user.press('Compare');
  await user.press('Noise floor');
  await user.press('LTE uplink');
  await user.type('EARFCN', '2490');
  await user.type('Measure for', '1 s');
  const before = await measure();
  await user.press('Keep this as one');
  await result.getByText(/over the reference/).waitFor();

  await user.press('Connect');
  await user.type('Address', faulty.address);
  await result.getByText('Old', { exact: true }).waitFor();
  // The last site's floor is on screen, and must not get into this one's case.
  const snapshotFile = () =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).find((name) =>
      /(?<!\.part)[\\/]snapshot\.json$/.test(name),
    );
  // It is refused until the new receiver has a trace.
  await expect
    .poll(async () => snapshotFile() ?? (await user.press('Snapshot')), { interval: 2000 })
    .toBeTypeOf('string');
  expect(readFileSync(join(folder, snapshotFile()!), 'utf8')).not.toContain('B5 uplink');
  expect((await measure()) - before).toBeWithin(0.3, 6.19);
  await result.getByText(/^\+6\.[0-4] dB over the reference/).waitFor();
  await result.getByText(/over the band's floor.*at RB 26/).waitFor();
  await user.press('Rows');
  await expect.poll(() => user.rows('Floor').count()).toBeGreaterThan(3);
});
