// When a channel's transmitter is on, from its power in short steps.
import { bestOf } from '../../src-shared/lists';
import { allOf, sizeOf, stretchesWhere } from '../../src-shared/measure/index-range';
import { meanPower, sequence, type Complexes } from './complex';

/** The whole steps of some samples. They share its memory. */
export const stepsOf = (iq: Complexes, stepSamples: number): Complexes[] =>
  sequence(Math.floor(iq.length / 2 / stepSamples)).map((at) =>
    iq.subarray(2 * at * stepSamples, 2 * (at + 1) * stepSamples),
  );

/**
 * The longest stretch in which it is on, less a step at each end, where it may be keyed.
 * @param thresholdOf the power over which a step is on, from the powers of all
 */
export function longestOn(iq: Complexes, stepSamples: number, thresholdOf: (powers: number[]) => number): Complexes {
  const powers = stepsOf(iq, stepSamples).map(meanPower);
  const threshold = thresholdOf(powers);
  const stretches = stretchesWhere(allOf(powers), (at) => powers[at] > threshold);
  if (stretches.length === 0) return iq.subarray(0, 0);
  const { first, last } = bestOf(stretches, sizeOf);
  return iq.subarray(2 * (first + 1) * stepSamples, 2 * last * stepSamples);
}
