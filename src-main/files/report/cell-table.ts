import { bandNames, cellFacts, cellName, cellsOf, channelNames } from '../../../src-shared/cellular/named-cells';
import { FLAGS } from '../../../src-shared/flags';
import { Corrector } from '../../../src-shared/measure/corrections';
import { formatFrequency } from '../../../src-shared/units';
import type { Markup } from '../io/markup';
import type { SiteReport } from './report-data';
import { table } from './tables';
import { timeOfDay } from './wording';

export function cellTable(report: SiteReport): Markup | null {
  const { events, settings, info, findings, correctorAt = () => new Corrector(settings, info.unit) } = report;
  return table(
    'Cells',
    cellsOf(events),
    [
      ['Cell', cellName],
      ['Frequency', ({ centerHz }) => formatFrequency(centerHz), 'number'],
      ['Channel', (cell) => [bandNames(cell), channelNames(cell)].filter(Boolean).join(', ') || null, 'words'],
      [
        `RSRP, ${findings.unit}`,
        ({ level, centerHz, timeMs }) => (level + correctorAt(timeMs).powerDb(centerHz)).toFixed(1),
        'number',
      ],
      ['Details', (cell) => [...cellFacts(cell), ...cell.flags.map((flag) => FLAGS[flag].label)].join(', '), 'words'],
      ['Seen', ({ timeMs }) => timeOfDay(timeMs)],
    ],
    'Named from what each cell broadcasts, with its physical cell id. RSRP is the power of one resource element when the cell was last identified. An NR cell has the frequency of its synchronisation signal block.',
  );
}
