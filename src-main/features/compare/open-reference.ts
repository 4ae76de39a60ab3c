import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { FileError } from '../../../src-shared/errors';
import type { KeptReference } from '../../../src-shared/features/compare/contract';
import { digestOf } from '../../files/io/digest';
import { openRecording } from '../../files/open';
import type { OpenOptions, Recording } from '../../recording/recording';
import { readSnapshot, SNAPSHOT_FILE } from '../case/snapshot-file';

/** A snapshot is named by its folder or its snapshot.json, and stands for its main trace. */
export async function dataPathOf(path: string): Promise<{ path: string; title: string }> {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  if (!isFolder && basename(path) !== SNAPSHOT_FILE) return { path, title: basename(path) };
  const folder = isFolder ? path : dirname(path);
  const data = (await readSnapshot(folder)).data.at(0);
  if (!data) throw new FileError('This snapshot holds no data to compare with.');
  return { path: join(folder, data.file), title: `Snapshot ${basename(folder)}` };
}

export async function withReference<T>(
  named: string,
  options: OpenOptions,
  use: (recording: Recording) => Promise<T>,
): Promise<T> {
  const { path, title } = await dataPathOf(named);
  const recording = await openRecording(path, options);
  if (path !== named) recording.info.name = title;
  return use(recording).finally(() => recording.close());
}

/** Analyzers and scripts reuse their file names, and today's data under the old name would show no change. */
export async function withKeptReference<T>(
  { path, title, facts, digest }: Pick<KeptReference, 'path' | 'title' | 'facts' | 'digest'>,
  options: OpenOptions,
  use: (recording: Recording) => Promise<T>,
): Promise<T> {
  if ((await digestOf(path, digest.bytes)).sha256 !== digest.sha256) {
    throw new FileError(`${title} has been replaced since it became a reference. Remove it, and add the right file.`);
  }
  return withReference(path, { ...facts, ...options }, use);
}
