import type { NoiseFloorResult } from '../../../src-shared/features/floor/floor';
import { conclusions, grounds, headline, levelScale } from '../../../src-shared/features/floor/wording';
import { formatDuration } from '../../../src-shared/units';
import type { ReportPart, ReportSubject } from '../../engine/feature';
import { markup, type Markup } from '../../files/io/markup';
import { levelBarsChart, spectrogramChart } from '../../files/report/charts';
import { htmlTable } from '../../files/report/html-table';
import { FloorBook } from './book';
import { floorChart, floorFinding, highestBlocks } from './result';

function historyChart(result: NoiseFloorResult): Markup | null {
  const { history, blocks, unit, fromMs } = result;
  if (history.length === 0) return null;
  const marked = [...new Set([0.25, 0.5, 0.75].map((share) => Math.floor(share * history.length)))];
  return spectrogramChart({
    label: 'The floor with steady carriers, through time from the top',
    range: result,
    levels: Float32Array.from(history.flatMap(({ levels }) => levels.map((level) => level ?? NaN))),
    width: blocks.length,
    unit,
    colours: levelScale(result),
    ticks: marked.map((row) => [
      row / history.length,
      formatDuration(Number(((history[row].timeMs - fromMs) / 1000).toPrecision(2))),
    ]),
  });
}

function section(result: NoiseFloorResult): Markup {
  const { name, warnings } = result;
  const chart = floorChart(result);
  return markup`<section class="together"><h2>Noise floor of ${name}</h2>
<p><b>${headline(result)}.</b> ${conclusions(result).join(' ')}</p>
<p><small>${grounds(result)} ${warnings.join(' ')}</small></p>
${chart && levelBarsChart(chart.label, chart.range, chart.bars, chart.scale)}${historyChart(result)}</section>
${chart && htmlTable(highestBlocks(result))}`;
}

export function reportPart({ parts }: ReportSubject): ReportPart {
  const book = parts.use(FloorBook);
  const all = book.ofSource;
  const results = all.flatMap(({ floor, isCurrent }) => (isCurrent ? book.withRises(floor) : []));
  return {
    rank: 4,
    body: results.length > 0 ? markup`${results.map(section)}` : null,
    findings: results.map(floorFinding),
    warnings: all.flatMap(({ floor, isCurrent }) =>
      isCurrent ? [] : `The noise floor of ${floor.name} was measured with other corrections, and is left out.`,
    ),
  };
}
