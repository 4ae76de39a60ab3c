import { expect, test } from 'vitest';
import { computePsd } from '../../../src-main';
import { findRuns } from '../../../src-shared/measure/detect';
import { readPeak } from '../../../src-shared/measure/peaks';
import { SignalTable } from '../../../src-shared/measure/signal-table';
import { seededRandom } from '../../../src-shared/random';
import { binFrequencyHz, type Spectrum } from '../../../src-shared/spectrum';
import { blockOf, noise, phasor, spectrumOf } from '../../support/signals';

const BINS = 4000;

const detectSignals = (spectrum: Spectrum) =>
  findRuns(spectrum, {}).map(({ low, high, top }) => ({
    lowHz: binFrequencyHz(spectrum, low - 0.5),
    highHz: binFrequencyHz(spectrum, high + 0.5),
    peak: readPeak(spectrum, top),
  }));

/** Four Hann FFTs at 50% overlap, as a sweep step has them, with tones that read 10 dB over the noise in a bin. */
function sweepWith(tonesHz: number[], next: () => number[]) {
  const amplitude = Math.sqrt((10 * 1.5) / BINS);
  const sampleAt = (n: number) =>
    tonesHz
      .map((hz) => phasor((hz * n) / BINS, amplitude))
      .reduce((sum, part) => [sum[0] + part[0], sum[1] + part[1]], next());
  return computePsd(blockOf(2.5 * BINS, BINS, sampleAt), { fftSize: BINS });
}

test('detection finds 95% of signals 10 dB over the floor', () => {
  const random = seededRandom(5);
  const next = noise(5);
  let found = 0;
  for (let scene = 0; scene < 50; scene++) {
    const tonesHz = Array.from({ length: 20 }, (_, index) => -1950 + 195 * index + 150 * random());
    const detections = detectSignals(sweepWith(tonesHz, next));
    found += tonesHz.filter((hz) => detections.some(({ peak }) => Math.abs(peak.frequencyHz - hz) < 1.5)).length;
  }
  console.info(`Detected ${found} of 1000 signals`);
  expect(found).toBeGreaterThanOrEqual(950);
});

test('detection gives under one false signal in 100 sweeps of noise', () => {
  const next = noise(6);
  const alarms = Array.from({ length: 1500 }, () => detectSignals(sweepWith([], next)).length).reduce(
    (sum, count) => sum + count,
  );
  console.info(`${alarms} false signals in 1500 sweeps`);
  expect(alarms).toBeLessThan(15);
});

test('two wide carriers with a narrow guard band between them are two signals', () => {
  const power = Array.from({ length: BINS }, (_, bin) =>
    (bin >= 1000 && bin < 1400) || (bin >= 1410 && bin < 1800) ? 100 : 1,
  );
  expect(detectSignals(spectrumOf(power))).toMatchObject([
    { lowHz: 999.5, highHz: 1399.5 },
    { lowHz: 1409.5, highHz: 1799.5 },
  ]);
});

test('the table follows signals', () => {
  const sighting = (...scenes: [from: number, to: number, power: number][][]) => {
    const table = new SignalTable();
    scenes.forEach((bands, timeMs) => {
      const power = Array.from(
        { length: 1000 },
        (_, bin) => bands.find(([from, to]) => bin >= from && bin < to)?.[2] ?? 1,
      );
      table.add(spectrumOf(power, { timeMs }));
    });
    return { signals: table.signals() };
  };
  const now = sighting(
    [
      [100, 300, 100],
      [500, 502, 1e4],
    ],
    [
      [100, 300, 100],
      [700, 710, 100],
    ],
  );
  expect(now.signals).toMatchObject([
    { lowHz: 99.5, highHz: 299.5, occupancy: 1 },
    { peakLevel: 40, occupancy: 0.5, lastMs: 0 },
    { firstMs: 1 },
  ]);
});
