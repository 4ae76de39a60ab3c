import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, rmSync, statfsSync } from 'node:fs';
import { CLI, median, report, residentMb, scratch, secondsOf, startEngine, until } from './support/common.js';

const raw = scratch('noise_100M_10Msps.cs16');
const recording = scratch('noise.fsweep');

/** In a process of its own, so that its memory is that of one file. */
async function measure(file) {
  const engine = await startEngine();
  await engine.view(95e6, 105e6);
  let peakMb = 0;
  setInterval(() => (peakMb = Math.max(peakMb, residentMb())), 50);
  const openS = await secondsOf(() => engine.call('open', { file }).then(() => until(() => engine.picture?.spectrum)));
  await engine.call('playback', { playing: false });
  const seeksS = [];
  for (let count = 1; count <= 20; count++) {
    const timeMs = 1000 * ((count * 193) % 499);
    seeksS.push(
      await secondsOf(() =>
        engine.call('seek', { timeMs }).then(() => until(() => Math.abs(engine.picture.timeMs - timeMs) < 1)),
      ),
    );
    await new Promise((done) => setTimeout(done, 100));
  }
  const scanS = await secondsOf(() => until(() => engine.state.survey.share === 1));
  const seeks = `seeks ${(1000 * median(seeksS)).toFixed(0)} ms (worst ${(1000 * Math.max(...seeksS)).toFixed(0)})`;
  report(
    `20 GB .${file.split('.').at(-1)}`,
    `first picture ${openS.toFixed(2)} s, ${seeks}, ${peakMb} MB, overview after ${scanS.toFixed(0)} s more`,
  );
  process.exit();
}

const { bavail, bsize } = statfsSync(scratch('.'));
if (process.argv[2]) {
  await measure(process.argv[2]);
} else if (bavail * bsize < 45e9) {
  console.log('  Skipped: this needs 45 GB of free space in the temporary folder.');
} else {
  const piece = randomBytes(1e8);
  for (let count = 0; count < 200; count++) appendFileSync(raw, piece);
  const measureApart = (file) => execFileSync(process.execPath, [import.meta.filename, file], { stdio: 'inherit' });
  execFileSync(process.execPath, [CLI, 'convert', raw, recording], { stdio: 'ignore' });
  measureApart(raw);
  rmSync(raw);
  measureApart(recording);
}
