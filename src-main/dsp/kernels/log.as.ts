// Logarithms from a float's own parts: its exponent, and a series in its mantissa.

function exponentOf(values: v128): v128 {
  return f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_u(values, 23), i32x4.splat(127)));
}

/** From 1 up to 2. */
function mantissaOf(values: v128): v128 {
  return v128.or(v128.and(values, i32x4.splat(0x007fffff)), i32x4.splat(0x3f800000));
}

/** Good to 0.005 (0.015 dB): a parabola. */
export function roughLog2(values: v128): v128 {
  const mantissa = mantissaOf(values);
  const slope = f32x4.add(f32x4.mul(mantissa, f32x4.splat(-0.344845)), f32x4.splat(2.024658));
  return f32x4.add(f32x4.add(f32x4.mul(slope, mantissa), f32x4.splat(-1.674873)), exponentOf(values));
}

/** Good to 0.00003 (0.0001 dB): ln m = 2 (s + s³/3 + s⁵/5 + s⁷/7 ...), where s = (m - 1) / (m + 1). */
export function log2(values: v128): v128 {
  const mantissa = mantissaOf(values);
  const one = f32x4.splat(1);
  const s = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
  const s2 = f32x4.mul(s, s);
  let sum = f32x4.add(f32x4.mul(s2, f32x4.splat(1.0 / 7.0)), f32x4.splat(1.0 / 5.0));
  sum = f32x4.add(f32x4.mul(s2, sum), f32x4.splat(1.0 / 3.0));
  sum = f32x4.add(f32x4.mul(s2, sum), one);
  return f32x4.add(f32x4.mul(f32x4.mul(s, sum), f32x4.splat(<f32>(2 * Math.LOG2E))), exponentOf(values));
}
