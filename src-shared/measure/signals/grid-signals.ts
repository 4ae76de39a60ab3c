// Works out the signals of one tally.
import type { FrequencyRange } from '../../spectrum';
import { FALSE_ALARMS_PER_SWEEP } from '../detect';
import { burstsOf, edgesOf, medianOf, type Burst } from './bursts';
import { evenChannels, findHoppers, spanOf, type Hopper } from './hoppers';
import { highest, liesIn, middleOf, sharedCells, sizeOf, stretchesWhere, topOf, typical, type Cells } from './cells';
import { isNeverOff, onShareOf, onTimeOf, sightedShareOf } from './busy-share';
import { withNeighbours } from './neighbours';
import { findPlateaus, type Plateau, type Profile } from './plateaus';
import { isSidebandOf, joinSidebands, modulatedCarriers, swingingCarrier } from './carriers';
import { joinLobes, joinSplatter, withMirroredEdge, withoutSkirts } from './lobes';
import { standingOnHosts, withoutRaisedFloor } from './standing';
import { seenTogether, type Seen, type Shape, type Tally } from './tally';
import { joinTones } from './tones';

/** What is on in this share of observations is steady. */
export const STEADY_SHARE = 0.95;
/** Noise is allowed this many times the false alarms that the detector aims at. */
const FALSE_ALARM_MARGIN = 30;
const MIN_COUNT = 3;
const RARE_SHARE = 0.05;
/** A signal's width is cut into `all` places, to see whether its runs begin at a `few`. */
const EDGE_PLACES = { all: 32, few: 5 };
const MAX_PLATEAUS = 2000;

export interface GridSignal extends FrequencyRange, Seen {
  occupancy: number;
  /** The observations behind its occupancy. */
  looks: number;
  /** A hopper's, and otherwise empty. */
  channels: FrequencyRange[];
}

/** A signal with the cells that it lies in. */
export type Placed = GridSignal & { cells: Cells };

const rangeOfCells = (tally: Tally, { first, last }: Cells): FrequencyRange => ({
  lowHz: tally.frequencyHz(first - 0.5),
  highHz: tally.frequencyHz(last + 0.5),
});

function profileWithout(tally: Tally, hoppers: Hopper[]): Profile {
  const on = tally.on.slice();
  const hopped = new Uint8Array(on.length);
  for (const { first, last, count } of hoppers.flatMap(({ channels }) => channels.flatMap(({ shapes }) => shapes))) {
    for (let cell = first; cell <= last; cell++) on[cell] = Math.max(0, on[cell] - count);
    hopped.fill(1, first, last + 1);
  }
  return { tally, on, hopped };
}

/** Whether a rare run stands out of what is usually at its place, which may be a raised floor that was missed that once. */
function isOverUsual(tally: Tally, plateau: Plateau): boolean {
  const { power, onPower, on, spread } = tally;
  const usual = typical(plateau, (cell) => (power[cell] - onPower[cell]) / (tally.looksAt(cell) - on[cell]));
  const ratio = highest(plateau, (cell) => onPower[cell] / on[cell] || 0) / usual;
  const level = typical(plateau, (cell) => onPower[cell] / on[cell] || 0) / usual;
  return !(ratio < (1 + 5 * spread) ** 3 && level < 4);
}

/** Noise crosses the threshold now and then, but neither far nor often at one place. */
function isBeyondNoise(tally: Tally, plateau: Plateau): boolean {
  const byChance = (FALSE_ALARM_MARGIN * FALSE_ALARMS_PER_SWEEP * tally.observations) / tally.on.length;
  const count = plateau.count - plateau.covered;
  if (count < MIN_COUNT && tally.observations > 10 * MIN_COUNT && !isOverUsual(tally, plateau)) return false;
  return (
    count >= Math.min(MIN_COUNT + byChance + 5 * Math.sqrt(byChance), 0.6 * tally.looksAt(middleOf(plateau))) ||
    tally.sure.subarray(plateau.first, plateau.last + 1).includes(1)
  );
}

/** Hops that ran into another signal are not among the hopper's shapes, so a rare signal needs shapes of its own. */
function isLeftByHopper(tally: Tally, plateau: Plateau, hopper: Hopper, bursts: Burst[]): boolean {
  if (sharedCells(plateau, spanOf(hopper)) < sizeOf(plateau) / 2) return false;
  const { channels, size } = hopper;
  const [usualCount, usualDb] = [
    medianOf(channels, ({ count }) => count),
    medianOf(channels, ({ overNoiseDb }) => overNoiseDb),
  ];
  const count = plateau.count - plateau.covered;
  if (count > MIN_COUNT + Math.max(2 * usualCount, RARE_SHARE * tally.observations)) return false;
  const isOnChannel = channels.some((channel) => sharedCells(channel, plateau) > -size / 2);
  const isUnlikeHops = (burst: Burst): boolean =>
    !isOnChannel ||
    sizeOf(burst) > 6 * size ||
    burst.overNoiseDb > usualDb + 10 ||
    burst.count > MIN_COUNT + 4 * usualCount;
  // The last microsecond of a hop spreads wide and faint.
  const isSliver = (burst: Burst): boolean => burst.count < MIN_COUNT && burst.overNoiseDb < usualDb - 12;
  const own = bursts.filter(
    (burst) =>
      sharedCells(burst, plateau) > 0.45 * Math.max(sizeOf(burst), sizeOf(plateau)) &&
      isUnlikeHops(burst) &&
      !isSliver(burst) &&
      !burst.shapes.every(({ overlaid }) => overlaid),
  );
  return own.reduce((sum, burst) => sum + burst.count, 0) < count / 3;
}

/** Whether the runs in some cells begin at only a few places, as those of neighbours and the slices at seams do. */
function hasFixedEdges(tally: Tally, cells: Cells): boolean {
  const counts = new Map<number, number>();
  for (const shape of tally.shapes.values()) {
    if (sharedCells(shape, cells) <= 0) continue;
    const place = Math.floor((EDGE_PLACES.all * (edgesOf(shape).first - cells.first)) / sizeOf(cells) + 0.5);
    counts.set(place, (counts.get(place) ?? 0) + shape.count);
  }
  const commonestFirst = [...counts.values()].sort((a, b) => b - a);
  const sum = (some: number[]): number => some.reduce((total, count) => total + count, 0);
  return sum(commonestFirst.slice(0, EDGE_PLACES.few)) > 0.9 * sum(commonestFirst);
}

/** A carrier that swings, or a wide signal near the noise, is always somewhere in its cells but never in all. */
function asWanderer({ tally, on }: Profile, stretch: Cells, plateaus: Plateau[]): Plateau | null {
  const looks = tally.looksAt(middleOf(stretch));
  const most = highest(stretch, (cell) => on[cell]);
  if (plateaus.length === 0 || most < looks / 10) return null;
  if (plateaus.some(({ count }) => count >= STEADY_SHARE * looks)) return null;
  const busy = stretchesWhere(stretch, (cell) => on[cell] > most / 8);
  if (busy.length > 1) return null;
  const [{ first, last }] = busy;
  // A spur that is always on would be taken for the signal.
  if (most > 1.3 * typical(busy[0], (cell) => on[cell], 0.9)) return null;
  const { recent } = tally;
  const absences = recent.filter((middles) => middles.every((middle) => middle < first || middle > last)).length;
  if (absences > recent.length / 100) return null;
  // Two busy neighbours fill most observations too, but would leave more of them empty than this.
  const isOne =
    last - first < EDGE_PLACES.all
      ? (1 - most / looks) ** 2 * recent.length > 4 * (1 + absences)
      : !hasFixedEdges(tally, busy[0]);
  return isOne ? { first, last, count: looks, covered: 0 } : null;
}

/** Rare bursts under a busy signal raise the count too little for a plateau, but their shape recurs. */
function burstsUnder({ tally, on, hopped }: Profile, host: Plateau, bursts: Burst[], known: Plateau[]): Plateau[] {
  if (host.count >= STEADY_SHARE * tally.looksAt(middleOf(host))) return [];
  const found: Plateau[] = [];
  const onAt = (cell: number): number => on[cell];
  for (const burst of bursts) {
    const [first, last] = [Math.round(burst.first), Math.round(burst.last)];
    if (burst.count < MIN_COUNT) break;
    if (first - 5 < host.first || last + 5 > host.last || 3 * sizeOf(burst) > sizeOf(host)) continue;
    if (hopped[Math.round(middleOf(burst))]) continue;
    if ([...known, ...found].some((other) => other !== host && sharedCells(other, burst) > 0)) continue;
    const covered = Math.max(on[first - 5], on[last + 5]);
    const rise = typical({ first, last }, onAt, 0.75) - covered;
    if (rise >= 0.7 * burst.count && rise <= 2 * burst.count) {
      found.push({ first, last, count: covered + rise, covered });
    }
  }
  return found;
}

/** The runs that it made alone, if other signals share its cells. */
function ownShapes({ tally, hopped }: Profile, plateau: Plateau): Shape[] {
  if (plateau.covered === 0 && !hopped.subarray(plateau.first, plateau.last + 1).includes(1)) return [];
  return [...tally.shapes.values()].filter((shape) => {
    if (shape.overlaid || sharedCells(shape, plateau) <= 0) return false;
    const edges = edgesOf(shape);
    return sharedCells(edges, plateau) >= 0.4 * Math.max(sizeOf(plateau), sizeOf(edges));
  });
}

/** Its level and times, from the cells that hold none of the narrower signals on it. */
function seenOf(tally: Tally, plateau: Plateau, others: Cells[]): Seen {
  const inner = others.filter((other) => sizeOf(other) < sizeOf(plateau) && sharedCells(other, plateau) > 0);
  const { peakPower, strongestMs, firstMs, lastMs } = tally.seen;
  const ownCells = stretchesWhere(plateau, (cell) =>
    inner.every((other) => cell < other.first - 2 || cell > other.last + 2),
  );
  return seenTogether(
    (ownCells.length > 0 ? ownCells : [plateau]).map((part) => {
      const top = topOf(part, peakPower);
      const timesOf = (times: Float64Array, share: number): number =>
        typical(part, (cell) => (tally.on[cell] > 0 ? times[cell] : strongestMs[top]), share);
      return {
        peakPower: peakPower[top],
        strongestMs: strongestMs[top],
        firstMs: Math.min(strongestMs[top], timesOf(firstMs, 0.25)),
        lastMs: Math.max(strongestMs[top], timesOf(lastMs, 0.75)),
      };
    }),
  );
}

function signalOfPlateau(profile: Profile, plateau: Plateau, inner: Cells[]): Placed {
  const { tally } = profile;
  const own = ownShapes(profile, plateau);
  const { share, looks } = sightedShareOf(tally, plateau);
  return {
    ...rangeOfCells(tally, withMirroredEdge(tally, plateau)),
    ...(own.length > 0 ? seenTogether(own) : seenOf(tally, plateau, inner)),
    cells: plateau,
    occupancy: onShareOf(tally, plateau, own) * (isNeverOff(tally, plateau) ? 1 : share),
    looks,
    channels: [],
  };
}

function signalOfHopper({ tally }: Profile, hopper: Hopper, plateaus: Plateau[]): Placed {
  const { channels } = hopper;
  const even = evenChannels(hopper);
  let occupancy = 0;
  for (const channel of channels) {
    // A hop shows only while no wider signal covers its channel.
    const hidden = plateaus.reduce(
      (most, other) => Math.max(most, sharedCells(other, channel) > 0 ? other.count : 0),
      0,
    );
    const looks = tally.looksAt(middleOf(channel));
    occupancy += onTimeOf(channel.shapes) / Math.max(looks - hidden, looks / 4);
  }
  const cells = { first: even[0].first, last: even[even.length - 1].last };
  return {
    ...rangeOfCells(tally, cells),
    cells,
    ...seenTogether(channels.flatMap(({ shapes }) => shapes)),
    occupancy: Math.min(1, occupancy),
    looks: tally.observations,
    channels: even.map((channel) => rangeOfCells(tally, channel)),
  };
}

export function gridSignals(tally: Tally): Placed[] {
  const everywhere = { first: 0, last: tally.on.length - 1 };
  const swinging = stretchesWhere(everywhere, (cell) => tally.on[cell] > 0).flatMap((stretch) =>
    swingingCarrier(tally, stretch),
  );
  const isStill = (cells: Cells): boolean => swinging.every((carrier) => !liesIn(cells, carrier));
  const bursts = burstsOf(tally).filter(isStill);
  const hoppers = findHoppers(tally, bursts);
  const profile = profileWithout(tally, hoppers);
  const { on } = profile;
  const stretches = stretchesWhere(everywhere, (cell) => on[cell] > 0);
  const carriers = [...swinging, ...modulatedCarriers(profile, stretches.filter(isStill))];
  const parts = stretches
    .flatMap((stretch) => {
      const found = findPlateaus(profile, stretch).filter(
        (plateau) =>
          isBeyondNoise(tally, plateau) && !hoppers.some((hopper) => isLeftByHopper(tally, plateau, hopper, bursts)),
      );
      const parted = withNeighbours(profile, stretch, found);
      return (parted === found && asWanderer(profile, stretch, found)) || parted;
    })
    .sort((a, b) => b.count - a.count)
    .slice(0, MAX_PLATEAUS);
  const plain = joinSplatter(tally, joinLobes(tally, joinSidebands(profile, parts, carriers)));
  const isSideband = (cells: Cells): boolean => carriers.some((carrier) => isSidebandOf(profile, carrier, cells));
  const under = plain
    .flatMap((host) => burstsUnder(profile, host, bursts, plain))
    .filter(
      (plateau) => !isSideband(plateau) && !hoppers.some((hopper) => isLeftByHopper(tally, plateau, hopper, bursts)),
    );
  const above = tally.above ? gridSignals(tally.above) : [];
  const standing = standingOnHosts(tally, plain, above).filter(({ cells }) => !isSideband(cells));
  const isStanding = (plateau: Plateau): boolean =>
    standing.some(({ cells }) => sharedCells(cells, plateau) > 0.3 * Math.max(sizeOf(cells), sizeOf(plateau)));
  const plateaus = [
    ...plain.filter(isSideband),
    ...withoutRaisedFloor(
      tally,
      [...plain.filter((plateau) => !isSideband(plateau)), ...under],
      standing.map(({ cells }) => cells),
    ),
  ].filter((plateau) => !isStanding(plateau));
  const inner = [...plateaus.filter(({ covered }) => covered > 0), ...standing.map(({ cells }) => cells)];
  const signals = [...plateaus.map((plateau) => signalOfPlateau(profile, plateau, inner)), ...standing];
  return [
    ...joinTones(tally, withoutSkirts(tally, signals)),
    ...hoppers.map((hopper) => signalOfHopper(profile, hopper, plateaus)),
  ];
}
