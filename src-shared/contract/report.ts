import { z } from 'zod';
import { DETAIL_CHARS, imageKindOf, MAX_LOGO_BYTES, type ReportDetails } from '../report-details';
import { rangeSchema } from './schemas';

export const MAX_MARKED = 1000;
const MAX_MAP_BYTES = 24 * 2 ** 20;

export const reportDetailsSchema = z.object({
  title: z.string().max(DETAIL_CHARS.title),
  site: z.string().max(DETAIL_CHARS.site),
  operator: z.string().max(DETAIL_CHARS.operator),
  antenna: z.string().max(DETAIL_CHARS.antenna),
  conclusion: z.string().max(DETAIL_CHARS.conclusion),
  logo: z
    .string()
    .max('data:image/jpeg;base64,'.length + 4 * Math.ceil(MAX_LOGO_BYTES / 3))
    .regex(/^data:image\/(png|jpeg);base64,[A-Za-z0-9+/]+=*$/, 'must be a PNG or JPEG image')
    .nullable(),
}) satisfies z.ZodType<ReportDetails>;

/** What only the window knows of a report. The engine never fills it in from what is remembered. */
export const reportRequestSchema = z.object({
  details: reportDetailsSchema.optional(),
  /** The bands that get a close-up. */
  marked: z.array(rangeSchema).max(MAX_MARKED).optional(),
  streetMapPng: z
    .instanceof(Uint8Array)
    .refine((bytes) => imageKindOf(bytes) === 'png' && bytes.length <= MAX_MAP_BYTES, 'must be a PNG of up to 24 MiB')
    .optional(),
});
export type ReportRequest = z.infer<typeof reportRequestSchema>;
