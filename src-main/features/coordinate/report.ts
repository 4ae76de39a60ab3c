import { describeCoordination, describeRules, frequencyColumns } from '../../../src-shared/features/coordinate/tables';
import type { ReportPart, ReportSubject } from '../../engine/feature';
import { htmlTable } from '../../files/report/html-table';
import { Outcome } from './outcome';

/** A list that was not checked against this source is left out. */
export function reportPart({ settings, parts }: ReportSubject): ReportPart {
  const kept = parts.use(Outcome).keeper.current(settings);
  if (!kept) return { rank: 4, body: null };
  const { result, rules } = kept;
  const { lead, rest } = describeCoordination(result);
  const body = htmlTable({
    title: 'Free frequencies',
    caption: [describeRules(rules), rest, ...result.warnings].join(' '),
    rows: result.assignments.map((row, place) => ({ ...row, ...settings.coordinateList[place] })),
    columns: frequencyColumns(result.unit),
  });
  return { rank: 4, body, findings: [{ lead: `Coordination: ${lead}`, rest }] };
}
