// Signals on top of a raised floor or of a steady wide signal, told from that signal's own shape.
import { HOST_BINS } from '../detect';
import { highest, liesIn, middleOf, sharedCells, sizeOf, stretchesWhere, typical, type Cells } from './cells';
import type { Placed } from './grid-signals';
import type { Plateau } from './plateaus';
import type { Tally } from './tally';

/** Under a host that is on less often, signals are measured in its pauses. */
const HOST_SHARE = 0.8;
/** A host under this height (12 dB) may be a raised floor, and anything may stand on it. */
export const LOW_RATIO = 16;
/** What is this far (4 dB) over the threshold is no part of a raised floor. */
const CORE_RATIO = 2.5;
/** A higher host must be level to within this (4 dB), and have few and narrow things on it. */
const PLAIN = { ratio: 2.5, signals: 8, widthShare: 0.25 };

/** Whether a signal is a carrier, a pilot or a sideband of the host: at its centre, or mirrored about that. */
function isPartOf(host: Cells, { cells, peakPower }: Placed, all: Placed[]): boolean {
  const mirror = 2 * middleOf(host) - middleOf(cells);
  const slack = 2 + sizeOf(host) / 100;
  return all.some(
    (other) =>
      Math.abs(middleOf(other.cells) - mirror) <= slack &&
      Math.max(other.peakPower / peakPower, peakPower / other.peakPower) < 2,
  );
}

/** The highest mean power in some cells, over that of the higher flank. On the skirt of a strong signal it is about 1 or less. */
function humpOf({ power }: Tally, cells: Cells): number {
  const reach = Math.max(8, sizeOf(cells) >> 1);
  const flanks = [cells.first - reach, cells.last + 1].map((first) =>
    typical({ first, last: first + reach - 1 }, (cell) => power[cell] || 0),
  );
  return highest(cells, (cell) => power[cell]) / Math.max(...flanks);
}

/** A raised floor has no row, but what rises well over it and has no row yet keeps one. */
export function withoutRaisedFloor(tally: Tally, plateaus: Plateau[], others: Cells[]): Plateau[] {
  const floors = plateaus.filter((plateau) => tally.isRaisedFloor(plateau));
  const kept = plateaus.filter((plateau) => !floors.includes(plateau));
  const cores = floors.flatMap((floor) => {
    const isHigh = (cell: number): boolean => tally.energy[cell] > CORE_RATIO * tally.leastRatio * tally.on[cell];
    const high = stretchesWhere(floor, isHigh).filter((core) =>
      [...kept, ...others].every((other) => sharedCells(core, other) < -1 || sizeOf(other) > sizeOf(floor)),
    );
    const joined: Plateau[] = [];
    for (const core of high) {
      const before = joined.at(-1);
      if (before && core.first - before.last <= 8 + sizeOf(before) / 4) before.last = core.last;
      else joined.push({ ...floor, ...core });
    }
    return joined.filter(
      (core) => humpOf(tally, core) > CORE_RATIO && tally.sure.subarray(core.first, core.last + 1).includes(1),
    );
  });
  return [...kept, ...cores];
}

function standingOn(tally: Tally, host: Cells, plateaus: Plateau[], candidates: Placed[]): Placed[] {
  const inside = candidates.filter(({ cells }) => liesIn(cells, host));
  if (inside.length === 0 || tally.heightOf(host) < LOW_RATIO) return inside;
  const widthOfAll = (signals: Placed[]): number =>
    signals.reduce((sum, { cells, channels }) => sum + (channels.length > 0 ? 0 : sizeOf(cells)), 0);
  return inside.filter((signal) => {
    const under = plateaus.find((plateau) => plateau.covered === 0 && sharedCells(plateau, signal.cells) > 0);
    if (!under) return humpOf(tally, signal.cells) > CORE_RATIO;
    const fellows = inside.filter(({ cells }) => sharedCells(cells, under) > 0);
    const [lower, upper] = [0.25, 0.7].map((share) => typical(under, (cell) => tally.energy[cell], share));
    if (upper >= PLAIN.ratio * lower) return false;
    // A carrier that swings is as strong wherever it is caught.
    const usualPeak = typical(under, (cell) => tally.seen.peakPower[cell]);
    if (signal.occupancy < HOST_SHARE && signal.peakPower < PLAIN.ratio * usualPeak) return false;
    // What fills most of the span may be the noise in a receiver's passband.
    if (sizeOf(under) > tally.on.length / 2) return true;
    return (
      fellows.length <= PLAIN.signals &&
      widthOfAll(fellows) < PLAIN.widthShare * sizeOf(under) &&
      !isPartOf(under, signal, fellows)
    );
  });
}

/** @param candidates the signals of the tally's `above` */
export function standingOnHosts(tally: Tally, plateaus: Plateau[], candidates: Placed[]): Placed[] {
  const { on } = tally;
  const isHosted = (cell: number): boolean => on[cell] > 0 && on[cell] >= HOST_SHARE * tally.looksAt(cell);
  return stretchesWhere({ first: 0, last: on.length - 1 }, isHosted).flatMap((host) => {
    if (sizeOf(host) < HOST_BINS / 2) return [];
    const looks = typical(host, (cell) => on[cell]);
    const hosted = candidates.filter(
      (signal) => sizeOf(signal.cells) < sizeOf(host) / 2 && humpOf(tally, signal.cells) > 1,
    );
    return standingOn(tally, host, plateaus, hosted).map((signal) => ({
      ...signal,
      looks,
      occupancy: Math.min(1, (signal.occupancy * signal.looks) / looks),
    }));
  });
}
