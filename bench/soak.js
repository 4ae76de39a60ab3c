// Days of a live run in minutes: the simulator is unpaced, and its clock is hurried so that each sweep is a survey row.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { report, residentMb, startEngine, startSimulator, until } from './support/common.js';

const HURRY = 300;
const DURATION_S = Number(process.env.BENCH_SECONDS ?? 360);
const REPORTS = 24;
const support = (name) => join(import.meta.dirname, 'support', name);

if (!globalThis.gc) {
  const flags = ['--expose-gc', '--require', support('heap-probe.cjs')];
  execFileSync(process.execPath, [...flags, import.meta.filename], { stdio: 'inherit' });
  process.exit();
}

const engine = await startEngine();
await engine.view(850e6, 880e6);
Object.assign(process.env, { BENCH_HURRY: HURRY, NODE_OPTIONS: `--require ${JSON.stringify(support('hurry.cjs'))}` });
// One step with as many bins as a row can have, so that the survey soon reaches its bound of bytes.
await engine.call('set', { centerHz: 865e6, spanHz: 30e6, rbwHz: 5e3, sweepIntervalS: 0 });
await engine.call('connect', { address: await startSimulator('unpaced') });
await until(() => engine.state.timeline.toMs > 0, 30);
const probe = new BroadcastChannel('heap');
const mb = (bytes) => (bytes / 1e6).toFixed(0);
for (let count = 1; count <= REPORTS; count++) {
  await sleep((1000 * DURATION_S) / REPORTS);
  const resident = residentMb();
  const [track] = await Promise.all([engine.call('getTrack'), engine.call('getSignals')]);
  probe.postMessage(null);
  const [{ data }] = await once(probe, 'message');
  const { fromMs, toMs } = engine.state.timeline;
  report(
    `after ${((toMs - fromMs) / 3.6e6).toFixed(1)} simulated hours, with ${track.levels.length} rows`,
    `${resident} MB resident; alive: ${mb(data.heapUsed)} MB of objects, ${mb(data.arrayBuffers)} MB of buffers`,
  );
}
process.exit();
