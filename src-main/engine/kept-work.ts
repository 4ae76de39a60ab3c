import {
  MAX_REMEMBERED_FILES,
  MAX_REMEMBERED_SET_UPS,
  type FileWork,
  type Hunt,
} from '../../src-shared/contract/file-work';
import { centerOf, contains, type FrequencyRange } from '../../src-shared/spectrum';
import { digestOf } from '../files/io/digest';
import type { SettingsStore } from './settings/store';

/** The work that is remembered for a file. A new file has only its digest. */
export async function recall(store: SettingsStore, path: string): Promise<FileWork> {
  const { sha256 } = await digestOf(path);
  return store.memory.files.find((file) => file.sha256 === sha256) ?? { sha256 };
}

/** The signals that the user has chosen in a source. They are remembered for its file, or for a live run's last recording. */
export class KeptWork {
  hunt: Hunt;
  #range: FrequencyRange | null = null;

  constructor(
    private readonly store: SettingsStore,
    private file: FileWork | null = null,
  ) {
    this.hunt = { marked: file?.marked ?? [], isLocated: file?.isLocated ?? false };
  }

  /** Of its file's start. */
  get sha256(): string | undefined {
    return this.file?.sha256;
  }

  /** For a recording that has just ended. Nothing is kept for a deleted one. */
  async attach(path: string, range: FrequencyRange): Promise<void> {
    this.file = await recall(this.store, path).catch(() => null);
    this.#range = range;
    if (this.hunt.marked.length > 0 || this.hunt.isLocated) this.keep({});
  }

  keep({ facts, factsName, setUp, ...hunt }: Partial<Hunt> & Pick<FileWork, 'facts' | 'factsName' | 'setUp'>): void {
    const { store, file } = this;
    this.hunt = { ...this.hunt, ...hunt };
    if (!file) return;
    const { channel } = store.settings;
    // A live run may have gone on to another band since.
    const belongs = (range: FrequencyRange | null): boolean =>
      !this.#range || (range !== null && contains(this.#range, centerOf(range)));
    this.file = {
      ...file,
      ...(facts && { facts, factsName }),
      ...(setUp && { setUp }),
      ...(belongs(channel) && { channel, isLocated: this.hunt.isLocated }),
      marked: this.hunt.marked.filter(belongs),
    };
    const others = store.memory.files.filter(({ sha256 }) => sha256 !== file.sha256);
    const files = [...others, this.file].slice(-MAX_REMEMBERED_FILES);
    const old = files.filter((each) => each.setUp).slice(0, -MAX_REMEMBERED_SET_UPS);
    store.remember({ files: files.map((each) => (old.includes(each) ? { ...each, setUp: undefined } : each)) });
  }
}
