import { MCAP_MAGIC, Opcode } from '@mcap/core';
import type { z } from 'zod';
import { MAX_FIXES } from '../../../../src-shared/fix-log';
import { JSON_LIMITS } from '../../../../src-shared/json-size';
import { bytesPerSample } from '../../../../src-shared/samples';
import { lastAtOrBefore, MAX_EVENTS } from '../../../../src-shared/timeline';
import { psToMs } from '../../../../src-shared/units';
import type { ByteFile, ByteSource } from '../../io/byte-file';
import * as format from './format';
import { parseJson } from '../../io/json';
import { isMcap } from '../signatures';
import { clipBlock, type Item, type OpenOptions, type ReadOptions, type Recording } from '../../../recording/recording';
import { fixLogOf, fixSchema } from '../stored-context';
import { Inventory } from '../../../recording/inventory';
import { fileRecording } from '../file-recording';
import { Pacer } from '../../../recording/work';
import { eventSchema } from '../../../../src-shared/contract/events';

const { CHANNELS } = format;
const MAGIC_BYTES = MCAP_MAGIC.length;
const RECORD_HEAD_BYTES = 9;
const MESSAGE_HEAD_BYTES = 22;
const FOOTER_BYTES = RECORD_HEAD_BYTES + 20 + MAGIC_BYTES;
/** The largest sweep, and its header. */
const MAX_RECORD_BYTES = 2 ** 28 + 2 ** 24;
/** A position is two objects and seven values. An index over these is rebuilt from the messages. */
const INDEX_LIMITS = { ...JSON_LIMITS, containers: 3 * MAX_FIXES, values: 12 * MAX_FIXES };

interface McapRecord {
  opcode: number;
  offset: number;
  bodyAt: number;
  end: number;
}

/** Walks records by their heads alone, so that a seek is quick. Stops at the first that is not whole. */
function* records(file: ByteSource, offset: number, limit = file.size): Generator<McapRecord> {
  while (offset + RECORD_HEAD_BYTES <= limit) {
    const head = file.peek(offset, RECORD_HEAD_BYTES);
    const bodyAt = offset + RECORD_HEAD_BYTES;
    const length = Number(head.readBigUInt64LE(1));
    if (head[0] === 0 || length > MAX_RECORD_BYTES || bodyAt + length > limit) return;
    yield { opcode: head[0], offset, bodyAt, end: bodyAt + length };
    offset = bodyAt + length;
  }
}

interface McapMessage extends Pick<McapRecord, 'offset' | 'end'> {
  channel: number;
  timeMs: number;
  dataAt: number;
}

function* messages(file: ByteSource, from: number, limit: number): Generator<McapMessage> {
  for (const { opcode, offset, bodyAt, end } of records(file, from, limit)) {
    if (opcode === Opcode.DATA_END) return;
    if (opcode !== Opcode.MESSAGE || end - bodyAt < MESSAGE_HEAD_BYTES) continue;
    const head = file.peek(bodyAt, MESSAGE_HEAD_BYTES);
    const timeMs = psToMs(1000n * head.readBigUInt64LE(6));
    yield { offset, end, channel: head.readUInt16LE(0), timeMs, dataAt: bodyAt + MESSAGE_HEAD_BYTES };
  }
}

function readAbout(file: ByteFile): z.infer<typeof format.aboutSchema> {
  const [header, metadata] = records(file, MAGIC_BYTES, Math.min(file.size, 65536));
  if (header && file.text(header.bodyAt + 4, format.PROFILE.length) !== format.PROFILE) {
    throw file.error('it is an MCAP file, but not one of Fieldsweep.');
  }
  if (metadata?.opcode !== Opcode.METADATA) throw file.error('it was cut short before its first sweep or sample.');
  const body = file.peek(metadata.bodyAt, metadata.end - metadata.bodyAt);
  const about = parseJson(body.subarray(body.indexOf('{"version"')), format.aboutSchema, file.name);
  if (about.version > format.FORMAT_VERSION) {
    throw file.error(`it has format version ${about.version}. Update Fieldsweep to open it.`);
  }
  return about;
}

/** Null if the file was not closed, or its end is damaged. */
async function readIndex(file: ByteFile): Promise<format.Index | null> {
  try {
    const footer = file.peek(file.size - FOOTER_BYTES, FOOTER_BYTES);
    if (!isMcap(footer.subarray(-MAGIC_BYTES))) return null;
    const [pointer] = records(file, Number(footer.readBigUInt64LE(RECORD_HEAD_BYTES)));
    const [attachment] = records(file, Number(file.peek(pointer.bodyAt, 8).readBigUInt64LE()));
    const body = await file.read(attachment.bodyAt, attachment.end - attachment.bodyAt);
    // Two times, a name, a media type and a length come before the data, and a checksum after it.
    const typeAt = 20 + body.readUInt32LE(16);
    return parseJson(
      body.subarray(typeAt + 4 + body.readUInt32LE(typeAt) + 8, -4),
      format.indexSchema,
      'The index',
      INDEX_LIMITS,
    );
  } catch {
    return null;
  }
}

/** Rebuilds the index from the messages, as far as they are whole. */
async function scan(file: ByteFile, options: OpenOptions): Promise<format.Index & { end: number }> {
  const inventory = new Inventory();
  const pacer = new Pacer(options);
  const found: Pick<format.Index, 'seekPoints' | 'fixes' | 'settings'> = { seekPoints: [], fixes: [], settings: [] };
  let wholeUpTo = 0;
  for (const { channel, offset, dataAt, end, timeMs } of messages(file, MAGIC_BYTES, file.size)) {
    const json = <Schema extends z.ZodType>(schema: Schema, from = dataAt, to = end): z.infer<Schema> =>
      parseJson(file.peek(from, Math.min(to, end) - from), schema, 'A message');
    try {
      const payloadAt = dataAt + format.payloadAt(file.peek(dataAt, 4));
      if (channel === CHANNELS.fix && found.fixes.length < MAX_FIXES) found.fixes.push(json(fixSchema));
      if (channel === CHANNELS.event) inventory.addEvent(json(eventSchema));
      if (channel === CHANNELS.settings && found.settings.length < MAX_EVENTS) {
        found.settings.push(json(format.settingsChangeSchema));
      }
      if (channel === CHANNELS.spectrum) {
        const { startHz, binHz, unit, timeMs: sweptMs } = json(format.spectrumHeaderSchema, dataAt + 4, payloadAt);
        inventory.addSweep(sweptMs, { lowHz: startHz, highHz: startHz + ((end - payloadAt) / 4 - 1) * binHz }, unit);
      } else if (channel === CHANNELS.samples) {
        const { info, lostSamples, timePs, flags } = json(format.samplesHeaderSchema, dataAt + 4, payloadAt);
        inventory.addSamples(
          psToMs(timePs),
          (end - payloadAt) / bytesPerSample(info.datatype),
          info,
          lostSamples,
          flags,
        );
      }
    } catch {
      break;
    }
    if (channel <= CHANNELS.samples) format.noteSeekPoint(found.seekPoints, timeMs, offset);
    wholeUpTo = end;
    await pacer.tick(end / file.size);
  }
  return { ...found, contents: inventory.contents, events: inventory.events, end: wholeUpTo };
}

export async function openFsweep(file: ByteFile, options: OpenOptions): Promise<Recording> {
  const { instrument } = readAbout(file);
  const closed = await readIndex(file);
  const { contents, seekPoints, fixes, events, settings, end } = closed
    ? { ...closed, end: file.size }
    : await scan(file, options);
  if (!contents || seekPoints.length === 0) {
    throw file.error(closed ? 'it holds no sweeps or samples.' : 'it was cut short before its first sweep or sample.');
  }
  const lastOffset = seekPoints[seekPoints.length - 1].offset;

  async function* read(fromMs = -Infinity, { reuseBuffer }: ReadOptions = {}): AsyncGenerator<Item> {
    const source = reuseBuffer ? file.lending() : file;
    let { offset } = seekPoints[Math.max(0, lastAtOrBefore(seekPoints, fromMs))];
    for (const message of messages(source, offset, end)) {
      if (message.channel > CHANNELS.samples) continue;
      // Message times are cut to the nanosecond, and doubles to a quarter of a microsecond.
      if (message.timeMs > fromMs + 3e-4) break;
      ({ offset } = message);
    }
    for (const message of messages(source, offset, end)) {
      offset = message.end;
      if (message.channel > CHANNELS.samples) continue;
      const data = await source.read(message.dataAt, message.end - message.dataAt);
      const item = format.decodeItem(message.channel, data);
      const block = item.kind === 'samples' && clipBlock(item.block, fromMs);
      if (item.kind === 'spectrum') yield item;
      else if (block) yield { ...item, block };
    }
    const [next] = records(file, offset);
    if (offset <= lastOffset || (closed && next?.opcode !== Opcode.ATTACHMENT)) {
      throw file.error(`it is damaged at byte ${offset}.`);
    }
  }
  if (!closed) file.missing = 'end';
  const warnings = closed ? [] : ['The recording was cut short. All that was complete before the cut was read.'];
  const found = { instrument, warnings, fixes: fixLogOf(fixes), events, settings, read };
  return fileRecording(file, contents, { format: 'fsweep', wasLive: true, ...found });
}
