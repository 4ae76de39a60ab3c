import { localStamp } from '../../../src-shared/timeline';
import type { Session } from '../../engine/session';
import { CaseFolder } from './folder';
import { OpenCase } from './open-case';
import { checkRunsAreFree, checkRunsCanEnd, runsOfOtherCase } from './run-of-case';

/** A site and a conclusion belong to one visit. The rest of the last report's text is the author's own. */
export async function startCase(session: Session, name = `Visit ${localStamp().slice(0, 10)}`): Promise<void> {
  const {
    reportTitle: title,
    reportOperator: operator,
    reportAntenna: antenna,
    reportLogo: logo,
  } = session.store.preferences;
  // A refusal must leave no empty case.
  await checkRunsCanEnd(runsOfOtherCase(session.rack));
  const report = { title, site: '', operator, antenna, conclusion: '', logo };
  await session.use(OpenCase).open(session, await CaseFolder.create(session.recordingsFolder, name, report), true);
}

/** The open case. With none, it starts one and says so. */
export async function needCase(session: Session): Promise<CaseFolder> {
  const open = session.use(OpenCase);
  if (!open.isOpen) {
    checkRunsAreFree(session.rack);
    await startCase(session);
    session.notify('info', `Started a new case, “${open.state().case?.name}”, in ${open.folder.path}`);
  }
  // A folder that was moved must not be made again where it was.
  await open.folder.read();
  return open.folder;
}
