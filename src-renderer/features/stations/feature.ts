import { tuneExample } from '../../layout/examples';
import type { Feature } from '../../layout/feature';
import { call } from '../../link/engine.svelte';
import { labelsOf } from './labels';
import { onScreen } from './on-screen.svelte';

async function tryList(): Promise<void> {
  await tuneExample('sweep', 98e6, 22e6);
  await call('set', { rbwHz: 10e3 });
  await call('useExampleStations', {});
}

export const stations: Feature = {
  tasks: [
    {
      job: 'Channels',
      name: 'Licences',
      rank: 30,
      begin: "Import a regulator's list, and let it run. Each signal is held against the stations near by.",
      example: { name: 'an FM list', run: tryList },
      hasSmallMap: true,
      load: () => import('./Licences.svelte'),
    },
  ],
  pins: () => onScreen().pins,
  labels: () => labelsOf(onScreen().licences?.rows ?? []),
};
