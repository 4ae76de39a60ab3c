import { _electron } from 'playwright-core';
import { findElectron, hasDisplay, rootFlags } from '../build/electron-runtime.js';
import { median, report, ROOT } from './support/common.js';

async function startMs() {
  const app = await _electron.launch({ executablePath: findElectron(), args: [ROOT, ...rootFlags()] });
  const page = await app.firstWindow();
  await page.waitForFunction(() => performance.getEntriesByName('first-trace').length > 0, null, { polling: 500 });
  const paintedMs = await page.evaluate(
    () => performance.timeOrigin + performance.getEntriesByName('first-trace')[0].startTime,
  );
  const createdMs = await app.evaluate(() => Date.now() - 1000 * process.uptime());
  await app.close();
  return paintedMs - createdMs;
}

if (findElectron() && hasDisplay()) {
  const times = [];
  while (times.length < 5) times.push(await startMs());
  report('desktop app, process start to first trace, median of 5', `${(median(times) / 1000).toFixed(2)} s`);
} else {
  console.log('  Skipped: this needs a display and the Electron runtime.');
}
