import { expect, test } from 'vitest';
import { withEnd } from '../../src-renderer/controls/range-end';

test.each([
  ['lowHz', 45, [45, 50]],
  ['highHz', 90, [40, 90]],
  ['lowHz', 50, [50, 60]],
  ['highHz', 30, [20, 30]],
  ['lowHz', 95, [95, 100]],
  ['highHz', 4, [0, 4]],
] as const)('with its %s at %d, 40 to 50 Hz within 0 to 100 becomes %j', (end, hz, [lowHz, highHz]) => {
  expect(withEnd({ lowHz: 40, highHz: 50 }, end, hz, { lowHz: 0, highHz: 100 })).toEqual({ lowHz, highHz });
});
