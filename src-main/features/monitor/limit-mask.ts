// A mask from a limit file.
import { SettingError } from '../../../src-shared/errors';
import type { Reading } from '../../../src-shared/judge/judge';
import { interpolate } from '../../../src-shared/measure/corrections';
import { coverageWarnings, placeLimit, type Limit } from '../../../src-shared/measure/limits';
import { inBandwidth } from '../../../src-shared/measure/limits/band-power';
import { piecesOf, straightened } from '../../../src-shared/measure/limits/line';
import { checkLimit, readLimit } from '../../../src-shared/measure/limits/read';
import { binFrequencyHz, binsWithin, rangeOf, type Spectrum } from '../../../src-shared/spectrum';
import { fromDb } from '../../../src-shared/units';
import type { MaskLine } from './masks';

/** Under any limit. */
const FAINT_POWER = 1e-30;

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
