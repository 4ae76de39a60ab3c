// The tables and sentences about channels.
import { figure, label, words, type Column } from '../../table';
import { formatBandwidth, formatDuration, formatFrequency } from '../../units';
import { counted, formatMoment, formatOccupancy, occupancyField } from '../../wording';
import type { MeasuredChannel, MeasuredChannels, QuarterShare, Share } from './results';

/** Rounded outwards. */
export const formatInterval = ({ occupancyLow: low, occupancyHigh: high }: Share): string | null =>
  low === null || high === null
    ? null
    : `${(Math.floor(1000 * low) / 10).toFixed(1)} to ${(Math.ceil(1000 * high) / 10).toFixed(1)}%`;

function formatLength(lengthS: number): string {
  if (lengthS < 120) return formatDuration(lengthS);
  return lengthS < 7200 ? `${(lengthS / 60).toFixed(1)} min` : `${(lengthS / 3600).toFixed(1)} h`;
}

const bySize = <Row>(sortKey: (row: Row) => number | null): Partial<Column<Row>> => ({ sortKey, largestFirst: true });

export const SHARE_COLUMNS: Column<Share & { observations: number }>[] = [
  figure(
    'Occupancy',
    occupancyField,
    bySize<Share>(({ occupancy }) => occupancy),
  ),
  figure(
    '95% interval',
    formatInterval,
    bySize<Share>(({ occupancyHigh }) => occupancyHigh),
  ),
  figure('Samples', ({ observations }) => observations),
];

export const QUARTER_COLUMNS: Column<QuarterShare>[] = [
  label('From', ({ fromMs }) => formatMoment(fromMs)),
  ...SHARE_COLUMNS,
];

type ColumnName = 'name' | 'centre' | 'width' | 'latest' | 'mean' | 'max' | 'last' | 'busyFrom' | 'busyShare' | 'note';

export function channelColumns(unit?: string): Record<ColumnName, Column<MeasuredChannel>> {
  const level = (heading: string, key: 'level' | 'maxLevel' | 'latestLevel'): Column<MeasuredChannel> =>
    figure(heading, (row) => row[key]?.toFixed(1) ?? null, { unit, largestFirst: true });
  return {
    name: label('Channel', ({ name }) => name),
    centre: figure('Centre', ({ centerHz }) => formatFrequency(centerHz)),
    width: figure('Width', ({ widthHz }) => formatBandwidth(widthHz)),
    latest: level('Power', 'latestLevel'),
    mean: level('Mean', 'level'),
    max: level('Maximum', 'maxLevel'),
    last: label('Last active', ({ lastActiveMs }) => (lastActiveMs === null ? null : formatMoment(lastActiveMs))),
    busyFrom: label('Busy hour from', ({ busyHour }) => busyHour && formatMoment(busyHour.fromMs)),
    busyShare: figure('In that hour', ({ busyHour }) => busyHour && occupancyField(busyHour), {
      sortKey: ({ busyHour }) => busyHour?.occupancy ?? null,
      largestFirst: true,
    }),
    note: words('Note', ({ reason }) => reason),
  };
}

export const hasUpperBounds = ({ channels, band }: MeasuredChannels): boolean =>
  [...channels, ...channels.map(({ busyHour }) => busyHour), ...band.quarters].some((each) => each?.isUpperBound);

/** What the figures rest on. One that was never measured is null. @param formatTime default: UTC */
export function campaignFacts(
  found: MeasuredChannels,
  formatTime = formatMoment,
): [name: string, value: string | null][] {
  const { band, channels, threshold, thresholdUnit, overFloorDb, rbwHz, revisitS, longestGapS, fromMs, toMs } = found;
  const rule = overFloorDb === null ? 'fixed' : `at least ${overFloorDb} dB over the noise`;
  const gap = revisitS && longestGapS && longestGapS > 3 * revisitS ? `, at most ${formatLength(longestGapS)}` : '';
  const { busyHour } = band;
  const noHour = band.occupancy ? 'Needs a whole hour' : null;
  return [
    ['Band', band.occupancy === null ? null : `${formatOccupancy(band)} (${formatInterval(band)})`],
    ['Channels', `${band.channels} of ${channels.length} have a figure`],
    ['Busy hour', busyHour ? `${formatOccupancy(busyHour)} from ${formatTime(busyHour.fromMs)}` : noHour],
    [
      'Threshold',
      threshold === null || rbwHz === null
        ? null
        : `${threshold.toFixed(1)} ${thresholdUnit} in ${formatBandwidth(rbwHz)}, ${rule}`,
    ],
    [
      'Observed',
      fromMs === null || toMs === null
        ? null
        : `${counted(found.observations, 'sample')} in ${formatLength((toMs - fromMs) / 1000)}, from ${formatTime(fromMs)}`,
    ],
    ['Revisit', revisitS === null ? null : formatDuration(Number(revisitS.toPrecision(3))) + gap],
  ];
}

export const inSentences = (facts: ReturnType<typeof campaignFacts>): string =>
  facts.flatMap(([name, value]) => (value ? `${name}: ${value}.` : [])).join(' ');
