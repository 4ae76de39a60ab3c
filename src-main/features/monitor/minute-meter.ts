// Adds up one band's sweeps into the summary of a minute.
import { mergeFlags, type Flag } from '../../../src-shared/flags';
import { findRuns } from '../../../src-shared/measure/detect';
import { FloorSwing } from '../../../src-shared/measure/floor-swing';
import type { NoiseFloor } from '../../../src-shared/measure/noise-floor';
import { OccupancyCounter } from '../../../src-shared/measure/occupancy';
import { observe } from '../../../src-shared/measure/occupancy/observation';
import { SignalTable } from '../../../src-shared/measure/signal-table';
import { checkedAgainst } from '../../../src-shared/features/signals/channel-shares';
import type { MonitorBand } from '../../../src-shared/features/monitor/plan';
import type { BandLayout, Summary } from '../../../src-shared/features/monitor/summary';
import { binFrequencyHz, type Spectrum } from '../../../src-shared/spectrum';

const MAX_COLUMNS = 512;
const MAX_CHANNELS = 1000;
/** Beyond this, a channel has so many bins that wide FM does not swing out of it, and a table costs much memory. */
const MAX_TABLE_BINS = 100 * MAX_CHANNELS;

/** Without a width, a round one is picked. */
function counterFor({ startHz, stopHz, channelHz, channelCenterHz: centerHz = 0 }: MonitorBand): OccupancyCounter {
  const widthHz = channelHz === undefined ? null : Math.max(channelHz, (stopHz - startHz) / MAX_CHANNELS);
  return new OccupancyCounter({ lowHz: startHz, highHz: stopHz }, widthHz, centerHz);
}

/** Each column holds a whole number of bins. */
export function layoutOf(band: MonitorBand, sweep: Spectrum, simulated: boolean): BandLayout {
  const stride = Math.ceil(sweep.power.length / MAX_COLUMNS);
  const { lowHz, channelHz, shares } = counterFor(band).result();
  return {
    name: band.name,
    lowHz: binFrequencyHz(sweep, -0.5),
    columnHz: stride * sweep.binHz,
    columns: Math.ceil(sweep.power.length / stride),
    channelLowHz: lowHz,
    channelHz,
    channels: shares.length,
    rbwHz: sweep.rbwHz,
    unit: sweep.unit,
    simulated,
  };
}

export class MinuteMeter {
  readonly #max: Float32Array;
  readonly #sums: Float64Array;
  readonly #counts: Float64Array;
  readonly #occupancy: OccupancyCounter;
  /** Only to check the channels' shares against. */
  readonly #signals = new SignalTable();
  readonly #swing = new FloorSwing();
  #flags: readonly Flag[] = [];
  #sweeps = 0;

  /** @param before the band's last minute, which has given its result */
  constructor(
    private readonly band: MonitorBand,
    private readonly layout: BandLayout,
    readonly timeMs: number,
    before?: MinuteMeter,
  ) {
    this.#max = new Float32Array(layout.columns);
    this.#sums = new Float64Array(layout.columns);
    this.#counts = new Float64Array(layout.columns);
    this.#occupancy = before ? before.#occupancy : counterFor(band);
    this.#occupancy.restart();
  }

  add(sweep: Spectrum, floor: NoiseFloor): void {
    const { power } = sweep;
    const stride = Math.round(this.layout.columnHz / sweep.binHz);
    for (let bin = 0; bin < power.length; bin++) {
      if (!(power[bin] >= 0)) continue;
      const column = Math.floor(bin / stride);
      if (power[bin] > this.#max[column]) this.#max[column] = power[bin];
      this.#sums[column] += power[bin];
      this.#counts[column]++;
    }
    const { occupiedLevel } = this.band;
    const detection = { floor, levelAt: occupiedLevel === undefined ? undefined : () => occupiedLevel };
    this.#occupancy.add(observe(sweep, findRuns(sweep, detection), detection));
    if (power.length <= MAX_TABLE_BINS) this.#signals.add(sweep, detection);
    if (occupiedLevel === undefined) this.#swing.add(floor);
    this.#flags = mergeFlags(this.#flags, sweep.flags);
    this.#sweeps++;
  }

  result(): Summary {
    const { shares, unsure } = checkedAgainst(this.#occupancy, this.#signals.signals(), false);
    // A signal that fills the band raises the floor, and the threshold with it.
    const occupancy = Float32Array.from(shares, (share) => (this.#swing.hasMoved ? NaN : share));
    return {
      timeMs: this.timeMs,
      sweeps: this.#sweeps,
      flags: this.#flags,
      max: this.#max.map((power, column) => (this.#counts[column] > 0 ? power : NaN)),
      mean: new Float32Array(this.#sums.map((sum, column) => sum / this.#counts[column])),
      occupancy,
      unsure: occupancy.map((share, at) => Math.min(share, unsure[at])),
    };
  }
}
