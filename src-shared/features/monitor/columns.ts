import type { Flag } from '../../flags';
import { dataColumns, figure, label, words, type Column } from '../../table';
import {
  formatAlarmFrequency,
  formatAlarmLevel,
  formatExcess,
  formatSignal,
  formatStation,
  type Alarm,
  type MonitorGap,
  type StoredAlarm,
} from './alarm';

/** The worst reading of an alarm. */
export const READING_COLUMNS: Column<Alarm>[] = [
  figure('Frequency', formatAlarmFrequency),
  figure<Alarm>('Level', formatAlarmLevel),
  figure('Over by', formatExcess),
];

/** Empty unless the sensor identifies signals, or has a list. */
export const identityColumns = (alarms: readonly Alarm[]): Column<Alarm>[] =>
  [words('Signal', formatSignal), words('Station', formatStation)].filter(({ field }) => alarms.some(field));

export const gapColumns = (
  formatTime: (time: string) => string,
): Record<'from' | 'to' | 'why', Column<MonitorGap>> => ({
  from: label('From', ({ from }) => formatTime(from)),
  to: label('To', ({ to }) => formatTime(to)),
  why: words('Why', ({ reason }) => reason),
});

export const flagsField = (flags: readonly Flag[], simulated: boolean): string =>
  [...flags, ...(simulated ? ['simulated'] : [])].join(' ');

export const ALARM_CSV = dataColumns<StoredAlarm>({
  id: ({ id }) => id,
  kind: ({ kind }) => kind,
  band: ({ band }) => band,
  state: ({ state }) => state,
  time: ({ time }) => time,
  last_seen_time: ({ lastSeenTime }) => lastSeenTime,
  cleared_time: ({ clearedTime }) => clearedTime,
  frequency_hz: ({ frequencyHz }) => frequencyHz,
  low_hz: ({ lowHz }) => lowHz,
  high_hz: ({ highHz }) => highHz,
  level: ({ level }) => level,
  unit: ({ unit }) => unit,
  margin_db: ({ marginDb }) => marginDb,
  latitude: ({ position }) => position?.latitude ?? null,
  longitude: ({ position }) => position?.longitude ?? null,
  flags: ({ flags, simulated }) => flagsField(flags, simulated),
  text: ({ text }) => text,
  acknowledged: ({ acknowledged }) => (acknowledged ? 'yes' : 'no'),
  note: ({ note }) => note,
  evidence: ({ evidence }) => evidence.spectra,
  iq: ({ evidence }) => evidence.iq,
  station: ({ station }) => station ?? null,
  station_note: ({ stationNote }) => stationNote ?? null,
  signal: formatSignal,
  audio: ({ evidence }) => evidence.audio,
});
