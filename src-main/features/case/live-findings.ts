import { localStamp, noteKey, type TimelineEvent } from '../../../src-shared/timeline';
import type { LiveSource } from '../../engine/live/live-source';
import type { Source } from '../../engine/source';
import type { CaseFolder } from './folder';
import { findings, writeFindings } from './kinds/findings';

/** An edit has the key of neither the note before it nor a later one. */
const keyOf = (note: TimelineEvent): string => [noteKey(note), note.replaces && noteKey(note.replaces)].join('\n');

const isEditOf = (notes: TimelineEvent[], { replaces }: TimelineEvent): boolean =>
  notes.some((note) => replaces && noteKey(note) === noteKey(replaces));

/** Keeps a live run's notes and findings that no running recording takes. Each run is one item of the case. */
export class LiveFindings {
  readonly #seen = new Set<string>();
  #kept: { path: string; notes: TimelineEvent[] } | null = null;

  /** For each case that is opened. @param source one whose notes so far belong to another visit */
  start(source: Source | null): void {
    this.#kept = null;
    for (const note of source?.history.events ?? []) this.#seen.add(keyOf(note));
  }

  /** The notes that no case has had, with their edits. */
  unkept({ history }: Source): TimelineEvent[] {
    const notes: TimelineEvent[] = [];
    for (const note of this.#freshIn(history.events)) if (!note.replaces || isEditOf(notes, note)) notes.push(note);
    return notes;
  }

  /** Says whether the case has changed. */
  async save(folder: CaseFolder, { history, recordings }: LiveSource): Promise<boolean> {
    const fresh = this.#freshIn(history.events);
    if (fresh.length === 0) return false;
    const { items } = await folder.read();
    const kept = items.some(({ path }) => path === this.#kept?.path) ? this.#kept : null;
    const recorded = recordings.recorder?.writer.path;
    const isRecorded = recorded !== undefined && folder.holds(recorded);
    const notes = [...(kept?.notes ?? [])];
    for (const note of fresh) if (note.replaces ? isEditOf(notes, note) : !isRecorded) notes.push(note);
    const hasChanged = notes.length > (kept?.notes.length ?? 0);
    const write = (path: string): Promise<void> => writeFindings(path, { instrument: history.info.instrument, notes });
    if (hasChanged && kept) {
      await folder.updateItem(kept.path, async (items, index) => {
        await write(folder.pathOf(kept.path));
        return items.with(index, { ...items[index], ...(await findings.describe(folder.pathOf(kept.path))) });
      });
    }
    if (hasChanged) {
      this.#kept = { path: kept?.path ?? (await folder.add('findings', `${localStamp()}.json`, write)), notes };
    }
    for (const note of fresh) this.#seen.add(keyOf(note));
    return hasChanged;
  }

  #freshIn(events: readonly TimelineEvent[]): TimelineEvent[] {
    return events.filter((note) => note.kind === 'note' && !this.#seen.has(keyOf(note)));
  }
}
