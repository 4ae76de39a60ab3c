// Pulse parameters at the reference levels of IEEE 181: 10%, 50% and 90% of the way from base to top, in amplitude.
import { toDb } from '../../units';
import { findTrain, type FoundTrain } from './pulse-clicks';
import { lengthOf, middleOf, type FoundPulses } from './pulse-finder';
import { PulseTally } from './pulse-tally';
import { meanOver, type Span } from '../index-range';
import { meanBy, sumBy } from '../../lists';
import { median } from '../rank';

/** One figure over the pulses of a train. */
export interface Spread {
  mean: number;
  /** The sample standard deviation. Null for a single value. */
  deviation: number | null;
  least: number;
  most: number;
  count: number;
}

export interface Pulse {
  /** When it rises through 50%, from the first sample. */
  startS: number;
  /** From there until it falls through 50%. */
  widthS: number;
  /** From there until the next pulse rises. Null for the last. */
  periodS: number | null;
  /** Between 10% and 90%. Null where the edge is incomplete, or smoothing hides it. */
  riseS: number | null;
  fallS: number | null;
  /** The mean power over the middle half of its width, in dB. */
  topLevel: number;
}

/** Something far stronger than a train's pulses, and of another width. */
export interface Click {
  /** From the first sample. Both are taken at half its highest amplitude, to the nearest sample. */
  startS: number;
  widthS: number;
  /** Its mean power over that width, in dB. */
  level: number;
}

/** Each figure is null if no pulse gives it. */
export interface PulseFigures {
  widthS: Spread | null;
  periodS: Spread | null;
  /** Width over period, 0 to 1. */
  duty: Spread | null;
  riseS: Spread | null;
  fallS: Spread | null;
  /** Its mean is that of the powers, and its deviation that of the levels in dB. */
  topLevel: Spread | null;
  /** The length of the moving average that the pulses were timed on. 0 if they needed none. */
  smoothingS: number;
  /** They are no part of the other figures. */
  clicks: Click[];
  /** A steady carrier at another frequency, which was subtracted first: its distance from the centre, and its level. */
  carrier: { offsetHz: number; level: number } | null;
  /** The period of a level that only swings, as the beat of two carriers or deep AM does. There are then no pulses. */
  swingS: number | null;
}

export interface PulseTrain extends PulseFigures {
  /** The whole ones, in order. */
  pulses: Pulse[];
}

/** The base is the median of about this many samples of the gaps. */
const BASE_SAMPLES = 4096;
/** An edge is timed only if it lasts this many times the smoothing, which then adds under 2% to a straight one. */
const EDGE_OVER_SMOOTHING = 3;
/** A channel's filter alone gives edges that last this many times 1/bandwidth. */
const FILTER_EDGE_CYCLES = 0.8;

/** A sine's edges fill half its period. A level swings if the edges fill this much in this share of at least so many periods. */
const SWING = { edgeShare: 0.4, share: 0.75, periods: 2 };

/** Whether the edges are so fast that they show the channel's filter more than the signal. */
export const edgesShowFilter = ({ riseS, fallS }: PulseFigures, bandwidthHz: number): boolean =>
  [riseS, fallS].some((edge) => edge !== null && edge.mean < (2 * FILTER_EDGE_CYCLES) / bandwidthHz);

export function baseOf({ spans, envelope }: FoundPulses): number {
  const gapSamples = envelope.length - sumBy(spans, lengthOf);
  const stride = Math.ceil(gapSamples / BASE_SAMPLES);
  const values: number[] = [];
  let n = 0;
  for (const { first, end } of [...spans, { first: envelope.length, end: envelope.length }]) {
    for (; n < first; n += stride) values.push(envelope[n]);
    n += end - first;
  }
  return median(values);
}

/** Walks from `from` towards `limit`, and interpolates where the envelope first crosses `level`. Null if it does not. */
function crossing(envelope: Float32Array, from: number, limit: number, level: number): number | null {
  const step = Math.sign(limit - from);
  const startsAbove = envelope[from] >= level;
  for (let n = from; n !== limit; n += step) {
    const next = envelope[n + step];
    if (next >= level !== startsAbove) return n + (step * (level - envelope[n])) / (next - envelope[n]);
  }
  return null;
}

/** One side of a pulse: its outermost sample, and the furthest samples that its edge may reach, in the pulse and outside. */
interface Side {
  outermost: number;
  inner: number;
  outer: number;
}

/** Where an edge passes 50%, and how long it takes between 10% and 90%, both in samples. */
function timeEdge(
  envelope: Float32Array,
  { outermost, inner, outer }: Side,
  base: number,
  top: number,
): { at: number; length: number | null } | null {
  const levelAt = (share: number): number => base + share * (top - base);
  // The pulse was found at a level that may lie on either side of its own 50%.
  const at = crossing(envelope, outermost, envelope[outermost] >= levelAt(0.5) ? outer : inner, levelAt(0.5));
  if (at === null) return null;
  const inside = outer < outermost ? Math.ceil(at) : Math.floor(at);
  const outside = outer < outermost ? Math.floor(at) : Math.ceil(at);
  const low = crossing(envelope, inside, outer, levelAt(0.1));
  const high = crossing(envelope, outside, inner, levelAt(0.9));
  return { at, length: low === null || high === null ? null : Math.abs(high - low) };
}

/** A pulse, with the length of both its edges together, even where smoothing hides them. */
interface TimedPulse {
  pulse: Pulse;
  edgesS: number;
}

/** The period of humps that rest neither at the top nor at the base. Null for true pulses. */
function swingOf(timed: TimedPulse[]): number | null {
  const whole = timed.filter(({ pulse }) => pulse.periodS !== null);
  const round = whole.filter(({ pulse, edgesS }) => edgesS > SWING.edgeShare * (pulse.periodS ?? Infinity));
  if (round.length < Math.max(SWING.periods, SWING.share * whole.length)) return null;
  return meanBy(round, ({ pulse }) => pulse.periodS ?? 0);
}

function levelOver(amplitudes: Float32Array, span: Span): number {
  let energy = 0;
  for (let n = span.first; n < span.end; n++) energy += amplitudes[n] * amplitudes[n];
  return toDb(energy / lengthOf(span));
}

export const clickOf = (span: Span, amplitudes: Float32Array, rateHz: number): Click => ({
  startS: (span.first - 0.5) / rateHz,
  widthS: lengthOf(span) / rateHz,
  level: levelOver(amplitudes, span),
});

export function timePulses(found: FoundTrain, base: number, rateHz: number): TimedPulse[] {
  const { spans, envelope, smoothing, struck, mended } = found;
  const edgeS = (length: number | null): number | null =>
    length === null || (smoothing > 1 && length < EDGE_OVER_SMOOTHING * smoothing) ? null : length / rateHz;
  const timed: TimedPulse[] = [];
  let before: { pulse: Pulse; top: number } | null = null;
  for (let index = 0; index < spans.length; index++) {
    const { first, end } = spans[index];
    const previous: typeof before = before;
    before = null;
    if (first === 0 || struck.has(spans[index])) continue;
    const rising = { outermost: first, inner: end - 1, outer: spans[index - 1]?.end ?? 0 };
    const falling = { outermost: end - 1, inner: first, outer: (spans[index + 1]?.first ?? envelope.length) - 1 };
    const isCutOff = end === envelope.length;
    // A first guess at the top gives the width, and the middle half of that gives the top.
    let middle: Span = middleOf({ first, end });
    const guess = meanOver(envelope, middle);
    const from = timeEdge(envelope, rising, base, guess)?.at;
    const to = timeEdge(envelope, falling, base, guess)?.at;
    if (from !== undefined && to !== undefined) middle = middleOf({ first: Math.ceil(from), end: Math.floor(to) + 1 });
    // A pulse that the trace cuts off may not have reached its top. It only ends the period of the one before.
    const top: number = isCutOff && previous ? previous.top : meanOver(envelope, middle);
    const rise = timeEdge(envelope, rising, base, top);
    const fall = timeEdge(envelope, falling, base, top);
    if (rise && previous) previous.pulse.periodS = rise.at / rateHz - previous.pulse.startS;
    if (!rise || !fall || isCutOff) continue;
    const pulse: Pulse = {
      startS: rise.at / rateHz,
      widthS: (fall.at - rise.at) / rateHz,
      periodS: null,
      riseS: edgeS(rise.length),
      fallS: edgeS(fall.length),
      topLevel: levelOver(mended, middle),
    };
    // An edge with no length never came near the base or the top.
    const edges = (rise.length ?? fall.length ?? fall.at - rise.at) + (fall.length ?? rise.length ?? 0);
    timed.push({ pulse, edgesS: edges / rateHz });
    before = { pulse, top };
  }
  return timed;
}

/** A train, and where it was found in the envelope. */
export interface SearchedTrain {
  train: PulseTrain;
  found: FoundTrain | null;
}

/** Measures the pulses in a gap-free run of instantaneous powers. @param offsetDb is added to every level */
export function searchPowers(power: Float32Array, rateHz: number, offsetDb = 0): SearchedTrain {
  const amplitudes = new Float32Array(power.length);
  for (let n = 0; n < power.length; n++) amplitudes[n] = Math.sqrt(power[n]);
  const found = findTrain(amplitudes);
  const timed = found ? timePulses(found, baseOf(found), rateHz) : [];
  const swingS = swingOf(timed);
  const pulses = swingS === null ? timed.map(({ pulse }) => pulse) : [];
  const clicks = (found?.clicks ?? []).map((span) => clickOf(span, amplitudes, rateHz));
  const tally = new PulseTally();
  for (const click of clicks) click.level += offsetDb;
  for (const pulse of pulses) {
    pulse.topLevel += offsetDb;
    tally.add(pulse);
  }
  const smoothingS = found && found.smoothing > 1 ? found.smoothing / rateHz : 0;
  return { found, train: { ...tally.figures, smoothingS, clicks, carrier: null, swingS, pulses } };
}
