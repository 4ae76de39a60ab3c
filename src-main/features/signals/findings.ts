// A survey's table of signals, with their places.
import type { FixLog } from '../../../src-shared/fix-log';
import { powerUnit } from '../../../src-shared/measure/corrections';
import { isUpperBound } from '../../../src-shared/measure/occupancy/cut-bursts';
import type { Signal } from '../../../src-shared/measure/signal-table';
import { centerOf, contains } from '../../../src-shared/spectrum';
import type { RangeSummary, Survey } from '../../engine/survey/survey';
import { blindSpanOf, isBlind } from './blind-spans';
import type { SignalFindings } from '../../../src-shared/features/signals/contract';
import { checkedAgainst } from '../../../src-shared/features/signals/channel-shares';

/** An SDR looks aside just when a signal comes, so those gaps are no fair sample. They may take this share of the time. */
const MOST_ASIDE = 0.02;

const lookedAsideLong = ({ watched }: RangeSummary): boolean => watched.asideS > MOST_ASIDE * watched.sampledS;

/** Whether sweeps may have read a signal's bursts too long. What its channel shows counts as far as it is alone there. */
function mayReadLong(signal: Signal, spans: RangeSummary[]): boolean {
  const covering = spans.filter(({ range }) => contains(range, centerOf(signal)));
  let [own, unsure] = [0, 0];
  for (const { sampled, occupancy } of covering) {
    const count = occupancy.countAt(centerOf(signal));
    if (!count) continue;
    // No one channel speaks for a hopper.
    const share = sampled || signal.kind === 'hopper' ? signal.occupancy : count.share;
    own += count.observations * Math.min(share, signal.occupancy);
    if (sampled) continue;
    const others = Math.max(0, share - signal.occupancy);
    unsure += count.observations * (signal.kind === 'hopper' ? share : count.unsure + others);
  }
  return own > 0
    ? isUpperBound(own, unsure)
    : !(covering.length > 0 ? covering : spans).every(({ sampled }) => sampled);
}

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
    const isInterrupted =
      kind !== 'steady' && spans.some((span) => lookedAsideLong(span) && contains(span.range, centerOf(signal)));
    const occupancy = kind === 'unresolved' || isInterrupted ? null : signal.occupancy;
    return {
      ...signal,
      kind,
      peakLevel,
      occupancy,
      isUpperBound: occupancy !== null && occupancy < 1 && mayReadLong(signal, spans),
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
