// Finds bursts of one width that take turns on evenly spaced channels.
import { aboutAsWide, edgesOf, usualCountOf, usualDbOf, type Burst } from './bursts';
import { middleOf, overlapOf, sizeOf, type IndexRange } from '../index-range';
import { median, quantile } from '../rank';
import type { Census } from './census';
import { countOf } from './shapes';
import { differences, sum, sumBy } from '../../lists';
import { ratioOf } from '../../units';

const MIN_CHANNELS = 5;
/** From this many channels on, taking turns is proof enough, whatever their levels. */
const MANY_CHANNELS = 8;
/** A channel that is on more often than this is a signal of its own. */
const MAX_CHANNEL_SHARE = 0.4;
const SAME_LEVEL_DB = 5;
/** A burst this many times as wide as a channel is no hop. */
const WIDEST_HOP = 4;
/** Unused channels in a row, beyond which the raster ends. */
const MAX_SKIPPED = 24;
/** A raster is sought through this many bursts, the commonest first. */
const MAX_TRIES = 100;

export interface Hopper {
  /** In order of frequency. */
  channels: Burst[];
  /** The typical width of a channel, in columns. */
  size: number;
}

/** The bursts that lie whole steps from `anchor`, to either side. */
function onRaster(sorted: Burst[], anchor: number, step: number): Burst[] {
  const walk = (others: Burst[]): Burst[] => {
    let from = middleOf(sorted[anchor]);
    return others.filter((burst) => {
      const apart = Math.abs(middleOf(burst) - from);
      const steps = Math.round(apart / step);
      const fits = steps >= 1 && steps <= MAX_SKIPPED && Math.abs(apart - steps * step) <= Math.max(0.8, step / 8);
      if (fits) from = middleOf(burst);
      return fits;
    });
  };
  return [...walk(sorted.slice(0, anchor).reverse()).reverse(), sorted[anchor], ...walk(sorted.slice(anchor + 1))];
}

/** One or two bursts far beyond the rest fall on the raster by chance. */
function withoutStrays(channels: Burst[]): Burst[] {
  const gaps = differences(channels.map(middleOf));
  const mostGap = 3.5 * quantile(gaps, 0.75);
  const first = gaps.findLastIndex((gap, index) => index < 2 && gap > mostGap) + 1;
  const last = gaps.findIndex((gap, index) => index >= gaps.length - 2 && gap > mostGap);
  return channels.slice(first, last < 0 ? undefined : last + 1);
}

/** The channels on the raster through `seed`, if it accounts for nearly all that happens between its ends. */
function rasterThrough(alike: Burst[], seed: Burst): Burst[] {
  const sorted = alike.toSorted((a, b) => middleOf(a) - middleOf(b));
  // A channel reads wider than it is, so channels that touch seem to overlap.
  const leastStep = Math.max(2.5, Math.min(0.7 * sizeOf(seed), sizeOf(seed) - 2.5));
  const spacings = differences(sorted.map(middleOf)).filter((spacing) => spacing >= leastStep);
  // One busy stranger among the channels must not outvote them.
  const mostCount = 2 * usualCountOf(alike);
  const votesOf = (bursts: Burst[]): number => sumBy(bursts, ({ count }) => Math.min(count, mostCount));
  let best: Burst[] = [];
  for (const divisor of [1, 2, 3]) {
    let step = quantile(spacings, 0.2) / divisor;
    if (!(step >= leastStep)) break;
    // Short spacings give the step well enough to count the steps in longer ones.
    for (const mostSteps of [divisor, 4 * divisor]) {
      const near = spacings.filter((spacing) => {
        const steps = Math.round(spacing / step);
        return steps >= 1 && steps <= mostSteps && Math.abs(spacing / step - steps) < 0.25;
      });
      const steps = sumBy(near, (spacing) => Math.round(spacing / step));
      if (steps > 0) step = sum(near) / steps;
    }
    const channels = withoutStrays(onRaster(sorted, sorted.indexOf(seed), step));
    const between = sorted.slice(sorted.indexOf(channels[0]), sorted.indexOf(channels[channels.length - 1]) + 1);
    if (votesOf(channels) >= 0.8 * votesOf(between) && channels.length > 1.2 * best.length) best = channels;
  }
  return best;
}

/** How the channels behaved in the latest observations. */
function conductOf(census: Census, channels: Burst[]): { takeTurns: boolean; independent: boolean; fleeting: boolean } {
  const channelAt = new Map<number, number>();
  channels.forEach((channel, index) => {
    const reach = Math.max(1, sizeOf(channel) / 5);
    for (let column = Math.floor(middleOf(channel) - reach); column <= middleOf(channel) + reach; column++) {
      channelAt.set(column, index);
    }
  });
  const counts = channels.map(() => 0);
  const lastOn = channels.map(() => -Infinity);
  let [total, pairs, visits] = [0, 0, 0];
  census.recent.forEach((middles, observation) => {
    let on = 0;
    for (const middle of middles) {
      const channel = channelAt.get(Math.floor(middle));
      if (channel === undefined || lastOn[channel] === observation) continue;
      if (lastOn[channel] < observation - 1) visits++;
      lastOn[channel] = observation;
      counts[channel]++;
      pairs += on++;
    }
    total += on;
  });
  const chancePairs = (total ** 2 - sumBy(counts, (count) => count ** 2)) / 2 / census.recent.length;
  // A visit that lasts several observations is one piece of evidence, not several.
  const telling = (chancePairs * visits) / total >= 4;
  return {
    takeTurns: telling && pairs < 0.4 * chancePairs,
    independent: telling && pairs >= 0.6 * chancePairs,
    fleeting: visits > 0.6 * total,
  };
}

/** Separate radios share rasters too, but they arrive at different levels and do not wait for each other. */
function hopperAmong(census: Census, raster: Burst[]): Burst[] {
  const usualCount = usualCountOf(raster);
  const even = raster.filter(({ count }) => count <= 8 * usualCount);
  if (even.length >= MANY_CHANNELS && conductOf(census, even).takeTurns) return even;
  const usualDb = usualDbOf(even);
  const level = even.filter(({ overNoiseDb }) => Math.abs(overNoiseDb - usualDb) <= SAME_LEVEL_DB);
  if (level.length < Math.max(MIN_CHANNELS, 0.75 * even.length)) return [];
  // A hopper that is faster than the observations shows several channels at once.
  const { independent, fleeting } = conductOf(census, level);
  return independent && !fleeting ? [] : even;
}

/** Several bursts as one channel, with the edges that most of their runs had. */
function channelOf(bursts: Burst[], channel: Burst): Burst {
  const shapes = bursts.flatMap((burst) => burst.shapes);
  // A burst off the raster may be the slice of another signal at a seam.
  const centred = bursts
    .filter((burst) => Math.abs(middleOf(burst) - middleOf(channel)) <= Math.max(1, sizeOf(channel) / 8))
    .flatMap((burst) => burst.shapes);
  const usual = (side: keyof IndexRange): number => {
    const sorted = centred.toSorted((a, b) => edgesOf(a)[side] - edgesOf(b)[side]);
    let left = countOf(centred) / 2;
    return edgesOf(sorted.find(({ count }) => (left -= count) <= 0) ?? sorted[0])[side];
  };
  return { ...channel, first: usual('first'), last: usual('last'), count: countOf(shapes), shapes };
}

/** A hop that fades or is cut short reads narrower or wider, and still belongs to its channel. */
function gatherHops(channels: Burst[], free: Set<Burst>): Hopper {
  const size = median(channels.map(sizeOf));
  const mostCount = 3 * usualCountOf(channels) + 20;
  for (const channel of channels) free.delete(channel);
  const gathered = channels.map((channel) => {
    const own = [...free].filter(
      (burst) =>
        Math.abs(middleOf(channel) - middleOf(burst)) < size / 2 &&
        (aboutAsWide(burst, { first: 1, last: size })
          ? burst.count <= mostCount
          : burst.count <= Math.max(channel.count, mostCount / 4) &&
            sizeOf(burst) > size / 2 &&
            sizeOf(burst) < WIDEST_HOP * size),
    );
    for (const burst of own) free.delete(burst);
    return channelOf([channel, ...own], channel);
  });
  return { channels: gathered, size };
}

/** The channels of one width on the line that most of them fit, which places them better than a few hops each. */
export function evenChannels({ channels, size }: Hopper): IndexRange[] {
  const middles = channels.map(middleOf);
  const gaps = differences(middles);
  const roughStep = quantile(gaps, 0.4);
  const numbers = [0];
  for (const gap of gaps) numbers.push(numbers[numbers.length - 1] + Math.max(1, Math.round(gap / roughStep)));
  const half = middles.length >> 1;
  const steps = middles
    .slice(half)
    .map((middle, index) => (middle - middles[index]) / (numbers[index + half] - numbers[index]));
  const step = median(steps);
  const origins = middles.map((middle, index) => middle - numbers[index] * step);
  const origin = median(origins);
  const misses = origins.map((own) => Math.abs(own - origin));
  const fits = quantile(misses, 0.8) <= 1;
  const isOff = (index: number): boolean => misses[index] >= step / 3;
  // Neighbours that are off the line together are a raster of their own. One alone was merged with a hop beside it.
  const isApart = (index: number): boolean => isOff(index) && (isOff(index - 1) || isOff(index + 1));
  return middles.map((own, index) => {
    const middle = fits && !isApart(index) ? origin + numbers[index] * step : own;
    return { first: middle - (size - 1) / 2, last: middle + (size - 1) / 2 };
  });
}

/** The columns that a hopper hops in, and a channel more to either side. */
export const spanOf = ({ channels, size }: Hopper): IndexRange => ({
  first: channels[0].first - size,
  last: channels[channels.length - 1].last + size,
});

/** A busy signal can hide so many channels that the raster is lost, and found again beyond it. */
function addHopper(hoppers: Hopper[], found: Hopper): void {
  const known = hoppers.find(
    (hopper) =>
      Math.abs(usualDbOf(hopper.channels) - usualDbOf(found.channels)) <= SAME_LEVEL_DB &&
      overlapOf(spanOf(hopper), spanOf(found)) > -MAX_SKIPPED * hopper.size &&
      ratioOf(hopper.size, found.size) < WIDEST_HOP,
  );
  // Hops that an observation barely caught are weaker, and can form a faint copy of their hopper.
  const isCopyOf = (hopper: Hopper): boolean =>
    overlapOf(spanOf(hopper), spanOf(found)) > 0.8 * sizeOf(spanOf(found)) &&
    10 * countOf(found.channels) < countOf(hopper.channels);
  if (!known) {
    if (!hoppers.some(isCopyOf)) hoppers.push(found);
    return;
  }
  // Wider ones are hops on neighbouring channels within one observation.
  if (!aboutAsWide({ first: 1, last: known.size }, { first: 1, last: found.size })) return;
  const fresh = found.channels.filter((channel) =>
    known.channels.every((other) => Math.abs(middleOf(other) - middleOf(channel)) > 0.7 * known.size),
  );
  known.channels = [...known.channels, ...fresh].sort((a, b) => middleOf(a) - middleOf(b));
}

/** @param bursts the commonest first */
export function findHoppers(census: Census, bursts: Burst[]): Hopper[] {
  const hoppers: Hopper[] = [];
  const free = new Set(bursts.filter((burst) => burst.count <= MAX_CHANNEL_SHARE * census.looksAt(middleOf(burst))));
  const tried = new Set<Burst>();
  let tries = 0;
  for (const seed of free) {
    if (tried.has(seed)) continue;
    if (++tries > MAX_TRIES) break;
    const alike = [...free].filter((burst) => aboutAsWide(burst, seed));
    const raster = alike.length < MIN_CHANNELS ? [] : rasterThrough(alike, seed);
    for (const burst of raster) tried.add(burst);
    const channels = raster.length < MIN_CHANNELS ? [] : hopperAmong(census, raster);
    if (channels.length > 0) addHopper(hoppers, gatherHops(channels, free));
  }
  return hoppers;
}
