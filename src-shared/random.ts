/** A uniform number in [0, 1) that depends only on its two integer arguments. */
export function hashUniform(seed: number, index: number): number {
  let bits = Math.imul(seed ^ 0x5bd1e995, 0x9e3779b1) + Math.imul(index, 0x85ebca77);
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/** A repeatable stream of uniform numbers in [0, 1). */
export function seededRandom(seed: number): () => number {
  let index = 0;
  return () => hashUniform(seed, index++);
}

export function gaussian(random: () => number): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}
