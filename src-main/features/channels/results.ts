// A survey's campaign as figures, with those withheld that its data cannot bear.
import {
  NO_SHARE,
  type MeasuredChannel,
  type MeasuredChannels,
  type QuarterShare,
  type Share,
} from '../../../src-shared/features/channels/results';
import { flagWarnings } from '../../../src-shared/flags';
import { groupBy, mean } from '../../../src-shared/lists';
import { powerUnit } from '../../../src-shared/measure/corrections';
import type { Campaign } from '../../../src-shared/measure/occupancy/campaign';
import { busyHourOf, type Quarter } from '../../../src-shared/measure/occupancy/quarters';
import { estimateOf } from '../../../src-shared/measure/occupancy/tally';
import { median } from '../../../src-shared/measure/rank';
import { finiteOrNull, formatBandwidth, toDb } from '../../../src-shared/units';
import { counted } from '../../../src-shared/wording';
import type { RangeSummary, Survey } from '../../engine/survey/survey';
import { reasonsIn } from './withheld';
import type { Source } from '../../engine/source';
import { lookCloser } from '../signals/blind-spans';

export interface CampaignResults {
  found: MeasuredChannels;
  /** A channel's figures by 15 minutes, by its place in the plan. They match `found.band.quarters`. */
  quartersOf(at: number): QuarterShare[];
}

const shareOf = (share: number, samples: number): Share =>
  Number.isNaN(share) ? NO_SHARE : estimateOf(share, samples);
const meanOf = (shares: number[]): number => mean(shares.filter((share) => share >= 0));

function warningsOf(campaign: Campaign<RangeSummary>, channels: MeasuredChannel[]): string[] {
  const { rbwsHz, steeredFrames, sums, tally } = campaign;
  const withheld = [...groupBy(channels, ({ reason }) => reason)].flatMap(([reason, { length }]) =>
    reason ? `No occupancy for ${counted(length, 'channel')}: ${reason}` : [],
  );
  return [
    ...flagWarnings(campaign.flags),
    ...withheld,
    channels.some(({ reason }, at) => !reason && 2 * sums.underNoise[at] > tally.counts[at]) &&
      'The threshold lies in or under the floor of the span. Unless that floor is a signal, noise was counted as busy.',
    rbwsHz.most > 1.1 * rbwsHz.least &&
      `The RBW changed between ${formatBandwidth(rbwsHz.least)} and ${formatBandwidth(rbwsHz.most)}, and with it what is over the threshold.`,
    campaign.hasGainChanged &&
      'The attenuation, the gain or the reference level changed, which may move the noise floor.',
    steeredFrames > 0 &&
      `${counted(steeredFrames, 'observation')} during a scan count for the levels, and not for occupancy.`,
    campaign.quarters.hasDropped && 'The earliest quarters of an hour are in the totals, but no longer listed.',
  ].filter((warning) => typeof warning === 'string');
}

/** Null without a plan. */
export function resultsOf(survey: Survey): CampaignResults | null {
  const { campaign, corrector, settings } = survey;
  if (!campaign || !settings.channelPlan) return null;
  const { tally, sums, latest } = campaign;
  const quarters = campaign.quarters.all;
  const reasonOf = reasonsIn(survey, campaign);
  const rbwHz = campaign.rbwsHz.most || null;

  const channels = campaign.channels.map((channel, at): MeasuredChannel => {
    const [reason, observations, powerDb] = [reasonOf(at), tally.counts[at], corrector.powerDb(channel.centerHz)];
    const levelOf = (power: number): number | null => finiteOrNull(toDb(power) + powerDb);
    const followed = toDb(sums.threshold[at] / observations) + corrector.totalDb(channel.centerHz, rbwHz ?? NaN);
    return {
      ...channel,
      level: levelOf(sums.power[at] / sums.powers[at]),
      maxLevel: levelOf(campaign.maxPower[at]),
      latestLevel: levelOf(latest.power[at]),
      ...(reason ? NO_SHARE : shareOf(tally.shareOf(at), tally.independentSamplesOf(at))),
      observations,
      threshold: settings.detectLevel ?? finiteOrNull(followed),
      isActive: latest.activity[at] > 0,
      lastActiveMs: finiteOrNull(campaign.lastActiveMs[at]),
      busyHour: reason ? null : busyHourOf(quarters, ({ shares }) => shares[at]),
      reason,
    };
  });

  const bandAt = channels.length;
  const standing = [...channels.keys()].filter((at) => !channels[at].reason);
  const mostOf = (counts: ArrayLike<number>): number => Math.max(0, ...channels.map((_, at) => counts[at]));
  const inQuarter = (quarter: Quarter, at: number, share: number, observations: number): QuarterShare => ({
    fromMs: quarter.fromMs,
    observations,
    ...shareOf(observations > 1 ? share : NaN, quarter.independent[at]),
  });
  const bandShares = quarters.map(({ shares }) => meanOf(standing.map((at) => shares[at])));
  const thresholds = channels.flatMap(({ threshold }) => threshold ?? []);
  const { revisitS } = campaign;
  const found: MeasuredChannels = {
    plan: settings.channelPlan.name,
    channels,
    band: {
      ...shareOf(meanOf(standing.map((at) => tally.shareOf(at))), tally.independentSamplesOf(bandAt)),
      channels: standing.length,
      busyHour: busyHourOf(quarters, (_, index) => bandShares[index]),
      quarters: quarters.map((quarter, index) => inQuarter(quarter, bandAt, bandShares[index], mostOf(quarter.counts))),
    },
    unit: powerUnit(corrector.unit),
    threshold: thresholds.length > 0 ? median(thresholds) : null,
    thresholdUnit: corrector.unit,
    overFloorDb: settings.detectLevel === null ? settings.detectOverFloorDb : null,
    rbwHz,
    observations: mostOf(tally.counts),
    revisitS,
    longestGapS: revisitS === null ? null : campaign.longestGapS,
    fromMs: finiteOrNull(tally.fromMs),
    toMs: finiteOrNull(tally.toMs),
    warnings: warningsOf(campaign, channels),
  };
  const quartersOf = (at: number): QuarterShare[] =>
    quarters.map((quarter) =>
      inQuarter(quarter, at, channels[at].reason ? NaN : quarter.shares[at], quarter.counts[at]),
    );
  return { found, quartersOf };
}

/** After a closer look at spans that a signal may fill. */
export async function resultsIn({ survey, history }: Source, everyMs?: number): Promise<CampaignResults | null> {
  if (survey.campaign) await lookCloser(survey, history, everyMs);
  return resultsOf(survey);
}
