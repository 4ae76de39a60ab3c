const BLOCKS = 64;
const MIN_BLOCK_BINS = 48;
const SAMPLES_PER_BLOCK = 64;
/** A block this far (4 dB) over the quietest one nearby holds a signal. */
const QUIET_RATIO = 2.5;

export interface NoiseFloor {
  /** The median noise power in each of equal blocks of bins. */
  medians: Float32Array;
  /** The deviation of the cube root of noise over its median. In that measure, averaged noise is Gaussian. */
  spread: number;
}

/** The value of rank `rank` among the first `count`, which are reordered (Hoare's selection). */
function select(values: Float32Array, count: number, rank: number): number {
  for (let [low, high] = [0, count - 1]; low < high;) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return count > 0 ? values[rank] : NaN;
}

const scratch = new Float32Array(BLOCKS * SAMPLES_PER_BLOCK);

/** Copies evenly spaced bins of a block into `scratch` from `at`, and returns where they end. */
function sampleBlock(power: Float32Array, block: number, blocks: number, at: number, scale: number): number {
  const [from, to] = [block, block + 1].map((edge) => Math.round((edge * power.length) / blocks));
  const stride = Math.ceil((to - from) / SAMPLES_PER_BLOCK);
  for (let bin = from; bin < to; bin += stride) if (power[bin] > 0) scratch[at++] = power[bin] * scale;
  return at;
}

/** Estimates the floor under a spectrum's signals, which may each be up to half the span wide. */
export function noiseFloor(power: Float32Array): NoiseFloor {
  const blocks = Math.max(1, Math.min(BLOCKS, Math.floor(power.length / MIN_BLOCK_BINS)));
  const own = Array.from({ length: blocks }, (_, block) => {
    const count = sampleBlock(power, block, blocks, 0, 1);
    return select(scratch, count, count >> 1);
  });
  /** The value of a share's rank among those within `reach` blocks. NaN if there are fewer than `least`. */
  const near = (values: number[], block: number, reach: number, share: number, least = 1): number => {
    let count = 0;
    for (let at = Math.max(0, block - reach); at <= Math.min(blocks - 1, block + reach); at++) {
      if (values[at] > 0) scratch[count++] = values[at];
    }
    return count < least ? NaN : select(scratch, count, Math.floor(share * count));
  };
  const reach = Math.ceil(blocks / 4);
  const quiet = own.map((median, block) => (median <= QUIET_RATIO * near(own, block, reach, 0) ? median : NaN));
  const medians = Float32Array.from(
    own,
    (_, block) => near(quiet, block, reach >> 1, 0.5, 3) || near(quiet, block, 2 * reach, 0.5),
  );

  // Signals only add power, so the spread is read from below the median.
  let count = 0;
  for (let block = 0; block < blocks; block++) {
    if (quiet[block] > 0) count = sampleBlock(power, block, blocks, count, 1 / medians[block]);
  }
  const oneSigmaAndAHalfBelow = select(scratch, count, Math.floor(0.0668 * count));
  return { medians, spread: Math.max(0, 1 - Math.cbrt(oneSigmaAndAHalfBelow)) / 1.5 };
}
