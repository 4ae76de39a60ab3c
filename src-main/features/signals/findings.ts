// A survey's table of signals, with their places.
import type { FixLog } from '../../../src-shared/fix-log';
import { powerUnit } from '../../../src-shared/measure/corrections';
import { centerOf, contains } from '../../../src-shared/spectrum';
import type { RangeSummary, Survey } from '../../engine/survey/survey';
import { blindSpanOf, isBlind } from './blind-spans';
import type { SignalFindings } from '../../../src-shared/features/signals/contract';
import { checkedAgainst } from '../../../src-shared/features/signals/channel-shares';

/** An SDR looks aside just when a signal comes, so those gaps are no fair sample. They may take this share of the time. */
const MOST_ASIDE = 0.02;

const lookedAsideLong = ({ watched }: RangeSummary): boolean => watched.asideS > MOST_ASIDE * watched.sampledS;

/** Strongest first. */
export function signalsOf(survey: Survey, fixes: FixLog): SignalFindings {
  const { corrector } = survey;
  const unit = powerUnit(corrector.unit);
  const all = survey.signals.signals();
  const rows = all.filter((signal) => !survey.passed.wasOnlyPassed(signal));
  const spans = [...survey.ranges.values()];
  const signals = rows.map((signal) => {
    const fix = fixes.at(signal.strongestMs);
    const peakLevel = signal.peakLevel + corrector.powerDb(centerOf(signal));
    // A single trace has a warning instead, which is about all of its rows.
    const isUnseen = signal.isSeenOnce && survey.frames > 1;
    const kind = isUnseen ? 'unresolved' : signal.kind;
    const isCut =
      kind === 'intermittent' && spans.some((span) => !span.sampled && span.occupancy.holdsCutBursts(signal));
    const isInterrupted =
      kind !== 'steady' && spans.some((span) => lookedAsideLong(span) && contains(span.range, centerOf(signal)));
    const occupancy = kind === 'unresolved' || isCut || isInterrupted ? null : signal.occupancy;
    return {
      ...signal,
      kind,
      peakLevel,
      occupancy,
      ...(isInterrupted && { isInterrupted }),
      strongestAt: fix && { latitude: fix.latitude, longitude: fix.longitude },
    };
  });
  const blind = spans.filter((span) => isBlind(survey, span, all));
  const last = spans.at(-1);
  const counted = last && !blind.includes(last) ? last.occupancy : null;
  return {
    unit,
    signals: signals.sort((a, b) => b.peakLevel - a.peakLevel),
    occupancy: counted && checkedAgainst(counted, signals, Boolean(last?.sampled)),
    blindSpans: blind.map((span) => blindSpanOf(survey, span)).filter(({ density }) => Number.isFinite(density)),
  };
}
