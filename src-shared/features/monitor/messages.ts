// What sensors publish, as docs/fleet.md promises it.
import { z } from 'zod';
import type { Flag } from '../../flags';
import type { LevelUnit } from '../../spectrum';
import { rounded } from '../../table';
import { toDb } from '../../units';
import { isoTime, type Alarm } from './alarm';
import { alarmSchema, nullByDefault, timeSchema } from './alarm-schema';
import { statusSchema } from './status-schema';
import { upperBoundsIn, type BandLayout, type Summary } from './summary';

const TOPIC_ROOT = 'fieldsweep';
export type MessageKind = 'status' | 'alarm' | 'history' | 'summary';
export const topicOf = (sensor: string, kind: MessageKind): string => `${TOPIC_ROOT}/${sensor}/${kind}`;

export const STATUS_INTERVAL_MS = 10_000;
/** A status repeats this many of the raised alarms and of the latest cleared, for whoever was not listening. */
export const STATUS_ALARMS = { raised: 50, cleared: 10 };
/** A history holds this many alarms, which is as many as Fleet keeps of a sensor. */
export const HISTORY_ALARMS = 100;
export const MAX_MESSAGE_BYTES = 2 ** 17;

export const historyMessageSchema = z.object({
  alarms: z.array(alarmSchema).max(HISTORY_ALARMS),
  /** Whether these are all the alarms in the sensor's folder. */
  isWhole: z.boolean().default(true),
});
export type HistoryMessage = z.infer<typeof historyMessageSchema>;

/** The last of these alarms that fit in one message. */
export function historyMessage(all: readonly Alarm[]): HistoryMessage {
  const alarms = all.slice(-HISTORY_ALARMS);
  const message = { alarms, isWhole: false };
  while (new TextEncoder().encode(JSON.stringify(message)).length > MAX_MESSAGE_BYTES) alarms.shift();
  return { alarms, isWhole: alarms.length === all.length };
}

/** A last will has only a state. The sensor's name is the one in the topic. */
export const statusMessageSchema = statusSchema.omit({ name: true }).extend({
  state: z.enum(['online', 'offline']),
  time: nullByDefault(timeSchema),
  /** Of the sensor's latest change to an alarm. */
  sequence: z.int().min(0).default(0),
  alarms: z
    .array(alarmSchema)
    .max(STATUS_ALARMS.raised + STATUS_ALARMS.cleared)
    .default([]),
});
export type StatusMessage = z.infer<typeof statusMessageSchema>;

export interface SummaryMessage {
  band: string;
  time: string;
  sweeps: number;
  unit: LevelUnit;
  rbwHz: number;
  simulated: boolean;
  flags: readonly Flag[];
  lowHz: number;
  columnHz: number;
  max: (number | null)[];
  mean: (number | null)[];
  channelLowHz: number;
  channelHz: number;
  occupancy: (number | null)[];
  isUpperBound: boolean[];
}

const allRounded = (values: Float32Array, decimals: number): (number | null)[] =>
  Array.from(values, (value) => rounded(value, decimals));

export function summaryMessage(layout: BandLayout, summary: Summary): SummaryMessage {
  const { name: band, unit, rbwHz, simulated, lowHz, columnHz, channelLowHz, channelHz } = layout;
  return {
    band,
    time: isoTime(summary.timeMs),
    sweeps: summary.sweeps,
    unit,
    rbwHz,
    simulated,
    flags: summary.flags,
    lowHz,
    columnHz,
    max: allRounded(summary.max.map(toDb), 1),
    mean: allRounded(summary.mean.map(toDb), 1),
    channelLowHz,
    channelHz,
    occupancy: allRounded(summary.occupancy, 3),
    isUpperBound: upperBoundsIn(summary),
  };
}
