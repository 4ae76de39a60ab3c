// Finds where the pulses of an envelope lie. Plain loops, since a trace may have millions of samples.
import { meanOver, type Span } from '../index-range';
import { mean, meanBy } from '../../lists';

export interface FoundPulses {
  /** A span that touches an end of the envelope is not a whole pulse. */
  spans: Span[];
  /** The amplitudes that they were found in: a moving average of `smoothing` samples. */
  envelope: Float32Array;
  smoothing: number;
  /** A pulse starts where the envelope passes this, and ends at half of it. */
  onLevel: number;
}

/** A pulse must stand this far over the gaps, in amplitude: 13 dB. */
const MIN_CONTRAST = 4.47;
/** Noise does not reach this many times its mean amplitude. */
export const CLEAR_OF_NOISE = 5.6;
/** A filter rings at about a tenth of a pulse's amplitude, so a hump under this share is not taken for a pulse. */
const LEAST_SHARE = 0.2;
/** The most that a top may vary, as RMS over its mean. Noise between two of its own fades varies more. */
const MAX_RIPPLE = 0.25;
const SMOOTHING_STEP = 3;
const MAX_SMOOTHING = 3 ** 8;
/** In a long train, this share of the pulses may come or go with more smoothing. */
const COUNT_TOLERANCE = 0.02;
/** This share of the gaps must rest at the base. Most fades of noise only pass by it. */
const RESTING_SHARE = 0.9;
/** Pulses whose gaps are too short to rest in must be this many, with tops that differ by no more than this, as RMS over mean. */
const EVEN_TOPS = { count: 5, spread: 0.08 };
/** Widths within this ratio are alike. */
export const ALIKE = 2;

export const lengthOf = ({ first, end }: Span): number => end - first;

/** Of the values from `low` up to `high`. */
function meanOfLevels(values: Float32Array, low: number, high: number): number {
  let sum = 0;
  let count = 0;
  for (let n = 0; n < values.length; n++) {
    if (!(values[n] >= low && values[n] < high)) continue;
    sum += values[n];
    count++;
  }
  return sum / count;
}

export function highestOf(values: Float32Array): number {
  let most = -Infinity;
  for (let n = 0; n < values.length; n++) if (values[n] > most) most = values[n];
  return most;
}

/** The half of a span that its edges, and their overshoot, are furthest from. */
export function middleOf({ first, end }: Span): Span {
  const quarter = Math.floor((end - first + 1) / 4);
  return { first: first + quarter, end: end - quarter };
}

/** A centred moving average of an odd length, so that no edge moves. */
export function smooth(values: Float32Array, length: number): Float32Array {
  if (length === 1) return values;
  const reach = (length - 1) / 2;
  const means = new Float32Array(values.length);
  let sum = 0;
  let count = 0;
  for (let n = -reach; n < values.length; n++) {
    if (n + reach < values.length) {
      sum += values[n + reach];
      count++;
    }
    if (n > reach) {
      sum -= values[n - reach - 1];
      count--;
    }
    if (n >= 0) means[n] = sum / count;
  }
  return means;
}

/** Infinity if nothing stands out. Null if the envelope never falls far under its top, which more smoothing will not change. */
function onLevelOf(envelope: Float32Array): number | null {
  const top = meanOfLevels(envelope, highestOf(envelope) / 2, Infinity);
  const base = meanOfLevels(envelope, -Infinity, top / 4);
  if (Number.isNaN(base)) return null;
  if (top < MIN_CONTRAST * base) return Infinity;
  return Math.min(top / 2, Math.max(LEAST_SHARE * top, CLEAR_OF_NOISE * base));
}

/** The first place from `from` on whose value is over a level, or else the length. */
export function nextOver(values: Float32Array, from: number, level: number): number {
  const { length } = values;
  while (from < length && !(values[from] > level)) from++;
  return from;
}

function nextUnder(values: Float32Array, from: number, level: number): number {
  const { length } = values;
  while (from < length && !(values[from] < level)) from++;
  return from;
}

export function spansOver(envelope: Float32Array, onLevel: number): Span[] {
  const offLevel = onLevel / 2;
  const spans: Span[] = [];
  let first = envelope[0] >= offLevel ? 0 : nextOver(envelope, 1, onLevel);
  while (first < envelope.length) {
    const end = nextUnder(envelope, first + 1, offLevel);
    spans.push({ first, end });
    first = nextOver(envelope, end + 1, onLevel);
  }
  return spans;
}

/** Gives a test of whether a span is about as wide as some of these. */
export function areAlike(spans: Span[]): (span: Span) => boolean {
  const narrowest = spans.reduce((least, span) => Math.min(least, lengthOf(span)), Infinity);
  const widest = spans.reduce((most, span) => Math.max(most, lengthOf(span)), 0);
  return (span) => ALIKE * lengthOf(span) >= narrowest && lengthOf(span) <= ALIKE * widest;
}

function hasFlatTops({ spans, envelope }: FoundPulses): boolean {
  let squares = 0;
  let count = 0;
  for (const span of spans) {
    const middle = middleOf(span);
    const top = meanOver(envelope, middle);
    for (let n = middle.first; n < middle.end; n++) squares += (envelope[n] / top - 1) ** 2;
    count += lengthOf(middle);
  }
  return Math.sqrt(squares / count) <= MAX_RIPPLE;
}

/**
 * Narrow noise has smooth humps that could pass for pulses. But a transmitter that is off stays off, whereas noise spends
 * three times as long between half a level and that level as it does below. A gap must spend longer below.
 */
export function hasTrueGaps({ spans, envelope, onLevel }: FoundPulses): boolean {
  let gaps = 0;
  let resting = 0;
  for (let index = 0; index <= spans.length; index++) {
    const first = spans[index - 1]?.end ?? 0;
    const end = spans[index]?.first ?? envelope.length;
    let lead = 0;
    for (let n = first; n < end; n++) lead += envelope[n] < onLevel / 2 ? 1 : -1;
    // A span ends at half the level that starts one, so the falling side is counted inside it.
    for (let n = first - 1; n >= (spans[index - 1]?.first ?? 0) && envelope[n] <= onLevel; n--) lead--;
    // The ends of the envelope may cut a gap before it rests.
    const isCut = index === 0 || index === spans.length;
    if (lead > 0) resting++;
    if (lead > 0 || !isCut) gaps++;
  }
  return gaps > 0 && resting >= RESTING_SHARE * gaps;
}

function hasEvenTops({ spans, envelope }: FoundPulses): boolean {
  const tops = spans.slice(1, -1).map((span) => meanOver(envelope, middleOf(span)));
  const usual = mean(tops);
  const variance = meanBy(tops, (top) => (top - usual) ** 2);
  return tops.length >= EVEN_TOPS.count && Math.sqrt(variance) <= EVEN_TOPS.spread * usual;
}

export const restsInGaps = (found: FoundPulses): boolean => hasTrueGaps(found) || hasEvenTops(found);

/**
 * A modulated burst flickers, and noise breaks up a weak one. So the amplitudes are smoothed until the tops are flat,
 * and more smoothing finds the same pulses. Null if that never happens.
 */
export function findPulses(amplitudes: Float32Array): FoundPulses | null {
  const firstLevel = onLevelOf(amplitudes) ?? Infinity;
  let last: FoundPulses = {
    spans: spansOver(amplitudes, firstLevel),
    envelope: amplitudes,
    smoothing: 1,
    onLevel: firstLevel,
  };
  const longest = Math.min(MAX_SMOOTHING, amplitudes.length / 4);
  for (let smoothing = SMOOTHING_STEP; smoothing <= longest; smoothing *= SMOOTHING_STEP) {
    const envelope = smooth(amplitudes, smoothing);
    const onLevel = onLevelOf(envelope);
    if (onLevel === null) return null;
    const spans = spansOver(envelope, onLevel);
    const isSteady = spans.length > 0 && Math.abs(spans.length - last.spans.length) <= COUNT_TOLERANCE * spans.length;
    if (isSteady && hasFlatTops(last) && restsInGaps(last)) return last;
    last = { spans, envelope, smoothing, onLevel };
  }
  return null;
}
