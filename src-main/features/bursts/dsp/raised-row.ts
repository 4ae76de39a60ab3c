// Finds the pixels of a spectrogram that stand over the background. All ratios are of power.
import { Arena } from '../../../dsp/arena';
import { memo } from '../../../dsp/memo';
import type { Scene } from './blobs';

/** A blob starts at a pixel this far over the background, and spreads over pixels that are `SPREAD` over it. */
const SEED = 16;
export const SPREAD = 4;
/** A wide signal is found by its mean over a block of bins, in which no one pixel counts for more than `cap`. */
const WIDE = { bins: 32, mean: 3.5, cap: 8 };

export interface RaisedRow {
  /** The pixels that stand over the background, and 0 elsewhere. */
  raised: Float32Array;
  /** Not 0 where such a pixel may start a blob. */
  canSeed: Uint32Array;
  /** Fills those two from a row. Returns whether any pixel is raised. */
  take(row: number): boolean;
}

const roomFor = memo((bins: number) => {
  const arena = new Arena();
  return { arena, addresses: Array.from({ length: 5 }, () => arena.floats(bins + WIDE.bins)) };
});

/** It is lent until the next call. */
export function raisedRowOf({ power, bins, background, lines, lowBin, highBin }: Scene): RaisedRow {
  const { arena, addresses } = roomFor(bins);
  const [raised, , pixels, inverses, wideSpreads] = addresses.map((at) => arena.f32(at, bins + WIDE.bins).fill(0));
  for (let bin = lowBin; bin <= highBin; bin++) {
    inverses[bin] = 1 / background[bin];
    wideSpreads[bin] = lines[bin] ? SPREAD : 1;
  }
  const [to, seeds, from, inversesAt, spreadsAt] = addresses.map((at) => at + 4 * lowBin);
  const count = Math.max(0, highBin + 1 - lowBin);
  const { raisePixels } = arena.kernels;
  return {
    raised,
    canSeed: arena.u32(addresses[1], bins),
    take(row) {
      pixels.set(power.subarray(row * bins, (row + 1) * bins));
      return (
        raisePixels(to, seeds, from, inversesAt, spreadsAt, count, SPREAD, SEED, WIDE.cap, WIDE.mean * WIDE.bins) !== 0
      );
    },
  };
}
