// One floor of a building, as its folder in a case holds it. Places are in the pixels of its plan, so that a new scale moves nothing.
import { z } from 'zod';
import { rangeSchema } from '../../contract/schemas';
import { level } from '../../contract/setting';
import { MAX_CRITICAL_AREAS, MAX_GRID_SIDE, type Grid, type GridRules } from './grid';

/** The longer side of a plan. Larger pictures are reduced. */
export const MAX_PLAN_PX = 4096;
export const MAX_POINTS = 10_000;
export const MAX_LOG_ROWS_ON_PLAN = 100_000;

const coordinate = z.number().min(-1e9).max(1e9);
export const spotSchema = z.object({ x: coordinate, y: coordinate });
export const boxSchema = z
  .object({ lowX: coordinate, lowY: coordinate, highX: coordinate, highY: coordinate })
  .refine((box) => box.highX > box.lowX && box.highY > box.lowY, 'must have a width and a height');
export const gridSideSchema = z.int().min(1).max(MAX_GRID_SIDE);
const areaCount = z
  .int()
  .min(0)
  .max(MAX_GRID_SIDE ** 2);

const gridSchema = z.object({
  outline: boxSchema,
  columns: gridSideSchema,
  rows: gridSideSchema,
  leftOut: z.array(areaCount).max(MAX_GRID_SIDE ** 2),
  critical: z.array(boxSchema).max(MAX_CRITICAL_AREAS),
}) satisfies z.ZodType<Grid>;

export const rulesSchema = z.object({
  threshold: level,
  allowedFailures: areaCount.nullable(),
  mayAdjoin: z.boolean(),
  criticalThreshold: level.nullable(),
  allowedCriticalFailures: areaCount,
  middlePercent: z.number().min(10).max(100),
  overNoiseDb: z.number().min(3).max(60),
  longestSideM: z.number().min(1).max(1e5).nullable(),
}) satisfies z.ZodType<GridRules>;

/** What the user may change at any time. */
export const choicesSchema = z.object({
  name: z.string().trim().min(1).max(80),
  scale: z
    .object({ from: spotSchema, to: spotSchema, lengthM: z.number().min(0.1).max(1e5) })
    .refine(({ from, to }) => from.x !== to.x || from.y !== to.y, 'needs two different points')
    .nullable(),
  /** That of the heat map. The grid test has its own, so that a look at another channel leaves the verdict alone. */
  channel: rangeSchema.nullable(),
  testChannel: rangeSchema.nullable(),
  grid: gridSchema.nullable(),
  rules: rulesSchema,
  /** Where a log's middle lies on the plan, and how its axes run. */
  alignment: z.object({ middle: spotSchema, turnDeg: z.number().min(-360).max(360), isYUp: z.boolean() }),
});

const timeMs = z.number().min(0).max(8e15);
const connection = z.string().max(40);

const pointSchema = spotSchema.extend({
  /** In the folder `spectra`. */
  recording: z.string().regex(/^[\w-]{1,40}\.fsweep$/),
  /** For a point of a walk: which of the recording's spectra is its own. Any other point has them all. */
  slice: z.int().min(0).optional(),
  /** Where it was first placed. */
  takenAt: spotSchema,
  timeMs,
  simulated: z.boolean().optional(),
  /** Tells apart the connections to a receiver that has no serial number. */
  connection: connection.optional(),
  /** A point is never erased, so that a report can tell of a failure that was measured away. */
  status: z.enum(['standing', 'transmitter-off', 'replaced']),
  /** It was replaced while it stood for the transmitter being off. */
  wasOff: z.boolean().optional(),
});
export type Point = z.infer<typeof pointSchema>;

const logSchema = z.object({
  name: z.string().max(300),
  unit: z.string().max(40).nullable(),
  isGeographic: z.boolean(),
  hasTimes: z.boolean().optional(),
  /** x and y in metres, and the level. */
  rows: z.array(z.tuple([coordinate, coordinate, z.number().nullable()])).max(MAX_LOG_ROWS_ON_PLAN),
  doubts: z.array(z.string()),
  warnings: z.array(z.string()),
});

export const storeySchema = choicesSchema.extend({
  widthPx: z.int().min(1).max(MAX_PLAN_PX),
  heightPx: z.int().min(1).max(MAX_PLAN_PX),
  /** A point is known by its place in this list. */
  points: z.array(pointSchema).max(MAX_POINTS),
  /** Another tool's survey, in place of points. */
  log: logSchema.nullable(),
  /** That the signal on a channel is the system's: by a name that the user accepted, or with none by their statement. */
  confirmation: z
    .object({ channel: rangeSchema, name: z.string().max(80).nullable(), timeMs })
    .nullable()
    .default(null),
  /** The connections that the user has stated to be of one receiver. */
  sameReceiver: z.array(connection).max(MAX_POINTS).default([]),
});
export type Storey = z.infer<typeof storeySchema>;
