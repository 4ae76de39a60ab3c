// Why a channel has no occupancy.
import { rangeOfChannel } from '../../../src-shared/channel-plans/plan';
import { reasonsAgainst } from '../../../src-shared/features/signals/channel-shares';
import { FixLog } from '../../../src-shared/fix-log';
import { sumBy } from '../../../src-shared/lists';
import { GHOST_REMEDY } from '../../../src-shared/measure/ghosts';
import type { Campaign, Doubt } from '../../../src-shared/measure/occupancy/campaign';
import { MOST_DOUBTED, resolves } from '../../../src-shared/measure/occupancy/channel-grid';
import { contains } from '../../../src-shared/spectrum';
import type { RangeSummary, Survey } from '../../engine/survey/survey';
import { isBlind } from '../signals/blind-spans';
import { signalsOf } from '../signals/findings';

/** The receiver's spike never pauses. A line there that does is a signal. */
const STEADY_SHARE = 0.9;

/** It is stored and compared, so its words must not change. */
export const NOTHING_STOOD_OUT =
  'Nothing stood out, and a signal that fills the span would look the same. Set a fixed threshold.';

const DOUBTS: Record<Doubt, string> = {
  spoilt: 'The receiver was overloaded, or its data invalid.',
  held: 'A hold, an average or a gate does not show how long a signal was on.',
  crowded: 'Too much of the span is busy for its noise to be found. Set a fixed threshold, or sweep a narrower span.',
  spike: "It holds the receiver's own centre, whose spike looks like a carrier.",
  blind: "A carrier in it may have been subtracted with the receiver's own spike. Sweep it, or tune beside it.",
  ghost: `What is in it may be the radio's own image or alias of a stronger signal. ${GHOST_REMEDY}`,
  masked:
    "What is over the threshold in it may be a stronger neighbour's skirt. Use a finer RBW, or a higher threshold.",
};

/** Gives the function that says it, by a channel's place in the plan. That gives null for a figure that stands. */
export function reasonsIn(survey: Survey, campaign: Campaign<RangeSummary>): (at: number) => string | null {
  const { tally, doubts, channels } = campaign;
  const spans = [...campaign.spans].map(([span, count]) => ({ span, count }));
  const signals = survey.signals.signals();
  const blind = spans.filter(({ span }) => isBlind(survey, span, signals));
  const [moved, sampled] = [blind.filter(({ span }) => span.swing.hasMoved), spans.filter(({ span }) => span.sampled)];
  const rows = signalsOf(survey, new FixLog()).signals;
  const counted = channels.map((channel, at) => ({ ...rangeOfChannel(channel), share: tally.shareOf(at) }));
  const whyUntimed = reasonsAgainst(counted, rows, (at) => restsOn(sampled, at));

  function restsOn(some: typeof spans, at: number): boolean {
    const { centerHz, widthHz } = channels[at];
    const observing = some.filter(({ span }) => contains(span.range, centerHz) && resolves(span.rbwHz, widthHz));
    return sumBy(observing, ({ count }) => count) > MOST_DOUBTED * tally.counts[at];
  }

  function whyUnobserved(at: number): string {
    const { centerHz, widthHz } = channels[at];
    const covering = [...survey.ranges.values()].filter(({ range }) => contains(range, centerHz));
    if (campaign.sums.powers[at] > 0) return 'It was observed only during a scan.';
    if (covering.length === 0) return 'It lies outside what was measured.';
    const isResolved = covering.some(({ rbwHz }) => resolves(rbwHz, widthHz));
    return isResolved ? 'Too little of it was measured.' : 'The RBW is wider than the channel.';
  }

  return (at) => {
    const [count, share] = [tally.counts[at], tally.shareOf(at)];
    if (count === 0) return whyUnobserved(at);
    const doubt = (Object.keys(DOUBTS) as Doubt[]).find(
      (each) => doubts[each][at] > MOST_DOUBTED * count && (each !== 'spike' || share >= STEADY_SHARE),
    );
    if (doubt) return DOUBTS[doubt];
    if (count === 1) return 'One observation cannot show a share of the time.';
    if (restsOn(moved, at)) {
      return 'The level of the whole span moved, as under a signal that fills it. Set a fixed threshold.';
    }
    return restsOn(blind, at) ? NOTHING_STOOD_OUT : whyUntimed[at];
  };
}
