// Everything that the window can ask of the engine, and everything that it is told.
import { z } from 'zod';
import type { DiscoveredUnit } from '../discovered';
import { LETTERS } from '../letters';
import { CORRECTION_KINDS } from '../measure/corrections';
import type { Reply } from '../rpc';
import { NAMEABLE_LEVEL_UNITS } from '../spectrum';
import type { TablePreview } from '../table-choices';
import { MAX_NOTE_CHARS } from '../timeline';
import { factsSchema, huntSchema, type Facts } from './file-work';
import { viewSchema, type Picture } from './frame';
import { controlValueSchema, type ControlPanel } from './receiver';
import { noteRefSchema, placeSchema, rangeSchema } from './schemas';
import { markerIndex, preferencesSchema, settingsSchema, traceIndex } from './settings';
import type { EngineState } from './state';
import { timePlotSchemas } from './time-plot';
import { tableChoicesSchema, tableImportSchema } from './table-choices';
import { giving, inputFile, nothing, outputFile, type ResultOf } from './parts';
import { ofFeatures } from './features';

export const MAX_MESSAGE_BYTES = 32 * 2 ** 20;

const name = z.string().trim().min(1).max(100);
const stretch = z.object({ fromMs: z.number(), toMs: z.number() });
const selection = stretch.extend({ range: rangeSchema.optional() });
const noteText = z.string().trim().min(1).max(MAX_NOTE_CHARS);

export const sourceSchemas = {
  connect: z.object({ address: z.string().max(300), takeLock: z.boolean().optional() }),
  discover: giving<DiscoveredUnit[]>()(z.object({ address: z.string().max(300).optional() })),
  listSdrs: giving<DiscoveredUnit[]>()(z.object({})),
  open: z.object({ file: inputFile, ...factsSchema.shape }),
  /** For a file that is no source. Gives the task that shows it. */
  openBeside: giving<{ job: string; task: string }>()(tableChoicesSchema.extend({ file: inputFile })),
  /** Whether opening it would take the place of the source. */
  isSourceFile: giving<boolean>()(z.object({ file: inputFile })),
  /** Those that it was last opened with. */
  getFacts: giving<Facts>()(z.object({ file: inputFile })),
  openLastRecording: nothing,
  /** Replaces all that the user has stated of the open file. */
  correctFacts: factsSchema,
  /** Of the open trace of another analyzer. */
  getTable: giving<TablePreview>()(nothing),
  /** Null opens all of a file's traces. */
  openChannel: z.object({ channel: z.int().min(0).nullable() }),
  nameLevelUnit: z.object({ levelUnit: z.enum(NAMEABLE_LEVEL_UNITS) }),
};

export const receiverSchemas = {
  scpi: giving<string>()(z.object({ command: z.string().max(4096) })),
  /** Sets the receiver's own controls, by their keys. */
  setUnit: giving<ControlPanel>()(z.record(z.string().max(40), controlValueSchema)),
  takeLock: nothing,
  calibrate: z.object({ toneDbm: z.number().min(-120).max(30).nullable() }),
};

export const settingsSchemas = {
  set: settingsSchema.partial(),
  undo: nothing,
  setPreferences: preferencesSchema.partial(),
  loadPreset: z.object({ name: name.nullable() }),
  savePreset: z.object({ name }),
  deletePreset: z.object({ name }),
  autoScale: nothing,
  limitFromTrace: z.object({ marginDb: z.number().min(0).max(100) }),
  anchorLimit: z.object({ limit: z.int().min(0), relative: z.boolean() }),
};

export const tableSchemas = {
  importCorrection: tableImportSchema.extend({ kind: z.enum(CORRECTION_KINDS) }),
  importLimit: tableImportSchema,
  importBands: tableImportSchema,
};

export const displaySchemas = {
  view: viewSchema,
  acknowledge: nothing,
  clearTraces: nothing,
  exportTrace: z.object({ file: outputFile, trace: traceIndex, twoColumns: z.boolean().optional() }),
  exportTable: z.object({
    file: outputFile,
    lines: z.array(z.array(z.union([z.string(), z.number(), z.null()])).max(100)).max(1e6),
    remarks: z.array(z.string()).max(1000),
    /** Whether the file is to name the open source. */
    isOfSource: z.boolean(),
  }),
  exportImage: z.object({
    file: outputFile,
    png: z.instanceof(Uint8Array).refine((bytes) => bytes[1] === 0x50 && bytes.length < MAX_MESSAGE_BYTES),
  }),
};

export const markerSchemas = {
  placeMarker: z.object({
    marker: markerIndex,
    frequencyHz: z.number(),
    reachHz: z.number().min(0),
    /** The level that was pointed at, which picks a layer of persistence. With no reach, the trace is never picked. */
    aim: z.object({ level: z.number(), reachDb: z.number().min(0) }).optional(),
  }),
  searchPeak: z.object({ marker: markerIndex, to: z.enum(['peak', 'next', 'left', 'right']) }),
  markerTo: z.object({ marker: markerIndex, to: z.enum(['center', 'reference']) }),
};

export const timelineSchemas = {
  run: z.object({ running: z.boolean() }),
  single: nothing,
  record: z.object({ durationS: z.number().positive().max(1e6).nullable() }),
  stopRecording: nothing,
  saveRecent: nothing,
  seek: z.object({ timeMs: z.number() }),
  step: z.object({ direction: z.literal([1, -1]) }),
  playback: z.object({ playing: z.boolean(), speed: z.number().min(0.1).max(100), loop: z.boolean() }).partial(),
  goLive: nothing,
  select: z.object({ stretch: selection.nullable() }),
  measureSelection: nothing,
  /** Puts the spectrum of one waterfall row on screen. `rbwHz` is the row's own, for when none is set. */
  showRow: stretch.extend({ rbwHz: z.number().positive().optional() }),
  exportSelection: z.object({ file: outputFile }),
};

export const noteSchemas = {
  /** With no `timeMs`, it goes on the selection, or else at the moment on screen. */
  addNote: z.object({ text: noteText, timeMs: z.number().optional() }),
  /** With no place, it stays where it is. */
  editNote: z.object({ note: noteRefSchema, text: noteText, place: selection.optional() }),
  deleteNote: z.object({ note: noteRefSchema }),
};

export const surveySchemas = {
  markSignals: huntSchema.pick({ marked: true }),
  /** Names the signal at a frequency, or those in a range, in the selected box or in the table. Gives their number. */
  identify: giving<number>()(
    z.union([
      z.strictObject({ frequencyHz: z.number() }),
      z.strictObject({ range: rangeSchema }),
      z.strictObject({ of: z.enum(['box', 'all']) }),
    ]),
  ),
  clearSurvey: nothing,
  importPositions: z.object({ file: inputFile, clockOffsetS: z.number().min(-1e10).max(1e10) }),
  followGpsd: z.object({ address: z.string().max(300) }),
  setPosition: z.object({ place: placeSchema.nullable() }),
};

export const verdictSchemas = {
  resetVerdicts: nothing,
  acceptVendorLevel: nothing,
  /** These two settle what a file leaves open. */
  stateRbw: z.object({ rbwHz: z.number().min(1).max(1e10) }),
  chooseFirstTrace: nothing,
  exportFailures: z.object({ file: outputFile, withNear: z.boolean().optional() }),
  exportLimit: z.object({ file: outputFile, limit: z.int().min(0) }),
};

export const coreSchemas = {
  hello: nothing,
  cancel: nothing,
  ...sourceSchemas,
  ...receiverSchemas,
  ...settingsSchemas,
  ...tableSchemas,
  ...displaySchemas,
  ...markerSchemas,
  ...timePlotSchemas,
  ...timelineSchemas,
  ...noteSchemas,
  ...surveySchemas,
  ...verdictSchemas,
};
export const commandSchemas = { ...coreSchemas, ...ofFeatures('commands') };

export type CommandName = keyof typeof commandSchemas;
export type Payload<Name extends CommandName> = z.infer<(typeof commandSchemas)[Name]>;
export type Result<Name extends CommandName> = ResultOf<(typeof commandSchemas)[Name]>;

export const requestSchema = z.object({
  id: z.int(),
  name: z.string(),
  payload: z.unknown(),
  /** The receiver that the window showed when the user asked. The engine's focus may have moved on since. */
  to: z.enum(LETTERS).optional(),
});
export type Request = z.infer<typeof requestSchema>;

export interface Notice {
  type: 'notice';
  level: 'info' | 'error';
  text: string;
}

/** What a desktop menu or the system asks the window to do. */
export type MenuEvent = { type: 'menu'; action: string } | { type: 'open'; file: string };

export type EngineMessage =
  | Reply
  | Notice
  | MenuEvent
  | { type: 'state'; change: Partial<EngineState> }
  /** The next is not sent before `acknowledge`. */
  | { type: 'picture'; picture: Picture }
  | { type: 'audio'; samples: Float32Array; rateHz: number };
