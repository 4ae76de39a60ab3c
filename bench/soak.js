import { setTimeout as sleep } from 'node:timers/promises';
import { report, residentMb, startEngine, startSimulator } from './support/common.js';

const MINUTES = 30;
const engine = await startEngine();
await engine.view(750e6, 970e6);
await engine.call('connect', { address: await startSimulator('paced') });
for (let minute = 1; minute <= MINUTES; minute++) {
  await sleep(60_000);
  await Promise.all([engine.call('getTrack'), engine.call('getSignals')]);
  if (minute === 1 || minute % 5 === 0) {
    report(`live, resident after ${minute} min`, `${residentMb()} MB`);
  }
}
process.exit();
