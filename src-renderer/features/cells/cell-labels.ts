import {
  cellName,
  cellRange,
  channelNames,
  MOST_NAMED_BANDS,
  type RegionalCell,
} from '../../../src-shared/features/cells/named-cells';
import { groupBy } from '../../../src-shared/lists';
import type { Label } from '../../plot/paint-labels';

/** One label for all the cells of a channel. */
export const cellLabels = (cells: readonly RegionalCell[]): Label[] =>
  [...groupBy(cells, ({ centerHz }) => centerHz).values()].map(([first, ...others]) => {
    const name = [cellName(first), ...others.map(({ pci }) => pci)].join(', ');
    const { length } = first.bands;
    const channel = length > MOST_NAMED_BANDS ? `${length} possible bands` : channelNames(first);
    const lines = [name, channel, first.isForeign ? 'unusual in this region' : null].filter((line) => line !== null);
    return { ...cellRange(first), lines };
  });
