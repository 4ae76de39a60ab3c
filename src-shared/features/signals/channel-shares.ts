// In samples, channels are counted frame by frame, which goes wrong where signals touch. The table times each signal itself.
import type { Occupancy, OccupancyCounter } from '../../measure/occupancy';
import { LEAST_OVERLAP } from '../../measure/occupancy/channel-grid';
import { sumBy } from '../../lists';
import { centerOf, contains, encloses, sharedHz, widened, widthOf, type FrequencyRange } from '../../spectrum';
import type { SignalRow } from './contract';

/** A channel's share may lie this far outside what its signals allow. */
const AGREES_WITHIN = 0.05;
/** Noise alone makes a channel busy less often. */
const LEAST_SPILL = 0.005;
/** From one channel to the next, splatter keeps this much of its share. */
const SLOPE_RATIO = 0.85;

type Row = Pick<SignalRow, 'lowHz' | 'highHz' | 'kind' | 'occupancy'>;
type CountedChannel = FrequencyRange & { share: number };

export const CHANNELS_WITHHELD =
  'A grey channel has no figure, since it was not resolved, or signals in it or beside it cannot be told apart or timed.';

/** Whether a channel holds no unresolved signal, and its share is one that the signals in it allow. */
export function agreesWith(channel: FrequencyRange, share: number, rows: readonly Row[]): boolean {
  const inside = rows.filter(
    (row) => sharedHz(row, channel) > LEAST_OVERLAP * Math.min(widthOf(row), widthOf(channel)),
  );
  if (inside.some((row) => row.occupancy === null)) return false;
  const own = inside.filter(
    (row) => row.kind !== 'hopper' && (contains(channel, centerOf(row)) || encloses(row, channel)),
  );
  const least = Math.max(0, ...own.map((row) => row.occupancy ?? 0));
  const most = sumBy(inside, (row) => row.occupancy ?? 0);
  return share >= least - AGREES_WITHIN && share <= most + AGREES_WITHIN;
}

/** Some channels by their places, with the neighbours in a row that are busy at times but have no signal of their own. */
export function withSpill(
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
export function swungThrough(channels: readonly CountedChannel[], rows: readonly Row[]): Set<number> {
  const steady = rows.filter(({ kind }) => kind === 'steady');
  const fallsShort = (channel: CountedChannel): boolean =>
    channel.share > AGREES_WITHIN &&
    steady.some((row) => contains(channel, centerOf(row)) && channel.share < (row.occupancy ?? 0) - AGREES_WITHIN);
  // A carrier that is only too weak to be met in every sweep leaves its neighbours free.
  const spills = (at: number): boolean => [at - 1, at + 1].some((next) => !(channels[next]?.share <= LEAST_SPILL));
  return withSpill((at) => fallsShort(channels[at]) && spills(at), channels, rows);
}

/** Withholds each channel that does not agree with its signals, or that sweeps cannot time. */
export function checkedAgainst(counter: OccupancyCounter, rows: readonly Row[], isSampled: boolean): Occupancy {
  const occupancy = counter.result();
  const { lowHz, channelHz } = occupancy;
  const channels = occupancy.shares.map((share, at) => ({
    lowHz: lowHz + at * channelHz,
    highHz: lowHz + (at + 1) * channelHz,
    share,
  }));
  const swung = isSampled ? null : swungThrough(channels, rows);
  const cut = withSpill((at) => counter.cutBursts.inflate(at), channels, rows);
  const shares = channels.map(({ share, ...range }, at) =>
    (swung ? !swung.has(at) : agreesWith(range, share, rows)) && !cut.has(at) ? share : NaN,
  );
  return { ...occupancy, shares };
}
