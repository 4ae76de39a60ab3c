import { expect, test } from 'vitest';
import { CutBursts } from '../../../src-shared/measure/occupancy/cut-bursts';

/** Sweeps whose FFT lasts 1 ms, of bursts 40 dB over the threshold. */
function isInflated(
  periodMs: number,
  lengthMs: number,
  revisitMs: number,
  powerAt: (timeMs: number) => number = () => 1,
): boolean {
  const bursts = new CutBursts(1);
  for (let sweep = 0; sweep < 1000; sweep++) {
    const timeMs = sweep * revisitMs;
    let power = 0;
    for (let part = 0; part < 100; part++) {
      const isOn = (timeMs + part / 100) % periodMs < lengthMs;
      if (isOn) power += (powerAt(timeMs) * Math.sin((Math.PI * part) / 100) ** 4) / 37.5;
    }
    bursts.add(0, power > 1e-4, power, timeMs);
  }
  return bursts.inflate(0);
}

test('only bursts about as short as the FFT are taken to read too long', () => {
  const twoUsers = (timeMs: number) => (timeMs % 7000 < 3500 ? 1 : 0.01);
  expect(isInflated(10, 2, 33.71)).toBe(true);
  expect(isInflated(60, 27.5, 33.71, twoUsers)).toBe(false);
  expect(isInflated(9000, 3000, 10_370, twoUsers)).toBe(false);
});
