import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { z } from 'zod';
import { MAX_EVENTS, type TimelineEvent } from '../../../src-shared/timeline';
import { ByteFile } from '../io/byte-file';
import { digestOf } from '../io/digest';
import { withLock } from '../io/file-lock';
import { jsonIn } from '../io/json-file';
import { setNotesAside, updateOwnFile } from '../io/output-file';
import { notesPath, notesPaths } from '../../recording/recording';
import { eventSchema } from '../../../src-shared/contract/events';

const MAX_NOTES_BYTES = 2 ** 26;
const notesSchema = z.object({
  version: z.literal(1),
  /** The recording that they were made on. */
  of: z.object({ bytes: z.int().positive(), sha256: z.string() }).optional(),
  notes: z.array(eventSchema).max(MAX_EVENTS),
});

/** Null if they were made on another recording of that name. */
async function readOwn(path: string, recordingPath: string): Promise<TimelineEvent[] | null> {
  if (!existsSync(path)) return [];
  const { of, notes } = await ByteFile.use(path, (file) => jsonIn(file, notesSchema, MAX_NOTES_BYTES));
  return !of || (await digestOf(recordingPath, of.bytes)).sha256 === of.sha256 ? notes : null;
}

export async function readNotes(recordingPath: string): Promise<{ notes: TimelineEvent[]; warnings: string[] }> {
  const paths = notesPaths(recordingPath);
  const lists = await Promise.all(paths.map((path) => readOwn(path, recordingPath)));
  return {
    notes: lists.flatMap((notes) => notes ?? []),
    warnings: paths
      .filter((_, index) => !lists[index])
      .map((path) => `${basename(path)} was made on another file of this name, so its notes are left out.`),
  };
}

export function appendNote(recordingPath: string, note: TimelineEvent): Promise<void> {
  const path = notesPath(recordingPath);
  return withLock(path, async () => {
    const earlier = await readOwn(path, recordingPath);
    if (!earlier) await setNotesAside([path]);
    const of = await digestOf(recordingPath);
    const content = notesSchema.parse({ version: 1, of, notes: [...(earlier ?? []), note] });
    await updateOwnFile(path, `${JSON.stringify(content, null, 2)}\n`);
  });
}
