// Finds clipped samples by their values alone, so that the answer does not depend on the format that holds them.
// Clipping piles samples up at one value, the rail. A clean tone lingers at its crest too, but its I and Q lie on a
// circle, whereas clipping cuts a flat side into that circle.
import { bytesPerSample, bytesPerScalar, isComplex, type SampleBlock } from '../../src-shared/samples';
import { Arena } from './arena';
import { powerOfTwoFrom } from './fft-size';
import { SampleLoader } from './sample-loader';

/** Each stretch of this many samples is judged by itself. */
const WINDOW_SAMPLES = 2 ** 14;
/** Clipped samples that lie closer than this are reported as one span. */
const JOIN_SAMPLES = 1024;
/** Fewer samples at one rail are strays. Below full scale, chance alone repeats the highest value a few times. */
const LEAST_HITS = { atFullScale: 3, elsewhere: 8 };
/** Converters and the programs that store their samples put a rail up to this share under a power of two. */
const RAIL_SLACK = 0.02;
/** No converter has fewer steps from zero to its rail. Quiet samples do, and pile up on every value. */
const LEAST_STEPS = 100;
/** As shares of the rail: the steps of 8-bit and of 16-bit samples. */
const STEP = { coarsest: 1 / 127, finest: 2 ** -15 };
/** A clean tone is more often in this many steps under its crest than on the crest. */
const NEAR_STEPS = 6.5;
/** A rail that holds this many times more samples than those steps do is no crest. */
const STUCK_RATIO = 8;
/** With I at full scale and Q beyond this, or the reverse, the envelope is over 0.6 dB above a full-scale tone's. */
const OVER_CIRCLE = 0.4;
const KERNEL_BYTES = 64;

/** In samples of a block. `end` is not part of it. */
export type SampleSpan = [first: number, end: number];

const isFullScale = (rail: number): boolean => Math.abs(rail) <= 1 && Math.abs(rail) >= 1 - RAIL_SLACK;
/** Rails lie at a power of two for 12 bits in a 16-bit word, and for whole numbers that are stored as floats. */
const isPowerOfTwo = (rail: number): boolean => Math.abs(rail) / powerOfTwoFrom(Math.abs(rail)) >= 1 - RAIL_SLACK;
const leastHits = (rail: number): number => (isFullScale(rail) ? LEAST_HITS.atFullScale : LEAST_HITS.elsewhere);

/** The formats whose extremes are found as they are stored, which is quickest. The numbers are in their own counts. */
const NATIVE = {
  u8: { kernel: 'extremesU8', zero: 127.5, fullScale: 127.5, leastRail: LEAST_STEPS },
  i8: { kernel: 'extremesI8', zero: 0, fullScale: 128, leastRail: LEAST_STEPS },
  i16_le: { kernel: 'extremesI16', zero: 0, fullScale: 32768, leastRail: LEAST_STEPS },
  f32_le: { kernel: 'extremesF32', zero: 0, fullScale: 1, leastRail: Number.MIN_VALUE },
} as const;
type Native = (typeof NATIVE)[keyof typeof NATIVE];

class RailFinder {
  readonly #arena = new Arena();
  readonly #loader = new SampleLoader(this.#arena, this.#arena.floats(2 * WINDOW_SAMPLES));
  readonly #values = this.#arena.floats(2 * WINDOW_SAMPLES);
  readonly #scratch = this.#arena.floats(2 * WINDOW_SAMPLES);
  readonly #extremes = this.#arena.floats(8);

  /** The places of one window's clipped values, in order. They are lent until the next call. */
  clippedIn(bytes: Uint8Array, info: SampleBlock['info']): ArrayLike<number> {
    const { datatype } = info;
    const native = (NATIVE as Record<string, Native | undefined>)[datatype.slice(1)];
    if (native) {
      this.#arena.copy(this.#values, bytes);
      if (this.#piles(native, bytes.length).length === 0) return [];
    }
    const count = bytes.length / bytesPerScalar(datatype);
    this.#loader.load(this.#values, bytes, { ...info, removeDc: false, correctIq: false });
    const rails = this.#piles(NATIVE.f32_le, 4 * count);
    if (!rails.some((rail) => this.#clipsAt(rail, count, isComplex(datatype)))) return [];
    return this.#placesOf(count, rails[0], rails.at(-1));
  }

  #placesOf(count: number, first: number, second = first): Uint32Array {
    const places = this.#arena.kernels.placesOf(this.#scratch, this.#values, count, first, second);
    return this.#arena.u32(this.#scratch, places);
  }

  /** The highest and the lowest of the loaded values, each if it occurs often enough to be a rail. */
  #piles({ kernel, zero, fullScale, leastRail }: Native, bytes: number): number[] {
    const padded = KERNEL_BYTES * Math.ceil(bytes / KERNEL_BYTES);
    this.#arena.u8(this.#values + bytes, padded - bytes).fill(zero);
    this.#arena.kernels[kernel](this.#extremes, this.#values, padded, this.#scratch, LEAST_HITS.elsewhere);
    const [highest, atHighest, lowest, atLowest] = this.#arena.f32(this.#extremes, 4);
    const rails: number[] = [];
    const [high, low] = [(highest - zero) / fullScale, (lowest - zero) / fullScale];
    if (highest - zero >= leastRail && atHighest >= leastHits(high)) rails.push(high);
    if (zero - lowest >= leastRail && atLowest >= leastHits(low)) rails.push(low);
    return rails.filter(Number.isFinite);
  }

  #clipsAt(rail: number, count: number, complex: boolean): boolean {
    const size = Math.abs(rail);
    const seenStep = Math.max(this.#arena.kernels.smallestStep(this.#values, count), size * STEP.finest);
    const step = isFullScale(rail) ? Math.min(seenStep, STEP.coarsest) : seenStep;
    if (size < LEAST_STEPS * step) return false;
    const inner = rail - Math.sign(rail) * NEAR_STEPS * step;
    const countWithin = (a: number, b: number): number =>
      this.#arena.kernels.countWithin(this.#values, count, Math.min(a, b), Math.max(a, b));
    const hits = countWithin(rail, rail);
    const near = countWithin(rail, inner) - hits;
    const mayLeaveCircle = complex && isFullScale(rail);
    if (hits <= near && !mayLeaveCircle) return false;

    // A sample's partner is its other part, or the next sample if it is real.
    const values = this.#arena.f32(this.#values, count);
    const distinct: number[] = [];
    const lastPartners = [NaN, NaN];
    let [least, most, overCircle, moves] = [Infinity, -Infinity, 0, 0];
    for (const at of this.#placesOf(count, rail)) {
      const partner = values[complex ? at ^ 1 : Math.min(at + 1, count - 1)];
      least = Math.min(least, partner);
      most = Math.max(most, partner);
      if (partner !== lastPartners[at & 1]) moves++;
      lastPartners[at & 1] = partner;
      if (mayLeaveCircle && Math.abs(partner) > OVER_CIRCLE && ++overCircle === LEAST_HITS.atFullScale) return true;
      if (distinct.length < 3 && distinct.every((known) => Math.abs(known - partner) > 1.5 * step)) {
        distinct.push(partner);
      }
    }
    // A waveform that repeats exactly meets its crest with the same one or two partners each time.
    if (hits <= near || distinct.length < 3) return false;
    // A circle stays within one step of its crest for a chord of 2·sqrt(2·radius·step).
    const hasFlatSide = (most - least) ** 2 > 16 * size * step;
    // A carrier near 0 Hz may clip in one part alone, while noise still moves the other.
    const isStuck = hits > STUCK_RATIO * near && (complex ? moves > hits / 2 : isPowerOfTwo(rail));
    return hasFlatSide || isStuck;
  }
}

let finder: RailFinder | undefined;

/** Where a block's samples are clipped, in order. */
export function clippedSpans({ bytes, info }: Pick<SampleBlock, 'bytes' | 'info'>): SampleSpan[] {
  finder ??= new RailFinder();
  const sampleBytes = bytesPerSample(info.datatype);
  const shift = Number(isComplex(info.datatype));
  const spans: SampleSpan[] = [];
  let last: SampleSpan | undefined;
  for (let first = 0; first * sampleBytes < bytes.length; first += WINDOW_SAMPLES) {
    const window = bytes.subarray(first * sampleBytes, (first + WINDOW_SAMPLES) * sampleBytes);
    const places = finder.clippedIn(window, info);
    for (let index = 0; index < places.length; index++) {
      const sample = first + (places[index] >> shift);
      if (last && sample - last[1] < JOIN_SAMPLES) last[1] = sample + 1;
      else spans.push((last = [sample, sample + 1]));
    }
  }
  return spans;
}
