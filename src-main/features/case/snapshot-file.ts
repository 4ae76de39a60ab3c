// A snapshot's folder, which docs/stored-data.md specifies.
import { join } from 'node:path';
import { z } from 'zod';
import { flagsSchema, placeSchema, rangeSchema } from '../../../src-shared/contract/schemas';
import { storedSettingsSchema } from '../../../src-shared/contract/settings';
import { keptVerdictSchema } from '../../../src-shared/features/case/case-file';
import { utcOffsetSchema } from '../../../src-shared/features/case/contract';
import { keptTableSchema } from '../../../src-shared/features/case/kept-table';
import { DISPLAY_UNITS } from '../../../src-shared/measure/corrections';
import { instrumentSchema, unitSchema } from '../../files/formats/stored-context';
import { readJson } from './stored-json';

export const SNAPSHOT_FILE = 'snapshot.json';
export const PICTURE_FILE = 'picture.png';

export const statementSchema = z.object({ lead: z.string(), rest: z.string(), isFailure: z.boolean().optional() });

const snapshotSchema = z.object({
  /** Of the data on screen. */
  timeMs: z.number(),
  /** Of the clock times in the picture. */
  utcOffsetMinutes: utcOffsetSchema.optional(),
  place: placeSchema.nullable(),
  /** The farthest place that its verdicts, holds or tables have data from, if that is another site. */
  gatheredFrom: placeSchema.optional(),
  source: z.object({ name: z.string(), instrument: instrumentSchema.nullable(), unit: unitSchema }),
  range: rangeSchema,
  /** That of the levels on screen. */
  unit: z.enum(DISPLAY_UNITS),
  flags: flagsSchema,
  /** All doubts in words, with those of the flags. */
  warnings: z.array(z.string()),
  /** As the source had reached them, on all that it had seen. */
  verdicts: z.array(statementSchema),
  /** Those of the picture's own tuning, in one. */
  verdict: keptVerdictSchema.optional(),
  /** How it was measured, in words. */
  setUp: z.array(z.tuple([z.string(), z.string()])),
  /** The main trace is first. */
  data: z.array(z.object({ file: z.string().regex(/^[\w-]{1,40}\.fsweep$/), warnings: z.array(z.string()) })).max(20),
  tables: z.array(keptTableSchema),
  settings: storedSettingsSchema,
});
export type Snapshot = z.infer<typeof snapshotSchema>;

export const readSnapshot = (path: string): Promise<Snapshot> => readJson(join(path, SNAPSHOT_FILE), snapshotSchema);

/** The window shows local time, and a report UTC. Empty where they are the same. */
export function localTimeNote(utcOffsetMinutes = 0): string {
  const offset = new Date(60_000 * Math.abs(utcOffsetMinutes)).toISOString().slice(11, 16);
  return utcOffsetMinutes ? `Its times of day are local: UTC${utcOffsetMinutes < 0 ? '−' : '+'}${offset}.` : '';
}
