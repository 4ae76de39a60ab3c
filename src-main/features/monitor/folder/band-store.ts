// One band's summaries: for each day a file of minutes, and one of quarter hours so that a month is quick to read.
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import {
  mergeSummaries,
  startOf,
  type BandLayout,
  type Summary,
} from '../../../../src-shared/features/monitor/summary';
import { QUARTER_MS } from '../../../../src-shared/measure/occupancy/quarters';
import { LEVEL_UNITS } from '../../../../src-shared/spectrum';
import type { Stretch } from '../../../../src-shared/timeline';
import { DAY_MS, MINUTE_MS } from '../../../../src-shared/units';
import { BAND_KEY, DAY_FILE, dayOf, keyOf, NAMES } from './layout';
import { appendOwnFile, namesIn, readOwnFile, readOwnJson, replaceOwnFile, sizeOf } from './own-files';
import { decodeSummary, encodeSummary, recordBytes, type SummaryRecord } from './summary-record';

type Step = 'minutes' | 'quarters';

const layoutSchema = z.object({
  name: z.string().max(100),
  lowHz: z.number(),
  columnHz: z.number().positive(),
  columns: z.int().min(1).max(4096),
  channelLowHz: z.number(),
  channelHz: z.number().positive(),
  channels: z.int().min(1).max(4096),
  rbwHz: z.number().positive(),
  unit: z.enum(LEVEL_UNITS),
  simulated: z.boolean(),
}) satisfies z.ZodType<BandLayout>;

export class BandStore {
  /** The files in which a read has passed over damaged records. */
  readonly damaged = new Set<string>();
  readonly #recordBytes: number;

  private constructor(
    readonly folder: string,
    readonly layout: BandLayout,
  ) {
    this.#recordBytes = recordBytes(layout);
  }

  /** A band whose settings change gets a new folder, so that unlike summaries are never mixed. It writes nothing yet. */
  static of(root: string, layout: BandLayout): BandStore {
    return new BandStore(join(root, NAMES.bands, keyOf(layoutSchema.parse(layout))), layout);
  }

  static open(root: string, key: string): BandStore | null {
    const folder = join(root, NAMES.bands, key);
    const layout = BAND_KEY.test(key) ? readOwnJson(join(folder, NAMES.layout), layoutSchema) : null;
    return layout && new BandStore(folder, layout);
  }

  get key(): string {
    return basename(this.folder);
  }

  /** The most that one call of `append` usually writes. */
  get appendBytes(): number {
    return 2 * this.#recordBytes;
  }

  days(): string[] {
    return [...new Set(namesIn(this.folder).flatMap((name) => DAY_FILE.exec(name)?.[1] ?? []))];
  }

  /** From its first summary to the end of its last. Null if it has none. */
  stretch(): Stretch | null {
    const days = this.days().filter((day) => this.#count(day, 'minutes') > 0);
    const [first, last] = [days.at(0), days.at(-1)];
    if (!first || !last) return null;
    const timeOf = (day: string, index: number): number | undefined =>
      this.#read(day, 'minutes', index, 1).at(0)?.timeMs;
    const lastMs = timeOf(last, this.#count(last, 'minutes') - 1) ?? Date.parse(last) + DAY_MS - MINUTE_MS;
    return { fromMs: Math.min(lastMs, timeOf(first, 0) ?? Date.parse(first)), toMs: lastMs + MINUTE_MS };
  }

  append(summary: Summary): void {
    const layoutPath = join(this.folder, NAMES.layout);
    if (!existsSync(layoutPath)) replaceOwnFile(layoutPath, JSON.stringify(this.layout));
    const day = dayOf(summary.timeMs);
    const count = this.#count(day, 'minutes');
    const previous = this.#read(day, 'minutes', Math.max(0, count - 1)).at(0);
    if (previous && startOf(previous.timeMs, QUARTER_MS) !== startOf(summary.timeMs, QUARTER_MS)) {
      const covered = this.#read(day, 'quarters').findLast(Boolean)?.minutes ?? 0;
      for (const quarter of this.#quartersFrom(day, covered)) this.#write(day, 'quarters', quarter, quarter.minutes);
    }
    this.#write(day, 'minutes', summary);
  }

  /** In the order written. A minute in which the sensor was restarted has two. */
  minutes(day: string): Summary[] {
    return this.#read(day, 'minutes').filter((record) => record !== null);
  }

  /** The stored quarters, and then those of the minutes that none covers yet. */
  quarters(day: string): Summary[] {
    const stored = this.#read(day, 'quarters');
    // Quarters only repeat the minutes, so damage to them costs nothing but time.
    const whole = stored.every((record) => record !== null) ? stored : [];
    this.damaged.delete(this.#path(day, 'quarters'));
    const all = [...whole, ...this.#quartersFrom(day, whole.at(-1)?.minutes ?? 0)];
    return all.map((quarter, at) => ({ ...quarter, watchedMinutes: quarter.minutes - (all[at - 1]?.minutes ?? 0) }));
  }

  #quartersFrom(day: string, firstMinute: number): SummaryRecord[] {
    const groups: { timeMs: number; parts: Summary[]; minutes: number }[] = [];
    for (const [index, minute] of this.#read(day, 'minutes', firstMinute).entries()) {
      if (!minute) continue;
      const timeMs = startOf(minute.timeMs, QUARTER_MS);
      if (groups.at(-1)?.timeMs !== timeMs) groups.push({ timeMs, parts: [], minutes: 0 });
      const group = groups[groups.length - 1];
      group.parts.push(minute);
      group.minutes = firstMinute + index + 1;
    }
    return groups.map(({ timeMs, parts, minutes }) => ({ ...mergeSummaries(parts, timeMs), minutes }));
  }

  #path(day: string, step: Step): string {
    return join(this.folder, `${day}.${step}`);
  }

  #count(day: string, step: Step): number {
    return Math.floor(sizeOf(this.#path(day, step)) / this.#recordBytes);
  }

  /** Null for each damaged record. A record that is still being written is left out. */
  #read(day: string, step: Step, first = 0, count = Infinity): (SummaryRecord | null)[] {
    const size = this.#recordBytes;
    const bytes = readOwnFile(this.#path(day, step), first * size, count * size) ?? Buffer.alloc(0);
    const records = Array.from({ length: Math.floor(bytes.length / size) }, (_, index) =>
      decodeSummary(this.layout, bytes.subarray(index * size, (index + 1) * size)),
    );
    if (records.includes(null)) this.damaged.add(this.#path(day, step));
    return records;
  }

  #write(day: string, step: Step, summary: Summary, minutes?: number): void {
    const wholeBytes = this.#count(day, step) * this.#recordBytes;
    appendOwnFile(this.#path(day, step), wholeBytes, encodeSummary(this.layout, summary, minutes));
  }
}
