import { existsSync } from 'node:fs';
import { z } from 'zod';
import { eventSchema } from '../../../src-shared/contract/schemas';
import { MAX_EVENTS, type TimelineEvent } from '../../../src-shared/timeline';
import { ByteFile } from '../io/byte-file';
import { withLock } from '../io/file-lock';
import { parseJson } from '../io/json';
import { decodeText } from '../io/text';
import { updateOwnFile } from '../io/output-file';
import { notesPath } from '../../recording/recording';

const MAX_NOTES_BYTES = 2 ** 26;
const notesSchema = z.object({ version: z.literal(1), notes: z.array(eventSchema).max(MAX_EVENTS) });

export async function readNotes(recordingPath: string): Promise<TimelineEvent[]> {
  if (!existsSync(notesPath(recordingPath))) return [];
  return ByteFile.use(
    notesPath(recordingPath),
    async (file) => parseJson(await decodeText(await file.read(0, MAX_NOTES_BYTES)), notesSchema, file.name).notes,
  );
}

export function appendNote(recordingPath: string, note: TimelineEvent): Promise<void> {
  return withLock(notesPath(recordingPath), async () => {
    const content = notesSchema.parse({ version: 1, notes: [...(await readNotes(recordingPath)), note] });
    await updateOwnFile(notesPath(recordingPath), `${JSON.stringify(content, null, 2)}\n`);
  });
}
