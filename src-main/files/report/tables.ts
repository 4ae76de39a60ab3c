import { cellName, cellsOf, cellsOfSignal } from '../../../src-shared/cellular/named-cells';
import { verdictLabel, type Verdict } from '../../../src-shared/judge/verdict';
import { activeTables, unitFamily } from '../../../src-shared/measure/corrections';
import { describeLimit } from '../../../src-shared/measure/limits';
import { formatPosition } from '../../../src-shared/position';
import type { TimelineEvent } from '../../../src-shared/timeline';
import { formatMeasured } from '../../../src-shared/precision';
import { formatBandwidth, formatDuration, formatFrequency } from '../../../src-shared/units';
import { noiseBandwidthBins } from '../../../src-shared/windows';
import { markup, type Markup } from '../io/markup';
import type { SiteReport } from './report-data';
import { formatCenter, formatMoment, formatRange, formatShare, formatWidth, timeOfDay, unbroken } from './wording';

const MAX_TABLE_ROWS = 200;
/** A table of up to this many rows is not split between pages. */
const SHORT_TABLE_ROWS = 12;
/** A table with more columns than this needs smaller type to fit the page. */
const DENSE_COLUMNS = 7;
const TRACE_NAMES: Record<string, string> = { write: 'latest', max: 'max hold', min: 'min hold' };

type Cell = string | number | Markup | null;
/** Numbers are set to the right, and only words may wrap. */
export type Column<Row> = [heading: string, cellOf: (row: Row, index: number) => Cell, style?: 'number' | 'words'];

/** A column with nothing in it is left out, and so is a table with no rows. */
export function table<Row>(
  title: string,
  rows: Row[],
  columns: Column<Row>[],
  caption?: string,
  mostRows = MAX_TABLE_ROWS,
): Markup | null {
  if (rows.length === 0) return null;
  const shown = rows.slice(0, mostRows);
  const used = columns.filter(([, cellOf]) => shown.some((row, index) => cellOf(row, index) !== null));
  const cut = rows.length > shown.length && ` These are the first ${shown.length} of ${rows.length}.`;
  return markup`<section class="${rows.length <= SHORT_TABLE_ROWS && 'together'}"><h2>${title}</h2>${(caption || cut) && markup`<p style="break-after: avoid"><small>${caption}${cut}</small></p>`}
<table class="${used.length > DENSE_COLUMNS && 'dense'}"><thead><tr>${used.map(([heading, , style]) => markup`<th class="${style}">${heading}</th>`)}</tr></thead>
${shown.map((row, index) => markup`<tr>${used.map(([, cellOf, style]) => markup`<td class="${style}">${cellOf(row, index)}</td>`)}</tr>\n`)}</table></section>`;
}

export const factsTable = (rows: [name: string, value: Cell][]): Markup =>
  markup`<table>${rows.map(([name, value]) => value && markup`<tr><th scope="row">${name}</th><td class="words">${value}</td></tr>`)}</table>`;

export function setUpTable({
  info,
  settings,
  unit,
  observations,
  plots,
  baseline,
  levelLog,
  track,
}: SiteReport): Markup {
  if (levelLog) {
    return factsTable([
      ['Source', `${levelLog}, another tool's log`],
      ['Readings', `${track.levels.length}, in ${unit}`],
    ]);
  }
  const { instrument } = info;
  const tables = activeTables(settings.corrections, unit);
  const calibration = instrument?.calibrationDb
    ? `${instrument.calibrationDb.toFixed(2)} dB, from a known tone`
    : 'None against a known tone';
  const { detectLevel, detectOverFloorDb } = settings;
  return factsTable([
    ['Source', info.name],
    ['Frequencies', formatRange(info.range)],
    ['Resolution (RBW)', [...new Set(plots.map(({ rbwHz }) => formatBandwidth(rbwHz)))].join(', ')],
    ['Observations', `${observations}; each is a sweep, or a short stretch of samples`],
    [
      'Levels',
      `${unit}${unitFamily(unit) === 'uncalibrated' ? ' (not calibrated)' : ''}, reference offset ${settings.offsetDb} dB`,
    ],
    ['Calibration', instrument && info.unit === 'dBm' ? calibration : null],
    ['Attenuation', settings.attenuationDb === null ? null : `${settings.attenuationDb} dB`],
    ['Correction tables', tables.map(({ name, kind }) => `${name} (${kind.replace('-', ' ')})`).join(', ') || 'None'],
    [
      'Detection',
      detectLevel === null ? `At least ${detectOverFloorDb} dB over the noise floor` : `Over ${detectLevel} ${unit}`,
    ],
    ['Baseline', baseline],
  ]);
}

export function markerTable({ markers, settings, plots }: SiteReport): Markup | null {
  const fine = (hz: number): string =>
    formatMeasured(
      hz,
      Math.min(...plots.map(({ rbwHz }) => rbwHz), 1e6) / noiseBandwidthBins(settings.window ?? 'hann'),
    );
  const rows = markers.flatMap((reading) => {
    const marker = settings.markers[reading.index];
    return marker ? [{ ...marker, ...reading }] : [];
  });
  const describe = ({ kind, widthHz, deltaHz, reference = 0 }: (typeof rows)[number]): string => {
    if (kind === 'delta') {
      return `Difference from M${reference + 1}${deltaHz === null ? '' : `, ${fine(deltaHz)} away`}`;
    }
    if (kind === 'band') return `Power in ${formatBandwidth(widthHz)}`;
    return { normal: 'Level', noise: 'Noise density', tracking: 'Strongest peak' }[kind];
  };
  const sourceOf = ({ trace, hold, layer }: (typeof rows)[number]): string => {
    if (layer) return `persistence, ${Number((100 * layer.share).toPrecision(2))}% of the time`;
    const mode = hold ?? settings.traces[trace].mode;
    return TRACE_NAMES[mode] ?? mode;
  };
  return table(
    'Markers',
    rows,
    [
      ['Marker', ({ index }) => `M${index + 1}`],
      ['Frequency', ({ frequencyHz }) => fine(frequencyHz), 'number'],
      ['Reading', ({ value, unit }) => (value === null ? 'No data' : `${value.toFixed(1)} ${unit}`), 'number'],
      ['Measures', describe],
      ['Trace', sourceOf],
    ],
    'Read from the traces on screen when this report was written.',
  );
}

function verdict(result: Verdict): Cell {
  const label = verdictLabel(result);
  return result.passed === null ? label : markup`<b class="${!result.passed && 'fail'}">${label}</b>`;
}

export const limitTable = ({ limits, plots }: SiteReport): Markup | null =>
  table('Limits', limits, [
    ['Result', verdict, 'words'],
    ['Limit', (limit) => `${limit.name}, ${describeLimit(limit)}${limit.reason ? `. ${limit.reason}` : ''}`, 'words'],
    ['Worst margin', ({ marginDb }) => (marginDb === null ? null : `${marginDb.toFixed(1)} dB`), 'number'],
    ['At', ({ frequencyHz: hz }) => (hz === null ? null : formatFrequency(hz, plots.at(0)?.rbwHz)), 'number'],
    ['When', ({ passed, timeMs }) => (passed === null ? null : timeOfDay(timeMs))],
    ['Failures', ({ failures, checks }) => (checks > 0 ? `${failures} of ${checks}` : null), 'number'],
  ]);

export const bearingTable = ({ events }: SiteReport): Markup | null =>
  table(
    'Bearings',
    events.flatMap(({ bearing, timeMs }) => (bearing ? [{ ...bearing, timeMs }] : [])),
    [
      ['Bearing', (_, index) => `B${index + 1}`],
      ['Time', ({ timeMs }) => timeOfDay(timeMs)],
      ['Signal', ({ band }) => (band ? formatCenter(band) : null), 'number'],
      ['Taken from', formatPosition],
      ['Direction', ({ trueDeg }) => `${trueDeg.toFixed(1)}°`, 'number'],
      ['Uncertainty', ({ uncertaintyDeg }) => `±${Number(uncertaintyDeg.toFixed(1))}°`, 'number'],
    ],
    'Clockwise from true north. The truth lies within the uncertainty two times in three.',
  );

export const eventTable = (title: string, events: TimelineEvent[]): Markup | null =>
  table(title, events, [
    [
      'Time',
      ({ timeMs, endMs }) => formatMoment(timeMs) + (endMs ? `, for ${formatDuration((endMs - timeMs) / 1000)}` : ''),
    ],
    ['Text', ({ text }) => text, 'words'],
  ]);

export const signalTable = ({ findings: { signals, unit }, events }: SiteReport): Markup | null =>
  table(
    'All signals',
    signals,
    [
      ['Centre', formatCenter, 'number'],
      ['Width', formatWidth, 'number'],
      [`Peak, ${unit}`, ({ peakLevel }) => peakLevel.toFixed(1), 'number'],
      ['On air', ({ occupancy }) => formatShare(occupancy), 'number'],
      ['Kind', ({ kind, channels }) => (kind === 'hopper' ? `hopper (${channels.length})` : kind)],
      ['Cell', (signal) => cellsOfSignal(cellsOf(events), signal).map(cellName).join(', ') || null, 'words'],
      ['First', ({ firstMs }) => timeOfDay(firstMs)],
      ['Last', ({ lastMs }) => timeOfDay(lastMs)],
      [
        'Strongest at',
        ({ strongestAt }) => strongestAt && formatPosition(strongestAt).split(', ').map(unbroken).join(', '),
        'words',
      ],
      ['Change', ({ change }) => change],
    ],
    'Strongest first. The peak is the highest level in one RBW. “On air” is the share of the time observed. A hopper has the number of its channels in brackets.',
  );
