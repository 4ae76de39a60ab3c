import { centerOf, contains, sharedHz, sharedShare, type FrequencyRange, type Spectrum } from '../spectrum';
import { toDb } from '../units';
import { GhostTally } from './signals/ghost-tally';
import { gridSignals } from './signals/grid-signals';
import { STEADY_SHARE, type GridSignal } from './signals/placed';
import { MAX_COLUMNS, Census, type CensusOptions } from './signals/census';
import { noiseFloor } from './noise-floor';
import type { Observation } from './occupancy/observation';
import { seenTogether } from './signals/seen';
import { bestOf, sumBy } from '../lists';

export const MAX_SIGNALS = 1000;
/** Beyond either limit, the least recently used grid is retired: its counts go and its signals stay. */
const MAX_CENSUSES = { count: 16, columns: 2 * MAX_COLUMNS };
/** Beyond this many retired grids, the one with the fewest observations is forgotten. */
const MAX_RETIRED = 64;

export type SignalKind = 'steady' | 'intermittent' | 'hopper' | 'unresolved';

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
  /** The share of observations of its frequency in which it was there; for a hopper, on any channel. If unresolved, a guess. */
  occupancy: number;
  /** Set if its frequency was observed only once. */
  isSeenOnce?: true;
  /** Set if it may be an SDR's own image or alias of a stronger signal. */
  mayBeGhost?: true;
  /** The RBW of the view that gave its edges, or that view's spacing if it is coarser. */
  resolutionHz?: number;
}

/** The signals of one grid. */
interface View {
  range: FrequencyRange;
  resolutionHz: number;
  observations: number;
  signals: GridSignal[];
}

type Merged = GridSignal & { resolutionHz: number };
type Placed = FrequencyRange & { channels: FrequencyRange[] };

/** How much two signals coincide, from 0 to 1. A signal between a hopper's channels does not coincide with the hopper. */
function likeness(a: Placed, b: Placed): number {
  if (sharedHz(a, b) === 0) return 0;
  const misses = ({ channels }: Placed, other: Placed): boolean =>
    channels.length > 0 && other.channels.length === 0 && channels.every((channel) => sharedHz(channel, other) === 0);
  return misses(a, b) || misses(b, a) ? 0 : sharedShare(a, b);
}

function bestMatch<Known extends Placed>(known: readonly Known[], signal: Placed): Known | undefined {
  const alike = known.filter((other) => likeness(other, signal) > 0);
  return alike.length > 0 ? bestOf(alike, (other) => likeness(other, signal)) : undefined;
}

/** The same signal in another list. There is none if the best match there fits an overlapping signal of `own` better. */
export function counterpart<Other extends Placed>(
  signal: Placed,
  own: readonly Placed[],
  others: readonly Other[],
): Other | undefined {
  const match = bestMatch(others, signal);
  const rival = match && bestMatch(own, match);
  return rival && rival !== signal && sharedHz(rival, signal) > 0 ? undefined : match;
}

const viewOf = (census: Census, ghosts?: GhostTally): View => ({
  range: census.range,
  resolutionHz: Math.max(census.rbwHz, census.columnHz),
  observations: census.observations,
  signals: gridSignals(census)
    .filter((signal) => !ghosts?.isGhost(signal))
    .map((signal) => (ghosts?.mayBeGhost(signal) ? { ...signal, mayBeGhost: true } : signal)),
});

/** Whether a match covers other signals of the home view too, as a carrier does its sidebands. Its level may be theirs. */
const holdsNeighbour = (match: GridSignal, signal: GridSignal, home: View): boolean =>
  home.signals.some((other) => sharedHz(other, signal) === 0 && contains(match, centerOf(other)));

/** A signal of one view, with what the other views of its frequency add. */
function pooled(signal: GridSignal, home: View, views: View[]): Merged {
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
  const count = sumBy(sightings, (sighting) => sighting.occupancy * sighting.looks);
  const isUnresolved = sightings.some((sighting) => sighting.isUnresolved);
  return {
    ...signal,
    ...seenTogether(sightings),
    isUnresolved,
    mayBeGhost: sightings.every((sighting) => sighting.mayBeGhost),
    looks,
    occupancy: count / looks,
    resolutionHz: home.resolutionHz,
  };
}

/** Each signal once, with its edges from the view that shows it best. */
function mergeViews(views: View[]): Merged[] {
  // Half the RBW is worth 16 times the observations.
  const grade = ({ resolutionHz, observations }: View): number =>
    Math.log2(Math.min(observations, 1000)) / 4 - Math.log2(resolutionHz);
  let merged: Merged[] = [];
  for (const view of views.toSorted((a, b) => grade(b) - grade(a))) {
    const fresh = view.signals.filter((signal) => !counterpart(signal, view.signals, merged));
    merged = [...merged, ...fresh.map((signal) => pooled(signal, view, views))]
      .sort((a, b) => b.occupancy - a.occupancy || b.peakPower - a.peakPower)
      .slice(0, MAX_SIGNALS);
  }
  return merged;
}

function kindOf({ channels, occupancy, isUnresolved }: GridSignal): SignalKind {
  if (isUnresolved) return 'unresolved';
  if (channels.length > 0) return 'hopper';
  return occupancy >= STEADY_SHARE ? 'steady' : 'intermittent';
}

/** Gathers statistics from every observation, and works out the signals when asked. Of too many, it gives the busiest. */
export class SignalTable {
  /** In order of last use. */
  readonly #censuses = new Map<string, Census>();
  readonly #views = new WeakMap<Census, View>();
  readonly #ghosts = new WeakMap<Census, GhostTally>();
  #retired: View[] = [];
  #given: Signal[] = [];
  #stale = false;
  #nextId = 1;

  /** What is sure to be a ghost of the receiver's gets no row. */
  add(spectrum: Spectrum, options: CensusOptions = {}): Observation {
    const key = `${spectrum.startHz} ${spectrum.binHz} ${spectrum.power.length} ${spectrum.rbwHz}`;
    const known = this.#censuses.get(key);
    const census = known ?? new Census(spectrum);
    this.#censuses.delete(key);
    this.#censuses.set(key, census);
    if (!known) this.#makeRoom();
    this.#stale = true;
    if (spectrum.ghosts || this.#ghosts.has(census)) {
      const tally = this.#ghosts.get(census) ?? new GhostTally(spectrum);
      tally.add(spectrum, () => options.floor ?? noiseFloor(spectrum.power));
      this.#ghosts.set(census, tally);
    }
    return census.add(spectrum, options);
  }

  /** In order of frequency. A signal keeps its id from one call to the next. */
  signals(): Signal[] {
    if (!this.#stale) return this.#given;
    const views = [...this.#retired, ...[...this.#censuses.values()].map((census) => this.#viewOf(census))];
    const unclaimed = [...this.#given];
    const signals = mergeViews(views).map((signal): Signal => {
      const { lowHz, highHz, channels, occupancy, strongestMs, firstMs, lastMs, resolutionHz } = signal;
      const before = bestMatch(unclaimed, signal);
      const id =
        before && likeness(before, signal) > 0.3
          ? unclaimed.splice(unclaimed.indexOf(before), 1)[0].id
          : this.#nextId++;
      const peakLevel = toDb(signal.peakPower);
      const seen = { strongestMs, firstMs, lastMs, ...(signal.looks === 1 && { isSeenOnce: true as const }) };
      const doubt = signal.mayBeGhost && { mayBeGhost: true as const };
      return {
        id,
        kind: kindOf(signal),
        lowHz,
        highHz,
        channels,
        peakLevel,
        ...seen,
        ...doubt,
        occupancy,
        resolutionHz,
      };
    });
    this.#stale = false;
    return (this.#given = signals.sort((a, b) => centerOf(a) - centerOf(b)));
  }

  #viewOf(census: Census): View {
    const known = this.#views.get(census);
    const view = known?.observations === census.observations ? known : viewOf(census, this.#ghosts.get(census));
    this.#views.set(census, view);
    return view;
  }

  #makeRoom(): void {
    let columns = sumBy([...this.#censuses.values()], ({ on }) => on.length);
    for (const [key, census] of this.#censuses) {
      if (this.#censuses.size <= MAX_CENSUSES.count && columns <= MAX_CENSUSES.columns) break;
      this.#retired = [this.#viewOf(census), ...this.#retired]
        .sort((a, b) => b.observations - a.observations)
        .slice(0, MAX_RETIRED);
      this.#censuses.delete(key);
      columns -= census.on.length;
    }
  }
}
