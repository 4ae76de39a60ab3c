import { expect, test } from 'vitest';
import { computePsd } from '../../../src-main';
import { readMarker } from '../../../src-main/engine/display/marker-readings';
import { blockOf, phasor } from '../../support/signals';

test.for([100.499, 100.501])('a marker midway between two bins reads the level of a tone at bin %d', (bin) => {
  const spectrum = computePsd(blockOf(1024, 1024, (n) => phasor((bin * n) / 1024, 0.1)));
  const { level } = readMarker({ kind: 'normal', trace: 0, frequencyHz: 100.5 }, 0, spectrum, 'dBFS');
  expect(level).toBeWithin(0.01, -20);
});
