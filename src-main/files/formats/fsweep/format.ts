// The .fsweep format, which docs/stored-data.md specifies. Files of every version ever written must stay readable.
import { z } from 'zod';
import { flagsSchema, rangeSchema } from '../../../../src-shared/contract/schemas';
import { storedSettingsSchema } from '../../../../src-shared/contract/settings';
import { FileError } from '../../../../src-shared/errors';
import { bytesOf, bytesPerSample } from '../../../../src-shared/samples';
import { WINDOW_NAMES } from '../../../../src-shared/windows';
import type { Spectrum } from '../../../../src-shared/spectrum';
import { parseJson } from '../../io/json';
import type { Item } from '../../../recording/recording';
import {
  fixSchema,
  ghostsSchema,
  instrumentSchema,
  sampleInfoSchema,
  timePsSchema,
  unitSchema,
} from '../stored-context';
import { eventSchema } from '../../../../src-shared/contract/events';

export const FORMAT_VERSION = 1;
export const PROFILE = 'fieldsweep';
export const INDEX_NAME = 'fieldsweep-index';

/** MCAP channel ids. */
export const CHANNELS = { spectrum: 1, samples: 2, fix: 3, event: 4, settings: 5 } as const;
export type Topic = keyof typeof CHANNELS;

const optional = z.number().nullable();
export const aboutSchema = z.object({ version: z.int(), instrument: instrumentSchema.nullable() });
export const settingsChangeSchema = z.object({ timeMs: z.number(), settings: storedSettingsSchema });

export const spectrumHeaderSchema = z.object({
  startHz: z.number(),
  binHz: z.number().positive(),
  rbwHz: z.number().positive(),
  window: z.enum(WINDOW_NAMES).nullable(),
  unit: unitSchema,
  timeMs: z.number(),
  flags: flagsSchema,
  spikeHz: z.number().optional(),
  subtracted: z.object({ frequencyHz: z.number(), power: z.number() }).optional(),
  ghosts: ghostsSchema.optional(),
});

export const samplesHeaderSchema = z.object({
  info: sampleInfoSchema,
  timePs: timePsSchema,
  continues: z.boolean(),
  flags: flagsSchema,
  lostSamples: z.int().min(0).optional(),
  analysis: z
    .object({ fftSize: z.int(), window: z.enum(WINDOW_NAMES), range: rangeSchema, averages: z.int().min(1) })
    .optional(),
});

/** Written on a clean close, so that opening needs no scan. It repeats what the messages say. */
export const indexSchema = z.object({
  contents: z
    .object({
      startMs: z.number(),
      endMs: z.number(),
      range: z.object({ lowHz: z.number(), highHz: z.number() }),
      unit: unitSchema,
      sampleRateHz: optional,
      centerHz: optional,
      samples: optional,
      sweeps: optional,
      lostSamples: optional,
    })
    .nullable(),
  seekPoints: z.array(z.object({ timeMs: z.number(), offset: z.int().min(0) })),
  fixes: z.array(fixSchema),
  events: z.array(eventSchema),
  settings: z.array(settingsChangeSchema),
});
export type Index = z.infer<typeof indexSchema>;

/** Adds a seek point once a second or every 16 MiB. */
export function noteSeekPoint(points: Index['seekPoints'], timeMs: number, offset: number): void {
  const last = points.at(-1);
  if (!last || (timeMs >= last.timeMs && (timeMs - last.timeMs >= 1000 || offset - last.offset >= 2 ** 24))) {
    points.push({ timeMs, offset });
  }
}

/** A data message: the length of a JSON header, the header, then the payload. */
function dataMessage(header: object, payload: Uint8Array): [header: Buffer, payload: Uint8Array] {
  const bytes = Buffer.from(`....${JSON.stringify(header)}`);
  bytes.writeUInt32LE(bytes.length - 4);
  return [bytes, payload];
}

export function encodeItem(item: Item): [header: Buffer, payload: Uint8Array] {
  if (item.kind === 'spectrum') {
    const { startHz, binHz, rbwHz, window, unit, timeMs, flags, spikeHz, subtracted, ghosts, power } = item.spectrum;
    const payload = bytesOf(power);
    return dataMessage({ startHz, binHz, rbwHz, window, unit, timeMs, flags, spikeHz, subtracted, ghosts }, payload);
  }
  const { info, timePs, continues, flags, bytes } = item.block;
  const lostSamples = item.lostSamples || undefined;
  return dataMessage({ info, timePs: String(timePs), continues, flags, lostSamples, analysis: item.analysis }, bytes);
}

/** Where a data message's payload starts. */
export const payloadAt = (message: Buffer): number => 4 + message.readUInt32LE();

export function decodeItem(channel: number, message: Buffer): Item {
  const json = message.subarray(4, payloadAt(message));
  const payload = message.subarray(payloadAt(message));
  if (channel === CHANNELS.spectrum) {
    if (payload.length === 0 || payload.length % 4 !== 0) throw new FileError('A sweep is damaged.');
    const power = new Float32Array(new Uint8Array(payload).buffer);
    // Named one by one: spreading gives each sweep a shape of its own, which slows every function that reads it.
    const header = parseJson(json, spectrumHeaderSchema, 'A sweep');
    const { startHz, binHz, rbwHz, window, unit, timeMs, flags, spikeHz, subtracted, ghosts } = header;
    const spectrum: Spectrum = { startHz, binHz, rbwHz, window, unit, timeMs, flags, power };
    if (spikeHz !== undefined) spectrum.spikeHz = spikeHz;
    if (subtracted) spectrum.subtracted = subtracted;
    if (ghosts) spectrum.ghosts = ghosts;
    return { kind: 'spectrum', spectrum };
  }
  const { lostSamples, analysis, ...block } = parseJson(json, samplesHeaderSchema, 'A block of samples');
  if (payload.length % bytesPerSample(block.info.datatype) !== 0) throw new FileError('A block of samples is damaged.');
  return { kind: 'samples', block: { ...block, bytes: payload }, lostSamples, analysis };
}
