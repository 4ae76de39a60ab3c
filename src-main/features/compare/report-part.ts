import { isOtherRbw } from '../../../src-shared/features/compare/at-rbw';
import { CHANGE_COLUMNS, changeRows } from '../../../src-shared/features/compare/columns';
import type { Pair, Side } from '../../../src-shared/features/compare/side';
import { changeAt, describeComparison } from '../../../src-shared/features/compare/wording';
import { overlapOf, type FrequencyRange } from '../../../src-shared/spectrum';
import { label } from '../../../src-shared/table';
import { formatBandwidth, toDb } from '../../../src-shared/units';
import { formatRange } from '../../../src-shared/wording';
import type { ReportPart } from '../../engine/feature';
import { markup, type Markup } from '../../files/io/markup';
import { curveChart } from '../../files/report/charts';
import { instrumentText } from '../../files/report/frame';
import { factsTable, htmlTable } from '../../files/report/html-table';
import { isSimulated } from '../../recording/recording';
import { describeVisit, type Compared } from './comparison';
import type { SiteVisit } from './site-visit';

const CHART_HEIGHT = 150;
/** A difference of a dB or two must not fill its chart. */
const LEAST_DIFFERENCE_DB = 5;

const sourceOf = (visit: SiteVisit, pairs: Pair[]): string =>
  [
    visit.info.name + (isSimulated(visit.info) ? ' (simulated)' : ''),
    visit.info.instrument && instrumentText(visit.info.instrument),
    describeVisit(visit, pairs),
  ]
    .filter(Boolean)
    .join('\n');

function chartsOf({ now, before, grid }: Pair, { comparison, unit }: Compared): Markup {
  const range = { lowHz: grid.lowHz, highHz: grid.lowHz + grid.columns * grid.columnHz };
  const { rbwHz } = now.tuning;
  const isPerHz = isOtherRbw(rbwHz, before.tuning.rbwHz);
  const levelsOf = ({ narrow, mean }: Side): Float32Array =>
    isPerHz ? narrow.map(toDb) : mean.map((density) => toDb(density * rbwHz));
  const [earlier, later] = [before, now].map(levelsOf);
  const scale = isPerHz ? `${unit}/Hz, at the coarser RBW` : `${unit}, RBW ${formatBandwidth(rbwHz)}`;
  const both = { range, height: CHART_HEIGHT, fits: Float32Array.from([...earlier, ...later]) };
  const difference = later.map((level, column) => level - earlier[column]);
  const shaded = comparison.changes.flatMap((change) => overlapOf(change, range) ?? []);
  const fits = Float32Array.from([...difference, -LEAST_DIFFERENCE_DB, LEAST_DIFFERENCE_DB]);
  return markup`<section class="together"><h2>Before and after, ${formatRange(range)}</h2>
<figure>${curveChart(`Before: the average in ${scale}`, earlier, both)}</figure>
<figure>${curveChart(`After: the average in ${scale}`, later, both)}</figure>
<figure>${curveChart('Difference: after less before, in dB. Changes are shaded.', difference, { ...both, fits, shaded })}</figure></section>`;
}

export function comparisonPart(compared: Compared): ReportPart {
  const { comparison, now, before, pairs } = compared;
  const { lead, details } = describeComparison(comparison);
  const facts = factsTable([
    ['Before', sourceOf(before, compared.pairs)],
    ['After', sourceOf(now, compared.pairs)],
    ['Smallest change', `${comparison.thresholdDb} dB`],
  ]);
  const table = htmlTable({
    title: 'Changes',
    caption:
      'For a stronger or weaker signal, the dB are of its own power. Otherwise they are of the mean level there.',
    rows: changeRows(comparison),
    columns: CHANGE_COLUMNS,
  });
  return {
    rank: 0,
    findings: [{ lead, rest: details.join(' ') }],
    body: markup`<section class="together"><h2>What was compared</h2>${facts}</section>
${table}
${pairs.map((pair) => chartsOf(pair, compared))}`,
    signalColumns: [label('Change', (signal: FrequencyRange) => changeAt(signal, comparison))],
  };
}
