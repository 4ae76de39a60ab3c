import { messageOf } from '../../../src-shared/errors';
import * as shown from '../../../src-shared/features/stations/licences';
import type { FixLog } from '../../../src-shared/fix-log';
import type { TimelineEvent } from '../../../src-shared/timeline';
import { capitalised, formatCenter, listed } from '../../../src-shared/wording';
import type { ReportPart } from '../../engine/feature';
import type { Survey } from '../../engine/survey/survey';
import { htmlTable } from '../../files/report/html-table';
import { signalsOf } from '../signals/findings';
import { checkSurvey, licencesOf } from './check-survey';
import type { Licensing } from './options';

const RANK = 3;
const MAX_NAMED_SIGNALS = 6;
const MAX_ROWS = 1000;

function partOf({ rows, counts, searched, warnings }: shown.Licences): ReportPart {
  const gravity = ({ outcome }: shown.LicenceRow): number => shown.OUTCOMES.indexOf(outcome);
  const sorted = rows.toSorted((a, b) => gravity(a) - gravity(b) || shown.frequencyOf(a) - shown.frequencyOf(b));
  const named = (['unlisted', 'off frequency', 'too wide'] as const).flatMap((outcome) => {
    const centres = sorted.flatMap((row) => (row.outcome === outcome && row.signal ? formatCenter(row.signal) : []));
    return centres.length > 0 ? `${capitalised(outcome)}: ${listed(centres, MAX_NAMED_SIGNALS)}.` : [];
  });
  const caption = `Against ${searched}. A match goes by frequency and distance, and does not identify a transmitter unless its note gives a PI. ${shown.UNLISTED_MEANS}`;
  const lead = `Against ${searched}: ${shown.describeCounts(counts) || 'no signal and no station'}.`;
  return {
    rank: RANK,
    body: htmlTable({ title: 'Licences', caption, rows: sorted, columns: shown.LICENCE_COLUMNS }, MAX_ROWS),
    findings: [{ lead, rest: named.join(' ') }],
    warnings,
  };
}

/** Empty without a list. A list that can no longer be read costs only its own part. */
export async function licenceParts(
  survey: Survey,
  fixes: FixLog,
  events: readonly TimelineEvent[],
  licensingOf?: () => Promise<Licensing | null>,
): Promise<ReportPart[]> {
  let licensing: Licensing | null | undefined;
  try {
    licensing = await licensingOf?.();
  } catch (error) {
    return [{ rank: RANK, body: null, warnings: [`Licences were not checked. ${messageOf(error)}`] }];
  }
  if (!licensing) return [];
  const findings = signalsOf(survey, fixes);
  return [partOf(licencesOf(findings, checkSurvey(survey, findings, fixes, licensing, events)))];
}
