import { centerOf, type FrequencyRange } from '../../spectrum';
import { figure, label, words, type Column } from '../../table';
import { capitalised, formatCenter, formatRange } from '../../wording';
import type { Comparison } from './types';
import { changeName, REASONS } from './wording';

/** A change, or a range that could not be compared. */
export interface ChangeRow extends FrequencyRange {
  name: string;
  deltaDb: number | null;
  note: string | null;
}

const formatDelta = (deltaDb: number): string => `${deltaDb > 0 ? '+' : ''}${deltaDb.toFixed(1)}`;

export function changeRows({ changes, uncompared }: Comparison): ChangeRow[] {
  return [
    ...changes.map((change) => ({
      ...change,
      name: changeName(change),
      note: change.isTraffic ? 'Its level while it is on is the same.' : null,
    })),
    ...uncompared.map((range) => ({
      ...range,
      name: 'not compared',
      deltaDb: null,
      note: `${capitalised(REASONS[range.reason])}.`,
    })),
  ];
}

export const CHANGE_COLUMNS: Column<ChangeRow>[] = [
  label('Change', ({ name }) => name, { tone: ({ deltaDb }) => (deltaDb === null ? 'muted' : 'warn') }),
  figure<ChangeRow>('Centre', formatCenter, { sortKey: centerOf }),
  figure('By', ({ deltaDb }) => (deltaDb === null ? null : formatDelta(deltaDb)), {
    unit: 'dB',
    sortKey: ({ deltaDb }) => deltaDb && Math.abs(deltaDb),
    largestFirst: true,
  }),
  label<ChangeRow>('Range', formatRange, { sortKey: ({ lowHz }) => lowHz }),
  words('Note', ({ note }) => note),
];
