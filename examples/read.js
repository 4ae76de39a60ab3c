// One data packet, with its context.
// On the simulator it prints: 1024 IQ samples at 2450.00 MHz
import { decodeSamples } from 'fieldsweep';
import { megahertz, withAnalyzer } from './support/unit.js';

await withAnalyzer(async (rtsa) => {
  await rtsa.configure({ mode: 'ZIF', centerHz: 2450e6 });
  await rtsa.arm({ samplesPerPacket: 1024, packets: 1 });
  const packet = await rtsa.readData();
  const { i, q } = decodeSamples(packet);
  console.log(`${i.length} IQ samples at ${megahertz(packet.context.centerHz)}, the first ${i[0]}, ${q[0]}`);
});
