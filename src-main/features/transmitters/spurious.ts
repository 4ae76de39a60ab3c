// Sweeps a list of ranges in turn, each at its own RBW and against its own limit.
import { SETTINGS } from '../../../src-shared/contract/settings';
import type { SpuriousRange, SpuriousResult, SpuriousRow } from '../../../src-shared/contract/verdicts';
import { SettingError } from '../../../src-shared/errors';
import { flagWarnings } from '../../../src-shared/flags';
import { worstFirst } from '../../../src-shared/judge/failure-log';
import { emptyReading, Judge, type Reading } from '../../../src-shared/judge/judge';
import { fails, verdictOfAll } from '../../../src-shared/judge/verdict';
import { unitOffsetDb } from '../../../src-shared/measure/corrections';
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
  rangeOf,
  sharedHz,
  splitRange,
  trimSpectrum,
  typicalPower,
  widthOf,
  type FrequencyRange,
  type Spectrum,
} from '../../../src-shared/spectrum';
import { toDb } from '../../../src-shared/units';
import { checked } from '../../../src-shared/validation';
import { partOfWork, type WorkOptions } from '../../recording/work';
import { CARRIER_KEYED, CARRIER_OFF, CarrierChecks, standsOut } from './carrier-checks';
import { OUT_OF_REACH, type Sweeper } from './sweeper';
import { formatEnds } from '../../../src-shared/wording';

export interface SpuriousJob extends WorkOptions {
  ranges: SpuriousRange[];
  /** How often each range is swept. The worst counts. */
  sweeps: number;
  /** The channel of a carrier that is not to count as an emission. */
  carrier: FrequencyRange | null;
  /** The user says that the transmitter is meant to be silent, so no carrier is looked for. */
  standby?: boolean;
}

const MAX_RBWS_IN_SWEEP = 1e6;
const MAX_RBWS_IN_RANGE = 1e8;
const MAX_EMISSIONS = 20;
/** A sweep goes this far past its range, so that even a narrow one has whole bandwidths at its ends and shows the noise. */
const MARGIN_RBWS = 30;
/** The spurious domain usually starts 250% of a carrier's width from its centre. */
const SKIPPED_WIDTHS = 5;
/** With this many RBWs across the band that is left out, the carrier's skirts end inside that band. */
const FINE_RBWS_IN_SKIPPED = 100;
const LEAST_FINE_RBW_HZ = 300;
/** The most that interpolation adds to a peak of noise. */
const SCALLOPING_DB = 1.5;

/** A job from a script's options or the command line's flags. */
export const checkSpuriousJob = ({ ranges, sweeps, carrier, standby = false }: SpuriousJob): SpuriousJob => ({
  ranges: checked(SETTINGS.spuriousRanges.schema, ranges, 'The ranges:'),
  sweeps: checked(SETTINGS.spuriousSweeps.schema, sweeps, 'The number of sweeps:'),
  carrier,
  standby: checked(SETTINGS.spuriousStandby.schema, standby, 'Standby:'),
});

type SpuriousDetail = Pick<SpuriousRow, 'frequencyHz' | 'level' | 'atNoiseFloor'>;
const UNREAD: SpuriousDetail = { frequencyHz: null, level: null, atNoiseFloor: false };
const NOISE_OVER_LIMIT = 'The noise is over the limit. Use less attenuation.';
const CARRIER_UNSEEN =
  'Nothing shows that the transmitter was on. Leave out its channel, in which the carrier is then checked, or say that it is in standby.';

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

/** A part of a range that one sweep can hold, with the RBW to sweep it at. */
type Part = FrequencyRange & { rbwHz: number };

/**
 * The parts of a range beside the carrier. Near the carrier, the skirts of a wide RBW would show the carrier itself, so
 * that part is swept finely and summed to the range's bandwidth, as ITU-R SM.329 allows.
 */
function partsOf(range: FrequencyRange, rbwHz: number, skipped: FrequencyRange | null): Part[] {
  let zones: Part[] = [{ ...range, rbwHz }];
  if (skipped) {
    const fineHz = Math.min(rbwHz, Math.max(LEAST_FINE_RBW_HZ, widthOf(skipped) / FINE_RBWS_IN_SKIPPED));
    const near = rangeAround(centerOf(skipped), Math.max(widthOf(skipped), 2 * MARGIN_RBWS * rbwHz));
    zones = [
      { lowHz: -Infinity, highHz: near.lowHz, rbwHz },
      { lowHz: near.lowHz, highHz: skipped.lowHz, rbwHz: fineHz },
      { lowHz: skipped.highHz, highHz: near.highHz, rbwHz: fineHz },
      { lowHz: near.highHz, highHz: Infinity, rbwHz },
    ];
  }
  return zones.flatMap((zone) => {
    const piece = overlapOf(range, zone);
    return piece ? splitRange(piece, MAX_RBWS_IN_SWEEP * zone.rbwHz).map((part) => ({ ...zone, ...part })) : [];
  });
}

/** Noise stands in for the carrier, so that no sum over a bandwidth takes the carrier in. */
function withoutCarrier(spectrum: Spectrum, skipped: FrequencyRange | null): Spectrum {
  if (!skipped || !overlapOf(skipped, rangeOf(spectrum))) return spectrum;
  const blanked = { ...spectrum, power: spectrum.power.slice() };
  trimSpectrum(blanked, skipped).power.fill(typicalPower(spectrum, 0.5));
  return blanked;
}

/** @param checks of the carrier, which is looked at before and after each part */
async function measureRange(
  sweeper: Sweeper,
  range: SpuriousRange,
  { skipped, sweeps, checks }: { skipped: FrequencyRange | null; sweeps: number; checks: CarrierChecks | null },
  work: WorkOptions,
): Promise<Judge<SpuriousDetail>> {
  const reached = overlapOf(range, sweeper.range);
  const judge = new Judge<SpuriousDetail>(widthOf(range) - (skipped ? sharedHz(range, skipped) : 0));
  const parts = reached ? partsOf(reached, range.rbwHz, skipped) : [];
  if (!reached || parts.length === 0) {
    const absence = reached ? 'It lies within the band that was left out for the carrier.' : OUT_OF_REACH;
    judge.add({ ...emptyReading(UNREAD, [], { level: 'upper', rbw: true }), absence });
    return judge;
  }
  if (widthOf(reached) < widthOf(range)) judge.doubt(`The receiver reaches only ${formatEnds(reached)} of it.`);
  const checkCarrier = async (): Promise<void> => {
    if (checks && (await checks.check(work)) === null) judge.doubt(CARRIER_OFF);
  };
  await checkCarrier();
  // Each round sweeps all parts, and counts as one trace of the range.
  for (let round = 0; round < sweeps; round++) {
    for (const [index, part] of parts.entries()) {
      const marginHz = Math.max(MARGIN_RBWS * part.rbwHz, 2 * range.rbwHz);
      const swept = overlapOf(rangeAround(centerOf(part), widthOf(part) + 2 * marginHz), sweeper.range) ?? part;
      const share = partOfWork(work, round * parts.length + index, sweeps * parts.length);
      for await (const spectrum of sweeper.sweeps(swept, part.rbwHz, 1, share)) {
        if (index === 0) judge.see({ timeMs: spectrum.timeMs, durationS: 0 });
        judge.add(readPart(range, part, withoutCarrier(spectrum, skipped)), index < parts.length - 1);
      }
      await checkCarrier();
    }
  }
  return judge;
}

export async function measureSpurious(sweeper: Sweeper, job: SpuriousJob): Promise<SpuriousResult> {
  const { ranges, sweeps, carrier, standby = false } = job;
  if (ranges.length === 0) throw new SettingError('There is no range to sweep. Add one first.');
  const fine = ranges.findIndex((range) => sharedHz(range, sweeper.range) / range.rbwHz > MAX_RBWS_IN_RANGE);
  if (fine >= 0) {
    throw new SettingError(`Range ${fine + 1} is over 100 million times as wide as its RBW. Widen the RBW.`);
  }
  const skipped = carrier && rangeAround(centerOf(carrier), SKIPPED_WIDTHS * widthOf(carrier));
  const isOn = (level: number, spectrum: Spectrum): boolean => carrier !== null && standsOut(spectrum, carrier, level);
  const checks =
    !standby && carrier && encloses(sweeper.range, carrier) ? new CarrierChecks(sweeper, carrier, isOn) : null;
  const judges: Judge<SpuriousDetail>[] = [];
  const timeMs = Date.now();
  for (const [index, range] of ranges.entries()) {
    judges.push(await measureRange(sweeper, range, { skipped, sweeps, checks }, partOfWork(job, index, ranges.length)));
  }
  await checks?.glance(job);
  // A signal in the ranges is no evidence: it may be any other transmitter's.
  const unseen = carrier
    ? 'The receiver cannot reach the channel, so nothing shows that the transmitter was on.'
    : CARRIER_UNSEEN;
  const keyed = checks?.isKeyed ? CARRIER_KEYED : undefined;
  const rows = judges.map((judge, index): SpuriousRow => {
    const { excesses, near } = judge.places();
    return {
      ...ranges[index],
      ...judge.verdict(checks || standby ? keyed : unseen),
      ...(judge.shown?.detail ?? UNREAD),
      covered: encloses(sweeper.range, ranges[index]) && judge.verdict().coverage.frames > 0,
      emissions: worstFirst(excesses).slice(0, MAX_EMISSIONS),
      near: worstFirst(near).slice(0, MAX_EMISSIONS),
    };
  });
  const verdict = verdictOfAll(rows);
  return { ...verdict, timeMs, skipped, standby, rows, warnings: flagWarnings(verdict.flags) };
}
