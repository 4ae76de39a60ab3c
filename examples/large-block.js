// A large gap-free block in SH, and its power measurements.
// On the simulator it prints: -40 dBm in 10 MHz
import { channelPower, computePsd, occupiedBandwidth } from 'fieldsweep';
import { megahertz, withAnalyzer } from './support/unit.js';

await withAnalyzer(async (rtsa) => {
  await rtsa.configure({ mode: 'SH', centerHz: 2445e6 });
  const block = await rtsa.captureBlock({ samplesPerPacket: 32768, packets: 64 });
  const spectrum = computePsd(block, { rbwHz: 10e3 });
  const channel = { lowHz: 2430e6, highHz: 2444e6 };
  const { widthHz } = occupiedBandwidth(spectrum, channel, 99);
  console.log(`${channelPower(spectrum, channel).toFixed(0)} dBm in ${megahertz(widthHz, 0)}`);
});
