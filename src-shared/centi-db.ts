// Histories keep levels as 16-bit hundredths of a dB.

/** Marks a gap. */
export const NO_LEVEL = -32768;

let powers: Float32Array | undefined;

/** Linear power by `centiDb - NO_LEVEL`. */
export function centiDbPowers(): Float32Array {
  return (powers ??= Float32Array.from({ length: 65536 }, (_, i) => (i === 0 ? NaN : 10 ** ((i + NO_LEVEL) / 1000))));
}
