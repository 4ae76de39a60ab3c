import type { Handlers } from '../../../src-shared/contract/parts';
import type { Settings } from '../../../src-shared/contract/settings';
import { SettingError } from '../../../src-shared/errors';
import type { intermod } from '../../../src-shared/features/intermod/contract';
import type { FrequencyRange } from '../../../src-shared/spectrum';
import { analysisOf } from '../../engine/analysis/analyze';
import { asLive, needLive } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';
import { withSweeper } from '../transmitters/run-commands';
import { stepAttenuator, steppedAttenuationDb } from './attenuator';
import { beginResult, recallResults } from './results';
import { rankSuspects } from './suspects';
import { describeAttenuator, describeRanking } from '../../../src-shared/features/intermod/tables';

function targetOf({ intermodTarget }: Settings): FrequencyRange {
  if (!intermodTarget) throw new SettingError('Put the marker on a signal first.');
  return intermodTarget;
}

export const commands = (session: Session): Handlers<typeof intermod.commands> => ({
  async rankSuspects() {
    const { settings, open } = session;
    const keep = beginResult(session, 'ranking');
    const { intermodCarriers: carriers, intermodOrder: order } = settings;
    const target = targetOf(settings);
    if (carriers.length === 0) throw new SettingError('Add the carriers that may be its parents first.');
    // A live run goes on meanwhile, and would never be read to its end.
    const history = asLive(open)?.history;
    const scan = history ? { fromMs: history.heldFromMs, toMs: history.endMs } : analysisOf(settings);
    const ranking = await session.runTask('Ranking suspects', (work) =>
      rankSuspects(open.history, { carriers, target, order, ...scan, ...work }),
    );
    keep(ranking, describeRanking(ranking, target, carriers));
  },
  async stepAttenuator() {
    const { settings } = session;
    const keep = beginResult(session, 'attenuator');
    const { run, lease } = needLive(session);
    const target = targetOf(settings);
    const usualDb = run.plan.applied.attenuationDb;
    const steppedDb = steppedAttenuationDb(lease.receiver.can.receiver?.attenuationsDb ?? [], usualDb);
    const result = await withSweeper(session, 'Stepping the attenuator', (_, work, attenuatedBy) =>
      stepAttenuator(attenuatedBy, { target, attenuationsDb: [usualDb ?? 0, steppedDb], ...work }),
    );
    keep(result, describeAttenuator(result, target));
  },
  recallIntermod: () => recallResults(session),
});
