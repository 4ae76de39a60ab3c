// Channels are counted observation by observation, which goes wrong where signals touch, swing or are cut. So their
// shares are checked against the table, which follows each signal itself.
import type { Occupancy, OccupancyCounter } from '../../measure/occupancy';
import { LEAST_OVERLAP } from '../../measure/occupancy/channel-grid';
import { isUpperBound } from '../../measure/occupancy/cut-bursts';
import { sumBy } from '../../lists';
import {
  centerOf,
  contains,
  encloses,
  rangeAround,
  sharedHz,
  widened,
  widthOf,
  type FrequencyRange,
} from '../../spectrum';
import type { SignalRow } from './contract';

/** A channel's share may lie this far outside what its signals allow. */
const AGREES_WITHIN = 0.05;
/** Noise alone makes a channel busy less often. */
const LEAST_SPILL = 0.005;
/** From one channel to the next, splatter keeps this much of its share. */
const SLOPE_RATIO = 0.85;

type Row = Pick<SignalRow, 'lowHz' | 'highHz' | 'kind' | 'occupancy' | 'isInterrupted'>;
type CountedChannel = FrequencyRange & { share: number };

const CHANNELS_WITHHELD =
  'A grey channel has no figure, since it was not resolved, or signals in it or beside it cannot be told apart or timed.';

const WHY_AT_MOST = 'the bursts may be too short for sweeps to time, or an SDR could not check them for aliases.';
export const AT_MOST_SIGN = `≤ is “at most”: ${WHY_AT_MOST}`;
const AT_MOST_BAR = `A faint bar is at most that high: ${WHY_AT_MOST}`;

/** For each channel, whether its share is only an upper bound. */
export const upperBoundsOf = ({ shares, unsure }: Occupancy): boolean[] =>
  shares.map((share, at) => isUpperBound(share, unsure[at]));

/** What the colours of a chart's bars mean. Empty if all are plain. */
export const captionOf = (occupancy: Occupancy): string =>
  [upperBoundsOf(occupancy).includes(true) && AT_MOST_BAR, occupancy.shares.some(Number.isNaN) && CHANNELS_WITHHELD]
    .filter(Boolean)
    .join(' ');

export const WHY_UNTIMED = {
  mixed: 'Signals in it or beside it cannot be told apart.',
  clicks: 'What was counted in it may be only the clicks of a keyed signal.',
  swung: 'A signal that never pauses swings in and out of it. Use a finer RBW, or wider channels.',
  interrupted: 'Checks for aliases hid too much of the time. Watch for longer, or record.',
};

const rowsIn = (channel: FrequencyRange, rows: readonly Row[]): Row[] =>
  rows.filter((row) => sharedHz(row, channel) > LEAST_OVERLAP * Math.min(widthOf(row), widthOf(channel)));

/** Whether a channel holds no unresolved signal, and its share is one that the signals in it allow. */
function agreesWith(channel: CountedChannel, rows: readonly Row[]): boolean {
  const inside = rowsIn(channel, rows);
  if (inside.some((row) => row.occupancy === null)) return false;
  const own = inside.filter(
    (row) => row.kind !== 'hopper' && (contains(channel, centerOf(row)) || encloses(row, channel)),
  );
  const least = Math.max(0, ...own.map((row) => row.occupancy ?? 0));
  const most = sumBy(inside, (row) => row.occupancy ?? 0);
  return channel.share >= least - AGREES_WITHIN && channel.share <= most + AGREES_WITHIN;
}

/** Some channels by their places, with the neighbours in a row that are busy at times but have no signal of their own. */
function withSpill(
  isOrigin: (at: number) => boolean,
  channels: readonly CountedChannel[],
  rows: readonly Row[],
): Set<number> {
  const found = new Set([...channels.keys()].filter(isOrigin));
  for (const at of found) {
    for (const next of [at - 1, at + 1].filter((place) => place in channels)) {
      const channel = channels[next];
      const isBeside = sharedHz(widened(channels[at], widthOf(channel) / 2), channel) > 0;
      const isPartlyBusy = channel.share > LEAST_SPILL && channel.share < 1 - AGREES_WITHIN;
      // Splatter can get a row too, but it falls smoothly from one channel to the next.
      const beyond = channels[2 * next - at]?.share;
      const isOnSlope =
        channel.share <= channels[at].share &&
        beyond > Math.max(LEAST_SPILL, SLOPE_RATIO * channel.share) &&
        beyond <= channel.share;
      const hasOwn = !isOnSlope && rows.some((row) => contains(channel, centerOf(row)));
      if (isBeside && isPartlyBusy && !hasOwn) found.add(next);
    }
  }
  return found;
}

/** A short FFT finds wide FM at one point of its swing. Each channel that it swings through then gets a part of its time. */
function swungThrough(channels: readonly CountedChannel[], rows: readonly Row[]): Set<number> {
  const steady = rows.filter(({ kind }) => kind === 'steady');
  const fallsShort = (channel: CountedChannel): boolean =>
    channel.share > AGREES_WITHIN &&
    steady.some((row) => contains(channel, centerOf(row)) && channel.share < (row.occupancy ?? 0) - AGREES_WITHIN);
  // A carrier that is only too weak to be met in every sweep leaves its neighbours free.
  const spills = (at: number): boolean => [at - 1, at + 1].some((next) => !(channels[next]?.share <= LEAST_SPILL));
  return withSpill((at) => fallsShort(channels[at]) && spills(at), channels, rows);
}

/**
 * Why each channel's counted share cannot stand. Null where it does.
 * @param isSampled by a channel's place: whether its share comes from samples, and not from sweeps
 */
export function reasonsAgainst(
  channels: readonly CountedChannel[],
  rows: readonly Row[],
  isSampled: (at: number) => boolean,
): (string | null)[] {
  const swung = swungThrough(channels, rows);
  const isKeyed = rows.some(({ kind }) => kind !== 'steady');
  return channels.map((channel, at) => {
    if (!isSampled(at)) return swung.has(at) ? WHY_UNTIMED.swung : null;
    if (rowsIn(channel, rows).some(({ isInterrupted }) => isInterrupted)) return WHY_UNTIMED.interrupted;
    if (!agreesWith(channel, rows)) return WHY_UNTIMED.mixed;
    // It is not called free, since the table also leaves out a weak signal that it cannot tell from clicks.
    return isKeyed && channel.share > LEAST_SPILL && rowsIn(channel, rows).length === 0 ? WHY_UNTIMED.clicks : null;
  });
}

/** A counter's shares, without those that there is a reason against. */
export function checkedAgainst(counter: OccupancyCounter, rows: readonly Row[], isSampled: boolean): Occupancy {
  const { lowHz, channelHz, shares, unsure } = counter.result();
  const channels = shares.map((share, at) => ({ ...rangeAround(lowHz + (at + 0.5) * channelHz, channelHz), share }));
  const reasons = reasonsAgainst(channels, rows, () => isSampled);
  return { lowHz, channelHz, unsure, shares: shares.map((share, at) => (reasons[at] ? NaN : share)) };
}
