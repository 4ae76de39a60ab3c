// How much of a line, and of the time, a verdict rests on.
import { joinOverlapping, widthOf, type FrequencyRange } from '../spectrum';
import { formatDuration } from '../units';
import { sumBy } from '../lists';
import { percent } from '../wording';

export interface Coverage {
  /** The share of the line's frequencies that was judged, from 0 to 1. */
  lineShare: number;
  /** The share of the time in which those frequencies were judged. For sweeps, it is the share of the sweeps. */
  timeShare: number;
  /** How many sweeps, or frames of samples, came. */
  frames: number;
  /** From the first of them to the last. */
  durationS: number;
  /** A sweep sees each frequency only for a moment, and misses what comes between two sweeps. */
  isSwept: boolean;
}

/** One frame's place in time. A sweep has no duration. */
export interface Moment {
  timeMs: number;
  durationS: number;
  /** The share of that in which the samples were constant, and nothing was measured. */
  constantShare?: number;
  /** The share that a gate let through. */
  openShare?: number;
}

/** Of more separate ranges than this, the narrowest do not count. */
const MAX_RANGES = 1000;
/** The FFTs of a run of samples leave out a few at its end. */
const WHOLE = { lineShare: 0.999, timeShare: 0.99 };

const rounded = (share: number): number => Number(Math.min(1, share).toPrecision(4));

/** The same frequencies, in order and with no overlap. */
export function unionOf(ranges: readonly FrequencyRange[]): FrequencyRange[] {
  const plain = ranges.map(({ lowHz, highHz }) => ({ lowHz, highHz }));
  return joinOverlapping(plain, (before) => before);
}

/** Sweeps are counted, and samples are timed. */
interface Amounts {
  sweeps: number;
  sampledS: number;
}

export class CoverageMeter {
  #ranges: FrequencyRange[] = [];
  #frames = 0;
  #firstMs = NaN;
  #last: Moment | null = null;
  /** With the time between one frame of samples and the next. */
  #offered: Amounts = { sweeps: 0, sampledS: 0 };
  #waiting: Amounts = { sweeps: 0, sampledS: 0 };
  /** Each frame counts by the width that was judged in it. */
  #judgedHz: Amounts = { sweeps: 0, sampledS: 0 };

  /** A frame has come. It waits until `settle` says how much of it was judged. */
  see({ timeMs, durationS, constantShare = 0, openShare = 1 }: Moment): void {
    const last = this.#last;
    const gapS = last?.durationS && durationS ? Math.max(0, (timeMs - last.timeMs) / 1000 - last.durationS) : 0;
    const sweeps = Number(durationS === 0);
    this.#offered = { sweeps: this.#offered.sweeps + sweeps, sampledS: this.#offered.sampledS + durationS + gapS };
    const measuredS = durationS * openShare * (1 - constantShare);
    this.#waiting = { sweeps: this.#waiting.sweeps + sweeps, sampledS: this.#waiting.sampledS + measuredS };
    if (this.#frames++ === 0) this.#firstMs = timeMs;
    this.#last = { timeMs, durationS };
  }

  /**
   * @param judged the parts of the line that were judged in the frames that wait
   * @param hasMore whether they go on waiting, for other parts
   */
  settle(judged: readonly FrequencyRange[], hasMore = false): void {
    const widthHz = sumBy(judged, widthOf);
    this.#judgedHz = {
      sweeps: this.#judgedHz.sweeps + widthHz * this.#waiting.sweeps,
      sampledS: this.#judgedHz.sampledS + widthHz * this.#waiting.sampledS,
    };
    if (!hasMore) this.#waiting = { sweeps: 0, sampledS: 0 };
    this.#ranges = unionOf([...this.#ranges, ...judged]);
    if (this.#ranges.length <= MAX_RANGES) return;
    this.#ranges = unionOf(this.#ranges.sort((a, b) => widthOf(b) - widthOf(a)).slice(0, MAX_RANGES));
  }

  copy(): CoverageMeter {
    const copy = new CoverageMeter();
    [copy.#ranges, copy.#frames, copy.#firstMs, copy.#last] = [this.#ranges, this.#frames, this.#firstMs, this.#last];
    [copy.#offered, copy.#waiting, copy.#judgedHz] = [this.#offered, this.#waiting, this.#judgedHz];
    return copy;
  }

  result(lineHz: number): Coverage {
    const widthHz = sumBy(this.#ranges, widthOf);
    // Where a run has both kinds, each counts by its frames.
    const frames = { sweeps: this.#offered.sweeps, sampledS: this.#frames - this.#offered.sweeps };
    const judgedFrames = sumBy(['sweeps', 'sampledS'] as const, (kind) =>
      frames[kind] > 0 ? (frames[kind] * this.#judgedHz[kind]) / (widthHz * this.#offered[kind]) : 0,
    );
    const last = this.#last;
    return {
      lineShare: widthHz > 0 ? rounded(widthHz / lineHz) : 0,
      timeShare: widthHz > 0 ? rounded(judgedFrames / this.#frames) : 0,
      frames: this.#frames,
      durationS: last ? Math.max(0, (last.timeMs - this.#firstMs) / 1000) + last.durationS : 0,
      isSwept: this.#offered.sweeps > 0,
    };
  }
}

/** Of several lines, such as the segments of a mask. Each counts alike, since a narrow one matters as much as a wide one. */
export function coverageOfAll(parts: readonly Coverage[]): Coverage {
  const judged = parts.filter(({ lineShare }) => lineShare > 0);
  const most = (key: 'frames' | 'durationS'): number => Math.max(0, ...parts.map((part) => part[key]));
  return {
    lineShare: rounded(sumBy(judged, ({ lineShare }) => lineShare) / (parts.length || 1)),
    timeShare: judged.length > 0 ? Math.min(...judged.map(({ timeShare }) => timeShare)) : 0,
    frames: most('frames'),
    durationS: most('durationS'),
    isSwept: parts.some(({ isSwept }) => isSwept),
  };
}

export const coversLine = ({ lineShare }: Coverage): boolean => lineShare >= WHOLE.lineShare;
export const coversTime = ({ timeShare }: Coverage): boolean => timeShare >= WHOLE.timeShare;

/** Such as "It covers all of the line, in 120 sweeps over 5 s." */
export function describeCoverage(coverage: Coverage): string {
  const { lineShare, timeShare, frames, durationS, isSwept } = coverage;
  if (lineShare === 0) return 'It covers none of the line.';
  const line = `It covers ${coversLine(coverage) ? 'all' : percent(lineShare)} of the line`;
  const duration = formatDuration(durationS);
  if (!isSwept) return `${line}, for ${coversTime(coverage) ? 'all' : percent(timeShare)} of ${duration}.`;
  const sweeps = `${frames.toLocaleString('en')} ${frames === 1 ? 'trace' : 'traces'}`;
  return `${line}, in ${coversTime(coverage) ? '' : `${percent(timeShare)} of `}${sweeps}${durationS > 0 ? ` over ${duration}` : ''}.`;
}
