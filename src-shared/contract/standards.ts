// The file format of a standard, and the settings of tests against one.
import { z } from 'zod';
import type { LimitedChannel, Mask } from '../measure/emissions/types';
import { LEVEL_UNITS } from '../spectrum';
import type { Standard } from '../standards/types';
import { rangeSchema } from './schemas';

export const MAX_ADJACENT_PAIRS = 5;
export const MAX_OWN_STANDARDS = 20;
export const MAX_SPURIOUS_RANGES = 50;
export const MAX_HARMONIC = 300;
export const MAX_SWEEPS = 1000;
const MAX_SEGMENTS = 20;
const MAX_EXCLUDED_BANDS = 20;

const widthHz = z.number().min(1).max(1e12);
const offsetHz = z.number().min(0).max(1e12);
const level = z.number().min(-300).max(300);
const slope = z.tuple([level, level]);
const text = (most: number): z.ZodString => z.string().trim().min(1).max(most);
const side = z.enum(['lower', 'upper']).optional();

export const adjacentSchema = z.object({
  offsetHz: z.number().positive().max(1e12),
  widthHz: z.number().positive().max(1e12),
  limitDbc: level.optional(),
  limitDbm: level.optional(),
}) satisfies z.ZodType<LimitedChannel>;

/** For a script, whose misspelt limit must not be passed over. */
export const adjacentListSchema = z.array(adjacentSchema.strict()).min(1).max(MAX_ADJACENT_PAIRS);

const flatOrSlope = z.union([level, slope], 'must be a level, or a list of the levels at the start and the end');

const fileSegmentSchema = z
  .strictObject({
    fromHz: offsetHz,
    toHz: offsetHz.optional(),
    bandwidthHz: widthHz,
    dbc: flatOrSlope.optional(),
    dbm: flatOrSlope.optional(),
    side,
  })
  .refine(({ fromHz, toHz = Infinity }) => toHz > fromHz, 'must end above its start')
  .refine(({ dbc, dbm }) => (dbc ?? dbm) !== undefined, 'needs a limit: dbc, dbm or both');

const fileMaskSchema = z.strictObject({
  offsetsFrom: z.enum(['center', 'edge']).optional(),
  referenceBandwidthHz: widthHz.optional(),
  carriers: rangeSchema.optional(),
  segments: z.array(fileSegmentSchema).min(1).max(MAX_SEGMENTS),
});

const fileAdjacentSchema = z
  .strictObject({
    channels: z.number().positive().max(100).optional(),
    offsetHz: widthHz.optional(),
    widthHz: widthHz.optional(),
    dbc: level.optional(),
    dbmPerMhz: level.optional(),
  })
  .refine(
    (pair) => (pair.channels === undefined) !== (pair.offsetHz === undefined),
    'needs either channels or offsetHz',
  );

const perWidth = {
  mask: fileMaskSchema.optional(),
  adjacent: z.array(fileAdjacentSchema).max(MAX_ADJACENT_PAIRS).optional(),
};

export const standardSchema = z
  .strictObject({
    id: z.string().regex(/^[a-z0-9][a-z0-9.-]{0,39}$/, 'must be up to 40 small letters, digits, dots and hyphens'),
    name: text(80),
    source: text(300),
    readIn: text(1000).optional(),
    notes: z.array(text(500)).max(10).optional(),
    numbering: z.enum(['earfcn', 'nr-arfcn', 'wifi']).optional(),
    carriers: rangeSchema.optional(),
    excluded: z
      .array(
        z
          .strictObject({ lowHz: offsetHz, highHz: offsetHz, reason: text(200) })
          .refine(({ lowHz, highHz }) => highHz > lowHz, 'must end above its start'),
      )
      .max(MAX_EXCLUDED_BANDS)
      .optional(),
    rbwHz: widthHz,
    detector: z.enum(['rms', 'peak']),
    averages: z.int().min(1).max(MAX_SWEEPS).optional(),
    leastCarrierDbm: level.optional(),
    ...perWidth,
    widths: z
      .array(z.strictObject({ widthHz, powerWidthHz: widthHz.optional(), ...perWidth }))
      .min(1)
      .max(30),
  })
  .refine(
    ({ mask, adjacent, widths }) =>
      widths.every((width) => (width.mask ?? mask) || (width.adjacent ?? adjacent)?.length),
    'Every width needs a mask or adjacent channels',
  )
  .refine(
    ({ widths }) => new Set(widths.map((width) => width.widthHz)).size === widths.length,
    'Two widths are the same',
  ) satisfies z.ZodType<Standard>;

const maskSchema = z.object({
  referenceBandwidthHz: widthHz.optional(),
  segments: z
    .array(
      z.object({
        fromHz: offsetHz,
        toHz: z.number().positive(),
        bandwidthHz: widthHz,
        dbc: slope.optional(),
        dbm: slope.optional(),
        side,
      }),
    )
    .max(MAX_SEGMENTS),
}) satisfies z.ZodType<Mask>;

/** A standard as it was set up for one channel. It is complete, so that a recording does not need the standard's file. */
export const chosenStandardSchema = z.object({
  id: z.string().max(40),
  name: text(80),
  source: text(300),
  readIn: text(1000).optional(),
  notes: z.array(text(500)).max(11),
  widthHz,
  /** Such as "EARFCN 6300, band 20". */
  channelName: text(100),
  fillsChannel: z.boolean().optional(),
  /** As the standard set them. The user may change those in the settings afterwards. */
  channel: rangeSchema,
  adjacent: z.array(adjacentSchema).max(MAX_ADJACENT_PAIRS),
  mask: maskSchema.nullable(),
  detector: z.enum(['rms', 'peak']),
  averages: z.int().min(1).max(MAX_SWEEPS),
  leastCarrierDbm: level.nullable(),
});
export type ChosenStandard = z.infer<typeof chosenStandardSchema>;

export const spuriousRangeSchema = z
  .object({
    lowHz: offsetHz,
    highHz: widthHz,
    /** The limit is for the power in this bandwidth. */
    rbwHz: widthHz,
    limit: level,
    unit: z.enum(LEVEL_UNITS),
  })
  .refine((range) => range.highHz > range.lowHz, 'must end above its start');

/** These join the other settings. */
export const testSettingsShape = {
  standard: chosenStandardSchema.nullable(),
  ownStandards: z.array(standardSchema).max(MAX_OWN_STANDARDS),
  /** The carrier's power at the transmitter. Null takes the levels as they are measured. */
  transmitterDbm: level.nullable(),
  /** Null goes up to the receiver's top. */
  highestHarmonic: z.int().min(2).max(MAX_HARMONIC).nullable(),
  harmonicLimitDbc: level.max(0).nullable(),
  spuriousRanges: z.array(spuriousRangeSchema).max(MAX_SPURIOUS_RANGES),
  spuriousSweeps: z.int().min(1).max(MAX_SWEEPS),
  spuriousSkipsCarrier: z.boolean(),
};

export const DEFAULT_TEST_SETTINGS: z.infer<z.ZodObject<typeof testSettingsShape>> = {
  standard: null,
  ownStandards: [],
  transmitterDbm: null,
  highestHarmonic: null,
  harmonicLimitDbc: null,
  spuriousRanges: [],
  spuriousSweeps: 1,
  spuriousSkipsCarrier: false,
};
