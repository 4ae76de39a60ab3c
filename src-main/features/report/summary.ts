// The findings in plain sentences, for a reader who looks no further than the first page.
import type { LimitHistory } from '../../../src-shared/contract/verdicts';
import type { SignalRow } from '../../../src-shared/features/signals/contract';
import { describeCoverage } from '../../../src-shared/judge/coverage';
import { withoutRemedies } from '../../../src-shared/judge/remedies';
import { isPartialPass } from '../../../src-shared/judge/verdict';
import { MAY_BE_GHOST } from '../../../src-shared/measure/ghosts';
import { CANNOT_PLACE } from '../../../src-shared/features/hunt/locate';
import { describeBlindSpans } from '../../../src-shared/features/signals/blind-spans';
import { whyUnresolved } from '../../../src-shared/features/signals/unresolved';
import { formatPosition } from '../../../src-shared/position';
import { centerOf, contains, widthOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { formatFrequency } from '../../../src-shared/units';
import type { Stretch } from '../../../src-shared/timeline';
import type { EarlierLimit } from '../../engine/judge/verdicts';
import type { Statement } from '../../files/report/frame';
import { locatedBand, type CloseUp, type SiteReport } from './report-data';
import {
  counted,
  formatCenter,
  formatRange,
  formatOccupancy,
  formatWidth,
  fromRanges,
  listed,
  timeOfDay,
  unbroken,
} from '../../../src-shared/wording';

export const formatTerm = ({ fromMs, toMs }: Stretch): string => `from ${timeOfDay(fromMs)} to ${timeOfDay(toMs)}`;

function describeTerm(limit: EarlierLimit): string {
  const others = limit.others > 0 ? ` It stood worst of ${limit.others + 1} earlier lines of that name.` : '';
  return ` It was in force ${formatTerm(limit)}. Then it was switched off or removed, or its line or the levels' set-up changed.${others}`;
}

export function limitFinding(limit: LimitHistory | EarlierLimit, rbwHz: number | undefined): Statement {
  const { name, description, passed, marginDb, frequencyHz, failures, checks, coverage } = limit;
  const [subject, term] =
    'fromMs' in limit ? [`The earlier limit “${name}”`, describeTerm(limit)] : [`The limit “${name}”`, ''];
  const about = `This ${description},`;
  if (passed === null || marginDb === null || frequencyHz === null) {
    const why = withoutRemedies(limit.reason ?? '');
    return { lead: `${subject} could not be judged.`, rest: `${why} It is the ${description}.${term}` };
  }
  const at = `${unbroken(formatFrequency(frequencyHz, rbwHz))}${limit.trace ? ` in “${limit.trace}”` : ''}`;
  const margin = unbroken(`${Math.abs(marginDb).toFixed(1)} dB`);
  const scope = describeCoverage(coverage) + term;
  if (passed) {
    return {
      lead: `${subject} was met${isPartialPass(limit) || term ? ' as far as measured' : ''}.`,
      rest: `${about} held in ${counted(checks, 'observation')}. The least margin was ${margin}, at ${at}. ${scope}`,
    };
  }
  return {
    lead: `${subject} was not met.`,
    rest: `${about} failed in ${failures} of ${counted(checks, 'observation')}, at worst by ${margin}, at ${at}. ${scope}`.trimEnd(),
    isFailure: true,
  };
}

function emitterFindings(report: SiteReport): Statement[] {
  const { location, levelLog, warnings } = report;
  if (!location) return [];
  const { estimate, points, bearings } = location;
  const doubts = location.warnings.filter((warning) => !warnings.includes(warning)).join(' ');
  if (!estimate) {
    return [{ lead: 'No emitter was located:', rest: doubts.replace(CANNOT_PLACE, '') }];
  }
  const evidence = [
    ...(points > 0 ? [`${counted(points, 'reading')}${levelLog ? ` from ${levelLog}` : ''}`] : []),
    ...(bearings > 0 ? [counted(bearings, 'bearing')] : []),
  ];
  const band = locatedBand(report);
  const which = band ? ` at ${unbroken(formatCenter(band))}` : '';
  return [
    {
      lead: `The emitter${which} is estimated at ${formatPosition(estimate)}.`,
      rest: `It lies within ${Math.ceil(estimate.radiusM)}\u00a0m of there with 90% probability, judging by ${listed(evidence)}. ${doubts}`,
    },
  ];
}

/** Where the table is empty and no span is blind. Only a fixed level can bear a claim that nothing was there. */
function nothingFound({ covered, settings: { detectLevel }, unit }: SiteReport): Statement {
  if (covered.length === 0 || detectLevel === null) return { lead: 'No spectrum was surveyed for signals.', rest: '' };
  return { lead: `No signal over ${detectLevel}\u00a0${unit} was detected ${fromRanges(covered)}.`, rest: '' };
}

function signalFindings(report: SiteReport): Statement[] {
  const { signals, unit, blindSpans } = report.findings;
  const strongest = signals.at(0);
  const where = fromRanges(report.covered);
  const kinds = (['steady', 'intermittent', 'hopper', 'unresolved'] as const).flatMap((kind) => {
    const { length } = signals.filter((signal) => signal.kind === kind);
    return length > 0 ? [`${length} ${kind === 'hopper' ? 'hopping' : kind}`] : [];
  });
  const once = report.observations === 1 ? ' One observation cannot show what comes and goes.' : '';
  const { length: ghosts } = signals.filter(({ mayBeGhost }) => mayBeGhost);
  const which = strongest?.mayBeGhost ? `${ghosts} of them, the strongest too,` : `${ghosts} of them`;
  const doubt = ghosts > 0 ? ` ${which} may be the radio's own image or alias of a stronger signal.` : '';
  const found = strongest && {
    lead: `${counted(signals.length, 'signal')} ${signals.length === 1 ? 'was' : 'were'} found ${where}: ${listed(kinds)}.`,
    rest: `The strongest ${strongest.kind === 'hopper' ? 'hops around' : 'is at'} ${unbroken(formatCenter(strongest))}, and reached ${strongest.peakLevel.toFixed(1)}\u00a0${unit}.${once}${doubt}`,
  };
  const blind = describeBlindSpans(blindSpans, unit);
  const overview = found ? [found, ...blind] : blind;
  if (overview.length === 0) overview.push(nothingFound(report));
  return overview;
}

/** The row of the signal table that a marked band stands for: one that fills at least half of it, and no more than twice. */
function signalIn(band: FrequencyRange, signals: SignalRow[]): SignalRow | undefined {
  const misfit = (signal: SignalRow): number => Math.abs(Math.log2(widthOf(signal) / widthOf(band)));
  return signals
    .filter((signal) => contains(band, centerOf(signal)) && misfit(signal) <= 1)
    .sort((a, b) => misfit(a) - misfit(b))[0];
}

export function describeCloseUp({ band, peakLevel }: CloseUp, { findings, unit }: SiteReport): string {
  if (Number.isNaN(peakLevel)) return 'This band was not surveyed.';
  const signal = signalIn(band, findings.signals);
  if (!signal) return `The highest level from ${formatRange(band)} was ${peakLevel.toFixed(1)}\u00a0${unit}.`;
  const width = unbroken(formatWidth(signal));
  const what = {
    steady: `A steady signal, ${width} wide`,
    intermittent: `An intermittent signal, ${width} wide`,
    hopper: `A signal that hops among ${counted(signal.channels.length, 'channel')} across ${width}`,
    unresolved: `A signal, ${width} wide`,
  }[signal.kind];
  const level = `${signal.peakLevel.toFixed(1)}\u00a0${findings.unit}`;
  const doubt = signal.mayBeGhost ? ` ${MAY_BE_GHOST}` : '';
  if (signal.occupancy === null) return `${what}. It reached ${level}. ${whyUnresolved(signal)}${doubt}`;
  return `${what}. It was on the air ${formatOccupancy(signal)} of the time, and reached ${level}.${doubt}`;
}

export const findingsOf = (report: SiteReport): Statement[] => [
  ...[...report.limits, ...report.earlierLimits].map((limit) => limitFinding(limit, report.plots.at(0)?.rbwHz)),
  ...report.parts.flatMap((part) => part.findings ?? []),
  ...emitterFindings(report),
  ...(report.levelLog ? [] : signalFindings(report)),
  ...report.closeUps.map((closeUp, index) => ({
    lead: `Close-up ${index + 1}, ${formatCenter(closeUp.band)}.`,
    rest: describeCloseUp(closeUp, report),
  })),
];
