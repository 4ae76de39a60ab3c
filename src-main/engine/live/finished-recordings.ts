import { existsSync } from 'node:fs';
import {
  deletionOf,
  isNote,
  MAX_EVENTS,
  type NoteRef,
  type Stretch,
  type TimelineEvent,
} from '../../../src-shared/timeline';
import { appendNote } from '../../files/store/notes-file';

/** The stretch that a file holds. Null if none was left. */
export type Finished = (Stretch & { path: string }) | null;

const touches = ({ fromMs, toMs }: Stretch, { timeMs, endMs = timeMs }: NoteRef): boolean =>
  endMs >= fromMs && timeMs <= toMs;

/** The event that a file gets for a note, if any. A note that was moved out of its stretch is deleted there. */
function noteFor(file: Stretch, note: TimelineEvent): TimelineEvent | null {
  const { replaces } = note;
  // A file also holds the findings from before its start.
  const mayBeEarlier = replaces !== undefined && (note.text === '' || !isNote(note));
  if (touches(file, note) || (mayBeEarlier && note.timeMs <= file.toMs)) return note;
  return replaces && touches(file, replaces) ? deletionOf(replaces) : null;
}

/** The files that a live run has left. Notes that are made on their stretches afterwards go beside them. */
export class FinishedRecordings {
  #files: Promise<Finished>[] = [];

  /** Call it as soon as the recording takes no more, though its file may still be closing. */
  add(file: Promise<Finished>): void {
    this.#files = [...this.#files, file].slice(-MAX_EVENTS);
  }

  /** Resolves once all of them are closed. */
  get closed(): Promise<unknown> {
    return Promise.allSettled(this.#files);
  }

  async addNote(note: TimelineEvent): Promise<void> {
    for (const file of await Promise.all(this.#files)) {
      const told = file && noteFor(file, note);
      if (told && existsSync(file.path)) await appendNote(file.path, told);
    }
  }
}
