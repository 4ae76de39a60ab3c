// Seeded trials of keyed traffic, whose true share is known.
import { expect, test } from 'vitest';
import { estimateOf } from '../../../src-shared/measure/occupancy/estimate';
import { Tally } from '../../../src-shared/measure/occupancy/tally';
import { seededRandom } from '../../../src-shared/random';

type Lengths = (mean: number, random: () => number) => number;
const exponential: Lengths = (mean, random) => -mean * Math.log(1 - random());
const LENGTHS: Record<string, Lengths> = {
  exponential,
  even: (mean, random) => mean * (0.5 + random()),
  // Log-normal with a sigma of 1.
  'long-tailed': (mean, random) =>
    mean * Math.exp(Math.sqrt(2 * exponential(1, random)) * Math.cos(2 * Math.PI * random()) - 0.5),
};

/** Each trial is one channel, looked at once a second. `keyed` gives the length of its next pause or transmission. */
function trials(samples: number, truth: number, keyed: (isOn: boolean, random: () => number) => number) {
  const [random, tally, shares] = [seededRandom(samples), new Tally(300), new Float32Array(300)];
  const untilS = Array.from(shares, () => -2000 * (1 + random()));
  for (let timeS = 0; timeS < samples; timeS++) {
    for (let at = 0; at < shares.length; at++) {
      while (untilS[at] <= timeS) untilS[at] += keyed((shares[at] = 1 - shares[at]) === 1, random);
    }
    tally.add(shares, 1000 * timeS);
  }
  const estimates = Array.from(shares, (_, at) => estimateOf(tally.shareOf(at), tally.independentSamplesOf(at)));
  return {
    held:
      estimates.filter(({ occupancyLow, occupancyHigh }) => occupancyLow <= truth && truth <= occupancyHigh).length /
      300,
    width: estimates.reduce((sum, each) => sum + each.occupancyHigh - each.occupancyLow, 0) / 300,
  };
}

test.each(Object.keys(LENGTHS))('the interval holds the truth in nine of ten trials of %s transmissions', (kind) => {
  for (const [samples, lengthS] of [
    [900, 1],
    [900, 10],
    [900, 30],
    [200, 8],
  ]) {
    for (const truth of [0.03, 0.3, 0.9]) {
      const { held } = trials(samples, truth, (isOn, random) =>
        LENGTHS[kind](isOn ? lengthS : (lengthS * (1 - truth)) / truth, random),
      );
      expect.soft(held, `${samples} samples, ${lengthS} s, ${truth}`).toBeGreaterThanOrEqual(0.9);
    }
  }
});

test('it holds for conversations, whose overs come in groups', () => {
  // Overs of 3 s. Nine pauses in ten last 2 s, and the tenth 100 s.
  const keyed = (isOn: boolean, random: () => number) =>
    exponential(isOn ? 3 : 2 + 98 * Number(random() < 0.1), random);
  expect(trials(3600, 3 / 14.8, keyed).held).toBeGreaterThanOrEqual(0.9);
});

test('it is under half as wide again as theory needs', () => {
  // A chain that is on and off for 10 s in the mean has a correlation time of 10 s.
  const needed = 2 * 1.96 * Math.sqrt((0.25 * 10) / 3600);
  expect(trials(3600, 0.5, (_, random) => exponential(10, random)).width / needed).toBeWithin(0.25, 1.25);
});
