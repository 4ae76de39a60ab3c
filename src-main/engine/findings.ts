// The one store of a source's findings: notes on its timeline, which reach its file as all notes do.
import { messageOf } from '../../src-shared/errors';
import { areApart } from '../../src-shared/reach';
import { deletionOf, findingIn, noteKey, standingEvents, type TimelineEvent } from '../../src-shared/timeline';
import { asLive } from './live/live-source';
import type { Source } from './source';

export const findingNotes = ({ history }: Source): TimelineEvent[] => standingEvents(history.events).filter(findingIn);

/** A folder that cannot be written to must not cost the finding. Returns why it is not stored, if it is not. */
export async function keepFinding(source: Source, note: TimelineEvent): Promise<string[]> {
  try {
    if (!findingNotes(source).some((other) => noteKey(other) === noteKey(note))) await source.addNote(note);
    return [];
  } catch (error) {
    source.history.events = [...source.history.events, note];
    return [`The names are not stored. ${messageOf(error)}`];
  }
}

/** Says whether any was deleted. */
export async function deleteFindings(source: Source, isMeant: (note: TimelineEvent) => unknown): Promise<boolean> {
  const notes = findingNotes(source).filter(isMeant);
  for (const note of notes) await source.addNote(deletionOf(note));
  return notes.length > 0;
}

/** For those that a newer finding replaces. What was found at another site stays, and so do a live run's finished recordings. */
export async function dropOutdated(source: Source, isOutdated: (note: TimelineEvent) => boolean): Promise<void> {
  const live = asLive(source);
  if (!live) return void (await deleteFindings(source, isOutdated));
  const { log } = live.positions;
  for (const note of findingNotes(live).filter(isOutdated)) {
    if (!areApart(log.at(note.timeMs), log.at(live.presentMs))) live.journal.addEvent(deletionOf(note));
  }
}
