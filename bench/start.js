import { _electron } from 'playwright-core';
import { findElectron, hasDisplay, rootFlags } from '../build/electron-runtime.js';
import { median, report, ROOT } from './support/common.js';

async function startMs() {
  const app = await _electron.launch({ executablePath: findElectron(), args: [ROOT, ...rootFlags()] });
  const page = await app.firstWindow();
  await page.waitForFunction(() => performance.getEntriesByName('first-axes').length > 0, null, { polling: 500 });
  const markedMs = await page.evaluate(() =>
    ['first-trace', 'first-axes'].map(
      (name) => performance.timeOrigin + performance.getEntriesByName(name)[0].startTime,
    ),
  );
  const createdMs = await app.evaluate(() => Date.now() - 1000 * process.uptime());
  await app.close();
  return markedMs.map((timeMs) => timeMs - createdMs);
}

if (findElectron() && hasDisplay()) {
  const times = [];
  while (times.length < 5) times.push(await startMs());
  ['first trace', 'Plotly loaded'].forEach((what, index) => {
    const medianS = median(times.map((run) => run[index])) / 1000;
    report(`desktop app, process start to ${what}, median of 5`, `${medianS.toFixed(2)} s`);
  });
} else {
  console.log('  Skipped: this needs a display and the Electron runtime.');
}
