// A phase is a 32-bit integer that wraps once a turn, so it never loses precision as it runs.

export function phaseRamp(phase: i32, step: i32): v128 {
  return i32x4.add(i32x4.splat(phase), i32x4.mul(i32x4.splat(step), i32x4(0, 1, 2, 3)));
}

/** Good to 2e-7: the Taylor series to the 11th power, on the quarter turn either side of zero. */
export function sine(phases: v128): v128 {
  const mirrored = i32x4.sub(i32x4.splat(i32.MIN_VALUE), phases);
  const beyondQuarter = i32x4.shr_s(v128.xor(phases, i32x4.shl(phases, 1)), 31);
  const folded = v128.bitselect(mirrored, phases, beyondQuarter);
  const x = f32x4.mul(f32x4.convert_i32x4_s(folded), f32x4.splat(<f32>(Math.PI / 2147483648.0)));
  const x2 = f32x4.mul(x, x);
  let sum = f32x4.add(f32x4.mul(x2, f32x4.splat(-1.0 / 39916800.0)), f32x4.splat(1.0 / 362880.0));
  sum = f32x4.add(f32x4.mul(x2, sum), f32x4.splat(-1.0 / 5040.0));
  sum = f32x4.add(f32x4.mul(x2, sum), f32x4.splat(1.0 / 120.0));
  sum = f32x4.add(f32x4.mul(x2, sum), f32x4.splat(-1.0 / 6.0));
  return f32x4.add(x, f32x4.mul(x, f32x4.mul(x2, sum)));
}

export function cosine(phases: v128): v128 {
  return sine(i32x4.add(phases, i32x4.splat(1 << 30)));
}
