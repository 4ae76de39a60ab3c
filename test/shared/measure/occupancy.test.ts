import { expect, test } from 'vitest';
import { OccupancyCounter } from '../../../src-shared/measure/occupancy';

test('occupancy is the share of observations', () => {
  const counter = new OccupancyCounter({ lowHz: 0, highHz: 30 }, 10, 5);
  for (const busy of [
    [
      [1, 2],
      [3, 12],
    ],
    [[4, 5]],
    [],
    [],
  ]) {
    counter.add(busy.map(([lowHz, highHz]) => ({ lowHz, highHz })));
  }
  expect(counter.result().shares).toEqual([0.5, 0.25, 0]);
});

test('an observation with a gap in a channel does not count as a quiet one', () => {
  const counter = new OccupancyCounter({ lowHz: 0, highHz: 30 }, 10, 5);
  counter.add([{ lowHz: 1, highHz: 29 }]);
  counter.add([], [{ lowHz: 9, highHz: 22 }]);
  expect(counter.result().shares).toEqual([0.5, 1, 0.5]);
});

test('channels are given by their centres, so a carrier on the raster fills one', () => {
  const busyCentres = (channelHz: number, carrierHz: number, centerHz = 0) => {
    const counter = new OccupancyCounter({ lowHz: 88e6, highHz: 108e6 }, channelHz, centerHz);
    counter.add([{ lowHz: carrierHz - channelHz / 3, highHz: carrierHz + channelHz / 3 }]);
    const { lowHz, shares } = counter.result();
    return shares.flatMap((share, channel) => (share > 0 ? lowHz + (channel + 0.5) * channelHz : []));
  };
  expect(busyCentres(12.5e3, 100.1125e6)).toEqual([100.1125e6]);
  expect(busyCentres(200e3, 98.1e6, 88.1e6)).toEqual([98.1e6]);
});

test('a signal counts for the share of an observation that it lasted', () => {
  const counter = new OccupancyCounter({ lowHz: 0, highHz: 20 }, 10, 5);
  counter.add([
    { lowHz: 1, highHz: 2, share: 0.125 },
    { lowHz: 3, highHz: 12, share: 0.5 },
    { lowHz: 13, highHz: 14, share: 0.25 },
  ]);
  counter.add([]);
  expect(counter.result().shares).toEqual([0.25, 0.25]);
});
