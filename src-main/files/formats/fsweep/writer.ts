import { McapRecordBuilder } from '@mcap/core';
import { version } from 'virtual:build';
import { filedSettings } from '../../../../src-shared/contract/settings';
import type { FileError } from '../../../../src-shared/errors';
import { MAX_FIXES } from '../../../../src-shared/fix-log';
import { mergeFlags } from '../../../../src-shared/flags';
import type { FixReport } from '../../../../src-shared/position';
import { sampleCount } from '../../../../src-shared/samples';
import { MAX_EVENTS, type TimelineEvent } from '../../../../src-shared/timeline';
import { msToPs } from '../../../../src-shared/units';
import { fileError } from '../../io/byte-file';
import {
  CHANNELS,
  encodeItem,
  FORMAT_VERSION,
  INDEX_NAME,
  noteSeekPoint,
  PROFILE,
  type Index,
  type Topic,
} from './format';
import { openGrowing, type GrowingFile, type WriteOptions } from '../../io/output-file';
import {
  itemEndMs,
  itemStartMs,
  type InstrumentInfo,
  type Item,
  type SettingsChange,
} from '../../../recording/recording';
import { Inventory } from '../../../recording/inventory';
import { WriteQueue, type Sink } from '../../io/write-queue';

/** About a second of the fastest stream. Beyond it, data is dropped and the gap is recorded. */
const MAX_QUEUED_BYTES = 64 * 2 ** 20;

const toNs = (timeMs: number): bigint => msToPs(Math.max(0, timeMs)) / 1000n;

/** Writes a recording as it happens. Messages are not chunked, so each one that reached the disk can be read. */
export class FsweepWriter {
  readonly inventory = new Inventory();
  readonly #queue: WriteQueue;
  readonly #builder = new McapRecordBuilder();
  readonly #index: Pick<Index, 'seekPoints' | 'fixes' | 'settings'> = {
    seekPoints: [],
    fixes: [],
    settings: [],
  };
  readonly #counts = new Map<number, bigint>();
  readonly #metadataAt: { offset: bigint; length: bigint };
  /** The items that wait in the queue, whose limit bounds this list too. A sweep has no samples. */
  readonly #unwritten: { endByte: number; samples: number | null }[] = [];
  readonly #written = { sweeps: 0, samples: 0 };
  #isKept = false;
  #timesNs: [first: bigint, last: bigint] | null = null;
  #dropped: { fromMs: number; toMs: number; samples: number } | null = null;

  constructor(
    readonly path: string,
    sink: Sink,
    instrument: InstrumentInfo | null,
    private readonly output?: GrowingFile,
  ) {
    this.#queue = new WriteQueue(sink, (bytes) => this.#noteWritten(bytes));
    this.#builder.writeMagic();
    this.#builder.writeHeader({ profile: PROFILE, library: `fieldsweep ${version}` });
    const offset = BigInt(this.#builder.length);
    this.#builder.writeMetadata({
      name: PROFILE,
      metadata: new Map([['about', JSON.stringify({ version: FORMAT_VERSION, instrument })]]),
    });
    this.#metadataAt = { offset, length: BigInt(this.#builder.length) - offset };
    this.#writeChannels();
    this.#flush();
  }

  /** An old file stays until the first item is on the disk. If none gets there, closing leaves no new file. */
  static async create(
    path: string,
    instrument: InstrumentInfo | null,
    options: WriteOptions = {},
  ): Promise<FsweepWriter> {
    const output = await openGrowing(path, options);
    return new FsweepWriter(path, output.file, instrument, output);
  }

  /** Whether the file holds data under its name. */
  get isKept(): boolean {
    return this.#isKept;
  }

  /** The file's contents in words, for a recording that has failed. */
  get outcome(): string {
    if (!this.#isKept) return 'Nothing was recorded.';
    const counts = Object.entries(this.#written).flatMap(([what, count]) =>
      count > 0 ? `${count} ${count === 1 ? what.slice(0, -1) : what}` : [],
    );
    // Some disks take data at first, and refuse it only when it is flushed.
    const refusedLate = /sync|close/.test((this.#queue.failure as NodeJS.ErrnoException | null)?.syscall ?? '');
    return refusedLate
      ? `The disk did not confirm the ${counts.join(' and ')} that it took, so check the file.`
      : `What reached the disk is kept: ${counts.join(' and ')}.`;
  }

  get bytes(): number {
    return this.#queue.totalBytes;
  }

  /** Set once the disk has refused a write. What was written before stays readable. */
  get failure(): FileError | null {
    return this.#queue.failure ? fileError('written', this.path, this.#queue.failure) : null;
  }

  /** For data that can wait: resolves when the disk has caught up. */
  async ready(): Promise<void> {
    if (this.#queue.queuedBytes > MAX_QUEUED_BYTES / 4) await this.#queue.drained();
    if (this.failure) throw this.failure;
  }

  /** False if the disk is too far behind, and the item was dropped. It keeps no reference to the item. */
  addItem(item: Item): boolean {
    const timeMs = itemStartMs(item);
    if (this.#queue.queuedBytes > MAX_QUEUED_BYTES / (this.#dropped ? 2 : 1)) {
      const samples = item.kind === 'samples' ? sampleCount(item.block) + (item.lostSamples ?? 0) : 0;
      const before = this.#dropped ?? { fromMs: timeMs, samples: 0 };
      this.#dropped = { fromMs: before.fromMs, toMs: itemEndMs(item), samples: before.samples + samples };
      return false;
    }
    const droppedSamples = this.#noteDropped();
    if (item.kind === 'samples') {
      const continues = item.block.continues && droppedSamples === 0 && this.inventory.contents !== null;
      const flags = mergeFlags(item.block.flags, droppedSamples > 0 ? ['lost-samples'] : []);
      const lostSamples = (item.lostSamples ?? 0) + droppedSamples;
      item = { ...item, block: { ...item.block, continues, flags }, lostSamples };
    }
    this.inventory.addItem(item);
    noteSeekPoint(this.#index.seekPoints, timeMs, this.bytes);
    this.#message(item.kind, timeMs, ...encodeItem(item));
    this.#unwritten.push({ endByte: this.bytes, samples: item.kind === 'samples' ? sampleCount(item.block) : null });
    return true;
  }

  addFix(report: FixReport): void {
    if (this.#index.fixes.length < MAX_FIXES) this.#index.fixes.push(report);
    this.#json('fix', report);
  }

  addEvent(event: TimelineEvent): void {
    this.inventory.addEvent(event);
    this.#json('event', event);
  }

  addSettings({ timeMs, settings }: SettingsChange): void {
    const change = { timeMs, settings: filedSettings(settings) };
    if (this.#index.settings.length < MAX_EVENTS) this.#index.settings.push(change);
    this.#json('settings', change);
  }

  /** Writes the index and MCAP's summary. Throws if anything could not be written. */
  async close(): Promise<void> {
    this.#noteDropped();
    const builder = this.#builder;
    const index: Index = { ...this.#index, contents: this.inventory.contents, events: this.inventory.events };
    const [messageStartTime, messageEndTime] = this.#timesNs ?? [0n, 0n];
    const attachment = {
      name: INDEX_NAME,
      mediaType: 'application/json',
      logTime: messageEndTime,
      createTime: messageEndTime,
    };
    const data = Buffer.from(JSON.stringify(index));
    const length = builder.writeAttachment({ ...attachment, data });
    builder.writeDataEnd({ dataSectionCrc: 0 });
    const summaryStart = BigInt(this.bytes + builder.length);
    // Fieldsweep's reader looks for the attachment index at the very start of the summary.
    builder.writeAttachmentIndex({ ...attachment, offset: BigInt(this.bytes), length, dataSize: BigInt(data.length) });
    builder.writeMetadataIndex({ ...this.#metadataAt, name: PROFILE });
    this.#writeChannels();
    const messageCount = [...this.#counts.values()].reduce((sum, count) => sum + count, 0n);
    builder.writeStatistics({
      schemaCount: 0,
      channelCount: Object.keys(CHANNELS).length,
      attachmentCount: 1,
      metadataCount: 1,
      chunkCount: 0,
      messageCount,
      messageStartTime,
      messageEndTime,
      channelMessageCounts: this.#counts,
    });
    builder.writeFooter({ summaryStart, summaryOffsetStart: 0n, summaryCrc: 0 });
    builder.writeMagic();
    this.#flush();
    await this.#queue.close();
    await this.output?.finish();
    if (this.failure) throw this.failure;
  }

  async #noteWritten(bytes: number): Promise<void> {
    const whole = this.#unwritten.splice(0, this.#unwritten.findLastIndex(({ endByte }) => endByte <= bytes) + 1);
    for (const { samples } of whole) this.#written[samples === null ? 'sweeps' : 'samples'] += samples ?? 1;
    if (this.#isKept || whole.length === 0) return;
    await this.output?.keep();
    this.#isKept = true;
  }

  /** Records the gap that a slow disk left, and returns the samples in it. */
  #noteDropped(): number {
    const dropped = this.#dropped;
    this.#dropped = null;
    if (dropped) {
      this.addEvent({ kind: 'gap', timeMs: dropped.fromMs, endMs: dropped.toMs, text: 'The disk could not keep up.' });
    }
    return dropped?.samples ?? 0;
  }

  #writeChannels(): void {
    for (const [topic, id] of Object.entries(CHANNELS)) {
      const messageEncoding = id <= CHANNELS.samples ? PROFILE : 'json';
      this.#builder.writeChannel({ id, schemaId: 0, topic: `/${topic}`, messageEncoding, metadata: new Map() });
    }
  }

  #json(topic: Topic, value: { timeMs: number }): void {
    this.#message(topic, value.timeMs, Buffer.from(JSON.stringify(value)));
  }

  #message(topic: Topic, timeMs: number, data: Uint8Array, payload: Uint8Array = new Uint8Array()): void {
    const channelId = CHANNELS[topic];
    const time = toNs(timeMs);
    const count = this.#counts.get(channelId) ?? 0n;
    this.#counts.set(channelId, count + 1n);
    const [first, last] = this.#timesNs ?? [time, time];
    this.#timesNs = [time < first ? time : first, time > last ? time : last];
    const sequence = Number(count % 2n ** 32n);
    this.#builder.writeMessage({ channelId, sequence, logTime: time, publishTime: time, data });
    // The payload goes past the builder, which would copy it once more, so the record's length is raised to cover it.
    const head = this.#builder.buffer;
    new DataView(head.buffer, head.byteOffset).setBigUint64(1, BigInt(head.length - 9 + payload.length), true);
    this.#queue.push(head, payload);
    this.#builder.reset();
  }

  #flush(): void {
    this.#queue.push(this.#builder.buffer);
    this.#builder.reset();
  }
}
