// What the window can ask about cells.
import { z } from 'zod';
import { rangeSchema } from './schemas';

export const cellSchemas = {
  /** Names the cells in the signal at a frequency, in a range, in the selected box, or in all the signals. */
  identify: z.union([
    z.strictObject({ frequencyHz: z.number() }),
    z.strictObject({ range: rangeSchema }),
    z.strictObject({ of: z.enum(['box', 'all']) }),
  ]),
  /** What turns a cell's stored level into the display unit, with the offset and tables of its time. */
  getCellGainDb: z.object({ timeMs: z.number(), centerHz: z.number() }),
  /** Takes a cell by its `cellKey`. */
  deleteCell: z.object({ cell: z.string().max(100) }),
  /** Takes a cell by its `cellKey`. Null ends the lock, and switches the gate off. */
  lockGate: z.object({ cell: z.string().max(100).nullable() }),
};

export interface GateLock {
  /** Its `cellKey`. */
  cell: string;
  /** Whether the last look missed the cell, so that the gate runs on from older timing. */
  isLost: boolean;
}
