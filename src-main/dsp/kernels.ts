type Address = number;
type Extremes = (to: Address, from: Address, bytes: number, scratch: Address, most: number) => void;

/** The functions of kernels/, where each is described. */
export interface Kernels {
  convertI16(to: Address, from: Address, count: number, bigEndian: boolean): void;
  convertI32(to: Address, from: Address, count: number, bigEndian: boolean): void;
  convertI8(to: Address, from: Address, count: number): void;
  convertU8(to: Address, from: Address, count: number): void;
  extremesU8: Extremes;
  extremesI8: Extremes;
  extremesI16: Extremes;
  extremesF32: Extremes;
  smallestStep(from: Address, count: number): number;
  countWithin(from: Address, count: number, low: number, high: number): number;
  placesOf(to: Address, from: Address, count: number, first: number, second: number): number;
  multiply(to: Address, first: Address, second: Address, count: number): void;
  moments(to: Address, from: Address, pairs: number): void;
  correct(at: Address, count: number, dcI: number, dcQ: number, qGain: number, iToQ: number): void;
  mix(to: Address, from: Address, samples: number, complex: boolean, phase: number, step: number): void;
  addPower(sums: Address, to: Address, from: Address, bins: number, scale: number): void;
  quarterPass(to: Address, from: Address, window: Address, factors: Address, size: number, length: number): void;
  halfPass(at: Address, factors: Address, size: number, length: number): void;
  lastPass(sums: Address, to: Address, places: Address, size: number, scale: number): void;
  scale(at: Address, count: number, factor: number): void;
  holdMax(to: Address, from: Address, count: number): void;
  holdMin(to: Address, from: Address, count: number): void;
  holdAverage(to: Address, from: Address, count: number, share: number): void;
  centiDb(to: Address, from: Address, count: number): void;
  sampleBins(to: Address, from: Address, count: number, stride: number): number;
  scaleBlock(to: Address, from: Address, factor: number): void;
  rankedInBlocks(from: Address, blocks: number, rank: number): number;
  addBins(sums: Address, counts: Address, from: Address, count: number): number;
  highest(at: Address, count: number, soFar: number): number;
  lowest(at: Address, count: number, soFar: number): number;
  total(at: Address, count: number, soFar: number): number;
  resample(
    to: Address,
    from: Address,
    outputs: number,
    position: number,
    step: number,
    filters: Address,
    taps: number,
    phases: number,
  ): void;
  multiplyConjugate(to: Address, first: Address, second: Address, bins: number): void;
  squareMagnitudes(to: Address, from: Address, bins: number): void;
  cleanSamples(at: Address, samples: number, offsetI: number, offsetQ: number): number;
  smoothRows(to: Address, from: Address, rows: number, bins: number): void;
  meansUnder(means: Address, pixels: Address, rows: number, bins: number, ceiling: number): void;
  raisePixels(
    to: Address,
    seeds: Address,
    from: Address,
    inverses: Address,
    wideSpreads: Address,
    count: number,
    spread: number,
    seed: number,
    cap: number,
    wideSum: number,
  ): number;
  selfWeightedMean(at: Address, count: number): number;
  onOffSwitches(to: Address, leads: Address, from: Address, count: number, offPower: number, cost: number): number;
  firstOver(at: Address, count: number, level: number): number;
  squareRoots(to: Address, from: Address, count: number): void;
  holdMaxOfSum(to: Address, rows: Address, rowCount: number, count: number): void;
  fade(pixels: Address, counts: Address, count: number, keep: number, faintest: number): void;
  shade(to: Address, pixels: Address, count: number, total: number, perOctave: number, faintest: number): void;
  histogram(
    pixels: Address,
    from: Address,
    gains: Address,
    columns: Address,
    bins: number,
    rows: number,
    rowsPerOctave: number,
  ): void;
}

/** A phase or a phase step in the kernels' form, where a turn is 2^32. */
export const phaseWord = (turns: number): number => Math.round((turns - Math.floor(turns)) * 2 ** 32) | 0;
