// The strongest signal in a span, with a cable's loss of 2 dB added back.
// On the simulator it prints: -28.0 dBm at 2450.02 MHz
import { megahertz, withAnalyzer } from './support/unit.js';

await withAnalyzer(async (rtsa) => {
  const peak = await rtsa.sweepPeak({ startHz: 2e9, stopHz: 3e9, rbwHz: 50e3, offsetDb: 2 });
  console.log(`${peak.level.toFixed(1)} dBm at ${megahertz(peak.frequencyHz)}`);
});
