// A recording's sample info, flags, instrument and positions, in the form that .fsweep, SigMF and WAV all store.
import { z } from 'zod';
import { FixLog } from '../../../src-shared/fix-log';
import { LETTERS } from '../../../src-shared/letters';
import { STALE_FIX_MS } from '../../../src-shared/position';
import type { TimelineEvent } from '../../../src-shared/timeline';
import type { InstrumentInfo, Recording } from '../../recording/recording';
import { rangeSchema } from '../../../src-shared/contract/schemas';
import { isDatatype, plainSampleInfo, type Datatype, type SampleInfo } from '../../../src-shared/samples';
import { LEVEL_UNITS } from '../../../src-shared/spectrum';

/** In the header of a SigMF or WAV file. That is over a day at one a second. */
export const MAX_HEADER_FIXES = 100_000;

/** Beyond this gain from full scale to a unit, powers would not fit in 32-bit floats. */
export const GAIN_RANGE_DB = { least: -250, most: 150 };

const optional = z.number().nullable();

export const unitSchema = z.enum(LEVEL_UNITS);

export const ghostsSchema = z.array(
  z.object({
    lowHz: z.number(),
    highHz: z.number(),
    power: z.number(),
    isSure: z.boolean().optional(),
    isUnchecked: z.boolean().optional(),
  }),
);
const placesSchema = z.object({ rbwHz: z.number().positive(), ghosts: ghostsSchema });

/** A `SampleInfo` as files hold it. */
export const sampleInfoSchema = z.object({
  datatype: z.custom<Datatype>((value) => typeof value === 'string' && isDatatype(value)),
  sampleRateHz: z.number().min(1e-3).max(1e12),
  zeroHz: z.number(),
  inverted: z.boolean(),
  usable: rangeSchema,
  unit: unitSchema,
  gainDb: z.number().min(GAIN_RANGE_DB.least).max(GAIN_RANGE_DB.most),
  response: z.object({ lowHz: z.number(), highHz: z.number(), gainsDb: z.array(z.number()).min(1) }).nullable(),
  removeDc: z.boolean(),
  correctIq: z.boolean(),
  mostSpikePower: z.number().optional(),
  center: z.object({ i: z.number(), q: z.number(), signalPower: z.number().min(0) }).optional(),
  aliases: placesSchema.optional(),
  cleared: placesSchema.optional(),
  hasImages: z.boolean().optional(),
}) satisfies z.ZodType<SampleInfo>;

/** Our own description of some samples, unless the user or another program has since changed their rate or centre. */
export const infoOf = (
  own: SampleInfo | undefined,
  datatype: Datatype,
  rateHz: number,
  centerHz: number,
): SampleInfo =>
  own?.zeroHz === centerHz && own.sampleRateHz === rateHz
    ? { ...own, datatype }
    : plainSampleInfo(datatype, rateHz, centerHz);

export const instrumentSchema = z.object({
  model: z.string(),
  serial: z.string(),
  firmware: z.string(),
  simulated: z.boolean().optional(),
  calibrationDb: z.number().optional(),
  calibrationTable: z.array(z.tuple([z.number(), z.number()])).optional(),
  acceptsVendorLevel: z.boolean().optional(),
  frontEnd: z.string().max(200).optional(),
  rack: z.object({ letter: z.enum(LETTERS), clockAheadMs: optional }).optional(),
});

export const fixSchema = z.object({
  timeMs: z.number(),
  fix: z
    .object({
      latitude: z.number(),
      longitude: z.number(),
      altitudeM: optional,
      speedMps: optional,
      trackDeg: optional,
    })
    .nullable(),
  /** On the first report, where positions hold longer than a receiver's do. Null is for ever. */
  lifetimeMs: z.number().positive().nullable().optional(),
});
type StoredFix = z.infer<typeof fixSchema>;

/** A time in picoseconds, which a JSON number could not hold. */
export const timePsSchema = z
  .string()
  .regex(/^\d{1,24}$/)
  .transform((digits) => BigInt(digits));

/** The context that an export of samples takes along. */
export interface ExportContext {
  instrument: InstrumentInfo | null;
  /** If not, frequencies are offsets from it. */
  centerKnown: boolean;
  fixes: FixLog;
  events: TimelineEvent[];
  sigmf?: Recording['sigmf'];
}

/** @param originMs the time that the stored times count from */
export function storedFixes({ reports, lifetimeMs }: FixLog, originMs = 0): StoredFix[] {
  const lifetime = lifetimeMs === STALE_FIX_MS ? {} : { lifetimeMs: lifetimeMs === Infinity ? null : lifetimeMs };
  return reports.map(({ timeMs, fix }, index) => ({ timeMs: timeMs - originMs, fix, ...(index === 0 && lifetime) }));
}

export function fixLogOf(stored: StoredFix[], originMs = 0): FixLog {
  const { lifetimeMs = STALE_FIX_MS } = stored.at(0) ?? {};
  const reports = stored.map(({ timeMs, fix }) => ({ timeMs: timeMs + originMs, fix }));
  reports.sort((a, b) => a.timeMs - b.timeMs);
  return new FixLog(reports, lifetimeMs ?? Infinity);
}
