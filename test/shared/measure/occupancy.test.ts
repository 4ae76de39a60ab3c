import { expect, test } from 'vitest';
import { findRuns } from '../../../src-shared/measure/detect';
import { noiseFloor } from '../../../src-shared/measure/noise-floor';
import { OccupancyCounter } from '../../../src-shared/measure/occupancy';
import { observe, type BusyRange } from '../../../src-shared/measure/occupancy/observation';
import { estimateOf } from '../../../src-shared/measure/occupancy/estimate';
import type { Spectrum } from '../../../src-shared/spectrum';
import { sweepsOfSite, type Emission } from '../../support/air';
import { spectrumOf } from '../../support/signals';

function observed(spectrum: Spectrum) {
  const detection = { floor: noiseFloor(spectrum.power) };
  return observe(spectrum, findRuns(spectrum, detection), detection);
}

/** Three channels of 10 Hz, on bins of 1 Hz. */
function sharesOf(...observations: { busy?: BusyRange[]; gap?: [number, number] }[]) {
  const counter = new OccupancyCounter({ lowHz: 0, highHz: 30 }, 10, 5);
  for (const { busy = [], gap = [0, 0] } of observations) {
    const power = Array<number>(31)
      .fill(1)
      .fill(NaN, ...gap);
    counter.add({ ...observed(spectrumOf(power, { startHz: 0, binHz: 1, rbwHz: 1 })), busy });
  }
  return counter.result().shares;
}
const busy = (...ranges: number[][]) => ({ busy: ranges.map(([lowHz, highHz, share]) => ({ lowHz, highHz, share })) });

test('occupancy is the share of observations', () => {
  expect(sharesOf(busy([1, 2], [3, 12]), busy([4, 5]), {}, {})).toEqual([0.5, 0.25, 0]);
});

test("a signal's edge does not make the next channel busy", () => {
  expect(sharesOf(busy([9, 21]))).toEqual([0, 1, 0]);
});

test('an observation with a gap in a channel does not count as a quiet one', () => {
  expect(sharesOf(busy([1, 29]), { gap: [9, 22] })).toEqual([0.5, 1, 0.5]);
});

test('a signal counts for the share of an observation that it lasted', () => {
  expect(sharesOf(busy([1, 2, 0.125], [3, 12, 0.5], [13, 14, 0.25]), {})).toEqual([0.25, 0.25, 0]);
});

/** By centre in kHz over 830 MHz, the share of channels of 25 kHz. */
function sharesOnAir(site: Emission[], rbwHz: number) {
  const counter = new OccupancyCounter({ lowHz: 828e6, highHz: 832e6 }, 25e3, 0);
  for (const sweep of sweepsOfSite(site, { startHz: 828e6, stopHz: 832e6, rbwHz, count: 20 })) {
    counter.add(observed(sweep));
  }
  const { lowHz, shares } = counter.result();
  return (...kilohertz: number[]) => kilohertz.map((khz) => shares[Math.floor((830e6 + 1e3 * khz - lowHz) / 25e3)]);
}

test.each([3e3, 10e3])('strong carriers leave the channels between and beside them free, at an RBW of %d', (rbwHz) => {
  const sharesAt = sharesOnAir(
    [0, 50e3].map((hz) => ({ hz: 830e6 + hz, db: 60 })),
    rbwHz,
  );
  expect(sharesAt(-50, -25, 0, 25, 50, 75)).toEqual([0, 0, 1, 0, 1, 0]);
});

test('a neighbour 35 dB down is busy too', () => {
  expect(
    sharesOnAir(
      [
        { hz: 830e6, db: 65 },
        { hz: 830.025e6, db: 30 },
      ],
      5e3,
    )(-25, 0, 25, 50),
  ).toEqual([0, 1, 1, 0]);
});

test("a peak in a strong neighbour's skirt does not read as free", () => {
  const counter = new OccupancyCounter({ lowHz: 0, highHz: 300 }, 6, 0);
  // A carrier at 150 Hz, and a peak 35 dB down at 156 Hz that hardly stands out of its skirt.
  const power = Array<number>(301).fill(1);
  power.splice(147, 12, 1e3, 1e5, 1e7, 1e7, 1e7, 1e5, 2e4, 2e3, 1e3, 3e3, 1e3, 10);
  counter.add(observed(spectrumOf(power, { startHz: 0, binHz: 1, rbwHz: 1.5 })));
  expect(counter.result().shares.slice(24, 28)).toEqual([0, 1, NaN, 0]);
});

test('a wide signal is busy under a carrier 40 dB over it', () => {
  const sharesAt = sharesOnAir(
    [
      { hz: 830e6, widthHz: 600e3, db: 25 },
      { hz: 830e6, db: 55 },
    ],
    3e3,
  );
  expect(sharesAt(-400, -250, 0, 100, 400)).toEqual([0, 1, 1, 1, 0]);
});

test('a channel that is narrower than the RBW has no figure', () => {
  expect(sharesOnAir([{ hz: 830e6, db: 40 }], 100e3)(0, 200)).toEqual([NaN, NaN]);
});

test('independent samples get the interval of the textbook', () => {
  // Wilson's for 20 of 100.
  expect(estimateOf(0.2, 100)).toMatchObject({
    occupancyLow: expect.closeTo(0.1334, 3),
    occupancyHigh: expect.closeTo(0.2888, 3),
  });
});
