// A whole swept spectrum. Its size is known beforehand.
// On the simulator it prints: points from 0.01 MHz to 8000.0
import { binFrequencyHz, flagWarnings, levelsDb } from 'fieldsweep';
import { megahertz, withAnalyzer } from './support/unit.js';

await withAnalyzer(async (rtsa) => {
  const settings = { startHz: 9e3, stopHz: 8e9, rbwHz: 100e3, attenuationDb: 0 };
  const { points } = rtsa.planSweep(settings);
  const spectrum = await rtsa.sweep(settings);
  console.log(
    `${points} points from ${megahertz(spectrum.startHz)} to ${megahertz(binFrequencyHz(spectrum, points - 1))}`,
  );
  console.log('The first levels in dBm:', levelsDb(spectrum).slice(0, 3), ...flagWarnings(spectrum.flags));
});
