// A campaign's figures with their intervals, the band's mean and the busy hours.
import {
  NO_SHARE,
  type MeasuredChannel,
  type MeasuredChannels,
  type QuarterShare,
  type Share,
} from '../../../src-shared/features/channels/results';
import { groupBy, mean } from '../../../src-shared/lists';
import { isUpperBound } from '../../../src-shared/measure/occupancy/cut-bursts';
import { estimateOf } from '../../../src-shared/measure/occupancy/estimate';
import { busyHourOf, isWholeQuarter, type Quarter } from '../../../src-shared/measure/occupancy/quarters';
import { median } from '../../../src-shared/measure/rank';
import { counted } from '../../../src-shared/wording';
import type { Source } from '../../engine/source';
import type { Survey } from '../../engine/survey/survey';
import { lookCloser } from '../signals/blind-spans';
import { figuresOf, type Figures } from './figures';
import { joinRuns } from './join-runs';

export interface CampaignResults {
  found: MeasuredChannels;
  /** A channel's figures by 15 minutes, by its place in the plan. They match `found.band.quarters`. */
  quartersOf(at: number): QuarterShare[];
  figures: Figures;
}

/** By campaign, the saved runs that it goes on from. They go with it when the count starts again. */
export const earlierRuns = new WeakMap<object, Figures>();

/** The interval reaches down to what is left without the unsure part. */
function shareOf(share: number, unsure: number, samples: number): Share {
  if (Number.isNaN(share)) return NO_SHARE;
  const { occupancyLow } = estimateOf(Math.max(0, share - unsure), samples);
  return { ...estimateOf(share, samples), occupancyLow, isUpperBound: isUpperBound(share, unsure) };
}

const meanOf = (shares: number[]): number => mean(shares.filter((share) => share >= 0));

const inQuarter = (
  quarter: Quarter,
  at: number,
  share: number,
  unsure: number,
  observations: number,
): QuarterShare => ({
  fromMs: quarter.fromMs,
  observations,
  ...shareOf(observations > 1 ? share : NaN, unsure, quarter.independent[at]),
});

function resultsFrom(figures: Figures): CampaignResults {
  const { channels: own, quarters: parts, bandIndependent, warnings, ...facts } = figures;
  const quarters = parts.map((quarter) => ({ ...quarter, isWhole: isWholeQuarter(quarter.watchedMs) }));
  const channels = own.map(({ share, unsure, independent, ...channel }, at): MeasuredChannel => ({
    ...channel,
    ...shareOf(share ?? NaN, unsure ?? NaN, independent),
    busyHour: channel.reason
      ? null
      : busyHourOf(
          quarters,
          ({ shares }) => shares[at],
          ({ unsure }) => unsure[at],
        ),
  }));
  const standing = [...channels.keys()].filter((at) => !channels[at].reason);
  const mostOf = (counts: ArrayLike<number>): number => Math.max(0, ...channels.map((_, at) => counts[at]));
  const bandShares = quarters.map(({ shares }) => meanOf(standing.map((at) => shares[at])));
  const bandUnsure = quarters.map(({ unsure }) => meanOf(standing.map((at) => unsure[at])));
  const thresholds = channels.flatMap(({ threshold }) => threshold ?? []);
  const withheld = [...groupBy(channels, ({ reason }) => reason)].flatMap(([reason, { length }]) =>
    reason ? `No occupancy for ${counted(length, 'channel')}: ${reason}` : [],
  );
  const found: MeasuredChannels = {
    ...facts,
    channels,
    band: {
      ...shareOf(
        meanOf(own.map(({ share }) => share ?? NaN)),
        meanOf(own.map(({ unsure }) => unsure ?? NaN)),
        bandIndependent,
      ),
      channels: standing.length,
      busyHour: busyHourOf(
        quarters,
        (_, index) => bandShares[index],
        (_, index) => bandUnsure[index],
      ),
      quarters: quarters.map((quarter, index) =>
        inQuarter(quarter, channels.length, bandShares[index], bandUnsure[index], mostOf(quarter.counts)),
      ),
    },
    threshold: thresholds.length > 0 ? median(thresholds) : null,
    observations: mostOf(channels.map(({ observations }) => observations)),
    warnings: [...warnings, ...withheld],
  };
  const quartersOf = (at: number): QuarterShare[] =>
    quarters.map((quarter) =>
      inQuarter(quarter, at, channels[at].reason ? NaN : quarter.shares[at], quarter.unsure[at], quarter.counts[at]),
    );
  return { found, quartersOf, figures };
}

/** Null without a plan. */
export function resultsOf(survey: Survey): CampaignResults | null {
  const own = figuresOf(survey);
  const earlier = survey.campaign && earlierRuns.get(survey.campaign);
  return own && resultsFrom(earlier ? joinRuns(earlier, own) : own);
}

/** After a closer look at spans that a signal may fill. */
export async function resultsIn({ survey, history }: Source, everyMs?: number): Promise<CampaignResults | null> {
  if (survey.campaign) await lookCloser(survey, history, everyMs);
  return resultsOf(survey);
}
