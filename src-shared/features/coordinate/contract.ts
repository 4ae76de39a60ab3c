// Free frequencies for wireless microphones and links.
import { z } from 'zod';
import { nothing } from '../../contract/parts';
import { level, setting } from '../../contract/setting';
import type { Coordination, Entry } from './coordination';

export const MAX_FREQUENCIES = 100;
export const MAX_RANGES = 8;

const hz = z.number().positive().max(1e12);
const gapHz = z.number().min(1).max(1e9);

/** What some transmitters can tune to, in steps from `lowHz`, and how many there are. */
const tuningRangeSchema = z
  .object({ lowHz: hz, highHz: hz, count: z.int().min(1).max(MAX_FREQUENCIES) })
  .refine(({ lowHz, highHz }) => highHz > lowHz, 'must end above its start');
export type TuningRange = z.infer<typeof tuningRangeSchema>;

const entrySchema = z.object({ frequencyHz: hz, isLocked: z.boolean() }) satisfies z.ZodType<Entry>;

export const coordinate = {
  commands: {
    /** Replaces the frequencies of the list that are not locked. */
    findFreeFrequencies: nothing,
    checkFrequencies: nothing,
  },
  /** Null until the list is found or checked, and once it or the rules have changed. `rules` has them in words. */
  state: { coordination: null as (Coordination & { rules: string }) | null },
  settings: {
    coordinateList: setting(z.array(entrySchema).max(MAX_FREQUENCIES), [], 'private'),
    /** None is the span. */
    coordinateRanges: setting(z.array(tuningRangeSchema).max(MAX_RANGES), []),
    coordinateStepHz: setting(gapHz, 25e3),
    coordinateWidthHz: setting(gapHz, 200e3),
    coordinateSpacingHz: setting(gapHz, 350e3),
    coordinateProductSpacingHz: setting(z.number().min(0).max(1e9), 100e3),
    /** Null is 6 dB over the scan's noise. */
    coordinateThreshold: setting(level.nullable(), null, 'own'),
    /** The id of a TV plan. Null is the region's. */
    coordinateTvPlan: setting(z.string().max(100).nullable(), null),
    /** As it was typed, such as "21-25, 38". */
    coordinateExcluded: setting(z.string().max(500), ''),
  },
};
