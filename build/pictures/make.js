// Makes the manual's pictures by following its steps on the simulator: `npm run pictures`, or with names for some of them.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { LIGHT_BROWSER } from '../browser.js';
import { SCENES } from './scenes.js';
import { posingUserOf } from './user.js';

const ROOT = join(import.meta.dirname, '../..');
const STEP_TIMEOUT_MS = 60_000;

async function makePicture(browser, name) {
  const home = mkdtempSync(join(tmpdir(), 'fieldsweep-pictures-'));
  const env = { ...process.env, FIELDSWEEP_HOME: home };
  const children = [];
  const start = (program, ...words) => {
    children.push(spawn(program, words, { env, cwd: home }));
    return children.at(-1);
  };
  const fieldsweep = (...words) => start(process.execPath, join(ROOT, 'out/main/cli.cjs'), ...words);
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  try {
    page.setDefaultTimeout(STEP_TIMEOUT_MS);
    const [url] = await once(fieldsweep('serve', '--folder', home).stdout, 'data');
    await page.goto(String(url).trim());
    const user = posingUserOf(page);
    await user.see(/RBW \d/);
    // The simulator's cells are in Europe's bands.
    await page.getByRole('combobox', { name: 'Your region' }).selectOption({ label: 'Europe' });
    await page.getByRole('button', { name: 'Confirm' }).click();
    await SCENES[name](user, { home, start, fieldsweep });
    for (const button of (await page.getByRole('button', { name: 'Dismiss' }).all()).reverse()) await button.click();
    await page.mouse.move(0, 0);
    await user.wait(0.6);
    await page.screenshot({ path: join(ROOT, 'docs', name === 'window' ? '' : 'pictures', `${name}.png`) });
    console.log(name);
  } catch (error) {
    const path = join(tmpdir(), `fieldsweep-${name}.png`);
    await page.screenshot({ path });
    console.error(`The steps for "${name}" failed, at ${path}. ${error.message}`);
    process.exitCode = 1;
  } finally {
    await page.close();
    for (const child of children.reverse()) if (child.kill()) await once(child, 'exit');
    rmSync(home, { recursive: true });
  }
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENES);
const unknown = names.find((name) => !(name in SCENES));
if (unknown) throw new Error(`There is no picture "${unknown}". There are ${Object.keys(SCENES).join(', ')}.`);
const browser = await chromium.launch(LIGHT_BROWSER);
for (const name of names) await makePicture(browser, name);
await browser.close();
