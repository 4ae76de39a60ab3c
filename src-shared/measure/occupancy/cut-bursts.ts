// A sweep counts a burst as on if any of it lies in its FFT, so bursts that are hardly longer than that read too long.
import { binFrequencyHz, rangeAround } from '../../spectrum';
import { sizeOf, sumOf } from '../index-range';
import type { ChannelGrid } from './channel-grid';
import type { Observation } from './observation';

/** A burst that the FFT's end cuts off reads weaker than a whole one, and splatters. */
const SPLATTER_RATIO = { power: 1.5, bins: 1.5 };
/** Where noise hides the splatter, one that is 8 dB weaker still has a blunter peak. */
const SLIVER_RATIO = { power: 6, bluntness: 1.4 };
/** Between sweeps that are further apart, whole transmissions of different users come and go. */
const MOST_REVISIT_MS = 500;
/** Short bursts are seldom in many sweeps running. A signal that only fades is. */
const LEAST_ONSET_SHARE = 0.1;
/** Of all sweeps, and of those that met a signal. Longer bursts are cut too, but less often. */
const MOST_CUT_SHARE = { seen: 0.02, busy: 0.12 };
const LEAST_CUTS = 3;

/** A signal in one sweep. */
interface Sighting {
  power: number;
  /** Down to the noise. */
  bins: number;
  /** Its power over that of its highest bin. */
  bluntness: number;
}

/** Being weaker is not enough: so is a signal that has faded, or comes from further away. */
const isCutFrom = (whole: Sighting, { power, bins, bluntness }: Sighting): boolean =>
  (SPLATTER_RATIO.power * power < whole.power && bins > SPLATTER_RATIO.bins * whole.bins) ||
  (SLIVER_RATIO.power * power < whole.power && bluntness > SLIVER_RATIO.bluntness * whole.bluntness);

class ChannelCount {
  #seen = 0;
  #busy = 0;
  #onsets = 0;
  #cuts = 0;
  #wasBusy = true;
  #wasCut = false;
  #lastMs = -Infinity;
  #whole: Sighting = { power: 0, bins: 0, bluntness: 0 };

  add(isBusy: boolean, sighting: Sighting | undefined, timeMs: number): void {
    this.#seen++;
    if (isBusy) this.#busy++;
    if (isBusy && !this.#wasBusy && timeMs - this.#lastMs < MOST_REVISIT_MS) this.#onsets++;
    this.#wasBusy = isBusy;
    this.#lastMs = timeMs;
    if (!isBusy || !sighting) return;
    const isCut = isCutFrom(this.#whole, sighting);
    if (isCut) this.#cuts++;
    // Two in a row may as well be another transmitter.
    if (!isCut || this.#wasCut) this.#whole = sighting;
    this.#wasCut = isCut;
  }

  get isInflated(): boolean {
    const mostCuts = Math.max(MOST_CUT_SHARE.seen * this.#seen, MOST_CUT_SHARE.busy * this.#busy);
    return this.#cuts >= LEAST_CUTS && this.#cuts > mostCuts && this.#onsets > LEAST_ONSET_SHARE * this.#busy;
  }
}

/** Counts, by channel, the sweeps that seem to have caught only the end of a burst. */
export class CutBursts {
  readonly #counts: ChannelCount[];

  constructor(private readonly grid: ChannelGrid) {
    this.#counts = grid.channels.map(() => new ChannelCount());
  }

  /** @param shares as the grid judged the observation */
  add(observation: Observation, shares: Float32Array): void {
    if (observation.isTimed) return;
    const sightings = this.#sightingsIn(observation);
    for (let at = 0; at < shares.length; at++) {
      if (shares[at] >= 0) this.#counts[at].add(shares[at] > 0, sightings.get(at), observation.spectrum.timeMs);
    }
  }

  /** Whether they are enough to raise a channel's occupancy by some points. */
  inflate(at: number): boolean {
    return this.#counts[at].isInflated;
  }

  /** By channel, the strongest signal whose power is centred in it. A neighbour's splatter is not. */
  #sightingsIn({ spectrum, runs }: Observation): Map<number, Sighting> {
    const sightings = new Map<number, Sighting>();
    for (const run of runs) {
      const power = sumOf(run, spectrum.power);
      let middle = run.first;
      for (let below = 0; middle < run.last && (below += spectrum.power[middle] || 0) < power / 2;) middle++;
      const sighting = { power, bins: sizeOf(run), bluntness: power / spectrum.power[run.top] };
      this.grid.forEachIn(rangeAround(binFrequencyHz(spectrum, middle), spectrum.binHz), (at) => {
        if (power > (sightings.get(at)?.power ?? 0)) sightings.set(at, sighting);
      });
    }
    return sightings;
  }
}
