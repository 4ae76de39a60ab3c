import { nameColumns } from '../../../src-shared/features/names/columns';
import type { NamedSignal } from '../../../src-shared/features/names/named-signal';
import { formatSignalCenter, namedSignalsOf, namesOfRow, signalName } from '../../../src-shared/features/names/naming';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import { label, words } from '../../../src-shared/table';
import type { TimelineEvent } from '../../../src-shared/timeline';
import { counted, listed, timeOfDay, unbroken } from '../../../src-shared/wording';
import type { ReportPart, ReportSubject } from '../../engine/feature';
import type { Survey } from '../../engine/survey/survey';
import type { Statement } from '../../files/report/frame';
import { htmlTable } from '../../files/report/html-table';
import { identifiedFindings } from './identified';

const MOST_UNKNOWN = 8;

export function nameFindings(events: readonly TimelineEvent[], survey?: Survey): Statement[] {
  const all = namedSignalsOf(events).map((signal) => ({
    ...signal,
    name: signalName(signal),
    frequency: formatSignalCenter(signal),
  }));
  const named = all.filter(({ kind }) => kind !== 'unknown');
  const unknown = all.flatMap(({ kind, frequency }) => (kind === 'unknown' ? unbroken(frequency) : []));
  const unnamed = {
    lead: `${counted(unknown.length, 'signal')} could not be identified.`,
    rest: `${unknown.length === 1 ? 'It is' : 'They are'} at ${listed(unknown, MOST_UNKNOWN)}.`,
  };
  return [...identifiedFindings('signal', named, survey), ...(unknown.length > 0 ? [unnamed] : [])];
}

export function reportPart({ events, survey, region = null }: ReportSubject): ReportPart {
  const signals = namedSignalsOf(events);
  const body = htmlTable({
    title: 'Identified signals',
    caption:
      "Named from what each one sent at the time given. A tone or a code tells a system from its neighbours, and others may use the same one. Frequencies include the receiver's error.",
    rows: signals,
    columns: [...nameColumns(region), label<NamedSignal>('Seen', ({ timeMs }) => timeOfDay(timeMs))],
  });
  const namesIn = (row: FrequencyRange): string | null => namesOfRow(signals, row).map(signalName).join(', ') || null;
  return {
    rank: 2,
    body,
    findings: nameFindings(events, survey),
    signalColumns: signals.length > 0 ? [words('Name', namesIn)] : [],
  };
}
