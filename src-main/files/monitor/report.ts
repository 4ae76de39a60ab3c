// A sensor's report: one HTML file with no scripts and no outside resources.
import { version } from 'virtual:build';
import { clockTicks } from '../../../src-shared/clock-ticks';
import { levelRangeOf } from '../../../src-shared/map-colours';
import {
  formatAlarmFrequency,
  formatAlarmLevel,
  formatExcess,
  KIND_LABELS,
  type MonitorGap,
  type StoredAlarm,
} from '../../../src-shared/monitor/alarm';
import { formatHour, HOURS_IN_DAY, type BandHistory } from '../../../src-shared/monitor/history';
import { highHzOf } from '../../../src-shared/monitor/summary';
import { formatPosition } from '../../../src-shared/position';
import type { Stretch } from '../../../src-shared/timeline';
import { formatBandwidth, formatFrequency } from '../../../src-shared/units';
import { SIMULATED_WARNING } from '../../recording/recording';
import { markup, type Markup } from '../io/markup';
import { heatChart } from '../report/charts';
import { STYLE } from '../report/style';
import { counted, formatMoment, formatRange, formatShare } from '../report/wording';
import { readAlarmList } from './alarm-reader';
import { BandStore } from './band-store';
import { readHeartbeat } from './heartbeat';
import { readHistory, storedBands } from './history-reader';

const PICTURE_ROWS = 160;
const MAX_TABLE_ROWS = 500;
const TIME_TICKS = 6;

const moment = (time: string | null): string => (time === null ? '' : formatMoment(Date.parse(time)));

function bandSection({ layout, fromMs, rowMs, rows, levels, byHour, busyHour }: BandHistory): Markup {
  const { name, lowHz, columns, unit, rbwHz, channelLowHz, channelHz, channels } = layout;
  const range = { lowHz, highHz: highHzOf(layout) };
  const lengthMs = rows * rowMs;
  const timeTicks = clockTicks(fromMs, fromMs + lengthMs, TIME_TICKS, 'utc').flatMap((timeMs): [number, string][] => {
    const [day, time] = formatMoment(timeMs).split(' ');
    return time.endsWith(':00')
      ? [[(timeMs - fromMs) / lengthMs, time === '00:00:00' ? day.slice(5) : time.slice(0, 5)]]
      : [];
  });
  const spectrogram = heatChart({
    label: `Highest level, from ${formatMoment(fromMs)} at the top to ${formatMoment(fromMs + lengthMs)}. White is a gap.`,
    range,
    cells: levels,
    width: columns,
    levels: levelRangeOf(levels),
    unit,
    ticks: timeTicks,
  });
  const occupancy = heatChart({
    label: `Occupancy of each ${formatFrequency(channelHz)} channel, by the hour in ${Intl.DateTimeFormat().resolvedOptions().timeZone}`,
    range: { lowHz: channelLowHz, highHz: channelLowHz + channels * channelHz },
    cells: byHour.map((share) => 100 * share),
    width: channels,
    levels: { low: 0, high: 100 },
    unit: '%',
    ticks: [0, 6, 12, 18].map((hour) => [hour / HOURS_IN_DAY, formatHour(hour).slice(0, 5)]),
  });
  const busy = busyHour
    ? `The busy hour is ${formatHour(busyHour.hour)}, when the mean occupancy of the channels is ${formatShare(busyHour.share)}.`
    : 'No channel was in use.';
  return markup`<section class="together"><h2>${name}, ${formatRange(range)}</h2>
<p>RBW ${formatBandwidth(rbwHz)}. ${busy}</p><figure>${spectrogram}</figure></section><figure>${occupancy}</figure>`;
}

function table<Row>(title: string, names: string[], rows: Row[], cellsOf: (row: Row) => string[]): Markup {
  if (rows.length === 0) return markup`<h2>${title}</h2><p>There were none.</p>`;
  const cells = (row: Row): Markup[] =>
    cellsOf(row).map((text, column) => markup`<td class="${column === names.length - 1 && 'words'}">${text}</td>`);
  return markup`<h2>${title}</h2>
${rows.length > MAX_TABLE_ROWS && markup`<p>These are the last ${MAX_TABLE_ROWS} of ${rows.length}.</p>`}
<table class="dense"><thead><tr>${names.map((name) => markup`<th>${name}</th>`)}</tr></thead>
<tbody>${rows.slice(-MAX_TABLE_ROWS).map((row) => markup`<tr>${cells(row)}</tr>`)}</tbody></table>`;
}

const alarmTable = (alarms: StoredAlarm[]): Markup =>
  table('Alarms', ['Raised', 'Cleared', 'Frequency', 'Level', 'Over by', 'What'], alarms, (alarm) => [
    moment(alarm.time),
    moment(alarm.clearedTime) || 'Still raised',
    formatAlarmFrequency(alarm),
    formatAlarmLevel(alarm),
    formatExcess(alarm),
    [
      `${KIND_LABELS[alarm.kind]}${alarm.band === null ? '' : `, ${alarm.band}`}.`,
      alarm.text,
      alarm.acknowledged ? 'Acknowledged.' : '',
      alarm.note,
    ]
      .filter(Boolean)
      .join(' '),
  ]);

const gapTable = (gaps: MonitorGap[]): Markup =>
  table('Gaps', ['From', 'To', 'Why'], gaps, ({ from, to, reason }) => [moment(from), moment(to), reason]);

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
  const isSimulated = warnings.delete(SIMULATED_WARNING) || histories.some(({ layout }) => layout.simulated);
  const raised = alarms.filter(({ state }) => state === 'raised').length;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>Monitoring report: ${list.name}</title>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<style>${STYLE} image { image-rendering: pixelated }</style></head><body><main>
<header><div><h1>Monitoring report</h1><p class="site">${list.name}</p></div></header>
${isSimulated && markup`<p class="simulated">${SIMULATED_WARNING}</p><div class="watermark" aria-hidden="true"><b>SIMULATED</b></div>`}
${warnings.size > 0 && markup`<div class="warnings"><ul>${[...warnings].map((text) => markup`<li>${text}</li>`)}</ul></div>`}
<p>From ${formatMoment(stretch.fromMs)} to ${formatMoment(stretch.toMs)} UTC: ${counted(alarms.length, 'alarm')}, ${raised} still raised, and ${counted(gaps.length, 'gap')}.
${status?.position && `The sensor's last position was ${formatPosition(status.position)}.`}</p>
${histories.map(bandSection)}
${alarmTable(alarms)}
${gapTable(gaps)}
<p><small>Written by Fieldsweep ${version} on ${new Date().toISOString().slice(0, 10)}. Times are UTC, except the hours of occupancy.</small></p>
</main></body></html>\n`.text;
}
