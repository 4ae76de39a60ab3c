// Where things lie in a sensor's folder, which docs/stored-data.md specifies. Every version must stay readable.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { FileError } from '../../../../src-shared/errors';
import type { EvidenceKind } from '../../../../src-shared/features/monitor/alarm';
import { readOwnJson } from './own-files';

export const FORMAT = 'fieldsweep-monitor';
export const FORMAT_VERSION = 1;

export const NAMES = {
  manifest: 'monitor.json',
  heartbeat: 'heartbeat.json',
  notes: 'notes.json',
  published: 'published.json',
  reserve: 'reserve',
  alarms: 'alarms',
  gaps: 'gaps',
  bands: 'bands',
  evidence: 'evidence',
  masks: 'masks',
  /** In each band's folder. */
  layout: 'band.json',
} as const;

export const BAND_KEY = /^[0-9a-f]{12}$/;

/** A short name for a value, which is fit for a folder. */
export const keyOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12);

/** The summaries of one UTC day. */
export const DAY_FILE = /^(\d{4}-\d\d-\d\d)\.(minutes|quarters)$/;
export const dayOf = (timeMs: number): string => new Date(timeMs).toISOString().slice(0, 10);

export const EVIDENCE_FILE = /^[\w-]+(\.iq\.fsweep|\.fsweep|\.wav)$/;
const EVIDENCE_ENDINGS = { spectra: '.fsweep', iq: '.iq.fsweep', audio: '.wav' };
export const evidenceName = (alarmId: string, kind: EvidenceKind): string => alarmId + EVIDENCE_ENDINGS[kind];

const manifestSchema = z.object({ format: z.literal(FORMAT), version: z.int(), name: z.string().max(100) });
export type Manifest = z.infer<typeof manifestSchema>;

export const isMonitorFolder = (folder: string): boolean => existsSync(join(folder, NAMES.manifest));

export function readManifest(folder: string): Manifest {
  const manifest = readOwnJson(join(folder, NAMES.manifest), manifestSchema);
  if (!manifest) throw new FileError(`${folder} is not a sensor's folder: it has no ${NAMES.manifest}.`);
  if (manifest.version > FORMAT_VERSION) {
    throw new FileError(`${folder} was written by a later Fieldsweep, in version ${manifest.version} of the format.`);
  }
  return manifest;
}
