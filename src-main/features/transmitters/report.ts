// The report's part on a transmitter's test, its harmonics and its spurious emissions.
import type { ChosenStandard } from '../../../src-shared/contract/standards';
import type { EmissionHistory, RunResults } from '../../../src-shared/contract/verdicts';
import { describeCoverage } from '../../../src-shared/judge/coverage';
import { forClient, withoutRemedies } from '../../../src-shared/judge/remedies';
import { isPartialPass, worseOf, type Verdict } from '../../../src-shared/judge/verdict';
import {
  emissionPlace,
  emissionTables,
  harmonicPlace,
  harmonicsTable,
  spuriousPlace,
  spuriousTable,
} from '../../../src-shared/features/transmitters/tables';
import { NO_CERTIFICATION } from '../../../src-shared/measure/emissions/wording';
import type { Table } from '../../../src-shared/table';
import { markup, type Markup } from '../../files/io/markup';
import { spectrumChart, type ReportPlot } from '../../files/report/charts';
import { counted, formatMoment, unbroken } from '../../../src-shared/wording';
import type { Statement } from '../../files/report/frame';
import { factsTable, htmlTable } from '../../files/report/html-table';

export interface EmissionReport {
  history: EmissionHistory;
  standard: ChosenStandard | null;
  transmitterDbm: number | null;
  /** The trace with the least margin. Its `peak` is the power in each segment's bandwidth. */
  plot: ReportPlot | null;
}

export interface TestResults extends RunResults {
  emissions: EmissionReport | null;
  /** Of the carriers that were tested before. */
  earlier?: EmissionReport[];
}

const carriersOf = ({ earlier = [], emissions }: TestResults): EmissionReport[] => earlier.concat(emissions ?? []);

type Outcome = Pick<Verdict, 'passed' | 'marginDb' | 'reason'> & { frequencyHz: number | null };

/** @param subject such as "The spurious limits were" */
function findingOf<Row extends Outcome>(
  subject: string,
  verdict: Verdict & { rows: Row[] },
  placeOf: (row: Row) => string,
  more = '',
): Statement {
  const { passed, rows, coverage } = verdict;
  const reasons = withoutRemedies(rows.flatMap(({ reason }) => reason ?? []).join(' '));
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

/** Where there are several, each is named by its channel. */
function emissionFindings(report: EmissionReport, results: TestResults): Statement[] {
  const { history, standard, transmitterDbm } = report;
  const isEarlier = report !== results.emissions;
  if (!history.rows.some((row) => row.hasLimit)) return [];
  const { name, failures, checks } = history;
  const tally = failures > 0 ? `It failed in ${failures} of ${counted(checks, 'observation')}.` : '';
  const place = (): string => emissionPlace(history.rows.filter((row) => row.hasLimit).reduce(worseOf));
  const channel = standard && (isEarlier || carriersOf(results).length > 1) ? ` on ${standard.channelName}` : '';
  const finding = findingOf(`The limits of “${name}”${channel} were`, { ...history, rows: [history] }, place, tally);
  const ending = isEarlier ? ' This test was later switched off, or another took its place.' : '';
  const given =
    transmitterDbm === null
      ? ''
      : ` The transmitter's power was given as ${transmitterDbm}\u00a0dBm, and not measured.`;
  return [{ ...finding, rest: finding.rest.trimEnd() + given + ending }];
}

function harmonicsFindings({ harmonics }: RunResults): Statement[] {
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
  if (measured.length === 0) {
    return [{ lead: 'No harmonic could be measured.', rest: withoutRemedies(rows[0].reason ?? '') }];
  }
  if (!strongest) return [{ lead: 'No harmonic stood over the noise.', rest }];
  return [
    { lead: `The strongest harmonic was number ${strongest.order}, at ${strongest.dbc?.toFixed(1)}\u00a0dBc.`, rest },
  ];
}

const spuriousFindings = ({ spurious }: RunResults): Statement[] =>
  spurious ? [findingOf('The limits for spurious emissions were', spurious, spuriousPlace)] : [];

export const testFindings = (results: TestResults): Statement[] => [
  ...carriersOf(results).flatMap((report) => emissionFindings(report, results)),
  ...harmonicsFindings(results),
  ...spuriousFindings(results),
];

export const testWarnings = (results: TestResults): string[] => [
  ...new Set(carriersOf(results).flatMap(({ history }) => history.warnings)),
  ...(results.harmonics?.warnings ?? []).map((warning) => `Harmonics: ${warning}`),
  ...(results.spurious?.warnings ?? []).map((warning) => `Spurious emissions: ${warning}`),
];

function markupOf(table: Table, findings: Statement[], timeMs?: number): Markup | null {
  const when = timeMs === undefined ? '' : ` Measured at ${formatMoment(timeMs)}.`;
  return htmlTable({ ...forClient(table, findings), caption: table.caption + when }, Infinity);
}

function emissionSection({ history, standard, transmitterDbm, plot }: EmissionReport, findings: Statement[]): Markup {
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
${emissionTables(history).map((each) => markupOf(each, findings))}`;
}

export function testSections(results: TestResults): Markup {
  const { harmonics, spurious } = results;
  return markup`${carriersOf(results).map((report) => emissionSection(report, emissionFindings(report, results)))}
${harmonics && markupOf(harmonicsTable(harmonics), harmonicsFindings(results), harmonics.timeMs)}
${spurious && markupOf(spuriousTable(spurious, true), spuriousFindings(results), spurious.timeMs)}`;
}
