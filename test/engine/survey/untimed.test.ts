// What one short FFT in each sweep cannot time: in a sensor, and in the table of signals and its chart.
import { expect, test } from 'vitest';
import { frameOfSweep } from '../../../src-main/engine/analysis/spectrum-stage';
import { Survey } from '../../../src-main/engine/survey/survey';
import { layoutOf, MinuteMeter } from '../../../src-main/features/monitor/minute-meter';
import { signalsOf } from '../../../src-main/features/signals/findings';
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { whyUnresolved } from '../../../src-shared/features/signals/unresolved';
import { FixLog } from '../../../src-shared/fix-log';
import { noiseFloor } from '../../../src-shared/measure/noise-floor';
import { widthOf } from '../../../src-shared/spectrum';
import { noise, phasor, spectrumOf } from '../../support/signals';

const [POINTS, CENTER_HZ, SWEEPS, REVISIT_S] = [256, 100e6, 300, 0.2038197];
const TURNS = Array.from({ length: POINTS }, (_, n) => phasor(-n / POINTS));
const [COS, SIN] = [0, 1].map((part) => Float64Array.from(TURNS, (turn) => turn[part]));

/** I and Q at the centre frequency, over noise of unit power. */
type Wave = (timeS: number) => number[];

/** A minute of sweeps, each one DFT under a Hann window. */
function sweepsOf(wave: Wave, binHz: number) {
  const hiss = noise(1);
  return Array.from({ length: SWEEPS }, (_, sweep) => {
    const [i, q] = [new Float64Array(POINTS), new Float64Array(POINTS)];
    for (let n = 0; n < POINTS; n++) {
      const [own, added] = [wave(sweep * REVISIT_S + n / POINTS / binHz), hiss()];
      [i[n], q[n]] = [0, 1].map((part) => (own[part] + added[part]) * (1 - COS[n]));
    }
    const power = TURNS.map((_, bin) => {
      let [re, im] = [0, 0];
      for (let n = 0; n < POINTS; n++) {
        const turn = (n * (bin + POINTS / 2)) % POINTS;
        re += i[n] * COS[turn] - q[n] * SIN[turn];
        im += i[n] * SIN[turn] + q[n] * COS[turn];
      }
      return 1e-14 * (re * re + im * im);
    });
    const startHz = CENTER_HZ - (binHz * POINTS) / 2;
    return spectrumOf(power, { startHz, binHz, rbwHz: 1.5 * binHz, timeMs: 1000 * sweep * REVISIT_S });
  });
}

/** The rows, and the shares of the signal's channel between its two neighbours. */
function measured(wave: Wave, binHz: number, channelHz: number) {
  const sweeps = sweepsOf(wave, binHz);
  const [{ startHz }] = sweeps;
  const band = { name: 'a', startHz, stopHz: startHz + binHz * POINTS, channelHz, mask: { learnS: 1, marginDb: 6 } };
  const layout = layoutOf(band, sweeps[0], false);
  const meter = new MinuteMeter(band, layout, 0);
  const survey = new Survey({ ...DEFAULT_SETTINGS, occupancyChannelHz: channelHz }, 'dBm');
  for (const sweep of sweeps) {
    meter.add(sweep, noiseFloor(sweep.power));
    survey.add(frameOfSweep(sweep));
  }
  const { signals, occupancy } = signalsOf(survey, new FixLog());
  const around = (shares: ArrayLike<number>, lowHz: number) =>
    [-1, 0, 1].map((step) => shares[Math.floor((CENTER_HZ - lowHz) / channelHz) + step]);
  return {
    row: signals[0],
    sensor: around(meter.result().occupancy, layout.channelLowHz),
    chart: around(occupancy!.shares, occupancy!.lowHz),
  };
}

const WITHHELD = [NaN, NaN, NaN];
const keyed = (lengthS: number, periodS: number, amplitudeOf: (burst: number) => number): Wave => {
  return (timeS) => phasor(0, timeS % periodS < lengthS ? amplitudeOf(Math.floor(timeS / periodS)) : 0);
};

test.each([13e3, 20e3, 33e3])('wide FM on bins of %d Hz is one whole row, and its channels have no figure', (binHz) => {
  const station: Wave = (timeS) => phasor((75e3 / 440 / (2 * Math.PI)) * Math.sin(2 * Math.PI * 440 * timeS), 10);
  const { row, sensor, chart } = measured(station, binHz, 100e3);
  expect([sensor, chart, row.kind]).toEqual([WITHHELD, WITHHELD, 'steady']);
  // The window's main lobe adds two bins at each end of the swing, and rounding up to one more.
  expect(widthOf(row)).toBeWithin(3 * binHz, 150e3 + 3 * binHz);
});

// The weaker one's splatter is under the noise.
test.each([
  [2, [0, NaN, 0]],
  [6, WITHHELD],
])('bursts of 2 ms under an FFT of 1 ms have no figure, at an amplitude of %d', (amplitude, shares) => {
  const { row, sensor, chart } = measured(
    keyed(2e-3, 10e-3, () => amplitude),
    1e3,
    10e3,
  );
  expect([sensor, chart, row.kind, row.occupancy]).toEqual([shares, shares, 'intermittent', null]);
  expect(whyUnresolved(row)).toContain('too short');
});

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
  const { row, sensor, chart } = measured(wave, 1e3, 10e3);
  for (const read of [row.occupancy, sensor[1], chart[1]]) expect(read).toBeWithin(0.03, share);
  for (const read of [sensor[0], sensor[2]]) expect(read).toBeLessThan(0.05);
});
