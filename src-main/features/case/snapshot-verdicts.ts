// The verdicts that a snapshot keeps. They are of all that its source has seen, so those of another tuning say so.
import type { Picture } from '../../../src-shared/contract/frame';
import { spanOf, type Settings } from '../../../src-shared/contract/settings';
import { NO_RUNS } from '../../../src-shared/contract/verdicts';
import { keptTableOf } from '../../../src-shared/features/case/kept-table';
import { emissionTables, harmonicsTable, spuriousTable } from '../../../src-shared/features/transmitters/tables';
import { forClient } from '../../../src-shared/judge/remedies';
import {
  isPartialPass,
  verdictLabel,
  verdictOfAll,
  verdictTone,
  type Verdict,
} from '../../../src-shared/judge/verdict';
import { coverageWarnings, type Limit } from '../../../src-shared/measure/limits';
import { centerOf, contains, overlapOf, widened, type FrequencyRange } from '../../../src-shared/spectrum';
import type { Table } from '../../../src-shared/table';
import { formatMoment, formatRange } from '../../../src-shared/wording';
import { EarlierTests } from '../../engine/judge/earlier-tests';
import type { TestResult } from '../../engine/judge/transmitter-judge';
import type { Session } from '../../engine/session';
import type { Statement } from '../../files/report/frame';
import { limitFinding } from '../report/summary';
import { excessTables } from '../report/tables';
import { testFindings, testWarnings, type TestResults } from '../transmitters/report';
import { RunBook } from '../transmitters/run-book';
import { emissionReportOf } from '../transmitters/test-transmitter';
import type { Snapshot } from './snapshot-file';

/** The window's tables of verdicts. A snapshot has their rows from the judges, each at its worst. */
export const VERDICT_SHEETS = ['Failures', 'Mask margins', 'Adjacent channels', 'Harmonics', 'Spurious emissions'];

/** What one limit or test has found. */
interface Outcome {
  /** Null for a measurement with no limit. */
  verdict: Verdict | null;
  findings: Statement[];
  warnings: string[];
  tables: Table[];
  /** Where it was measured, if that is not in the picture. */
  elsewhere: FrequencyRange | null;
}

/** The spectrum that is being judged. Zero span has none. */
interface View {
  range: FrequencyRange | null;
  rbwHz: number | undefined;
}

/** A mask in dBc lies around its carrier. */
function extentOf({ points, unit }: Limit, carrier: FrequencyRange): FrequencyRange {
  const fromHz = unit === 'dBc' ? centerOf(carrier) : 0;
  return { lowHz: fromHz + points[0][0], highHz: fromHz + points[points.length - 1][0] };
}

const shows = ({ range, rbwHz = 0 }: View, frequencyHz: number): boolean =>
  range !== null && contains(widened(range, rbwHz), frequencyHz);

function limitOutcomes({ settings, open: { judging } }: Session, view: View): Outcome[] {
  return judging.verdicts.limits(judging.circumstances).flatMap((limit, index) => {
    if (!limit) return [];
    const line = extentOf(settings.limits[index], settings.channel ?? view.range ?? spanOf(settings));
    const range = view.range && overlapOf(line, view.range);
    const finding = limitFinding(limit, view.rbwHz);
    if (range && limit.range && limit.frequencyHz !== null && !shows(view, limit.frequencyHz)) {
      finding.rest += ` Its worst reading is of another tuning, ${formatRange(limit.range)}, and not in this picture.`;
    }
    return {
      verdict: limit,
      findings: [finding],
      warnings: range && view.range ? coverageWarnings({ ...limit, range }, view.range) : [],
      tables: [],
      elsewhere: range ? null : (limit.range ?? line),
    };
  });
}

function testOutcomes({ settings, workspace, open: { judging } }: Session, view: View): Outcome[] {
  const unlessShown = (range: FrequencyRange): FrequencyRange | null =>
    view.range && overlapOf(range, view.range) ? null : range;
  const worded = (some: Partial<TestResults>): Pick<Outcome, 'findings' | 'warnings'> => {
    const results = { ...NO_RUNS, emissions: null, ...some };
    return { findings: testFindings(results), warnings: testWarnings(results) };
  };
  const ofCarrier = (result: TestResult, under: Settings): Outcome => {
    const channel = under.channel ?? spanOf(under);
    return {
      verdict: result.history.rows.some(({ hasLimit }) => hasLimit) ? result.history : null,
      ...worded({ emissions: emissionReportOf(result, under) }),
      tables: emissionTables(result.history),
      elsewhere: under === settings ? unlessShown(channel) : channel,
    };
  };
  const dated = (table: Table, timeMs: number): Table[] => [
    { ...table, caption: `${table.caption ?? ''} Measured at ${formatMoment(timeMs)}.` },
  ];
  const present = judging.verdicts.test(judging.circumstances);
  const book = workspace.use(RunBook);
  const { harmonics, spurious } = book.under(settings);
  return [
    ...workspace.use(EarlierTests).all.map((test) => ofCarrier(test.result, test.settings)),
    present && ofCarrier(present, settings),
    harmonics && {
      verdict: harmonics.limitDbc === null ? null : harmonics,
      ...worded({ harmonics }),
      tables: dated(harmonicsTable(harmonics), harmonics.timeMs),
      elsewhere: unlessShown(harmonics.carrier),
    },
    spurious && {
      verdict: spurious,
      ...worded({ spurious }),
      tables: dated(spuriousTable(spurious, true), spurious.timeMs),
      elsewhere: unlessShown(book.spurious.own(settings).at(-1)?.result.span ?? spanOf(settings)),
    },
  ].filter((outcome) => outcome !== null);
}

function labelled(outcome: Outcome, isLive: boolean): Outcome {
  const { elsewhere, findings, warnings, tables } = outcome;
  if (!elsewhere) return outcome;
  const label = `Not of this picture, but of ${isLive ? 'an earlier tuning' : "the file's spectrum"}, ${formatRange(elsewhere)}`;
  return {
    ...outcome,
    findings: findings.map((finding) => ({ ...finding, lead: `${label}: ${finding.lead}` })),
    warnings: warnings.map((warning) => `${label}: ${warning}`),
    tables: tables.map((table) => ({ ...table, caption: `${label}. ${table.caption ?? ''}` })),
  };
}

/** Whichever job is on screen. `verdict` sums up only those of the picture's own tuning. */
export function verdictsIn(
  session: Session,
  { spectrum }: Picture,
): Pick<Snapshot, 'verdict' | 'verdicts' | 'warnings' | 'tables'> {
  const { settings, open } = session;
  const range = settings.mode === 'zerospan' ? null : (spectrum?.range ?? spanOf(settings));
  const view = { range, rbwHz: spectrum?.rbwHz };
  const all = [...limitOutcomes(session, view), ...testOutcomes(session, view)];
  const own = all.filter(({ elsewhere }) => !elsewhere);
  // One that lies elsewhere and was never judged has nothing to tell.
  const others = all.filter(({ elsewhere, verdict }) => elsewhere && verdict?.coverage.lineShare !== 0);
  const outcomes = [...own, ...others.map((outcome) => labelled(outcome, open.describe().can.live))];
  const excesses = excessTables(open.judging.verdicts.excesses(), view.rbwHz).map((table) => {
    if (table.rows.every(({ frequencyHz }) => shows(view, frequencyHz))) return table;
    const note = range
      ? `Those outside ${formatRange(range)} are of another tuning, and not of this picture.`
      : 'They are of the spectrum, and not of this picture.';
    return { ...table, caption: `${table.caption ?? ''} ${note}` };
  });
  const tables: Table[] = [
    ...excesses,
    ...outcomes.flatMap((outcome) => outcome.tables.map((table) => forClient(table, outcome.findings))),
  ];
  const judged = own.flatMap(({ verdict }) => verdict ?? []);
  const whole = verdictOfAll(judged);
  const tone = verdictTone(isPartialPass(whole) ? null : whole.passed);
  return {
    verdict: judged.length > 0 ? { label: verdictLabel(whole), tone } : undefined,
    verdicts: outcomes.flatMap(({ findings }) => findings),
    warnings: outcomes.flatMap(({ warnings }) => warnings),
    tables: tables.filter(({ rows }) => rows.length > 0).map(keptTableOf),
  };
}
