// What a transmitter is tested against, and what comes of it.
import type { Verdict } from '../../judge/verdict';
import type { FrequencyRange, LevelUnit } from '../../spectrum';
import type { TablePoints } from '../corrections';
import type { Excess } from '../limits/excesses';
import type { AdjacentChannel } from '../power';

export type Side = 'lower' | 'upper';

/** A limit at the start of a segment and at its end. It is straight in between. */
export type Slope = [fromDb: number, toDb: number];

/** With both `dbc` and `dbm`, the less strict one holds at each frequency. */
export interface MaskSegment {
  /** From the centre of the channel to the centre of the measurement bandwidth. */
  fromHz: number;
  toHz: number;
  bandwidthHz: number;
  dbc?: Slope;
  dbm?: Slope;
  /** Default: both. */
  side?: Side;
}

export interface Mask {
  segments: MaskSegment[];
  /** Makes 0 dBc the highest power in this bandwidth within the channel. Without it, 0 dBc is the channel's power. */
  referenceBandwidthHz?: number;
}

/** With both limits, the less strict one holds. */
export interface LimitedChannel extends AdjacentChannel {
  limitDbc?: number;
  limitDbm?: number;
}

export interface EmissionTest {
  channel: FrequencyRange;
  adjacent: readonly LimitedChannel[];
  mask: Mask | null;
  /** Whether the mask is held against the average power, or against the highest. */
  detector: 'rms' | 'peak';
  /** How many traces make the average. */
  averages: number;
  /** The carrier's power at the transmitter, where limits in dBm hold. Null takes the levels as they are measured. */
  transmitterDbm: number | null;
  /** A carrier that reads less than this was not measured at the transmitter. */
  leastCarrierDbm: number | null;
  /** Whether its carrier is OFDM, and so fills the channel. */
  fillsChannel?: boolean;
  /** Reasons why this is not quite the test that it is named after. */
  warnings: string[];
}

export const hasLimit = ({ limitDbc, limitDbm }: LimitedChannel): boolean => (limitDbc ?? limitDbm) !== undefined;
/** False where adjacent channels are only measured. */
export const hasLimits = ({ mask, adjacent }: EmissionTest): boolean => mask !== null || adjacent.some(hasLimit);

/** One side of a mask's segment, or one adjacent channel. Levels are in the unit of the result. */
export interface EmissionRow {
  kind: 'mask' | 'adjacent';
  side: Side;
  /** From the centre of the channel. For an adjacent channel, both are the offset of its centre. */
  fromHz: number;
  toHz: number;
  bandwidthHz: number;
  /** False for an adjacent channel that is only measured. */
  hasLimit: boolean;
  /** Null if it has no limit, or cannot be judged. */
  passed: boolean | null;
  /** The worst: negative is a failure. */
  marginDb: number | null;
  frequencyHz: number | null;
  /** The power there in `bandwidthHz`, and the same relative to the carrier. */
  level: number | null;
  dbc: number | null;
  /** Whether the level is no higher than the noise of the trace, so that the transmitter's own may be lower. */
  atNoiseFloor: boolean;
  /** Why it cannot be judged. */
  reason: string | null;
  line: TablePoints;
  excesses: Excess[];
  /** The emissions that stay under the line by no more than 6 dB. */
  near: Excess[];
}

/** It fails if any row does. Otherwise it is not judged if any limit cannot be, or there is none. */
export interface EmissionResult extends Verdict {
  frequencyHz: number | null;
  unit: LevelUnit;
  carrierLevel: number | null;
  rows: EmissionRow[];
}
