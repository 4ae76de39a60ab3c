import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, median, pythonWith, report, scratch, secondsOf } from './support/common.js';

const file = scratch('noise_100M_10Msps.cs16');
const piece = randomBytes(1e7);
const grow = (pieces) => Array.from({ length: pieces }, () => appendFileSync(file, piece));
const baseline = (name) => join(import.meta.dirname, 'baselines', name);

async function wholeProcessS(runs, command, ...args) {
  const times = [];
  while (times.length < runs) times.push(await secondsOf(() => execFileSync(command, args, { stdio: 'ignore' })));
  return median(times);
}
const analyzeS = (runs, ...flags) => wholeProcessS(runs, process.execPath, CLI, 'analyze', file, ...flags);

grow(100);
spawnSync('sync');
const oursS = await analyzeS(5);
report('1 GB of int16 IQ, fieldsweep analyze', `${oursS.toFixed(2)} s, ${(250 / oursS).toFixed(0)} MS/s`);
report('the same with --fft kiss', `${(await analyzeS(1, '--fft', 'kiss')).toFixed(2)} s`);
const beside = (seconds) => `${seconds.toFixed(2)} s; we are ${(seconds / oursS).toFixed(2)}× as fast`;
const python = pythonWith('scipy');
report(
  'scipy.signal.welch',
  python ? beside(await wholeProcessS(1, python, baseline('welch.py'), file)) : 'skipped: install python3-scipy',
);
const compiled =
  spawnSync('cc', ['-O3', '-march=native', baseline('welch.c'), '-lfftw3f', '-lm', '-o', scratch('welch')]).status ===
  0;
report(
  'FFTW on one thread',
  compiled ? beside(await wholeProcessS(5, scratch('welch'), file)) : 'skipped: install libfftw3-dev',
);
grow(900);
spawnSync('sync');
report('10 GB, fieldsweep analyze', `${(await analyzeS(1)).toFixed(2)} s`);
