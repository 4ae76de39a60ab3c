import { z } from 'zod';
import { flagsSchema } from '../../../../src-shared/contract/schemas';
import { isDatatype } from '../../../../src-shared/samples';
import { msToPs } from '../../../../src-shared/units';
import { readAuxi, startMsOf } from './auxi';
import type { ByteFile } from '../../io/byte-file';
import { factsInName } from '../file-names';
import { parseJson } from '../../io/json';
import { fromNameWarning } from '../raw-iq';
import type { OpenOptions, Recording } from '../../../recording/recording';
import { MAX_RUNS, missingFacts, recordingOfRuns, refuseOverrides } from '../sample-runs';
import { fixLogOf, fixSchema, infoOf, instrumentSchema, sampleInfoSchema, timePsSchema } from '../stored-context';
import { Pacer } from '../../../recording/work';
import { eventSchema } from '../../../../src-shared/contract/events';

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
export const MAX_HEADER_CHUNK_BYTES = 2 ** 26;
/** Our own chunk, for what WAV cannot say: calibration, a fractional rate, a centre above 4.29 GHz. */
export const OWN_CHUNK = 'fswp';
const ownSchema = z.object({ info: sampleInfoSchema, flags: flagsSchema });
/** Our second chunk, for the instrument, positions and events. These may be too large for `OWN_CHUNK`'s readers. */
export const CONTEXT_CHUNK = 'fswc';
const contextSchema = z.object({
  timePs: timePsSchema,
  instrument: instrumentSchema.nullable(),
  centerKnown: z.boolean(),
  fixes: z.array(fixSchema),
  events: z.array(eventSchema),
});

interface Chunks {
  headers: Map<string, Buffer>;
  data: { offset: number; size: number }[];
  warnings: string[];
}

async function readChunks(file: ByteFile, options: OpenOptions): Promise<Chunks> {
  const chunks: Chunks = { headers: new Map(), data: [], warnings: [] };
  const pacer = new Pacer(options);
  const startsChunk = (at: number): boolean =>
    at + 8 > file.size ||
    (/^[\w ]{4}$/.test(file.text(at, 4)) &&
      (file.text(at, 4) === 'data' || at + file.peek(at + 4, 4).readUInt32LE() <= file.size));
  for (let at = 12, count = 0; at + 8 <= file.size; count++) {
    if (count > 2 * MAX_RUNS) throw file.error(`it has over ${2 * MAX_RUNS} chunks.`);
    const id = file.text(at, 4);
    const offset = at + 8;
    let size = file.peek(at + 4, 4).readUInt32LE();
    if (id === 'data') {
      const sizes64 = chunks.headers.get('ds64');
      if (size === 2 ** 32 - 1 && sizes64 && sizes64.length >= 16) size = Number(sizes64.readBigUInt64LE(8));
      // A recorder that crashed leaves the length at zero or stale, and one past 4 GiB lets it wrap.
      const isFirst = chunks.data.length === 0;
      if (offset + size > file.size || (isFirst && (size === 0 || !startsChunk(offset + size + (size % 2))))) {
        chunks.warnings.push(
          `The header gives ${size} bytes of samples, but ${file.size - offset} follow. All of them were used.`,
        );
        // A writer that cannot seek back leaves the largest size.
        if (offset + size > file.size && size < 2 ** 32 - 64) file.missing = 'end';
        size = file.size - offset;
      }
      chunks.data.push({ offset, size });
    } else if (!/^[ -~]{4}$/.test(id)) {
      chunks.warnings.push(`The file is damaged from byte ${at} on. What came before was read.`);
      file.missing = 'end';
      break;
    } else if (size <= MAX_HEADER_CHUNK_BYTES && ['fmt ', 'ds64', 'auxi', OWN_CHUNK, CONTEXT_CHUNK].includes(id)) {
      chunks.headers.set(id, file.peek(offset, size));
    }
    at = offset + size + (size % 2);
    await pacer.tick(at / file.size);
  }
  return chunks;
}

/** Two channels are I and Q. One is real samples. */
export async function openWav(file: ByteFile, options: OpenOptions): Promise<Recording> {
  const { headers, data, warnings } = await readChunks(file, options);
  const format = headers.get('fmt ');
  if (!format || format.length < 16) throw file.error('the WAV file has no format chunk.');
  const [statedTag, channels, bits] = [0, 2, 14].map((at) => format.readUInt16LE(at));
  const tag = statedTag === EXTENSIBLE && format.length >= 26 ? format.readUInt16LE(24) : statedTag;
  const integer = bits === 8 ? 'u8' : `i${bits === 24 ? 32 : bits}_le`;
  const scalar = tag === FLOAT ? `f${bits}_le` : integer;
  const datatype = `${channels === 2 ? 'c' : 'r'}${scalar}`;
  if ((tag !== PCM && tag !== FLOAT) || !isDatatype(datatype) || channels < 1 || channels > 2) {
    throw file.error(
      `only PCM or float WAV with 1 or 2 channels is read. This is type ${tag}, ${bits} bits, ${channels} channels.`,
    );
  }

  const ownChunk = headers.get(OWN_CHUNK);
  const own = ownChunk && parseJson(ownChunk, ownSchema, file.name);
  const contextChunk = headers.get(CONTEXT_CHUNK);
  const context = contextChunk && parseJson(contextChunk, contextSchema, file.name);
  if (own?.info.unit === 'dBm') refuseOverrides(file, options);
  const named = factsInName(file.name);
  const auxi = await readAuxi(headers.get('auxi'), format.readUInt32LE(4));
  // `auxi` holds 32 bits of the centre, and the name tells how often they wrapped.
  const wraps = Math.round(((named.centerHz ?? 0) - (auxi.centerHz ?? 0)) / 2 ** 32);
  const agrees = Math.abs((auxi.centerHz ?? NaN) + wraps * 2 ** 32 - (named.centerHz ?? NaN)) < 1e6;
  const statedHz = own?.info.zeroHz ?? (auxi.centerHz && auxi.centerHz + (agrees ? wraps * 2 ** 32 : 0));
  if (auxi.centerHz && named.centerHz && !agrees && options.centerHz === undefined) {
    warnings.push("The file's name and its header give different centre frequencies. The header's was used.");
  }
  const center = options.centerHz ?? statedHz ?? (channels === 1 ? 0 : named.centerHz);
  if (center === undefined) throw missingFacts(file, { centerHz: center });
  if ((options.centerHz ?? statedHz) === undefined && channels === 2) warnings.push(fromNameWarning('centre', center));

  const rate = options.sampleRateHz ?? own?.info.sampleRateHz ?? format.readUInt32LE(4);
  const info = infoOf(own?.info, datatype, rate, center);
  // Our own header is always in UTC, whatever the file is named.
  const startPs =
    context?.timePs ?? msToPs(own ? (auxi.startMs ?? named.startMs ?? 0) : startMsOf(auxi, named, warnings));
  const runs = data.map(({ offset, size }, index) => ({
    offset,
    samples: Math.floor(size / ((channels * bits) / 8)),
    info,
    flags: own?.flags,
    timePs: index === 0 ? startPs : undefined,
  }));
  return recordingOfRuns(file, {
    format: 'wav',
    runs,
    warnings,
    instrument: context?.instrument,
    centerKnown: options.centerHz !== undefined || context?.centerKnown,
    fixes: fixLogOf(context?.fixes ?? []),
    events: () => context?.events ?? [],
    packed: bits === 24 ? { bits, littleEndian: true } : undefined,
  });
}
