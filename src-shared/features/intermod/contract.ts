// Carriers, the suspects for a signal, and the attenuator test.
import { z } from 'zod';
import { giving, nothing } from '../../contract/parts';
import { rangeSchema } from '../../contract/schemas';
import { setting } from '../../contract/setting';
import { MAX_CARRIERS, MAX_ORDER } from './products';
import { EVIDENCE, type Suspects } from './suspect';

const carriersSchema = z
  .array(z.object({ centerHz: z.number().positive().max(1e12), widthHz: z.number().min(0).max(1e12) }))
  .max(MAX_CARRIERS)
  .refine((all) => new Set(all.map(({ centerHz }) => centerHz)).size === all.length, 'must not hold a frequency twice');
const orderSchema = z.int().min(2).max(MAX_ORDER);

export interface AttenuatorResult {
  /** Null is withheld. */
  origin: 'outside' | 'receiver' | null;
  reason: string;
  /** The user's attenuation, and the one that it was stepped to. */
  attenuationsDb: [number, number];
  timeMs: number;
}

/** The best suspects, and the latest of each kind of result, outlast a restart. */
export const MAX_KEPT_SUSPECTS = 40;

const text = z.string().max(2000);
const share = z.number().nullable();
const suspectSchema = z.object({
  lowHz: z.number(),
  highHz: z.number(),
  order: z.int(),
  formula: text,
  centerHz: z.number(),
  terms: z.array(z.object({ carrier: z.int(), multiple: z.int() })),
  evidence: z.enum(EVIDENCE),
  withShare: share,
  withoutShare: share,
  reason: text,
});

/** `key` is the question that was asked, and `summary` the answer with its source and time. */
const keptShape = { key: z.string(), sourceKey: text, summary: text };

const keptSchema = z.object({
  ranking: z
    .object({
      ...keptShape,
      result: z.object({
        suspects: z.array(suspectSchema).max(MAX_KEPT_SUSPECTS),
        observations: z.int(),
        stretch: z.object({ fromMs: z.number(), toMs: z.number() }).nullable(),
        warnings: z.array(text),
      }) satisfies z.ZodType<Suspects>,
    })
    .nullable(),
  attenuator: z
    .object({
      ...keptShape,
      result: z.object({
        origin: z.enum(['outside', 'receiver']).nullable(),
        reason: text,
        attenuationsDb: z.tuple([z.number(), z.number()]),
        timeMs: z.number(),
      }) satisfies z.ZodType<AttenuatorResult>,
    })
    .nullable(),
});

/** Each is null until it is measured, and once the settings ask about something else. */
export interface IntermodResults {
  ranking: Suspects | null;
  attenuator: AttenuatorResult | null;
}

export const intermod = {
  commands: {
    rankSuspects: nothing,
    stepAttenuator: nothing,
    /** Brings back the stored results of this file. Gives those of any other source in words, since they may not hold here. */
    recallIntermod: giving<string[]>()(nothing),
  },
  memory: { intermodResults: setting(keptSchema, { ranking: null, attenuator: null }) },
  state: { intermod: { ranking: null, attenuator: null } as IntermodResults },
  settings: {
    intermodCarriers: setting(carriersSchema, [], 'private'),
    intermodOrder: setting(orderSchema, MAX_ORDER),
    /** Where products are listed. Null is the span. */
    intermodBand: setting(rangeSchema.nullable(), null),
    /** The signal whose origin is sought. */
    intermodTarget: setting(rangeSchema.nullable(), null, 'private'),
  },
};
