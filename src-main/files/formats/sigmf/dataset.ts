import { JSONParse } from 'json-with-bigint';
import { z } from 'zod';
import { flagsSchema, rangeSchema } from '../../../../src-shared/contract/schemas';
import { FileError } from '../../../../src-shared/errors';
import { FixLog } from '../../../../src-shared/fix-log';
import { fixOf } from '../../../../src-shared/position';
import { bytesPerSample, isDatatype, type Datatype, type SampleInfo } from '../../../../src-shared/samples';
import { EVENT_KINDS, MAX_EVENTS, MAX_NOTE_CHARS, type TimelineEvent } from '../../../../src-shared/timeline';
import { msToPs, psToMs, secondsToPs } from '../../../../src-shared/units';
import type { ByteFile } from '../../io/byte-file';
import { parseJson } from '../../io/json';
import type { InstrumentInfo, OpenOptions, OtherFields, Recording, SampleOrigin } from '../../../recording/recording';
import { checkChannel, missingFacts, recordingOfRuns, refuseOverrides, type SampleRun } from '../sample-runs';
import { fixLogOf, fixSchema, infoOf, instrumentSchema, sampleInfoSchema, timePsSchema } from '../stored-context';
import { otherFieldsOf, withOtherFields } from './other-fields';
import { findingsSchema } from '../../../../src-shared/contract/events';

export const MAX_META_BYTES = 64 * 2 ** 20;

const DATETIME = /^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(?:\.(\d+))?(Z|[+-]\d\d:?\d\d)?$/i;
const FINDINGS = Object.entries(findingsSchema.shape);

const count = z.int().min(0);
const geolocation = z
  .object({ coordinates: z.array(z.number()).min(2) })
  .optional()
  .catch(undefined);
const text = z.string().optional().catch(undefined);

const metaSchema = z.object({
  global: z.looseObject({
    'core:datatype': z.string(),
    'core:sample_rate': z.number().positive().optional(),
    'core:num_channels': z.int().min(1).max(4096).default(1),
    'core:offset': count.default(0),
    'core:trailing_bytes': count.default(0),
    'core:dataset': z.string().optional(),
    'core:geolocation': geolocation,
    'core:hw': text,
    'fieldsweep:instrument': instrumentSchema.optional(),
    'fieldsweep:positions': z.array(fixSchema).optional(),
  }),
  captures: z
    .array(
      z.looseObject({
        'core:sample_start': count.default(0),
        'core:global_index': z.union([count, z.bigint().min(0n)]).optional(),
        'core:header_bytes': count.default(0),
        'core:frequency': z.number().optional(),
        'core:datetime': z.unknown().optional(),
        'core:geolocation': geolocation,
        'fieldsweep:time_ps': timePsSchema.optional(),
        'fieldsweep:continues': z.boolean().optional(),
        'fieldsweep:info': sampleInfoSchema.optional(),
        'fieldsweep:flags': flagsSchema.optional(),
      }),
    )
    .default([]),
  annotations: z
    .array(
      z.looseObject({
        'core:sample_start': count.default(0),
        'core:sample_count': count.optional(),
        'core:freq_lower_edge': z.number().optional(),
        'core:freq_upper_edge': z.number().optional(),
        'core:label': text,
        'core:comment': text,
        'core:description': text,
        'fieldsweep:kind': z.enum(EVENT_KINDS).catch('note'),
        ...(Object.fromEntries(FINDINGS.map(([kind, schema]) => [`fieldsweep:${kind}`, schema])) as object),
      }),
    )
    .default([]),
});
type SigmfMeta = z.infer<typeof metaSchema>;

export function parseSigmfMeta(json: string, name: string): SigmfMeta & { datatype: Datatype } {
  // Other tools count samples or nanoseconds since 1970, which a double would round.
  const meta = parseJson(json, metaSchema, name, undefined, JSONParse);
  const stated = meta.global['core:datatype'];
  const datatype = stated.replace(/8_[lb]e$/, '8');
  if (!isDatatype(datatype)) {
    throw new FileError(`${name}: "${stated}" is not a SigMF datatype, such as ci16_le or cf32_le.`);
  }
  return { ...meta, datatype };
}

function parseDatetime(value: unknown): bigint | undefined {
  const match = typeof value === 'string' && DATETIME.exec(value);
  if (!match) return undefined;
  const [, whole, fraction = '', zone = 'Z'] = match;
  const wholeMs = Date.parse(whole.replace(' ', 'T') + zone);
  return wholeMs >= 0 ? msToPs(wholeMs) + BigInt(fraction.padEnd(12, '0').slice(0, 12)) : undefined;
}

/** Early versions of SigMF list extensions as an object of names and versions. */
function extensionsOf({ 'core:extensions': listed }: SigmfMeta['global']): OtherFields[] {
  if (Array.isArray(listed)) return listed.filter((each): each is OtherFields => each instanceof Object);
  return Object.entries(listed instanceof Object ? listed : {}).map(([name, version]: [string, unknown]) => ({
    name,
    version,
    optional: true,
  }));
}

const isOurs = (extension: OtherFields): boolean => extension.name === 'fieldsweep';

/** Version 1.0 of our extension names it only in words. In a later one those may be another tool's, but a simulated mark always counts. */
function instrumentOf({ global, captures }: SigmfMeta): InstrumentInfo | null {
  const hardware = global['core:hw'] ?? '';
  const isLater = extensionsOf(global).some((extension) => isOurs(extension) && extension.version !== '1.0.0');
  const isOwn = captures.at(0)?.['fieldsweep:info'] && (!isLater || hardware.endsWith(' (simulated)'));
  const named = isOwn && /^(.*?) (\S*)( \(simulated\))?$/.exec(hardware);
  const inWords = named ? { model: named[1], serial: named[2], firmware: '', simulated: Boolean(named[3]) } : null;
  return global['fieldsweep:instrument'] ?? inWords;
}

/** The global fields, without those in which Fieldsweep names itself and the instrument. It writes them afresh. */
function withoutOwnWords(meta: SigmfMeta): object {
  const { 'core:recorder': recorder, 'core:hw': hardware } = meta.global;
  const others = extensionsOf(meta.global).filter((extension) => !isOurs(extension));
  return {
    ...meta.global,
    'core:recorder': typeof recorder === 'string' && recorder.startsWith('Fieldsweep ') ? undefined : recorder,
    'core:hw': instrumentOf(meta) ? undefined : hardware,
    'core:extensions': others.length > 0 ? others : undefined,
  };
}

const wordsOf = (note: SigmfMeta['annotations'][number]): string =>
  [note['core:label'], note['core:comment'], note['core:description']].filter(Boolean).join(': ');

/** @param ends where each capture ends, counted like the annotations' samples */
function annotationsOf(
  meta: SigmfMeta,
  ends: number[],
  timeMsOf: (sample: number) => number,
  sampleMs: number,
): TimelineEvent[] {
  return meta.annotations.slice(0, MAX_EVENTS).map((note) => {
    const { 'core:sample_start': start, 'core:sample_count': samples } = note;
    // With no count, an annotation runs to the end of its capture.
    const end = samples === undefined ? (ends.find((sample) => sample > start) ?? start) : start + samples;
    const event: TimelineEvent = {
      kind: note['fieldsweep:kind'],
      timeMs: timeMsOf(start),
      // The sample after the last may lie beyond a gap.
      endMs: end > start ? timeMsOf(end - 1) + sampleMs : undefined,
      openEnded: samples === undefined || undefined,
      range: rangeSchema.safeParse({ lowHz: note['core:freq_lower_edge'], highHz: note['core:freq_upper_edge'] }).data,
      ...Object.fromEntries(FINDINGS.map(([kind]) => [kind, (note as Record<string, unknown>)[`fieldsweep:${kind}`]])),
      text: wordsOf(note).slice(0, MAX_NOTE_CHARS) || 'Annotation',
      label: note['core:label']?.slice(0, MAX_NOTE_CHARS) || undefined,
    };
    return withOtherFields(event, otherFieldsOf('annotation', note));
  });
}

/** @param data where in `file` the dataset lies */
export function openSigmfData(
  file: ByteFile,
  data: { offset: number; size: number },
  meta: ReturnType<typeof parseSigmfMeta>,
  options: OpenOptions,
): Recording {
  const { global, datatype } = meta;
  const { sampleRateHz: rate = global['core:sample_rate'], channel = 0 } = options;
  if (rate === undefined) throw missingFacts(file, { sampleRateHz: rate });
  const channels = global['core:num_channels'];
  const warnings = new Set(checkChannel(channel, channels));
  const strideBytes = channels * bytesPerSample(datatype);
  const captures = meta.captures.sort((a, b) => a['core:sample_start'] - b['core:sample_start']);
  if (captures.length === 0) captures.push({ 'core:sample_start': 0, 'core:header_bytes': 0 });
  // Indexes count from `core:offset`, but many writers set that and still count from 0.
  const base = captures[0]['core:sample_start'] >= global['core:offset'] ? global['core:offset'] : 0;

  const noteCut = (warning: string): void => {
    warnings.add(warning);
    file.missing = 'end';
  };
  const fixes = new FixLog([], Infinity);
  const addFix = (timeMs: number, [longitude, latitude, altitudeM]: number[] = []): void => {
    const fix = fixOf(latitude, longitude, { altitudeM });
    if (fix || fixes.reports.length > 0) fixes.add({ timeMs, fix });
  };

  const end = data.offset + data.size - global['core:trailing_bytes'];
  let headerBytes = 0;
  let endPs = 0n;
  let skipped = 0n;
  const origins: SampleOrigin[] = [];
  let info: SampleInfo | undefined;
  const ends: number[] = [];
  const runs = captures.map((capture, index): SampleRun => {
    // Samples before the first capture are taken as its own.
    const described = capture['core:sample_start'] - base;
    const start = index === 0 ? 0 : described;
    const offset = data.offset + (headerBytes += capture['core:header_bytes']) + start * strideBytes;
    const wanted = (captures.at(index + 1)?.['core:sample_start'] ?? Infinity) - base - start;
    const samples = Math.max(0, Math.min(wanted, Math.floor((end - offset) / strideBytes)));
    ends.push(base + start + samples);
    if (offset > end) noteCut('The data ends before the last capture starts: it was cut short.');

    const centerHz = options.centerHz ?? capture['core:frequency'] ?? info?.zeroHz ?? 0;
    const own = capture['fieldsweep:info'];
    if (own?.unit === 'dBm') refuseOverrides(file, options);
    const next = infoOf(own, datatype, rate, centerHz);
    if (JSON.stringify(next) !== JSON.stringify(info)) info = next;

    const datedPs = parseDatetime(capture['core:datetime']) ?? capture['fieldsweep:time_ps'];
    if (datedPs === undefined && capture['core:datetime'] !== undefined) {
      warnings.add('A capture time is not ISO 8601, and was ignored.');
    }
    const stated = capture['core:global_index'];
    const skippedNow = stated === undefined ? skipped : BigInt(stated) - BigInt(described);
    const lostSamples = index > 0 ? Math.max(0, Number(skippedNow - skipped)) : 0;
    const timePs =
      datedPs === undefined
        ? endPs + secondsToPs(lostSamples / rate)
        : datedPs - secondsToPs((described - start) / rate);
    const mayFollow = index > 0 && lostSamples === 0 && capture['fieldsweep:continues'] !== false;
    const follows = mayFollow && Math.abs(Number(timePs - endPs)) < 1.5e12 / rate;
    origins.push({ index: skippedNow + BigInt(start), timePs: follows ? endPs : timePs, rateHz: rate });
    endPs = timePs + secondsToPs(samples / rate);
    skipped = skippedNow;
    addFix(psToMs(timePs), (capture['core:geolocation'] ?? global['core:geolocation'])?.coordinates);
    const flags = capture['fieldsweep:flags'];
    return {
      offset: offset + channel * bytesPerSample(datatype),
      samples,
      info: info ?? next,
      timePs: follows ? undefined : timePs,
      lostSamples,
      flags,
    };
  });
  if ((end - data.offset - headerBytes) % strideBytes !== 0) noteCut('The data ends in the middle of a sample.');
  const centerKnown = (options.centerHz ?? captures[0]['core:frequency']) !== undefined;
  if (meta.annotations.length > MAX_EVENTS) warnings.add(`Only the first ${MAX_EVENTS} annotations were read.`);
  if (meta.annotations.some((note) => wordsOf(note).length > MAX_NOTE_CHARS)) {
    warnings.add(`Annotations were cut to ${MAX_NOTE_CHARS} characters.`);
  }
  const sigmf: Recording['sigmf'] = { global: otherFieldsOf('global', withoutOwnWords(meta)), captures: [] };
  const events = (timeMsOf: (sample: number) => number): TimelineEvent[] => {
    const fields = captures.map((capture) => otherFieldsOf('capture', capture));
    const startOf = (index: number): number => (index === 0 ? 0 : captures[index]['core:sample_start'] - base);
    const isNumbered = captures.some((capture) => 'core:global_index' in capture);
    if (isNumbered || fields.some(Boolean)) {
      sigmf.captures = fields.map((own, at) => ({
        timeMs: timeMsOf(startOf(at)),
        fields: own,
        origin: isNumbered ? origins[at] : undefined,
      }));
    }
    return annotationsOf(meta, ends, (sample) => timeMsOf(sample - base), 1000 / rate);
  };
  const positions = global['fieldsweep:positions'];
  const recording = recordingOfRuns(file, {
    format: 'sigmf',
    runs,
    warnings: [...warnings],
    strideBytes,
    channels,
    centerKnown,
    instrument: instrumentOf(meta),
    fixes: positions ? fixLogOf(positions, psToMs(runs[0].timePs ?? 0n)) : fixes,
    events,
  });
  return { ...recording, sigmf };
}
