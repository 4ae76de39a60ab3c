import type { Feature } from '../../layout/feature';
import { call, engine } from '../../link';

async function tryDrive(): Promise<void> {
  // The user's own list is left as it is.
  await call('startDrive', { targets: [{ kind: 'lte', centerHz: 2120e6 }], antenna: engine.preferences.driveAntenna });
}

export const drive: Feature = {
  tasks: [
    {
      job: 'Coverage',
      name: 'Drive',
      rank: 30,
      middle: 'map',
      begin: 'Add the channels to log and start, or open a drive.',
      example: { name: 'three cells round a block', address: 'sim:drive', run: tryDrive },
      load: () => import('./Drive.svelte'),
    },
  ],
};
