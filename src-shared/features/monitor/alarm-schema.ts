// It stands apart so that showing an alarm does not load the schema library.
import { z } from 'zod';
import { flagsSchema, placeSchema } from '../../contract/schemas';
import { LEVEL_UNITS } from '../../spectrum';
import { namedSignalSchema } from '../names/contract';
import { ALARM_KINDS, type Alarm, type MonitorGap } from './alarm';

export const MAX_TEXT_CHARS = 500;

export const timeSchema = z.iso.datetime({ offset: true }).max(40);
export const hertzSchema = z.number().min(-1e12).max(1e12);
export const decibelSchema = z.number().min(-1000).max(1000);
export const nullByDefault = <Schema extends z.ZodType>(schema: Schema): z.ZodDefault<z.ZodNullable<Schema>> =>
  schema.nullable().default(null as never);

/** Only the id, the state and the time must be there. */
export const alarmSchema = z.object({
  id: z.string().min(1).max(100),
  sequence: z.int().min(0).default(0),
  kind: z.enum(ALARM_KINDS).default('excess'),
  band: nullByDefault(z.string().max(100)),
  state: z.enum(['raised', 'cleared']),
  time: timeSchema,
  lastSeenTime: nullByDefault(timeSchema),
  clearedTime: nullByDefault(timeSchema),
  frequencyHz: nullByDefault(hertzSchema),
  level: nullByDefault(decibelSchema),
  marginDb: nullByDefault(decibelSchema),
  unit: nullByDefault(z.enum(LEVEL_UNITS)),
  lowHz: nullByDefault(hertzSchema),
  highHz: nullByDefault(hertzSchema),
  position: nullByDefault(placeSchema),
  flags: flagsSchema.max(30).readonly().default([]),
  simulated: z.boolean().default(false),
  text: z.string().max(MAX_TEXT_CHARS).default(''),
  station: z.string().max(MAX_TEXT_CHARS).nullable().optional(),
  stationNote: z.string().max(MAX_TEXT_CHARS).optional(),
  // A kind of signal from a later release must not cost the alarm.
  signal: namedSignalSchema.nullable().optional().catch(undefined),
}) satisfies z.ZodType<Alarm>;

export const gapSchema = z.object({
  sequence: z.int().min(0),
  from: timeSchema,
  to: timeSchema,
  reason: z.string().max(MAX_TEXT_CHARS),
}) satisfies z.ZodType<MonitorGap>;
