// Loops over the powers of a channel's samples.

/** The place of the first value that is over `level`, or `count` if none is. */
export function firstOver(at: usize, count: i32, level: f32): i32 {
  const levels = f32x4.splat(level);
  for (let first = 0; first < count; first += 8, at += 32) {
    const areOver = i16x8.narrow_i32x4_s(f32x4.gt(v128.load(at), levels), f32x4.gt(v128.load(at, 16), levels));
    if (v128.any_true(areOver)) return min(count, first + ctz(i16x8.bitmask(areOver)));
  }
  return count;
}

export function squareRoots(to: usize, from: usize, count: usize): void {
  for (let i: usize = 0; i < 4 * count; i += 16) v128.store(to + i, f32x4.sqrt(v128.load(from + i)));
}
