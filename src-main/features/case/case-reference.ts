// A case keeps the reference of its before and after, so that its report is the same on any computer.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { messageOf } from '../../../src-shared/errors';
import { CASE_FILE, itemPathSchema, type StoredReference } from '../../../src-shared/features/case/case-file';
import type { KeptReference } from '../../../src-shared/features/compare/contract';
import { overlapOf } from '../../../src-shared/spectrum';
import { hasClock } from '../../../src-shared/timeline';
import type { OpenOptions, RecordingInfo } from '../../recording/recording';
import { withKeptReference } from '../compare/open-reference';
import { scanVisit, type SiteVisit } from '../compare/site-visit';
import type { CaseFolder } from './folder';

const OUTSIDE = "That reference is not in the case's folder.";

export interface CaseReference extends StoredReference {
  /** On this computer. Null if it lies outside the case. */
  file: string | null;
  /** Null if it could not be read. */
  read: SiteVisit | null;
  /** Then for the report of each recording. */
  warnings: string[];
}

/** A case holds no absolute path, so a file outside it is known only by its name and digest. */
export function storedReference(
  folder: CaseFolder,
  { path, title, facts, digest }: KeptReference,
  thresholdDb: number,
): StoredReference {
  const own = folder.holds(path) ? itemPathSchema.safeParse(folder.ownPathOf(path)).data : undefined;
  return { path: own ?? null, title, facts, digest, thresholdDb };
}

/** @param known gives the reference with this digest, if the window has read it already */
export async function referenceOfCase(
  folder: CaseFolder,
  options: OpenOptions,
  known?: (stored: StoredReference) => SiteVisit | null,
): Promise<CaseReference | null> {
  const { reference: stored } = await folder.read();
  if (!stored) return null;
  const { title, path } = stored;
  let file: string | null = null;
  let problem = OUTSIDE;
  let read = known?.(stored) ?? null;
  try {
    file = path && folder.pathOf(path);
    if (file && !read) {
      const { signal } = options;
      const visit = await withKeptReference({ ...stored, path: file }, options, (own) => scanVisit(own, { signal }));
      read = { ...visit, info: { ...visit.info, name: title } };
    }
  } catch (error) {
    options.signal?.throwIfAborted();
    problem = messageOf(error);
  }
  return { ...stored, file, read, warnings: read ? [] : [`It was not compared with ${title}. ${problem}`] };
}

/** The folder of the case that a recording lies in. An added one has a folder of its own there. */
export function caseAround(path: string): string | undefined {
  const parent = dirname(dirname(resolve(path)));
  return [parent, dirname(parent)].find((folder) => existsSync(join(folder, CASE_FILE)));
}

/** A recording is an "after" if it is of the reference's frequencies, and began once that had ended. */
export function baselineFor(path: string, info: RecordingInfo, reference: CaseReference | null): SiteVisit | null {
  if (!reference?.read || reference.file === path) return null;
  const { visit, info: before } = reference.read;
  const isEarlier = hasClock(info.startMs) && info.startMs < before.endMs;
  return !isEarlier && visit.tunings.some((tuning) => overlapOf(tuning, info.range)) ? reference.read : null;
}
