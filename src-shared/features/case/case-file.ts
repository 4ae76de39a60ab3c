// The list of a case's items and its report's text, as `case.json` holds them. docs/stored-data.md specifies it.
import { z } from 'zod';
import { factsSchema as statedSchema } from '../../contract/file-work';
import { placeSchema } from '../../contract/schemas';
import { THRESHOLD_DB } from '../compare/types';
import { reportDetailsSchema } from '../report/contract';

export const CASE_FILE = 'case.json';
export const CASE_VERSION = 1;
export const MAX_ITEMS = 1000;
export const MAX_CASE_NAME_CHARS = 80;
export const MAX_CAPTION_CHARS = 1000;

/** A new kind takes a line here, and one in the engine's table of kinds. */
export const KIND_NAMES = {
  recording: 'Recording',
  snapshot: 'Snapshot',
  photo: 'Photo',
  audio: 'Audio',
  storey: 'Floor plan',
  findings: 'Notes and findings',
  drive: 'Drive',
} as const;
export type KindName = keyof typeof KIND_NAMES;
export const isKnownKind = (kind: string): kind is KindName => Object.hasOwn(KIND_NAMES, kind);

/** No part starts with a dot, so that no path leaves the case's folder. */
export const itemPathSchema = z
  .string()
  .max(600)
  .regex(/^[a-z]+(\/[^\\/\p{Cc}.][^\\/\p{Cc}]*){1,2}$/u, "must lie in one of the case's folders");
export const caseNameSchema = z.string().trim().min(1).max(MAX_CASE_NAME_CHARS);
export const captionSchema = z.string().max(MAX_CAPTION_CHARS);

/** All of a snapshot's verdicts in one, such as "PASS, covering 50% of the time". */
export const keptVerdictSchema = z.object({
  label: z.string().max(200),
  tone: z.enum(['good', 'bad', 'warn']),
});

/** What an item's own files state, repeated so that a list need not open them. */
const factsSchema = z.object({
  /** A line for lists, such as a range of frequencies. */
  about: z.string().max(500).default(''),
  timeMs: z.number().min(0).max(8e15).optional(),
  place: placeSchema.optional(),
  simulated: z.boolean().optional(),
  verdict: keptVerdictSchema.optional(),
  /** The names of the files in the item's folder that open as data. */
  data: z
    .array(z.string().regex(/^[\w-]{1,40}\.fsweep$/))
    .max(20)
    .optional(),
});
export type ItemFacts = z.infer<typeof factsSchema>;

const itemSchema = factsSchema.extend({
  kind: z.string().max(40),
  /** From the case's folder, with forward slashes. It tells one item from another. */
  path: itemPathSchema,
  caption: captionSchema.default(''),
  inReport: z.boolean().default(true),
});
export type CaseItem = z.infer<typeof itemSchema>;

/** The "before" that the case's later recordings are compared with. */
const referenceSchema = z.object({
  /** Null for a file outside the case. */
  path: itemPathSchema.nullable(),
  title: z.string().max(300),
  facts: statedSchema,
  digest: z.object({ bytes: z.int().min(0), sha256: z.string().max(64) }),
  thresholdDb: z.number().min(THRESHOLD_DB.least).max(THRESHOLD_DB.most),
});
export type StoredReference = z.infer<typeof referenceSchema>;

/** Loose, so that a save keeps the keys and kinds that a later release added. */
export const caseFileSchema = z.looseObject({
  version: z.literal(CASE_VERSION),
  name: caseNameSchema,
  report: reportDetailsSchema.loose(),
  reference: referenceSchema.optional(),
  items: z
    .array(itemSchema.loose())
    .max(MAX_ITEMS)
    .refine((items) => new Set(items.map(({ path }) => path)).size === items.length, 'names a path twice'),
});
export type CaseFile = Pick<z.infer<typeof caseFileSchema>, 'version' | 'name' | 'report' | 'reference'> & {
  items: CaseItem[];
};

export const fileNameOf = ({ path }: Pick<CaseItem, 'path'>): string => path.slice(path.lastIndexOf('/') + 1);

/** Such as "Photo IMG_0042.jpg". */
export const itemName = (item: Pick<CaseItem, 'kind' | 'path'>): string =>
  `${isKnownKind(item.kind) ? KIND_NAMES[item.kind] : 'Item'} ${fileNameOf(item).replace(/\.json$/, '')}`;
