import { SettingError } from './errors';
import type { Flag } from './flags';
import { clamp, fromDb, toDb } from './units';
import type { WindowName } from './windows';
import { joinNeighbours } from './lists';

/** What a user may say that a trace's levels are in. */
export const NAMEABLE_LEVEL_UNITS = ['dBm', 'dBµV', 'dBµV/m', 'dBmV', 'dBFS', 'dB'] as const;
export type NameableLevelUnit = (typeof NAMEABLE_LEVEL_UNITS)[number];

/** The first three are calibrated. dBFS is relative to the full scale of the samples, and dB to nothing known. */
export const LEVEL_UNITS = ['dBm', 'dBµV', 'dBµV/m', 'dBFS', 'dB'] as const;
export type LevelUnit = (typeof LEVEL_UNITS)[number];

export interface FrequencyRange {
  lowHz: number;
  highHz: number;
}

/** Bin `i` is centred on `startHz + i * binHz`. */
export interface Grid {
  startHz: number;
  binHz: number;
}

/** How a trace in a file was made, as far as the file says. */
export interface Detection {
  /** A peak detector or a hold, or else the scale on which readings were averaged. */
  kind?: 'extreme' | 'power' | 'voltage' | 'log';
  /** The filter's noise bandwidth over the stated RBW. */
  noiseBandwidthRatio?: number;
}

/** @internal Bins here that are no stronger than `power` may be an SDR's image or alias of another signal. */
export interface Ghost extends FrequencyRange {
  power: number;
  /** Set where they have been shown to be one. */
  isSure?: boolean;
  /** Set where nothing points to one, but the radio could not leave its tuning to make sure. */
  isUnchecked?: boolean;
}

/** Power against frequency, on one even grid. */
export interface Spectrum extends Grid {
  /** Linear power in each bin, whose 10·log10 is the level in `unit`: for dBm, mW. A tone reads its power. NaN is a gap. */
  power: Float32Array;
  unit: LevelUnit;
  /** The window's noise bandwidth. */
  rbwHz: number;
  /** Null where the data came as a trace and its window is unknown. */
  window: WindowName | null;
  /** When the first sample was taken, in ms since 1970; from 0 for a file that has no clock. */
  timeMs: number;
  flags: readonly Flag[];
  /** @internal Set for another analyzer's trace, and for a saved hold. */
  detection?: Detection;
  /** @internal The receiver's own centre, where its DC offset shows as a spike. */
  spikeHz?: number;
  /** @internal Set where the line there is a far stronger carrier: the amplitude of the measured spike over that of the line. */
  spikeShare?: number;
  /** @internal The strongest line that was subtracted there as a DC offset. It may have been a signal. */
  subtracted?: { frequencyHz: number; power: number };
  /** @internal Set for an SDR at one tuning, even where it has none. */
  ghosts?: Ghost[];
  /** @internal With the flag `outside-correction`: the range that all of its correction tables cover. */
  correctedRange?: FrequencyRange;
  /** @internal For an average: the highest and the lowest power of its frames, as ratios to its own, so that corrections keep them. */
  spread?: Grid & { upper: Float32Array; lower?: Float32Array };
}

/** Equal columns side by side. Column `i` spans `lowHz + i * stepHz` to the next. */
export interface Columns {
  lowHz: number;
  stepHz: number;
  /** Linear. NaN is a gap. */
  power: Float32Array;
}

export const binFrequencyHz = (grid: Grid, bin: number): number => grid.startHz + bin * grid.binHz;
/** The centre of the last bin. */
export const stopHz = (spectrum: Spectrum): number => binFrequencyHz(spectrum, spectrum.power.length - 1);
export const rangeOf = (spectrum: Spectrum): FrequencyRange => ({ lowHz: spectrum.startHz, highHz: stopHz(spectrum) });

export const rangeAround = (centerHz: number, widthHz: number): FrequencyRange => ({
  lowHz: centerHz - widthHz / 2,
  highHz: centerHz + widthHz / 2,
});
export const centerOf = (range: FrequencyRange): number => (range.lowHz + range.highHz) / 2;
export const widthOf = (range: FrequencyRange): number => range.highHz - range.lowHz;

export const widened = ({ lowHz, highHz }: FrequencyRange, byHz: number): FrequencyRange => ({
  lowHz: lowHz - byHz,
  highHz: highHz + byHz,
});

/** If the ranges do not meet, the width is negative. */
export const clippedTo = (a: FrequencyRange, b: FrequencyRange): FrequencyRange => ({
  lowHz: Math.max(a.lowHz, b.lowHz),
  highHz: Math.min(a.highHz, b.highHz),
});

/** The least range that holds both. */
export const rangeOver = (a: FrequencyRange, b: FrequencyRange): FrequencyRange => ({
  lowHz: Math.min(a.lowHz, b.lowHz),
  highHz: Math.max(a.highHz, b.highHz),
});

/** Null if they share nothing. */
export function overlapOf(a: FrequencyRange, b: FrequencyRange): FrequencyRange | null {
  const shared = clippedTo(a, b);
  return shared.highHz > shared.lowHz ? shared : null;
}

export const sharedHz = (a: FrequencyRange, b: FrequencyRange): number =>
  Math.max(0, Math.min(a.highHz, b.highHz) - Math.max(a.lowHz, b.lowHz));

/** The share of the wider range that lies in both. */
export const sharedShare = (a: FrequencyRange, b: FrequencyRange): number =>
  sharedHz(a, b) / Math.max(widthOf(a), widthOf(b)) || 0;

/** Equal parts, none wider than `widestHz`. */
export function splitRange(range: FrequencyRange, widestHz: number): FrequencyRange[] {
  const count = Math.max(1, Math.ceil(widthOf(range) / widestHz));
  const edgeHz = (index: number): number => range.lowHz + (index * widthOf(range)) / count;
  return Array.from({ length: count }, (_, index) => ({ lowHz: edgeHz(index), highHz: edgeHz(index + 1) }));
}

export const byFrequency = (a: FrequencyRange, b: FrequencyRange): number => a.lowHz - b.lowHz;

/** In order of frequency, with no two that touch. `merge` gives all of a joined range but its ends. */
export const joinOverlapping = <Range extends FrequencyRange>(
  ranges: readonly Range[],
  merge: (before: Range, next: Range) => Range,
): Range[] =>
  joinNeighbours(
    ranges.toSorted(byFrequency),
    (before, next) => next.lowHz <= before.highHz,
    (before, next) => ({ ...merge(before, next), lowHz: before.lowHz, highHz: Math.max(before.highHz, next.highHz) }),
  );

export const contains = (range: FrequencyRange, frequencyHz: number): boolean =>
  frequencyHz >= range.lowHz && frequencyHz <= range.highHz;

export const encloses = (outer: FrequencyRange, inner: FrequencyRange): boolean =>
  contains(outer, inner.lowHz) && contains(outer, inner.highHz);

export function nearestBin(spectrum: Spectrum, frequencyHz: number): number {
  return clamp(Math.round((frequencyHz - spectrum.startHz) / spectrum.binHz), 0, spectrum.power.length - 1);
}

/** The first and last of `points` bins whose centres lie in `range`. There are none if last < first. */
export function binsWithin(grid: Grid, points: number, range: FrequencyRange): [first: number, last: number] {
  const roundingBins = 1e-6;
  return [
    Math.max(0, Math.ceil((range.lowHz - grid.startHz) / grid.binHz - roundingBins)),
    Math.min(points - 1, Math.floor((range.highHz - grid.startHz) / grid.binHz + roundingBins)),
  ];
}

/** The part of a spectrum within a range. It shares the original's memory. */
export function trimSpectrum(spectrum: Spectrum, range: FrequencyRange): Spectrum {
  const [first, last] = binsWithin(spectrum, spectrum.power.length, range);
  const power = spectrum.power.subarray(first, Math.max(first, last + 1));
  return { ...spectrum, startHz: binFrequencyHz(spectrum, first), power };
}

/** @internal A subtracted line and the ghosts are corrected as the bins are. */
export function liftedDoubts({ subtracted, ghosts }: Spectrum, gainDb: (hz: number) => number): Partial<Spectrum> {
  const lifted = (ghost: Ghost): Ghost => {
    const mostDb = Math.max(...[ghost.lowHz, centerOf(ghost), ghost.highHz].map((hz) => gainDb(hz)));
    return { ...ghost, power: ghost.power * fromDb(mostDb) };
  };
  return {
    ...(subtracted && {
      subtracted: { ...subtracted, power: subtracted.power * fromDb(gainDb(subtracted.frequencyHz)) },
    }),
    ...(ghosts && { ghosts: ghosts.map(lifted) }),
  };
}

/** The same spectrum with every level raised. */
export function withOffset(spectrum: Spectrum, offsetDb: number): Spectrum {
  if (!Number.isFinite(offsetDb)) throw new SettingError('An offset is a number of dB.', 'bad-argument');
  const gain = fromDb(offsetDb);
  if (offsetDb === 0) return spectrum;
  return { ...spectrum, power: spectrum.power.map((power) => power * gain), ...liftedDoubts(spectrum, () => offsetDb) };
}

const TYPICAL_SAMPLE_BINS = 4096;

/** About the power that `share` of the bins lie under. NaN if all are gaps. */
export function typicalPower({ power }: Pick<Spectrum, 'power'>, share: number): number {
  const stride = Math.ceil(power.length / TYPICAL_SAMPLE_BINS);
  const spaced = Float32Array.from({ length: Math.ceil(power.length / stride) }, (_, index) => power[index * stride]);
  const sorted = spaced.filter((value) => value > 0).sort();
  return sorted[Math.floor(share * sorted.length)] ?? NaN;
}

/** Whether two spectra can be combined bin by bin. */
export function sameGrid(a: Spectrum, b: Spectrum): boolean {
  return (
    a.startHz === b.startHz &&
    a.binHz === b.binHz &&
    a.power.length === b.power.length &&
    a.rbwHz === b.rbwHz &&
    a.unit === b.unit
  );
}

/** Every bin's level, in the spectrum's unit. */
export const levelsDb = (spectrum: Spectrum): Float32Array => spectrum.power.map(toDb);

/** Outside this share of their span, raw samples may show the skirts of the receiver's filter. */
const FLAT_SHARE = 0.8;

/** @param spikeHz which only raw samples have */
export const flatPartOf = (span: FrequencyRange, spikeHz: number | undefined): FrequencyRange =>
  spikeHz === undefined ? span : rangeAround(centerOf(span), FLAT_SHARE * widthOf(span));
