// Sweeps a list of ranges in turn, each at its own RBW and against its own limit.
import { testSettingsShape } from '../../../src-shared/contract/standards';
import type { SpuriousRange, SpuriousResult, SpuriousRow } from '../../../src-shared/contract/verdicts';
import { SettingError } from '../../../src-shared/errors';
import { flagWarnings } from '../../../src-shared/flags';
import { worstFirst } from '../../../src-shared/judge/failure-log';
import { emptyReading, Judge, type Reading } from '../../../src-shared/judge/judge';
import { fails, verdictOfAll } from '../../../src-shared/judge/verdict';
import { unitOffsetDb } from '../../../src-shared/measure/corrections';
import { CARRIER_OVER_NOISE_DB } from '../../../src-shared/measure/emissions/carrier';
import { inBandwidth } from '../../../src-shared/measure/limits/band-power';
import { worstOf, type Excess } from '../../../src-shared/measure/limits/excesses';
import { readLimit } from '../../../src-shared/measure/limits/read';
import { noiseCeiling } from '../../../src-shared/measure/limits/runs';
import {
  centerOf,
  encloses,
  nearestBin,
  overlapOf,
  rangeAround,
  widthOf,
  type FrequencyRange,
  type Spectrum,
} from '../../../src-shared/spectrum';
import { formatFrequency, toDb } from '../../../src-shared/units';
import { partOfWork, type WorkOptions } from '../../recording/work';
import { CARRIER_KEYED, CARRIER_OFF, CarrierChecks, overNoiseDb } from './carrier-checks';
import { checked, OUT_OF_REACH, type Sweeper } from './sweeper';

export interface SpuriousJob extends WorkOptions {
  ranges: SpuriousRange[];
  /** How often each range is swept. The worst counts. */
  sweeps: number;
  /** The channel of a carrier that is not to count as an emission. */
  carrier: FrequencyRange | null;
}

const MAX_RBWS_IN_SWEEP = 1e6;
const MAX_RBWS_IN_RANGE = 1e8;
const MAX_EMISSIONS = 20;
/** A sweep goes this far past its range, so that even a narrow one has whole bandwidths at its ends and shows the noise. */
const MARGIN_RBWS = 30;
/** The spurious domain usually starts 250% of a carrier's width from its centre. */
const SKIPPED_WIDTHS = 5;
/** The most that interpolation adds to a peak of noise. */
const SCALLOPING_DB = 1.5;

/** A job from what a script or the command line gives. */
export const checkSpuriousJob = ({ ranges, sweeps, carrier }: SpuriousJob): SpuriousJob => ({
  ranges: checked(testSettingsShape.spuriousRanges, ranges, 'The ranges'),
  sweeps: checked(testSettingsShape.spuriousSweeps, sweeps, 'The number of sweeps'),
  carrier,
});

type SpuriousDetail = Pick<SpuriousRow, 'frequencyHz' | 'level' | 'atNoiseFloor'>;
const UNREAD: SpuriousDetail = { frequencyHz: null, level: null, atNoiseFloor: false };
const NOISE_OVER_LIMIT = 'The noise is over the limit. Use less attenuation.';

/** One sweep of a part of a range. The receiver's own noise is no emission. */
function readPart(
  range: SpuriousRange,
  { lowHz, highHz }: FrequencyRange,
  spectrum: Spectrum,
): Reading<SpuriousDetail> {
  const { limit, unit, rbwHz } = range;
  const points = [lowHz, highHz].map((hz): [number, number] => [hz, limit]);
  const line = { name: '', enabled: true, side: 'upper' as const, unit, points, bandwidthHz: rbwHz };
  const reading = readLimit(line, spectrum, spectrum.unit);
  const { marginDb, detail } = reading;
  if (marginDb === null || detail.frequencyHz === null || detail.level === null) return { ...reading, detail: UNREAD };

  const [binCeiling, sumCeiling] = [spectrum, inBandwidth(spectrum, rbwHz)].map(noiseCeiling);
  const isNoise = ({ frequencyHz, level }: Pick<Excess, 'frequencyHz' | 'level'>): boolean => {
    const bin = nearestBin(spectrum, frequencyHz);
    return (
      level - unitOffsetDb(unit, spectrum) <= Math.max(toDb(binCeiling(bin)) + SCALLOPING_DB, toDb(sumCeiling(bin)))
    );
  };
  const [excesses, near] = [reading.excesses, reading.near].map((all) => all.filter((each) => !isNoise(each)));
  const worst = worstOf(excesses) ?? { marginDb, frequencyHz: detail.frequencyHz, level: detail.level };
  return {
    ...reading,
    marginDb: worst.marginDb,
    detail: { frequencyHz: worst.frequencyHz, level: worst.level, atNoiseFloor: isNoise(worst) },
    // A transmitter's own harmonics grow in an overloaded receiver, so not even the strongest can be said to fail.
    basis: { ...reading.basis, isOfStrongest: false },
    excesses,
    near,
    doubt: fails(worst) && excesses.length === 0 ? NOISE_OVER_LIMIT : reading.doubt,
  };
}

/** What is left of a range beside the carrier, in parts that one sweep can hold. */
function partsOf(range: FrequencyRange, rbwHz: number, skipped: FrequencyRange | null): FrequencyRange[] {
  const sides = skipped
    ? [
        { lowHz: -Infinity, highHz: skipped.lowHz },
        { lowHz: skipped.highHz, highHz: Infinity },
      ]
    : [range];
  return sides
    .flatMap((side) => overlapOf(range, side) ?? [])
    .flatMap((piece) => {
      const count = Math.ceil(widthOf(piece) / rbwHz / MAX_RBWS_IN_SWEEP);
      const edgeHz = (index: number): number => piece.lowHz + (widthOf(piece) * index) / count;
      return Array.from({ length: count }, (_, index) => ({ lowHz: edgeHz(index), highHz: edgeHz(index + 1) }));
    });
}

/** @param checks of the carrier, which is looked at before and after each part */
async function measureRange(
  sweeper: Sweeper,
  range: SpuriousRange,
  { skipped, sweeps, checks }: { skipped: FrequencyRange | null; sweeps: number; checks: CarrierChecks | null },
  work: WorkOptions,
): Promise<Judge<SpuriousDetail>> {
  const reached = overlapOf(range, sweeper.range);
  const leftOut = skipped && overlapOf(range, skipped);
  const judge = new Judge<SpuriousDetail>(widthOf(range) - (leftOut ? widthOf(leftOut) : 0));
  const parts = reached ? partsOf(reached, range.rbwHz, skipped) : [];
  if (!reached || parts.length === 0) {
    const absence = reached ? 'It lies within the band that was left out for the carrier.' : OUT_OF_REACH;
    judge.add({ ...emptyReading(UNREAD, [], { level: 'upper', rbw: true }), absence });
    return judge;
  }
  const [low, high] = [reached.lowHz, reached.highHz].map((hz) => formatFrequency(hz));
  if (widthOf(reached) < widthOf(range)) judge.doubt(`The receiver reaches only ${low} to ${high} of it.`);
  const checkCarrier = async (): Promise<void> => {
    if (checks && (await checks.check(work)) === null) judge.doubt(CARRIER_OFF);
  };
  await checkCarrier();
  // Each round sweeps all parts, and counts as one trace of the range.
  for (let round = 0; round < sweeps; round++) {
    for (const [index, part] of parts.entries()) {
      const swept =
        overlapOf(rangeAround(centerOf(part), widthOf(part) + 2 * MARGIN_RBWS * range.rbwHz), sweeper.range) ?? part;
      const share = partOfWork(work, round * parts.length + index, sweeps * parts.length);
      for await (const spectrum of sweeper.sweeps(swept, range.rbwHz, 1, share)) {
        if (index === 0) judge.see({ timeMs: spectrum.timeMs, durationS: 0 });
        judge.add(readPart(range, part, spectrum), index < parts.length - 1);
      }
      await checkCarrier();
    }
  }
  return judge;
}

export async function measureSpurious(sweeper: Sweeper, job: SpuriousJob): Promise<SpuriousResult> {
  const { ranges, sweeps, carrier } = job;
  if (ranges.length === 0) throw new SettingError('There is no range to sweep. Add one first.');
  const fine = ranges.findIndex(
    (range) => widthOf(overlapOf(range, sweeper.range) ?? { lowHz: 0, highHz: 0 }) / range.rbwHz > MAX_RBWS_IN_RANGE,
  );
  if (fine >= 0) {
    throw new SettingError(`Range ${fine + 1} is over 100 million times as wide as its RBW. Widen the RBW.`);
  }
  const skipped = carrier && rangeAround(centerOf(carrier), SKIPPED_WIDTHS * widthOf(carrier));
  const isOn = (level: number, spectrum: Spectrum): boolean =>
    carrier !== null && overNoiseDb(spectrum, carrier, level) >= CARRIER_OVER_NOISE_DB;
  const checks = carrier && encloses(sweeper.range, carrier) ? new CarrierChecks(sweeper, carrier, isOn) : null;
  const judges: Judge<SpuriousDetail>[] = [];
  const timeMs = Date.now();
  for (const [index, range] of ranges.entries()) {
    judges.push(await measureRange(sweeper, range, { skipped, sweeps, checks }, partOfWork(job, index, ranges.length)));
  }
  await checks?.glance(job);
  const rows = judges.map((judge, index): SpuriousRow => {
    const { excesses, near } = judge.places();
    return {
      ...ranges[index],
      ...judge.verdict(checks?.isKeyed ? CARRIER_KEYED : undefined),
      ...(judge.shown?.detail ?? UNREAD),
      covered: encloses(sweeper.range, ranges[index]) && judge.verdict().coverage.frames > 0,
      emissions: worstFirst(excesses).slice(0, MAX_EMISSIONS),
      near: worstFirst(near).slice(0, MAX_EMISSIONS),
    };
  });
  const verdict = verdictOfAll(rows);
  return { ...verdict, timeMs, skipped, rows, warnings: flagWarnings(verdict.flags) };
}
