import { campaignFacts } from '../../../src-shared/features/channels/columns';
import type { Share } from '../../../src-shared/features/channels/results';
import { QUARTER_MS } from '../../../src-shared/measure/occupancy/quarters';
import { rounded, type Field } from '../../../src-shared/table';
import { formatStamp } from '../../../src-shared/timeline';
import { csvLine } from '../../files/io/fields';
import { writeWhole, type WriteOptions } from '../../files/io/output-file';
import { commentLines, type Comments } from '../../files/tables/csv-table';
import type { CampaignResults } from './results';

const HEADINGS =
  'channel center_hz width_hz period from to samples occupancy occupancy_low occupancy_high threshold note bound';

const SAVE_EVERY_MS = 10_000;
const PAUSE_PER_SAVE = 50;

/** A month of thousands of channels takes long to write, and is saved less often. */
export const pauseAfterSave = (tookMs: number): number => Math.max(SAVE_EVERY_MS, PAUSE_PER_SAVE * tookMs);

/** The band, then each channel: its whole time, its busy hour and every 15 minutes. @param source names the receiver */
export function writeOccupancyCsv(
  path: string,
  { found, quartersOf }: CampaignResults,
  source: Comments,
  options: WriteOptions,
): Promise<void> {
  const { band, fromMs, toMs } = found;
  const facts = Object.fromEntries(
    campaignFacts(found, formatStamp).map(([name, value]) => [
      name.toLowerCase().replace(' ', '_'),
      value ?? undefined,
    ]),
  );
  const ofBand = {
    ...band,
    name: 'band',
    centerHz: null,
    widthHz: null,
    observations: found.observations,
    threshold: found.threshold,
    reason: null,
  };
  return writeWhole(path, options, async (file) => {
    await file.appendFile(
      commentLines({ ...source, plan: found.plan, ...facts }, found.warnings) + csvLine(HEADINGS.split(' ')),
    );
    for (const [index, row] of [ofBand, ...found.channels].entries()) {
      const { name, centerHz, widthHz, busyHour, threshold, reason } = row;
      const quarters = index === 0 ? band.quarters : quartersOf(index - 1);
      const period = (kind: string, times: (number | null)[], samples: Field, share: Partial<Share>): string =>
        csvLine([
          ...[name, centerHz, widthHz && Math.round(widthHz), kind],
          ...times.map((timeMs) => (timeMs === null ? null : formatStamp(timeMs))),
          samples,
          ...[share.occupancy, share.occupancyLow, share.occupancyHigh].map((value) => rounded(value ?? undefined, 5)),
          ...[rounded(threshold ?? undefined, 1), reason, share.isUpperBound ? 'at most' : null],
        ]);
      const lines = [
        period('all', [fromMs, toMs], row.observations, row),
        ...(busyHour ? [period('busy hour', [busyHour.fromMs, busyHour.fromMs + 4 * QUARTER_MS], null, busyHour)] : []),
        ...(reason ? [] : quarters).map((each) =>
          period('15 min', [each.fromMs, each.fromMs + QUARTER_MS], each.observations, each),
        ),
      ];
      await file.appendFile(lines.join(''));
    }
  });
}
