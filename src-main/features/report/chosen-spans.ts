// A report has the spans that the engineer chose. One that was only passed through stays if anything was made of it.
import { channelsOf, rangeOfChannel } from '../../../src-shared/channel-plans/plan';
import type { Settings } from '../../../src-shared/contract/settings';
import { encloses, overlapOf, rangeAround, type FrequencyRange } from '../../../src-shared/spectrum';
import { isNote, standingEvents, type TimelineEvent } from '../../../src-shared/timeline';
import { formatRanges } from '../../../src-shared/wording';
import { EarlierTests } from '../../engine/judge/earlier-tests';
import type { EarlierLimit } from '../../engine/judge/verdicts';
import type { Survey } from '../../engine/survey/survey';
import type { SiteReport } from './report-data';
import type { ReportSources } from './site-report';

const planChannels = ({ channelPlan }: Settings): FrequencyRange[] =>
  channelPlan ? channelsOf(channelPlan).map(rangeOfChannel) : [];

/** The frequencies that were marked or judged. A marker, a channel or a plan that the run began with is the last job's. */
function bandsOfInterest(sources: ReportSources, earlierLimits: EarlierLimit[]): FrequencyRange[] {
  const { survey, settings, marked = [], judging, parts } = sources;
  const { opening } = survey.passed;
  const isOwn = (key: keyof Settings): boolean => settings[key] !== opening?.[key];
  const isOldMarker = (hz: number): boolean => opening?.markers.some((old) => old?.frequencyHz === hz) ?? false;
  const markersHz = settings.markers.flatMap((marker) => marker?.frequencyHz ?? []).filter((hz) => !isOldMarker(hz));
  const limits = settings.limits.filter(({ enabled }) => enabled);
  const lines = limits.filter(({ unit }) => unit !== 'dBc');
  const isTested = Boolean(judging?.verdicts.test(judging.circumstances)) || lines.length < limits.length;
  return [
    ...marked,
    ...markersHz.map((hz) => rangeAround(hz, 1)),
    isOwn('channel') || isTested || sources.locates ? settings.channel : null,
    ...(isOwn('channelPlan') ? planChannels(settings) : []),
    ...lines.map(({ points }) => ({ lowHz: points[0][0], highHz: points[points.length - 1][0] })),
    ...earlierLimits.map(({ range }) => range),
    ...(parts?.use(EarlierTests).all.map((test) => test.settings.channel) ?? []),
  ].filter((band) => band !== null);
}

export function chosenSurvey(sources: ReportSources, earlierLimits: EarlierLimit[]): Survey {
  const { survey, recording, settings } = sources;
  const { passed, chosen } = survey.passed.spans();
  const bands = bandsOfInterest(sources, earlierLimits);
  const notes = standingEvents(recording.events).filter(isNote);
  const leftOut = passed.filter((span) => {
    const isNoted = notes.some(({ timeMs }) => timeMs >= span.fromMs && timeMs < span.toMs);
    const parts = bands.flatMap((band) => overlapOf(band, span) ?? []);
    return !isNoted && parts.every((part) => chosen.some((other) => encloses(other, part)));
  });
  if (leftOut.length === 0) return survey;
  const own = survey.without(leftOut);
  const covered = own.covered.all;
  if (!planChannels(settings).some((channel) => covered.some((range) => overlapOf(channel, range)))) {
    own.campaign = null;
  }
  return own;
}

/** Without the changes of settings that led to a span that is left out. */
export function withoutPassed(events: TimelineEvent[], { leftOut }: Survey): TimelineEvent[] {
  const changes = events.filter(({ kind }) => kind === 'settings');
  const passed = new Set(leftOut.map(({ fromMs }) => changes.findLast(({ timeMs }) => timeMs <= fromMs)));
  return events.filter((event) => !passed.has(event));
}

/** For the engineer, and not for the client. */
export const passedRemarks = ({ passed }: SiteReport): string[] =>
  passed.length > 0
    ? [`Left out, as only passed through: ${formatRanges(passed)}. To keep a span, mark one of its signals.`]
    : [];
