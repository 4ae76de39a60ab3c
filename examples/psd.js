// The pure functions, on samples that are already here.
// On the simulator it prints: -30.0 dBm at 2450.02 MHz
import { computePsd, findPeaks, psdSize } from 'fieldsweep';
import { megahertz, withAnalyzer } from './support/unit.js';

await withAnalyzer(async (rtsa) => {
  await rtsa.configure({ mode: 'ZIF', centerHz: 2430e6 });
  const block = await rtsa.captureBlock({ samples: 8192 });
  const spectrum = computePsd(block, { window: 'blackman-harris', removeDc: true, correctIq: true });
  const [peak] = findPeaks(spectrum);
  console.log(`${spectrum.power.length} of ${psdSize(8192, true)} bins are usable`);
  console.log(`${peak.level.toFixed(1)} dBm at ${megahertz(peak.frequencyHz)}`);
});
