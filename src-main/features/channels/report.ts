import {
  campaignFacts,
  channelColumns,
  formatInterval,
  hasUpperBounds,
  QUARTER_COLUMNS,
  SHARE_COLUMNS,
  inSentences,
} from '../../../src-shared/features/channels/columns';
import { MAX_PLAN_CHANNELS } from '../../../src-shared/channel-plans/plan';
import { AT_MOST_SIGN } from '../../../src-shared/features/signals/channel-shares';
import { flagWarnings } from '../../../src-shared/flags';
import { bestOf } from '../../../src-shared/lists';
import { counted, formatOccupancy } from '../../../src-shared/wording';
import type { ReportPart, ReportSubject } from '../../engine/feature';
import { markup } from '../../files/io/markup';
import { factsTable, htmlTable } from '../../files/report/html-table';
import { resultsOf } from './results';

const RANK = 3;
/** A week. */
const MOST_QUARTERS = 7 * 96;

export function reportPart({ survey }: ReportSubject): ReportPart {
  const found = resultsOf(survey)?.found;
  if (!found || found.observations === 0) return { rank: RANK, body: null };
  const { band, plan } = found;
  const observed = found.channels.filter(({ observations }) => observations > 0);
  const used = observed.filter(({ occupancy }) => occupancy !== 0);
  const { name, centre, mean, max, busyFrom, busyShare, note } = channelColumns(found.unit);
  const idle = observed.length - used.length;
  const channels = htmlTable(
    {
      title: 'Occupancy by channel',
      caption: `The intervals allow for samples that lie within one transmission. Times are UTC.${hasUpperBounds(found) ? ` ${AT_MOST_SIGN}` : ''}${idle > 0 ? ` Not listed: ${counted(idle, 'channel')} that never reached the threshold.` : ''}`,
      rows: used,
      columns: [name, centre, mean, max, ...SHARE_COLUMNS, busyFrom, busyShare, note],
    },
    MAX_PLAN_CHANNELS,
  );
  const rows = band.quarters.length > 1 && band.occupancy !== null ? band.quarters : [];
  const quarters = htmlTable(
    { title: 'Occupancy of the band by 15 minutes', rows, columns: QUARTER_COLUMNS },
    MOST_QUARTERS,
  );
  const facts = campaignFacts(found);
  const busiest = bestOf(observed, ({ occupancy }) => occupancy ?? -1);
  const most = busiest.occupancy
    ? `The busiest is ${busiest.name}, ${busiest.isUpperBound ? 'with' : 'at'} ${formatOccupancy(busiest)}. `
    : '';
  const lead =
    band.occupancy === null
      ? `No channel of ${plan} has an occupancy.`
      : `${counted(band.channels, 'channel')} of ${plan} had a mean occupancy of ${formatOccupancy(band)} (${formatInterval(band)}).`;
  return {
    rank: RANK,
    body: markup`<section class="together"><h2>Occupancy of ${plan}</h2>${factsTable(facts)}</section>${channels}${quarters}`,
    findings: [{ lead, rest: most + inSentences(facts.filter(([name]) => name === 'Threshold')) }],
    warnings: found.warnings.filter((warning) => !flagWarnings(survey.flags).includes(warning)),
  };
}
