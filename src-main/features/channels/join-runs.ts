// Makes one campaign of two runs. Each weighs as much as the time that it watched, and the time between them nothing.
import { sumBy } from '../../../src-shared/lists';
import { MOST_DOUBTED } from '../../../src-shared/measure/occupancy/channel-grid';
import { mostQuartersOf, type Quarter } from '../../../src-shared/measure/occupancy/quarters';
import { finiteOrNull, fromDb, toDb } from '../../../src-shared/units';
import { formatMoment } from '../../../src-shared/wording';
import { QUARTERS_DROPPED, type ChannelFigures, type Figures } from './figures';

interface Weighed {
  share: number;
  independent: number;
  weight: number;
}

/** NaN where no part has a share. */
function pooled(parts: Weighed[]): Omit<Weighed, 'weight'> {
  const known = parts.filter(({ share, weight }) => share >= 0 && weight > 0);
  const total = sumBy(known, ({ weight }) => weight);
  return {
    share: sumBy(known, ({ share, weight }) => share * weight) / total,
    independent: total ** 2 / sumBy(known, ({ independent, weight }) => weight ** 2 / independent) || 0,
  };
}

/** One or two observations have no pace, and weigh next to nothing. */
const watchedMsOf = (quarters: Quarter[]): number => sumBy(quarters, ({ watchedMs }) => watchedMs) || 1;

function joinChannels(parts: (ChannelFigures & { weight: number })[]): ChannelFigures {
  const [earlier, later] = parts;
  const weight = earlier.weight + later.weight;
  const doubted = parts.find((part) => part.reason && part.weight >= MOST_DOUBTED * weight);
  const { share, independent } = pooled(parts.map((part) => ({ ...part, share: part.share ?? NaN })));
  const meanOf = (key: 'level' | 'threshold'): number | null => {
    const known = parts.filter((part) => part[key] !== null);
    const total = sumBy(known, (part) => part.weight * fromDb(part[key] ?? NaN));
    return earlier[key] === later[key] ? later[key] : finiteOrNull(toDb(total / sumBy(known, (part) => part.weight)));
  };
  const { name, centerHz, widthHz, mode, latestLevel, isActive } = later;
  return {
    ...{ name, centerHz, widthHz, ...(mode && { mode }), latestLevel, isActive, independent },
    level: meanOf('level'),
    maxLevel: finiteOrNull(Math.max(...parts.map(({ maxLevel }) => maxLevel ?? -Infinity))),
    share: doubted ? null : share,
    observations: earlier.observations + later.observations,
    threshold: meanOf('threshold'),
    lastActiveMs: later.lastActiveMs ?? earlier.lastActiveMs,
    reason: doubted?.reason ?? null,
  };
}

function withoutShares(quarters: Quarter[], places: number[]): Quarter[] {
  if (places.length === 0) return quarters;
  return quarters.map((quarter) => {
    const shares = quarter.shares.slice();
    for (const at of places) shares[at] = NaN;
    return { ...quarter, shares };
  });
}

/** Both runs may have watched a part of one quarter. */
function joinQuarters(earlier: Quarter[], later: Quarter[]): Quarter[] {
  const [last, first] = [earlier.at(-1), later.at(0)];
  if (!last || last.fromMs !== first?.fromMs) return [...earlier, ...later];
  const columns = Array.from(last.shares, (_, at) =>
    pooled(
      [last, first].map((part) => ({
        share: part.shares[at],
        independent: part.independent[at],
        weight: watchedMsOf([part]),
      })),
    ),
  );
  const shared: Quarter = {
    fromMs: last.fromMs,
    watchedMs: last.watchedMs + first.watchedMs,
    shares: Float32Array.from(columns, ({ share }) => share),
    counts: last.counts.map((count, at) => count + first.counts[at]),
    independent: Float32Array.from(columns, ({ independent }) => independent),
  };
  return [...earlier.slice(0, -1), shared, ...later.slice(1)];
}

/** @param earlier of the same plan, and over before `later` began */
export function joinRuns(earlier: Figures, later: Figures): Figures {
  const runs = [earlier, later];
  const watchedMs = runs.map(({ quarters }) => watchedMsOf(quarters));
  const most = runs.map(({ channels }) => Math.max(1, ...channels.map(({ observations }) => observations)));
  const channels = later.channels.map((_, at) =>
    joinChannels(
      runs.map(({ channels }, run) => ({
        ...channels[at],
        weight: (watchedMs[run] * channels[at].observations) / most[run],
      })),
    ),
  );
  // What a short run withheld stays out of the quarters too.
  const [before, after] = runs.map((run) => {
    const passedOver = [...channels.keys()].filter((at) => run.channels[at].reason && !channels[at].reason);
    return withoutShares(run.quarters, passedOver);
  });
  const all = joinQuarters(before, after);
  const quarters = all.slice(-mostQuartersOf(channels.length + 1));
  const [endMs, startMs] = [earlier.toMs ?? NaN, later.fromMs ?? NaN];
  const pause = `It was not watched from ${formatMoment(endMs)} to ${formatMoment(startMs)} UTC.`;
  const dropped = quarters.length < all.length ? [QUARTERS_DROPPED] : [];
  const ofBand = runs.map((run, index) => ({ share: 0, independent: run.bandIndependent, weight: watchedMs[index] }));
  return {
    ...later,
    channels,
    bandIndependent: pooled(ofBand).independent,
    quarters,
    revisitS: (most[0] > most[1] ? earlier : later).revisitS,
    longestGapS: Math.max((startMs - endMs) / 1000, ...runs.map(({ longestGapS }) => longestGapS ?? 0)),
    fromMs: earlier.fromMs,
    warnings: [...new Set([...earlier.warnings, pause, ...later.warnings, ...dropped])],
  };
}
