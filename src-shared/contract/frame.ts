// What the window draws: data reduced to its pixels, and readings taken from every bin. Levels are in `unit`.
import { z } from 'zod';
import type { Flag } from '../flags';
import type { Letter } from '../letters';
import type { BandwidthDoubt } from '../measure/bandwidth-doubt';
import type { AppliedCorrections, DisplayUnit, TablePoints } from '../measure/corrections';
import type { EmissionResult } from '../measure/emissions/types';
import type { GhostKind } from '../measure/ghosts';
import type { LimitResult } from '../measure/limits';
import type { Peak } from '../measure/peaks';
import type { Bandwidth, OccupiedBandwidth } from '../measure/power';
import type { SignalPeak } from '../measure/signal-peaks';
import type { FrequencyRange } from '../spectrum';
import type { Stretch } from '../timeline';
import { rangeSchema } from './schemas';
import type { Settings } from './settings';
import type { TimePicture } from './time-plot';
import type { WaterfallRows } from './waterfall';

export const viewSchema = z.object({
  range: rangeSchema,
  widthPx: z.int().min(1).max(8192),
  waterfallRows: z.int().min(0).max(2048),
  /** The time at the top of the waterfall. Null follows the newest. */
  waterfallTopMs: z.number().nullable(),
  /** The time that it covers. Default: the live setting, or the whole of a file. */
  waterfallMs: z.number().min(0.001).max(1e13).nullish(),
});
export type View = z.infer<typeof viewSchema>;

/** Column `i` spans `lowHz + i * stepHz` to the next. NaN is a gap. */
export interface Curve {
  lowHz: number;
  stepHz: number;
  levels: Float32Array;
  /** With the min-max detector. */
  minima?: Float32Array;
}

export type HoldKind = 'max' | 'min';

/** Where a frozen trace's data comes from. */
export interface FrozenFrom extends AppliedCorrections {
  source: string;
  simulated: boolean;
  timeMs: number;
  rbwHz: number;
  averaged: Stretch | null;
  gate: string | null;
  /** Whether the offset or a table changed within it. */
  isMixed: boolean;
}

/** What must be said beside a reading, where it is not of the signal as it is now. */
export interface TraceRemarks {
  /** Set where it sums a hold, or a trace that was frozen from one. */
  hold?: HoldKind;
  frozen?: FrozenFrom;
  /** Set where it reads an SDR's image or alias. */
  ghost?: GhostKind;
}

/** How far a measurement's average has come. One that is varying has had many traces, and still is not steady. */
export interface Averaging {
  traces: number;
  state: 'settling' | 'steady' | 'varying';
}

export interface MarkerReading extends TraceRemarks {
  index: number;
  frequencyHz: number;
  /** Where it sits on the plot. Null if it has no data. */
  level: number | null;
  /** What it reads: a level, a difference, a density or a power. */
  value: number | null;
  unit: string;
  deltaHz: number | null;
  /** Set where it reads persistence: the share of FFTs in its layer, and the width of a column. */
  layer?: { share: number; columnHz: number };
}

export interface ChannelReading extends TraceRemarks {
  range: FrequencyRange;
  /** Of the trace as it is drawn. */
  power: number | null;
  /** Set where successive traces are averaged. The bandwidths are then those of this average. */
  average: (Averaging & { power: number | null }) | null;
  occupied: OccupiedBandwidth | null;
  xDb: Bandwidth | null;
  /** Why there is no bandwidth, though the trace covers the channel. */
  withheld: BandwidthDoubt | null;
}

export interface LimitReading extends LimitResult {
  lines: TablePoints[];
  /** For a limit per bandwidth: the power in that bandwidth, which is what the line is held against. */
  summed: TablePoints;
  /** What takes the limit's own points to their places on the plot. Null if it is not drawn. */
  shift: { byHz: number; byDb: number } | null;
}

export interface EmissionReading extends EmissionResult {
  /** For each row of a mask: the power in its bandwidth, where that is more than the trace shows. */
  summed: TablePoints[];
}

/** A signal's highest point, with the range that the signal takes up. */
export type PeakReading = Peak & Omit<SignalPeak, 'bin'> & Pick<TraceRemarks, 'ghost'>;

export interface Readouts {
  /** The trace that the peaks, the channel and the limits were read from. */
  trace: number;
  markers: MarkerReading[];
  peaks: PeakReading[];
  /** An SDR's images and aliases that stand out of the noise, strongest first. */
  ghosts: (FrequencyRange & { kind: GhostKind })[];
  channel: ChannelReading;
  /** One for each limit in the settings; null where it is switched off. */
  limits: (LimitReading | null)[];
  /** The mask and the adjacent channels. Null if there are none. */
  emissions: EmissionReading | null;
}

/** How often each level occurs, in columns from left to right and each from the top down: 0 is never, 1 the floor or rarer, 255 always. */
export interface DensityImage {
  range: FrequencyRange;
  columns: number;
  pixels: Uint8Array;
}

/** The shortest burst that is sure to be seen at its full level. Where there are gaps, that holds only for those so far. */
export type SureBurst = { kind: 'unbroken' | 'gaps'; shortestS: number } | { kind: 'sweeps' } | { kind: 'gated' };

/** A trace from another recording, at the RBW and in the unit of the plot. */
export interface ReferenceCurve {
  /** Chooses its colour. */
  slot: number;
  name: string;
  /** What must be said beside its name, or why it is not drawn. */
  remarks: string[];
  curve: Curve | null;
  /** The main trace less this one, in dB about the middle of the plot. */
  difference: Curve | null;
  /** What each marker reads on it, and how much more on its own trace. */
  markers: { index: number; value: number; unit: string; deltaDb: number | null }[];
}

export interface SpectrumPicture {
  range: FrequencyRange;
  rbwHz: number;
  /** The RBW over the number of FFTs in the latest frame. Null for a stored sweep, which does not say. */
  vbwHz: number | null;
  detector: Settings['detector'];
  sureBurst: SureBurst | null;
  /** The gate that the latest frame was taken through, in words. */
  gate: string | null;
  binHz: number;
  points: number;
  /** A difference is in dB, about the middle of the plot. */
  traces: (Curve & { index: number; frozen?: FrozenFrom })[];
  /** Of a file with several: all its traces. The first is also the one that `traces` are made of. */
  fileTraces: (Curve & { name: string })[];
  references?: ReferenceCurve[];
  /** Frozen traces that are kept but not drawn, since their unit is not the plot's. */
  unshown: { index: number; unit: DisplayUnit }[];
  /** The maximum over every FFT since the last picture, where that says more than the trace. */
  envelope: Curve | null;
  density: DensityImage | null;
  readouts: Readouts | null;
}

/** A receiver's main trace on a small plot of its own. */
export interface Tile {
  letter: Letter;
  /** Tells a new tile from the copy of the last. */
  serial: number;
  range: FrequencyRange;
  /** The levels at the top and the bottom. */
  top: number;
  bottom: number;
  unit: DisplayUnit;
  rbwHz: number | null;
  curve: Curve | null;
  /** The maximum over every FFT since the last picture, where that says more than the trace. */
  envelope: Curve | null;
  limits: TablePoints[];
  /** Why the trace is missing, or is not of the present moment. */
  remark: string | null;
}

/** Another receiver's trace, or a difference from it, on the plot of the one in focus. */
export interface Overlaid {
  letter: Letter;
  name: string;
  /** What must be said beside its name, or why it is not drawn. */
  remarks: string[];
  curve: Curve | null;
  /** What a difference reads at each marker. Null where no steady signal is seen by both. */
  markers?: { index: number; deltaDb: number | null }[];
}

export interface OtherReceivers {
  tiles: Tile[];
  overlaid: Overlaid[];
  /** In dB about the middle of the plot. */
  difference: Overlaid | null;
}

export interface Picture {
  timeMs: number;
  unit: DisplayUnit;
  flags: readonly Flag[];
  /** Those of the data on screen. If they are mixed, each part of a hold or an average keeps its own. */
  corrections: AppliedCorrections & { isMixed: boolean };
  spectrum: SpectrumPicture | null;
  waterfall: WaterfallRows | null;
  /** A pass of zero span, or else a box against time, which the window shows in place of the spectrum. */
  zeroSpan: TimePicture | null;
  /** Set where the window has several receivers. */
  others?: OtherReceivers;
}
