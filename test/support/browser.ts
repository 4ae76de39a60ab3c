import { once } from 'node:events';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, type TestContext } from 'vitest';
import { LIGHT_BROWSER } from '../../build/browser.js';
import { calmPage } from './calm-page';
import { scratch, startCli } from './files';
import { userOf } from './user.js';

/** Under CI on Linux, where every server can be installed, what would be skipped fails. */
export function need(context: TestContext, present: unknown, advice: string) {
  if (!present && process.env.CI === 'true' && process.platform === 'linux') throw new Error(advice);
  context.skip(!present, advice);
}

/** Those that stand beside the spectrum. Each task follows its job, so that they can be pressed in turn. */
export const JOBS_AND_TASKS = [
  'Signals',
  'Channels',
  'Occupancy',
  'Compare',
  'Test',
  'Standard',
  'ACPR',
  'Harmonics',
  'Spurious',
  'Bursts',
  'Names',
  'Listen',
];

interface WindowOptions {
  /** Default 1280×720. */
  size?: readonly [width: number, height: number];
  /** A touch screen and no mouse. */
  touch?: boolean;
  /** Leaves the window as it starts. Otherwise More is opened. */
  firstScreen?: boolean;
}

/** The web host and a browser on it. Any error in the page, or request that leaves the host, fails the test. */
export async function openWindow(context: TestContext, address?: string, options: WindowOptions = {}) {
  const { size: [width, height] = [1280, 720], touch = false, firstScreen = false } = options;
  need(
    context,
    LIGHT_BROWSER.executablePath,
    'No Chrome, Chromium or Edge was found. Install one, as with: sudo apt-get install chromium',
  );
  const folder = scratch();
  const home = scratch();
  const serve = () => startCli(['serve', '--folder', folder], { FIELDSWEEP_HOME: home });
  let { line: url, child } = await serve();
  const browser = await chromium.launch(LIGHT_BROWSER);
  const page = await browser.newPage({ viewport: { width, height }, hasTouch: touch });
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  await page.route(
    (target) => target.origin !== new URL(url).origin,
    (route) => {
      faults.push(route.request().url());
      return route.abort();
    },
  );
  onTestFinished(async () => {
    await browser.close();
    expect(faults).toEqual([]);
  });
  page.setDefaultTimeout(20_000);
  await page.addInitScript(calmPage);
  await page.goto(url);
  const user = userOf(page);
  if (address) {
    await user.press('Connect');
    await user.type('Address', address);
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  }
  await page.getByText(/RBW \d/).waitFor();
  const showSettings = page.getByRole('button', { name: 'More', exact: true });
  if (!firstScreen) await showSettings.click();
  /** Kills the host, and opens the window of a new one with the same settings and folder. */
  async function restart() {
    await page.goto('about:blank');
    child.kill('SIGKILL');
    await once(child, 'exit');
    ({ line: url, child } = await serve());
    await page.goto(url);
    await page.getByText(/RBW \d/).waitFor();
  }
  return { page, user, folder, home, restart };
}
