import type { Place } from '../../local-plane';
import type { LevelUnit } from '../../spectrum';
import type { Alarm } from './alarm';

export const SMALL_SPECTRUM_COLUMNS = 128;
export const MAX_WARNINGS = 20;

export const BAND_STATES = ['waiting', 'learning', 'watching', 'unjudged', 'alarm', 'resting'] as const;
export const BAND_STATE_LABELS: Record<BandStatus['state'], string> = {
  waiting: 'No data',
  learning: 'Learning',
  watching: 'Quiet',
  unjudged: 'Not judged',
  alarm: 'Alarm',
  resting: 'Outside its hours',
};

/** The highest level in each of equal columns across a band. Null is a gap. */
export interface SmallSpectrum {
  time: string;
  unit: LevelUnit;
  levels: (number | null)[];
}

export interface BandStatus {
  name: string;
  startHz: number;
  stopHz: number;
  state: (typeof BAND_STATES)[number];
  /** Why it is not judged, and what to do about that. */
  reason: string | null;
  /** How much of its mask is learnt, 0 to 1. */
  learntShare: number;
  spectrum: SmallSpectrum | null;
}

/** How a sensor is doing now. */
export interface MonitorStatus {
  name: string;
  time: string;
  /** The model and serial number of each receiver. Null while any is lost. */
  receiver: string | null;
  /** The broker's address. Null while there is no connection to one. */
  broker: string | null;
  simulated: boolean;
  position: Place | null;
  /** How many alarms are raised. */
  raised: number;
  folderBytes: number;
  bands: BandStatus[];
  warnings: string[];
}

/**
 * A raised alarm says nothing of the present once its sensor has gone, or has no sweeps of its band, unless it is about that.
 * @param bands null for a sensor that has gone
 */
export function isStaleAlarm(alarm: Alarm, bands: readonly BandStatus[] | null): boolean {
  if (alarm.state === 'cleared') return false;
  if (!bands) return true;
  return alarm.kind !== 'receiver' && bands.some(({ name, state }) => name === alarm.band && state === 'waiting');
}
