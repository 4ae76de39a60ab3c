import { expect } from 'vitest';

/** For `toEqual` and `toMatchObject`: a number within some distance of another. */
export const within = (value: number, tolerance: number) => expect.closeTo(value, -Math.log10(2 * tolerance));
