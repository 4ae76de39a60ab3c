// A band's learnt levels, kept across restarts.
import { join } from 'node:path';
import { z } from 'zod';
import { keyOf, NAMES } from './layout';
import { readOwnJson, replaceOwnFile } from './own-files';

export interface Learnt {
  /** For how long the band was seen. */
  learntS: number;
  sweeps: number;
  /** The receiver's calibration that is in these powers. */
  calibrationDb: number;
  /** Linear power in each bin. NaN where nothing was seen. */
  max: Float32Array;
  mean: Float32Array;
}

const powersSchema = z.base64().transform((text) => {
  const bytes = Buffer.from(text, 'base64');
  return Float32Array.from({ length: bytes.length >> 2 }, (_, bin) => bytes.readFloatLE(4 * bin));
});
const learntSchema = z.object({
  learntS: z.number().min(0),
  sweeps: z.int().min(0),
  calibrationDb: z.number(),
  max: powersSchema,
  mean: powersSchema,
});

const base64Of = (powers: Float32Array): string =>
  Buffer.from(powers.buffer, powers.byteOffset, powers.byteLength).toString('base64');

/** @param settings all that a learnt mask depends on. Other settings give another file. */
export const maskPath = (root: string, settings: unknown): string => join(root, NAMES.masks, `${keyOf(settings)}.json`);
export const maskBytes = (points: number): number => Math.ceil((2 * 4 * 4 * points) / 3) + 200;

export const readLearnt = (path: string): Learnt | null => readOwnJson(path, learntSchema);

export function writeLearnt(path: string, learnt: Learnt): void {
  replaceOwnFile(path, JSON.stringify({ ...learnt, max: base64Of(learnt.max), mean: base64Of(learnt.mean) }));
}
