// What the window can ask about the noise floor.
import { z } from 'zod';
import { nothing } from '../../contract/parts';
import { rangeSchema } from '../../contract/schemas';
import { setting } from '../../contract/setting';
import { AVERAGINGS, type NoiseFloorResult } from './floor';
import { floorSchema } from './floor-schema';

/** Of each kind, the latest are kept. */
export const MAX_KEPT_FLOORS = 12;

const uplinkSchema = z.object({
  kind: z.enum(['lte', 'nr']),
  band: z.int().min(1).max(1000),
  /** Null until the user has given it. */
  channel: z.int().min(0).max(4e6).nullable(),
  bandwidthHz: z.number().positive().max(1e9),
  spacingHz: z.number().positive().max(1e6),
});
export type UplinkSetting = z.infer<typeof uplinkSchema>;

/** The keys say which source and which corrections it was measured with. */
const keptSchema = z.object({ floor: floorSchema, sourceKey: z.string(), levelsKey: z.string() });
export type KeptFloor = z.infer<typeof keptSchema>;

export interface FloorView {
  result: NoiseFloorResult;
  /** Why it is not the floor of what is chosen now. */
  old: string | null;
  /** False for the last one of another file or run, which is only shown. */
  isOfSource: boolean;
  hasOwnNoise: boolean;
}

export const floor = {
  commands: {
    /** Brings back what was measured before. */
    recallFloor: nothing,
    /** Of the air, or with the input terminated. */
    measureFloor: z.object({ of: z.enum(['air', 'receiver']) }),
    /** Forgets the own noise that the result on screen is held against. */
    forgetOwnNoise: nothing,
  },
  state: { floor: null as FloorView | null },
  settings: {
    /** Null is the span. */
    floorBand: setting(rangeSchema.nullable(), null),
    floorStepHz: setting(z.number().positive().max(1e12).nullable(), null),
    /** In place of the band. */
    floorUplink: setting(uplinkSchema.nullable(), null),
    floorDurationS: setting(z.number().min(0.1).max(3600), 5),
    floorAveraging: setting(z.enum(AVERAGINGS).nullable(), null, 'own'),
  },
  memory: {
    floors: setting(z.array(keptSchema).max(MAX_KEPT_FLOORS), []),
    ownNoises: setting(z.array(floorSchema).max(MAX_KEPT_FLOORS), []),
  },
};
