// Keeps a sensor's folder within its size limit.
import { lstatSync, rmSync, statfsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { FileError } from '../../../../src-shared/errors';
import { formatBytes } from '../../../../src-shared/units';
import { DAY_FILE, dayOf, EVIDENCE_FILE, NAMES } from './layout';
import { DRAFT_SUFFIX, namesIn } from './own-files';
import { sumBy } from '../../../../src-shared/lists';
import { orNull } from '../../../../src-shared/attempts';

/** Summaries and evidence leave this much of the limit to alarms, which are written without asking. */
const LOG_ROOM_BYTES = 250_000;
/** Summaries and evidence also leave this much of the disk free. */
const LEAST_FREE_BYTES = 16e6;
/** Removing a little more than is needed spares a walk through the folder at every write. */
const PRUNED_SHARE = 0.97;

interface Entry {
  path: string;
  bytes: number;
}

/** Links are not followed. */
function filesIn(folder: string, depth = 2): Entry[] {
  return namesIn(folder).flatMap((name) => {
    const path = join(folder, name);
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) return depth > 0 ? filesIn(path, depth - 1) : [];
    return stats ? { path, bytes: stats.size } : [];
  });
}

const totalOf = (files: Entry[]): number => sumBy(files, ({ bytes }) => bytes);

export class Space {
  /** An upper bound on the folder's size, which is exact after each scan of its files. */
  usedBytes: number;
  #measured = { bytes: 0, atUsedBytes: Infinity };

  constructor(
    private readonly root: string,
    private readonly maxBytes: number,
  ) {
    for (const { path } of [NAMES.evidence, NAMES.masks].flatMap((name) => filesIn(join(root, name)))) {
      if (path.endsWith(DRAFT_SUFFIX)) rmSync(path, { force: true });
    }
    this.usedBytes = totalOf(filesIn(root));
  }

  /** The folder's size, to within 2%. Writes ask for more room than they take, so `usedBytes` runs ahead of this. */
  measuredBytes(): number {
    if (Math.abs(this.usedBytes - this.#measured.atUsedBytes) > 0.02 * this.#measured.bytes) {
      // The next write reports a disk that has failed.
      orNull(() => (this.#measured = { bytes: totalOf(filesIn(this.root)), atUsedBytes: this.usedBytes }));
    }
    return this.#measured.bytes;
  }

  /** Call before a write. It removes old data as needed, and throws if there is no room even so. */
  makeRoom(bytes: number, nowMs: number): void {
    const allowedBytes = this.maxBytes - LOG_ROOM_BYTES - bytes;
    if (this.usedBytes > allowedBytes) this.#prune(allowedBytes, dayOf(nowMs));
    const { bavail, bsize, blocks } = statfsSync(this.root);
    // Some network disks state no size at all.
    if (blocks > 0 && bavail * bsize - bytes < LEAST_FREE_BYTES) {
      throw new FileError(`The disk is full: ${formatBytes(bavail * bsize)} are free.`);
    }
    this.usedBytes += bytes;
  }

  /** Earlier days' summaries go first, oldest first, and then evidence. Only files that a sensor writes are removed. */
  #prune(allowedBytes: number, today: string): void {
    const files = filesIn(this.root);
    this.usedBytes = totalOf(files);
    const matching = (folder: string, pattern: RegExp): Entry[] =>
      files
        .filter(({ path }) => dirname(path).startsWith(join(this.root, folder)) && pattern.test(basename(path)))
        .sort((a, b) => basename(a.path).localeCompare(basename(b.path)));
    const days = matching(NAMES.bands, DAY_FILE).filter(({ path }) => !basename(path).startsWith(today));
    const evidence = matching(NAMES.evidence, EVIDENCE_FILE);
    const removable = [...days, ...evidence];
    if (this.usedBytes - totalOf(removable) > allowedBytes) {
      throw new FileError(`The folder's limit of ${formatBytes(this.maxBytes)} leaves no room. Raise maxBytes.`);
    }
    for (const { path, bytes } of removable) {
      if (this.usedBytes <= PRUNED_SHARE * allowedBytes) return;
      rmSync(path, { force: true });
      this.usedBytes -= bytes;
    }
  }
}
