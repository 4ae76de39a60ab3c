// The 24-bit, 100 kHz path.
// On the simulator it prints: -30.0 dBm at 2450.020000 MHz
import { findPeaks } from 'fieldsweep';
import { megahertz, withAnalyzer } from './support/unit.js';

await withAnalyzer(async (rtsa) => {
  await rtsa.configure({ mode: 'HDR', centerHz: 2450e6 });
  await rtsa.frontEnd.setHdrGainDb(25);
  const [peak] = findPeaks(await rtsa.captureSpectrum({ rbwHz: 30 }));
  console.log(`${peak.level.toFixed(1)} dBm at ${megahertz(peak.frequencyHz, 6)}`);
});
