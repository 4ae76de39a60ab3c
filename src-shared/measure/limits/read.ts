// Holds one spectrum against a limit line. The judge turns the reading into a verdict.
import { mergeFlags } from '../../flags';
import { unionOf } from '../../judge/coverage';
import { flagsElsewhere, overturningFlags, reasonOfFlag, type Basis } from '../../judge/doubts';
import { doubting, emptyReading, judgeOne, unlessOverturned, type Judge, type Reading } from '../../judge/judge';
import { fails, type Tally } from '../../judge/verdict';
import {
  binFrequencyHz,
  centerOf,
  clippedTo,
  contains,
  encloses,
  overlapOf,
  rangeAround,
  rangeOf,
  trimSpectrum,
  widened,
  widthOf,
  type FrequencyRange,
  type Spectrum,
} from '../../spectrum';
import { formatBandwidth } from '../../units';
import { correctedRangeOf, flagsWithin, unitFamily, type DisplayUnit, type TablePoints } from '../corrections';
import { NO_CARRIER, quietLevel } from '../emissions/carrier';
import { unlessGhostsDecide, withoutGhosts } from '../ghosts';
import { carrierLevelOf, placeLimit, type Limit, type LimitResult } from '../limits';
import { peakWithin, strongestBin } from '../peaks';
import { blindSpotOf, ONLY_SPIKE, SPIKE_DECIDES, spikeReachBins, withoutSpike, withSubtracted } from '../spike';
import { extremeOf } from '../spread';
import { inBandwidth, resolves } from './band-power';
import { mergeExcesses, overlapsAny, scanLine, worstOf, type Excess, type Scan } from './excesses';
import { piecesOf, straightened } from './line';

export type LimitDetail = Pick<LimitResult, 'trace' | 'frequencyHz' | 'level' | 'range' | 'skipped'>;
export type LimitReading = Reading<LimitDetail>;

/** Values that are otherwise read from the spectrum itself. */
interface Given {
  /** 0 dBc for a mask, in a pause of its carrier. */
  carrierLevel?: number;
  /** The power in the limit's bandwidth. */
  summed?: Spectrum;
}

export const HAS_GAP = 'The trace has a gap under the line. Measure again.';
const NO_INPUT = 'The samples are constant, as from a receiver that has stopped. Check it, and measure again.';
const AT_CENTER =
  "The verdict depends on the line at the receiver's own centre, which may be its spike or a signal. Tune the receiver so that its centre lies outside the limit, or break the limit there.";
/** Zero power is saved as -400 dB. */
const NO_POWER = 1e-35;
const NOWHERE: LimitDetail = { frequencyHz: null, level: null, range: null, skipped: [] };
/** The highest of a million bins of noise stands 11.4 dB over their mean. */
const CARRIER_PEAK_OVER_NOISE_DB = 15;

const extentOf = (piece: TablePoints): FrequencyRange => ({ lowHz: piece[0][0], highHz: piece[piece.length - 1][0] });

/** Without its breaks. */
export const lineWidthHz = ({ points, breaks }: Limit): number =>
  piecesOf(points, breaks).reduce((sum, piece) => sum + widthOf(extentOf(piece)), 0);

/** A tone fills the whole plateau of a summed spectrum. Where one holds most of the power, this gives its own frequency. */
function pinpointed(excess: Excess, spectrum: Spectrum, bandwidthHz: number): Excess {
  const { frequencyHz, level } = peakWithin(spectrum, rangeAround(excess.frequencyHz, bandwidthHz));
  return level > excess.level - 3 ? { ...excess, frequencyHz } : excess;
}

/** @param summed the spectrum in the limit's own bandwidth */
function scanLimit({ side, bandwidthHz }: Limit, pieces: TablePoints[], spectrum: Spectrum, summed: Spectrum): Scan {
  if (bandwidthHz === undefined) return scanLine(spectrum, pieces, side === 'upper');
  if (side === 'lower') {
    // The sums near the ends of the trace are partial, and would fail for that alone.
    const whole = rangeAround(centerOf(rangeOf(summed)), widthOf(rangeOf(summed)) + summed.binHz - bandwidthHz);
    return scanLine(trimSpectrum(summed, whole), pieces, false);
  }
  // A bandwidth of only a bin or two cuts off the skirts of a tone, which the plain bins then read in full.
  const scans = [summed, spectrum].map((each) => scanLine(each, pieces, true));
  const placed = (excess: Excess): Excess => pinpointed(excess, spectrum, bandwidthHz);
  const worst = worstOf(scans.flatMap((scan) => scan.worst ?? []));
  return {
    worst: worst && placed(worst),
    failing: scans.flatMap((scan) => scan.failing).map(placed),
    near: scans.flatMap((scan) => scan.near).map(placed),
    gaps: scans[0].gaps,
  };
}

/** A trace that was trimmed to a band may stop up to a bin short of it. */
const reachOf = (spectrum: Spectrum): FrequencyRange => ({
  lowHz: binFrequencyHz(spectrum, -1),
  highHz: binFrequencyHz(spectrum, spectrum.power.length),
});

export const reaches = (spectrum: Spectrum, range: FrequencyRange): boolean => encloses(reachOf(spectrum), range);

function placesOf(limit: Limit, points: TablePoints, spectrum: Spectrum): Pick<LimitDetail, 'range' | 'skipped'> {
  const { breaks = [] } = limit;
  const range = clippedTo(extentOf(points), rangeOf(spectrum));
  const skipped = breaks.flatMap(
    (index) => overlapOf(range, { lowHz: points[index - 1][0], highHz: points[index][0] }) ?? [],
  );
  return { range, skipped };
}

const basisOf = ({ side, unit, bandwidthHz }: Limit): Basis => ({
  level: unit === 'dBc' ? null : side,
  rbw: bandwidthHz !== undefined || unit.endsWith('/Hz'),
});

const nothingRead = (limit: Limit, spectrum: Spectrum, why: Pick<LimitReading, 'doubt' | 'absence'>): LimitReading => ({
  ...emptyReading(NOWHERE, flagsWithin(spectrum, []), basisOf(limit)),
  ...why,
});

/** For constant samples. They only take from the time that is covered, but a dropout may lie in them. */
export const readNoInput = (limit: Limit, spectrum: Spectrum): LimitReading =>
  nothingRead(limit, spectrum, limit.side === 'upper' ? { absence: NO_INPUT } : { doubt: NO_INPUT });

function whyUnplaced(limit: Limit, unit: DisplayUnit): string {
  const needsAntenna = limit.unit === 'dBµV/m' && unitFamily(unit) === 'power';
  return `It is in ${limit.unit}, and the trace in ${unit}. ${needsAntenna ? 'Field strength needs an antenna table.' : "Give a limit in the trace's unit, or calibrate the receiver."}`;
}

/** An overload makes signals that are not on the air, so only the strongest one can be said to fail. */
function inOverload(reading: LimitReading, spectrum: Spectrum): LimitReading {
  const strongestHz = binFrequencyHz(spectrum, strongestBin(spectrum.power, 0, spectrum.power.length));
  const excess = reading.excesses.find((each) => contains(each, strongestHz));
  if (!excess || reading.basis.level !== 'upper') return { ...reading, near: [] };
  const { marginDb, frequencyHz, level } = excess;
  const detail = { ...reading.detail, frequencyHz, level };
  const basis = { ...reading.basis, isOfStrongest: true };
  return { ...reading, marginDb, detail, basis, excesses: [excess], near: [] };
}

/** @param limit with straight slopes only */
function readLine(
  limit: Limit,
  whole: Spectrum,
  unit: DisplayUnit,
  channel: FrequencyRange | null,
  { carrierLevel, summed: given }: Given = {},
): LimitReading {
  const { bandwidthHz } = limit;
  const nothing = (why: Pick<LimitReading, 'doubt' | 'absence'>): LimitReading => nothingRead(limit, whole, why);
  if (whole.flags.includes('unknown-unit')) return nothing({});
  const wholeSummed = given ?? inBandwidth(whole, bandwidthHz);
  const points = placeLimit(limit, wholeSummed, unit, channel, carrierLevel);
  if (!points) return nothing({ absence: whyUnplaced(limit, unit) });
  const pieces = piecesOf(points, limit.breaks);
  const within = (range: FrequencyRange): FrequencyRange[] =>
    unionOf(pieces.flatMap((piece) => overlapOf(extentOf(piece), range) ?? []));
  const outside = { ...nothing({ absence: 'It lies outside the span.' }), flags: flagsElsewhere(whole.flags) };
  if (within(reachOf(whole)).length === 0) return outside;
  if (whole.power.every((power) => power < NO_POWER)) return readNoInput(limit, whole);
  if (bandwidthHz !== undefined && !resolves(whole, bandwidthHz)) {
    const why = `It needs an RBW of at most ${formatBandwidth(bandwidthHz)}.`;
    const { failing } = scanLine(whole, pieces, limit.side === 'upper');
    return nothing(failing.length > 0 ? { doubt: why } : { absence: why });
  }

  // Past a table's end the levels are a guess, which may neither pass nor fail.
  const corrected = correctedRangeOf(whole);
  const isCut = !within(rangeOf(whole)).every((part) => encloses(corrected, part));
  const [spectrum, summed] = [whole, wholeSummed].map((each) => (isCut ? trimSpectrum(each, corrected) : each));
  const { worst, failing, near, gaps } = scanLimit(limit, pieces, spectrum, summed);
  const doubt = (isCut && reasonOfFlag('outside-correction')) || (gaps > 0 && HAS_GAP);
  if (!worst) return doubt ? nothing({ doubt }) : outside;
  if (!fails(worst) && whole.power.length * whole.binHz < (bandwidthHz ?? 0)) {
    return nothing({ absence: `It needs a span of at least ${formatBandwidth(bandwidthHz ?? 0)}.` });
  }

  const toOwnUnitDb = limit.points[0][1] - points[0][1];
  const listed = (all: Excess[]): Excess[] =>
    mergeExcesses(all, 2 * whole.rbwHz).map((each) => ({ ...each, level: each.level + toOwnUnitDb }));
  const excesses = listed(failing);
  const isFailing = overlapsAny(unionOf(excesses));
  const reading: LimitReading = {
    ...nothing(doubt && !fails(worst) ? { doubt } : {}),
    marginDb: worst.marginDb,
    detail: { frequencyHz: worst.frequencyHz, level: worst.level + toOwnUnitDb, ...placesOf(limit, points, whole) },
    measured: within(reachOf(spectrum)),
    excesses,
    near: listed(near).filter((each) => !isFailing(each)),
  };
  return whole.flags.includes('overload') ? inOverload(reading, whole) : reading;
}

/** 0 dBc for a mask. Null where the strongest bin in the channel may be noise, or the receiver's spike. */
export function maskCarrierLevel(spectrum: Spectrum, channel: FrequencyRange | null): number | null {
  const leastLevel = quietLevel(spectrum, spectrum.rbwHz) + CARRIER_PEAK_OVER_NOISE_DB;
  return carrierLevelOf(withoutSpike(spectrum), channel) >= leastLevel ? carrierLevelOf(spectrum, channel) : null;
}

/** Nothing can be taken out of the highest sums, so those that reach a range give way to the sums of `bare`. */
function sumsWithout(
  { bandwidthHz = 0 }: Limit,
  summed: Spectrum,
  bare: Spectrum,
  ranges: readonly FrequencyRange[],
): Spectrum {
  const [sums, bareSums] = [{ ...summed, power: summed.power.slice() }, inBandwidth(bare, bandwidthHz)];
  for (const range of ranges) {
    const around = widened(range, bandwidthHz / 2 + bare.binHz);
    trimSpectrum(sums, around).power.set(trimSpectrum(bareSums, around).power);
  }
  return sums;
}

/** A line at the receiver's centre may be its spike or an emission, so a verdict must hold with and without that line. */
function readAbsolute(limit: Limit, spectrum: Spectrum, unit: DisplayUnit, { summed }: Given): LimitReading {
  const reading = readLine(limit, spectrum, unit, null, { summed });
  const whole = fails(reading) === (limit.side === 'lower') ? withSubtracted(spectrum) : spectrum;
  if (whole !== spectrum) return unlessOverturned(reading, readLine(limit, whole, unit, null, {}), AT_CENTER);
  const bare = fails(reading) || limit.side === 'lower' ? withoutSpike(spectrum) : spectrum;
  if (bare === spectrum) return reading;
  const { spikeHz = NaN, binHz } = spectrum;
  const bareSums =
    summed && sumsWithout(limit, summed, bare, [rangeAround(spikeHz, 2 * spikeReachBins(spectrum) * binHz)]);
  const other = readLine(limit, bare, unit, null, { summed: bareSums });
  if (!fails(reading) || !fails(other)) return unlessOverturned(reading, other, AT_CENTER);
  // An emission that is wider than a spike keeps its own level. One elsewhere is reported without the spike.
  const atCenter = reading.excesses.find((each) => contains(each, spikeHz));
  if (!atCenter || other.excesses.some((each) => overlapOf(each, atCenter))) return reading;
  return spectrum.flags.includes('overload') ? doubting(reading, AT_CENTER) : other;
}

function readBesideSpike(
  limit: Limit,
  spectrum: Spectrum,
  unit: DisplayUnit,
  channel: FrequencyRange | null,
  given: Given,
): LimitReading {
  if (limit.unit !== 'dBc') return readAbsolute(limit, spectrum, unit, given);
  const bare = withoutSpike(spectrum);
  if (given.carrierLevel !== undefined) return readLine(limit, bare, unit, channel, given);
  if (maskCarrierLevel(spectrum, channel) === null) {
    const hasSpike = maskCarrierLevel({ ...spectrum, spikeHz: undefined }, channel) !== null;
    return nothingRead(limit, spectrum, { absence: hasSpike ? ONLY_SPIKE : NO_CARRIER });
  }
  const reading = readLine(limit, spectrum, unit, channel);
  const other = blindSpotOf(spectrum) ? withSubtracted(spectrum) : bare;
  return other === spectrum ? reading : unlessOverturned(reading, readLine(limit, other, unit, channel), SPIKE_DECIDES);
}

function readSpectrum(
  limit: Limit,
  spectrum: Spectrum,
  unit: DisplayUnit,
  channel: FrequencyRange | null,
  given: Given,
): LimitReading {
  const reading = readBesideSpike(limit, spectrum, unit, channel, given);
  // A ghost only adds power, so it cannot be why an absolute upper line is passed.
  const real = reading.basis.level === 'upper' && !fails(reading) ? spectrum : withoutGhosts(spectrum);
  if (real === spectrum) return reading;
  const summed = given.summed && sumsWithout(limit, given.summed, real, spectrum.ghosts ?? []);
  return unlessGhostsDecide(spectrum, reading, readBesideSpike(limit, real, unit, channel, { ...given, summed }));
}

/** Tests every bin under the line. An average that knows its spread passes only if all of its frames would. */
export function readLimit(
  line: Limit,
  spectrum: Spectrum,
  unit: DisplayUnit,
  channel: FrequencyRange | null = null,
  given: Given = {},
): LimitReading {
  const limit = straightened(line);
  const reading = readSpectrum(limit, spectrum, unit, channel, given);
  if (!spectrum.spread || reading.marginDb === null || fails(reading)) return reading;
  const extreme = extremeOf(spectrum, limit.side);
  // The carrier's own peaks must not lift a mask.
  const carrierLevel = limit.unit === 'dBc' ? (given.carrierLevel ?? carrierLevelOf(spectrum, channel)) : undefined;
  const worst = extreme && readSpectrum(limit, extreme, unit, channel, { carrierLevel });
  const doubtsOf = ({ flags, basis, marginDb }: LimitReading): number =>
    overturningFlags(flags, basis, marginDb).length;
  const cleared = { ...reading, flags: reading.flags.filter((flag) => flag !== 'averaged') };
  const stands = worst && !fails(worst) && worst.doubt === reading.doubt && doubtsOf(worst) <= doubtsOf(cleared);
  return stands ? cleared : { ...reading, flags: mergeFlags(reading.flags, ['averaged']) };
}

/** A limit's verdict so far. @param passing as for `Judge.verdict` */
export function limitResultOf(
  { name, side, unit, bandwidthHz }: Limit,
  judge: Judge<LimitDetail>,
  passing?: string,
): LimitResult & Tally {
  const verdict = judge.verdict(passing);
  const detail = (verdict.passed !== null && judge.shown?.detail) || NOWHERE;
  return { name, side, unit, bandwidthHz, ...verdict, ...detail, ...judge.places() };
}

/** The verdict of a single trace. */
export function checkLimit(
  limit: Limit,
  spectrum: Spectrum,
  unit: DisplayUnit,
  channel: FrequencyRange | null = null,
): LimitResult {
  const reading = readLimit(limit, spectrum, unit, channel);
  return limitResultOf(limit, judgeOne(reading, lineWidthHz(limit), spectrum.timeMs));
}
