// What one short look in each sweep cannot time: in a sensor, a campaign, and the table of signals with its chart.
import { expect, test } from 'vitest';
import { frameOfSweep } from '../../../src-main/engine/analysis/spectrum-stage';
import { Survey } from '../../../src-main/engine/survey/survey';
import { signalsOf } from '../../../src-main/features/signals/findings';
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { signalColumns } from '../../../src-shared/features/signals/columns';
import { whyUnresolved } from '../../../src-shared/features/signals/unresolved';
import { FixLog } from '../../../src-shared/fix-log';
import { widthOf } from '../../../src-shared/spectrum';
import { keyed, measured, sweepsOf, type Wave } from '../../support/looks';
import { noisySweeps } from '../../support/noisy-sweeps';
import { phasor } from '../../support/signals';

const WITHHELD = [NaN, NaN, NaN];

test.each([13e3, 20e3, 33e3])('wide FM on bins of %d Hz is one whole row, and its channels have no figure', (binHz) => {
  const station: Wave = (timeS) => phasor((75e3 / 440 / (2 * Math.PI)) * Math.sin(2 * Math.PI * 440 * timeS), 10);
  const { row, sensor, chart } = measured(sweepsOf(station, { binHz }), 100e3);
  expect([sensor, chart, row.kind]).toEqual([WITHHELD, WITHHELD, 'steady']);
  // The window's main lobe adds two bins at each end of the swing, and rounding up to one more.
  expect(widthOf(row)).toBeWithin(3 * binHz, 150e3 + 3 * binHz);
});

// The weakest is 16 dB over the noise, and the short run meets about a dozen bursts.
test.each([
  [0.5, 300],
  [6, 300],
  [6, 40],
])(
  'bursts of 2 ms under a look of 2.5 ms are on for at most their figure: amplitude %d, %d sweeps',
  (amplitude, count) => {
    const bursts = keyed(2e-3, 10e-3, () => amplitude);
    const { row, atMost, channels } = measured(sweepsOf(bursts, { count, averages: 4 }));
    expect(atMost).toEqual([true, true, true, true]);
    expect(channels[1].occupancy).toBeGreaterThan(0.25);
    expect(channels[1].occupancyLow).toBeLessThan(0.2);
    expect(signalColumns('dBm').busy.field(row, 0)).toMatch(/^≤\d\d%$/);
    // Their splatter is all that the neighbours hold.
    expect([channels[0].occupancyLow, channels[2].occupancyLow]).toEqual([0, 0]);
  },
);

// Each burst reads up to one FFT too long.
test.each<[string, Wave, number]>([
  ['a steady carrier', () => phasor(0, 30), 1],
  ['bursts of 20 ms', keyed(0.02, 0.047, () => 6), 20.5 / 47],
  [
    'bursts of 20 ms from a near and a far radio in turn',
    keyed(0.02, 0.047, (burst) => (burst % 2 ? 6 : 1)),
    20.5 / 47,
  ],
])('the figure stands for %s', (_, wave, share) => {
  const { row, sensor, chart, campaign } = measured(sweepsOf(wave, {}));
  for (const read of [row.occupancy, sensor[1], chart[1], campaign[1]]) expect(read).toBeWithin(0.03, share);
  for (const read of [sensor[0], sensor[2]]) expect(read).toBeLessThan(0.05);
});

test.each([
  [0.1, expect.closeTo(0.2, 2)],
  [2, null],
])('a check for aliases that hid %d s of an over leaves its occupancy as %o', (asideS, occupancy) => {
  const added = (_: number, frame: number, hz: number) => 1e4 * Number(frame >= 80 && hz === 1000.505e6);
  const survey = new Survey(DEFAULT_SETTINGS, 'dBm');
  for (const [at, sweep] of noisySweeps({ count: 100, added }).entries()) {
    const timeMs = sweep.timeMs + (at > 80 ? 1000 * asideS : 0);
    survey.add({ ...frameOfSweep({ ...sweep, timeMs, flags: at === 81 ? ['looked-aside'] : [] }), durationS: 0.1 });
  }
  const { signals } = signalsOf(survey, new FixLog());
  expect(signals).toMatchObject([{ occupancy }]);
  if (!occupancy) expect(whyUnresolved(signals[0])).toContain('Checks for aliases');
});
