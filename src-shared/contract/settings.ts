import { z } from 'zod';
import { CALIBRATED_UNITS } from '../measure/corrections';
import { DEFAULT_SHADOWING_M } from '../measure/locate';
import { MAX_PPM } from '../ppm';
import { rangeAround, type FrequencyRange } from '../spectrum';
import { WINDOW_NAMES } from '../windows';
import { fileWorkSchema, MAX_REMEMBERED_FILES } from './file-work';
import { reportDetailsSchema } from './report';
import { correctionSchema, limitSchema, rangeSchema } from './schemas';
import { adjacentSchema, DEFAULT_TEST_SETTINGS, MAX_ADJACENT_PAIRS, testSettingsShape } from './standards';
import { DEFAULT_TIME_SETTINGS, TIME_QUANTITIES, timeMarkerSchema, timeSettingsShape } from './time-settings';
import { LIVE_WATERFALL_S } from './waterfall';

export const MODES = ['sweep', 'realtime', 'zerospan'] as const;
export const TRACE_MODES = ['off', 'write', 'max', 'min', 'average', 'frozen', 'difference'] as const;
export const DETECTORS = ['peak', 'rms', 'sample', 'negative-peak', 'min-max'] as const;
export const MARKER_KINDS = ['normal', 'delta', 'noise', 'band', 'tracking'] as const;
export const COLOUR_MAPS = ['inferno', 'viridis', 'turbo', 'cividis'] as const;
/** The rarest share of FFTs that the colours of persistence may reach down to. */
export const DENSITY_FLOORS = [0.1, 0.01, 0.001, 0.0001, 0.00001] as const;
export const TRACE_COUNT = 6;
export const MARKER_COUNT = 8;
export const MAX_LIST_ITEMS = 8;
export const MAX_REMEMBERED_SECTIONS = 200;
export const MIN_ZERO_SPAN_HZ = 1e3;

const frequencyHz = z.number().min(-1e12).max(1e12);
const widthHz = z.number().positive().max(1e12);
const level = z.number().min(-300).max(300);
const traceIndex = z
  .int()
  .min(0)
  .max(TRACE_COUNT - 1);

const traceSchema = z.object({
  mode: z.enum(TRACE_MODES),
  /** Of an average. */
  count: z.int().min(2).max(100_000),
  /** Of a difference: the first less the second. */
  operands: z.tuple([traceIndex, traceIndex]),
});
export type TraceSettings = z.infer<typeof traceSchema>;

const markerSchema = z.object({
  kind: z.enum(MARKER_KINDS),
  frequencyHz,
  trace: traceIndex,
  /** Of a band marker. */
  widthHz,
  /** The marker that a delta reads against. Default: the first. */
  reference: z
    .int()
    .min(0)
    .max(MARKER_COUNT - 1)
    .optional(),
  /** Puts it on the layer of persistence at this level, before any offset, table or change of unit. */
  layerLevel: z.number().optional(),
});
export type Marker = z.infer<typeof markerSchema>;

const bandSchema = z.object({ name: z.string().max(100), lowHz: frequencyHz, highHz: frequencyHz });
export type Band = z.infer<typeof bandSchema>;

/** Everything that a preset holds. Null means automatic, or off. */
export const settingsSchema = z.strictObject({
  mode: z.enum(MODES),
  centerHz: frequencyHz,
  spanHz: widthHz,
  rbwHz: widthHz.nullable(),
  vbwHz: widthHz.nullable(),
  window: z.enum(WINDOW_NAMES).nullable(),

  /** In the display unit. */
  referenceLevel: level,
  dbPerDivision: z.number().min(0.1).max(30),
  attenuationDb: z.number().min(0).max(100).nullable(),
  gainDb: z.number().min(-100).max(100).nullable(),
  unit: z.enum(CALIBRATED_UNITS),
  offsetDb: z.number().min(-200).max(200),
  corrections: z.array(correctionSchema).max(MAX_LIST_ITEMS),

  traces: z.array(traceSchema).length(TRACE_COUNT),
  detector: z.enum(DETECTORS),
  markers: z.array(markerSchema.nullable()).length(MARKER_COUNT),
  peakExcursionDb: z.number().min(0.1).max(100),
  peakThreshold: level.nullable(),

  /** What is measured, and what colours the map. */
  channel: rangeSchema.nullable(),
  obwPercent: z.number().min(1).max(99.99),
  xDb: z.number().min(0.1).max(100),
  adjacent: z.array(adjacentSchema).max(MAX_ADJACENT_PAIRS),
  limits: z.array(limitSchema).max(MAX_LIST_ITEMS),
  ...testSettingsShape,
  maskAction: z.enum(['none', 'stop', 'log', 'record']),
  preTriggerS: z.number().min(0).max(60),
  postTriggerS: z.number().min(0.1).max(3600),
  /** In dBm at the connector, as the instrument takes it. */
  levelTrigger: z.object({ lowHz: frequencyHz, highHz: frequencyHz, levelDbm: level }).nullable(),

  zeroSpanBandwidthHz: z.number().min(MIN_ZERO_SPAN_HZ).max(1e8),
  zeroSpanTimeS: z.number().min(1e-6).max(10),
  zeroSpanTrigger: level.nullable(),
  zeroSpanView: z.enum(TIME_QUANTITIES),
  timeDetector: z.enum(DETECTORS),
  timeMarkers: z.array(timeMarkerSchema.nullable()).length(MARKER_COUNT),
  ...timeSettingsShape,

  persistence: z.boolean(),
  /** The signal time in which a hit fades to 37%. Null keeps every hit. */
  persistenceDecayS: z.number().min(0.01).max(3600).nullable(),
  densityFloor: z.literal(DENSITY_FLOORS),
  colourMap: z.enum(COLOUR_MAPS),
  waterfallRange: z
    .object({ low: level, high: level })
    .refine((range) => range.high > range.low, 'must end above its start')
    .nullable(),
  /** The time that the live waterfall covers. */
  waterfallTimeS: z.number().min(LIVE_WATERFALL_S.least).max(LIVE_WATERFALL_S.most),
  showBands: z.boolean(),
  bands: z.array(bandSchema).max(2000),

  modulation: z.enum(['am', 'nfm', 'wfm']),
  squelch: level.nullable(),
  volume: z.number().min(0).max(1),

  detectOverFloorDb: z.number().min(1).max(100),
  detectLevel: level.nullable(),
  occupancyChannelHz: widthHz.nullable(),
  /** The centre of any one occupancy channel. Null centres them on the multiples of their width. */
  occupancyCenterHz: frequencyHz.nullable(),
  shadowingM: z.number().min(1).max(2000),

  /** The receiver decides which values of these three it takes. */
  receiverMode: z.string().max(20).nullable(),
  decimation: z
    .int()
    .min(1)
    .max(2 ** 20)
    .nullable(),
  shiftHz: frequencyHz.nullable(),
  /** How fast the receiver's crystal runs, in parts per million. */
  ppm: z.int().min(-MAX_PPM).max(MAX_PPM),
  /** Even at rates that the link cannot carry without loss. */
  alwaysStream: z.boolean(),
  sweepIntervalS: z.number().min(0).max(3600),
  fftEngine: z.enum(['kiss', 'simd']).nullable(),
});
export type Settings = z.infer<typeof settingsSchema>;

export const DEFAULT_SETTINGS: Settings = {
  mode: 'sweep',
  centerHz: 860e6,
  spanHz: 220e6,
  rbwHz: null,
  vbwHz: null,
  window: null,
  referenceLevel: -30,
  dbPerDivision: 10,
  attenuationDb: null,
  gainDb: null,
  unit: 'dBm',
  offsetDb: 0,
  corrections: [],
  traces: Array.from({ length: TRACE_COUNT }, (_, index) => ({
    mode: index === 0 ? 'write' : 'off',
    count: 20,
    operands: [0, 1],
  })),
  detector: 'peak',
  markers: Array<null>(MARKER_COUNT).fill(null),
  peakExcursionDb: 6,
  peakThreshold: null,
  channel: null,
  obwPercent: 99,
  xDb: 26,
  adjacent: [],
  limits: [],
  ...DEFAULT_TEST_SETTINGS,
  maskAction: 'none',
  // The recent buffer holds 4.3 s of the fastest gap-free stream.
  preTriggerS: 4,
  postTriggerS: 5,
  levelTrigger: null,
  zeroSpanBandwidthHz: 1e6,
  zeroSpanTimeS: 0.01,
  zeroSpanTrigger: null,
  zeroSpanView: 'power',
  timeDetector: 'rms',
  timeMarkers: Array<null>(MARKER_COUNT).fill(null),
  ...DEFAULT_TIME_SETTINGS,
  persistence: false,
  persistenceDecayS: 1,
  densityFloor: 0.001,
  colourMap: 'inferno',
  waterfallRange: null,
  waterfallTimeS: 10,
  showBands: true,
  bands: [],
  modulation: 'nfm',
  squelch: null,
  volume: 0.5,
  detectOverFloorDb: 6,
  detectLevel: null,
  occupancyChannelHz: null,
  occupancyCenterHz: null,
  shadowingM: DEFAULT_SHADOWING_M,
  receiverMode: null,
  decimation: null,
  shiftHz: null,
  ppm: 0,
  alwaysStream: false,
  sweepIntervalS: 0.03,
  fftEngine: null,
};

export const DIVISIONS = 10;
export const spanOf = (settings: Settings): FrequencyRange => rangeAround(settings.centerHz, settings.spanHz);

/** Stored settings. What a later release adds takes its default. */
export const storedSettingsSchema = z
  .object(settingsSchema.shape)
  .partial()
  .transform((stored): Settings => ({ ...DEFAULT_SETTINGS, ...stored }));

/** What the user sets that is not part of a measurement. */
export const preferencesSchema = z.object({
  theme: z.enum(['dark', 'light']),
  /** Empty keeps the map offline. */
  tileUrl: z
    .string()
    .max(500)
    .regex(/^(https?:\/\/\S+)?$/, 'must start with https://'),
  tileCredit: z.string().max(200),
  /** Whether exported recordings and traces say where they were taken. */
  exportsPositions: z.boolean(),
  panelWidthsPx: z.tuple([z.number().min(0).max(2000), z.number().min(0).max(2000)]),
  /** How much of the plots' height the waterfall takes. */
  liveWaterfallShare: z.number().min(0.1).max(0.9),
  fileWaterfallShare: z.number().min(0.1).max(0.9),
  /** By name, the sections and panels that the user has opened or closed. */
  openSections: z
    .record(z.string().max(100), z.boolean())
    .refine((sections) => Object.keys(sections).length <= MAX_REMEMBERED_SECTIONS, 'has too many entries'),
  /** Whether controls are sized for fingers. Null follows the pointer. */
  largeControls: z.boolean().nullable(),
  commandHistory: z.array(z.string().max(4096)).max(100),
  /** What the last report said. Each is an entry of its own, so that a damaged one does not cost the others. */
  reportTitle: reportDetailsSchema.shape.title,
  reportSite: reportDetailsSchema.shape.site,
  reportOperator: reportDetailsSchema.shape.operator,
  reportAntenna: reportDetailsSchema.shape.antenna,
  reportConclusion: reportDetailsSchema.shape.conclusion,
  reportLogo: reportDetailsSchema.shape.logo,
});

/** What the engine remembers for the user. */
export const memorySchema = z.object({
  lastAddress: z.string().nullable(),
  recentFiles: z.array(z.string()).max(10),
  recordingsFolder: z.string().nullable(),
  /** For a receiver that is calibrated at each gain, `serial` names the receiver and the gain. */
  calibrations: z.array(z.object({ serial: z.string(), offsetDb: z.number() })).max(1000),
  presets: z.array(z.object({ name: z.string(), settings: storedSettingsSchema })).max(100),
  /** The latest is last. */
  files: z.array(fileWorkSchema).max(MAX_REMEMBERED_FILES),
});
export type Preferences = z.infer<typeof preferencesSchema>;
export type Memory = z.infer<typeof memorySchema>;

export const DEFAULT_PREFERENCES: Preferences = {
  theme: 'dark',
  tileUrl: '',
  tileCredit: '',
  exportsPositions: true,
  panelWidthsPx: [236, 316],
  liveWaterfallShare: 0.4,
  fileWaterfallShare: 0.55,
  openSections: {},
  largeControls: null,
  commandHistory: [],
  reportTitle: '',
  reportSite: '',
  reportOperator: '',
  reportAntenna: '',
  reportConclusion: '',
  reportLogo: null,
};
export const EMPTY_MEMORY: Memory = {
  lastAddress: null,
  recentFiles: [],
  recordingsFolder: null,
  calibrations: [],
  presets: [],
  files: [],
};
