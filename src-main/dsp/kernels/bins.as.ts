// Loops over the bins of a spectrum.

/** Writes the scaled squared magnitudes of interleaved complex bins to `to`, and adds them to `sums`. */
export function addPower(sums: usize, to: usize, from: usize, bins: usize, scale: f32): void {
  const scales = f32x4.splat(scale);
  for (let i: usize = 0; i < 4 * bins; i += 16) {
    const first = v128.load(from + 2 * i);
    const second = v128.load(from + 2 * i, 16);
    const re = v128.shuffle<f32>(first, second, 0, 2, 4, 6);
    const im = v128.shuffle<f32>(first, second, 1, 3, 5, 7);
    const power = f32x4.mul(f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)), scales);
    v128.store(to + i, power);
    v128.store(sums + i, f32x4.add(v128.load(sums + i), power));
  }
}

export function scale(at: usize, count: usize, factor: f32): void {
  for (let i: usize = 0; i < 4 * count; i += 16) v128.store(at + i, f32x4.mul(v128.load(at + i), f32x4.splat(factor)));
}

export function holdMax(to: usize, from: usize, count: usize): void {
  for (let i: usize = 0; i < 4 * count; i += 16) v128.store(to + i, f32x4.pmax(v128.load(to + i), v128.load(from + i)));
}

/** Good to 0.005 (0.015 dB): the exponent, plus a parabola through the mantissa. */
function roughLog2(values: v128): v128 {
  const exponent = f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_u(values, 23), i32x4.splat(127)));
  const mantissa = v128.or(v128.and(values, i32x4.splat(0x007fffff)), i32x4.splat(0x3f800000));
  const slope = f32x4.add(f32x4.mul(mantissa, f32x4.splat(-0.344845)), f32x4.splat(2.024658));
  return f32x4.add(f32x4.add(f32x4.mul(slope, mantissa), f32x4.splat(-1.674873)), exponent);
}

/**
 * Counts each bin into a table of 32-bit cells, at row -log2(power · gain) · rowsPerOctave of its column.
 * `columns` holds the index of each bin's first cell. Rows beyond the table count in its first or last.
 */
export function histogram(
  cells: usize,
  from: usize,
  gains: usize,
  columns: usize,
  bins: usize,
  rows: i32,
  rowsPerOctave: f32,
): void {
  for (let i: usize = 0; i < 4 * bins; i += 16) {
    const octaves = roughLog2(f32x4.mul(v128.load(from + i), v128.load(gains + i)));
    const row = i32x4.trunc_sat_f32x4_s(f32x4.mul(octaves, f32x4.splat(-rowsPerOctave)));
    const clamped = i32x4.min_s(i32x4.max_s(row, i32x4.splat(0)), i32x4.splat(rows - 1));
    const at = i32x4.add(i32x4.shl(i32x4.add(clamped, v128.load(columns + i)), 2), i32x4.splat(<i32>cells));
    const left: usize = (bins << 2) - i;
    increment(i32x4.extract_lane(at, 0));
    if (left > 4) increment(i32x4.extract_lane(at, 1));
    if (left > 8) increment(i32x4.extract_lane(at, 2));
    if (left > 12) increment(i32x4.extract_lane(at, 3));
  }
}

function increment(cell: usize): void {
  store<u32>(cell, load<u32>(cell) + 1);
}
