// The power in a band, by sweeping it.
// On the simulator it prints: -40 dBm
import { withAnalyzer } from './support/unit.js';

await withAnalyzer(async (rtsa) => {
  const power = await rtsa.sweepChannelPower({ startHz: 2430e6, stopHz: 2444e6, rbwHz: 30e3, averages: 50 });
  console.log(`${power.toFixed(0)} dBm`);
});
