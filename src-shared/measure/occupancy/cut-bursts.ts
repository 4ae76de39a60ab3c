// A sweep counts a burst as on if any of it lies in its look, so bursts that are hardly longer than that read too long.
import { sumOf } from '../index-range';
import type { ChannelGrid } from './channel-grid';
import type { Observation } from './observation';
import { hasManySlivers, NO_EVIDENCE, withBatch, type Sighting } from './slivers';

/** A channel holds up to twice this many sightings. Then the older half is summed up. */
const BATCH = 100;

function sightingOf({ spectrum: { power, timeMs }, thresholdAt }: Observation, run: Observation['runs'][0]): Sighting {
  let steps = 0;
  for (let bin = run.first; bin <= run.last + 1; bin++) {
    steps += (Math.sqrt(power[bin]) - Math.sqrt(power[bin - 1])) ** 2 || 0;
  }
  const total = sumOf(run, power);
  return {
    timeMs,
    power: total,
    margin: power[run.top] / thresholdAt(run.top),
    roughness: steps / total,
    sweeps: 0,
    busy: 0,
  };
}

class ChannelSightings {
  wasBusy = true;
  #earlier = NO_EVIDENCE;
  #latest: Sighting[] = [];

  add(isBusy: boolean, onset: Sighting | undefined): void {
    const latest = this.#latest;
    this.wasBusy = isBusy;
    if (onset && latest.push({ ...onset }) > 2 * BATCH) {
      this.#earlier = withBatch(this.#earlier, latest.splice(0, BATCH));
    }
    const last = latest.at(-1);
    if (!last) return;
    last.sweeps++;
    if (isBusy) last.busy++;
  }

  forgetBefore(timeMs: number): void {
    this.#earlier = NO_EVIDENCE;
    this.#latest = this.#latest.filter((sighting) => sighting.timeMs >= timeMs);
  }

  get isInflated(): boolean {
    return this.#latest.length > 0 && hasManySlivers(withBatch(this.#earlier, this.#latest));
  }
}

/** Finds the channels in which many sweeps caught only the end of a burst. */
export class CutBursts {
  readonly #channels: ChannelSightings[];

  constructor(private readonly grid: ChannelGrid) {
    this.#channels = grid.channels.map(() => new ChannelSightings());
  }

  /** @param shares as the grid judged the observation */
  add(observation: Observation, shares: Float32Array): void {
    const { isTimed, runs, busy } = observation;
    if (isTimed) return;
    const channels = this.#channels;
    // Of each channel that has just become busy, its strongest signal.
    const onsets = new Map<number, Sighting>();
    runs.forEach((run, index) => {
      let sighting: Sighting | undefined;
      this.grid.forEachIn(busy[index], (at) => {
        if (channels[at].wasBusy || !(shares[at] > 0)) return;
        sighting ??= sightingOf(observation, run);
        if (sighting.power > (onsets.get(at)?.power ?? 0)) onsets.set(at, sighting);
      });
    });
    for (let at = 0; at < shares.length; at++) if (shares[at] >= 0) channels[at].add(shares[at] > 0, onsets.get(at));
  }

  /** Keeps only each channel's latest sightings, from this time on. */
  forgetBefore(timeMs: number): void {
    for (const channel of this.#channels) channel.forgetBefore(timeMs);
  }

  /** Whether they raise a channel's occupancy by a twentieth. */
  inflate(at: number): boolean {
    return this.#channels[at].isInflated;
  }
}
