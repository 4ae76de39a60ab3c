// A drive's own log: a line of JSON for its heading, and one for each reading. docs/stored-data.md specifies it.
import { basename } from 'node:path';
import { z } from 'zod';
import { orNull } from '../../../src-shared/attempts';
import { SettingError } from '../../../src-shared/errors';
import { targetsSchema } from '../../../src-shared/features/drive/contract';
import {
  channelOf,
  MAX_READINGS,
  pciName,
  pciOf,
  type Drive,
  type Reading,
} from '../../../src-shared/features/drive/drive';
import { FLAGS, type Flag } from '../../../src-shared/flags';
import { DISPLAY_UNITS } from '../../../src-shared/measure/corrections';
import { rounded } from '../../../src-shared/table';
import { failsAs, type ByteFile } from '../../files/io/byte-file';
import { parseJson } from '../../files/io/json';
import { openGrowing, type GrowingFile, type WriteOptions } from '../../files/io/output-file';
import { forEachLine, textHead } from '../../files/io/text';
import { LeftOut } from '../../files/tables/row-stream';
import { warningsWith } from '../../recording/recording';
import type { WorkOptions } from '../../recording/work';
import type { LogHeading } from './logger';

const FORMAT = 'fieldsweep-drive';
const VERSION = 1;
/** A kill loses nothing that was written. A power cut loses this much. */
const SYNC_EVERY_MS = 5000;
const MAX_LINE_CHARS = 10_000;

const text = z.string().max(4000);
const headingSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION, 'needs a later Fieldsweep'),
  unit: z.enum(DISPLAY_UNITS),
  targets: targetsSchema.min(1),
  setUp: z.object({
    instrument: z.object({
      model: text,
      serial: text,
      firmware: text,
      simulated: z.boolean().optional(),
      calibrationDb: z.number().optional(),
      acceptsVendorLevel: z.boolean().optional(),
    }),
    gainDb: z.number().nullable(),
    corrections: text,
    correctionsKey: text,
    antenna: text,
  }),
});

const decibels = z.number().min(-500).max(500);
const lineSchema = z.object({
  timeMs: z.number().min(0).max(8e15),
  latitude: z.number().nullable(),
  longitude: z.number().nullable(),
  channel: z.int().min(0),
  /** The PCI, the level, the RSRQ and the SINR. */
  heard: z.array(z.tuple([z.int().nullable(), decibels, decibels.nullable(), decibels.nullable()])).nullable(),
  floor: decibels.nullable(),
  flags: z.array(z.enum(Object.keys(FLAGS) as Flag[])).optional(),
  attenuationDb: decibels.optional(),
});

function lineOf({ timeMs, latitude, longitude, channel, heard, floor, flags, attenuationDb }: Reading): string {
  const decibelsOf = (value: number | null): number | null => rounded(value ?? NaN, 2);
  return JSON.stringify({
    timeMs: rounded(timeMs, 0),
    latitude: rounded(latitude, 7),
    longitude: rounded(longitude, 7),
    channel,
    heard:
      heard &&
      heard.map(({ cell, level, rsrqDb, sinrDb }) => [
        cell ? pciOf(cell) : null,
        ...[level, rsrqDb, sinrDb].map(decibelsOf),
      ]),
    floor: decibelsOf(floor),
    flags: flags?.length ? flags : undefined,
    attenuationDb,
  });
}

/** Null for a line that is damaged. */
function readingIn(line: string): Reading | null {
  const { data } = lineSchema.safeParse(line.length < MAX_LINE_CHARS && orNull((): unknown => JSON.parse(line)));
  if (!data) return null;
  const heard = data.heard?.map(([pci, level, rsrqDb, sinrDb]) => ({
    cell: pci === null ? '' : pciName(pci),
    level,
    rsrqDb,
    sinrDb,
  }));
  return { ...data, latitude: data.latitude ?? NaN, longitude: data.longitude ?? NaN, heard: heard ?? null };
}

const emptyDrive = (name: string, { unit, targets, setUp }: LogHeading): Drive => ({
  name,
  unit,
  channels: targets.map(channelOf),
  readings: [],
  setUp,
  warnings: warningsWith({ instrument: setUp.instrument, warnings: [] }),
});

export const isOwnLog = (head: string): boolean => /^\s*\{/.test(head) && head.includes(FORMAT);

/** The time of a log's first reading, without reading the rest. NaN for any other file. */
export async function startOfLog(file: ByteFile): Promise<number> {
  const [heading, first = ''] = (await textHead(file)).split('\n');
  return (isOwnLog(heading) ? readingIn(first)?.timeMs : undefined) ?? NaN;
}

export async function readOwnLog(file: ByteFile, work: WorkOptions): Promise<Drive> {
  let drive: Drive | undefined;
  const damaged = new LeftOut();
  await forEachLine(file, work, (line, number) => {
    if (!drive) return void (drive = emptyDrive(file.name, parseJson(line, headingSchema, file.name)));
    // Another drive's readings would be taken for this one's channels.
    if (isOwnLog(line)) throw file.error(`line ${number} starts another drive. Split the file there.`);
    const reading = readingIn(line);
    if (!reading || reading.channel >= drive.channels.length) return damaged.add(number);
    if (drive.readings.push(reading) > MAX_READINGS) throw file.error(`it has over ${MAX_READINGS} readings.`);
  });
  if (!drive?.readings.length) throw file.error('it holds no readings.');
  drive.warnings.push(...damaged.warnings('cut short or damaged'));
  return drive;
}

/** Writes each reading as it comes. A log with none is removed. */
export class LogWriter {
  #syncedMs = performance.now();

  private constructor(
    readonly path: string,
    /** As the file would be read. */
    readonly drive: Drive,
    private readonly output: GrowingFile,
  ) {}

  static async start(path: string, heading: LogHeading, options: WriteOptions = {}): Promise<LogWriter> {
    const writer = new LogWriter(path, emptyDrive(basename(path), heading), await openGrowing(path, options));
    await writer
      .#append(JSON.stringify({ format: FORMAT, version: VERSION, ...heading }))
      .catch(async (error: unknown) => {
        await writer.close();
        throw error;
      });
    return writer;
  }

  async add(reading: Reading): Promise<void> {
    const { readings } = this.drive;
    if (readings.length === MAX_READINGS) throw new SettingError(`A log holds up to ${MAX_READINGS} readings.`);
    const line = lineOf(reading);
    const stored = readingIn(line);
    if (!stored) return;
    await this.#append(line);
    if (readings.length === 0) await this.output.keep();
    readings.push(stored);
    if (performance.now() - this.#syncedMs < SYNC_EVERY_MS) return;
    this.#syncedMs = performance.now();
    await this.output.file.datasync().catch(failsAs('written', this.path));
  }

  async close(): Promise<void> {
    const { file } = this.output;
    await file
      .datasync()
      .finally(() => file.close())
      .finally(() => this.output.finish())
      .catch(failsAs('written', this.path));
  }

  #append(line: string): Promise<void> {
    return this.output.file.appendFile(`${line}\n`).catch(failsAs('written', this.path));
  }
}
