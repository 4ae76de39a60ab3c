// A campaign as it is saved, to go on with later: JSON Lines, with one line for all of it and one for each quarter.
import { basename } from 'node:path';
import { z } from 'zod';
import { MAX_PLAN_CHANNELS } from '../../../src-shared/channel-plans/plan';
import { channelSchema } from '../../../src-shared/channel-plans/plan-schema';
import { DISPLAY_UNITS } from '../../../src-shared/measure/corrections';
import { mostQuartersOf, type Quarter } from '../../../src-shared/measure/occupancy/quarters';
import { ByteFile } from '../../files/io/byte-file';
import { parseJson } from '../../files/io/json';
import { writeWhole, type WriteOptions } from '../../files/io/output-file';
import { forEachLine } from '../../files/io/text';
import type { Figures } from './figures';

export interface SavedCampaign {
  figures: Figures;
  /** What the figures depend on, in words, by its name. */
  setUp: Record<string, string>;
}

const FORMAT = { format: 'fieldsweep-campaign', version: 1 } as const;
/** The last moment that a date can be written for. */
const MAX_TIME_MS = 8.64e15;

const [known, count, share] = [z.number().nullable(), z.number().min(0), z.number().min(0).max(1).nullable()];
const timeMs = count.max(MAX_TIME_MS);
/** Where a file does not say what part of a share is `unsure`, all of it is. */
const channel = channelSchema.extend({
  level: known,
  maxLevel: known,
  latestLevel: known,
  share,
  unsure: share.optional(),
  independent: count,
  observations: count,
  threshold: known,
  isActive: z.boolean(),
  lastActiveMs: timeMs.nullable(),
  reason: z.string().nullable(),
});
const headSchema = z.object({
  format: z.literal(FORMAT.format),
  version: z.literal(FORMAT.version),
  setUp: z.record(z.string(), z.string()),
  quarterCount: z.int(),
  totals: z.object({
    plan: z.string(),
    channels: z.array(channel).max(MAX_PLAN_CHANNELS),
    bandIndependent: count,
    unit: z.enum(DISPLAY_UNITS),
    thresholdUnit: z.enum(DISPLAY_UNITS),
    overFloorDb: known,
    rbwHz: known,
    revisitS: known,
    longestGapS: known,
    fromMs: timeMs,
    toMs: timeMs,
    warnings: z.array(z.string()),
  }),
});

function quarterSchemaOf(columns: number): z.ZodType<Quarter> {
  const column = (value: z.ZodType<number | null>): z.ZodType<Float32Array> =>
    z
      .array(value)
      .length(columns)
      .transform((values) => Float32Array.from(values, (each) => each ?? NaN));
  const [shares, counts, independent] = [share, count, count].map(column);
  return z
    .object({ fromMs: timeMs, watchedMs: count, shares, unsure: shares.optional(), counts, independent })
    .transform((quarter) => ({ ...quarter, unsure: quarter.unsure ?? quarter.shares }));
}

/** A float32 has seven digits. NaN becomes null. */
const shortened = (_: string, value: unknown): unknown =>
  value instanceof Float32Array ? Array.from(value, (each) => Number(each.toPrecision(7))) : value;

export function writeCampaign(path: string, { figures, setUp }: SavedCampaign, options: WriteOptions): Promise<void> {
  const { quarters, ...totals } = figures;
  return writeWhole(path, options, async (file) => {
    for (const line of [{ ...FORMAT, setUp, quarterCount: quarters.length, totals }, ...quarters]) {
      await file.appendFile(`${JSON.stringify(line, shortened)}\n`);
    }
  });
}

export const readCampaign = (path: string): Promise<SavedCampaign> =>
  ByteFile.use(path, async (file) => {
    let head: z.infer<typeof headSchema> | undefined;
    const quarters: Quarter[] = [];
    await forEachLine(file, {}, (line, number) => {
      const what = `Line ${number} of ${basename(path)}`;
      if (!head) {
        if (!line.includes(FORMAT.format)) throw file.error('it is not a saved campaign.');
        head = parseJson(line, headSchema, what);
        return;
      }
      const columns = head.totals.channels.length + 1;
      if (quarters.length > mostQuartersOf(columns)) throw file.error('it has more quarters than a campaign keeps.');
      quarters.push(parseJson(line, quarterSchemaOf(columns), what));
    });
    if (head?.quarterCount !== quarters.length) throw file.error('it is not whole.');
    const channels = head.totals.channels.map((each) => ({ ...each, unsure: each.unsure ?? each.share }));
    return { figures: { ...head.totals, channels, quarters }, setUp: head.setUp };
  });
