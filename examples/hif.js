// Sends the high IF to its connector, for another instrument, and then back to the digitizer.
// On the simulator it prints: The IF is at 1200.00 MHz
import { megahertz, withAnalyzer } from './support/unit.js';

await withAnalyzer(async (rtsa) => {
  await rtsa.configure({ mode: 'SH', centerHz: 2450e6 });
  await rtsa.frontEnd.setOutputMode('HIF');
  console.log(`The IF is at ${megahertz(await rtsa.frontEnd.getIfFrequencyHz(-1))}`);
  await rtsa.frontEnd.setOutputMode('DIGITIZER');
}, 'R5550-427');
