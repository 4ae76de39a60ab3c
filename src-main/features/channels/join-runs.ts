// Makes one campaign of two runs. Each weighs as much as the time that it watched, and the time between them nothing.
import { sumBy } from '../../../src-shared/lists';
import { MOST_DOUBTED } from '../../../src-shared/measure/occupancy/channel-grid';
import { mostQuartersOf, type Quarter } from '../../../src-shared/measure/occupancy/quarters';
import { finiteOrNull, fromDb, toDb } from '../../../src-shared/units';
import { formatMoment } from '../../../src-shared/wording';
import { QUARTERS_DROPPED, type ChannelFigures, type Figures } from './figures';
import { NOTHING_STOOD_OUT } from './withheld';

/** A threshold that follows the noise and moved less has found the same floor. */
const SAME_FLOOR_DB = 3;

interface Weighed {
  share: number;
  unsure: number;
  independent: number;
  weight: number;
}

/** NaN where no part has a share. */
function pooled(parts: Weighed[]): Omit<Weighed, 'weight'> {
  const known = parts.filter(({ share, weight }) => share >= 0 && weight > 0);
  const total = sumBy(known, ({ weight }) => weight);
  return {
    share: sumBy(known, ({ share, weight }) => share * weight) / total,
    unsure: sumBy(known, ({ unsure, weight }) => unsure * weight) / total,
    independent: total ** 2 / sumBy(known, ({ independent, weight }) => weight ** 2 / independent) || 0,
  };
}

/** One or two observations have no pace, and weigh next to nothing. */
const watchedMsOf = (quarters: Quarter[]): number => sumBy(quarters, ({ watchedMs }) => watchedMs) || 1;

const columnOf = (quarter: Quarter, at: number): Weighed => ({
  share: quarter.shares[at],
  unsure: quarter.unsure[at],
  independent: quarter.independent[at],
  weight: watchedMsOf([quarter]),
});

function joinChannels(parts: (ChannelFigures & { weight: number })[]): ChannelFigures {
  const [earlier, later] = parts;
  const weight = earlier.weight + later.weight;
  const doubted = parts.find((part) => part.reason && part.weight >= MOST_DOUBTED * weight);
  const { share, unsure, independent } = pooled(
    parts.map((part) => ({ ...part, share: part.share ?? NaN, unsure: part.unsure ?? NaN })),
  );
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
    unsure: doubted ? null : unsure,
    observations: earlier.observations + later.observations,
    threshold: meanOf('threshold'),
    lastActiveMs: later.lastActiveMs ?? earlier.lastActiveMs,
    reason: doubted?.reason ?? null,
  };
}

function withoutShares(quarters: Quarter[], places: number[]): Quarter[] {
  if (places.length === 0) return quarters;
  return quarters.map((quarter) => {
    const [shares, unsure] = [quarter.shares.slice(), quarter.unsure.slice()];
    for (const at of places) shares[at] = unsure[at] = NaN;
    return { ...quarter, shares, unsure };
  });
}

/** Both runs may have watched a part of one quarter. */
function joinQuarters(earlier: Quarter[], later: Quarter[]): Quarter[] {
  const [last, first] = [earlier.at(-1), later.at(0)];
  if (!last || last.fromMs !== first?.fromMs) return [...earlier, ...later];
  const columns = Array.from(last.shares, (_, at) => pooled([columnOf(last, at), columnOf(first, at)]));
  const shared: Quarter = {
    fromMs: last.fromMs,
    watchedMs: last.watchedMs + first.watchedMs,
    shares: Float32Array.from(columns, ({ share }) => share),
    unsure: Float32Array.from(columns, ({ unsure }) => unsure),
    counts: last.counts.map((count, at) => count + first.counts[at]),
    independent: Float32Array.from(columns, ({ independent }) => independent),
  };
  return [...earlier.slice(0, -1), shared, ...later.slice(1)];
}

/** A run in which nothing stood out was only quiet, if the other one saw signals over the same floor. */
function seenBeside(run: Figures, other: Figures): Figures {
  const channels = run.channels.map((channel, at) => {
    const { reason, threshold } = other.channels[at];
    const isSameFloor = Math.abs((channel.threshold ?? NaN) - (threshold ?? NaN)) < SAME_FLOOR_DB;
    if (channel.reason !== NOTHING_STOOD_OUT || reason || !isSameFloor) return channel;
    const { share, unsure } = pooled(run.quarters.map((quarter) => columnOf(quarter, at)));
    return { ...channel, share, unsure, reason: null };
  });
  return { ...run, channels };
}

/** @param earlier of the same plan, and over before `later` began */
export function joinRuns(earlier: Figures, later: Figures): Figures {
  const runs = [seenBeside(earlier, later), seenBeside(later, earlier)];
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
  const ofBand = runs.map((run, index) => ({
    share: 0,
    unsure: 0,
    independent: run.bandIndependent,
    weight: watchedMs[index],
  }));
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
