// What a mask is, and how one is learnt from the air.
import { emptyReading, type Reading } from '../../../src-shared/judge/judge';
import { unlessGhostsDecide, withoutGhosts } from '../../../src-shared/measure/ghosts';
import { mergeExcesses, scanLine, type Excess } from '../../../src-shared/measure/limits/excesses';
import { HAS_GAP } from '../../../src-shared/measure/limits/read';
import { readPeak } from '../../../src-shared/measure/peaks';
import { holdMaximum } from '../../../src-shared/features/monitor/summary';
import { nearestBin, rangeOf, type Spectrum } from '../../../src-shared/spectrum';
import { fromDb } from '../../../src-shared/units';
import type { Learnt } from './folder/mask-file';

/** A band's mask. */
export interface MaskLine {
  /** Bin by bin, in linear power. NaN where nothing is judged. */
  power: Float32Array;
  /** Of a learnt mask: each bin's usual power. A known signal may vary as noise does. */
  usual?: Float32Array;
  /** Of a limit such as one in dBm/MHz. */
  bandwidthHz?: number;
  /** Its levels are in the sweep's unit. */
  read(sweep: Spectrum): Reading<unknown>;
}

/** A known signal may drift by this many bins. */
const DRIFT_BINS = 2;
/** However short the time, fewer sweeps than this say too little. */
const LEAST_SWEEPS = 3;

export const nothingLearnt = (points: number, calibrationDb: number): Learnt => ({
  learntS: 0,
  sweeps: 0,
  calibrationDb,
  max: new Float32Array(points).fill(NaN),
  mean: new Float32Array(points).fill(NaN),
});

export function learn(learnt: Learnt, { power }: Spectrum, seenS: number): void {
  const { mean } = learnt;
  learnt.learntS += seenS;
  learnt.sweeps++;
  holdMaximum(learnt.max, power);
  for (let bin = 0; bin < power.length; bin++) {
    if (Number.isNaN(mean[bin])) mean[bin] = power[bin];
    else if (power[bin] >= 0) mean[bin] += (power[bin] - mean[bin]) / learnt.sweeps;
  }
}

export const learntShare = ({ learntS, sweeps }: Learnt, learnS: number): number =>
  Math.min(1, learntS / learnS, sweeps / LEAST_SWEEPS);

/** Follows a new calibration of the receiver, which would otherwise look like a change on the air. */
export function recalibrated(learnt: Learnt, calibrationDb: number): Learnt {
  const gain = fromDb(calibrationDb - learnt.calibrationDb);
  const [max, mean] = [learnt.max, learnt.mean].map((powers) => powers.map((power) => gain * power));
  return { ...learnt, calibrationDb, max, mean };
}

function allowingDrift(powers: Float32Array, gain: number): Float32Array {
  return powers.map((own, bin) => {
    const near = powers.subarray(Math.max(0, bin - DRIFT_BINS), bin + DRIFT_BINS + 1);
    return gain * near.reduce((most, power) => (power > most ? power : most), own);
  });
}

export function learntLine({ max, mean }: Learnt, marginDb: number): MaskLine {
  const power = allowingDrift(max, fromDb(marginDb));
  const readAll = (sweep: Spectrum): Reading<null> => {
    // The mask was learnt from plain bins, so no peak is interpolated. A calibration error is in both, and cancels.
    const { worst, failing, gaps } = scanLine({ ...sweep, window: null }, power, true);
    const interpolated = (excess: Excess): Excess => {
      const peak = readPeak(sweep, nearestBin(sweep, excess.frequencyHz));
      return { ...excess, ...peak, marginDb: excess.marginDb + excess.level - peak.level };
    };
    return {
      ...emptyReading(null, sweep.flags, { level: null, rbw: false }),
      marginDb: worst?.marginDb ?? null,
      measured: [rangeOf(sweep)],
      excesses: mergeExcesses(failing).map(interpolated),
      doubt: gaps > 0 && failing.length === 0 ? HAS_GAP : undefined,
    };
  };
  const read = (sweep: Spectrum): Reading<null> =>
    sweep.ghosts ? unlessGhostsDecide(sweep, readAll(sweep), readAll(withoutGhosts(sweep))) : readAll(sweep);
  return { power, usual: allowingDrift(mean, 1), read };
}
