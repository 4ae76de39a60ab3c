import { z } from 'zod';
import { flagsSchema } from '../../contract/schemas';
import { SIGNAL_KINDS, type NamedSignal } from './named-signal';

const dcs = z.string().regex(/^[0-7]{3}[NI]$/);
const upTo = (most: number): z.ZodNullable<z.ZodInt> => z.int().min(0).max(most).nullable();

/** A named signal as recordings and alarms store it. */
export const namedSignalSchema = z.object({
  kind: z.enum(SIGNAL_KINDS),
  centerHz: z.number(),
  bandwidthHz: z.number().min(0),
  deviationHz: z.number().nullable(),
  depth: z.number().nullable(),
  symbolRateHz: z.number().nullable(),
  ctcssHz: z.number().nullable(),
  dcs: dcs.nullable(),
  dcsAliases: z.array(dcs).max(8),
  isStereo: z.boolean().nullable(),
  pi: z
    .string()
    .regex(/^[0-9A-F]{4}$/)
    .nullable(),
  ps: z.string().max(8).nullable(),
  pty: upTo(31),
  colourCode: upTo(15),
  nac: upTo(4095),
  ran: upTo(63),
  variant: z.string().max(60).nullable(),
  snrDb: z.number(),
  timeMs: z.number(),
  durationS: z.number(),
  flags: flagsSchema.max(30).readonly(),
}) satisfies z.ZodType<NamedSignal>;

export const names = {
  commands: {
    /** Takes a named signal by its `signalKey`. */
    deleteName: z.object({ key: z.string().max(200) }),
  },
  findings: { signal: namedSignalSchema },
};
