// What a survey's campaign has counted, as plain figures that can be stored and joined.
import type { MeasuredChannel, MeasuredChannels, Share } from '../../../src-shared/features/channels/results';
import { flagWarnings } from '../../../src-shared/flags';
import { powerUnit } from '../../../src-shared/measure/corrections';
import type { Campaign } from '../../../src-shared/measure/occupancy/campaign';
import type { Quarter } from '../../../src-shared/measure/occupancy/quarters';
import { finiteOrNull, formatBandwidth, toDb } from '../../../src-shared/units';
import { counted } from '../../../src-shared/wording';
import type { RangeSummary, Survey } from '../../engine/survey/survey';
import { reasonsIn } from './withheld';

export interface ChannelFigures extends Omit<MeasuredChannel, keyof Share | 'busyHour'> {
  /** Null where there is a `reason`. */
  share: number | null;
  /** The part of it that may be looks which caught only an end of a burst. */
  unsure: number | null;
  /** How many independent samples it is worth. */
  independent: number;
}

export interface Figures extends Omit<MeasuredChannels, 'channels' | 'band' | 'threshold' | 'observations'> {
  channels: ChannelFigures[];
  bandIndependent: number;
  /** They have one more column than there are channels, for the band. */
  quarters: Quarter[];
}

export const QUARTERS_DROPPED = 'The earliest quarters of an hour are in the totals, but no longer listed.';

function warningsOf(campaign: Campaign<RangeSummary>, channels: ChannelFigures[]): string[] {
  const { rbwsHz, steeredFrames, sums, tally } = campaign;
  return [
    ...flagWarnings(campaign.flags),
    channels.some(({ reason }, at) => !reason && 2 * sums.underNoise[at] > tally.counts[at]) &&
      'The threshold lies in or under the floor of the span. Unless that floor is a signal, noise was counted as busy.',
    rbwsHz.most > 1.1 * rbwsHz.least &&
      `The RBW changed between ${formatBandwidth(rbwsHz.least)} and ${formatBandwidth(rbwsHz.most)}, and with it what is over the threshold.`,
    campaign.hasGainChanged &&
      'The attenuation, the gain or the reference level changed, which may move the noise floor.',
    steeredFrames > 0 &&
      `${counted(steeredFrames, 'observation')} during a scan count for the levels, and not for occupancy.`,
    campaign.quarters.hasDropped && QUARTERS_DROPPED,
  ].filter((warning) => typeof warning === 'string');
}

/** Null without a plan. */
export function figuresOf(survey: Survey): Figures | null {
  const { campaign, corrector, settings } = survey;
  if (!campaign || !settings.channelPlan) return null;
  const { tally, sums, latest, revisitS } = campaign;
  const reasonOf = reasonsIn(survey, campaign);
  const rbwHz = campaign.rbwsHz.most || null;

  const channels = campaign.channels.map((channel, at): ChannelFigures => {
    const [reason, observations, powerDb] = [reasonOf(at), tally.counts[at], corrector.powerDb(channel.centerHz)];
    const levelOf = (power: number): number | null => finiteOrNull(toDb(power) + powerDb);
    const followed = toDb(sums.threshold[at] / observations) + corrector.totalDb(channel.centerHz, rbwHz ?? NaN);
    return {
      ...channel,
      level: levelOf(sums.power[at] / sums.powers[at]),
      maxLevel: levelOf(campaign.maxPower[at]),
      latestLevel: levelOf(latest.power[at]),
      share: reason ? null : tally.shareOf(at),
      unsure: reason ? null : tally.unsureOf(at),
      independent: tally.independentSamplesOf(at),
      observations,
      threshold: settings.detectLevel ?? finiteOrNull(followed),
      isActive: latest.activity[at] > 0,
      lastActiveMs: finiteOrNull(campaign.lastActiveMs[at]),
      reason,
    };
  });
  return {
    plan: settings.channelPlan.name,
    channels,
    bandIndependent: tally.independentSamplesOf(channels.length),
    quarters: campaign.quarters.all,
    unit: powerUnit(corrector.unit),
    thresholdUnit: corrector.unit,
    overFloorDb: settings.detectLevel === null ? settings.detectOverFloorDb : null,
    rbwHz,
    revisitS,
    longestGapS: revisitS === null ? null : campaign.longestGapS,
    fromMs: finiteOrNull(tally.fromMs),
    toMs: finiteOrNull(tally.toMs),
    warnings: warningsOf(campaign, channels),
  };
}
