import type { Place } from '../../../src-shared/local-plane';
import { areApart } from '../../../src-shared/reach';
import { localStamp, noteKey, type TimelineEvent } from '../../../src-shared/timeline';
import type { LiveSource } from '../../engine/live/live-source';
import type { Source } from '../../engine/source';
import type { CaseFolder } from './folder';
import { findings, placeAt, writeFindings } from './kinds/findings';

/** An edit has the key of neither the note before it nor a later one. */
const keyOf = (note: TimelineEvent): string => [noteKey(note), note.replaces && noteKey(note.replaces)].join('\n');

const isEditOf = (notes: TimelineEvent[], { replaces }: TimelineEvent): boolean =>
  notes.some((note) => replaces && noteKey(note) === noteKey(replaces));

interface Kept {
  /** Its item, once it is written. */
  path?: string;
  place?: Place;
  notes: TimelineEvent[];
}

/** Keeps a live run's notes and findings that no running recording takes. A run has one item for each site. */
export class LiveFindings {
  readonly #seen = new Set<string>();
  #kept: Kept[] = [];

  /** For each case that is opened. @param source one whose notes so far belong to another visit */
  start(source: Source | null): void {
    this.#kept = [];
    for (const note of source?.history.events ?? []) this.#seen.add(keyOf(note));
  }

  /** The notes that no case has had, with their edits. @param isHere whether a moment was at the present site */
  unkept({ history }: Source, isHere: (timeMs: number) => boolean): TimelineEvent[] {
    const notes: TimelineEvent[] = [];
    for (const note of this.#freshIn(history.events)) {
      if (note.replaces ? isEditOf(notes, note) : isHere(note.timeMs)) notes.push(note);
    }
    return notes;
  }

  /** Says whether the case has changed. */
  async save(folder: CaseFolder, { history, recordings, positions }: LiveSource): Promise<boolean> {
    const fresh = this.#freshIn(history.events);
    if (fresh.length === 0) return false;
    const { items } = await folder.read();
    const recorded = recordings.recorder?.writer.path;
    const isRecorded = recorded !== undefined && folder.holds(recorded);
    const sites: Kept[] = this.#kept.filter((kept) => items.some(({ path }) => path === kept.path));
    const changed = new Map<Kept, TimelineEvent[]>();
    const notesOf = (site: Kept): TimelineEvent[] => changed.get(site) ?? site.notes;
    for (const note of fresh) {
      const place = placeAt(positions, note.timeMs);
      let site = sites.findLast((each) =>
        note.replaces ? isEditOf(notesOf(each), note) : !areApart(each.place, place),
      );
      if (note.replaces ? !site : isRecorded) continue;
      if (!site) sites.push((site = { notes: [] }));
      site.place ??= place;
      changed.set(site, [...notesOf(site), note]);
    }
    for (const [site, notes] of changed) {
      const write = (path: string): Promise<void> =>
        writeFindings(path, { instrument: history.info.instrument, place: site.place, notes });
      const { path } = site;
      if (path === undefined) site.path = await folder.add('findings', `${localStamp()}.json`, write);
      else {
        await folder.updateItem(path, async (items, index) => {
          await write(folder.pathOf(path));
          return items.with(index, { ...items[index], ...(await findings.describe(folder.pathOf(path))) });
        });
      }
      site.notes = notes;
      this.#kept = sites;
      for (const note of notes) this.#seen.add(keyOf(note));
    }
    for (const note of fresh) this.#seen.add(keyOf(note));
    return changed.size > 0;
  }

  #freshIn(events: readonly TimelineEvent[]): TimelineEvent[] {
    return events.filter((note) => note.kind === 'note' && !this.#seen.has(keyOf(note)));
  }
}
