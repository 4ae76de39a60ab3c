import type { Feature } from '../../engine/feature';

export const channels = {
  engine: () => import('./commands'),
  follow(session) {
    // A plan is counted from the first sweep on, whichever job is shown.
    if (session.settings.channelPlan) void import('./campaign-keeper').then(({ keeperOf }) => keeperOf(session));
  },
  cli: [{ names: ['channels', 'plans'], load: () => import('./cli') }],
  report: () => import('./report'),
} satisfies Feature;
