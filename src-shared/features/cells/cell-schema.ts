import { z } from 'zod';
import { flagsSchema } from '../../contract/schemas';
import type { Cell } from './cell';

const bits = z.string().regex(/^[01]{24}$/);

const lteMibSchema = z.object({
  bits,
  phichDuration: z.enum(['normal', 'extended']),
  phichResource: z.enum(['1/6', '1/2', '1', '2']),
});

const nrMibSchema = z.object({
  bits,
  commonSpacingHz: z.number(),
  subcarrierOffset: z.int(),
  dmrsPosition: z.literal([2, 3]),
  controlResourceSetZero: z.int(),
  searchSpaceZero: z.int(),
  isBarred: z.boolean(),
  allowsReselection: z.boolean(),
});

/** A cell as recordings store it. */
export const cellSchema = z.object({
  kind: z.enum(['lte', 'nr']),
  pci: z.int().min(0).max(1007),
  centerHz: z.number(),
  offsetHz: z.number().nullable(),
  isChannelCertain: z.boolean(),
  bands: z.array(z.object({ name: z.string().max(10), channelNumber: z.int() })).max(20),
  gscn: z.int().nullable(),
  level: z.number(),
  sinrDb: z.number(),
  duplex: z.enum(['FDD', 'TDD']).nullable(),
  cyclicPrefix: z.enum(['normal', 'extended']),
  subcarrierSpacingHz: z.number().positive(),
  resourceBlocks: z.int().nullable(),
  bandwidthHz: z.number().positive().nullable(),
  ports: z.int().nullable(),
  frameNumber: z.int().nullable(),
  frameStartMs: z.number().nullable(),
  framePeriodS: z.number().nullable(),
  tddConfiguration: z.int().min(0).max(6).nullable(),
  beams: z.array(z.object({ index: z.int(), level: z.number() })).max(64),
  mib: z.union([lteMibSchema, nrMibSchema]).nullable(),
  confirmedBy: z.enum(['crc', 'sync']),
  score: z.number(),
  timeMs: z.number(),
  flags: flagsSchema.readonly(),
}) satisfies z.ZodType<Cell>;
