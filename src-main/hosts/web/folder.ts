import { existsSync, lstatSync } from 'node:fs';
import { lstat, readdir } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { FolderEntry } from '../../../src-shared/contract/host';
import { FileError } from '../../../src-shared/errors';
import { freeName } from '../../files/io/fresh-path';
import { writeWhole } from '../../files/io/output-file';

const MAX_LISTED = 2000;
const MAX_UPLOAD_BYTES = 4 * 2 ** 30;

/** The one folder that the web host's window can reach. Its subfolders, links and hidden files are out of bounds. */
export class Folder {
  constructor(readonly path: string) {}

  pathOf(name: string): string {
    const plain = /^[^\\/:\p{Cc}.][^\\/:\p{Cc}]{0,200}$/u.test(name);
    const path = join(this.path, name);
    // A SigMF pair is reached through either of its names.
    const reached = [path, path.replace(/\.sigmf-\w+$/, '.sigmf-data'), path.replace(/\.sigmf-\w+$/, '.sigmf-meta')];
    if (!plain || reached.some((each) => lstatSync(each, { throwIfNoEntry: false })?.isFile() === false)) {
      throw new FileError('Only plain files in the served folder can be used.');
    }
    return path;
  }

  /** Newest first. */
  async list(): Promise<FolderEntry[]> {
    const entries = (await readdir(this.path, { withFileTypes: true })).filter(
      (entry) => entry.isFile() && !entry.name.startsWith('.'),
    );
    const listed = await Promise.all(
      entries.slice(-MAX_LISTED).map(async ({ name }) => ({ name, stats: await lstat(join(this.path, name)) })),
    );
    return listed
      .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)
      .map(({ name, stats }) => ({ name, bytes: stats.size }));
  }

  /** Never replaces a file. Returns the name that it took. */
  async receive(wanted: string, content: AsyncIterable<Buffer>): Promise<string> {
    const name = freeName(wanted, extname(wanted), (each) => existsSync(this.pathOf(each)));
    await writeWhole(this.pathOf(name), {}, async (file) => {
      let bytes = 0;
      for await (const piece of content) {
        if ((bytes += piece.length) > MAX_UPLOAD_BYTES) {
          throw new FileError('An upload may be up to 4 GiB. Put larger files in the served folder.');
        }
        await file.appendFile(piece);
      }
    });
    return name;
  }
}
