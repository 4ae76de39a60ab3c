import type { Flag } from '../../flags';
import type { Place } from '../../local-plane';
import type { LevelUnit } from '../../spectrum';
import { formatFrequency } from '../../units';
import type { NamedSignal } from '../names/named-signal';
import { signalName } from '../names/naming';

export const ALARM_KINDS = ['excess', 'scattered', 'floor', 'overload', 'receiver', 'disk'] as const;
export type AlarmKind = (typeof ALARM_KINDS)[number];

export const KIND_LABELS: Record<AlarmKind, string> = {
  excess: 'Over the mask',
  scattered: 'Hopper or many signals',
  floor: 'Floor raised',
  overload: 'Overload',
  receiver: 'Receiver lost',
  disk: 'Disk',
};

/** What is unknown, or does not apply to its kind, is null. */
export interface Alarm {
  /** The same from raising to clearing, and never used again. */
  id: string;
  /** Rises with each change to any alarm of the sensor. Of two copies of an alarm, the higher is the later. */
  sequence: number;
  kind: AlarmKind;
  band: string | null;
  state: 'raised' | 'cleared';
  /** When it was raised. All times are ISO 8601, in UTC. */
  time: string;
  /** When its cause was last seen. It is known once the alarm has cleared. */
  lastSeenTime: string | null;
  clearedTime: string | null;
  /** These three belong to the worst reading so far. */
  frequencyHz: number | null;
  /** A floor's is per Hz. */
  level: number | null;
  /** The mask less the level, so an excess is negative. */
  marginDb: number | null;
  unit: LevelUnit | null;
  /** The frequencies over which the mask has been exceeded. */
  lowHz: number | null;
  highHz: number | null;
  position: Place | null;
  flags: readonly Flag[];
  simulated: boolean;
  /** The cause of a fault, or why an alarm ended early. */
  text: string;
  /** Only where the sensor has a list: the station on whose channel an excess lies, or null for none. */
  station?: string | null;
  /** That station's frequency and distance, or else the list and the distance that were searched. */
  stationNote?: string;
  /** Only where the band has `identify`: what was on the air just after it was raised, or null for nothing. */
  signal?: NamedSignal | null;
}

/** What a user has added to an alarm. */
export interface AlarmNote {
  acknowledged: boolean;
  note: string;
}

export type EvidenceKind = 'spectra' | 'iq' | 'audio';

/** An alarm as a sensor's folder holds it. */
export interface StoredAlarm extends Alarm, AlarmNote {
  /** Two recordings and a WAV clip, as paths within the folder. Null where there is none, or no longer. */
  evidence: Record<EvidenceKind, string | null>;
}

/** A time in which nothing was measured. */
export interface MonitorGap {
  from: string;
  to: string;
  reason: string;
}

export const isoTime = (timeMs: number): string => new Date(timeMs).toISOString();

/** A scattered alarm and a raised floor have a range of frequencies, and any other has one. */
export function formatAlarmFrequency({ kind, frequencyHz, lowHz, highHz }: Alarm): string {
  if ((kind === 'scattered' || kind === 'floor') && lowHz !== null && highHz !== null) {
    return [lowHz, highHz].map((hz) => formatFrequency(hz, 1e5)).join(' to ');
  }
  return frequencyHz === null ? '' : formatFrequency(frequencyHz, 1e3);
}

export const formatAlarmLevel = ({
  kind,
  level,
  unit,
}: Pick<Alarm, 'level' | 'unit'> & Partial<Pick<Alarm, 'kind'>>): string =>
  level === null ? '' : `${level.toFixed(1)} ${unit ?? ''}${kind === 'floor' ? '/Hz' : ''}`.trim();

export const formatSignal = ({ signal }: Alarm): string | null => (signal ? signalName(signal) : null);

export const formatStation = ({ station, stationNote }: Alarm): string | null =>
  [station, stationNote].filter(Boolean).join(': ') || null;

export const formatExcess = ({ marginDb }: Alarm): string => (marginDb === null ? '' : `${(-marginDb).toFixed(1)} dB`);
