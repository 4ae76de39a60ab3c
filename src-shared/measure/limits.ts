import { spoilsLevels } from '../flags';
import {
  binFrequencyHz,
  binsWithin,
  centerOf,
  rangeOf,
  stopHz,
  widthOf,
  type FrequencyRange,
  type Spectrum,
} from '../spectrum';
import { formatFrequency, fromDb, toDb } from '../units';
import { interpolate, unitOffsetDb, type DisplayUnit, type TablePoints } from './corrections';
import { readPeak, strongestBin } from './peaks';

export interface Limit {
  name: string;
  enabled: boolean;
  side: 'upper' | 'lower';
  /** `dBc` makes it a mask: offsets from the channel's centre, and dB from the strongest peak in the channel. */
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
  /** The part of the span that lies under the line. */
  range: FrequencyRange | null;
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

/** NaN where all are gaps. */
const strongestLevel = (spectrum: Spectrum, first: number, last: number): number =>
  readPeak(spectrum, strongestBin(spectrum.power, first, last)).level;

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
  const carrierDb = strongestLevel(spectrum, ...binsWithin(spectrum, spectrum.power.length, carrier));
  return Number.isFinite(carrierDb)
    ? limit.points.map(([hz, level]) => [hz + centerOf(carrier), level + carrierDb])
    : null;
}

/** A bin, with the factor by which it is on the wrong side of the line. */
interface Excess {
  bin: number;
  ratio: number;
}

/** Of the bins nearest to an upper line, this many are read as the peak table would read them. */
const PEAKS_INTERPOLATED = 32;
/** A mask that touches its own carrier must not fail by rounding. */
const PASS_RATIO = 1 + 1e-6;

/** The bins that may turn out worst, and how many under the line are gaps. */
function nearestBins(spectrum: Spectrum, points: TablePoints, upper: boolean): { nearest: Excess[]; gaps: number } {
  const { power } = spectrum;
  const kept = upper ? PEAKS_INTERPOLATED : 1;
  let nearest: Excess[] = [];
  let leastRatio = -1;
  let gaps = 0;
  const prune = (): void => {
    nearest = nearest.sort((a, b) => b.ratio - a.ratio).slice(0, kept);
    leastRatio = nearest.at(-1)?.ratio ?? -1;
  };
  for (let index = 1; index < points.length; index++) {
    const segment = points.slice(index - 1, index + 1);
    const [[lowHz, lowDb], [highHz, highDb]] = segment;
    const [first, last] = binsWithin(spectrum, power.length, { lowHz, highHz });
    const step = fromDb(((highDb - lowDb) * spectrum.binHz) / (highHz - lowHz));
    let line = fromDb(interpolate(segment, binFrequencyHz(spectrum, first)));
    for (let bin = first; bin <= last; bin++, line *= step) {
      const ratio = upper ? power[bin] / line : line / power[bin];
      if (Number.isNaN(ratio)) gaps++;
      else if (ratio > leastRatio && nearest.push({ bin, ratio }) > 4 * PEAKS_INTERPOLATED) prune();
    }
  }
  prune();
  return { nearest, gaps };
}

/**
 * Tests every bin under the line. A tone between two bins reads low in both, so an upper line is also held against
 * interpolated peaks. A gap can hide a failure, so it is never a pass.
 */
export function checkLimit(
  limit: Limit,
  spectrum: Spectrum,
  unit: DisplayUnit,
  channel: FrequencyRange | null = null,
): LimitResult {
  const { name } = limit;
  const unjudged = (reason: string): LimitResult => ({
    name,
    passed: null,
    marginDb: null,
    frequencyHz: null,
    range: null,
    reason,
  });
  const points = placeLimit(limit, spectrum, unit, channel);
  if (!points) {
    return unjudged(
      limit.unit === 'dBc' ? 'There is no carrier.' : `It is in ${limit.unit}, and the trace in ${unit}.`,
    );
  }
  const upper = limit.side === 'upper';
  const { nearest, gaps } = nearestBins(spectrum, points, upper);
  if (nearest.length === 0) return unjudged('It lies outside the span.');

  const excesses = nearest.map(({ bin, ratio }) => {
    if (!upper || ratio === 0) return { ratio, frequencyHz: binFrequencyHz(spectrum, bin) };
    const { level, frequencyHz } = readPeak(spectrum, bin);
    return { ratio: (ratio * fromDb(level)) / spectrum.power[bin], frequencyHz };
  });
  const { ratio, frequencyHz } = excesses.reduce((worst, each) => (each.ratio > worst.ratio ? each : worst));
  const passed = ratio <= PASS_RATIO;
  if (passed && spoilsLevels(spectrum.flags)) return unjudged('The levels are not valid.');
  if (passed && gaps > 0) return unjudged('The trace has a gap under it.');
  const range = {
    lowHz: Math.max(points[0][0], spectrum.startHz),
    highHz: Math.min(points[points.length - 1][0], stopHz(spectrum)),
  };
  return { name, passed, marginDb: -toDb(ratio), frequencyHz, range, reason: null };
}

/** Says so if a limit left part of a trace unjudged. */
export function coverageWarnings({ name, range }: LimitResult, trace: FrequencyRange): string[] {
  // A trace may end a bin or so past the round frequency where its line does.
  if (!range || widthOf(range) >= 0.99 * widthOf(trace)) return [];
  const [low, high] = [range.lowHz, range.highHz].map((hz) => formatFrequency(hz, widthOf(range) / 1000 || 1));
  return [`${name} covers only ${low} to ${high}. The rest of the span was not judged.`];
}

const MASK_SEGMENTS = 200;

/** A line that clears every bin of a trace by at least `marginDb`. */
export function envelopeOf(spectrum: Spectrum, marginDb: number): TablePoints {
  const { power } = spectrum;
  const stride = Math.ceil(power.length / MASK_SEGMENTS);
  const points: TablePoints = [];
  for (let at = 0; at < power.length - 1 + stride; at += stride) {
    const bin = Math.min(at, power.length - 1);
    const level = strongestLevel(spectrum, bin - stride, bin + stride);
    if (Number.isFinite(level)) points.push([binFrequencyHz(spectrum, bin), level + marginDb]);
  }
  return points;
}
