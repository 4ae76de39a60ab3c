// The passes of an FFT that goes from complex samples straight to power. power-fft.ts says how they fit together.
// Between passes, each 32 bytes hold four points: their real parts, and then their imaginary parts.

function evenLanes(first: v128, second: v128): v128 {
  return v128.shuffle<f32>(first, second, 0, 2, 4, 6);
}

function oddLanes(first: v128, second: v128): v128 {
  return v128.shuffle<f32>(first, second, 1, 3, 5, 7);
}

function lowHalves(first: v128, second: v128): v128 {
  return v128.shuffle<f32>(first, second, 0, 1, 4, 5);
}

function highHalves(first: v128, second: v128): v128 {
  return v128.shuffle<f32>(first, second, 2, 3, 6, 7);
}

/** Stores four points, each multiplied by its twiddle factor. */
function storeTurned(to: usize, re: v128, im: v128, factorRe: v128, factorIm: v128): void {
  v128.store(to, f32x4.sub(f32x4.mul(re, factorRe), f32x4.mul(im, factorIm)));
  v128.store(to, f32x4.add(f32x4.mul(re, factorIm), f32x4.mul(im, factorRe)), 16);
}

/**
 * Splits each FFT of `length` points into four, each a quarter as long.
 * The first pass gives a `window`, with four weights of each quarter in turn, and its input is interleaved samples.
 */
export function quarterPass(to: usize, from: usize, window: usize, factors: usize, size: usize, length: usize): void {
  const step = length << 1;
  for (const end = to + 8 * size; to < end; to += 3 * step, from += 3 * step) {
    for (let turn = factors, last = to + step; to < last; to += 32, from += 32, turn += 96) {
      let aRe = v128.load(from);
      let aIm = v128.load(from, 16);
      let bRe = v128.load(from + step);
      let bIm = v128.load(from + step, 16);
      let cRe = v128.load(from + 2 * step);
      let cIm = v128.load(from + 2 * step, 16);
      let dRe = v128.load(from + 3 * step);
      let dIm = v128.load(from + 3 * step, 16);
      if (window) {
        const aOdd = oddLanes(aRe, aIm);
        aRe = f32x4.mul(evenLanes(aRe, aIm), v128.load(window));
        aIm = f32x4.mul(aOdd, v128.load(window));
        const bOdd = oddLanes(bRe, bIm);
        bRe = f32x4.mul(evenLanes(bRe, bIm), v128.load(window, 16));
        bIm = f32x4.mul(bOdd, v128.load(window, 16));
        const cOdd = oddLanes(cRe, cIm);
        cRe = f32x4.mul(evenLanes(cRe, cIm), v128.load(window, 32));
        cIm = f32x4.mul(cOdd, v128.load(window, 32));
        const dOdd = oddLanes(dRe, dIm);
        dRe = f32x4.mul(evenLanes(dRe, dIm), v128.load(window, 48));
        dIm = f32x4.mul(dOdd, v128.load(window, 48));
        window += 64;
      }
      const evenRe = f32x4.add(aRe, cRe);
      const acRe = f32x4.sub(aRe, cRe);
      const evenIm = f32x4.add(aIm, cIm);
      const acIm = f32x4.sub(aIm, cIm);
      const oddRe = f32x4.add(bRe, dRe);
      const bdRe = f32x4.sub(bRe, dRe);
      const oddIm = f32x4.add(bIm, dIm);
      const bdIm = f32x4.sub(bIm, dIm);
      v128.store(to, f32x4.add(evenRe, oddRe));
      v128.store(to, f32x4.add(evenIm, oddIm), 16);
      storeTurned(to + step, f32x4.add(acRe, bdIm), f32x4.sub(acIm, bdRe), v128.load(turn), v128.load(turn, 16));
      storeTurned(
        to + 2 * step,
        f32x4.sub(evenRe, oddRe),
        f32x4.sub(evenIm, oddIm),
        v128.load(turn, 32),
        v128.load(turn, 48),
      );
      storeTurned(
        to + 3 * step,
        f32x4.sub(acRe, bdIm),
        f32x4.add(acIm, bdRe),
        v128.load(turn, 64),
        v128.load(turn, 80),
      );
    }
  }
}

/** Splits each FFT of `length` points into two, in place. */
export function halfPass(at: usize, factors: usize, size: usize, length: usize): void {
  const step = length << 2;
  for (const end = at + 8 * size; at < end; at += step) {
    for (let turn = factors, last = at + step; at < last; at += 32, turn += 32) {
      const aRe = v128.load(at);
      const aIm = v128.load(at, 16);
      const bRe = v128.load(at + step);
      const bIm = v128.load(at + step, 16);
      v128.store(at, f32x4.add(aRe, bRe));
      v128.store(at, f32x4.add(aIm, bIm), 16);
      storeTurned(at + step, f32x4.sub(aRe, bRe), f32x4.sub(aIm, bIm), v128.load(turn), v128.load(turn, 16));
    }
  }
}

/** Of two vectors a, b, c, d: their a + c and b + d. */
function pairSums(first: v128, second: v128): v128 {
  return f32x4.add(lowHalves(first, second), highHalves(first, second));
}

function pairDifferences(first: v128, second: v128): v128 {
  return f32x4.sub(lowHalves(first, second), highHalves(first, second));
}

function addSquares(sums: usize, to: usize, re: v128, im: v128, scales: v128): void {
  const power = f32x4.mul(f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)), scales);
  v128.store(sums, f32x4.add(v128.load(sums), power));
  v128.store(to, power);
}

/**
 * Works out the FFTs of four points that are left, and treats their bins as `addPower` does.
 * The FFTs at one place in the four quarters give neighbouring bins. `places` lists those places in order of frequency.
 */
export function lastPass(sums: usize, to: usize, places: usize, size: usize, scale: f32): void {
  const scales = f32x4.splat(scale);
  const step = size << 1;
  for (const end = to + size; to < end; sums += 16, to += 16, places += 4) {
    const first = load<usize>(places);
    const second = first + step;
    const third = second + step;
    const fourth = third + step;
    const lowSumsRe = pairSums(v128.load(first), v128.load(second));
    const lowDifferencesRe = pairDifferences(v128.load(first), v128.load(second));
    const highSumsRe = pairSums(v128.load(third), v128.load(fourth));
    const highDifferencesRe = pairDifferences(v128.load(third), v128.load(fourth));
    const lowSumsIm = pairSums(v128.load(first, 16), v128.load(second, 16));
    const lowDifferencesIm = pairDifferences(v128.load(first, 16), v128.load(second, 16));
    const highSumsIm = pairSums(v128.load(third, 16), v128.load(fourth, 16));
    const highDifferencesIm = pairDifferences(v128.load(third, 16), v128.load(fourth, 16));
    const evenRe = evenLanes(lowSumsRe, highSumsRe);
    const oddRe = oddLanes(lowSumsRe, highSumsRe);
    const evenIm = evenLanes(lowSumsIm, highSumsIm);
    const oddIm = oddLanes(lowSumsIm, highSumsIm);
    addSquares(sums, to, f32x4.add(evenRe, oddRe), f32x4.add(evenIm, oddIm), scales);
    addSquares(sums + step, to + step, f32x4.sub(evenRe, oddRe), f32x4.sub(evenIm, oddIm), scales);
    const acRe = evenLanes(lowDifferencesRe, highDifferencesRe);
    const bdRe = oddLanes(lowDifferencesRe, highDifferencesRe);
    const acIm = evenLanes(lowDifferencesIm, highDifferencesIm);
    const bdIm = oddLanes(lowDifferencesIm, highDifferencesIm);
    addSquares(sums + size, to + size, f32x4.add(acRe, bdIm), f32x4.sub(acIm, bdRe), scales);
    addSquares(sums + 3 * size, to + 3 * size, f32x4.sub(acRe, bdIm), f32x4.add(acIm, bdRe), scales);
  }
}
