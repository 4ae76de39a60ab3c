// Works out the signals of one census.
import { EDGE_RATIO, FALSE_ALARMS_PER_SWEEP } from '../detect';
import { burstsOf, edgesOf, usualCountOf, usualDbOf, type Burst } from './bursts';
import { evenChannels, findHoppers, spanOf, type Hopper } from './hoppers';
import {
  allOf,
  contains,
  extentOf,
  highest,
  humpsOf,
  liesIn,
  lowest,
  middleOf,
  overlapOf,
  sizeOf,
  stretchesWhere,
  sumOf,
  topOf,
  typical,
  widened,
  type IndexRange,
} from '../index-range';
import { isNeverOff, onShareOf, onTimeOf, sightedShareOf } from './busy-share';
import { withNeighbours } from './neighbours';
import { findPlateaus, type Plateau, type Profile } from './plateaus';
import { isSidebandOf, joinSidebands, modulatedCarriers, swingingCarrier, withNarrowSwing } from './carriers';
import { joinLobes, joinSplatter, withMirroredEdge, withoutSkirts } from './lobes';
import { standingOnHosts, withoutRaisedFloor, withoutStopbands } from './standing';
import type { Census } from './census';
import { seenOf, seenTogether } from './seen';
import { countOf, type Shape } from './shapes';
import { joinCarriers } from './constant-envelope';
import { besideCarriers } from './beside-carriers';
import { onePerBand, placedAt, STEADY_SHARE, type Placed } from './placed';
import { MIN_RASTER_HZ } from './sidebands';
import { joinTones } from './tones';
import { differences, sum } from '../../lists';
import { median } from '../rank';
import { joinHalves } from './centre-null';

/** Noise is allowed this many times the false alarms that the detector aims at. */
const FALSE_ALARM_MARGIN = 30;
const MIN_COUNT = 3;
const RARE_SHARE = 0.05;
/** A signal's width is cut into `all` places, to see whether its runs begin at a `few`. */
const EDGE_PLACES = { all: 32, few: 5 };
const MAX_PLATEAUS = 2000;
/** A signal must have been timed apart from its neighbour in this share of its sightings. */
const APART_SHARE = 0.1;
/** Splatter is untimed in over this share of its sightings. */
const SPLATTER_SHARE = 0.5;
/** One hopper's channels cannot be on for this many times the time observed, even with blurred edges. */
const COMB_TIME = 1.2;
/** Columns take turns if any of them is on this many times as often as the strongest. */
const TURNS_RATIO = 1.5;

function profileWithout(census: Census, hoppers: Hopper[]): Profile {
  const on = census.on.slice();
  const hopped = new Uint8Array(on.length);
  for (const { first, last, count } of hoppers.flatMap(({ channels }) => channels.flatMap(({ shapes }) => shapes))) {
    for (let column = first; column <= last; column++) on[column] = Math.max(0, on[column] - count);
    hopped.fill(1, first, last + 1);
  }
  return { census, on, hopped };
}

/** Whether a rare run stands over the usual level at its place, which may be that of a raised floor. */
function isOverUsual(census: Census, plateau: Plateau): boolean {
  const { onPower, on, spread } = census;
  const usual = typical(plateau, (column) => census.offPowerAt(column));
  const ratio = highest(plateau, (column) => onPower[column] / on[column] || 0) / usual;
  const level = typical(plateau, (column) => onPower[column] / on[column] || 0) / usual;
  return !(ratio < (1 + 5 * spread) ** 3 && level < 4);
}

/** Noise crosses the threshold now and then, but neither far nor often at one place. */
function isBeyondNoise(census: Census, plateau: Plateau): boolean {
  const byChance = (FALSE_ALARM_MARGIN * FALSE_ALARMS_PER_SWEEP * census.observations) / census.on.length;
  const count = plateau.count - plateau.covered;
  if (count < MIN_COUNT && census.observations > 10 * MIN_COUNT && !isOverUsual(census, plateau)) return false;
  return (
    count >= Math.min(MIN_COUNT + byChance + 5 * Math.sqrt(byChance), 0.6 * census.looksAt(middleOf(plateau))) ||
    census.hasSureRun(plateau)
  );
}

/** Hops that ran into another signal are not among the hopper's shapes, so a rare signal needs shapes of its own. */
function isLeftByHopper(census: Census, plateau: Plateau, hopper: Hopper, bursts: Burst[]): boolean {
  if (overlapOf(plateau, spanOf(hopper)) < sizeOf(plateau) / 2) return false;
  const { channels, size } = hopper;
  const [usualCount, usualDb] = [usualCountOf(channels), usualDbOf(channels)];
  const count = plateau.count - plateau.covered;
  if (count > MIN_COUNT + Math.max(2 * usualCount, RARE_SHARE * census.observations)) return false;
  const isOnChannel = channels.some((channel) => overlapOf(channel, plateau) > -size / 2);
  const isUnlikeHops = (burst: Burst): boolean =>
    !isOnChannel ||
    sizeOf(burst) > 6 * size ||
    burst.overNoiseDb > usualDb + 10 ||
    burst.count > MIN_COUNT + 4 * usualCount;
  // The last microsecond of a hop spreads wide and faint.
  const isSliver = (burst: Burst): boolean => burst.count < MIN_COUNT && burst.overNoiseDb < usualDb - 12;
  const own = bursts.filter(
    (burst) =>
      overlapOf(burst, plateau) > 0.45 * Math.max(sizeOf(burst), sizeOf(plateau)) &&
      isUnlikeHops(burst) &&
      !isSliver(burst) &&
      !burst.shapes.every(({ overlaid }) => overlaid),
  );
  return countOf(own) < count / 3;
}

/** Whether the runs in some columns begin at only a few places, as those of neighbours and the slices at seams do. */
function hasFixedEdges(census: Census, columns: IndexRange): boolean {
  const counts = new Map<number, number>();
  for (const shape of census.shapes.values()) {
    if (overlapOf(shape, columns) <= 0) continue;
    const place = Math.floor((EDGE_PLACES.all * (edgesOf(shape).first - columns.first)) / sizeOf(columns) + 0.5);
    counts.set(place, (counts.get(place) ?? 0) + shape.count);
  }
  const commonestFirst = [...counts.values()].sort((a, b) => b - a);
  return sum(commonestFirst.slice(0, EDGE_PLACES.few)) > 0.9 * sum(commonestFirst);
}

/** A carrier that swings, or a wide signal near the noise, is always somewhere in its columns but never in all. */
function asWanderer({ census, on }: Profile, stretch: IndexRange, plateaus: Plateau[]): Plateau | null {
  const looks = census.looksAt(middleOf(stretch));
  const most = highest(stretch, (column) => on[column]);
  if (plateaus.length === 0 || most < looks / 10) return null;
  if (plateaus.some(({ count }) => count >= STEADY_SHARE * looks)) return null;
  const busy = stretchesWhere(stretch, (column) => on[column] > most / 8);
  if (busy.length > 1) return null;
  const [{ first, last }] = busy;
  // A spur that is always on would be taken for the signal.
  if (most > 1.3 * typical(busy[0], (column) => on[column], 0.9)) return null;
  const { recent } = census;
  const absences = recent.filter((middles) => middles.every((middle) => middle < first || middle > last)).length;
  if (absences > recent.length / 100) return null;
  // Two busy neighbours fill most observations too, but would leave more of them empty than this.
  const isOne =
    last - first < EDGE_PLACES.all
      ? (1 - most / looks) ** 2 * recent.length > 4 * (1 + absences)
      : !hasFixedEdges(census, busy[0]);
  return isOne ? { first, last, count: looks, covered: 0 } : null;
}

/** Rare bursts under a busy signal raise the count too little for a plateau, but their shape recurs. */
function burstsUnder({ census, on, hopped }: Profile, host: Plateau, bursts: Burst[], known: Plateau[]): Plateau[] {
  if (host.count >= STEADY_SHARE * census.looksAt(middleOf(host))) return [];
  const found: Plateau[] = [];
  const onAt = (column: number): number => on[column];
  for (const burst of bursts) {
    const [first, last] = [Math.round(burst.first), Math.round(burst.last)];
    if (burst.count < MIN_COUNT) break;
    if (first - 5 < host.first || last + 5 > host.last || 3 * sizeOf(burst) > sizeOf(host)) continue;
    if (hopped[Math.round(middleOf(burst))]) continue;
    if ([...known, ...found].some((other) => other !== host && overlapOf(other, burst) > 0)) continue;
    const covered = Math.max(on[first - 5], on[last + 5]);
    const rise = typical({ first, last }, onAt, 0.75) - covered;
    if (rise >= 0.7 * burst.count && rise <= 2 * burst.count) {
      found.push({ first, last, count: covered + rise, covered });
    }
  }
  return found;
}

/** The runs that a plateau made alone, if other signals share its columns. */
function ownShapes({ census, hopped }: Profile, plateau: Plateau): Shape[] {
  if (plateau.covered === 0 && !hopped.subarray(plateau.first, plateau.last + 1).includes(1)) return [];
  return [...census.shapes.values()].filter((shape) => {
    if (shape.overlaid || overlapOf(shape, plateau) <= 0) return false;
    const edges = edgesOf(shape);
    return overlapOf(edges, plateau) >= 0.4 * Math.max(sizeOf(plateau), sizeOf(edges));
  });
}

function signalOfPlateau(profile: Profile, plateau: Plateau, inner: IndexRange[]): Placed {
  const { census } = profile;
  const own = ownShapes(profile, plateau);
  const { share, looks } = sightedShareOf(census, plateau);
  return {
    ...census.rangeOf(withMirroredEdge(census, plateau)),
    ...(own.length > 0 ? seenTogether(own) : seenOf(census, plateau, inner)),
    columns: plateau,
    occupancy: onShareOf(census, plateau, own) * (isNeverOff(census, plateau) ? 1 : share),
    looks,
    channels: [],
  };
}

/** Narrow signals that frames have timed apart from a keyed neighbour have one row each, and the splatter has none. */
function withTimedApart({ census, hopped }: Profile, signals: Placed[]): Placed[] {
  const { apart, on, onTime, untimed, energy } = census;
  const leastCount = Math.min(2, census.observations);
  const cores = stretchesWhere(allOf(on), (column) => apart[column] >= leastCount)
    .flatMap((stretch) => humpsOf(stretch, apart, () => 2))
    .flatMap((hump) => stretchesWhere(hump, (column) => 2 * apart[column] > apart[hump.top]))
    .filter((core) => {
      const middle = Math.round(middleOf(core));
      return !hopped[middle] && apart[middle] >= APART_SHARE * (on[middle] - untimed[middle]);
    });
  const topOfRow = ({ columns }: Placed): number => topOf(columns, energy);
  const rows = cores.map((core): Placed => {
    const top = topOf(core, energy);
    const own = signals.filter((signal) => contains(core, topOfRow(signal)));
    const looks = census.looksAt(top);
    const occupancy = Math.min(1, onTime[top] / looks);
    const isWhole = own.length === 1 && Math.abs(middleOf(own[0].columns) - middleOf(core)) < sizeOf(core) / 6;
    if (isWhole && sizeOf(own[0].columns) < 2 * sizeOf(core)) return { ...own[0], occupancy, looks };
    const high = extentOf(stretchesWhere(core, (column) => EDGE_RATIO * energy[column] >= energy[top]));
    // The neighbour's splatter draws out one edge of a tone.
    const isTone = 2 * sumOf(widened({ first: top, last: top }, 1), energy) > sumOf(high, energy);
    const columns = isTone ? widened({ first: top, last: top }, Math.min(top - high.first, high.last - top)) : high;
    return { ...placedAt(census, columns), ...seenOf(census, columns, []), occupancy, looks, channels: [] };
  });
  const others = signals.flatMap((signal) => {
    const top = topOfRow(signal);
    const isInRunOf = (core: IndexRange): boolean =>
      lowest({ first: Math.min(top, core.first), last: Math.max(top, core.last) }, (at) => on[at]) > on[top] / 2;
    const isSplatter = untimed[top] > SPLATTER_SHARE * on[top] && cores.some(isInRunOf);
    if (isSplatter || cores.some((core) => Math.abs(top - middleOf(core)) < 0.7 * sizeOf(core))) return [];
    if (cores.every((core) => overlapOf(core, signal.columns) <= 0)) return signal;
    // A core on one side has drawn that edge out.
    const reach = Math.min(top - signal.columns.first, signal.columns.last - top);
    return { ...signal, ...placedAt(census, { first: top - reach, last: top + reach }) };
  });
  const kept = withoutSkirts(census, [...others, ...rows]).filter((signal) => !rows.includes(signal));
  return [...joinTones(census, kept), ...rows];
}

function signalOfHopper({ census }: Profile, hopper: Hopper, plateaus: Plateau[]): Placed {
  const { channels } = hopper;
  const even = evenChannels(hopper);
  const { first, last } = extentOf(even);
  let occupancy = 0;
  for (const channel of channels) {
    // A hop shows only while no wider signal covers its channel.
    const hidden = plateaus.reduce((most, other) => Math.max(most, overlapOf(other, channel) > 0 ? other.count : 0), 0);
    const looks = census.looksAt(middleOf(channel));
    occupancy += onTimeOf(channel.shapes) / Math.max(looks - hidden, looks / 4);
  }
  return {
    ...census.rangeOf({ first, last }),
    columns: { first: Math.round(first), last: Math.round(last) },
    ...seenTogether(channels.flatMap(({ shapes }) => shapes)),
    occupancy: Math.min(1, occupancy),
    looks: census.observations,
    channels: even.map((channel) => census.rangeOf(channel)),
  };
}

export function gridSignals(census: Census): Placed[] {
  const everywhere = allOf(census.on);
  // A hopper's channels take turns at fixed places, and the outer ones may be the busiest by chance.
  const swinging = stretchesWhere(everywhere, (column) => census.on[column] > 0)
    .flatMap((stretch) => swingingCarrier(census, stretch))
    .filter((carrier) => carrier.count < TURNS_RATIO * census.on[carrier.top] || !hasFixedEdges(census, carrier));
  const isStill = (columns: IndexRange): boolean => swinging.every((carrier) => !liesIn(columns, carrier));
  const bursts = burstsOf(census).filter(isStill);
  // The splatter of regular keying is a comb of lines.
  const untimedShareOf = (burst: Burst): number => {
    const column = Math.round(middleOf(burst));
    return census.untimed[column] / census.on[column];
  };
  // So is a modulated carrier, whose lines are on together and lie closer than any raster.
  const isComb = (channels: Burst[]): boolean =>
    median(differences(channels.map(middleOf))) * census.columnHz < MIN_RASTER_HZ &&
    onTimeOf(channels.flatMap(({ shapes }) => shapes)) > COMB_TIME * census.observations;
  const hoppers = findHoppers(census, bursts).filter(
    ({ channels }) => median(channels.map(untimedShareOf)) < SPLATTER_SHARE && !isComb(channels),
  );
  const isHop = (plateau: Plateau): boolean =>
    hoppers.some((hopper) => isLeftByHopper(census, plateau, hopper, bursts));
  const profile = profileWithout(census, hoppers);
  const { on } = profile;
  const stretches = stretchesWhere(everywhere, (column) => on[column] > 0);
  const carriers = [...swinging, ...modulatedCarriers(profile, stretches.filter(isStill))];
  const parts = stretches
    .flatMap((stretch) => {
      const found = findPlateaus(profile, stretch).filter(
        (plateau) => isBeyondNoise(census, plateau) && !isHop(plateau),
      );
      const parted = withNeighbours(profile, stretch, found);
      return (
        (parted === found && asWanderer(profile, stretch, found)) ||
        parted.map((plateau) => withNarrowSwing(census, stretch, plateau, parted))
      );
    })
    .sort((a, b) => b.count - a.count)
    .slice(0, MAX_PLATEAUS);
  const plain = joinSplatter(
    census,
    joinLobes(census, joinSidebands(profile, withoutStopbands(census, joinHalves(census, parts)), carriers)),
  );
  const isSideband = (columns: IndexRange): boolean =>
    carriers.some((carrier) => isSidebandOf(profile, carrier, columns));
  const under = plain
    .flatMap((host) => burstsUnder(profile, host, bursts, plain))
    .filter((plateau) => !isSideband(plateau) && !isHop(plateau));
  const above = census.above ? gridSignals(census.above) : [];
  const standing = standingOnHosts(census, plain, above).filter(({ columns }) => !isSideband(columns));
  const standingColumns = standing.map(({ columns }) => columns);
  const isStanding = (plateau: Plateau): boolean =>
    standingColumns.some((columns) => overlapOf(columns, plateau) > 0.3 * Math.max(sizeOf(columns), sizeOf(plateau)));
  const others = withoutRaisedFloor(
    census,
    [...plain.filter((plateau) => !isSideband(plateau)), ...under],
    standingColumns,
  );
  const plateaus = [...plain.filter(isSideband), ...others].filter((plateau) => !isStanding(plateau));
  const inner = [...plateaus.filter(({ covered }) => covered > 0), ...standingColumns];
  const signals = [...plateaus.map((plateau) => signalOfPlateau(profile, plateau, inner)), ...standing];
  const hopping = hoppers.map((hopper) => signalOfHopper(profile, hopper, plateaus));
  const spans = hoppers.map(spanOf);
  const rows = [...joinCarriers(census, withTimedApart(profile, signals), spans), ...hopping];
  return onePerBand(besideCarriers(census, rows));
}
