// A level names no transmitter and no receiver. These are the doubts that a floor's points leave about both.
import { groupBy } from '../../lists';
import { isMappable, type Sample } from './sample';

/** What the user has vouched for, and the points that were taken with the transmitter off. */
export interface Evidence {
  offPoints: readonly Sample[];
  /** Such points that were repeated or deleted. */
  replacedOffPoints?: readonly Sample[];
  /** Whether the user has accepted the signal's name, or stated that it is the system's. */
  isVouchedFor: boolean;
  /** The connections that the user has stated to be of one receiver. */
  sameReceiver: readonly string[];
}

/** What the user can settle, without measuring the floor again. */
export type OpenQuestion = 'signal' | 'receiver';

/**
 * Shadowing and fading spread a floor's levels by 3 dB or more (one standard deviation), and thin them out towards the lowest.
 * Something that comes along gathers most of them in one narrow band, or lays a flat bottom under the rest.
 */
const STEADY = { leastLevels: 10, share: 0.75, withinDb: 3 };
const FLAT_BOTTOM = { leastLevels: 5, share: 0.25, withinDb: 0.5 };
export const LEAST_LEVELS = FLAT_BOTTOM.leastLevels;

export const QUESTIONS: Record<OpenQuestion, string> = {
  signal: "The signal is not confirmed as the system's, and any other on its channel would read the same.",
  receiver:
    'The receiver has no serial number and was connected anew between points, so another may have taken its place.',
};
export const CARRIED_ALONG =
  'The level varies less over the floor than a radio signal does, so it may come from the receiver or from something that was carried along. Check with the antenna off, and measure again.';
export const MIXED =
  'The receiver, its calibration, the offset or a table changed between areas. Measure all with one set-up.';

/** @param samples of different places */
export function isCarriedAlong(samples: readonly Sample[]): boolean {
  const levels = samples.flatMap(({ level, simulated }) => (simulated ? [] : (level ?? []))).sort((a, b) => a - b);
  const gathersFrom = (from: number, { leastLevels, share, withinDb }: typeof STEADY): boolean =>
    levels[from + Math.max(leastLevels, Math.ceil(share * levels.length)) - 1] - levels[from] < withinDb;
  return gathersFrom(0, FLAT_BOTTOM) || levels.some((_, from) => gathersFrom(from, STEADY));
}

/** Each gain has a calibration of its own, so a change of gain is none of the set-up. */
export function isMixed(samples: readonly Sample[]): boolean {
  const differ = (some: readonly Sample[], key: 'setUp' | 'calibrationDb'): boolean =>
    new Set(some.flatMap((sample) => sample[key] ?? [])).size > 1;
  const ofEachGain = [...groupBy(samples, ({ gainDb }) => gainDb).values()];
  return differ(samples, 'setUp') || ofEachGain.some((own) => differ(own, 'calibrationDb'));
}

/** One for a receiver that has a serial number. */
export const connectionsOf = (samples: readonly Pick<Sample, 'connection'>[]): string[] => [
  ...new Set(samples.map(({ connection = '' }) => connection)),
];

/** A point with the transmitter off proves something only beside one with it on, by the same receiver at the same gain. */
export const showsDrop = (off: Sample, on: Sample): boolean =>
  isMappable(off) && off.gainDb === on.gainDb && !isMixed([off, on]);
