import { MAY_BE_GHOST } from '../../measure/ghosts';
import { formatPosition } from '../../position';
import { centerOf, widthOf } from '../../spectrum';
import { figure, label, words, type Column } from '../../table';
import { formatCenter, formatWidth, occupancyField, timeOfDay, unbroken } from '../../wording';
import type { SignalRow } from './contract';
import { whyUnresolved } from './unresolved';

type Name = 'centre' | 'width' | 'peak' | 'busy' | 'kind' | 'first' | 'last' | 'place' | 'note';

const kindOfRow = ({ kind, channels, mayBeGhost }: SignalRow): string =>
  (kind === 'hopper' ? `hopper (${channels.length})` : kind) + (mayBeGhost ? ', unconfirmed' : '');

const noteOfRow = (row: SignalRow): string | null =>
  [row.mayBeGhost && MAY_BE_GHOST, row.occupancy === null && whyUnresolved(row)].filter(Boolean).join(' ') || null;

export const signalColumns = (unit: string | undefined): Record<Name, Column<SignalRow>> => ({
  centre: figure<SignalRow>('Centre', formatCenter, { sortKey: centerOf }),
  width: figure<SignalRow>('Width', formatWidth, { sortKey: widthOf, largestFirst: true }),
  peak: figure('Peak', ({ peakLevel }) => peakLevel.toFixed(1), {
    unit,
    sortKey: ({ peakLevel }) => peakLevel,
    largestFirst: true,
  }),
  busy: figure('On air', occupancyField, {
    // In steps of 5%, so that the rows of a live table seldom change places.
    sortKey: ({ occupancy }) => (occupancy === null ? null : Math.round(20 * occupancy)),
    largestFirst: true,
  }),
  kind: label('Kind', kindOfRow),
  first: label('First', ({ firstMs }) => timeOfDay(firstMs)),
  last: label('Last', ({ lastMs }) => timeOfDay(lastMs)),
  place: words('Strongest at', ({ strongestAt: at }) => at && formatPosition(at).split(', ').map(unbroken).join(', ')),
  note: words('Note', noteOfRow),
});
