import { spoilsLevels } from '../flags';
import { binFrequencyHz, binsWithin, centerOf, rangeOf, type FrequencyRange, type Spectrum } from '../spectrum';
import { fromDb, toDb } from '../units';
import { interpolate, unitOffsetDb, type DisplayUnit, type TablePoints } from './corrections';
import { strongestBin } from './peaks';

export interface Limit {
  name: string;
  enabled: boolean;
  side: 'upper' | 'lower';
  /** `dBc` makes it a mask: offsets from the channel's centre, and dB from the strongest bin in the channel. */
  unit: DisplayUnit | 'dBc';
  points: TablePoints;
}

export interface LimitResult {
  name: string;
  /** Null if it cannot be judged. */
  passed: boolean | null;
  /** The worst: negative is a failure. */
  marginDb: number | null;
  frequencyHz: number | null;
  /** Why it cannot be judged. */
  reason: string | null;
}

/** Units of one family differ only by an offset. */
const FAMILIES: Record<DisplayUnit, string> = {
  dBm: 'power',
  dBµV: 'power',
  'dBm/Hz': 'power',
  'dBµV/m': 'field',
  dBFS: 'raw',
  'dBFS/Hz': 'raw',
};

/** A limit's line at true frequencies, in the dB of the corrected spectrum. Null if their units do not compare. */
export function placeLimit(
  limit: Limit,
  spectrum: Spectrum,
  unit: DisplayUnit,
  channel: FrequencyRange | null,
): TablePoints | null {
  if (limit.unit !== 'dBc') {
    const offsetDb = unitOffsetDb(limit.unit, spectrum.rbwHz);
    return FAMILIES[limit.unit] === FAMILIES[unit] ? limit.points.map(([hz, level]) => [hz, level - offsetDb]) : null;
  }
  const carrier = channel ?? rangeOf(spectrum);
  const carrierDb = toDb(
    spectrum.power[strongestBin(spectrum.power, ...binsWithin(spectrum, spectrum.power.length, carrier))],
  );
  return Number.isFinite(carrierDb)
    ? limit.points.map(([hz, level]) => [hz + centerOf(carrier), level + carrierDb])
    : null;
}

/** Tests every bin under the line. A gap there can hide a failure, so it is never a pass. */
export function checkLimit(
  limit: Limit,
  spectrum: Spectrum,
  unit: DisplayUnit,
  channel: FrequencyRange | null = null,
): LimitResult {
  const unjudged = (reason: string): LimitResult => ({
    name: limit.name,
    passed: null,
    marginDb: null,
    frequencyHz: null,
    reason,
  });
  const points = placeLimit(limit, spectrum, unit, channel);
  if (!points) {
    return unjudged(
      limit.unit === 'dBc' ? 'There is no carrier.' : `It is in ${limit.unit}, and the trace in ${unit}.`,
    );
  }

  const { power } = spectrum;
  const upper = limit.side === 'upper';
  let worstRatio = -1;
  let worstBin = -1;
  let gaps = 0;
  for (let index = 1; index < points.length; index++) {
    const segment = points.slice(index - 1, index + 1);
    const [[lowHz, lowDb], [highHz, highDb]] = segment;
    const [first, last] = binsWithin(spectrum, power.length, { lowHz, highHz });
    const step = fromDb(((highDb - lowDb) * spectrum.binHz) / (highHz - lowHz));
    let line = fromDb(interpolate(segment, binFrequencyHz(spectrum, first)));
    for (let bin = first; bin <= last; bin++, line *= step) {
      const ratio = upper ? power[bin] / line : line / power[bin];
      if (ratio > worstRatio) {
        worstRatio = ratio;
        worstBin = bin;
      } else if (Number.isNaN(ratio)) gaps++;
    }
  }
  if (worstBin < 0) return unjudged('It lies outside the span.');
  const spoilt = spoilsLevels(spectrum.flags);
  if (worstRatio <= 1 && (gaps > 0 || spoilt)) {
    return unjudged(spoilt ? 'The levels are not valid.' : 'The trace has a gap under it.');
  }
  const frequencyHz = binFrequencyHz(spectrum, worstBin);
  return { name: limit.name, passed: worstRatio <= 1, marginDb: -toDb(worstRatio), frequencyHz, reason: null };
}

const MASK_SEGMENTS = 200;

/** A line that clears every bin of a trace by at least `marginDb`. */
export function envelopeOf(spectrum: Spectrum, marginDb: number): TablePoints {
  const { power } = spectrum;
  const stride = Math.ceil(power.length / MASK_SEGMENTS);
  const points: TablePoints = [];
  for (let at = 0; at < power.length - 1 + stride; at += stride) {
    const bin = Math.min(at, power.length - 1);
    const level = toDb(power[strongestBin(power, bin - stride, bin + stride)]);
    if (Number.isFinite(level)) points.push([binFrequencyHz(spectrum, bin), level + marginDb]);
  }
  return points;
}
