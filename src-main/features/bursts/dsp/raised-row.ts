// Finds the pixels of a spectrogram that stand over the background. All ratios are of power.
import { Arena } from '../../../dsp/arena';
import { memo } from '../../../dsp/memo';
import type { Scene } from './blobs';

/** A blob starts at a pixel this far over the background, and spreads over pixels that are `SPREAD` over it. */
const SEED = 16;
export const SPREAD = 4;
/** A wide signal is found by its mean over a block of bins, in which no one pixel counts for more than `cap`. */
const WIDE = { bins: 32, mean: 3.5, cap: 8 };

/** One row at a time of a scene. */
class RaisedRow {
  /** The pixels that stand over the background, and 0 elsewhere. */
  readonly raised: Float32Array;
  /** Not 0 where such a pixel may start a blob. */
  readonly canSeed: Uint32Array;
  readonly #arena = new Arena();
  readonly #pixels: Float32Array;
  readonly #inverses: Float32Array;
  readonly #wideSpreads: Float32Array;

  constructor(bins: number) {
    const length = bins + WIDE.bins;
    const [seedsAt, ...others] = Array.from({ length: 5 }, () => this.#arena.floats(length));
    this.canSeed = this.#arena.u32(seedsAt, length);
    [this.raised, this.#pixels, this.#inverses, this.#wideSpreads] = others.map((at) => this.#arena.f32(at, length));
  }

  setBackground({ background, lines, lowBin, highBin }: Scene): void {
    this.#inverses.fill(0);
    for (let bin = lowBin; bin <= highBin; bin++) {
      this.#inverses[bin] = 1 / background[bin];
      this.#wideSpreads[bin] = lines[bin] ? SPREAD : 1;
    }
  }

  /** Returns whether any pixel of the row is raised. */
  take({ power, bins, lowBin, highBin }: Scene, row: number): boolean {
    const addressIn = (values: ArrayBufferView): number => values.byteOffset + 4 * lowBin;
    this.#pixels.set(power.subarray(row * bins, (row + 1) * bins));
    const isAnyRaised = this.#arena.kernels.raisePixels(
      addressIn(this.raised),
      addressIn(this.canSeed),
      addressIn(this.#pixels),
      addressIn(this.#inverses),
      addressIn(this.#wideSpreads),
      Math.max(0, highBin + 1 - lowBin),
      SPREAD,
      SEED,
      WIDE.cap,
      WIDE.mean * WIDE.bins,
    );
    return isAnyRaised !== 0;
  }
}

/** Everyone on the thread shares it. */
export const raisedRowOf = memo((bins: number) => new RaisedRow(bins));
