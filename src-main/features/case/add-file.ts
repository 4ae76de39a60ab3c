// Copies a recording into a case. It gets a folder of its own, where it keeps its name: a raw file's states its facts.
import { createReadStream, existsSync } from 'node:fs';
import { stat, utimes } from 'node:fs/promises';
import { basename, dirname, join, parse } from 'node:path';
import { failsAs } from '../../files/io/byte-file';
import { renameFile } from '../../files/io/held-file';
import { writeWhole } from '../../files/io/output-file';
import { checkServable } from '../../files/io/served-folder';
import { portableName } from '../../files/io/windows-names';
import { openedPathOf } from '../../files/open';
import { notesPaths } from '../../recording/recording';
import { partOfWork, type WorkOptions } from '../../recording/work';
import type { CaseFolder } from './folder';
import { otherHalfOf } from './pairs';

async function copyFile(from: string, to: string, { signal, onProgress }: WorkOptions): Promise<void> {
  checkServable(from);
  const { size, atime, mtime } = await stat(from).catch(failsAs('read', from));
  await writeWhole(to, {}, async (file) => {
    const stream = createReadStream(from, { highWaterMark: 2 ** 22 });
    for await (const piece of stream as AsyncIterable<Buffer>) {
      signal?.throwIfAborted();
      await file.appendFile(piece);
      onProgress?.(stream.bytesRead / size);
    }
  });
  await utimes(to, atime, mtime);
}

/** Gives the new item's path. @param addBeside writes more files beside the copy, before it is listed */
export function addFile(
  folder: CaseFolder,
  opened: string,
  work: WorkOptions,
  addBeside: (copy: string) => Promise<void>,
): Promise<string> {
  const path = openedPathOf(opened);
  const name = portableName(basename(path));
  return folder.withDraft('recording', async (draft) => {
    // Notes come last, since writing a recording sets aside those of its name.
    const files = [path, ...(await otherHalfOf(path)), ...notesPaths(path).filter((each) => existsSync(each))];
    for (const [index, file] of files.entries()) {
      await copyFile(file, join(draft, portableName(basename(file))), partOfWork(work, index, files.length));
    }
    await addBeside(join(draft, name));
    return folder.add('recording', parse(name).name.slice(0, 40).replaceAll('.', '_'), async (own) => {
      await renameFile(draft, own).catch(failsAs('written', dirname(own)));
      return join(own, name);
    });
  });
}
