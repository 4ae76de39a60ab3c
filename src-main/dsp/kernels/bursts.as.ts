// Loops of the search for bursts.

/**
 * In place: takes an offset from interleaved samples, and silences those that are not numbers.
 * Returns whether there were any. An odd count of samples must be followed by one that is a number.
 */
export function cleanSamples(at: usize, samples: usize, offsetI: f32, offsetQ: f32): bool {
  const offsets = f32x4(offsetI, offsetQ, offsetI, offsetQ);
  let allFinite = i32x4.splat(-1);
  for (const end = at + 8 * samples; at < end; at += 16) {
    const values = v128.load(at);
    const sums = f32x4.add(values, v128.shuffle<f32>(values, values, 1, 0, 3, 2));
    const isFinite = f32x4.lt(f32x4.abs(sums), f32x4.splat(Infinity));
    v128.store(at, v128.and(f32x4.sub(values, offsets), isFinite));
    allFinite = v128.and(allFinite, isFinite);
  }
  return !i32x4.all_true(allFinite);
}

/** Adds each of `rows` spectra to the next, and weighs each bin with its neighbours by 1, 2, 1. `bins` is a multiple of 4. */
export function smoothRows(to: usize, from: usize, rows: usize, bins: usize): void {
  const step = bins << 2;
  for (const end = from + rows * step; from < end;) {
    let own = f32x4.add(v128.load(from), v128.load(from + step));
    let before = v128.shuffle<f32>(own, own, 0, 0, 0, 0);
    for (const rowEnd = from + step; from < rowEnd; to += 16) {
      from += 16;
      const after =
        from < rowEnd ? f32x4.add(v128.load(from), v128.load(from + step)) : v128.shuffle<f32>(own, own, 3, 3, 3, 3);
      const sides = f32x4.add(v128.shuffle<f32>(before, own, 3, 4, 5, 6), v128.shuffle<f32>(own, after, 1, 2, 3, 4));
      v128.store(to, f32x4.add(sides, f32x4.add(own, own)));
      before = own;
      own = after;
    }
  }
}

/** Replaces each bin's mean by the mean of those of its pixels that are at most `ceiling` times that. */
export function meansUnder(means: usize, pixels: usize, rows: usize, bins: usize, ceiling: f32): void {
  const step = bins << 2;
  for (const end = means + step; means < end; means += 16, pixels += 16) {
    const ceilings = f32x4.mul(v128.load(means), f32x4.splat(ceiling));
    let counts = i32x4.splat(0);
    let lowSums = f64x2.splat(0);
    let highSums = lowSums;
    for (let at = pixels; at < pixels + rows * step; at += step) {
      const isUnder = f32x4.le(v128.load(at), ceilings);
      const values = v128.and(v128.load(at), isUnder);
      counts = i32x4.sub(counts, isUnder);
      lowSums = f64x2.add(lowSums, f64x2.promote_low_f32x4(values));
      highSums = f64x2.add(highSums, f64x2.promote_low_f32x4(v128.shuffle<f32>(values, values, 2, 3, 0, 1)));
    }
    const sums = v128.shuffle<f32>(f32x4.demote_f64x2_zero(lowSums), f32x4.demote_f64x2_zero(highSums), 0, 1, 4, 5);
    v128.store(means, f32x4.div(sums, f32x4.convert_i32x4_s(counts)));
  }
}

/**
 * Judges pixels by their ratios to the background, whose inverse is at `inverses`, in blocks of 32.
 * A pixel is copied to `to` if its ratio passes `spread`, and gets a mark at `seeds` if it passes `seed`. The rest get 0.
 * In a block whose ratios, each capped at `cap`, add up to over `wideSum`, they need only pass `wideSpreads` and `spread`.
 * A block in which none passes `spread` is all 0, and gets no new marks. Returns whether there was any other.
 */
export function raisePixels(
  to: usize,
  seeds: usize,
  from: usize,
  inverses: usize,
  wideSpreads: usize,
  count: usize,
  spread: f32,
  seed: f32,
  cap: f32,
  wideSum: f32,
): bool {
  const spreads = f32x4.splat(spread);
  let isAnyRaised = false;
  for (let first: usize = 0; first < 4 * count; first += 128) {
    let sums = f32x4.splat(0);
    let highs = sums;
    for (let at = first; at < first + 128; at += 16) {
      const ratios = f32x4.mul(v128.load(from + at), v128.load(inverses + at));
      sums = f32x4.add(sums, f32x4.pmin(f32x4.splat(cap), ratios));
      highs = f32x4.pmax(highs, ratios);
      v128.store(to + at, f32x4.splat(0));
    }
    if (!v128.any_true(f32x4.gt(highs, spreads))) continue;
    isAnyRaised = true;
    sums = f32x4.add(sums, v128.shuffle<f32>(sums, sums, 2, 3, 0, 1));
    const isWide = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1) > wideSum;
    for (let at = first; at < first + 128; at += 16) {
      const pixels = v128.load(from + at);
      const ratios = f32x4.mul(pixels, v128.load(inverses + at));
      v128.store(to + at, v128.and(pixels, f32x4.gt(ratios, isWide ? v128.load(wideSpreads + at) : spreads)));
      v128.store(seeds + at, f32x4.gt(ratios, f32x4.splat(isWide ? spread : seed)));
    }
  }
  return isAnyRaised;
}

/** The mean of some powers, each weighed by itself. Gaps are passed over. */
export function selfWeightedMean(at: usize, count: usize): f64 {
  let sums = f64x2.splat(0);
  let squares = sums;
  for (const end = at + 4 * count; at < end; at += 8) {
    const pair = at + 4 < end ? v128.load64_zero(at) : v128.load32_zero(at);
    const powers = f64x2.promote_low_f32x4(v128.and(pair, f32x4.eq(pair, pair)));
    sums = f64x2.add(sums, powers);
    squares = f64x2.add(squares, f64x2.mul(powers, powers));
  }
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  return (f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1)) / sum;
}

/**
 * The Viterbi algorithm for two states, on and off, where each switch has a `cost`. A power speaks for on by as much as
 * its ratio to `offPower` passes 1, and a gap by 1. Lists the places of the switches from the last to the first, and
 * returns their count. The path is off before the first power and after the last. `leads` is scratch room.
 */
export function onOffSwitches(to: usize, leads: usize, from: usize, count: i32, offPower: f64, cost: f64): i32 {
  const scale = 1 / offPower;
  // By how much the best path that is on at a sample beats the best that is off.
  let lead = -cost;
  for (let at = 0; at < count; at++) {
    const power = <f64>load<f32>(from + 4 * at);
    if (lead < -cost) lead = -cost;
    else if (lead > cost) lead = cost;
    lead += isNaN(power) ? 1 : power * scale - 1;
    store<f32>(leads + 4 * at, <f32>lead);
  }
  let switches = 0;
  for (let at = count - 1; at >= 0; at--) {
    lead = load<f32>(leads + 4 * at);
    if (switches & 1 ? lead < -cost : lead > cost) store<i32>(to + 4 * switches++, at + 1);
  }
  if (switches & 1) store<i32>(to + 4 * switches++, 0);
  return switches;
}
