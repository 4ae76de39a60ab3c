import { FLAGS, type Flag } from '../../src-shared/flags';
import { isComplex, sampleCount, type SampleInfo } from '../../src-shared/samples';
import { centerOf, rangeOf, rangeOver, type FrequencyRange, type LevelUnit } from '../../src-shared/spectrum';
import { MAX_EVENTS, type TimelineEvent } from '../../src-shared/timeline';
import { itemStartMs, type Contents, type Item } from './recording';

/** Adds up what a recording holds, as it is scanned or written. */
export class Inventory {
  /** Null until there is data. */
  contents: Contents | null = null;
  readonly events: TimelineEvent[] = [];

  addEvent(event: TimelineEvent): void {
    if (this.events.length < MAX_EVENTS) this.events.push(event);
  }

  addSweep(timeMs: number, range: FrequencyRange, unit: LevelUnit): void {
    const contents = this.#cover(timeMs, timeMs, range, unit);
    contents.sweeps = (contents.sweeps ?? 0) + 1;
  }

  addSamples(timeMs: number, samples: number, info: SampleInfo, lostSamples = 0, flags: readonly Flag[] = []): void {
    const msPerSample = 1000 / info.sampleRateHz;
    const contents = this.#cover(timeMs, timeMs + samples * msPerSample, info.usable, info.unit);
    contents.sampleRateHz ??= info.sampleRateHz;
    contents.centerHz ??= isComplex(info.datatype) || info.unit === 'dBFS' ? info.zeroHz : centerOf(info.usable);
    if (lostSamples > 0) {
      const text = flags.includes('looked-aside')
        ? FLAGS['looked-aside'].warning
        : `${lostSamples} samples were lost after sample ${contents.samples ?? 0}.`;
      this.addEvent({ kind: 'gap', timeMs: timeMs - lostSamples * msPerSample, endMs: timeMs, lostSamples, text });
    }
    contents.samples = (contents.samples ?? 0) + samples;
    contents.lostSamples = (contents.lostSamples ?? 0) + lostSamples;
  }

  addItem(item: Item): void {
    if (item.kind === 'spectrum') this.addSweep(item.spectrum.timeMs, rangeOf(item.spectrum), item.spectrum.unit);
    else {
      this.addSamples(itemStartMs(item), sampleCount(item.block), item.block.info, item.lostSamples, item.block.flags);
    }
  }

  #cover(startMs: number, endMs: number, range: FrequencyRange, unit: LevelUnit): Contents {
    const unknown = { sampleRateHz: null, centerHz: null, samples: null, sweeps: null, lostSamples: null };
    const contents = (this.contents ??= { startMs, endMs, range, unit, ...unknown });
    contents.endMs = Math.max(contents.endMs, endMs);
    contents.range = rangeOver(contents.range, range);
    return contents;
  }
}

/** The first few gaps, in words. */
export function gapWarnings(events: readonly TimelineEvent[]): string[] {
  const gaps = events.filter((event) => event.kind === 'gap').map((event) => event.text);
  const named = [...new Set(gaps.slice(0, 3))];
  return gaps.length > 3 ? [...named, `There are ${gaps.length - 3} more gaps.`] : named;
}

export const lacksCenter = ({ samples, centerHz }: Contents): boolean => Boolean(samples) && centerHz === null;
