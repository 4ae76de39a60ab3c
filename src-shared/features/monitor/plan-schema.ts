import { z } from 'zod';
import { placeSchema } from '../../contract/schemas';
import { tableChoicesSchema } from '../../contract/table-choices';
import { MAX_PPM } from '../../ppm';
import { withinKmSchema } from '../stations/contract';
import {
  DEFAULT_MAX_BYTES,
  LEAST_BYTES_PER_BAND,
  MAX_BANDS,
  MAX_LEARN_S,
  MAX_RECEIVERS,
  minuteOf,
  receiversOf,
  type MonitorPlan,
} from './plan';

/** It becomes part of file names and of MQTT topics, where / + and # have meanings. */
export const sensorNameSchema = z
  .string()
  .regex(
    /^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,63}$/u,
    'must be 1 to 64 letters, digits, spaces, dots, dashes or underscores, and start with a letter or digit',
  );

const path = z.string().min(1).max(1000);
const frequencyHz = z.number().min(0).max(1e12);
const timeOfDay = z.string().regex(/^(([01]?\d|2[0-3]):[0-5]\d|24:00)$/, 'must be a time of day, such as 08:30');
const address = z.string().trim().min(1).max(300);
const ppm = z.int().min(-MAX_PPM).max(MAX_PPM);
const holdS = z.number().min(0).max(86_400);

const maskSchema = z.union(
  [
    z.strictObject({ learnS: z.number().positive().max(MAX_LEARN_S), marginDb: z.number().min(0).max(100) }),
    z.strictObject({ file: path, ...tableChoicesSchema.shape }),
  ],
  { error: 'must be either { "learnS": 600, "marginDb": 6 } or { "file": "limit.csv" }' },
);

const bandSchema = z
  .strictObject({
    name: z.string().trim().min(1).max(100),
    startHz: frequencyHz,
    stopHz: frequencyHz,
    receiver: address.optional(),
    ppm: ppm.optional(),
    rbwHz: frequencyHz.positive().optional(),
    attenuationDb: z.number().min(0).max(100).optional(),
    gainDb: z.number().min(-100).max(100).optional(),
    mask: maskSchema,
    hours: z
      .strictObject({ from: timeOfDay, to: timeOfDay })
      .refine(({ from, to }) => minuteOf(from) !== minuteOf(to), 'must not end when they begin')
      .optional(),
    holdS: holdS.optional(),
    iqS: z.number().min(0.001).max(2).optional(),
    identify: z.boolean().optional(),
    channelHz: frequencyHz.positive().optional(),
    channelCenterHz: frequencyHz.optional(),
    floorRiseDb: z.number().min(1).max(60).optional(),
    occupiedLevel: z.number().min(-300).max(300).optional(),
  })
  .refine(({ startHz, stopHz }) => stopHz > startHz, { path: ['stopHz'], error: 'must be above Start' });

export const planSchema = z
  .strictObject({
    name: sensorNameSchema,
    receiver: address,
    takeLock: z.boolean().optional(),
    ppm: ppm.optional(),
    folder: path,
    maxBytes: z.number().max(1e15).optional(),
    holdS: holdS.optional(),
    intervalS: z.number().min(0).max(60).optional(),
    position: placeSchema.strict().optional(),
    broker: z.string().min(1).max(1000).optional(),
    brokerUser: z.string().max(200).optional(),
    brokerPasswordFile: path.optional(),
    brokerCaFile: path.optional(),
    brokerAllowClearPassword: z.boolean().optional(),
    stations: z
      .strictObject({ file: path, withinKm: withinKmSchema.optional(), ...tableChoicesSchema.shape })
      .optional(),
    bands: z
      .array(bandSchema)
      .min(1)
      .max(MAX_BANDS)
      .refine(
        (bands) => new Set(bands.map(({ name }) => name)).size === bands.length,
        'must each have a name of their own',
      ),
  })
  .refine((plan) => receiversOf(plan).length <= MAX_RECEIVERS, {
    path: ['bands'],
    error: `must use at most ${MAX_RECEIVERS} receivers`,
  })
  .refine(({ maxBytes = DEFAULT_MAX_BYTES, bands }) => maxBytes >= LEAST_BYTES_PER_BAND * bands.length, {
    path: ['maxBytes'],
    error: `must be at least ${LEAST_BYTES_PER_BAND / 1e6} MB for each band`,
  }) satisfies z.ZodType<MonitorPlan>;
