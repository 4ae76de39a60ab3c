// A sensor's report.
import { minuteTicks } from '../../../../src-shared/clock-ticks';
import { gapColumns, READING_COLUMNS, identityColumns } from '../../../../src-shared/features/monitor/columns';
import { KIND_LABELS, type StoredAlarm } from '../../../../src-shared/features/monitor/alarm';
import {
  describeBusyHour,
  describeUpperBounds,
  formatHour,
  HOURS_IN_DAY,
  type BandHistory,
} from '../../../../src-shared/features/monitor/history';
import { highHzOf } from '../../../../src-shared/features/monitor/summary';
import { formatPosition } from '../../../../src-shared/position';
import { label, words, type Column } from '../../../../src-shared/table';
import type { Stretch } from '../../../../src-shared/timeline';
import { formatBandwidth, formatFrequency } from '../../../../src-shared/units';
import { reportPage } from '../../../files/report/frame';
import { htmlTable } from '../../../files/report/html-table';
import { SIMULATED_WARNING } from '../../../recording/recording';
import { markup, type Markup } from '../../../files/io/markup';
import { spectrogramChart } from '../../../files/report/charts';
import { counted, formatMoment, formatRange } from '../../../../src-shared/wording';
import { readAlarmList } from './alarm-reader';
import { BandStore } from './band-store';
import { readHeartbeat } from './heartbeat';
import { readHistory, storedBands } from './history-reader';

const PICTURE_ROWS = 160;
const MAX_TABLE_ROWS = 500;
const TIME_TICKS = 6;

const moment = (time: string): string => formatMoment(Date.parse(time));

function bandSection(history: BandHistory): Markup {
  const { layout, fromMs, rowMs, rows, levels, byHour } = history;
  const { name, lowHz, columns, unit, rbwHz, channelLowHz, channelHz, channels } = layout;
  const range = { lowHz, highHz: highHzOf(layout) };
  const lengthMs = rows * rowMs;
  const spectrogram = spectrogramChart({
    label: `Highest level, from ${formatMoment(fromMs)} at the top to ${formatMoment(fromMs + lengthMs)}. White is a gap.`,
    range,
    levels,
    width: columns,
    unit,
    ticks: minuteTicks(fromMs, fromMs + lengthMs, TIME_TICKS, 'utc', (ms) => formatMoment(ms).slice(5, 10)),
  });
  const occupancy = spectrogramChart({
    label: `Occupancy of each ${formatFrequency(channelHz)} channel, by the hour in ${Intl.DateTimeFormat().resolvedOptions().timeZone}`,
    range: { lowHz: channelLowHz, highHz: channelLowHz + channels * channelHz },
    levels: byHour.map((share) => 100 * share),
    width: channels,
    colours: { low: 0, high: 100 },
    unit: '%',
    ticks: [0, 6, 12, 18].map((hour) => [hour / HOURS_IN_DAY, formatHour(hour)]),
  });
  const bounds = describeUpperBounds(history);
  return markup`<section class="together"><h2>${name}, ${formatRange(range)}</h2>
<p>RBW ${formatBandwidth(rbwHz)}. Busy hour, as the mean of the channels: ${describeBusyHour(history, formatMoment)}.</p><figure>${spectrogram}</figure></section><figure>${occupancy}${bounds && markup`<figcaption>${bounds}</figcaption>`}</figure>`;
}

function latestTable<Row>(title: string, rows: Row[], columns: Column<Row>[]): Markup {
  const caption = rows.length > MAX_TABLE_ROWS ? `These are the last ${MAX_TABLE_ROWS} of ${rows.length}.` : '';
  const table = htmlTable({ title, caption, rows: rows.slice(-MAX_TABLE_ROWS), columns }, Infinity);
  return table ?? markup`<h2>${title}</h2><p>There were none.</p>`;
}

const ALARM_COLUMNS: Column<StoredAlarm>[] = [
  label('Raised', ({ time }) => moment(time)),
  label('Cleared', ({ clearedTime }) => (clearedTime ? moment(clearedTime) : 'Still raised')),
  ...READING_COLUMNS,
  words('What', ({ kind, band, text, acknowledged, note }) =>
    [`${KIND_LABELS[kind]}${band === null ? '' : `, ${band}`}.`, text, acknowledged && 'Acknowledged.', note]
      .filter(Boolean)
      .join(' '),
  ),
];

export async function monitorReport(root: string, stretch: Stretch): Promise<string> {
  const overlaps = (fromMs: number, toMs: number): boolean => fromMs <= stretch.toMs && toMs >= stretch.fromMs;
  const list = readAlarmList(root);
  const alarms = list.alarms.filter(({ time, clearedTime }) =>
    overlaps(Date.parse(time), clearedTime === null ? Infinity : Date.parse(clearedTime)),
  );
  const gaps = list.gaps.filter(({ from, to }) => overlaps(Date.parse(from), Date.parse(to)));
  const stored = storedBands(root);
  const histories: BandHistory[] = [];
  for (const { key, fromMs, toMs } of stored.bands) {
    const store = overlaps(fromMs, toMs) && BandStore.open(root, key);
    if (store) histories.push(await readHistory(store, stretch, 'max', PICTURE_ROWS));
  }
  const status = readHeartbeat(root)?.status;
  const warnings = new Set([list, stored, ...histories].flatMap((each) => each.warnings));
  if (histories.some(({ layout }) => layout.simulated)) warnings.add(SIMULATED_WARNING);
  const raised = alarms.filter(({ state }) => state === 'raised').length;
  const body = markup`<p>From ${formatMoment(stretch.fromMs)} to ${formatMoment(stretch.toMs)} UTC: ${counted(alarms.length, 'alarm')}, ${raised} still raised, and ${counted(gaps.length, 'gap')}.
${status?.position && `The sensor's last position was ${formatPosition(status.position)}.`}</p>
${histories.map(bandSection)}
${latestTable('Alarms', alarms, [...ALARM_COLUMNS, ...identityColumns(alarms)])}
${latestTable('Gaps', gaps, Object.values(gapColumns(moment)))}`;
  const timesNote = 'Times are UTC, except the hours of occupancy.';
  return reportPage({ title: 'Monitoring report', subject: list.name, warnings: [...warnings], timesNote }, body);
}
