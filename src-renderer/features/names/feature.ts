import icon from '@lucide/svelte/icons/radio-tower';
import { namesOfRow, signalName, signalRange } from '../../../src-shared/features/names/naming';
import { byFrequency, rangeAround } from '../../../src-shared/spectrum';
import { tuneExample } from '../../layout/examples';
import type { Feature } from '../../layout/feature';
import { identify } from '../../link/identify';
import { cellLabels } from '../cells/cell-labels';
import { namedCells } from '../cells/cells.svelte';
import { namedSignals } from './names.svelte';

async function tryStation(): Promise<void> {
  await tuneExample('sweep', 94.5e6, 5e6);
  await identify({ range: rangeAround(94.5e6, 200e3) });
}

export const names: Feature = {
  job: {
    name: 'Names',
    rank: 70,
    icon,
    begin: 'Click a radio channel, an FM station or a cell and identify it, or identify all in the span.',
    example: { name: 'an FM station', run: tryStation },
    load: () => import('./Names.svelte'),
    middle: 'trace',
  },
  slots: { signalRow: () => import('./IdentifyRow.svelte') },
  namesOf: (row) => namesOfRow(namedSignals(), row).map(signalName),
  labels() {
    const labels = namedSignals().map((signal) => ({ ...signalRange(signal), lines: signalName(signal).split(' · ') }));
    return [...labels, ...cellLabels(namedCells())].sort(byFrequency);
  },
};
