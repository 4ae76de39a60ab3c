// Loops over the bins of a spectrum. NaN is a gap.
import { log2 } from './log.as';

/** Adds the scaled squared magnitudes of interleaved complex bins to `sums`, then writes them to `to`, which may be the same. */
export function addPower(sums: usize, to: usize, from: usize, bins: usize, scale: f32): void {
  const scales = f32x4.splat(scale);
  for (let i: usize = 0; i < 4 * bins; i += 16) {
    const first = v128.load(from + 2 * i);
    const second = v128.load(from + 2 * i, 16);
    const re = v128.shuffle<f32>(first, second, 0, 2, 4, 6);
    const im = v128.shuffle<f32>(first, second, 1, 3, 5, 7);
    const power = f32x4.mul(f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)), scales);
    v128.store(sums + i, f32x4.add(v128.load(sums + i), power));
    v128.store(to + i, power);
  }
}

export function scale(at: usize, count: usize, factor: f32): void {
  for (let i: usize = 0; i < 4 * count; i += 16) v128.store(at + i, f32x4.mul(v128.load(at + i), f32x4.splat(factor)));
}

/** `values`, with `others` in its gaps. */
function filled(values: v128, others: v128): v128 {
  return v128.bitselect(values, others, f32x4.eq(values, values));
}

export function holdMax(to: usize, from: usize, count: usize): void {
  for (let i: usize = 0; i < 4 * count; i += 16) {
    const next = v128.load(from + i);
    v128.store(to + i, f32x4.pmax(filled(v128.load(to + i), next), next));
  }
}

export function holdMin(to: usize, from: usize, count: usize): void {
  for (let i: usize = 0; i < 4 * count; i += 16) {
    const next = v128.load(from + i);
    v128.store(to + i, f32x4.pmin(filled(v128.load(to + i), next), next));
  }
}

/** Moves each bin a `share` of the way to the next value. */
export function holdAverage(to: usize, from: usize, count: usize, share: f32): void {
  const shares = f32x4.splat(share);
  for (let i: usize = 0; i < 4 * count; i += 16) {
    const held = filled(v128.load(to + i), v128.load(from + i));
    const next = filled(v128.load(from + i), held);
    v128.store(to + i, filled(f32x4.add(held, f32x4.mul(f32x4.sub(next, held), shares)), next));
  }
}

/** Writes 16-bit hundredths of a dB. Only a gap gets the lowest value. */
export function centiDb(to: usize, from: usize, count: usize): void {
  const perOctave = f32x4.splat(<f32>(1000 * Math.LN2 * Math.LOG10E));
  for (let i: usize = 0; i < count; i += 4) {
    const power = v128.load(from + 4 * i);
    const level = f32x4.pmax(f32x4.splat(-32767), f32x4.nearest(f32x4.mul(log2(power), perOctave)));
    const words = v128.bitselect(i32x4.trunc_sat_f32x4_s(level), i32x4.splat(-32768), f32x4.eq(power, power));
    v128.store64_lane(to + 2 * i, i16x8.narrow_i32x4_s(words, words), 0);
  }
}
