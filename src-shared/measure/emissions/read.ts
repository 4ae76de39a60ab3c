// Holds a transmitter's spectrum against an emission mask, and against limits for its adjacent channels.
import { spoilsLevels } from '../../flags';
import { flagsElsewhere, reasonOfFlag } from '../../judge/doubts';
import { judgeOne, unlessOverturned, type Judge } from '../../judge/judge';
import { fails, verdictOfAll, worseOf } from '../../judge/verdict';
import { centerOf, contains, widthOf, type FrequencyRange, type Spectrum } from '../../spectrum';
import { unitFamily, unitOffsetDb } from '../corrections';
import { whyGhostsDecide, unlessGhostsDecide, withoutGhosts } from '../ghosts';
import { inBandwidth } from '../limits/band-power';
import { HAS_GAP, reaches } from '../limits/read';
import { peakWithin } from '../peaks';
import { channelPower } from '../power';
import { ONLY_SPIKE, SPIKE_DECIDES, withoutSpike, withSubtracted } from '../spike';
import { hasCarrier, NO_CARRIER, noiseDensityAround } from './carrier';
import { fillsChannel, LINE_DECIDES, NOT_FILLED, withoutLines } from './filled-channel';
import {
  emptyRow,
  readAdjacent,
  readSegment,
  rowWidthHz,
  type Reference,
  type RowDetail,
  type RowReading,
} from './rows';
import {
  hasLimit,
  hasLimits,
  type EmissionResult,
  type EmissionRow,
  type EmissionTest,
  type LimitedChannel,
  type MaskSegment,
} from './types';

const SIDES = ['lower', 'upper'] as const;
/** Systems this wide send no discrete carrier, so a line at the receiver's centre is always its own. */
const WIDEBAND_HZ = 1e6;
const HALF_DB = 3;

/** All spectra are corrected, in their own unit, and on one grid. */
export interface TransmitterTraces {
  /** While the carrier is on. */
  mean: Spectrum;
  /** What the mask is held against. Default: the mean. */
  emissions?: Spectrum;
  /** Default: the channel's power in the mean. */
  carrierLevel?: number;
  /** Set where the samples show that a line at the receiver's centre is a part of the signal. */
  ownsCenterLine?: boolean;
}

/** One frame's or one average's readings of all rows. */
export interface TransmitterReading extends Pick<EmissionResult, 'unit' | 'carrierLevel'> {
  rows: RowReading[];
}

function dbmOffset(test: EmissionTest, mean: Spectrum, carrierLevel: number): number | null {
  const { transmitterDbm, leastCarrierDbm } = test;
  if (transmitterDbm !== null) return carrierLevel - transmitterDbm;
  if (unitFamily(mean.unit) !== 'power') return null;
  const offsetDb = -unitOffsetDb('dBm', mean);
  return carrierLevel - offsetDb >= (leastCarrierDbm ?? -Infinity) ? offsetDb : null;
}

const highestLevel = (spectrum: Spectrum, channel: FrequencyRange, bandwidthHz: number): number =>
  Math.max(peakWithin(spectrum, channel).level, peakWithin(inBandwidth(spectrum, bandwidthHz), channel).level);

/** The ratios need no unit, and the transmitter's power can stand in for one. */
const inAnyUnit = (spectrum: Spectrum): Spectrum => ({
  ...spectrum,
  flags: spectrum.flags.filter((flag) => flag !== 'unknown-unit'),
});

/** Each row of a test with nothing read, and with the segment or the pair of channels that it belongs to. */
function rowsOf(
  { mask, adjacent, channel }: EmissionTest,
  spectrum: Spectrum,
): { segments: { segment: MaskSegment; row: RowReading }[]; pairs: { pair: LimitedChannel; row: RowReading }[] } {
  const rowOf = (about: Parameters<typeof emptyRow>[0]): RowReading => emptyRow(about, inAnyUnit(spectrum), channel);
  const segments = (mask?.segments ?? []).flatMap((segment) =>
    (segment.side ? [segment.side] : SIDES).map((side) => {
      const { fromHz, toHz, bandwidthHz } = segment;
      return { segment, row: rowOf({ kind: 'mask', side, fromHz, toHz, bandwidthHz, hasLimit: true }) };
    }),
  );
  const pairs = adjacent.flatMap((pair) => {
    const { offsetHz, widthHz } = pair;
    const about = { fromHz: offsetHz, toHz: offsetHz, bandwidthHz: widthHz, hasLimit: hasLimit(pair) };
    return SIDES.map((side) => ({ pair, row: rowOf({ kind: 'adjacent', side, ...about }) }));
  });
  return { segments, pairs };
}

const ELSEWHERE = 'The trace does not cover the channel. Tune to it.';

/** For a spectrum of which nothing can be read. Its flags still count. */
export function nothingRead(test: EmissionTest, spectrum: Spectrum, absence?: string): TransmitterReading {
  const flags = absence === ELSEWHERE ? flagsElsewhere(spectrum.flags) : spectrum.flags;
  const why = absence === HAS_GAP ? { doubt: absence } : { absence };
  const { segments, pairs } = rowsOf(test, { ...spectrum, flags });
  return {
    unit: spectrum.unit,
    carrierLevel: channelPower(spectrum, test.channel),
    rows: [...segments, ...pairs].map(({ row }) => ({ ...row, ...why })),
  };
}

/** Null if it holds a carrier that can be measured, or needs none. */
export function whyNoCarrier(test: EmissionTest, mean: Spectrum): string | null {
  if (!reaches(mean, test.channel)) return ELSEWHERE;
  // An overload widens a carrier inside the receiver.
  const spoiling = mean.flags.find((flag) => spoilsLevels([flag]));
  if (spoiling) return reasonOfFlag(spoiling);
  const level = channelPower(mean, test.channel);
  if (level === null) return HAS_GAP;
  if (mean.ghosts && (channelPower(withoutGhosts(mean), test.channel) ?? level) < level - HALF_DB) {
    return whyGhostsDecide(mean);
  }
  if (!hasLimits(test) || hasCarrier(mean, test.channel)) return null;
  return hasCarrier({ ...withSubtracted(mean), spikeHz: undefined }, test.channel) ? ONLY_SPIKE : NO_CARRIER;
}

/** @param instead is held against the limits in place of the transmitter's own spectra */
function readRows(test: EmissionTest, traces: TransmitterTraces, instead?: TransmitterTraces): TransmitterReading {
  const { mask, channel, transmitterDbm } = test;
  const held = instead ?? traces;
  const [mean, emissions] = [held.mean, held.emissions ?? held.mean].map(inAnyUnit);
  const meanLevel = channelPower(traces.mean, channel) ?? NaN;
  const carrierLevel = traces.carrierLevel ?? meanLevel;
  const referenceHz = mask?.referenceBandwidthHz;
  const dbm = dbmOffset(test, traces.mean, carrierLevel);
  const at = (dbc: number, spectrum: Spectrum): Reference => ({
    channel,
    centerHz: centerOf(channel),
    dbc,
    dbm,
    isMeasuredDbm: transmitterDbm === null,
    noiseDensity: noiseDensityAround(spectrum, channel),
  });
  const maskDbc = referenceHz ? highestLevel(traces.emissions ?? traces.mean, channel, referenceHz) : carrierLevel;
  const ofMask = at(maskDbc, emissions);
  const ofAdjacent = at(meanLevel, mean);
  const { segments, pairs } = rowsOf(test, mean);
  const rows = [
    ...segments.map(({ row, segment }) => readSegment(row, segment, emissions, ofMask)),
    ...pairs.map(({ row, pair }) => readAdjacent(row, pair, mean, ofAdjacent)),
  ];
  return { unit: mean.unit, carrierLevel, rows };
}

/** The same object where `strip` finds nothing in the mean. */
function stripped(
  { channel }: EmissionTest,
  traces: TransmitterTraces,
  strip: (spectrum: Spectrum) => Spectrum = withoutSpike,
): TransmitterTraces {
  const mean = strip(traces.mean);
  if (mean === traces.mean) return traces;
  const lossDb = (channelPower(traces.mean, channel) ?? NaN) - (channelPower(mean, channel) ?? NaN);
  const { emissions, carrierLevel } = traces;
  return {
    mean,
    emissions: emissions && strip(emissions),
    carrierLevel: carrierLevel === undefined ? undefined : carrierLevel - lossDb,
  };
}

export function readEmissions(test: EmissionTest, traces: TransmitterTraces): TransmitterReading {
  const { mean } = traces;
  const absence = whyNoCarrier(test, mean);
  if (absence !== null) return nothingRead(test, mean, absence);
  const { channel } = test;
  const bare = traces.ownsCenterLine ? traces : stripped(test, traces);
  const isSpike = hasLimits(test) && widthOf(channel) >= WIDEBAND_HZ && contains(channel, mean.spikeHz ?? NaN);
  const shown = isSpike ? bare : traces;
  const even = test.fillsChannel ? stripped(test, shown, (each) => withoutLines(each, channel)) : shown;
  if (test.fillsChannel && !fillsChannel(even.mean, channel)) return nothingRead(test, mean, NOT_FILLED);
  const reading = readRows(test, shown);
  const checkedAgainst = (rows: RowReading[], other: TransmitterTraces, doubt: string): RowReading[] => {
    if (other === shown) return rows;
    const others = readRows(test, other).rows;
    return rows.map((row, index) => unlessOverturned(row, others[index], doubt));
  };
  const whole = stripped(test, shown, withSubtracted);
  const real = stripped(test, shown, withoutGhosts);
  const realRows = real === shown ? null : readRows(test, real).rows;
  const own = realRows ? reading.rows.map((row, at) => unlessGhostsDecide(mean, row, realRows[at])) : reading.rows;
  const rows = checkedAgainst(checkedAgainst(own, bare, SPIKE_DECIDES), whole, SPIKE_DECIDES);
  return { ...reading, rows: checkedAgainst(rows, even, LINE_DECIDES) };
}

/** Holds other spectra against the limits that a carrier sets. Says for each row whether they are beyond doubt over it. */
export function failsBeside(test: EmissionTest, carrier: TransmitterTraces, other: TransmitterTraces): boolean[] {
  const { rows } = readRows(test, carrier.ownsCenterLine ? carrier : stripped(test, carrier), stripped(test, other));
  return rows.map((row) => fails(row) && !row.detail.atNoiseFloor);
}

/** A test's verdict so far, from the judges of its rows. @param passing as for `Judge.verdict` */
export function emissionResultOf(
  judges: Judge<RowDetail>[],
  { unit, carrierLevel }: Pick<EmissionResult, 'unit' | 'carrierLevel'>,
  passing?: string,
): EmissionResult {
  const judged = judges.flatMap((judge) => {
    const detail = judge.shown?.detail;
    if (!detail) return [];
    const verdict = judge.verdict(detail.hasLimit ? passing : undefined);
    const { passed, marginDb, reason } = verdict;
    return { verdict, row: { ...detail, passed, marginDb, reason, ...judge.places() } satisfies EmissionRow };
  });
  const limited = judged.filter(({ row }) => row.hasLimit);
  const verdict = verdictOfAll((limited.length > 0 ? limited : judged).map((each) => each.verdict));
  const rows = judged.map(({ row }) => row);
  const worst = verdict.passed === null ? null : rows.filter((row) => row.hasLimit).reduce(worseOf);
  return { ...verdict, frequencyHz: worst?.frequencyHz ?? null, unit, carrierLevel, rows };
}

/** The verdict of a single average. */
export function judgeOnce(reading: TransmitterReading, timeMs: number): EmissionResult {
  const judges = reading.rows.map((row) => judgeOne(row, rowWidthHz(row.detail), timeMs));
  return emissionResultOf(judges, reading);
}
