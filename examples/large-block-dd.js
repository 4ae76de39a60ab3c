// 10 to 25 MHz by direct digitising. The shift brings 17.5 MHz to the middle; the axis stays true RF.
// On the simulator it prints: -50.0 dBm at 13.56 MHz
import { computePsd, findPeaks, trimSpectrum } from 'fieldsweep';
import { megahertz, withAnalyzer } from './support/unit.js';

await withAnalyzer(async (rtsa) => {
  await rtsa.configure({ mode: 'DD', decimation: 4, shiftHz: -17.5e6 });
  const spectrum = computePsd(await rtsa.captureBlock({ samples: 2 ** 20 }), { rbwHz: 1e3 });
  const [peak] = findPeaks(trimSpectrum(spectrum, { lowHz: 10e6, highHz: 25e6 }));
  console.log(`${peak.level.toFixed(1)} dBm at ${megahertz(peak.frequencyHz)}`);
});
