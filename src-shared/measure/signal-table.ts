import { centerOf, contains, widthOf, type FrequencyRange } from '../spectrum';
import type { Detection } from './detect';

const MAX_SIGNALS = 1000;
const MERGE_EVERY = 8;
/** A signal this much over its baseline counts as stronger. */
const STRONGER_DB = 6;

export interface Signal extends FrequencyRange {
  id: number;
  peakLevel: number;
  strongestMs: number;
  firstMs: number;
  lastMs: number;
  /** The share of observations of its frequency in which it was there. */
  occupancy: number;
}

export type Change = 'new' | 'gone' | 'stronger' | 'same';

interface Entry extends Omit<Signal, 'occupancy'> {
  seen: number;
}

const overlapHz = (a: FrequencyRange, b: FrequencyRange): number =>
  Math.min(a.highHz, b.highHz) - Math.max(a.lowHz, b.lowHz);

/** The signal that shares the most with a range. */
function bestMatch<Known extends FrequencyRange>(known: readonly Known[], range: FrequencyRange): Known | undefined {
  let best: Known | undefined = undefined;
  let bestShare = 0;
  for (const signal of known) {
    if (signal.lowHz >= range.highHz || signal.highHz <= range.lowHz) continue;
    const share = overlapHz(signal, range) / Math.max(widthOf(signal), widthOf(range));
    if (share > bestShare) {
      best = signal;
      bestShare = share;
    }
  }
  return best;
}

/** Follows detections from one observation to the next. When it is full, the rarest signal makes room. */
export class SignalTable {
  #entries: Entry[] = [];
  readonly #looks = new Map<string, FrequencyRange & { count: number }>();
  #nextId = 1;

  /** The ranges that were looked at. */
  get ranges(): FrequencyRange[] {
    return [...this.#looks.values()];
  }

  add(detections: readonly Detection[], observed: FrequencyRange, timeMs: number): void {
    const key = `${observed.lowHz} ${observed.highHz}`;
    this.#looks.set(key, { ...observed, count: (this.#looks.get(key)?.count ?? 0) + 1 });
    if (this.#looks.size > MAX_SIGNALS) this.#looks.delete([...this.#looks.keys()][0]);

    const counted = new Set<Entry>();
    for (const { lowHz, highHz, peak } of detections) {
      const entry = bestMatch(this.#entries, { lowHz, highHz }) ?? this.#open({ lowHz, highHz }, timeMs);
      if (!counted.has(entry)) entry.seen++;
      counted.add(entry);
      entry.lastMs = timeMs;
      if (peak.level > entry.peakLevel) Object.assign(entry, { peakLevel: peak.level, strongestMs: timeMs });
      // A weak or broken-up sighting says little about the edges.
      if (peak.level < entry.peakLevel - 10) continue;
      const weight = Math.min(1, (highHz - lowHz) / widthOf(entry)) / Math.min(entry.seen, 20);
      entry.lowHz += weight * (lowHz - entry.lowHz);
      entry.highHz += weight * (highHz - entry.highHz);
    }
    for (const entry of counted) if (entry.seen % MERGE_EVERY === 1) this.#absorbTwins(entry);
  }

  signals(): Signal[] {
    const looks = [...this.#looks.values()];
    return this.#entries.map(({ seen, ...signal }) => {
      const count = looks.reduce((sum, look) => sum + (overlapHz(look, signal) > 0 ? look.count : 0), 0);
      return { ...signal, occupancy: Math.min(1, seen / count) };
    });
  }

  /** An odd sighting can open a second entry for one signal, which would split its occupancy. */
  #absorbTwins(entry: Entry): void {
    const isTwin = (other: Entry): boolean =>
      other !== entry &&
      other.seen <= entry.seen &&
      overlapHz(other, entry) > Math.max(widthOf(other), widthOf(entry)) / 3;
    if (!this.#entries.includes(entry)) return;
    for (const twin of this.#entries.filter(isTwin)) {
      if (twin.peakLevel > entry.peakLevel) {
        Object.assign(entry, { peakLevel: twin.peakLevel, strongestMs: twin.strongestMs });
      }
      Object.assign(entry, { seen: entry.seen + twin.seen, firstMs: Math.min(entry.firstMs, twin.firstMs) });
      this.#entries.splice(this.#entries.indexOf(twin), 1);
    }
  }

  #open(range: FrequencyRange, timeMs: number): Entry {
    if (this.#entries.length >= MAX_SIGNALS) {
      const rarest = this.#entries.reduce((least, entry) => (entry.seen < least.seen ? entry : least));
      this.#entries = this.#entries.filter((entry) => entry !== rarest);
    }
    const times = { strongestMs: timeMs, firstMs: timeMs, lastMs: timeMs };
    const entry = { ...range, ...times, id: this.#nextId++, peakLevel: -Infinity, seen: 0 };
    this.#entries.push(entry);
    return entry;
  }
}

export interface Sighting {
  signals: Signal[];
  ranges: FrequencyRange[];
}

/** Says of each signal how it differs from a baseline, and adds those that are gone. Null where only one side looked. */
export function compareSignals(now: Sighting, baseline: Sighting): (Signal & { change: Change | null })[] {
  const lookedAt = ({ ranges }: Sighting, signal: Signal): boolean =>
    ranges.some((range) => contains(range, centerOf(signal)));
  const changeOf = (signal: Signal): Change | null => {
    if (!lookedAt(baseline, signal)) return null;
    const before = bestMatch(baseline.signals, signal);
    if (!before) return 'new';
    return signal.peakLevel >= before.peakLevel + STRONGER_DB ? 'stronger' : 'same';
  };
  const present = now.signals.map((signal) => ({ ...signal, change: changeOf(signal) }));
  const gone = baseline.signals.filter((signal) => lookedAt(now, signal) && !bestMatch(now.signals, signal));
  return [...present, ...gone.map((signal) => ({ ...signal, id: -signal.id, occupancy: 0, change: 'gone' as const }))];
}
