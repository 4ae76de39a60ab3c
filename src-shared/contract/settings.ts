import { z } from 'zod';
import { channelPlanSchema } from '../channel-plans/plan-schema';
import { MODULATIONS } from '../demodulation';
import { LETTERS } from '../letters';
import { CALIBRATED_UNITS } from '../measure/corrections';
import { MAX_PPM } from '../ppm';
import { REGIONS } from '../regions/regions';
import { rangeAround, type FrequencyRange } from '../spectrum';
import { WINDOW_NAMES } from '../windows';
import { importedTableSchema, MAX_REMEMBERED_TABLES, rememberedChoicesSchema } from './table-choices';
import { fileWorkSchema, MAX_REMEMBERED_FILES } from './file-work';
import { correctionSchema, limitSchema, rangeSchema } from './schemas';
import { adjacentSchema, chosenStandardSchema, MAX_ADJACENT_PAIRS } from './standards';
import { TIME_QUANTITIES, TIME_SETTINGS, timeMarkerSchema } from './time-settings';
import { LIVE_WATERFALL_S } from './waterfall';
import { ofFeatures } from './features';
import { columnOf, frequencyHz, level, setting } from './setting';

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
const MAX_DECIMATION = 2 ** 20;

const widthHz = z.number().positive().max(1e12);
export const traceIndex = z.int().min(0).lt(TRACE_COUNT);
export const markerIndex = z.int().min(0).lt(MARKER_COUNT);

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
  reference: markerIndex.optional(),
  /** Puts it on the layer of persistence at this level, before any offset, table or change of unit. */
  layerLevel: z.number().optional(),
});
export type Marker = z.infer<typeof markerSchema>;

const bandSchema = z.object({ name: z.string().max(100), lowHz: frequencyHz, highHz: frequencyHz });
export type Band = z.infer<typeof bandSchema>;

const levelRangeSchema = z
  .object({ low: level, high: level })
  .refine((range) => range.high > range.low, 'must end above its start');

const levelTriggerSchema = z.object({ lowHz: frequencyHz, highHz: frequencyHz, levelDbm: level });

/** Everything that a preset holds. Null means automatic, or off. */
export const SETTINGS = {
  mode: setting(z.enum(MODES), 'sweep', 'own', 'tuning', 'frames'),
  centerHz: setting(frequencyHz, 860e6, 'own', 'recorded', 'tuning', 'passes'),
  spanHz: setting(widthHz, 220e6, 'own', 'recorded', 'tuning'),
  rbwHz: setting(widthHz.nullable(), null, 'own', 'frames', 'bins'),
  vbwHz: setting(widthHz.nullable(), null, 'own', 'frames'),
  window: setting(z.enum(WINDOW_NAMES).nullable(), null, 'own', 'frames', 'bins'),

  /** In the display unit. */
  referenceLevel: setting(level, -30, 'own', 'recorded', 'scale'),
  dbPerDivision: setting(z.number().min(0.1).max(30), 10, 'own', 'recorded', 'scale'),
  attenuationDb: setting(z.number().min(0).max(100).nullable(), null, 'own'),
  gainDb: setting(z.number().min(-100).max(100).nullable(), null, 'own'),
  unit: setting(z.enum(CALIBRATED_UNITS), 'dBm', 'own', 'recorded', 'levels'),
  offsetDb: setting(z.number().min(-200).max(200), 0, 'own', 'recorded', 'levels'),
  corrections: setting(z.array(correctionSchema).max(MAX_LIST_ITEMS), [], 'own', 'recorded', 'levels'),

  traces: setting(
    z.array(traceSchema).length(TRACE_COUNT),
    Array.from({ length: TRACE_COUNT }, (_, index) => ({
      mode: index === 0 ? 'write' : 'off',
      count: 20,
      operands: [0, 1],
    })),
  ),
  detector: setting(z.enum(DETECTORS), 'peak'),
  markers: setting(z.array(markerSchema.nullable()).length(MARKER_COUNT), Array<null>(MARKER_COUNT).fill(null), 'own'),
  peakExcursionDb: setting(z.number().min(0.1).max(100), 6),
  peakThreshold: setting(level.nullable(), null, 'own'),

  /** What is measured, and what colours the map. */
  channel: setting(rangeSchema.nullable(), null, 'own'),
  obwPercent: setting(z.number().min(1).max(99.99), 99),
  xDb: setting(z.number().min(0.1).max(100), 26),
  adjacent: setting(z.array(adjacentSchema).max(MAX_ADJACENT_PAIRS), [], 'own'),
  limits: setting(z.array(limitSchema).max(MAX_LIST_ITEMS), [], 'own'),
  standard: setting(chosenStandardSchema.nullable(), null, 'own'),
  /** The carrier's power at the transmitter. Null takes the levels as they are measured. */
  transmitterDbm: setting(level.nullable(), null, 'own'),
  maskAction: setting(z.enum(['none', 'stop', 'log', 'record']), 'none', 'own'),
  // The recent buffer holds 4.3 s of the fastest gap-free stream.
  preTriggerS: setting(z.number().min(0).max(60), 4),
  postTriggerS: setting(z.number().min(0.1).max(3600), 5),
  /** In dBm at the connector, as the instrument takes it. */
  levelTrigger: setting(levelTriggerSchema.nullable(), null, 'own'),

  zeroSpanBandwidthHz: setting(z.number().min(MIN_ZERO_SPAN_HZ).max(1e8), 1e6, 'own', 'passes'),
  zeroSpanTimeS: setting(z.number().min(1e-6).max(10), 0.01, 'own', 'passes'),
  zeroSpanTrigger: setting(level.nullable(), null, 'own', 'passes'),
  zeroSpanView: setting(z.enum(TIME_QUANTITIES), 'power'),
  timeDetector: setting(z.enum(DETECTORS), 'rms'),
  timeMarkers: setting(
    z.array(timeMarkerSchema.nullable()).length(MARKER_COUNT),
    Array<null>(MARKER_COUNT).fill(null),
    'own',
  ),
  ...TIME_SETTINGS,

  persistence: setting(z.boolean(), false, 'persistence'),
  /** The signal time in which a hit fades to 37%. Null keeps every hit. */
  persistenceDecayS: setting(z.number().min(0.01).max(3600).nullable(), 1),
  densityFloor: setting(z.literal(DENSITY_FLOORS), 0.001),
  colourMap: setting(z.enum(COLOUR_MAPS), 'inferno'),
  waterfallRange: setting(levelRangeSchema.nullable(), null, 'own'),
  /** The time that the live waterfall covers. */
  waterfallTimeS: setting(z.number().min(LIVE_WATERFALL_S.least).max(LIVE_WATERFALL_S.most), 10, 'waterfall'),
  showBands: setting(z.boolean(), true),
  bands: setting(z.array(bandSchema).max(2000), [], 'private'),

  modulation: setting(z.enum(MODULATIONS), 'nfm'),
  squelch: setting(level.nullable(), null, 'own'),
  volume: setting(z.number().min(0).max(1), 0.5),

  detectOverFloorDb: setting(z.number().min(1).max(100), 6, 'detection'),
  detectLevel: setting(level.nullable(), null, 'own', 'detection'),
  occupancyChannelHz: setting(widthHz.nullable(), null, 'detection'),
  /** The centre of any one occupancy channel. Null centres them on the multiples of their width. */
  occupancyCenterHz: setting(frequencyHz.nullable(), null, 'detection'),
  channelPlan: setting(channelPlanSchema.nullable(), null, 'detection'),
  snapsToChannels: setting(z.boolean(), false),
  /** Set while a scan of channels steers the receiver. A recording keeps it, so that those sweeps count for no occupancy. */
  isScanning: setting(z.boolean(), false, 'own'),

  /** The receiver decides which values of these three it takes. */
  receiverMode: setting(z.string().max(20).nullable(), null),
  decimation: setting(z.int().min(1).max(MAX_DECIMATION).nullable(), null),
  shiftHz: setting(frequencyHz.nullable(), null),
  /** How fast the receiver's crystal runs, in parts per million. With 0, a dongle's server keeps its own correction. */
  ppm: setting(z.int().min(-MAX_PPM).max(MAX_PPM), 0),
  /** Even at rates that the link cannot carry without loss. */
  alwaysStream: setting(z.boolean(), false),
  sweepIntervalS: setting(z.number().min(0).max(3600), 0.03),
  fftEngine: setting(z.enum(['kiss', 'simd']).nullable(), null, 'frames'),

  ...ofFeatures('settings'),
};
export const settingsSchema = z.strictObject(columnOf(SETTINGS, 'schema'));
export type Settings = z.infer<typeof settingsSchema>;
export const DEFAULT_SETTINGS: Settings = columnOf(SETTINGS, 'initial');

const PRIVATE_DEFAULTS = Object.fromEntries(
  Object.entries(SETTINGS).flatMap(([key, { effects, initial }]) =>
    effects.includes('private') ? [[key, initial]] : [],
  ),
);

/** For a file that may go to a client. A limit that is switched off may be the last client's, too. */
export const filedSettings = (settings: Settings): Settings => ({
  ...settings,
  ...PRIVATE_DEFAULTS,
  limits: settings.limits.filter(({ enabled }) => enabled),
});

export const DIVISIONS = 10;
export const spanOf = (settings: Settings): FrequencyRange => rangeAround(settings.centerHz, settings.spanHz);

/** Stored settings. What a later release adds takes its default. */
export const storedSettingsSchema = z
  .object(settingsSchema.shape)
  .partial()
  .transform((stored): Settings => ({ ...DEFAULT_SETTINGS, ...stored }));

/** What the user sets that is not part of a measurement. */
const PREFERENCES = {
  theme: setting(z.enum(['dark', 'light']), 'dark'),
  /** Whose band plan names bands and cells. Null until the user has confirmed one. */
  region: setting(z.enum(REGIONS).nullable(), null),
  /** Empty keeps the map offline. */
  tileUrl: setting(
    z
      .string()
      .max(500)
      .regex(/^(https?:\/\/\S+)?$/, 'must start with https://'),
    '',
  ),
  tileCredit: setting(z.string().max(200), ''),
  /** Whether exported recordings and traces say where they were taken. */
  exportsPositions: setting(z.boolean(), true),
  panelWidthsPx: setting(z.tuple([z.number().min(0).max(2000), z.number().min(0).max(2000)]), [236, 316]),
  dockHeightPx: setting(z.number().min(0).max(2000), 264),
  /** How much of the plots' height the waterfall takes. */
  liveWaterfallShare: setting(z.number().min(0.1).max(0.9), 0.4),
  fileWaterfallShare: setting(z.number().min(0.1).max(0.9), 0.55),
  /** By name, the sections and panels that the user has opened or closed. */
  openSections: setting(
    z
      .record(z.string().max(100), z.boolean())
      .refine((sections) => Object.keys(sections).length <= MAX_REMEMBERED_SECTIONS, 'has too many entries'),
    {},
  ),
  /** Whether controls are sized for fingers. Null follows the pointer. */
  largeControls: setting(z.boolean().nullable(), null),
  commandHistory: setting(z.array(z.string().max(4096)).max(100), []),
  ...ofFeatures('preferences'),
};
export const preferencesSchema = z.object(columnOf(PREFERENCES, 'schema'));
export type Preferences = z.infer<typeof preferencesSchema>;
export const DEFAULT_PREFERENCES: Preferences = columnOf(PREFERENCES, 'initial');

const calibrationSchema = z.object({
  serial: z.string(),
  offsetDb: z.number(),
  /** A table over frequency, whose mean `offsetDb` then is. */
  points: z
    .array(z.tuple([z.number(), z.number()]))
    .min(1)
    .optional(),
});

/** What the engine remembers for the user. */
const MEMORY = {
  lastAddress: setting(z.string().nullable(), null),
  /** The last set of several receivers. */
  receivers: setting(
    z
      .array(z.object({ letter: z.enum(LETTERS), address: z.string(), settings: storedSettingsSchema }))
      .max(LETTERS.length),
    [],
  ),
  recentFiles: setting(z.array(z.string()).max(10), []),
  recordingsFolder: setting(z.string().nullable(), null),
  /** For a receiver that is calibrated at each gain, `serial` names the receiver and the gain. */
  calibrations: setting(z.array(calibrationSchema).max(1000), []),
  presets: setting(z.array(z.object({ name: z.string(), settings: storedSettingsSchema })).max(100), []),
  /** The latest is last. */
  files: setting(z.array(fileWorkSchema).max(MAX_REMEMBERED_FILES), []),
  tableChoices: setting(z.array(rememberedChoicesSchema).max(MAX_REMEMBERED_TABLES), []),
  importedTables: setting(z.array(importedTableSchema).max(MAX_REMEMBERED_TABLES), []),
  ...ofFeatures('memory'),
};
export const memorySchema = z.object(columnOf(MEMORY, 'schema'));
export type Memory = z.infer<typeof memorySchema>;
export const EMPTY_MEMORY: Memory = columnOf(MEMORY, 'initial');
