// The search for pulses takes its levels from the strongest. A few clicks would so hide a train, or be counted into it.
import { median, quantile } from '../rank';
import { withFaintPulses } from './pulse-faint';
import {
  ALIKE,
  areAlike,
  findPulses,
  highestOf,
  lengthOf,
  nextOver,
  smooth,
  spansOver,
  type FoundPulses,
} from './pulse-finder';
import type { TrainPattern } from './pulse-follower';
import type { Span } from '../index-range';
import { sumBy, unevenPicks } from '../../lists';

export interface FoundTrain extends FoundPulses {
  clicks: Span[];
  /** The amplitudes, with each click that lies well inside a pulse replaced by that pulse's top. */
  mended: Float32Array;
  /** The spans that have a click at an edge, or are one. They cannot be timed. */
  struck: Set<Span>;
}

/** A channel's filter rings for about this many samples on either side of a click. */
const RING_SAMPLES = 64;
/** Each round blanks the highest 6 dB of the remainder. */
const MAX_ROUNDS = 8;
/** With more than this many strong events, or this share of the samples blanked, those events are the signal. */
const MOST_BLANKED = { count: 1000, share: 0.3 };
/** A level this far under the highest amplitude, 70 dB, may be the filter's own leakage. */
const DYNAMIC_RANGE = 3000;
/** A train has this many times more pulses than there are strong events over it, unless those are much narrower. */
const OUTNUMBERING = 3;
/** In a train, this share of the widths lies within this tolerance of the median, unlike the flicker of a converter's last bit. */
const REGULAR = { share: 0.4, tolerance: 0.2, leastSamples: 4 };
/** A click is at least this many times the amplitude of the train's tops. */
export const OVER_TOPS = 1.6;
const MEDIAN_SAMPLES = 1024;

const meets = (a: Span, b: Span, reach = 0): boolean => a.first < b.end + reach && b.first < a.end + reach;
const energyOf = (amplitudes: Float32Array): number => amplitudes.reduce((sum, value) => sum + value ** 2, 0);

/** The stretches over a level, with those that lie within each other's ringing joined. */
function eventsOver(amplitudes: Float32Array, level: number): Span[] {
  const events: Span[] = [];
  let last: Span | undefined;
  for (let n = nextOver(amplitudes, 0, level); n < amplitudes.length; n = nextOver(amplitudes, n + 1, level)) {
    if (last && n - last.end < RING_SAMPLES) last.end = n + 1;
    else events.push((last = { first: n, end: n + 1 }));
  }
  return events;
}

/** The lower quartile, which lies in the gaps of any train with a duty under 75%. */
function lowLevelOf(amplitudes: Float32Array): number {
  const count = Math.min(MEDIAN_SAMPLES, amplitudes.length);
  return quantile(
    unevenPicks(count, amplitudes.length).map((n) => amplitudes[n]),
    0.25,
  );
}

function isTrainUnder({ spans, envelope }: FoundPulses, strong: Span[], amplitudes: Float32Array): boolean {
  const widths = spans.map(lengthOf);
  const usual = median(widths);
  const regular = widths.filter((width) => Math.abs(width - usual) <= REGULAR.tolerance * usual).length;
  if (usual < REGULAR.leastSamples || regular < Math.max(2, REGULAR.share * spans.length)) return false;
  const top = median(spans.map(({ first, end }) => envelope[(first + end) >> 1]));
  if (strong.some(({ first, end }) => highestOf(amplitudes.subarray(first, end)) < OVER_TOPS * top)) return false;
  const areNarrow = strong.every((event) => ALIKE * lengthOf(event) < usual);
  return spans.length > (areNarrow ? 1 : OUTNUMBERING) * strong.length;
}

/** Gives a test of whether a span is about as wide as the pulses that no strong event touches. */
function likenessOf({ spans, smoothing }: FoundPulses, strong: Span[]): (span: Span) => boolean {
  const clear = spans.filter((span) => !strong.some((event) => meets(span, event, RING_SAMPLES + smoothing + 1)));
  return areAlike(clear.length > 0 ? clear : spans);
}

const withoutClicks = (found: FoundPulses, amplitudes: Float32Array): FoundTrain => ({
  ...found,
  clicks: [],
  mended: amplitudes,
  struck: new Set(),
});

/** Finds the pulses again at the train's own level, with nothing blanked. A strong event of the train's width is a pulse. */
function withStrongEvents(
  train: FoundPulses,
  strong: Span[],
  amplitudes: Float32Array,
  isAlike = likenessOf(train, strong),
): FoundTrain {
  const reach = RING_SAMPLES + train.smoothing;
  const clicks = strong.filter((event) => !isAlike(event));
  const isRinging = (span: Span): boolean =>
    !isAlike(span) &&
    strong.some(
      (event) =>
        span.first > event.first - reach && span.end < event.end + reach && !(isAlike(event) && meets(span, event)),
    );
  const spans = spansOver(smooth(amplitudes, train.smoothing), train.onLevel).filter((span) => !isRinging(span));
  const mended = amplitudes.slice();
  const struck = new Set<Span>();
  for (const click of clicks) {
    const [first, end] = [click.first - reach, click.end + reach];
    for (const span of spans.filter((each) => meets(each, click))) {
      const sides = [amplitudes.subarray(span.first, Math.max(0, first)), amplitudes.subarray(end, span.end)];
      const count = sides[0].length + sides[1].length;
      if (sides.some(({ length }) => length < reach) || count < lengthOf(span) / 2) struck.add(span);
      else mended.fill(Math.sqrt((energyOf(sides[0]) + energyOf(sides[1])) / count), first, end);
    }
  }
  return { ...train, envelope: smooth(mended, train.smoothing), spans, clicks, mended, struck };
}

/** The pulses and clicks of an envelope, where the train's levels and widths are known. */
export function atLearntLevel(
  amplitudes: Float32Array,
  { smoothing, onLevel, clickLevel, isAlike }: TrainPattern,
): FoundTrain {
  const envelope = smooth(amplitudes, smoothing);
  const train = { spans: spansOver(envelope, onLevel), envelope, smoothing, onLevel };
  const strong = eventsOver(amplitudes, clickLevel);
  const areClicks = strong.length > 0 && strong.length <= MOST_BLANKED.count;
  return areClicks ? withStrongEvents(train, strong, amplitudes, isAlike) : withoutClicks(train, amplitudes);
}

/** The pulses of an envelope, with the few far stronger events that are no part of them set apart. */
export function findTrain(amplitudes: Float32Array): FoundTrain | null {
  const plain = findPulses(amplitudes);
  let best: FoundTrain | null = plain && withoutClicks(plain, amplitudes);
  const highest = highestOf(amplitudes);
  const strong: Span[] = [];
  let rest = amplitudes;
  let blanked = 0;
  for (let round = 0, peak = highest; round < MAX_ROUNDS; round++) {
    const events = eventsOver(rest, peak / 2);
    blanked += sumBy(events, (event) => lengthOf(event) + 2 * RING_SAMPLES);
    if (strong.length + events.length > MOST_BLANKED.count || blanked > MOST_BLANKED.share * rest.length) break;
    // An event that touches an earlier blank is only its foot.
    strong.push(...events.filter((event) => !strong.some((known) => meets(event, known, RING_SAMPLES + 1))));
    if (rest === amplitudes) rest = amplitudes.slice();
    const low = lowLevelOf(rest);
    for (const { first, end } of events) rest.fill(low, Math.max(0, first - RING_SAMPLES), end + RING_SAMPLES);
    peak = highestOf(rest);
    if (!(peak * DYNAMIC_RANGE > highest)) break;
    const train = findPulses(rest);
    if (train && isTrainUnder(train, strong, amplitudes)) best = withStrongEvents(train, strong, amplitudes);
  }
  best?.clicks.sort((a, b) => a.first - b.first);
  return best && withFaintPulses(best);
}
