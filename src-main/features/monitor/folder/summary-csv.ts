import { isoTime } from '../../../../src-shared/features/monitor/alarm';
import { flagsField } from '../../../../src-shared/features/monitor/columns';
import { HOURS_IN_DAY, type BandHistory } from '../../../../src-shared/features/monitor/history';
import { channelCenterHz } from '../../../../src-shared/features/monitor/summary';
import { dataColumns, figure, label, rounded } from '../../../../src-shared/table';
import type { Stretch } from '../../../../src-shared/timeline';
import { toDb } from '../../../../src-shared/units';
import { csvLine } from '../../../files/io/fields';
import { csvTable } from '../../../files/tables/csv-table';
import type { BandStore } from './band-store';
import { readSummaries, stepOf } from './history-reader';

/** A row for each channel: its occupancy in percent, over the whole time and in each local hour of the day, and which of those are upper bounds. */
export function occupancyCsv({ layout, byChannel, byHour, upperBounds, flags }: BandHistory): string {
  const hours = Array.from({ length: HOURS_IN_DAY }, (_, hour) =>
    figure(`percent_local_hour_${hour}`, (_, channel) => rounded(100 * byHour[hour * layout.channels + channel], 2)),
  );
  const columns = dataColumns<number>({
    band: () => layout.name,
    center_hz: (_, channel) => Math.round(channelCenterHz(layout, channel)),
    width_hz: () => layout.channelHz,
    flags: () => flagsField(flags, layout.simulated),
    percent: (share) => rounded(100 * share, 2),
  });
  const boundsOf = (channel: number): (string | number)[] => [
    ...(upperBounds.byChannel[channel] ? ['all'] : []),
    ...[...hours.keys()].filter((hour) => upperBounds.byHour[hour * layout.channels + channel]),
  ];
  const atMost = label<number>('at_most', (_, channel) => boundsOf(channel).join(' '));
  return csvTable([...byChannel], [...columns, ...hours, atMost]);
}

/** Two rows for each summary, of its maximum and its mean. Each further column is headed by its centre in Hz. */
export async function* levelsCsv(store: BandStore, stretch: Stretch): AsyncGenerator<string> {
  const { lowHz, columnHz, columns, unit, rbwHz, simulated } = store.layout;
  const centersHz = Array.from({ length: columns }, (_, column) => Math.round(lowHz + (column + 0.5) * columnHz));
  yield csvLine(['time', 'length_s', 'sweeps', 'trace', 'unit', 'rbw_hz', 'flags', ...centersHz]);
  for await (const summaries of readSummaries(store, stretch)) {
    const rows = summaries.flatMap((summary) =>
      (['max', 'mean'] as const).map((trace) => {
        const flags = flagsField(summary.flags, simulated);
        const about = [isoTime(summary.timeMs), stepOf(stretch) / 1000, summary.sweeps, trace, unit, rbwHz, flags];
        return `${[...about, ...Array.from(summary[trace], (power) => rounded(toDb(power), 2))].join()}\n`;
      }),
    );
    yield rows.join('');
  }
}
