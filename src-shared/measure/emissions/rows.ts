// Reads one row of a transmitter's test: a side of a mask's segment, or an adjacent channel.
import { spoilsLevels } from '../../flags';
import { emptyReading, type Reading } from '../../judge/judge';
import { fails } from '../../judge/verdict';
import { rangeAround, trimSpectrum, type FrequencyRange, type Spectrum } from '../../spectrum';
import { toDb } from '../../units';
import { flagsWithin, type TablePoints } from '../corrections';
import { NEAR_DB } from '../limits/excesses';
import { HAS_GAP, reaches, readLimit } from '../limits/read';
import { channelPower } from '../power';
import { NOISE_FLOOR_DB } from './carrier';
import type { EmissionRow, LimitedChannel, MaskSegment, Side, Slope } from './types';

const NEEDS_TRANSMITTER_POWER =
  "Limits in dBm hold at the transmitter, and the levels were not measured there. Give the transmitter's power.";
const NOT_COVERED = 'The trace does not cover all of it. Widen the span.';
const NOISE_OVER_LINE =
  "The noise is over the limit, and may be the receiver's own. Use a stronger signal or less attenuation.";
/** The worst bin of a segment is a lucky one even in plain noise, so this many RBWs around it are compared with the noise. */
const NOISE_RBWS = 10;

export type RowDetail = Omit<EmissionRow, 'passed' | 'marginDb' | 'reason' | 'excesses' | 'near'>;
export type RowReading = Reading<RowDetail>;

/** What a row's limits and levels refer to. */
export interface Reference {
  channel: FrequencyRange;
  centerHz: number;
  /** These turn limits into levels on the trace. `dbm` is null where the transmitter's own levels are not known. */
  dbc: number;
  dbm: number | null;
  /** Whether `dbm` rests on the receiver's absolute level, and not on the power that the user gave. */
  isMeasuredDbm: boolean;
  noiseDensity: number;
}

const signOf = (side: Side): number => (side === 'lower' ? -1 : 1);

/** The higher of one or two slopes, as points of a share of the way along and a level. */
function lessStrict([first, second = first]: Slope[]): TablePoints {
  const [startDb, endDb] = [first[0] - second[0], first[1] - second[1]];
  const shares = startDb * endDb < 0 ? [0, startDb / (startDb - endDb), 1] : [0, 1];
  return shares.map((share) => [share, Math.max(...[first, second].map(([from, to]) => from + share * (to - from)))]);
}

export const rowWidthHz = ({ kind, fromHz, toHz, bandwidthHz }: RowDetail): number =>
  kind === 'mask' ? toHz - fromHz : bandwidthHz;

export function emptyRow(
  about: Pick<EmissionRow, 'kind' | 'side' | 'fromHz' | 'toHz' | 'bandwidthHz' | 'hasLimit'>,
  spectrum: Spectrum,
  channel: FrequencyRange,
): RowReading {
  const detail = { ...about, frequencyHz: null, level: null, dbc: null, atNoiseFloor: false, line: [] };
  // With no limit there is nothing to overturn, and only levels that are plainly wrong are withheld.
  const flags = flagsWithin(spectrum, [channel]).filter((flag) => about.hasLimit || spoilsLevels([flag]));
  return emptyReading(detail, flags, { level: null, rbw: about.kind === 'mask' });
}

/** Marks a reading that is no higher than the noise. Such a one cannot show that the transmitter fails. */
function withNoiseMarked(reading: RowReading, spectrum: Spectrum, { noiseDensity }: Reference): RowReading {
  const { frequencyHz, bandwidthHz } = reading.detail;
  const widthHz = Math.max(bandwidthHz, NOISE_RBWS * spectrum.rbwHz);
  const level = frequencyHz === null ? null : channelPower(spectrum, rangeAround(frequencyHz, widthHz));
  if (level === null || level >= noiseDensity + toDb(widthHz) + NOISE_FLOOR_DB) return reading;
  return {
    ...reading,
    detail: { ...reading.detail, atNoiseFloor: true },
    doubt: reading.doubt ?? (fails(reading) ? NOISE_OVER_LINE : undefined),
  };
}

/**
 * Of a limit in dBc and one in dBm, the less strict holds. So a pass of the one in dBc stands whatever the absolute level is.
 * @param read holds the row against the limits that are asked for
 */
function againstBoth(
  limits: { hasDbc: boolean; hasDbm: boolean },
  { dbm, isMeasuredDbm }: Reference,
  read: (withDbm: boolean) => RowReading,
): RowReading {
  if (!limits.hasDbm || (dbm !== null && !isMeasuredDbm)) return read(limits.hasDbm);
  const relative = read(false);
  const passesAlone = limits.hasDbc && relative.marginDb !== null && !fails(relative);
  if (dbm === null) {
    const why = fails(relative) ? { doubt: NEEDS_TRANSMITTER_POWER } : { absence: NEEDS_TRANSMITTER_POWER };
    return passesAlone || relative.absence ? relative : { ...relative, ...why };
  }
  const both = read(true);
  return passesAlone ? both : { ...both, basis: { level: 'upper', rbw: true } };
}

export function readSegment(row: RowReading, { dbc, dbm }: MaskSegment, spectrum: Spectrum, at: Reference): RowReading {
  const { side, fromHz, toHz, bandwidthHz } = row.detail;
  const placed = (slope: Slope | undefined, byDb: number | null): Slope[] =>
    slope && byDb !== null ? [[slope[0] + byDb, slope[1] + byDb]] : [];
  const frequencyAt = (share: number): number => at.centerHz + signOf(side) * (fromHz + share * (toHz - fromHz));
  const [lowHz, highHz] = [frequencyAt(0), frequencyAt(1)].sort((a, b) => a - b);
  const reachHz = bandwidthHz + 2 * spectrum.binHz;
  // `readEmissions` weighs the spike and the ghosts, for the carrier and the rows together.
  const part = trimSpectrum(
    { ...spectrum, spikeHz: undefined, ghosts: undefined },
    { lowHz: lowHz - reachHz, highHz: highHz + reachHz },
  );
  const needed = { lowHz: lowHz - bandwidthHz / 2, highHz: highHz + bandwidthHz / 2 };
  const isCovered = reaches(spectrum, needed);
  const reading = againstBoth({ hasDbc: dbc !== undefined, hasDbm: dbm !== undefined }, at, (withDbm) => {
    const slopes = [...placed(dbc, at.dbc), ...placed(dbm, withDbm ? at.dbm : null)];
    if (slopes.length === 0) return row;
    const line = lessStrict(slopes)
      .map(([share, level]): TablePoints[number] => [frequencyAt(share), level])
      .sort((a, b) => a[0] - b[0]);
    const limit = { name: '', enabled: true, side: 'upper' as const, unit: spectrum.unit, points: line, bandwidthHz };
    const read = readLimit(limit, part, spectrum.unit);
    if (!isCovered && !fails(read)) {
      return { ...row, doubt: read.doubt, absence: NOT_COVERED, detail: { ...row.detail, line } };
    }
    const { frequencyHz, level } = read.detail;
    const detail = { ...row.detail, frequencyHz, level, dbc: level === null ? null : level - at.dbc, line };
    return { ...read, flags: row.flags, basis: row.basis, detail };
  });
  return withNoiseMarked(reading, spectrum, at);
}

export function readAdjacent(row: RowReading, pair: LimitedChannel, mean: Spectrum, at: Reference): RowReading {
  const { limitDbc, limitDbm } = pair;
  const { side, fromHz, bandwidthHz, hasLimit } = row.detail;
  const frequencyHz = at.centerHz + signOf(side) * fromHz;
  const range = rangeAround(frequencyHz, bandwidthHz);
  const level = channelPower(mean, range);
  if (level === null) return reaches(mean, range) ? { ...row, doubt: HAS_GAP } : { ...row, absence: NOT_COVERED };
  const detail = { ...row.detail, frequencyHz, level, dbc: level - at.dbc };
  if (!hasLimit) return withNoiseMarked({ ...row, detail }, mean, at);
  const flags = flagsWithin(mean, [at.channel, range]);
  const reading = againstBoth({ hasDbc: limitDbc !== undefined, hasDbm: limitDbm !== undefined }, at, (withDbm) => {
    const absolute = withDbm ? (limitDbm ?? -Infinity) + (at.dbm ?? -Infinity) : -Infinity;
    const allowed = Math.max((limitDbc ?? -Infinity) + at.dbc, absolute);
    if (allowed === -Infinity) return { ...row, detail };
    const excess = { ...range, frequencyHz, level, marginDb: allowed - level };
    const line = [range.lowHz, range.highHz].map((hz): TablePoints[number] => [hz, allowed]);
    const [excesses, near] = fails(excess) ? [[excess], []] : [[], excess.marginDb <= NEAR_DB ? [excess] : []];
    return { ...row, marginDb: excess.marginDb, flags, measured: [range], excesses, near, detail: { ...detail, line } };
  });
  return withNoiseMarked(reading, mean, at);
}
