// What the window can ask about the floors of the open case.
import { z } from 'zod';
import { giving, nothing, outputFile } from '../../contract/parts';
import { setting } from '../../contract/setting';
import { tableImportSchema } from '../../contract/table-choices';
import { itemPathSchema } from '../case/case-file';
import { image, MAX_PRINT_BYTES } from '../case/contract';
import type { Spot } from './geometry';
import type { GridTest } from './grid-test';
import type { HeatMap } from './heat-map';
import type { Sample } from './sample';
import { choicesSchema, spotSchema, storeySchema, type Point, type Storey } from './storey';

export const MAX_PLAN_BYTES = 16 * 2 ** 20;

/** A reading of the heat map's channel. A log's rows are no points, and have none of a point's keys. */
export interface ShownPoint extends Sample, Partial<Pick<Point, 'recording' | 'status'>> {
  point?: number;
  /** Whether the heat map rests on it. */
  isMapped: boolean;
}

export interface StoreyView extends Omit<Storey, 'points' | 'log'> {
  path: string;
  points: ShownPoint[];
  /** `middleM` is on the log's own axes. */
  log: { name: string; isGeographic: boolean; middleM: Spot } | null;
  /** Empty for a log that states none. */
  unit: string;
  test: GridTest | null;
  warnings: string[];
}

const storey = z.object({ path: itemPathSchema });
const point = z.int().min(0);

export const coverage = {
  commands: {
    /** Gives the item's path. `print` is a smaller copy of the plan, for reports. */
    addStorey: giving<string>()(
      storeySchema.pick({ name: true, widthPx: true, heightPx: true }).extend({
        plan: image(MAX_PLAN_BYTES, 'png', 'jpeg'),
        print: image(MAX_PRINT_BYTES, 'jpeg'),
      }),
    ),
    getStorey: giving<StoreyView>()(storey),
    /** In metres from the plan's corner. Null without a scale, or with too few points. */
    getHeatMap: giving<HeatMap | null>()(storey),
    exportHeatMap: storey.extend({ file: outputFile }),
    editStorey: storey.extend(choicesSchema.partial().shape),
    /** With no file, the log is removed. */
    setStoreyLog: tableImportSchema.extend(storey.shape),

    /** The new point takes the place of the one that it `repeats`. `isForTest` says which channel must be heard. */
    measurePoint: storey.extend({
      at: spotSchema,
      repeats: point.optional(),
      isForTest: z.boolean().optional(),
      isTransmitterOff: z.boolean().optional(),
    }),
    movePoint: storey.extend({ point, to: spotSchema }),
    markPoints: storey.extend({
      points: z.array(point).max(10_000),
      status: z.enum(['standing', 'transmitter-off', 'replaced']),
    }),
    /** Starts a walk, or spreads what was measured since the last turn along the way from there. */
    walkTo: storey.extend({ at: spotSchema }),
    endWalk: nothing,

    /** Accepts a signal that Identify has named as the system's. With none, it is the user's own statement. */
    confirmSignal: storey.extend({ signalKey: z.string().max(200).optional() }),
    withdrawConfirmation: storey,
    /** The user's statement that one receiver took all points so far. */
    confirmReceiver: storey,
  },
  state: {
    /** Rises with each change of a floor. */
    storeyRevision: 0,
    /** The last turn of a walk that is under way. */
    walk: null as (Spot & { path: string }) | null,
  },
  settings: { pointDurationS: setting(z.number().min(0.1).max(30), 1) },
};
