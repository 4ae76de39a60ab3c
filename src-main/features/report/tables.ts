import { formatCalibrationTable } from '../../../src-shared/calibration-table';
import type { MarkerReading } from '../../../src-shared/contract/frame';
import type { Marker, Settings } from '../../../src-shared/contract/settings';
import type { Failure, LimitHistory } from '../../../src-shared/contract/verdicts';
import type { Bearing } from '../../../src-shared/features/hunt/locate';
import { AT_MOST_SIGN } from '../../../src-shared/features/signals/channel-shares';
import { signalColumns } from '../../../src-shared/features/signals/columns';
import { failureColumns } from '../../../src-shared/judge/columns';
import { verdictLabel, verdictTone } from '../../../src-shared/judge/verdict';
import { activeTables, unitFamily, type DisplayUnit } from '../../../src-shared/measure/corrections';
import { NEAR_DB } from '../../../src-shared/measure/limits/excesses';
import { formatPosition } from '../../../src-shared/position';
import { figure, label, words, type Table } from '../../../src-shared/table';
import type { TimelineEvent } from '../../../src-shared/timeline';
import { formatMeasured } from '../../../src-shared/precision';
import { formatBandwidth, formatDuration, formatFrequency } from '../../../src-shared/units';
import { noiseBandwidthBins } from '../../../src-shared/windows';
import { type Markup } from '../../files/io/markup';
import { factsTable, htmlTable, type Facts } from '../../files/report/html-table';
import type { EarlierLimit } from '../../engine/judge/verdicts';
import type { RecordingInfo } from '../../recording/recording';
import { formatTerm } from './summary';
import type { SiteReport } from './report-data';
import { counted, formatCenter, formatMoment, formatRanges, timeOfDay } from '../../../src-shared/wording';

const MAX_LISTED_FAILURES = 50;
const TRACE_NAMES: Record<string, string> = { write: 'latest', max: 'max hold', min: 'min hold' };

/** All that stands between the receiver's input and the levels. */
export function levelFacts(
  info: Pick<RecordingInfo, 'instrument' | 'unit'>,
  settings: Pick<Settings, 'offsetDb' | 'corrections' | 'attenuationDb'>,
  unit: DisplayUnit,
): Facts {
  const { instrument } = info;
  const tables = activeTables(settings.corrections, unit);
  const table = instrument?.calibrationTable;
  const calibration = instrument?.calibrationDb
    ? `${table ? formatCalibrationTable(table) : `${instrument.calibrationDb.toFixed(2)} dB`}, from a known tone`
    : 'None against a known tone';
  return [
    [
      'Levels',
      `${unit}${unitFamily(unit) === 'uncalibrated' ? ' (not calibrated)' : ''}, reference offset ${settings.offsetDb} dB`,
    ],
    ['Calibration', instrument && info.unit === 'dBm' ? calibration : null],
    ['Attenuation', settings.attenuationDb === null ? null : `${settings.attenuationDb} dB`],
    ['Correction tables', tables.map(({ name, kind }) => `${name} (${kind.replace('-', ' ')})`).join(', ') || 'None'],
  ];
}

export function setUpTable(report: SiteReport): Markup {
  const { info, settings, unit, observations, plots, passed, levelLog, track } = report;
  if (levelLog) {
    return factsTable([
      ['Source', `${levelLog}, another tool's log`],
      ['Readings', `${track.levels.length}, in ${unit}`],
    ]);
  }
  const { detectLevel, detectOverFloorDb } = settings;
  return factsTable([
    ['Source', info.name],
    ['Frequencies', formatRanges(report.covered) || null],
    ['Left out', passed.length > 0 ? `${counted(passed.length, 'span')} that the receiver only passed through` : null],
    ['Resolution (RBW)', [...new Set(plots.map(({ rbwHz }) => formatBandwidth(rbwHz)))].join(', ')],
    ['Observations', `${observations}; each is a sweep, or a short stretch of samples`],
    ...levelFacts(info, settings, unit),
    [
      'Detection',
      detectLevel === null ? `At least ${detectOverFloorDb} dB over the noise floor` : `Over ${detectLevel} ${unit}`,
    ],
  ]);
}

export function markerReadings(
  markers: MarkerReading[],
  settings: Settings,
  binHz: number,
): Table<Marker & MarkerReading> {
  const fine = (hz: number): string => formatMeasured(hz, binHz);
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
  return {
    title: 'Markers',
    rows,
    columns: [
      label('Marker', ({ index }) => `M${index + 1}`),
      figure('Frequency', ({ frequencyHz }) => fine(frequencyHz)),
      figure('Reading', ({ value, unit }) => (value === null ? 'No data' : `${value.toFixed(1)} ${unit}`)),
      label('Measures', describe),
      label('Trace', sourceOf),
    ],
  };
}

export function markerTable({ markers, settings, plots }: SiteReport): Markup | null {
  const binHz = Math.min(...plots.map(({ rbwHz }) => rbwHz), 1e6) / noiseBandwidthBins(settings.window ?? 'hann');
  const caption = 'Read from the traces on screen when this report was written.';
  return htmlTable({ ...markerReadings(markers, settings, binHz), caption });
}

/** The findings say why one was not judged. */
export const limitTable = ({ limits, earlierLimits, plots }: SiteReport): Markup | null =>
  htmlTable<LimitHistory | EarlierLimit>({
    title: 'Limits',
    rows: [...limits, ...earlierLimits],
    columns: [
      words<LimitHistory>('Result', verdictLabel, { tone: ({ passed }) => verdictTone(passed) }),
      words(
        'Limit',
        (limit) => `${limit.name}, ${limit.description}${'fromMs' in limit ? `. In force ${formatTerm(limit)}` : ''}`,
      ),
      figure('Worst margin', ({ marginDb }) => (marginDb === null ? null : `${marginDb.toFixed(1)} dB`)),
      figure('At', ({ frequencyHz: hz }) => (hz === null ? null : formatFrequency(hz, plots.at(0)?.rbwHz))),
      label('When', ({ passed, timeMs }) => (passed === null ? null : timeOfDay(timeMs))),
      figure('Failures', ({ failures, checks }) => (checks > 0 ? `${failures} of ${checks}` : null)),
    ],
  });

export function excessTables(
  { failures, near }: Pick<SiteReport, 'failures' | 'near'>,
  rbwHz: number | undefined,
): Table<Failure>[] {
  const all = failureColumns(rbwHz, timeOfDay);
  const columns = Object.values({ ...all, count: { ...all.count, heading: 'Observations' } });
  const nearCaption = 'Each emission that stayed under a limit, but not by much.';
  return [
    { title: 'Failures', caption: 'Each place where a limit failed, worst first.', rows: failures, columns },
    { title: `Within ${NEAR_DB} dB of a limit`, caption: nearCaption, rows: near, columns },
  ];
}

export const failureTables = (report: SiteReport): (Markup | null)[] =>
  excessTables(report, report.plots.at(0)?.rbwHz).map((table) => htmlTable(table, MAX_LISTED_FAILURES));

export const bearingTable = ({ events }: SiteReport): Markup | null =>
  htmlTable<Bearing & { timeMs: number }>({
    title: 'Bearings',
    caption: 'Clockwise from true north. The truth lies within the uncertainty two times in three.',
    rows: events.flatMap(({ bearing, timeMs }) => (bearing ? [{ ...bearing, timeMs }] : [])),
    columns: [
      label('Bearing', (_, index) => `B${index + 1}`),
      label('Time', ({ timeMs }) => timeOfDay(timeMs)),
      figure('Signal', ({ band }) => (band ? formatCenter(band) : null)),
      label('Taken from', formatPosition),
      figure('Direction', ({ trueDeg }) => `${trueDeg.toFixed(1)}°`),
      figure('Uncertainty', ({ uncertaintyDeg }) => `±${Number(uncertaintyDeg.toFixed(1))}°`),
    ],
  });

const whenOf = ({ timeMs, endMs }: TimelineEvent): string =>
  formatMoment(timeMs) + (endMs ? `, for ${formatDuration((endMs - timeMs) / 1000)}` : '');

export const eventTable = (title: string, rows: TimelineEvent[]): Markup | null =>
  htmlTable<TimelineEvent>({ title, rows, columns: [label('Time', whenOf), words('Text', ({ text }) => text)] });

export function signalTable({ findings: { signals, unit }, parts }: SiteReport): Markup | null {
  const { centre, width, peak, busy, kind, ...rest } = signalColumns(unit);
  return htmlTable({
    title: 'All signals',
    caption: `Strongest first. The peak is the highest level in one RBW. “On air” is the share of the time observed. A hopper has the number of its channels in brackets.${signals.some(({ isUpperBound }) => isUpperBound) ? ` ${AT_MOST_SIGN}` : ''}`,
    rows: signals,
    columns: [
      centre,
      width,
      peak,
      busy,
      kind,
      ...parts.flatMap((part) => part.signalColumns ?? []),
      ...Object.values(rest),
    ],
  });
}
