import { DRIVE_EXTENSION } from '../../../src-shared/features/drive/drive';
import type { Feature } from '../../engine/feature';

export const drive = {
  engine: () => import('./commands'),
  cli: [{ names: ['drive', 'route'], load: () => import('./cli') }],
  opens: {
    job: 'Coverage',
    task: 'Drive',
    matches: async (path): Promise<boolean> =>
      path.toLowerCase().endsWith(`.${DRIVE_EXTENSION}`) ||
      (/\.(csv|tsv|txt)(\.gz)?$/i.test(path) && (await import('./is-drive-table')).isDriveTable(path)),
    open: async (session, request): Promise<void> => (await import('./commands')).choose(session, 'shown', request),
  },
} satisfies Feature;
