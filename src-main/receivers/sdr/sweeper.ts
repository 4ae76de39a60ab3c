// A sweep takes each bin from a part of the passband that has neither the centre spike, a soft edge nor a ghost.
//
// The flat part of one tuning holds three segments, and the middle one has the spike. So the outer two are used, and the
// next tuning starts at the first bin that is still open:
//
//   segment   0   1   2   3   4   5   6   7
//   tuning    A   B   A   B   C   D   C   D
//
// A bin that may hold an image is measured again from the other side of the centre. An alias stays at its frequency
// under any tuning, so a bin that may hold one is measured again at another sample rate. A real signal is still there
// then, and a ghost is not. If its source was seen only in an earlier sweep, one that has gone may have been either.
import { mergeFlags, type Flag } from '../../../src-shared/flags';
import { sumBy } from '../../../src-shared/lists';
import { ghostsWhere, joinGhosts, LEAST_REJECTION } from '../../../src-shared/measure/ghosts';
import { binFrequencyHz, typicalPower, type Spectrum } from '../../../src-shared/spectrum';
import { fromDb, psToMs } from '../../../src-shared/units';
import { foldBins } from '../../dsp/bins';
import { samplesForFfts } from '../../dsp/psd';
import { dspThread } from '../../dsp/thread';
import type { ItemOptions } from '../receiver';
import type { Capture } from './capture';
import type { Earlier } from './earlier-sweeps';
import { calibratedSpectrum } from './levels';
import { TuningError } from './link';
import { LossError, takeSamples } from './look';
import { canTune } from './radio';
import type { BinRun, Step, Sweep } from './sweep';

/** A ghost under this much more than the noise cannot be seen. */
const VISIBLE = fromDb(3);
/** Two readings of one signal agree within this. */
const ALIKE = fromDb(6);
/** The noise of one FFT is this much over its median in one bin of a million. */
const NOISE_PEAK = 20;
/** How far into its segment a doubted bin is put at each further look. Uneven shares fall in step with no raster of channels. */
const INSETS = [0.073, 0.311];
/** A radio that misses its tuning by no more than this share of a segment still has the segments that were aimed at. */
const HARMLESS_MISS = 0.05;

/** When the source of a possible alias was seen. */
const [NOW, EARLIER] = [1, 2];

/** Where the centre lies, as seen from a segment. */
const ABOVE = 1;
const BELOW = -1;
type Side = typeof ABOVE | typeof BELOW;

/** The spectrum of one tuning, on the sweep's grid. */
interface Look {
  firstBin: number;
  power: Float32Array;
  /** It need not be whole. */
  centerBin: number;
  /** Where its two outer segments start, by the side that the centre is on. */
  segments: [firstBin: number, side: Side][];
  flags: readonly Flag[];
}

/** From the start of the lower segment. */
const toCenterBins = ({ segmentBins }: Step): number => Math.floor(1.5 * segmentBins);

/** In noise, one bin is often far under another. The median of a segment is not. */
const floorOf = ({ firstBin, power }: Look, startBin: number, { segmentBins }: Step): number =>
  typicalPower({ power: power.subarray(startBin - firstBin, startBin - firstBin + segmentBins) }, 0.5) || 0;

/** Takes one sweep. */
export class Sweeper {
  readonly #power: Float32Array;
  /** For each bin, the side that the centre was on. */
  readonly #sides: Int8Array;
  /** Set for a bin that may be an image, and for one that may be an alias. */
  readonly #images: Uint8Array;
  readonly #aliases: Uint8Array;
  /** The lowest median of any segment. */
  #floor = Infinity;
  #flags: readonly Flag[] = [];
  #timeMs: number | undefined;
  #measuredBins = 0;
  #failure: TuningError | null = null;

  constructor(
    private readonly capture: Capture,
    private readonly sweep: Sweep,
    private readonly earlier: Earlier,
    private readonly options: ItemOptions,
  ) {
    this.#power = new Float32Array(sweep.grid.points).fill(NaN);
    this.#sides = new Int8Array(sweep.grid.points);
    this.#images = new Uint8Array(sweep.grid.points);
    this.#aliases = new Uint8Array(sweep.grid.points);
  }

  async run(): Promise<Spectrum> {
    const { sweep } = this;
    const { clock, calibration } = this.capture;
    for (const run of sweep.reachable) {
      await this.#cover(run);
      await this.#lookAgain(run, this.#images, sweep, (look) => this.#take(look, run));
      for (const side of [ABOVE, BELOW]) await this.#doubtAliases(run, side * sweep.grid.fftSize);
      this.#doubtByEarlierSources(run);
      const step = sweep.atOtherRate ?? sweep;
      await this.#lookAgain(run, this.#aliases, step, (look) => this.#clearAliases(look, step));
    }
    this.options.signal.throwIfAborted();
    const { startHz, binHz, rbwHz, window, points } = sweep.grid;
    const flags = mergeFlags(this.#flags, this.#measuredBins < points ? ['missing-bins'] : []);
    if (this.#failure && this.#measuredBins === 0) throw this.#failure;
    const timeMs = this.#timeMs ?? clock.timeMs();
    const power = this.#power;
    foldBins((this.earlier.highest ??= new Float32Array(points)), power, 'max');
    const spectrum = calibratedSpectrum(
      { startHz, binHz, rbwHz, window, power, unit: 'dBFS', timeMs, flags },
      calibration,
    );
    // At a single rate, an alias can only be weakened.
    const ghosts = ghostsWhere(
      spectrum,
      spectrum.power,
      (bin) => this.#aliases[bin] >= (sweep.atOtherRate ? EARLIER : NOW),
    );
    return ghosts.length > 0 ? { ...spectrum, ghosts: joinGhosts(ghosts) } : spectrum;
  }

  /** Noise stays under this. */
  get #least(): number {
    return this.#floor * Math.max(2 * VISIBLE, 1 + NOISE_PEAK / this.sweep.averages);
  }

  async #cover(run: BinRun): Promise<void> {
    const half = this.sweep.segmentBins >> 1;
    const isOpen = (bin: number): boolean => Number.isNaN(this.#power[bin]);
    for (let bin = run[0]; bin <= run[1]; bin++) {
      // A radio that tunes in coarse steps may miss the edge of a segment, but not its middle.
      for (const firstBin of [bin, bin - half]) {
        const look = isOpen(bin) && (await this.#look(firstBin, ABOVE, this.sweep));
        if (look) this.#take(look, run);
      }
      if (isOpen(bin)) bin += half;
    }
  }

  async #lookAgain([first, last]: BinRun, doubts: Uint8Array, step: Step, use: (look: Look) => void): Promise<void> {
    for (const inset of INSETS) {
      for (let bin = first; bin <= last; bin++) {
        if (!doubts[bin]) continue;
        const firstBin = bin - Math.floor(inset * step.segmentBins);
        const look = await this.#look(firstBin, this.#sides[bin] === ABOVE ? BELOW : ABOVE, step);
        if (look) use(look);
        bin = firstBin + step.segmentBins - 1;
      }
    }
  }

  /** Keeps a look's bins where the sweep has none yet, or doubts its own. Of two doubted levels the lower is kept. */
  #take(look: Look, [first, last]: BinRun): void {
    const { firstBin, power, centerBin } = look;
    const { hasImages } = this.capture.radio;
    this.#flags = mergeFlags(this.#flags, look.flags);
    for (const [startBin, side] of look.segments) {
      const floor = floorOf(look, startBin, this.sweep);
      this.#floor = Math.min(this.#floor, floor);
      for (let bin = Math.max(first, startBin); bin <= Math.min(last, startBin + this.sweep.segmentBins - 1); bin++) {
        if (Number.isNaN(this.#power[bin])) this.#measuredBins++;
        else if (!this.#images[bin]) continue;
        const own = power[bin - firstBin];
        const at = Math.round(2 * centerBin - bin) - firstBin;
        const mirror = Math.max(power[at - 1], power[at], power[at + 1]);
        const mayBeImage = hasImages && mirror > LEAST_REJECTION * Math.max(own, floor);
        if (mayBeImage && own > this.#power[bin]) continue;
        this.#power[bin] = own;
        this.#sides[bin] = side;
        this.#images[bin] = Number(mayBeImage);
      }
    }
    this.#report();
  }

  /**
   * Where a bin stands out and the source of its alias lies outside the sweep, the radio is tuned there to see. Where it
   * cannot be, there may be one. So it is for a level that is new, if the source's step came before it was keyed.
   */
  async #doubtAliases([first, last]: BinRun, toSourceBins: number): Promise<void> {
    const { sweep } = this;
    const power = this.#power;
    const least = this.#least;
    const { highest, sources } = this.earlier;
    const isSourceKnown = (bin: number): boolean =>
      power[bin + toSourceBins] >= 0 && !(toSourceBins < 0 && highest && power[bin] > ALIKE * highest[bin]);
    const doubt = (bin: number, source: number): void => {
      if (source > sources[bin] && source < Infinity) sources[bin] = source;
      if (power[bin] > VISIBLE * this.#floor && source > LEAST_REJECTION * power[bin]) this.#aliases[bin] = NOW;
    };
    for (let bin = first; bin <= last; bin++) doubt(bin, power[bin + toSourceBins]);
    for (let bin = first; bin <= last; bin++) {
      if (!(power[bin] > least) || this.#aliases[bin] || isSourceKnown(bin)) continue;
      const startBin = bin - Math.floor(INSETS[0] * sweep.segmentBins);
      const look = await this.#look(startBin + toSourceBins, ABOVE, sweep);
      bin = Math.min(last, startBin + sweep.segmentBins - 1);
      for (let each = Math.max(first, startBin); each <= bin; each++) {
        doubt(each, look ? look.power[each + toSourceBins - look.firstBin] : Infinity);
      }
    }
  }

  #doubtByEarlierSources([first, last]: BinRun): void {
    const { sources, cleared } = this.earlier;
    const least = this.#least;
    for (let bin = first; bin <= last; bin++) {
      const own = this.#power[bin];
      if (own > least && own > ALIKE * cleared[bin] && sources[bin] > LEAST_REJECTION * own) {
        this.#aliases[bin] ||= EARLIER;
      }
    }
  }

  /** A doubted bin that reads alike is real, and one that reads far lower takes that level. */
  #clearAliases(look: Look, step: Step): void {
    const floor = this.#floor;
    // A converter's noise is denser at a lower rate, which must not leave a hump.
    const mostAdded = VISIBLE * floor * Math.max(0, this.sweep.rate.sampleRateHz / step.rate.sampleRateHz - 1);
    for (const [startBin, side] of look.segments) {
      const added = Math.min(mostAdded, Math.max(0, floorOf(look, startBin, step) - floor));
      for (let bin = startBin; bin < startBin + step.segmentBins; bin++) {
        if (!this.#aliases[bin]) continue;
        const read = look.power[bin - look.firstBin];
        const own = Math.max(read - added, Math.min(read, floor));
        const ratio = (own - floor) / (this.#power[bin] - floor);
        // At one rate, an alias would read alike again from the side that it was first seen from.
        if (ratio <= ALIKE || step !== this.sweep) this.#sides[bin] = side;
        if (!(ratio <= ALIKE)) continue;
        const { cleared } = this.earlier;
        if (ratio >= 1 / ALIKE) cleared[bin] = Math.max(cleared[bin], this.#power[bin]);
        else if (this.#aliases[bin] === EARLIER) continue;
        else {
          this.#power[bin] = own;
          this.#flags = mergeFlags(this.#flags, look.flags);
        }
        this.#aliases[bin] = ratio < 1 / ALIKE && own > VISIBLE * floor ? NOW : 0;
      }
    }
  }

  /**
   * A look with a segment that starts at this bin, and the centre on the preferred side if the radio reaches there.
   * Null if the radio does not take the tuning, or keeps losing its samples.
   */
  async #look(startBin: number, preferred: Side, step: Step): Promise<Look | null> {
    const { grid, engine } = this.sweep;
    const { rate, fftSize, averages, segmentBins } = step;
    const aimedBin = [preferred, -preferred]
      .map((side) => startBin + toCenterBins(step) - (side === ABOVE ? 0 : 2 * segmentBins))
      .find((bin) => canTune(this.capture.radio, Math.round(binFrequencyHz(grid, bin))));
    if (aimedBin === undefined) return null;
    const [aimedHz, samples] = [binFrequencyHz(grid, aimedBin), samplesForFfts(fftSize, averages)];
    const block = await takeSamples(this.capture, { ...this.sweep, rate }, aimedHz, samples, this.options.signal);
    this.#report();
    if (block instanceof TuningError) return this.#fail(block);
    const { info, bytes, timePs, flags } = block;
    this.#timeMs ??= psToMs(timePs);
    const centerBin = (info.zeroHz - grid.startHz) / grid.binHz;
    const half = (fftSize >> 1) - 1;
    const firstBin = Math.round(centerBin) - half;
    // The bins of another rate may be a little wider or narrower, and meet the grid at the centre.
    const startHz = binFrequencyHz(grid, firstBin + half) - (half * rate.sampleRateHz) / fftSize;
    const job = { info, bytes, fftSize, window: grid.window, engine, startHz, points: 2 * half + 1 };
    const { mean } = await dspThread().run('power', job);
    const isAsAimed = Math.abs(centerBin - aimedBin) <= HARMLESS_MISS * segmentBins;
    const lowerBin = (isAsAimed ? aimedBin : Math.round(centerBin)) - toCenterBins(step);
    const segments: Look['segments'] = [
      [lowerBin, ABOVE],
      [lowerBin + 2 * segmentBins, BELOW],
    ];
    return { firstBin, power: mean, centerBin, segments, flags };
  }

  #fail(error: TuningError): null {
    this.#failure = error;
    if (!(error instanceof LossError)) return null;
    if (this.#measuredBins === 0) throw error;
    this.#flags = mergeFlags(this.#flags, ['lost-samples']);
    return null;
  }

  #report(): void {
    this.options.onProgress(this.#measuredBins / sumBy(this.sweep.reachable, ([first, last]) => last - first + 1));
  }
}
