// Schemas of the measurements' own types. They stand apart so that measuring does not load the schema library.
import { z } from 'zod';
import { FLAGS, type Flag } from '../flags';
import {
  CORRECTION_KINDS,
  DISPLAY_UNITS,
  MAX_TABLE_POINTS,
  type Correction,
  type TablePoints,
} from '../measure/corrections';
import { takesBandwidth, type Limit } from '../measure/limits';
import { MAX_NOTE_CHARS } from '../timeline';

export const MAX_NAME_CHARS = 200;

/** A flag from a later release is still a reason for doubt. */
export const flagsSchema = z.array(
  z.string().transform((flag): Flag => (Object.hasOwn(FLAGS, flag) ? (flag as Flag) : 'invalid-data')),
);

export const rangeSchema = z
  .object({ lowHz: z.number().min(-1e12), highHz: z.number().max(1e12) })
  .refine((range) => range.highHz > range.lowHz, 'must end above its start');

export const placeSchema = z.object({
  latitude: z.number().min(-90).max(90),
  longitude: z.number().min(-180).max(180),
});

export const bearingSchema = placeSchema.extend({
  trueDeg: z.number().min(0).max(360),
  uncertaintyDeg: z.number().min(0.1).max(90),
  band: rangeSchema.optional(),
});

export const noteRefSchema = z.object({
  timeMs: z.number(),
  endMs: z.number().optional(),
  range: rangeSchema.optional(),
  text: z.string().max(MAX_NOTE_CHARS),
});

const pointsSchema = z
  .array(z.tuple([z.number(), z.number().min(-1000).max(1000)]))
  .min(2)
  .max(MAX_TABLE_POINTS)
  .refine(
    (points) => points.every(([hz], i) => i === 0 || hz >= points[i - 1][0]),
    'frequencies must rise',
  ) satisfies z.ZodType<TablePoints>;

export const correctionSchema = z.object({
  name: z.string().max(MAX_NAME_CHARS),
  kind: z.enum(CORRECTION_KINDS),
  enabled: z.boolean(),
  points: pointsSchema,
}) satisfies z.ZodType<Correction>;

export const limitSchema = z
  .object({
    name: z.string().max(MAX_NAME_CHARS),
    enabled: z.boolean(),
    side: z.enum(['upper', 'lower']),
    unit: z.enum([...DISPLAY_UNITS, 'dBc']),
    points: pointsSchema,
    breaks: z.array(z.int().min(1)).optional(),
    logFrequency: z.boolean().optional(),
    bandwidthHz: z.number().min(1).max(1e12).optional(),
  })
  .refine(({ unit, bandwidthHz }) => !bandwidthHz || takesBandwidth(unit), 'cannot have a bandwidth in this unit')
  .refine(
    ({ points, breaks = [] }) => breaks.every((index) => index < points.length),
    'has a break beyond its end',
  ) satisfies z.ZodType<Limit>;
