import { expect, test } from 'vitest';
import { middleOf } from '../../../src-shared/measure/index-range';
import { evenChannels } from '../../../src-shared/measure/signals/hoppers';

const RASTER = Array.from({ length: 30 }, (_, channel) => 100 + 16 * channel);

function placed(middles: number[]) {
  const channels = middles.map((at) => ({ first: at - 8, last: at + 8, count: 20, overNoiseDb: 30, shapes: [] }));
  return evenChannels({ channels, size: 17 }).map(middleOf);
}

test("a channel that was merged with a neighbour's hop goes back on the raster", () => {
  expect(placed(RASTER.with(12, RASTER[12] - 6))).toEqual(RASTER);
});

test('channels on a raster of their own stay there', () => {
  const two = RASTER.map((at, channel) => (channel < 26 ? at : at + 6));
  expect(placed(two)).toEqual(two);
});
