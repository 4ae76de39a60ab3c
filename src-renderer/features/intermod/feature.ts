import { rangeAround } from '../../../src-shared/spectrum';
import { tuneExample } from '../../layout/examples';
import type { Feature } from '../../layout/feature';
import { call, placeMarker } from '../../link';
import { paintProducts } from './paint-products';

async function tryMast(): Promise<void> {
  await tuneExample('sweep', 391e6, 20e6);
  const intermodCarriers = [390.5e6, 393e6, 396.5e6, 399e6].map((centerHz) => ({ centerHz, widthHz: 10e3 }));
  await call('set', { intermodCarriers, intermodBand: null, intermodTarget: rangeAround(384.5e6, 50e3) });
  await placeMarker(384.5e6);
}

export const intermod: Feature = {
  tasks: [
    {
      job: 'Compare',
      name: 'Intermod',
      rank: 30,
      begin: 'Add the strong carriers, click the interferer, and ask what could make it.',
      example: { name: 'a rusty mast', address: 'sim:mast', run: tryMast },
      load: () => import('./Intermod.svelte'),
    },
  ],
  paint: paintProducts,
};
