// A transmission's WAV file. Its header holds its facts, and is kept true as the file grows, so a kill loses a second at most.
import { open, readdir, stat, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { flagsSchema, placeSchema } from '../../../src-shared/contract/schemas';
import { MODULATIONS } from '../../../src-shared/demodulation';
import { MODULATION_NAMES } from '../../../src-shared/features/listen/station';
import type { Transmission } from '../../../src-shared/features/listen/transmission';
import { DISPLAY_UNITS } from '../../../src-shared/measure/corrections';
import { formatStamp, hasClock } from '../../../src-shared/timeline';
import { formatLevel } from '../../../src-shared/units';
import { megahertzName } from '../../../src-shared/channel-plans/plan';
import { instrumentSchema } from '../../files/formats/stored-context';
import { audioHeader } from '../../files/formats/wav/audio';
import { chunk } from '../../files/formats/wav/riff';
import { ByteFile } from '../../files/io/byte-file';
import { parseJson } from '../../files/io/json';

const FACTS_CHUNK = 'fswa';
const FACTS_BYTES = 2048;
const COMMENT_BYTES = 128;
/** After "RIFF", "WAVE" and the format. */
const FACTS_AT = 36;
const MAX_SOURCE_CHARS = 200;
/** Five minutes are 29 MB. */
const MAX_CLIP_BYTES = 32 * 2 ** 20;

const figure = z.number().nullable();
const factsSchema = z.object({
  timeMs: z.number(),
  durationS: z.number().min(0),
  frequencyHz: z.number(),
  modulation: z.enum(MODULATIONS),
  widthHz: z.number(),
  level: z.number(),
  unit: z.enum(DISPLAY_UNITS),
  tone: z.string().max(10).nullable(),
  isPart: z.boolean(),
  flags: flagsSchema,
  carrierHz: figure,
  deviationHz: figure,
  depth: figure,
  /** The name of the file or the receiver. */
  source: z.string(),
  instrument: instrumentSchema.nullable(),
  place: placeSchema.nullable(),
  squelch: z.object({ level: figure, tone: z.string().nullable() }),
});
export type ClipFacts = z.infer<typeof factsSchema>;
export type Circumstances = Omit<ClipFacts, keyof Transmission>;

/** Such as "2027-01-02_06-50-01.3Z_124.350MHz.wav", so that a folder sorts by time. */
export function clipName({ timeMs, frequencyHz }: Transmission): string {
  const stamp = formatStamp(timeMs).slice(0, 21).replace('T', '_').replaceAll(':', '-');
  const time = hasClock(timeMs) ? `${stamp}Z` : `${(timeMs / 1000).toFixed(1).padStart(7, '0')}s`;
  return `${time}_${megahertzName(frequencyHz)}MHz.wav`;
}

function padded(text: string, bytes: number, filler: string): Buffer {
  const field = Buffer.alloc(bytes, filler);
  field.write(text);
  return field;
}

/** Its length never changes. Any player shows the comment. */
export function clipHeader(facts: Transmission & Circumstances, dataBytes: number): Buffer {
  const { timeMs, frequencyHz, modulation, level, unit, source, instrument } = facts;
  const when = hasClock(timeMs) ? formatStamp(timeMs) : `${(timeMs / 1000).toFixed(2)} s`;
  const how = `${MODULATION_NAMES[modulation]}, ${formatLevel(level, 1)} ${unit}${instrument?.simulated ? ', simulated' : ''}`;
  const comment = padded(`${when}, ${megahertzName(frequencyHz)} MHz, ${how}`, COMMENT_BYTES, '\0');
  return audioHeader(dataBytes, [
    chunk(
      FACTS_CHUNK,
      padded(JSON.stringify({ ...facts, source: source.slice(0, MAX_SOURCE_CHARS) }), FACTS_BYTES, ' '),
    ),
    chunk('LIST', Buffer.concat([Buffer.from('INFO'), chunk('ICMT', comment)])),
  ]);
}

/** Two may begin at one time and frequency, where a receiver's clock was set back. */
export async function createClip(folder: string, name: string, copy = 1): Promise<FileHandle> {
  return open(join(folder, copy > 1 ? name.replace(/\.wav$/, `_${copy}.wav`) : name), 'wx').catch(
    (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EEXIST') throw error;
      return createClip(folder, name, copy + 1);
    },
  );
}

const readFacts = (path: string): Promise<ClipFacts> =>
  ByteFile.use(path, async (file) => {
    if (file.size < FACTS_AT + 8 + FACTS_BYTES || file.text(FACTS_AT, 4) !== FACTS_CHUNK) {
      throw file.error('it was not written by Record audio.');
    }
    return parseJson(file.peek(FACTS_AT + 8, FACTS_BYTES), factsSchema, file.name);
  });

export const readClip = (path: string): Promise<Uint8Array> =>
  ByteFile.use(path, async (file) => {
    if (file.size > MAX_CLIP_BYTES) throw file.error('it is over 32 MiB.');
    return new Uint8Array(await file.read(0, file.size));
  });

export const isClipName = (name: string): boolean => /^[^.].*\.wav$/i.test(name);

/** The window lists a folder again after every transmission, and only the last few have changed. */
const known = new Map<string, { mark: string; facts: ClipFacts | null }>();
const MAX_KNOWN = 20_000;

/** In order of time. `unread` names the WAV files that state no facts. */
export async function clipsIn(folder: string): Promise<{ clips: (ClipFacts & { name: string })[]; unread: string[] }> {
  const clips: (ClipFacts & { name: string })[] = [];
  const unread: string[] = [];
  if (known.size > MAX_KNOWN) known.clear();
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (!entry.isFile() || !isClipName(entry.name)) continue;
    const path = join(folder, entry.name);
    const { size, mtimeMs } = await stat(path);
    const mark = `${size} ${mtimeMs}`;
    if (known.get(path)?.mark !== mark) known.set(path, { mark, facts: await readFacts(path).catch(() => null) });
    const facts = known.get(path)?.facts;
    if (facts) clips.push({ ...facts, name: entry.name });
    else unread.push(entry.name);
  }
  return { clips: clips.sort((a, b) => a.timeMs - b.timeMs), unread };
}
