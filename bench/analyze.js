import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, median, pythonWith, report, scratch, secondsOf } from './support/common.js';

const RUNS = 9;
const file = scratch('noise_100M_10Msps.cs16');
const piece = randomBytes(1e7);
const baseline = (name) => join(import.meta.dirname, 'baselines', name);
const processS = (command, ...args) => secondsOf(() => execFileSync(command, args, { stdio: 'ignore' }));
const analyzeS = (...flags) => processS(process.execPath, CLI, 'analyze', file, ...flags);

function growBy(gigabytes) {
  for (let count = 0; count < 100 * gigabytes; count++) appendFileSync(file, piece);
  spawnSync('sync');
}

growBy(1);
const compilerFlags = ['-O3', '-march=native', baseline('welch.c'), '-lfftw3f', '-lm', '-o', scratch('welch')];
const hasFftw = spawnSync('cc', compilerFlags).status === 0;
// The two take turns, so that a busy spell of the machine slows both.
const ownRunsS = [];
const fftwRunsS = [];
while (ownRunsS.length < RUNS) {
  ownRunsS.push(await analyzeS());
  if (hasFftw) fftwRunsS.push(await processS(scratch('welch'), file));
}
const ownS = median(ownRunsS);
const beside = (seconds) => `${seconds.toFixed(2)} s; we are ${(seconds / ownS).toFixed(2)}× as fast`;
report('1 GB of int16 IQ, fieldsweep analyze', `${ownS.toFixed(2)} s, ${(250 / ownS).toFixed(0)} MS/s`);
report('FFTW on one thread', hasFftw ? beside(median(fftwRunsS)) : 'skipped: install libfftw3-dev');
const python = pythonWith('scipy');
report(
  'scipy.signal.welch',
  python ? beside(await processS(python, baseline('welch.py'), file)) : 'skipped: install python3-scipy',
);
report('fieldsweep analyze --fft kiss', `${(await analyzeS('--fft', 'kiss')).toFixed(2)} s`);
growBy(9);
report('10 GB, fieldsweep analyze', `${(await analyzeS()).toFixed(2)} s`);
