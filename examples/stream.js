// A gap-free stream. Leaving the loop stops the analyzer and drains the socket.
// On the simulator it prints: 100 packets, 0 samples lost
import { withAnalyzer } from './support/unit.js';

await withAnalyzer(async (rtsa) => {
  await rtsa.configure({ mode: 'SH', centerHz: 2450e6, decimation: 32 });
  let packets = 0;
  let lostSamples = 0;
  for await (const block of rtsa.stream({ startId: 1234 })) {
    lostSamples += block.lostSamples;
    if (++packets === 100) break;
  }
  console.log(`${packets} packets, ${lostSamples} samples lost`);
});
