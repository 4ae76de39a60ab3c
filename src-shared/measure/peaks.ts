import { binFrequencyHz, type Spectrum } from '../spectrum';
import { fromDb, toDb } from '../units';
import { windowResponse, type WindowName } from '../windows';

export interface Peak {
  frequencyHz: number;
  /** In the spectrum's unit. */
  level: number;
}

export interface PeakOptions {
  /** How many to return, strongest first. Default 10. */
  count?: number;
  /** Peaks under this level are ignored. */
  minLevel?: number;
  /** How far the trace must fall between a peak and any higher one. Default 6 dB. */
  excursionDb?: number;
}

/** Where between two bins a tone lies, from the amplitudes of the strongest bin and its neighbours. */
function offsetBins(window: WindowName, larger: number, middle: number, smaller: number): number {
  // Both neighbours of a centred tone are nulls of the rectangular window, so their ratio is only noise.
  if (window === 'rectangular') return larger / (middle + larger);
  let low = 0;
  let high = 0.5;
  for (let round = 0; round < 20; round++) {
    const guess = (low + high) / 2;
    if (windowResponse(window, 1 - guess) * smaller < windowResponse(window, 1 + guess) * larger) low = guess;
    else high = guess;
  }
  return low;
}

/** Reads a bin. A local maximum is interpolated in frequency and level by the shape of the window. */
export function readPeak(spectrum: Spectrum, bin: number): Peak {
  const { power, window } = spectrum;
  const [left, middle, right] = [power[bin - 1], power[bin], power[bin + 1]].map(Math.sqrt);
  if (window === null || !(middle >= left && middle >= right && middle > 0)) {
    return { frequencyHz: binFrequencyHz(spectrum, bin), level: toDb(power[bin]) };
  }
  const offset = offsetBins(window, Math.max(left, right), middle, Math.min(left, right));
  return {
    frequencyHz: binFrequencyHz(spectrum, bin + (right > left ? offset : -offset)),
    level: 2 * toDb(middle / windowResponse(window, offset)),
  };
}

/**
 * Calls `visit` with the bin of each peak that reaches `floor`, from left to right. It returns the floor from there on,
 * which may only rise. The ends of the trace count as falls.
 */
function forEachPeakBin(power: Float32Array, excursionDb: number, floor: number, visit: (bin: number) => number): void {
  const ratio = fromDb(excursionDb);
  let climbing = true;
  let topBin = -1;
  let extreme = 0;
  for (let bin = 0; bin < power.length; bin++) {
    const value = power[bin];
    if (value * ratio < floor) {
      // This is a fall from any peak that counts, and the start of a climb to the next. Most noise takes this short way.
      if (climbing && extreme >= floor) floor = visit(topBin);
      climbing = true;
      extreme = 0;
      topBin = -1;
    } else if (climbing ? value > extreme : value < extreme) {
      extreme = value;
      topBin = bin;
    } else if (climbing ? value * ratio < extreme : value > extreme * ratio) {
      if (climbing && extreme >= floor) floor = visit(topBin);
      climbing = !climbing;
      extreme = value;
      topBin = bin;
    }
  }
  if (climbing && topBin >= 0 && extreme >= floor) visit(topBin);
}

/** The strongest peaks, strongest first. */
export function findPeaks(spectrum: Spectrum, options: PeakOptions = {}): Peak[] {
  const { count = 10, minLevel = -Infinity, excursionDb = 6 } = options;
  const { power, window } = spectrum;
  if (count < 1) return [];
  // Interpolation can lift a peak past a stronger bin, so candidates within that margin are kept.
  const margin = window === null ? 1 : windowResponse(window, 0.5) ** 2;
  let floor = fromDb(minLevel) * margin;
  let bins: number[] = [];
  let pruneAt = 2 * count + 64;
  const prune = (): void => {
    bins.sort((a, b) => power[b] - power[a]);
    if (bins.length > count) floor = Math.max(floor, power[bins[count - 1]] * margin);
    bins = bins.filter((bin) => power[bin] >= floor);
    pruneAt = Math.max(pruneAt, 2 * bins.length);
  };
  forEachPeakBin(power, excursionDb, floor, (bin) => {
    if (bins.push(bin) > pruneAt) prune();
    return floor;
  });
  prune();
  return bins
    .map((bin) => readPeak(spectrum, bin))
    .filter((peak) => peak.level >= minLevel)
    .sort((a, b) => b.level - a.level)
    .slice(0, count);
}

/** The strongest bin from `first` to `last`, or -1 where all are gaps. */
export function strongestBin(power: Float32Array, first: number, last: number): number {
  let best = -1;
  let bestPower = -1;
  for (let bin = Math.max(0, first); bin <= Math.min(last, power.length - 1); bin++) {
    if (power[bin] > bestPower) {
      best = bin;
      bestPower = power[bin];
    }
  }
  return best;
}
