// What the user has said of a recording and chosen in it. It lies beside the recording, so that it moves with the case.
import { existsSync } from 'node:fs';
import { z } from 'zod';
import { factsSchema, huntSchema } from '../../../src-shared/contract/file-work';
import { settingsSchema, type Settings } from '../../../src-shared/contract/settings';
import { FixLog } from '../../../src-shared/fix-log';
import { recall } from '../../engine/kept-work';
import type { FileSource } from '../../engine/replay/file-source';
import type { Session } from '../../engine/session';
import type { Positions } from '../../engine/source';
import { fixLogOf, fixSchema, storedFixes } from '../../files/formats/stored-context';
import { discardFile } from '../../files/io/held-file';
import { withLock } from '../../files/io/file-lock';
import { correctorFrom } from '../../recording/recorded-corrections';
import type { OpenOptions, Recording } from '../../recording/recording';
import type { WorkOptions } from '../../recording/work';
import { readJson, writeJson } from './stored-json';

/** The settings that a report rests on. The unit, the offset and the tables are those of the recording's end. */
const reportedSchema = z.object(
  settingsSchema.pick({
    channel: true,
    limits: true,
    standard: true,
    adjacent: true,
    transmitterDbm: true,
    unit: true,
    offsetDb: true,
    corrections: true,
    rbwHz: true,
    window: true,
    detectOverFloorDb: true,
    detectLevel: true,
    occupancyChannelHz: true,
    occupancyCenterHz: true,
    channelPlan: true,
    shadowingM: true,
  }).shape,
);
const REPORTED = Object.keys(reportedSchema.shape) as (keyof z.infer<typeof reportedSchema>)[];

/** A new way to open a file does not compile until it is stored here. */
const optionsSchema = z.object({
  ...factsSchema.shape,
  swapIq: z.boolean().optional(),
  channel: z.int().min(0).optional(),
  traceRbwHz: z.number().positive().optional(),
  acceptVendorLevel: z.boolean().optional(),
} satisfies Record<
  Exclude<keyof OpenOptions, keyof WorkOptions | 'acceptedSerials' | 'firstLook' | 'recallChoices' | 'onTable'>,
  z.ZodType
>);

const choicesSchema = huntSchema.partial().extend({
  /** What the file does not state. */
  options: optionsSchema.optional(),
  settings: reportedSchema.partial().optional(),
});
export type Choices = z.infer<typeof choicesSchema>;

const positionsSchema = z.object({
  origin: z.enum(['log', 'hand']),
  warnings: z.array(z.string()),
  fixes: z.array(fixSchema),
});

export const choicesPath = (path: string): string => `${path}.choices.json`;
export const positionsPath = (path: string): string => `${path}.positions.json`;

export const readChoices = async (path: string): Promise<Choices> =>
  existsSync(choicesPath(path)) ? readJson(choicesPath(path), choicesSchema) : {};

/** Changes only what is given, so that another window's other choices stay. */
export const saveChoices = (path: string, change: Choices): Promise<void> =>
  withLock(choicesPath(path), async () => {
    const stored = await readChoices(path);
    await writeJson(choicesPath(path), { ...stored, ...change, settings: { ...stored.settings, ...change.settings } });
  });

/** As they stand for the open file. */
export function choicesIn({ settings, work }: Session, source: FileSource): Choices {
  const { unit, offsetDb, corrections } = source.correctors(settings)(Infinity).settings;
  const atEnd: Settings = { ...settings, unit, offsetDb, corrections };
  // An acceptance is stored with this computer's settings, which another computer does not have.
  const isAccepted = source.history.info.instrument?.acceptsVendorLevel;
  return {
    ...work.hunt,
    options: optionsSchema.parse({ ...source.options, ...(isAccepted && { acceptVendorLevel: true }) }),
    settings: Object.fromEntries(REPORTED.map((key) => [key, atEnd[key]])),
  };
}

/** As the window remembers them for a recording that is not open. */
export async function recalledChoices({ store }: Session, path: string): Promise<Choices> {
  const { marked, isLocated, channel } = await recall(store, path);
  return { marked, isLocated, settings: channel === undefined ? {} : { channel } };
}

/** The chosen settings, for a window that is at one moment of the recording. */
export function chosenAt(
  recording: Recording,
  base: Settings,
  { settings }: Choices,
  timeMs: number,
): Partial<Settings> {
  if (settings?.offsetDb === undefined) return settings ?? {};
  const { offsetDb, corrections } = correctorFrom(recording, Infinity, { ...base, ...settings })(timeMs).settings;
  return { ...settings, offsetDb, corrections };
}

/** Those from a log, or set by hand. Null if the recording's own stand. */
export async function readPositions(path: string): Promise<Positions | null> {
  if (!existsSync(positionsPath(path))) return null;
  const { origin, warnings, fixes } = await readJson(positionsPath(path), positionsSchema);
  const { reports, lifetimeMs } = fixLogOf(fixes);
  return { origin, log: new FixLog(reports, lifetimeMs, warnings) };
}

export function savePositions(path: string, { origin, log }: Positions): Promise<void> {
  if (origin !== 'log' && origin !== 'hand') return discardFile(positionsPath(path));
  return writeJson(positionsPath(path), { origin, warnings: log.warnings, fixes: storedFixes(log) });
}
