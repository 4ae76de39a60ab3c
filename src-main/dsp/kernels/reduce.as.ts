// Each of these takes `count` bins, and what earlier bins came to, down to one number. They never read past the end.

/** Gaps are passed over. */
export function highest(at: usize, count: usize, soFar: f64): f64 {
  const end = at + 4 * count;
  let best = f32x4.splat(<f32>soFar);
  for (; at + 16 <= end; at += 16) best = f32x4.pmax(best, v128.load(at));
  for (; at < end; at += 4) best = f32x4.pmax(best, v128.load32_splat(at));
  best = f32x4.pmax(best, v128.shuffle<f32>(best, best, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(best, v128.shuffle<f32>(best, best, 1, 0, 3, 2)), 0);
}

/** Gaps are passed over. */
export function lowest(at: usize, count: usize, soFar: f64): f64 {
  const end = at + 4 * count;
  let best = f32x4.splat(<f32>soFar);
  for (; at + 16 <= end; at += 16) best = f32x4.pmin(best, v128.load(at));
  for (; at < end; at += 4) best = f32x4.pmin(best, v128.load32_splat(at));
  best = f32x4.pmin(best, v128.shuffle<f32>(best, best, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(best, v128.shuffle<f32>(best, best, 1, 0, 3, 2)), 0);
}

/** In doubles, so that weak bins still count beside a strong one. A gap makes it NaN. */
export function total(at: usize, count: usize, soFar: f64): f64 {
  const end = at + 4 * count;
  let sums = f64x2(soFar, 0);
  for (; at + 16 <= end; at += 16) {
    const pairs = f32x4.add(v128.load64_zero(at), v128.load64_zero(at, 8));
    sums = f64x2.add(sums, f64x2.promote_low_f32x4(pairs));
  }
  for (; at < end; at += 4) sums = f64x2.add(sums, f64x2.promote_low_f32x4(v128.load32_zero(at)));
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}
