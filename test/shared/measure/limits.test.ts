import { expect, test } from 'vitest';
import { envelopeOf, type Limit } from '../../../src-shared/measure/limits';
import { checkLimit } from '../../../src-shared/measure/limits/read';
import { spectrumOf } from '../../support/signals';

test('limits give the worst margin, follow a carrier, and never pass a gap or another unit', () => {
  const limit: Limit = {
    name: '',
    enabled: true,
    side: 'upper',
    unit: 'dBm',
    points: [
      [0, 30],
      [4, 10],
    ],
  };
  const spectrum = spectrumOf([1, 1, 1000, 1, 1]);
  expect(checkLimit(limit, spectrum, 'dBm')).toMatchObject({
    passed: false,
    marginDb: expect.closeTo(-10, 4),
    frequencyHz: 2,
  });
  expect(
    checkLimit(
      {
        ...limit,
        unit: 'dBc',
        points: [
          [1, -25],
          [2, -25],
        ],
      },
      spectrum,
      'dBm',
    ).marginDb,
  ).toBeWithin(1e-4, 5);
  expect(checkLimit({ ...limit, points: envelopeOf(spectrum, 3) }, spectrum, 'dBm').marginDb).toBeWithin(1e-4, 3);
  expect(checkLimit(limit, spectrumOf([1, NaN, 1]), 'dBm').passed).toBeNull();
  expect(checkLimit(limit, spectrum, 'dBFS').passed).toBeNull();
});
