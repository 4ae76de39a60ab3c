// Finds sync words by their correlation coefficient, which minds neither the deviation nor the tuning.
import { mean, sum } from '../../../../../src-shared/lists';
import { SAMPLES_PER_SYMBOL, type Deviations } from './demodulate';

/** The symbol of each dibit, in DMR, P25 and NXDN alike. */
const LEVELS = [1, 3, -1, -3];

/** No frame is shorter, so more matches than this allows are some other repeating pattern, and would only take time. */
const LEAST_FRAME_SYMBOLS = 64;

export const symbolsOfHex = (hex: string): number[] =>
  [...hex].flatMap((digit) => [LEVELS[parseInt(digit, 16) >> 2], LEVELS[parseInt(digit, 16) & 3]]);

/** Where a frame lies, and how its symbols map to frequencies. */
export interface FramePlace {
  /** Of the sync word's first symbol, in samples. */
  at: number;
  /** The deviation of the symbol +1. It is negative if the word is upside down. */
  unitHz: number;
  offsetHz: number;
}

export interface Sync extends FramePlace {
  word: readonly number[];
  /** The magnitude of the correlation coefficient. */
  match: number;
}

/** The places at which a word, or its inverse, matches at least this well. The best come first. */
export function findSyncs(deviations: Deviations, word: readonly number[], leastMatch: number): Sync[] {
  const { length } = word;
  const wordMean = mean(word);
  const shape = Float64Array.from(word, (symbol) => symbol - wordMean);
  const shapeEnergy = sum(shape.map((value) => value * value));
  const syncAt = (at: number, least: number): Sync | null => {
    let [total, energy, product] = [0, 0, 0];
    for (let symbol = 0; symbol < length; symbol++) {
      const value = deviations[at + SAMPLES_PER_SYMBOL * symbol];
      total += value;
      energy += value * value;
      product += value * shape[symbol];
    }
    // One hertz squared keeps rounding from making a match of a steady carrier.
    const match = Math.abs(product) / Math.sqrt(shapeEnergy * (energy - (total * total) / length + 1));
    if (!(match >= least)) return null;
    const unitHz = product / shapeEnergy;
    return { at, unitHz, offsetHz: total / length - unitHz * wordMean, word, match };
  };
  const syncs: Sync[] = [];
  // A peak is broad enough to be noticed from the sample beside it.
  for (let near = 1; near + 1 < deviations.length - SAMPLES_PER_SYMBOL * length; near += 2) {
    if (!syncAt(near, leastMatch - 0.1)) continue;
    for (const sync of [syncAt(near, leastMatch), syncAt(near + 1, leastMatch)]) {
      const last = syncs.at(-1);
      if (!sync) continue;
      if (!last || sync.at - last.at > SAMPLES_PER_SYMBOL) syncs.push(sync);
      else if (sync.match > last.match) syncs[syncs.length - 1] = sync;
    }
  }
  const most = Math.ceil(deviations.length / SAMPLES_PER_SYMBOL / LEAST_FRAME_SYMBOLS);
  return syncs.sort((a, b) => b.match - a.match).slice(0, most);
}
