import { exportRecording } from 'fieldsweep';
import { median, report, scratch, secondsOf } from './support/common.js';
import { answerMs, framesPerSecond, withPage } from './support/page.js';

const START_MS = Date.UTC(2026, 0, 1);
const NOISE = Float32Array.from(
  { length: 8000 },
  () => -1e-10 * Math.log(Math.random() * Math.random() * Math.random() * Math.random()),
);

/** One sweep of 4,000 bins a second, with 20 carriers, on a winding track across a city. */
function writeDrive(name, sweeps) {
  const fixAt = (n) => ({
    latitude: 45.3 + 0.05 * Math.sin(n / 310),
    longitude: -75.8 + 0.11 * Math.sin(n / 533),
    altitudeM: null,
    speedMps: null,
    trackDeg: null,
  });
  const reports = Array.from({ length: sweeps }, (_, n) => ({ timeMs: START_MS + 1000 * n, fix: fixAt(n) }));
  async function* read() {
    for (const [n, { timeMs }] of reports.entries()) {
      const power = NOISE.slice((n * 37) % 4000).slice(0, 4000);
      for (let bin = 100; bin < 4000; bin += 200) power[bin] = 10 ** (Math.sin(n / 200 + bin) - 7);
      yield {
        kind: 'spectrum',
        spectrum: { startHz: 800e6, binHz: 50e3, rbwHz: 75e3, window: 'hann', unit: 'dBm', flags: [], timeMs, power },
      };
    }
  }
  const info = { startMs: START_MS, endMs: START_MS + 1000 * sweeps, instrument: null };
  return exportRecording({ info, fixes: { reports, lifetimeMs: 3000 }, events: [], settings: [], read }, scratch(name));
}

await writeDrive('short.fsweep', 3000);
await writeDrive('long.fsweep', 30_000);
await withPage(async ({ page, press, type }) => {
  await press('Survey');
  for (const [name, sweeps] of [
    ['short', 3000],
    ['long', 30_000],
  ]) {
    await press('Open');
    const scanS = await secondsOf(async () => {
      await page.getByRole('button', { name: `${name}.fsweep` }).click();
      await page.getByText(`${sweeps} sweeps`).waitFor();
      await page.waitForFunction(() => !document.querySelector('footer').textContent.includes('scanning'), null, {
        polling: 100,
      });
    });
    report(`${sweeps} sweeps of 4,000 bins: open and scan`, `${scanS.toFixed(1)} s`);
  }
  await press('Stop');
  await type('Channel centre', '900M');
  const recolourMs = (width) => answerMs(page, 'Channel width', `${width}M`, '[aria-label=Legend]', `${width} MHz at`);
  const narrowMs = [];
  for (const width of [2, 3, 4, 5, 6]) narrowMs.push(await recolourMs(width));
  report(
    'recolour for a new band of a few MHz, and of 190 MHz',
    `${median(narrowMs).toFixed(0)} ms, ${(await recolourMs(190)).toFixed(0)} ms`,
  );

  await page.mouse.move(900, 350);
  await page.mouse.down();
  let fps = null;
  void framesPerSecond(page, 5).then((measured) => (fps = measured));
  for (let step = 0; fps === null; step++) {
    await page.mouse.move(900 + 200 * Math.sin(step / 20), 350 + 100 * Math.sin(step / 13));
  }
  report('panning the map', `${fps.toFixed(1)} fps`);
});
