// What is known of a plan's channels, for the window, the command line, the library and the report.
import type { Channel } from '../../channel-plans/plan';
import type { DisplayUnit } from '../../measure/corrections';
import type { Estimate } from '../../measure/occupancy/estimate';
import type { BusyHour } from '../../measure/occupancy/quarters';

/** Of a campaign as it saves itself. */
export const CAMPAIGN_EXTENSION = 'fscampaign';

/** Null where it is withheld. */
export type Share = { [Key in keyof Estimate]: number | null } & {
  /** Set if bursts may be too short for sweeps to time. The true share is then at most `occupancy`, but for chance. */
  isUpperBound: boolean;
};
export const NO_SHARE: Share = { occupancy: null, occupancyLow: null, occupancyHigh: null, isUpperBound: false };

export interface QuarterShare extends Share {
  /** On the recording's own clock. */
  fromMs: number;
  observations: number;
}

export interface MeasuredChannel extends Channel, Share {
  /** Its channel power: the mean over all observations, the highest, and that in the latest. */
  level: number | null;
  maxLevel: number | null;
  latestLevel: number | null;
  /** Whether it was busy in the latest observation. */
  isActive: boolean;
  lastActiveMs: number | null;
  observations: number;
  /** As the result's, at this channel. */
  threshold: number | null;
  busyHour: BusyHour | null;
  /** Why it has no occupancy. Otherwise null. */
  reason: string | null;
}

export interface MeasuredChannels {
  /** The plan's name. */
  plan: string;
  /** In order of frequency. */
  channels: MeasuredChannel[];
  /** The mean over the channels that have an occupancy, and how many those are. */
  band: Share & { channels: number; busyHour: BusyHour | null; quarters: QuarterShare[] };
  /** Of the channel powers. */
  unit: DisplayUnit;
  /** The level in one RBW over which a channel is busy. One that follows the noise is the median of the channels' means. */
  threshold: number | null;
  thresholdUnit: DisplayUnit;
  /** The least height over the noise floor. Null for a fixed threshold. */
  overFloorDb: number | null;
  /** The widest, if it changed. */
  rbwHz: number | null;
  /** Of the channel that was observed most. */
  observations: number;
  /** The usual time from one observation to the next, and the longest. */
  revisitS: number | null;
  longestGapS: number | null;
  fromMs: number | null;
  toMs: number | null;
  warnings: string[];
}
