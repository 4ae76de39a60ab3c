import { expect, test } from 'vitest';
import { QUALITY, Raster } from '../../../src-main/engine/waterfall/raster';
import type { Strip } from '../../../src-main/engine/waterfall/strip';
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { Corrector } from '../../../src-shared/measure/corrections';

/** A strip of 1 ms, whose columns share 0 to 4 Hz. */
const stripAt = (fromMs: number, levels: number[], rest: Partial<Strip> = {}): Strip => ({
  fromMs,
  toMs: fromMs + 1,
  lowHz: 0,
  stepHz: 4 / levels.length,
  levels: Int16Array.from(levels),
  rbwHz: 1,
  reduced: false,
  spoilt: false,
  gapMs: 0,
  holdsGap: false,
  ...rest,
});

test('strips that share a row give it their highest levels and their flags, and are left as they were', () => {
  const shape = { range: { lowHz: 0, highHz: 4 }, width: 2, height: 3, originMs: 0, rowMs: 10 };
  const raster = new Raster(shape, () => new Corrector(DEFAULT_SETTINGS, 'dBFS'));
  const strips = [
    stripAt(1, [-900, -100, -900, -900]),
    stripAt(2, [-900, -900, -900, -200], { spoilt: true }),
    stripAt(11, [-800, -800, -800, -800]),
    stripAt(12, [-700, -900, -900, -900], { holdsGap: true }),
    stripAt(21, [-600, -900, -900, -900]),
    stripAt(22, [-900, -500]),
  ];
  const before = structuredClone(strips);
  raster.paintStrips(strips, QUALITY.exact);
  const { levels, rows } = raster.take();
  expect([...levels]).toEqual([-100, -200, -700, -800, -600, -500]);
  expect(rows.map(({ spoilt }) => spoilt)).toEqual([true, false, false]);
  expect(rows.map(({ afterGap }) => afterGap)).toEqual([false, true, false]);
  expect(strips).toEqual(before);
});
