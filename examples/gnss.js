// The position by query, and from the context packets.
// On the simulator it prints: By packet: 45.3463
import { withAnalyzer } from './support/unit.js';

await withAnalyzer(async (rtsa) => {
  if (!(await rtsa.gnss.isEnabled())) await rtsa.gnss.setEnabled(true);
  console.log('By query:', (await rtsa.gnss.getPosition()) ?? 'no fix');
  const report = await rtsa.gnss.readContext();
  console.log('By packet:', report?.latitude?.toFixed(4) ?? 'no fix');
});
