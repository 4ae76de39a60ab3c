// A receiver sweeps ranges that nobody asked for: the one that it starts on, each step of a key or a drag, and the one
// between the two values that a new range is typed as: centre and span, or start and stop.
import { DEFAULT_SETTINGS, type Settings } from '../../../src-shared/contract/settings';
import { mergeFlags, type Flag } from '../../../src-shared/flags';
import type { Signal } from '../../../src-shared/measure/signal-table';
import { leastStayS } from '../../../src-shared/measure/visit';
import {
  centerOf,
  encloses,
  rangeOf,
  sharedHz,
  widthOf,
  type FrequencyRange,
  type Spectrum,
} from '../../../src-shared/spectrum';
import type { Stretch } from '../../../src-shared/timeline';

/** A tuning that lasts longer was looked at. */
const TYPING_MS = 8000;
/** So was the span that a run began on. That of a new installation was nobody's choice, and is given longer. */
const OPENING_S = { restored: 60, preset: 600 };
const MAX_PASSED = 200;
/** Of a run with more, none counts as passed through. */
const MAX_SPANS = 1000;
/** The ends of a trace lie on bins, and so up to this many from those that were typed. */
const SLACK_BINS = 2;

type Tuning = FrequencyRange & Stretch & { binHz: number };

/** All the stays at one tuning. */
export interface TunedSpan extends Tuning {
  /** Without the stays that waited for a second value. */
  seconds: number;
  frames: number;
  flags: readonly Flag[];
  /** An `opening` or a `half-typed` span that is tuned to again becomes `tuned`. */
  role: 'opening' | 'half-typed' | 'tuned' | 'chosen';
}

type Value = (range: FrequencyRange) => number;

const lowOf: Value = ({ lowHz }) => lowHz;
const highOf: Value = ({ highHz }) => highHz;
const TYPING_ORDERS: [first: Value, second: Value][] = [
  [centerOf, widthOf],
  [widthOf, centerOf],
  [lowOf, highOf],
  [highOf, lowOf],
];

type Binned = FrequencyRange & { binHz: number };

const keeps = (valueOf: Value, a: Binned, b: Binned): boolean =>
  Math.abs(valueOf(a) - valueOf(b)) <= SLACK_BINS * Math.max(a.binHz, b.binHz);

export const isSameSpan = (a: Binned, b: Binned): boolean => keeps(lowOf, a, b) && keeps(highOf, a, b);

const isTunedAlike = (a: Settings, b: Settings): boolean => a.centerHz === b.centerHz && a.spanHz === b.spanHz;

function isHalfTyped(before: Tuning, between: Tuning, after: Tuning): boolean {
  // Near the end of the receiver's range, a new centre narrows the span, and a wider span moves the centre.
  const isFitted = (first: Value): boolean =>
    first === centerOf ? widthOf(between) < widthOf(before) : first === widthOf && encloses(between, before);
  return TYPING_ORDERS.some(
    ([first, second]) =>
      !keeps(first, before, between) &&
      (keeps(second, before, between) || isFitted(first)) &&
      keeps(first, between, after) &&
      !keeps(second, between, after),
  );
}

/** Follows the ranges of a run's frames, and knows which were only passed through. */
export class PassedTunings {
  /** Null where the present tuning completed an entry, and so is not the first half of one. */
  #before: Tuning | null = null;
  #present: (Tuning & { span: TunedSpan }) | null = null;
  #passed: (Stretch & { goal: FrequencyRange })[] = [];
  readonly #spans: TunedSpan[] = [];
  /** Set where signals count only within these. */
  #within: FrequencyRange[] | null = null;

  /** @param opening the settings that a live run began with. A recording began where its user wanted. */
  constructor(readonly opening: Settings | null) {}

  /** @param used the settings of the spectrum's time */
  add(spectrum: Spectrum, used: Settings, flags: readonly Flag[]): void {
    const { timeMs, binHz } = spectrum;
    const next = { ...rangeOf(spectrum), binHz, fromMs: timeMs, toMs: timeMs };
    if (!this.#present || !isSameSpan(this.#present, next)) {
      this.#leave(next);
      this.#present = { ...next, span: this.#spanFor(next, used) };
    }
    const { span } = this.#present;
    this.#present.toMs = span.toMs = timeMs;
    span.lowHz = Math.min(span.lowHz, next.lowHz);
    span.highHz = Math.max(span.highHz, next.highHz);
    span.flags = mergeFlags(span.flags, flags);
    span.frames++;
    if (used.isScanning) span.role = 'chosen';
  }

  /** For a span that the user has made something of, however brief its stay. Default: the present one. */
  choose(timeMs?: number): void {
    const isThen = ({ fromMs, toMs }: Stretch): boolean => timeMs !== undefined && timeMs >= fromMs && timeMs < toMs;
    const span = this.#spans.findLast(isThen) ?? this.#present?.span;
    if (span) span.role = 'chosen';
  }

  /** The present one is never passed. */
  spans(): { passed: TunedSpan[]; chosen: TunedSpan[] } {
    const present = this.#present;
    const secondsOf = (span: TunedSpan): number =>
      span.seconds + (span === present?.span ? (present.toMs - present.fromMs) / 1000 : 0);
    const leastS = {
      opening: this.opening && isTunedAlike(this.opening, DEFAULT_SETTINGS) ? OPENING_S.preset : OPENING_S.restored,
      'half-typed': Infinity,
      tuned: leastStayS(this.#spans.filter(({ role }) => role !== 'opening').map(secondsOf)),
      chosen: 0,
    };
    const isPassed = (span: TunedSpan): boolean =>
      this.#spans.length < MAX_SPANS && span !== present?.span && span.seconds < leastS[span.role];
    return { passed: this.#spans.filter(isPassed), chosen: this.#spans.filter((span) => !isPassed(span)) };
  }

  /** Whether a signal was seen only on the way to a range that it lies outside. */
  wasOnlyPassed(signal: Signal): boolean {
    if (this.#within) return this.#within.every((range) => sharedHz(signal, range) === 0);
    return this.#passed.some(
      ({ fromMs, toMs, goal }) => signal.firstMs >= fromMs && signal.lastMs <= toMs && sharedHz(signal, goal) === 0,
    );
  }

  /** For a survey of these ranges alone. */
  within(ranges: FrequencyRange[]): PassedTunings {
    const own = new PassedTunings(this.opening);
    own.#within = ranges;
    return own;
  }

  #leave(next: Tuning): void {
    const [before, present] = [this.#before, this.#present];
    if (!present) return;
    const { span } = present;
    const stayMs = next.fromMs - present.fromMs;
    const wasPassed = before && stayMs < TYPING_MS && isHalfTyped(before, present, next);
    span.toMs = next.fromMs;
    if (wasPassed) {
      this.#passed = [...this.#passed, { ...present, goal: next }].slice(-MAX_PASSED);
      if (span.role === 'tuned' && span.seconds === 0) span.role = 'half-typed';
    } else span.seconds += stayMs / 1000;
    this.#before = wasPassed ? null : present;
  }

  #spanFor(tuning: Tuning, used: Settings): TunedSpan {
    const known = this.#spans.find((span) => isSameSpan(span, tuning));
    if (known) return Object.assign(known, known.role !== 'chosen' && { role: 'tuned' });
    const isOpening = this.#spans.length === 0 && this.opening && isTunedAlike(this.opening, used);
    const span: TunedSpan = { ...tuning, seconds: 0, frames: 0, flags: [], role: isOpening ? 'opening' : 'tuned' };
    if (this.#spans.length < MAX_SPANS) this.#spans.push(span);
    return span;
  }
}
