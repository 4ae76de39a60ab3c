// Everything that the window can ask of the engine, and everything that it is told.
import { z } from 'zod';
import type { DiscoveredUnit } from '../discovered';
import { CORRECTION_KINDS } from '../measure/corrections';
import type { Location } from '../measure/locate';
import type { Reply } from '../rpc';
import { NAMEABLE_LEVEL_UNITS } from '../spectrum';
import { MAX_NOTE_CHARS } from '../timeline';
import { FREQUENCY_UNITS } from '../units';
import { burstSchemas, type BurstResults } from './bursts';
import { cellSchemas } from './cells';
import { factsSchema, huntSchema, type Facts, type Hunt } from './file-work';
import { viewSchema, type Picture } from './frame';
import { fleetSchemas, monitorSchemas, type MonitorResults } from './monitor';
import { controlValueSchema, type ControlPanel } from './receiver';
import { bearingSchema, noteRefSchema, rangeSchema } from './schemas';
import { reportRequestSchema } from './report';
import { MARKER_COUNT, preferencesSchema, settingsSchema, TRACE_COUNT } from './settings';
import type { EngineState, SignalFindings, Track } from './state';
import { timePlotSchemas } from './time-plot';
import { testSchemas } from './test-commands';

export const MAX_MESSAGE_BYTES = 32 * 2 ** 20;

/** The window names files only by tokens that its host gave it. The host swaps each for a path. */
const file = z.string().min(1).max(300);
const nothing = z.strictObject({});
const name = z.string().trim().min(1).max(100);
const frequencyUnit = z.enum(FREQUENCY_UNITS).optional();
const stretch = z.object({ fromMs: z.number(), toMs: z.number() });
const selection = stretch.extend({ range: rangeSchema.optional() });
const noteText = z.string().trim().min(1).max(MAX_NOTE_CHARS);
const marker = z
  .int()
  .min(0)
  .max(MARKER_COUNT - 1);
const fileFacts = factsSchema.shape;

export const sourceSchemas = {
  connect: z.object({ address: z.string().max(300), takeLock: z.boolean().optional() }),
  discover: z.object({ address: z.string().max(300).optional() }),
  open: z.object({ file, ...fileFacts }),
  /** Those that it was last opened with. */
  getFacts: z.object({ file }),
  openLastRecording: nothing,
  openChannel: z.object({ channel: z.int().min(0) }),
  nameLevelUnit: z.object({ levelUnit: z.enum(NAMEABLE_LEVEL_UNITS) }),
};

export const receiverSchemas = {
  scpi: z.object({ command: z.string().max(4096) }),
  /** Sets the receiver's own controls, by their keys. */
  setUnit: z.record(z.string().max(40), controlValueSchema),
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
  importCorrection: z.object({ file, kind: z.enum(CORRECTION_KINDS), frequencyUnit }),
  importLimit: z.object({ file, frequencyUnit }),
  importBands: z.object({ file, frequencyUnit }),
};

export const displaySchemas = {
  view: viewSchema,
  acknowledge: nothing,
  clearTraces: nothing,
  exportTrace: z.object({
    file,
    trace: z
      .int()
      .min(0)
      .max(TRACE_COUNT - 1),
    twoColumns: z.boolean().optional(),
  }),
  exportImage: z.object({
    file,
    png: z.instanceof(Uint8Array).refine((bytes) => bytes[1] === 0x50 && bytes.length < MAX_MESSAGE_BYTES),
  }),
};

export const markerSchemas = {
  listen: z.object({ marker: marker.nullable() }),
  placeMarker: z.object({
    marker,
    frequencyHz: z.number(),
    reachHz: z.number().min(0),
    /** The level that was pointed at, which picks a layer of persistence. With no reach, the trace is never picked. */
    aim: z.object({ level: z.number(), reachDb: z.number().min(0) }).optional(),
  }),
  searchPeak: z.object({ marker, to: z.enum(['peak', 'next', 'left', 'right']) }),
  markerTo: z.object({ marker, to: z.enum(['center', 'reference']) }),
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
  exportSelection: z.object({ file }),
};

export const noteSchemas = {
  /** With no `timeMs`, it goes on the selection, or else at the moment on screen. */
  addNote: z.object({ text: noteText, timeMs: z.number().optional() }),
  /** With no place, it stays where it is. */
  editNote: z.object({ note: noteRefSchema, text: noteText, place: selection.optional() }),
  deleteNote: z.object({ note: noteRefSchema }),
};

export const surveySchemas = {
  getTrack: nothing,
  getSignals: nothing,
  locate: nothing,
  getHunt: nothing,
  markSignals: huntSchema.pick({ marked: true }),
  clearSurvey: nothing,
  setBaseline: z.object({ file: file.optional(), ...fileFacts }),
  /** With no file, it is removed. */
  setLevelLog: z.object({ file: file.optional() }),
  importPositions: z.object({ file, clockOffsetS: z.number().min(-1e10).max(1e10) }),
  followGpsd: z.object({ address: z.string().max(300) }),
  setPosition: z.object({
    place: z.object({ latitude: z.number().min(-90).max(90), longitude: z.number().min(-180).max(180) }).nullable(),
  }),
  /** HTML, or a map format, by the name's extension. */
  writeReport: reportRequestSchema.extend({ file }),
  /** The two halves of `writeReport` for a PDF. The desktop prints the HTML in between. */
  renderReport: reportRequestSchema,
  savePdf: z.object({ file, pdf: z.instanceof(Uint8Array), remarks: z.array(z.string().max(500)).max(10) }),
};

export const bearingSchemas = {
  addBearing: z.object({
    /** Where the antenna stood. Default: the present position of a live run, or that on screen in a file. */
    place: bearingSchema.pick({ latitude: true, longitude: true }).optional(),
    bearingDeg: bearingSchema.shape.trueDeg,
    uncertaintyDeg: bearingSchema.shape.uncertaintyDeg,
    /** Makes the bearing a magnetic one. East is positive. */
    declinationDeg: z.number().min(-180).max(180).optional(),
  }),
  removeBearing: bearingSchema,
  /** Gives a bearing to the signal in the present channel. */
  assignBearing: bearingSchema,
};

export const commandSchemas = {
  hello: nothing,
  cancel: nothing,
  ...sourceSchemas,
  ...receiverSchemas,
  ...settingsSchemas,
  ...displaySchemas,
  ...markerSchemas,
  ...timePlotSchemas,
  ...timelineSchemas,
  ...noteSchemas,
  ...cellSchemas,
  ...surveySchemas,
  ...bearingSchemas,
  ...monitorSchemas,
  ...fleetSchemas,
  ...testSchemas,
  ...burstSchemas,
};

export type CommandName = keyof typeof commandSchemas;
export type Payload<Name extends CommandName> = z.infer<(typeof commandSchemas)[Name]>;

/** The commands whose `file` is written. All others only read theirs. */
export const WRITING_COMMANDS: readonly CommandName[] = [
  'exportTrace',
  'exportImage',
  'exportSelection',
  'exportBox',
  'exportBursts',
  'exportLimit',
  'exportFailures',
  'exportStandard',
  'writeReport',
  'savePdf',
  'savePlan',
  'exportMonitor',
];

interface Results extends MonitorResults, BurstResults {
  discover: DiscoveredUnit[];
  scpi: string;
  /** How many cells were found. */
  identify: number;
  getCellGainDb: number;
  setUnit: ControlPanel;
  getFacts: Facts;
  getHunt: Hunt;
  getTrack: Track;
  getSignals: SignalFindings;
  locate: Location;
  /** Its id. */
  importStandard: string;
  /** `remarks` are for the notice that says that it was saved. */
  renderReport: { html: string; remarks: string[] };
}
export type Result<Name extends CommandName> = Name extends keyof Results ? Results[Name] : void;

export type Handlers<Schemas = typeof commandSchemas> = {
  [Name in keyof Schemas & CommandName]: (payload: Payload<Name>) => Result<Name> | Promise<Result<Name>>;
};

export const requestSchema = z.object({ id: z.int(), name: z.string(), payload: z.unknown() });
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
