// The band that holds 99% of the power, by sweeping.
// On the simulator it prints: 9.9 MHz
import { megahertz, withAnalyzer } from './support/unit.js';

await withAnalyzer(async (rtsa) => {
  const { widthHz } = await rtsa.sweepOccupiedBandwidth({ startHz: 2430e6, stopHz: 2444e6, rbwHz: 30e3, averages: 50 });
  console.log(megahertz(widthHz, 1));
});
