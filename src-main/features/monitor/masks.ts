// The two kinds of mask: one that is learnt from the air, and one from a limit file.
import { SettingError } from '../../../src-shared/errors';
import { interpolate } from '../../../src-shared/measure/corrections';
import { emptyReading, type Reading } from '../../../src-shared/judge/judge';
import { unlessGhostsDecide, withoutGhosts } from '../../../src-shared/measure/ghosts';
import { coverageWarnings, placeLimit, type Limit } from '../../../src-shared/measure/limits';
import { mergeExcesses, scanLine, type Excess } from '../../../src-shared/measure/limits/excesses';
import { checkLimit, HAS_GAP, readLimit } from '../../../src-shared/measure/limits/read';
import { inBandwidth } from '../../../src-shared/measure/limits/band-power';
import { piecesOf, straightened } from '../../../src-shared/measure/limits/line';
import { readPeak } from '../../../src-shared/measure/peaks';
import { holdMaximum } from '../../../src-shared/features/monitor/summary';
import { binFrequencyHz, binsWithin, nearestBin, rangeOf, type Spectrum } from '../../../src-shared/spectrum';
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
/** Under any limit. */
const FAINT_POWER = 1e-30;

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

function widened(powers: Float32Array, gain: number): Float32Array {
  return powers.map((own, bin) => {
    const near = powers.subarray(Math.max(0, bin - DRIFT_BINS), bin + DRIFT_BINS + 1);
    return gain * near.reduce((most, power) => (power > most ? power : most), own);
  });
}

export function learntLine({ max, mean }: Learnt, marginDb: number): MaskLine {
  const power = widened(max, fromDb(marginDb));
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
    sweep.ghosts ? unlessGhostsDecide(readAll(sweep), readAll(withoutGhosts(sweep))) : readAll(sweep);
  return { power, usual: widened(mean, 1), read };
}

/** A limit on the bins of a band's sweeps. It throws if the limit cannot judge them. */
export function limitLine(given: Limit, sweep: Spectrum): { line: MaskLine; warnings: string[] } {
  const limit = straightened(given);
  const { bandwidthHz } = limit;
  const refuse = (reason: string | null): SettingError =>
    new SettingError(`${limit.name} cannot be this band's mask. ${reason}`);
  if (limit.side !== 'upper' || limit.unit === 'dBc') throw refuse('A mask is an upper limit, in absolute levels.');
  // An overload or a gap in this one sweep must not make the limit look unfit.
  const sound = { ...sweep, flags: [], power: sweep.power.map(() => FAINT_POWER) };
  const result = checkLimit(limit, sound, sweep.unit);
  const points = placeLimit(limit, inBandwidth(sound, bandwidthHz), sweep.unit, null);
  if (!points || result.passed === null) throw refuse(result.reason);
  const power = new Float32Array(sweep.power.length).fill(NaN);
  for (const piece of piecesOf(points, limit.breaks)) {
    for (let index = 1; index < piece.length; index++) {
      const segment = piece.slice(index - 1, index + 1);
      const [first, last] = binsWithin(sweep, power.length, { lowHz: segment[0][0], highHz: segment[1][0] });
      for (let bin = first; bin <= last; bin++) {
        const allowed = fromDb(interpolate(segment, binFrequencyHz(sweep, bin)));
        // On a step, the lower level holds.
        if (!(power[bin] < allowed)) power[bin] = allowed;
      }
    }
  }
  const inSweepUnit = { ...limit, unit: sweep.unit, points };
  const read = (each: Spectrum): Reading<unknown> => readLimit(inSweepUnit, each, each.unit);
  return { line: { power, bandwidthHz, read }, warnings: coverageWarnings(result, rangeOf(sweep)) };
}
