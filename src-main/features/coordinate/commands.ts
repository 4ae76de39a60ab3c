import { tvPlanOf } from '../../../src-shared/channel-plans/built-in';
import type { Handlers } from '../../../src-shared/contract/parts';
import { SettingError } from '../../../src-shared/errors';
import type { coordinate } from '../../../src-shared/features/coordinate/contract';
import { excludedChannels, rangesOf, type Rules } from '../../../src-shared/features/coordinate/rules';
import { analysisOf } from '../../engine/analysis/analyze';
import { levelsKey } from '../../engine/judge/verdicts';
import { asLive } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';
import { checkSet, findSet } from './coordinate';
import { Outcome, questionOf } from './outcome';

async function coordinateList(session: Session, finds: boolean): Promise<void> {
  const { settings, workspace, open } = session;
  const coordinateTvPlan = settings.coordinateTvPlan ?? tvPlanOf(session.store.preferences.region)?.id ?? null;
  const rules: Rules = {
    ranges: rangesOf(settings),
    stepHz: settings.coordinateStepHz,
    widthHz: settings.coordinateWidthHz,
    spacingHz: settings.coordinateSpacingHz,
    productSpacingHz: settings.coordinateProductSpacingHz,
    excluded: excludedChannels(coordinateTvPlan, settings.coordinateExcluded),
  };
  const keep = workspace.use(Outcome).keeper.begin(session);
  const list = settings.coordinateList;
  const lockedHz = list.filter(({ isLocked }) => isLocked).map(({ frequencyHz }) => frequencyHz);
  // A live run goes on meanwhile, and would never be read to its end.
  const history = asLive(open)?.history;
  const scan = {
    ...(history ? { toMs: history.endMs } : analysisOf(settings)),
    threshold: settings.coordinateThreshold,
    correctorAt: open.correctors(),
  };
  const result = await session.runTask(finds ? 'Finding frequencies' : 'Checking frequencies', (work) =>
    finds
      ? findSet(open.history, lockedHz, rules, { ...scan, ...work })
      : checkSet(open.history, list, rules, { ...scan, ...work }),
  );
  const now = session.settings;
  const isSame =
    questionOf(now) === questionOf(settings) &&
    levelsKey(now) === levelsKey(settings) &&
    JSON.stringify(now.coordinateList) === JSON.stringify(list);
  if (!isSame || session.workspace !== workspace) throw new SettingError('The settings changed meanwhile. Try again.');
  // The span and the region are written out, so that the result keeps its meaning when they change.
  session.change({
    coordinateList: result.assignments.map(({ frequencyHz, isLocked }) => ({ frequencyHz, isLocked })),
    coordinateRanges: rules.ranges,
    ...(rules.excluded.length > 0 && { coordinateTvPlan }),
  });
  keep({ result, rules }, session.settings);
}

export const commands = (session: Session): Handlers<typeof coordinate.commands> => ({
  findFreeFrequencies: () => coordinateList(session, true),
  checkFrequencies: () => coordinateList(session, false),
});
