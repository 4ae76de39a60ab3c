// Starts a packaged app from outside the checkout: once on the simulator, and once on a file.
// Its fuses shut out Node's inspector, so only the page is attached to.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';
import { rootFlags } from './electron-runtime.js';

const START_TIMEOUT_MS = 60_000;
const executable = resolve(process.argv[2]);
const home = mkdtempSync(join(tmpdir(), 'fieldsweep-app-'));

async function readMarker(args, frequency) {
  const options = { cwd: home, env: { ...process.env, FIELDSWEEP_HOME: home }, timeout: START_TIMEOUT_MS };
  const app = spawn(executable, [...rootFlags(), '--remote-debugging-port=0', ...args], options);
  const closed = once(app, 'exit');
  try {
    for await (const line of createInterface(app.stderr)) {
      const [endpoint] = /ws:\/\/\S+/.exec(line) ?? [];
      if (!endpoint) continue;
      const browser = await chromium.connectOverCDP(endpoint);
      const [context] = browser.contexts();
      const page = context.pages()[0] ?? (await context.waitForEvent('page'));
      await page.getByText(/RBW \d/).waitFor();
      await page.getByRole('textbox', { name: 'Frequency', exact: true }).fill(frequency);
      await page.keyboard.press('Enter');
      const reading = await page
        .getByRole('group', { name: 'Marker reading' })
        .getByText(/\d dBm/)
        .innerText();
      await browser.close();
      return parseFloat(reading);
    }
    throw new Error('The app ended before its window opened.');
  } finally {
    app.kill();
    await closed;
  }
}

try {
  copyFileSync(join(import.meta.dirname, '../test/captures/sh.vrt'), join(home, 'a recording.vrt'));
  const [liveDbm, fileDbm] = [await readMarker([], '858.7M'), await readMarker(['a recording.vrt'], '991.2345M')];
  assert.ok(Math.abs(liveDbm + 78) < 2, `The simulator's carrier of -78 dBm read ${liveDbm}.`);
  assert.ok(Math.abs(fileDbm + 30) < 0.3, `The file's tone of -30 dBm read ${fileDbm}.`);
  console.log(`The packaged app read ${liveDbm} dBm live and ${fileDbm} dBm from a file.`);
} finally {
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
}
