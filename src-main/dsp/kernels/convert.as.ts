// Raw scalars to floats with a full scale of 1.

function storeShorts(to: usize, shorts: v128, scale: f32): void {
  const scales = f32x4.splat(scale);
  v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(shorts)), scales));
  v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(shorts)), scales), 16);
}

export function convertI16(to: usize, from: usize, count: usize, bigEndian: bool): void {
  for (let i: usize = 0; i < count; i += 8) {
    let shorts = v128.load(from + 2 * i);
    if (bigEndian) shorts = v128.or(i16x8.shl(shorts, 8), i16x8.shr_u(shorts, 8));
    storeShorts(to + 4 * i, shorts, 1.0 / 32768.0);
  }
}

export function convertI8(to: usize, from: usize, count: usize): void {
  for (let i: usize = 0; i < count; i += 8) storeShorts(to + 4 * i, v128.load8x8_s(from + i), 1.0 / 128.0);
}

export function convertU8(to: usize, from: usize, count: usize): void {
  for (let i: usize = 0; i < count; i += 8) {
    // (x - 127.5) / 127.5, kept in integers as (2x - 255) / 255.
    storeShorts(to + 4 * i, i16x8.sub(i16x8.shl(v128.load8x8_u(from + i), 1), i16x8.splat(255)), 1.0 / 255.0);
  }
}

export function convertI32(to: usize, from: usize, count: usize, bigEndian: bool): void {
  for (let i: usize = 0; i < 4 * count; i += 16) {
    let words = v128.load(from + i);
    if (bigEndian) words = i8x16.shuffle(words, words, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
    v128.store(to + i, f32x4.mul(f32x4.convert_i32x4_s(words), f32x4.splat(1.0 / 2147483648.0)));
  }
}
