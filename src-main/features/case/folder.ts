// A case on disk. An item's files are whole before it is listed, and files that are not listed yet are found again, so
// a kill at any moment loses nothing. Every change reads the list anew under a lock, so two windows can share it.
import { existsSync, lstatSync, statSync } from 'node:fs';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { basename, dirname, extname, join, relative, sep } from 'node:path';
import { FileError, SettingError } from '../../../src-shared/errors';
import {
  CASE_FILE,
  caseFileSchema,
  isKnownKind,
  itemName,
  itemPathSchema,
  MAX_ITEMS,
  type CaseFile,
  type CaseItem,
  type ItemFacts,
  type KindName,
} from '../../../src-shared/features/case/case-file';
import type { ReportDetails } from '../../../src-shared/features/report/details';
import { failsAs } from '../../files/io/byte-file';
import { withLock } from '../../files/io/file-lock';
import { freeName } from '../../files/io/fresh-path';
import { useOf } from '../../files/io/in-use';
import { markServed } from '../../files/io/served-folder';
import { portableName } from '../../files/io/windows-names';
import { Turns } from '../../recording/work';
import { KINDS } from './kinds';
import { readJson, writeJson } from './stored-json';

/** Drafts, locks, files that were set aside, and what file managers leave. */
const NO_ITEM = /\.(part|old|lock)$|^(thumbs\.db|desktop\.ini)$/i;

/** A name that is valid everywhere, and that differs from those taken by more than its case. */
function portableFreeName(wanted: string, taken: string[], hasExtension = false): string {
  const name = portableName(wanted);
  const lowered = new Set(taken.map((each) => each.toLowerCase()));
  return freeName(name, hasExtension ? extname(name) : '', (each) => lowered.has(each.toLowerCase()));
}

const makeFolder = (path: string): Promise<unknown> => mkdir(path, { recursive: true }).catch(failsAs('written', path));

const newItem = (kind: KindName, path: string, facts: ItemFacts): CaseItem => ({
  kind,
  path,
  caption: '',
  inReport: true,
  ...facts,
});

type Change = (content: CaseFile) => CaseFile | Promise<CaseFile>;

export class CaseFolder {
  /** This window's changes, which are made in the order in which they were asked for. */
  readonly changes = new Turns();
  readonly #listPath: string;
  #known: { mark: string; content: CaseFile } | null = null;

  /** @param isServed whether it lies in a served folder, whose links are never followed */
  constructor(
    readonly path: string,
    private readonly isServed = false,
  ) {
    this.#listPath = join(path, CASE_FILE);
    if (isServed) markServed(path);
  }

  /** Makes a case in a new folder, and gives that folder's path. */
  static async create(parent: string, name: string, report: ReportDetails): Promise<string> {
    await makeFolder(parent);
    const path = join(parent, portableFreeName(name, await readdir(parent)));
    // Of two windows that chose one name at once, the second is refused.
    await mkdir(path).catch(failsAs('written', path));
    await writeJson(join(path, CASE_FILE), { name, report, items: [] });
    return path;
  }

  /** The same object for as long as the file stays the same. */
  async read(): Promise<CaseFile> {
    const stats = statSync(this.#listPath, { bigint: true, throwIfNoEntry: false });
    if (!stats) throw new FileError(`The case is no longer in ${this.path}. If it was moved, open it there.`);
    const mark = [stats.ino, stats.mtimeNs, stats.size].join();
    if (this.#known?.mark !== mark) this.#known = { mark, content: await readJson(this.#listPath, caseFileSchema) };
    return this.#known.content;
  }

  /** Where a path of the case lies on this computer. */
  pathOf(own: string): string {
    let path = this.path;
    for (const name of own.split('/')) {
      if (this.isServed) markServed(path);
      path = join(path, name);
      if (this.isServed && lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
        throw new FileError(`${name} is a link. Only plain files in the served folder can be used.`);
      }
    }
    if (this.isServed) markServed(path);
    return path;
  }

  /** The opposite of `pathOf`. */
  ownPathOf(path: string): string {
    return relative(this.path, path).split(sep).join('/');
  }

  holds(path: string): boolean {
    return path.startsWith(this.path + sep);
  }

  isMissing({ path }: CaseItem): boolean {
    return !existsSync(join(this.path, path));
  }

  update(change: Change): Promise<void> {
    return this.changes.take(() => this.#update(change));
  }

  async #update(change: Change): Promise<void> {
    await this.read();
    await withLock(this.#listPath, async () => {
      // Some disks keep times to 2 s, so an equal mark is not enough to write on.
      this.#known = null;
      const content = await change(await this.read());
      await writeJson(this.#listPath, caseFileSchema.parse(content));
      this.#known = null;
    });
  }

  /** Changes the list around one item. */
  updateItem(
    path: string,
    change: (items: CaseItem[], index: number) => CaseItem[] | Promise<CaseItem[]>,
  ): Promise<void> {
    return this.update(async (content) => {
      const index = content.items.findIndex((item) => item.path === path);
      if (index < 0) throw new SettingError('That item has been deleted meanwhile.');
      return { ...content, items: await change(content.items, index) };
    });
  }

  /** A folder of its own for files that take long to write. It is removed unless `use` has renamed it. */
  async withDraft<T>(kind: KindName, use: (draft: string) => Promise<T>): Promise<T> {
    this.#checkRoom(await this.read());
    const draft = this.pathOf(`${KINDS[kind].folder}/${Math.random().toString(16).slice(2, 10)}.part`);
    await makeFolder(draft);
    return use(draft).finally(() => rm(draft, { recursive: true, force: true }));
  }

  /**
   * Gives the new item's path.
   * @param place puts the files at a free name like the wanted one. It may name a file in there as the item.
   */
  async add(kind: KindName, wanted: string, place: (path: string) => Promise<string | void>): Promise<string> {
    const { folder, describe } = KINDS[kind];
    let own = '';
    await this.update(async (content) => {
      this.#checkRoom(content);
      await makeFolder(this.pathOf(folder));
      // A missing item keeps its name, in case it comes back.
      const taken = [
        ...(await readdir(this.pathOf(folder))),
        ...content.items.flatMap(({ path }) => (path.startsWith(`${folder}/`) ? path.split('/')[1] : [])),
      ];
      const free = this.pathOf(`${folder}/${portableFreeName(wanted, taken, true)}`);
      const path = (await place(free)) ?? free;
      own = this.ownPathOf(path);
      return { ...content, items: [...content.items, newItem(kind, own, await describe(path))] };
    });
    return own;
  }

  /** Lists the items that lie in the folder unlisted: finished recordings, what a kill left, and files put there by hand. */
  async adopt(): Promise<void> {
    const { items } = await this.read();
    const listed = new Set(items.map(({ path }) => path));
    const found: CaseItem[] = [];
    for (const kind of Object.keys(KINDS) as KindName[]) {
      for (const own of await this.#unlisted(kind, listed)) {
        // One that cannot be read is listed too, and the report then says why it is not there.
        const facts = await KINDS[kind].describe(this.pathOf(own)).catch(() => ({ about: 'It cannot be read.' }));
        found.push(newItem(kind, own, facts));
      }
    }
    if (found.length === 0) return;
    this.#checkRoom({ items }, found.length);
    await this.update((content) => {
      const isNew = (item: CaseItem): boolean =>
        !this.isMissing(item) && !content.items.some(({ path }) => path === item.path);
      return { ...content, items: [...content.items, ...found.filter(isNew)] };
    });
  }

  /** Deletes an item and its files. */
  async delete(own: string): Promise<void> {
    await this.updateItem(own, async (items, index) => {
      const item = items[index];
      if (!isKnownKind(item.kind)) throw new SettingError('This kind of item needs a later Fieldsweep.');
      const path = this.pathOf(own);
      if ([path, ...(item.data ?? []).map((name) => join(path, name))].some(useOf)) {
        throw new SettingError(`${itemName(item)} is open. Connect, or open another file, and then delete it.`);
      }
      // An added file lies in a folder of its own, with all that belongs to it.
      const hasOwnFolder = own.split('/').length > 2;
      const paths = hasOwnFolder ? [dirname(path)] : [path, ...((await KINDS[item.kind].companions?.(path)) ?? [])];
      for (const each of paths) {
        await rm(this.pathOf(this.ownPathOf(each)), { recursive: true, force: true, maxRetries: 9 }).catch(
          failsAs('written', each),
        );
      }
      return items.filter((each) => each !== item);
    });
    // A snapshot's trace lies in the item's folder.
    const wasReference = `${(await this.read()).reference?.path}/`.startsWith(`${own}/`);
    if (wasReference) await this.update((content) => ({ ...content, reference: undefined }));
  }

  async #unlisted(kind: KindName, listed: Set<string>): Promise<string[]> {
    const { folder, isItem } = KINDS[kind];
    if (!existsSync(this.pathOf(folder))) return [];
    const entries = await readdir(this.pathOf(folder), { withFileTypes: true }).catch(failsAs('read', folder));
    return entries
      .flatMap((entry) => {
        const own = `${folder}/${entry.name}`;
        const isPlain = (entry.isFile() || entry.isDirectory()) && !NO_ITEM.test(basename(own));
        const mayBeItem = isPlain && !listed.has(own) && itemPathSchema.safeParse(own).success;
        return mayBeItem && isItem(this.pathOf(own), entry.isDirectory()) ? own : [];
      })
      .sort();
  }

  #checkRoom({ items }: Pick<CaseFile, 'items'>, more = 1): void {
    if (items.length + more <= MAX_ITEMS) return;
    throw new SettingError(`A case may have up to ${MAX_ITEMS} items. Delete some, or start another case.`);
  }
}
