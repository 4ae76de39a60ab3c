import { centerOf, contains, widthOf, type FrequencyRange, type Spectrum } from '../spectrum';
import { toDb } from '../units';
import { gridSignals, STEADY_SHARE, type GridSignal } from './signals/grid-signals';
import { MAX_CELLS, seenTogether, Tally, type Observation, type TallyOptions } from './signals/tally';

export const MAX_SIGNALS = 1000;
/** Beyond either, the grid that was used longest ago keeps only its signals. */
const MAX_TALLIES = { count: 16, cells: 2 * MAX_CELLS };
/** Beyond this many of those, the one with the fewest observations is forgotten. */
const MAX_RETIRED = 64;

export type SignalKind = 'steady' | 'intermittent' | 'hopper';

export interface Signal extends FrequencyRange {
  id: number;
  /** Steady is there in at least 95% of observations. */
  kind: SignalKind;
  /** The channels that a hopper was seen on, in order of frequency. Empty for other kinds. */
  channels: FrequencyRange[];
  peakLevel: number;
  strongestMs: number;
  firstMs: number;
  lastMs: number;
  /** The share of observations of its frequency in which it was there; for a hopper, on any channel. */
  occupancy: number;
}

/** The signals of one grid. */
interface View {
  range: FrequencyRange;
  resolutionHz: number;
  observations: number;
  signals: GridSignal[];
}

type Placed = FrequencyRange & { channels: FrequencyRange[] };

const overlapHz = (a: FrequencyRange, b: FrequencyRange): number =>
  Math.min(a.highHz, b.highHz) - Math.max(a.lowHz, b.lowHz);

/** How much two signals coincide, from 0 to 1. What lies between a hopper's channels does not touch it. */
function likeness(a: Placed, b: Placed): number {
  const sharedHz = overlapHz(a, b);
  if (sharedHz <= 0) return 0;
  const misses = ({ channels }: Placed, other: Placed): boolean =>
    channels.length > 0 && other.channels.length === 0 && channels.every((channel) => overlapHz(channel, other) <= 0);
  return misses(a, b) || misses(b, a) ? 0 : sharedHz / Math.max(widthOf(a), widthOf(b));
}

function bestMatch<Known extends Placed>(known: readonly Known[], signal: Placed): Known | undefined {
  let best: Known | undefined = undefined;
  let bestLikeness = 0;
  for (const other of known) {
    const own = likeness(other, signal);
    if (own > bestLikeness) [best, bestLikeness] = [other, own];
  }
  return best;
}

/** The same signal in another list. One that lies under or over the true match of that one has none. */
export function counterpart<Other extends Placed>(
  signal: Placed,
  own: readonly Placed[],
  others: readonly Other[],
): Other | undefined {
  const match = bestMatch(others, signal);
  const rival = match && bestMatch(own, match);
  return rival && rival !== signal && overlapHz(rival, signal) > 0 ? undefined : match;
}

const viewOf = (tally: Tally): View => ({
  range: tally.range,
  resolutionHz: Math.max(tally.rbwHz, tally.cellHz),
  observations: tally.observations,
  signals: gridSignals(tally),
});

/** Whether a match covers other signals of the home view too, as a carrier does its sidebands. Its level may be theirs. */
const holdsNeighbour = (match: GridSignal, signal: GridSignal, home: View): boolean =>
  home.signals.some((other) => overlapHz(other, signal) <= 0 && contains(match, centerOf(other)));

/** A signal of one view, with what the other views of its frequency add. */
function pooled(signal: GridSignal, home: View, views: View[]): GridSignal {
  const sightings = [signal];
  let { looks } = signal;
  for (const view of views) {
    // A much coarser view blurs neighbours together and misses weak signals.
    if (view === home || view.resolutionHz > 4 * home.resolutionHz || !contains(view.range, centerOf(signal))) continue;
    const match = counterpart(signal, home.signals, view.signals);
    if (match && match.channels.length > 0 === signal.channels.length > 0) {
      sightings.push(holdsNeighbour(match, signal, home) ? { ...match, peakPower: 0 } : match);
    } else if (match || view.resolutionHz > 1.5 * home.resolutionHz) continue;
    looks += match?.looks ?? view.observations;
  }
  const count = sightings.reduce((sum, sighting) => sum + sighting.occupancy * sighting.looks, 0);
  return { ...signal, ...seenTogether(sightings), looks, occupancy: count / looks };
}

/** Each signal once, with its edges from the view that shows it best. */
function mergeViews(views: View[]): GridSignal[] {
  // Finer by an octave or two counts for no more than having looked longer.
  const grade = ({ resolutionHz, observations }: View): number =>
    Math.log2(Math.min(observations, 1000)) / 4 - Math.log2(resolutionHz);
  let merged: GridSignal[] = [];
  for (const view of views.toSorted((a, b) => grade(b) - grade(a))) {
    const fresh = view.signals.filter((signal) => !counterpart(signal, view.signals, merged));
    merged = [...merged, ...fresh.map((signal) => pooled(signal, view, views))]
      .sort((a, b) => b.occupancy - a.occupancy || b.peakPower - a.peakPower)
      .slice(0, MAX_SIGNALS);
  }
  return merged;
}

function kindOf({ channels, occupancy }: GridSignal): SignalKind {
  if (channels.length > 0) return 'hopper';
  return occupancy >= STEADY_SHARE ? 'steady' : 'intermittent';
}

/** Gathers statistics from every observation, and works out the signals when asked. Of too many, it gives the busiest. */
export class SignalTable {
  /** The one in use is last. */
  readonly #tallies = new Map<string, Tally>();
  readonly #views = new WeakMap<Tally, View>();
  #retired: View[] = [];
  #given: Signal[] = [];
  #stale = false;
  #nextId = 1;

  add(spectrum: Spectrum, options: TallyOptions = {}): Observation {
    const key = `${spectrum.startHz} ${spectrum.binHz} ${spectrum.power.length} ${spectrum.rbwHz}`;
    const known = this.#tallies.get(key);
    const tally = known ?? new Tally(spectrum);
    this.#tallies.delete(key);
    this.#tallies.set(key, tally);
    if (!known) this.#makeRoom();
    this.#stale = true;
    return tally.add(spectrum, options);
  }

  /** In order of frequency. A signal keeps its id from one call to the next. */
  signals(): Signal[] {
    if (!this.#stale) return this.#given;
    const views = [...this.#retired, ...[...this.#tallies.values()].map((tally) => this.#viewOf(tally))];
    const unclaimed = [...this.#given];
    const signals = mergeViews(views).map((signal): Signal => {
      const { lowHz, highHz, channels, occupancy, strongestMs, firstMs, lastMs } = signal;
      const before = bestMatch(unclaimed, signal);
      const id =
        before && likeness(before, signal) > 0.3
          ? unclaimed.splice(unclaimed.indexOf(before), 1)[0].id
          : this.#nextId++;
      const peakLevel = toDb(signal.peakPower);
      return { id, kind: kindOf(signal), lowHz, highHz, channels, peakLevel, strongestMs, firstMs, lastMs, occupancy };
    });
    this.#stale = false;
    return (this.#given = signals.sort((a, b) => centerOf(a) - centerOf(b)));
  }

  #viewOf(tally: Tally): View {
    const known = this.#views.get(tally);
    const view = known?.observations === tally.observations ? known : viewOf(tally);
    this.#views.set(tally, view);
    return view;
  }

  #makeRoom(): void {
    let cells = [...this.#tallies.values()].reduce((sum, { on }) => sum + on.length, 0);
    for (const [key, tally] of this.#tallies) {
      if (this.#tallies.size <= MAX_TALLIES.count && cells <= MAX_TALLIES.cells) break;
      this.#retired = [this.#viewOf(tally), ...this.#retired]
        .sort((a, b) => b.observations - a.observations)
        .slice(0, MAX_RETIRED);
      this.#tallies.delete(key);
      cells -= tally.on.length;
    }
  }
}
