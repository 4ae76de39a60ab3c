import { expect, onTestFinished, test, vi } from 'vitest';
import { frameOfSweep } from '../../../src-main/engine/analysis/spectrum-stage';
import { RateMeter } from '../../../src-main/engine/live/rate-meter';
import { spectrumOf } from '../../support/signals';

test('the sweep rate and the duty cycle are per second of the clock, and unknown after an interruption', () => {
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  const meter = new RateMeter();
  // Twice a second, 0.1 s of samples that span 1 kHz.
  const output = { ...frameOfSweep(spectrumOf(Array(1001).fill(1))), durationS: 0.1 };
  for (const nowMs of [0, 500, 1000, 1500]) {
    clock.mockReturnValue(nowMs);
    meter.take({ kind: 'output', output });
  }
  expect(meter.sweepRateHzPerS).toBeWithin(2, 2000);
  expect(meter.dutyCycle).toBeWithin(1e-9, 0.2);
  meter.take({ kind: 'interrupted', reason: 'Stopped.' });
  expect([meter.sweepRateHzPerS, meter.dutyCycle]).toEqual([null, null]);
});
