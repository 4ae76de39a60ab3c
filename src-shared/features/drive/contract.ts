// What the window can ask about drives.
import { z } from 'zod';
import { giving, nothing, outputFile } from '../../contract/parts';
import { setting } from '../../contract/setting';
import { tableChoicesSchema, tableImportSchema } from '../../contract/table-choices';
import { DETAIL_CHARS } from '../report/details';
import { reportDetailsSchema } from '../report/contract';
import { MAX_TARGETS, WIDTHS_HZ, type DriveChannel, type DriveTarget, type Reading } from './drive';
import type { Quantity } from './level-picture';
import { SHOWS, type Layer, type Picture, type Show } from './picture';
import { DEFAULT_STRETCH_M } from './route';
import type { CellSummary } from './server-pictures';

const MAX_THRESHOLDS = 50;

const centerHz = z.number().positive().max(1e12);
export const targetsSchema = z
  .array(
    z.discriminatedUnion('kind', [
      z.object({ kind: z.enum(['lte', 'nr']), centerHz }),
      z.object({ kind: z.literal('power'), centerHz, widthHz: z.number().min(WIDTHS_HZ.least).max(WIDTHS_HZ.most) }),
    ]),
  )
  .max(MAX_TARGETS) satisfies z.ZodType<DriveTarget[]>;

const antennaSchema = z.string().max(DETAIL_CHARS.antenna);
const layerSchema = z.object({
  channel: z.int().min(0),
  show: z.enum(SHOWS),
  cell: z.string().max(1000).nullable(),
}) satisfies z.ZodType<Layer>;
const driveFileSchema = z.object({ path: z.string().max(4096), choices: tableChoicesSchema });
export type DriveFile = z.infer<typeof driveFileSchema>;
const reportSchema = z.object({ details: reportDetailsSchema.optional() });

export interface DriveState {
  name: string;
  /** Whether Fieldsweep logged it. */
  isOwn: boolean;
  /** It changes whenever the maps would. */
  version: number;
  /** The name of the drive that it is compared with. */
  reference: string | null;
  isForced: boolean;
}

export interface Driving {
  channels: DriveChannel[];
  unit: string;
  /** Of each channel that has one. */
  latest: Reading[];
  /** Why readings fail just now. */
  problem: string | null;
  /** It was stopped, and its last readings are being written. */
  isEnding: boolean;
}

export interface DriveView extends Picture {
  name: string;
  /** The nearest to the one asked for that the drive has. */
  layer: Layer;
  channels: DriveChannel[];
  shows: Show[];
  cells: CellSummary[];
  unit: string;
  /** Null for a map of servers. */
  quantity: Quantity | null;
  /** For each stretch: the latitude and longitude of its start, and of its end. */
  path: Float64Array;
  /** Whether the reference was made with another set-up. */
  setUpsDiffer: boolean;
  warnings: string[];
}

export const drive = {
  commands: {
    /** Brings back the drive that was shown last. */
    recallDrive: nothing,
    startDrive: z.object({ targets: targetsSchema, antenna: antennaSchema }),
    stopDrive: nothing,
    /** With no file, it is closed. */
    setDrive: tableImportSchema,
    setDriveReference: tableImportSchema,
    forceDriveComparison: z.object({ isForced: z.boolean() }),
    getDriveView: giving<DriveView | null>()(layerSchema),
    /** Writes it and the log before it as one, and shows that. */
    joinDrive: nothing,
    /** Copies it into the case. */
    keepDrive: nothing,
    /** A report or a map format, by the name's extension. */
    writeDrive: reportSchema.extend({ file: outputFile }),
    renderDrive: giving<{ html: string; remarks: string[] }>()(reportSchema),
  },
  state: { drive: null as DriveState | null, driving: null as Driving | null },
  preferences: {
    driveTargets: setting(targetsSchema, []),
    driveAntenna: setting(antennaSchema, ''),
    driveStretchM: setting(z.number().min(5).max(1000), DEFAULT_STRETCH_M),
    driveThresholds: setting(
      z
        .record(z.string().max(100), z.number().min(-300).max(300))
        .refine((all) => Object.keys(all).length <= MAX_THRESHOLDS, `may have ${MAX_THRESHOLDS} entries`),
      {},
    ),
  },
  memory: {
    lastDrive: setting(driveFileSchema.nullable(), null),
    lastDriveReference: setting(driveFileSchema.nullable(), null),
  },
};
