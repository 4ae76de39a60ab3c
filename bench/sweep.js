import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Rtsa } from 'fieldsweep';
import { BASELINE_ENV, median, pythonsWith, report, startSimulator } from './support/common.js';

/** Gives FFTs of 12,800 points, which both engines can do. */
const RBW_HZ = 14.7e3;
const SWEEPS = 31;
const ROUNDS = 7;
const SWEEPS_IN_ROUND = 9;
const BASELINES = ['numpy, a step at a time in doubles', 'numpy at its best', 'scipy.fft at its best'];
const connect = async (kind) => Rtsa.connect(await startSimulator(kind), { timeoutMs: 60_000 });
const prepared = await connect('prepared');

/** The CPU time of this whole process, all threads, for the first of some sweeps and for their median. */
async function measure(rbwHz, count, { rtsa = prepared, stopHz = 26.9e9, engine } = {}) {
  const settings = { startHz: 100e6, stopHz, rbwHz, engine };
  const costsS = [];
  let before = process.cpuUsage();
  for await (const { flags } of rtsa.sweeps(settings)) {
    const { user, system } = process.cpuUsage(before);
    if (flags.length > 0) throw new Error(`The sweep was flagged ${flags}.`);
    if (costsS.push((user + system) / 1e6) === count) break;
    before = process.cpuUsage();
  }
  return { ...rtsa.planSweep(settings), firstS: costsS[0], cpuS: median(costsS) };
}

const pythons = pythonsWith('scipy');
const stepwise = await connect('stepwise');
const { points, entries, fftSize, firstS } = await measure(RBW_HZ, SWEEPS);
const stepsArgs = [join(import.meta.dirname, 'baselines/steps.py'), entries[0].steps, fftSize];
const OWN = [
  [`100 MHz to 26.9 GHz, ${points} points, on KissFFT`, RBW_HZ, {}],
  ['the same on the SIMD engine', RBW_HZ, { engine: 'simd' }],
  ['on KissFFT, from a server that sends each step in one write', RBW_HZ, { rtsa: stepwise }],
  ['on KissFFT at an RBW of 15 kHz, whose length is 12,500', 15e3, {}],
];

/** The seconds of each baseline, on whichever Python does it faster. */
function baselinesS() {
  const runs = pythons.map(({ python }) => String(execFileSync(python, stepsArgs, { env: BASELINE_ENV })).split(' '));
  return BASELINES.map((_, column) => Math.min(...runs.map((seconds) => Number(seconds[column]))));
}

// They take turns, so that a busy spell of the machine slows all.
const rounds = [];
while (rounds.length < ROUNDS) {
  const ownS = [];
  for (const [, rbwHz, options] of OWN) ownS.push((await measure(rbwHz, SWEEPS_IN_ROUND, options)).cpuS);
  rounds.push([...ownS, ...baselinesS()]);
}
const mediansS = rounds[0].map((_, column) => median(rounds.map((round) => round[column])));
const [ownS, bestsS] = [mediansS.slice(0, OWN.length), mediansS.slice(OWN.length)];
OWN.forEach(([name], column) => report(name, `${ownS[column].toFixed(3)} s of CPU`));
report('the very first sweep, while the code is compiled', `${firstS.toFixed(3)} s of CPU`);
BASELINES.forEach((name, column) => {
  const ratios = ownS.map((cpuS) => `${(cpuS / bestsS[column]).toFixed(2)}×`).join(', ');
  const figure = `${bestsS[column].toFixed(3)} s; we take ${ratios} that`;
  report(name, pythons.length > 0 ? figure : 'skipped: install python3-scipy');
});
report('a tenth of the span', `${(await measure(RBW_HZ, SWEEPS, { stopHz: 2.78e9 })).cpuS.toFixed(3)} s of CPU`);

const sweeps = [];
for (const rbwHz of [1e3, 2e3, 3e3, 7e3, 10e3, 30e3, 100e3, 300e3, 1e6]) {
  sweeps.push({ ...(await measure(rbwHz, rbwHz < 1e4 ? 5 : SWEEPS)), askedHz: rbwHz });
}
const perPoint = ({ cpuS, points }) => (1e9 * cpuS) / points;
const usualNs = median(sweeps.map(perPoint));
for (const sweep of sweeps) {
  report(
    `RBW ${sweep.askedHz / 1e3} kHz`,
    `${sweep.cpuS.toFixed(3)} s, ${perPoint(sweep).toFixed(0)} ns a point, ${(perPoint(sweep) / usualNs).toFixed(2)}× the median`,
  );
}
process.exit();
