// A script asks for a fixed number of points from the start to the stop, whatever the number of bins.
import { readPeak, strongestBin } from '../../../src-shared/measure/peaks';
import { widthOf, type FrequencyRange, type Spectrum } from '../../../src-shared/spectrum';
import { clamp, fromDb } from '../../../src-shared/units';
import type { Reduction } from '../../dsp/reduce';

/** A trace that was trimmed to a span may stop up to a bin short of it. */
const EDGE_BINS = 1.001;

/** The line between two bins, for a point that has none of its own. */
function between(power: Float32Array, place: number): number {
  const bin = clamp(Math.floor(place), 0, power.length - 1);
  const share = clamp(place - bin, 0, 1);
  return power[bin] + share * (power[Math.min(bin + 1, power.length - 1)] - power[bin]);
}

function reduced(bins: Float32Array, how: Exclude<Reduction, 'sample'>): number {
  if (how === 'rms') return bins.reduce((sum, each) => sum + each) / bins.length;
  return bins.reduce((best, each) => (how === 'peak' ? Math.max(best, each) : Math.min(best, each)));
}

/**
 * The power at each of `count` points, of which the first and the last lie on the ends of `range`. Every bin counts in
 * the point nearest to it. A point is NaN if it lies beyond the data, or if any of its bins is a gap.
 */
export function powerAtPoints(spectrum: Spectrum, range: FrequencyRange, count: number, how: Reduction): Float32Array {
  const { power, startHz, binHz } = spectrum;
  const stepHz = widthOf(range) / (count - 1);
  const placeOf = (point: number): number => (range.lowHz + point * stepHz - startHz) / binHz;
  const points = new Float32Array(count).fill(NaN);
  const tops: number[] = [];
  for (let point = 0; point < count; point++) {
    const place = placeOf(point);
    const [first, end] = [point - 0.5, point + 0.5].map((edge) => clamp(Math.ceil(placeOf(edge)), 0, power.length));
    const isInside = place >= -EDGE_BINS && place <= power.length - 1 + EDGE_BINS;
    if (end > first && how !== 'sample') points[point] = reduced(power.subarray(first, end), how);
    else if (isInside) points[point] = between(power, end > first ? Math.round(place) : place);
    if (how === 'peak' && end > first) tops.push(strongestBin(power, first, end - 1));
  }
  // A tone between two bins reads low in both. Its point gets the level that a marker reads.
  for (const bin of tops) {
    if (!(power[bin] >= power[bin - 1] && power[bin] >= power[bin + 1])) continue;
    const { frequencyHz, level } = readPeak(spectrum, bin);
    const point = clamp(Math.round((frequencyHz - range.lowHz) / stepHz), 0, count - 1);
    points[point] = Math.max(points[point], fromDb(level));
  }
  return points;
}

/** The place of the lowest power that is no gap, or -1. */
export const weakestOf = (power: Float32Array): number =>
  power.indexOf(power.reduce((least, each) => (each < least ? each : least), Infinity));

export const axisOf = (first: number, last: number, count: number): Float64Array =>
  Float64Array.from({ length: count }, (_, point) => first + (point * (last - first)) / (count - 1));
