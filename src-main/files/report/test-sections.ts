// The report's part on a transmitter's test, its harmonics and its spurious emissions.
import type { ChosenStandard } from '../../../src-shared/contract/standards';
import type { EmissionHistory, Failure, RunResults } from '../../../src-shared/contract/verdicts';
import { describeCoverage } from '../../../src-shared/judge/coverage';
import { isPartialPass, worseOf, type Verdict } from '../../../src-shared/judge/verdict';
import {
  emissionPlace,
  emissionTables,
  harmonicPlace,
  harmonicsTable,
  spuriousPlace,
  spuriousTable,
  type TextTable,
} from '../../../src-shared/measure/emissions/tables';
import { NO_CERTIFICATION } from '../../../src-shared/measure/emissions/wording';
import { NEAR_DB } from '../../../src-shared/measure/limits/excesses';
import { formatFrequency } from '../../../src-shared/units';
import { markup, type Markup } from '../io/markup';
import { spectrumChart } from './charts';
import type { ReportPlot } from './report-data';
import type { Finding } from './summary';
import { factsTable, table, type Column } from './tables';
import { counted, formatMoment, timeOfDay, unbroken } from './wording';

export interface EmissionReport {
  history: EmissionHistory;
  standard: ChosenStandard | null;
  transmitterDbm: number | null;
  /** The trace with the least margin. Its `peak` is the power in each segment's bandwidth. */
  plot: ReportPlot | null;
}

export interface TestResults extends RunResults {
  emissions: EmissionReport | null;
  /** Those of the carriers that were tested before it. */
  earlier?: EmissionReport[];
}

const carriersOf = ({ earlier = [], emissions }: TestResults): EmissionReport[] => earlier.concat(emissions ?? []);

const MAX_LISTED_FAILURES = 50;

interface Outcome {
  passed: boolean | null;
  marginDb: number | null;
  frequencyHz: number | null;
  reason: string | null;
}

/** @param subject such as "The spurious limits were" */
function findingOf<Row extends Outcome>(
  subject: string,
  verdict: Verdict & { rows: Row[] },
  placeOf: (row: Row) => string,
  more = '',
): Finding {
  const { passed, rows, coverage } = verdict;
  const reasons = [...new Set(rows.flatMap(({ reason }) => reason ?? []))].join(' ');
  const worst = rows.reduce(worseOf);
  const { marginDb, frequencyHz } = worst;
  if (passed === null || marginDb === null || frequencyHz === null) {
    return { lead: `${subject} not judged in full.`, rest: reasons };
  }
  const margin = unbroken(`${Math.abs(marginDb).toFixed(1)} dB`);
  const at = unbroken(placeOf(worst));
  if (passed) {
    const lead = `${subject} met${isPartialPass(verdict) ? ' as far as measured' : ''}.`;
    return { lead, rest: `The least margin was ${margin}, at ${at}. ${describeCoverage(coverage)}` };
  }
  const unjudged = reasons && `A part was not judged. ${reasons}`;
  return {
    lead: `${subject} not met.`,
    rest: `The worst excess was ${margin}, at ${at}. ${more} ${describeCoverage(coverage)} ${unjudged}`,
    isFailure: true,
  };
}

/** @param all where there are several, each is named by its channel */
function emissionFindings({ history, standard }: EmissionReport, _: number, all: EmissionReport[]): Finding[] {
  if (!history.rows.some((row) => row.hasLimit)) return [];
  const { name, failures, checks } = history;
  const tally = failures > 0 ? `It failed in ${failures} of ${counted(checks, 'observation')}.` : '';
  const place = (): string => emissionPlace(history.rows.filter((row) => row.hasLimit).reduce(worseOf));
  const channel = standard && all.length > 1 ? ` on ${standard.channelName}` : '';
  return [findingOf(`The limits of “${name}”${channel} were`, { ...history, rows: [history] }, place, tally)];
}

function harmonicsFindings({ harmonics }: RunResults): Finding[] {
  if (!harmonics) return [];
  const { rows, limitDbc } = harmonics;
  if (limitDbc !== null) {
    return [findingOf(`The limit of ${limitDbc}\u00a0dBc for harmonics was`, harmonics, harmonicPlace)];
  }
  const measured = rows.filter((row) => !row.reason);
  const strongest = measured
    .filter((row) => !row.atNoiseFloor)
    .sort((a, b) => (b.dbc ?? 0) - (a.dbc ?? 0))
    .at(0);
  const rest = `${measured.length} of ${counted(rows.length, 'harmonic')} could be measured.`;
  if (measured.length === 0) return [{ lead: 'No harmonic could be measured.', rest: rows[0].reason ?? '' }];
  if (!strongest) return [{ lead: 'No harmonic stood over the noise.', rest }];
  return [
    { lead: `The strongest harmonic was number ${strongest.order}, at ${strongest.dbc?.toFixed(1)}\u00a0dBc.`, rest },
  ];
}

export const testFindings = (results: TestResults): Finding[] => [
  ...carriersOf(results).flatMap(emissionFindings),
  ...harmonicsFindings(results),
  ...(results.spurious ? [findingOf('The limits for spurious emissions were', results.spurious, spuriousPlace)] : []),
];

export const testWarnings = (results: TestResults): string[] => [
  ...new Set(carriersOf(results).flatMap(({ history }) => history.warnings)),
  ...(results.harmonics?.warnings ?? []).map((warning) => `Harmonics: ${warning}`),
  ...(results.spurious?.warnings ?? []).map((warning) => `Spurious emissions: ${warning}`),
];

function markupOf({ title, caption, headings, rows }: TextTable, timeMs?: number): Markup | null {
  const last = headings.length - 1;
  const columns = headings.map((heading, index): Column<string[]> => {
    if (index === 0) return [heading, ([word]) => markup`<b class="${word === 'FAIL' && 'fail'}">${word}</b>`];
    if (index === 1) return [heading, (cells) => cells[index]];
    return [heading, (cells) => cells[index] || null, index === last ? 'words' : 'number'];
  });
  const when = timeMs === undefined ? '' : ` Measured at ${formatMoment(timeMs)}.`;
  return table(title, rows, columns, caption + when, Infinity);
}

function emissionSection({ history, standard, transmitterDbm, plot }: EmissionReport): Markup {
  const key = `the trace with the least margin (blue), the mask (red)${plot?.peak.some(Number.isFinite) ? ', the power in its bandwidths (orange)' : ''}`;
  const facts =
    standard &&
    factsTable([
      ['Channel', standard.channelName],
      ['Source', standard.source],
      ['Figures read in', standard.readIn ?? null],
      [
        'Detector',
        standard.detector === 'peak' ? 'Peak' : `RMS, the average of ${counted(standard.averages, 'trace')}`,
      ],
      [
        'Transmitter',
        transmitterDbm === null
          ? null
          : `${transmitterDbm} dBm, as the operator gave it. Limits in dBm were moved to match.`,
      ],
      ['Worst at', history.checks > 0 ? formatMoment(history.timeMs) : null],
      ['Notes', [...standard.notes, NO_CERTIFICATION].join(' ')],
    ]);
  return markup`${
    standard &&
    markup`<section class="together"><h2>${history.name}</h2>${facts}
${plot && markup`<figure>${spectrumChart(plot, history.unit, { band: standard.channel, markers: [], height: 260, key })}</figure>`}</section>`
  }
${emissionTables(history).map((each) => markupOf(each))}`;
}

export function testSections(results: TestResults): Markup {
  const { harmonics, spurious } = results;
  return markup`${carriersOf(results).map(emissionSection)}
${harmonics && markupOf(harmonicsTable(harmonics), harmonics.timeMs)}
${spurious && markupOf(spuriousTable(spurious, true), spurious.timeMs)}`;
}

/** @param isNear whether they only came near their limit */
export const failureTable = (failures: Failure[], resolutionHz?: number, isNear = false): Markup | null =>
  table(
    isNear ? `Within ${NEAR_DB} dB of a limit` : 'Failures',
    failures,
    [
      ['Limit', ({ limit }) => limit, 'words'],
      ['At', ({ frequencyHz }) => formatFrequency(frequencyHz, resolutionHz), 'number'],
      ['Level', ({ level, unit }) => `${level.toFixed(1)} ${unit}`, 'number'],
      ['Margin', ({ marginDb }) => `${marginDb.toFixed(1)} dB`, 'number'],
      ['Observations', ({ count }) => count, 'number'],
      ['Worst at', ({ timeMs }) => timeOfDay(timeMs)],
    ],
    isNear
      ? 'Each emission that stayed under a limit, but not by much.'
      : 'Each place where a limit failed, worst first.',
    MAX_LISTED_FAILURES,
  );
