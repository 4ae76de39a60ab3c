import { binFrequencyHz, binsWithin, type FrequencyRange, type Spectrum } from '../spectrum';
import { fromDb, toDb } from '../units';
import { windowResponse, type WindowName } from '../windows';
import { isGhost } from './ghosts';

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

/** Offsets up to half a bin are found to one of this many steps. A table of every `STEPS_PER_ENTRY`th gives a first guess. */
const OFFSET_STEPS = 2 ** 20;
const STEPS_PER_ENTRY = 2 ** 10;
const tables = new Map<WindowName, Float64Array>();

const offsetOfStep = (step: number): number => step / OFFSET_STEPS / 2;

/** For each entry's offset, the amplitude of the further neighbour over that of the nearer. It falls from 1. */
function neighbourRatios(window: WindowName): Float64Array {
  const ratioAt = (offset: number): number => windowResponse(window, 1 + offset) / windowResponse(window, 1 - offset);
  const length = OFFSET_STEPS / STEPS_PER_ENTRY + 1;
  const table =
    tables.get(window) ?? Float64Array.from({ length }, (_, at) => ratioAt(offsetOfStep(at * STEPS_PER_ENTRY)));
  tables.set(window, table);
  return table;
}

/** Where between two bins a tone lies, from the amplitudes of the strongest bin and its neighbours. */
function offsetBins(window: WindowName, larger: number, middle: number, smaller: number): number {
  // Both neighbours of a centred tone are nulls of the rectangular window, so their ratio is only noise.
  if (window === 'rectangular') return larger / (middle + larger);
  const ratio = smaller / larger;
  if (!(ratio < 1)) return 0;
  const ratios = neighbourRatios(window);
  let entry = 0;
  for (let reach = (ratios.length - 1) >> 1; reach >= 1; reach >>= 1) if (ratios[entry + reach] > ratio) entry += reach;
  const share = (ratios[entry] - ratio) / (ratios[entry] - ratios[entry + 1]);
  const liesBeyond = (step: number): boolean =>
    windowResponse(window, 1 - offsetOfStep(step)) * smaller < windowResponse(window, 1 + offsetOfStep(step)) * larger;
  let step = Math.min(OFFSET_STEPS - 1, Math.floor((entry + share) * STEPS_PER_ENTRY));
  while (step > 0 && !liesBeyond(step)) step--;
  while (step < OFFSET_STEPS - 1 && liesBeyond(step + 1)) step++;
  return offsetOfStep(step);
}

/** Reads a bin. A local maximum is interpolated in frequency and level by the shape of the window. */
export function readPeak(spectrum: Spectrum, bin: number): Peak {
  const { power, window } = spectrum;
  const left = Math.sqrt(power[bin - 1]);
  const middle = Math.sqrt(power[bin]);
  const right = Math.sqrt(power[bin + 1]);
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

/** The bin of every peak, from left to right. */
export function peakBins(power: Float32Array, excursionDb: number): number[] {
  const bins: number[] = [];
  forEachPeakBin(power, excursionDb, 0, (bin) => {
    bins.push(bin);
    return 0;
  });
  return bins;
}

/** The strongest peaks, strongest first. What is sure to be an SDR's image or alias is none. */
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
    if (spectrum.ghosts && isGhost(spectrum, bin)) return floor;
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

/** The strongest bin in a range, interpolated. Its level is NaN where all are gaps. */
export const peakWithin = (spectrum: Spectrum, range: FrequencyRange): Peak =>
  readPeak(spectrum, strongestBin(spectrum.power, ...binsWithin(spectrum, spectrum.power.length, range)));
