// What each setting affects. A new setting does not compile until it has a line here.
import type { Settings } from '../../../src-shared/contract/settings';

export type Effect =
  /** A file has its own value while it is open, and the live one comes back afterwards. */
  | 'own'
  /** A recording brings its value with it as it plays. */
  | 'recorded'
  /** Where the receiver looks. */
  | 'tuning'
  /** How samples become frames. */
  | 'frames'
  /** A frame's RBW and window, which a survey's rows keep. */
  | 'bins'
  /** How zero span cuts its passes. */
  | 'passes'
  /** Which samples go into the traces. */
  | 'gate'
  /** What is added to every level. */
  | 'levels'
  /** The levels at the top and bottom of the plot. */
  | 'scale'
  /** The time that the live waterfall covers. */
  | 'waterfall'
  | 'persistence'
  | 'detection';

/** Every change also goes to the receiver's plan and redraws the plot, so a setting with no other effect has none here. */
const EFFECTS: Record<keyof Settings, readonly Effect[]> = {
  mode: ['own', 'tuning', 'frames'],
  centerHz: ['own', 'recorded', 'tuning', 'passes'],
  spanHz: ['own', 'recorded', 'tuning'],
  rbwHz: ['own', 'frames', 'bins'],
  vbwHz: ['own', 'frames'],
  window: ['own', 'frames', 'bins'],
  referenceLevel: ['own', 'recorded', 'scale'],
  dbPerDivision: ['own', 'recorded', 'scale'],
  attenuationDb: ['own'],
  gainDb: ['own'],
  unit: ['own', 'recorded', 'levels'],
  offsetDb: ['own', 'recorded', 'levels'],
  corrections: ['own', 'recorded', 'levels'],
  traces: [],
  detector: [],
  markers: ['own'],
  peakExcursionDb: [],
  peakThreshold: ['own'],
  channel: ['own'],
  obwPercent: [],
  xDb: [],
  adjacent: ['own'],
  limits: ['own'],
  standard: ['own'],
  ownStandards: [],
  transmitterDbm: ['own'],
  highestHarmonic: [],
  harmonicLimitDbc: [],
  spuriousRanges: [],
  spuriousSweeps: [],
  spuriousSkipsCarrier: [],
  maskAction: ['own'],
  preTriggerS: [],
  postTriggerS: [],
  levelTrigger: ['own'],
  zeroSpanBandwidthHz: ['own', 'passes'],
  zeroSpanTimeS: ['own', 'passes'],
  zeroSpanTrigger: ['own', 'passes'],
  zeroSpanView: [],
  triggerSlope: ['own', 'passes'],
  triggerHysteresisDb: ['own', 'passes'],
  triggerHoldOffS: ['own', 'passes'],
  triggerPositionPercent: ['own', 'passes'],
  gate: ['own', 'gate'],
  timeDetector: [],
  timeMarkers: ['own'],
  timeCursors: ['own'],
  hideBelowDb: [],
  phaseOffsetHz: ['own'],
  persistence: ['persistence'],
  persistenceDecayS: [],
  densityFloor: [],
  colourMap: [],
  waterfallRange: ['own'],
  waterfallTimeS: ['waterfall'],
  showBands: [],
  bands: [],
  modulation: [],
  squelch: ['own'],
  volume: [],
  detectOverFloorDb: ['detection'],
  detectLevel: ['own', 'detection'],
  occupancyChannelHz: ['detection'],
  occupancyCenterHz: ['detection'],
  shadowingM: [],
  receiverMode: [],
  decimation: [],
  shiftHz: [],
  ppm: [],
  alwaysStream: [],
  sweepIntervalS: [],
  fftEngine: ['frames'],
};
const KEYS = Object.keys(EFFECTS) as (keyof Settings)[];

const pick = (settings: Settings, keys: (keyof Settings)[]): Partial<Settings> =>
  Object.fromEntries(keys.map((key) => [key, settings[key]]));

/** The settings that have an effect. */
export const partWith = (effect: Effect, settings: Settings): Partial<Settings> =>
  pick(
    settings,
    KEYS.filter((key) => EFFECTS[key].includes(effect)),
  );

/** One step from old settings to new. It is made once, and handed to all that must follow it. */
export class Change {
  readonly keys: (keyof Settings)[];
  /** Values that are equal keep their identity, so that nothing is worked out again for them. */
  readonly settings: Settings;

  constructor(before: Settings, next: Settings) {
    this.keys = KEYS.filter(
      (key) => before[key] !== next[key] && JSON.stringify(before[key]) !== JSON.stringify(next[key]),
    );
    this.settings = this.keys.length > 0 ? { ...before, ...pick(next, this.keys) } : before;
  }

  affects(...effects: Effect[]): boolean {
    return this.keys.some((key) => EFFECTS[key].some((effect) => effects.includes(effect)));
  }

  /** Whether what is on screen must be worked out again from its samples. */
  get needsAnalysis(): boolean {
    const { mode, gate } = this.settings;
    const usesTrigger = mode === 'zerospan' || (gate !== null && gate.enabled && gate.periodS === null);
    return this.affects('frames', 'gate') || (usesTrigger && this.affects('passes'));
  }
}
