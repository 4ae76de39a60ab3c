// Which of a case's recordings are held against the window's reference.
import { hasClock } from '../../../src-shared/timeline';
import type { Session } from '../../engine/session';
import type { RecordingInfo } from '../../recording/recording';
import { overlapOf } from '../../../src-shared/spectrum';
import type { Reference } from '../compare/reference';
import { References } from '../compare/references';
import type { CaseFolder } from './folder';

/** References outlast a visit, and one client's report must not be held against another's site. */
export async function referenceOfCase(session: Session, folder: CaseFolder): Promise<CaseReference | null> {
  const references = session.use(References);
  references.restore(session);
  await references.restored;
  const entry = references.chosen(session.settings);
  if (!entry || !(folder.holds(entry.path) || entry.caseFolder === folder.path)) return null;
  return { path: entry.path, title: entry.title, read: entry.drawn?.reference ?? null, problem: entry.problem };
}

export interface CaseReference {
  path: string;
  title: string;
  /** Null if it could not be read. */
  read: Reference | null;
  problem: string | null;
}

/** A recording is an "after" if it is of the reference's frequencies, and began once that had ended. */
export function baselineFor(path: string, info: RecordingInfo, reference: CaseReference | null): Reference | null {
  if (!reference?.read || reference.path === path) return null;
  const { visit, info: before } = reference.read;
  const isEarlier = hasClock(info.startMs) && info.startMs < before.endMs;
  return !isEarlier && visit.tunings.some((tuning) => overlapOf(tuning, info.range)) ? reference.read : null;
}
