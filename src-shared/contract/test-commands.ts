// The commands of limits, standards and the runs that retune the receiver.
import { z } from 'zod';
import { FREQUENCY_UNITS } from '../units';

const file = z.string().min(1).max(300);
const nothing = z.strictObject({});
const id = z.string().max(40);

export const testSchemas = {
  resetVerdicts: nothing,
  acceptVendorLevel: nothing,
  /** These two settle what a file leaves open. */
  stateRbw: z.object({ rbwHz: z.number().min(1).max(1e10) }),
  chooseFirstTrace: nothing,
  exportFailures: z.object({ file, withNear: z.boolean().optional() }),
  exportLimit: z.object({ file, limit: z.int().min(0) }),
  chooseStandard: z.object({
    id,
    widthHz: z.number().positive(),
    channel: z.union([z.strictObject({ number: z.number() }), z.strictObject({ centerHz: z.number() })]),
  }),
  leaveStandard: nothing,
  importStandard: z.object({ file }),
  exportStandard: z.object({ file, id }),
  importSpuriousRanges: z.object({ file, frequencyUnit: z.enum(FREQUENCY_UNITS).optional() }),
  measureHarmonics: nothing,
  measureSpurious: nothing,
};
