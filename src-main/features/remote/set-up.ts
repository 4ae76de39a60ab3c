import type { Settings, TraceSettings } from '../../../src-shared/contract/settings';
import type { DisplayUnit } from '../../../src-shared/measure/corrections';
import type { Limit } from '../../../src-shared/measure/limits';

/** A script sends a line's frequencies and levels apart, so the two may not match yet. */
export interface DraftLine extends Omit<Limit, 'points'> {
  frequenciesHz: number[];
  levels: number[];
}

/** Says how a setting differs from what the script asked for. Nothing if it does not. */
export type Check = () => string | false | undefined;

/** The settings that say what a reading is of. */
export type Essential = 'unit' | 'centre' | 'span' | 'start' | 'stop' | 'stretch';

/** The settings that only a script has. *RST makes them anew. */
export interface SetUp {
  points: number;
  format: 'ascii' | 32 | 64;
  isSwapped: boolean;
  /** Null follows the span. */
  stepHz: number | null;
  averageCount: number;
  measurement: 'spectrum' | 'channel' | 'bandwidth';
  /** The width over which channel power is summed. */
  channelHz: number;
  /** The unit that the script has named. It gets no level in another. Until then it is taken to mean dBm. */
  statedUnit: DisplayUnit | null;
  /** The centre and the span as the script gave them, though either may have had to move since. */
  statedCenterHz: number | null;
  statedSpanHz: number | null;
  /** Of an amplifier before the input. It is taken from the window's offset. */
  externalGainDb: number;
  /** Of a spectrum. Null is as quick as the receiver can. */
  sweepTimeS: number | null;
  /** For while the trigger is off. In dBm, or in the unit of a source that has no dBm. */
  triggerLevel: number;
  /** What each trace was before it was frozen or blanked, by its index. */
  traceTypes: Map<number, TraceSettings['mode']>;
  /** Settings that were refused. Until they are set anew, a reading would be of something else than the script thinks. */
  refused: Set<Essential>;
  /** By their numbers. */
  lines: Map<number, DraftLine>;
  /** For each setting that the script has stated. */
  asked: Map<string, Check>;
  /** Resolves once its file is closed. */
  timedRecording: Promise<void> | null;
}

export const USUAL = { points: 1001, channelHz: 2e6, triggerLevel: -25 };

export const newSetUp = ({ traces }: Settings): SetUp => ({
  ...USUAL,
  format: 'ascii',
  isSwapped: false,
  stepHz: null,
  averageCount: traces[0].count,
  measurement: 'spectrum',
  statedUnit: null,
  statedCenterHz: null,
  statedSpanHz: null,
  externalGainDb: 0,
  sweepTimeS: null,
  traceTypes: new Map(),
  refused: new Set(),
  lines: new Map(),
  asked: new Map(),
  timedRecording: null,
});

/** A script's lines stand among the window's limits under these names. */
export const lineName = (line: number): string => `LLINE${line}`;
export const isScriptLine = ({ name }: Limit): boolean => /^LLINE\d$/.test(name);
