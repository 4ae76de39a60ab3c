import { z } from 'zod';
import { MAX_CHANNEL_NAME } from '../../channel-plans/plan';
import { channelPlanSchema, channelSchema } from '../../channel-plans/plan-schema';
import { giving, inputFile, nothing, outputFile } from '../../contract/parts';
import { frequencyHz, setting } from '../../contract/setting';
import { tableImportSchema } from '../../contract/table-choices';
import type { MeasuredChannels, QuarterShare } from './results';

export const MAX_OWN_PLANS = 20;
export const MAX_MEMORIES = 1000;
export const MAX_LOCKED_OUT = 4000;
/** The id of the plan that the memories make. */
export const MEMORIES = 'memories';

export interface ScanState {
  /** The channel that it stays on. Null while it searches. */
  held: string | null;
}

export const channels = {
  commands: {
    /** Null without a plan. `quarters` are those of the channel that is tuned, if one is. */
    getChannels: giving<(MeasuredChannels & { quarters: QuarterShare[] | null }) | null>()(nothing),
    /** A receiver is tuned to show the whole plan. */
    choosePlan: z.object({ id: z.string().max(100).nullable() }),
    addPlan: z.object({ plan: channelPlanSchema }),
    importPlan: tableImportSchema,
    removePlan: z.object({ id: z.string().max(100) }),
    /** By its name, by its place in the plan, or as the next one up or down. */
    tuneChannel: z.union([
      z.object({ name: z.string().max(100) }),
      z.object({ index: z.int().min(0) }),
      z.object({ step: z.literal([1, -1]) }),
    ]),
    /** Keeps the measured channel, or else the first marker's frequency. */
    saveMemory: z.object({ name: z.string().trim().max(MAX_CHANNEL_NAME) }),
    removeMemory: z.object({ name: z.string().max(MAX_CHANNEL_NAME) }),
    lockOut: z.object({ centerHz: frequencyHz, isLocked: z.boolean() }),
    /** A scan that is heard plays each channel that it holds. */
    scanChannels: z.object({ action: z.enum(['start', 'skip', 'lock-out', 'stop']), isHeard: z.boolean().optional() }),
    restartCampaign: nothing,
    /** Counts a saved campaign together with the live one. */
    resumeCampaign: z.object({ file: inputFile }),
    exportOccupancy: z.object({ file: outputFile }),
  },
  state: { scan: null as ScanState | null },
  preferences: {
    ownPlans: setting(z.array(channelPlanSchema).max(MAX_OWN_PLANS), []),
    memories: setting(z.array(channelSchema).max(MAX_MEMORIES), []),
    /** The centres of the channels that a scan passes over. */
    lockedOutHz: setting(z.array(frequencyHz).max(MAX_LOCKED_OUT), []),
    /** How long a scan stays on a channel that has gone quiet. */
    scanHoldS: setting(z.number().min(0).max(600), 2),
    scanIsHeard: setting(z.boolean(), true),
  },
};
