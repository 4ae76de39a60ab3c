import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clockTicks } from '../../src-shared/clock-ticks';

test('ticks lie in the stretch, on whole seconds, and are never more than fit', () => {
  const lengthMs = fc.double({ min: 3, max: 10.5, noNaN: true }).map((power) => 10 ** power);
  fc.assert(
    fc.property(
      fc.integer({ min: 1e12, max: 2e12 }),
      lengthMs,
      fc.integer({ min: 1, max: 20 }),
      (fromMs, spanMs, most) => {
        const timesMs = clockTicks(fromMs, fromMs + spanMs, most);
        expect(timesMs.length).toBeLessThanOrEqual(most + 1);
        expect(timesMs.filter((ms) => ms < fromMs || ms > fromMs + spanMs || ms % 1000 !== 0)).toEqual([]);
      },
    ),
  );
});

test('a day in UTC has a tick every six hours', () => {
  const hoursMs = [0, 6, 12, 18, 24].map((hour) => Date.UTC(2026, 5, 1, hour));
  expect(clockTicks(hoursMs[0], hoursMs[4], 4, 'utc')).toEqual(hoursMs);
});
