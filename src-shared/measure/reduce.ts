import { binFrequencyHz, type FrequencyRange, type Spectrum } from '../spectrum';

export type Reduction = 'peak' | 'rms' | 'sample' | 'negative-peak';

/** Equal columns side by side. Column `i` spans `lowHz + i * stepHz` to the next. */
export interface Columns {
  lowHz: number;
  stepHz: number;
  /** Linear. NaN is a gap. */
  power: Float32Array;
}

function reduceRun(power: Float32Array, from: number, to: number, how: Reduction): number {
  if (how === 'sample') return power[Math.floor((from + to - 1) / 2)];
  if (how === 'rms') {
    let sum = 0;
    for (let bin = from; bin < to; bin++) sum += power[bin];
    return sum / (to - from);
  }
  let best = how === 'peak' ? -Infinity : Infinity;
  if (how === 'peak') {
    for (let bin = from; bin < to; bin++) if (power[bin] > best) best = power[bin];
  } else {
    for (let bin = from; bin < to; bin++) if (power[bin] < best) best = power[bin];
  }
  return Number.isFinite(best) ? best : NaN;
}

/** Brings the bins that cover `range` down to at most `most` columns. Every bin counts in exactly one. */
export function reduceBins(spectrum: Spectrum, most: number, how: Reduction, range?: FrequencyRange): Columns {
  const { power, startHz, binHz } = spectrum;
  const first = range ? Math.max(0, Math.floor((range.lowHz - startHz) / binHz)) : 0;
  const end = range ? Math.min(power.length, Math.ceil((range.highHz - startHz) / binHz) + 1) : power.length;
  const bins = Math.max(0, end - first);
  const lowHz = binFrequencyHz(spectrum, first - 0.5);
  if (bins <= most) return { lowHz, stepHz: binHz, power: power.subarray(first, first + bins) };

  const reduced = new Float32Array(most);
  for (let column = 0, from = first; column < most; column++) {
    const to = first + Math.round(((column + 1) * bins) / most);
    reduced[column] = reduceRun(power, from, to, how);
    from = to;
  }
  return { lowHz, stepHz: (binHz * bins) / most, power: reduced };
}

/** Histories keep levels as 16-bit hundredths of a dB. This one marks a gap. */
export const NO_LEVEL = -32768;

export function toCentiDb(power: Float32Array): Int16Array {
  const levels = new Int16Array(power.length);
  for (let i = 0; i < power.length; i++) {
    const level = Math.round(434.2944819 * Math.log(power[i]));
    levels[i] = level > 32767 ? 32767 : level > NO_LEVEL ? level : Number.isNaN(level) ? NO_LEVEL : NO_LEVEL + 1;
  }
  return levels;
}

let powers: Float32Array | undefined;

/** Linear power by `centiDb - NO_LEVEL`. */
export function centiDbPowers(): Float32Array {
  return (powers ??= Float32Array.from({ length: 65536 }, (_, i) => (i === 0 ? NaN : 10 ** ((i + NO_LEVEL) / 1000))));
}
