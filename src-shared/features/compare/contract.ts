import { z } from 'zod';
import { factsSchema } from '../../contract/file-work';
import { giving, inputFile, nothing } from '../../contract/parts';
import { setting } from '../../contract/setting';
import { itemPathSchema } from '../case/case-file';
import { THRESHOLD_DB, type NamedComparison } from './types';

export const MAX_REFERENCES = 4;
export const REFERENCE_CURVES = ['average', 'maximum', 'moment'] as const;

/** Gives a reference its name, from R1 to R4, and its colour. */
const slot = z.int().min(0).lt(MAX_REFERENCES);
const viewSchema = z.object({
  slot,
  shows: z.enum(REFERENCE_CURVES),
  /** Into its recording. */
  momentS: z.number().min(0).max(1e10),
});
const keptSchema = viewSchema.extend({
  path: z.string(),
  title: z.string(),
  facts: factsSchema,
  /** Of the file's start, as it was added. */
  digest: z.object({ bytes: z.int().min(0), sha256: z.string() }),
  /** Of the case that was open when it was added. */
  caseFolder: z.string().optional(),
});
export type KeptReference = z.infer<typeof keptSchema>;

export interface ReferenceState extends Omit<KeptReference, 'path' | 'facts' | 'digest' | 'caseFolder'> {
  /** When and how it was measured. Null until it has been read. */
  about: string | null;
  durationS: number;
  /** Why it could not be read. */
  problem: string | null;
}

export interface Changes extends NamedComparison {
  /** How much of the source has been compared, in words. */
  about: string;
}

export const compare = {
  commands: {
    /** Reads the references of the last session, in the background. */
    restoreReferences: nothing,
    addReference: factsSchema.extend({ file: inputFile }),
    /** A recording or a snapshot of the open case. */
    addCaseReference: z.object({ path: itemPathSchema }),
    /** The open file, or a live run's recent data since it was tuned, which is saved for that. */
    keepAsReference: nothing,
    changeReference: viewSchema.partial().extend({ slot }),
    removeReference: z.object({ slot }),
    /** Null without a reference, and while a file is scanned. */
    getChanges: giving<Changes | null>()(nothing),
    /** Compares only what a live run measures from now on. */
    restartComparison: nothing,
  },
  state: { references: [] as ReferenceState[] },
  settings: {
    /** The one that is subtracted and compared. If its slot is empty, the first is. */
    comparedReference: setting(slot, 0, 'waterfall'),
    differenceTrace: setting(z.boolean(), false),
    differenceWaterfall: setting(z.boolean(), false, 'waterfall'),
    changeThresholdDb: setting(z.number().min(THRESHOLD_DB.least).max(THRESHOLD_DB.most), THRESHOLD_DB.usual),
  },
  memory: { references: setting(z.array(keptSchema).max(MAX_REFERENCES), []) },
};

export const comparedAmong = <Some extends { slot: number }>(references: Some[], wanted: number): Some | undefined =>
  references.find((each) => each.slot === wanted) ?? references.at(0);
