import { z } from 'zod';
import { placeSchema } from '../../contract/schemas';
import { LEVEL_UNITS } from '../../spectrum';
import { decibelSchema, hertzSchema, MAX_TEXT_CHARS, nullByDefault, timeSchema } from './alarm-schema';
import { MAX_BANDS } from './plan';
import { BAND_STATES, MAX_WARNINGS, SMALL_SPECTRUM_COLUMNS, type MonitorStatus } from './status';

const bandStatusSchema = z.object({
  name: z.string().max(100),
  startHz: hertzSchema,
  stopHz: hertzSchema,
  state: z.enum(BAND_STATES),
  reason: nullByDefault(z.string().max(MAX_TEXT_CHARS)),
  learntShare: z.number().min(0).max(1).default(1),
  spectrum: nullByDefault(
    z.object({
      time: timeSchema,
      unit: z.enum(LEVEL_UNITS),
      levels: z.array(decibelSchema.nullable()).max(SMALL_SPECTRUM_COLUMNS),
    }),
  ),
});

export const statusSchema = z.object({
  name: z.string().max(100),
  time: timeSchema,
  receiver: nullByDefault(z.string().max(200)),
  broker: nullByDefault(z.string().max(300)),
  simulated: z.boolean().default(false),
  position: nullByDefault(placeSchema),
  raised: z.int().min(0).default(0),
  folderBytes: z.number().min(0).default(0),
  bands: z.array(bandStatusSchema).max(MAX_BANDS).default([]),
  warnings: z.array(z.string().max(MAX_TEXT_CHARS)).max(MAX_WARNINGS).default([]),
}) satisfies z.ZodType<MonitorStatus>;
