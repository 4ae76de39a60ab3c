// The settings of the trigger, the gate and the plot against time.
import { z } from 'zod';
import { MAX_GATE_S, MIN_GATE_S } from '../measure/time/gate';
import { DEFAULT_HYSTERESIS_DB, SLOPES } from '../measure/time/trigger';
import { setting } from './setting';

export const TIME_QUANTITIES = ['power', 'frequency', 'phase', 'iq'] as const;
export const TIME_MARKER_KINDS = ['normal', 'delta', 'tracking'] as const;
export const MAX_SYMBOLS = 4096;
const MAX_HYSTERESIS_DB = 40;
export const MAX_HOLD_OFF_S = 10;

/** On the plot's own axis: from the trigger, or from the start of the pass or the box. */
export const plotTimeS = z.number().min(-1e9).max(1e9);

/** A delta marker reads relative to marker 1. */
export const timeMarkerSchema = z.object({ kind: z.enum(TIME_MARKER_KINDS), timeS: plotTimeS });
export type TimeMarker = z.infer<typeof timeMarkerSchema>;

/** The time between the two is divided into `symbols` equal parts. */
const cursorsSchema = z
  .object({ fromS: plotTimeS, toS: plotTimeS, symbols: z.int().min(1).max(MAX_SYMBOLS) })
  .refine(({ fromS, toS }) => toS >= fromS, 'must not end before its start');
export type TimeCursors = z.infer<typeof cursorsSchema>;

const gateSchema = z.object({
  enabled: z.boolean(),
  /** Null opens the gate after each firing of zero span's trigger. */
  periodS: z.number().min(MIN_GATE_S).max(MAX_GATE_S).nullable(),
  /** The start of any one period, on the source's clock. */
  originMs: z.number().min(-1e14).max(1e14),
  delayS: z.number().min(0).max(MAX_GATE_S),
  lengthS: z.number().min(MIN_GATE_S).max(MAX_GATE_S),
});
export type GateSettings = z.infer<typeof gateSchema>;

export const TIME_SETTINGS = {
  triggerSlope: setting(z.enum(SLOPES), 'rising', 'own', 'passes'),
  triggerHysteresisDb: setting(z.number().min(0).max(MAX_HYSTERESIS_DB), DEFAULT_HYSTERESIS_DB, 'own', 'passes'),
  triggerHoldOffS: setting(z.number().min(0).max(MAX_HOLD_OFF_S), 0, 'own', 'passes'),
  /** How much of a pass lies before the trigger. */
  triggerPositionPercent: setting(z.number().min(0).max(100), 10, 'own', 'passes'),
  gate: setting(gateSchema.nullable(), null, 'own', 'gate'),
  timeCursors: setting(cursorsSchema.nullable(), null, 'own'),
  /** Frequency and phase are left out where the power is this far under the highest sample. */
  hideBelowDb: setting(z.number().min(1).max(200).nullable(), 20),
  /** Phase is read against a carrier this far from the centre. */
  phaseOffsetHz: setting(z.number().min(-1e8).max(1e8), 0, 'own'),
};
