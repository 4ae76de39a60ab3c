import type { Cell } from '../../../src-shared/features/cells/cell';
import {
  bandNames,
  cellFacts,
  cellName,
  cellsOf,
  cellsOfSignal,
  channelNames,
  inRegion,
} from '../../../src-shared/features/cells/named-cells';
import { FLAGS } from '../../../src-shared/flags';
import { figure, label, words } from '../../../src-shared/table';
import { formatFrequency } from '../../../src-shared/units';
import type { Statement } from '../../files/report/frame';
import { htmlTable } from '../../files/report/html-table';
import type { TimelineEvent } from '../../../src-shared/timeline';
import { timeOfDay } from '../../../src-shared/wording';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import type { ReportPart, ReportSubject } from '../../engine/feature';
import type { Survey } from '../../engine/survey/survey';
import { identifiedFindings } from '../names/identified';

export function cellFindings(events: readonly TimelineEvent[], survey?: Survey): Statement[] {
  const all = cellsOf(events).map((cell) => ({
    ...cell,
    name: cellName(cell),
    frequency: formatFrequency(cell.centerHz),
  }));
  return identifiedFindings('cell', all, survey);
}

export function reportPart({ events, survey, region, powerUnit, correctorAt }: ReportSubject): ReportPart {
  const cells = cellsOf(events).map((cell) => inRegion(cell, region));
  const rsrpOf = ({ level, centerHz, timeMs }: Cell): string =>
    (level + correctorAt(timeMs).powerDb(centerHz)).toFixed(1);
  const body = htmlTable<Cell>({
    title: 'Cells',
    caption:
      'Named from what each cell broadcasts, with its physical cell id. RSRP is the power of one resource element when the cell was last identified. An NR cell has the frequency of its synchronisation signal block.',
    rows: cells,
    columns: [
      label('Cell', cellName),
      figure('Frequency', ({ centerHz }) => formatFrequency(centerHz)),
      words('Channel', (cell) => [bandNames(cell), channelNames(cell)].filter(Boolean).join(', ') || null),
      figure('RSRP', rsrpOf, { unit: powerUnit }),
      words('Details', (cell) => [...cellFacts(cell), ...cell.flags.map((flag) => FLAGS[flag].label)].join(', ')),
      label('Seen', ({ timeMs }) => timeOfDay(timeMs)),
    ],
  });
  const namesIn = (signal: FrequencyRange): string | null =>
    cellsOfSignal(cells, signal).map(cellName).join(', ') || null;
  return { rank: 2, body, findings: cellFindings(events, survey), signalColumns: [words('Cell', namesIn)] };
}
