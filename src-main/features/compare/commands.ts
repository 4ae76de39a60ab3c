import { statedFacts, type Facts } from '../../../src-shared/contract/file-work';
import type { Handlers } from '../../../src-shared/contract/parts';
import { SettingError } from '../../../src-shared/errors';
import type { compare } from '../../../src-shared/features/compare/contract';
import { Visit } from '../../../src-shared/measure/visit';
import { asLive, needLive } from '../../engine/live/live-source';
import { FileSource } from '../../engine/replay/file-source';
import type { Session } from '../../engine/session';
import { withTableMemory } from '../../engine/table-memory';
import { readChoices } from '../case/choices';
import { OpenCase } from '../case/open-case';
import { compareWith, describeVisit } from './comparison';
import { dataPathOf } from './open-reference';
import { References } from './references';
import { visitIn } from './site-visit';

export function commands(session: Session): Handlers<typeof compare.commands> {
  const references = session.use(References);
  references.restore(session);

  function restartComparison(): void {
    needLive(session).survey.visit = new Visit();
    session.workspace.revision++;
  }

  async function add(named: string, facts: Facts): Promise<void> {
    const file = await dataPathOf(named);
    const { content } = await session.runTask('Reading the reference', (work) =>
      withTableMemory(session, (memory) => references.add(session, { ...file, facts }, { ...work, ...memory })),
    );
    const { slot, drawn } = content;
    session.change({ comparedReference: slot }, false);
    session.source?.survey.passed.choose();
    // A run must not be compared with a part of itself.
    const fromMs = asLive(session.source)?.survey.visit.fromMs ?? Infinity;
    if (drawn && drawn.reference.info.endMs >= fromMs) restartComparison();
  }

  return {
    restoreReferences: () => references.restore(session),
    addReference: ({ file, ...facts }) => add(file, statedFacts(facts)),
    async addCaseReference({ path }) {
      const file = session.use(OpenCase).folder.pathOf(path);
      await add(file, statedFacts((await readChoices(file)).options ?? {}));
    },
    async keepAsReference() {
      const { open, recorded } = session;
      if (open instanceof FileSource) return add(open.path, statedFacts(open.options));
      references.freeSlot();
      await needLive(session).recordings.saveRecent(open.survey.visit.tunedMs);
      const path = session.recorded !== recorded && session.recorded.at(-1);
      if (!path) throw new SettingError('Nothing was saved, so there is no reference.');
      await add(path, {});
    },
    changeReference: (change) => references.change(session, change),
    removeReference: ({ slot }) => references.remove(session, slot),
    getChanges() {
      const { open, settings } = session;
      const compared = references.compared(settings);
      if (!compared || open.surveyShare < 1 || open.survey.visit.tunings.length === 0) return null;
      const now = visitIn(open.survey, open.history.info);
      const { comparison, pairs } = compareWith(now, compared.reference, settings.changeThresholdDb);
      return { ...comparison, about: describeVisit(now, pairs) };
    },
    restartComparison,
  };
}
