// Loops that look for samples which pile up at their highest or lowest value. Sizes are in bytes, a multiple of 64.

function higher<T>(a: v128, b: v128): v128 {
  if (isFloat<T>()) return f32x4.pmax(a, b);
  else return v128.max<T>(a, b);
}

function lower<T>(a: v128, b: v128): v128 {
  if (isFloat<T>()) return f32x4.pmin(a, b);
  else return v128.min<T>(a, b);
}

/** How often a value occurs, among the pieces of 256 bytes whose own extremes, at `pieces`, hold that value. */
function countInPieces<T>(value: T, from: usize, bytes: usize, pieces: usize, most: i32): i32 {
  const wanted = v128.splat<T>(value);
  let count = 0;
  for (let at: usize = 0; at < bytes && count < most; at += 256, pieces += 32) {
    if (!v128.any_true(v128.eq<T>(v128.load(pieces), wanted))) continue;
    for (let part = at; part < min(at + 256, bytes); part += 16) {
      count += popcnt(i8x16.bitmask(v128.eq<T>(v128.load(from + part), wanted))) / <i32>sizeof<T>();
    }
  }
  return count;
}

/**
 * Writes four floats at `to`: the highest value, how often it occurs, and the same for the lowest. Counting stops at
 * about `most`. `scratch` needs an eighth of `bytes`, and 32 more.
 */
function extremes<T>(to: usize, from: usize, bytes: usize, scratch: usize, most: i32): void {
  let highs = v128.load(from);
  let lows = highs;
  for (let at: usize = 0, piece = scratch; at < bytes; piece += 32) {
    let high = v128.load(from + at);
    let low = high;
    for (const end = min(at + 256, bytes); at < end; at += 64) {
      const a = v128.load(from + at);
      const b = v128.load(from + at, 16);
      const c = v128.load(from + at, 32);
      const d = v128.load(from + at, 48);
      high = higher<T>(high, higher<T>(higher<T>(a, b), higher<T>(c, d)));
      low = lower<T>(low, lower<T>(lower<T>(a, b), lower<T>(c, d)));
    }
    v128.store(piece, high);
    v128.store(piece, low, 16);
    highs = higher<T>(highs, high);
    lows = lower<T>(lows, low);
  }
  v128.store(to, highs);
  v128.store(to, lows, 16);
  let highest = load<T>(to);
  let lowest = load<T>(to, 16);
  for (let lane: usize = 0; lane < 16; lane += sizeof<T>()) {
    highest = max(highest, load<T>(to + lane));
    lowest = min(lowest, load<T>(to + lane, 16));
  }
  store<f32>(to, <f32>highest);
  store<f32>(to, <f32>countInPieces<T>(highest, from, bytes, scratch, most), 4);
  store<f32>(to, <f32>lowest, 8);
  store<f32>(to, <f32>countInPieces<T>(lowest, from, bytes, scratch + 16, most), 12);
}

export function extremesU8(to: usize, from: usize, bytes: usize, scratch: usize, most: i32): void {
  extremes<u8>(to, from, bytes, scratch, most);
}

export function extremesI8(to: usize, from: usize, bytes: usize, scratch: usize, most: i32): void {
  extremes<i8>(to, from, bytes, scratch, most);
}

export function extremesI16(to: usize, from: usize, bytes: usize, scratch: usize, most: i32): void {
  extremes<i16>(to, from, bytes, scratch, most);
}

export function extremesF32(to: usize, from: usize, bytes: usize, scratch: usize, most: i32): void {
  extremes<f32>(to, from, bytes, scratch, most);
}

/** The smallest change, other than none, between floats that lie two apart. Infinity if there is none. */
export function smallestStep(from: usize, count: usize): f32 {
  const none = f32x4.splat(Infinity);
  let least = none;
  for (let at: usize = 0; at + 24 <= 4 * count; at += 16) {
    const change = f32x4.abs(f32x4.sub(v128.load(from + at, 8), v128.load(from + at)));
    least = f32x4.pmin(least, v128.bitselect(change, none, f32x4.gt(change, f32x4.splat(0))));
  }
  least = f32x4.pmin(least, v128.shuffle<f32>(least, least, 2, 3, 0, 1));
  return min(f32x4.extract_lane(least, 0), f32x4.extract_lane(least, 1));
}

/** How many floats lie from `low` to `high`. `count` is a multiple of 4. */
export function countWithin(from: usize, count: usize, low: f32, high: f32): i32 {
  let counts = i32x4.splat(0);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const values = v128.load(from + at);
    counts = i32x4.sub(counts, v128.and(f32x4.ge(values, f32x4.splat(low)), f32x4.le(values, f32x4.splat(high))));
  }
  counts = i32x4.add(counts, v128.shuffle<i32>(counts, counts, 2, 3, 0, 1));
  return i32x4.extract_lane(counts, 0) + i32x4.extract_lane(counts, 1);
}

/** Lists, as 32-bit words, the places of the floats that equal `first` or `second`. Returns how many there are. */
export function placesOf(to: usize, from: usize, count: usize, first: f32, second: f32): i32 {
  let found = 0;
  for (let at: usize = 0; at < count; at += 4) {
    const values = v128.load(from + 4 * at);
    const equal = v128.or(f32x4.eq(values, f32x4.splat(first)), f32x4.eq(values, f32x4.splat(second)));
    for (let lanes = i32x4.bitmask(equal); lanes != 0; lanes &= lanes - 1) {
      const place = at + <usize>ctz(lanes);
      if (place >= count) break;
      store<u32>(to + 4 * <usize>found, <u32>place);
      found += 1;
    }
  }
  return found;
}
