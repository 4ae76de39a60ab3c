// Sweeps of keyed signals, on air that is made here from theory. Time is counted in tunings.
import { expect, test } from 'vitest';
import { checkLimit } from '../../../src-main';
import { Clock } from '../../../src-main/receivers/sdr/capture';
import { EarlierSweeps } from '../../../src-main/receivers/sdr/earlier-sweeps';
import { planSweep } from '../../../src-main/receivers/sdr/sweep';
import { Sweeper } from '../../../src-main/receivers/sdr/sweeper';
import { hashUniform } from '../../../src-shared/random';

const rates = [1e6, 0.5e6].map((sampleRateHz, at) => ({
  decimation: at + 1,
  sampleRateHz,
  flatHz: 0.75 * sampleRateHz,
}));
const radio = { name: 'radio', bands: [{ lowHz: 50e6, highHz: 200e6 }], rates, hasImages: false };
const range = { lowHz: 100e6, highHz: 103e6 };
const sweep = planSweep({ range, rbwHz: 10e3, window: 'hann', rate: rates[0], gainDb: 0 }, radio);

/** The third tuning is at 101.375 MHz. There, a source at 100.68 MHz folds onto this, 23 dB down. */
const [SOURCE_HZ, ALIAS_HZ] = [100.68e6, 101.68e6];
const LINE = { name: 'line', side: 'upper', unit: 'dBFS', points: [101.6e6, 101.75e6].map((hz) => [hz, -60]) };
const always = () => true;
const only = (wanted: number) => (tuning: number) => tuning === wanted;

/** What is on the air in one sweep, by the count of its tunings. */
type Air = { source?(tuning: number): boolean; real?(tuning: number): boolean };

/** The verdict of each sweep, through a Butterworth filter of order 8. */
async function verdictsOf(...sweeps: Air[]) {
  const earlier = new EarlierSweeps();
  const verdicts = [];
  for (const { source, real } of sweeps) {
    let [count, tuned] = [0, { centerHz: 0, sampleRateHz: 0 }];
    const tune = async (tuning) => {
      [count, tuned] = [count + 1, tuning];
      return { centerHz: tuning.centerHz, takenMs: 0 };
    };
    const read = async () => {
      const iq = new Float32Array(2 ** 13).map((_, at) => 2e-3 * (hashUniform(at, count) - 0.5));
      for (const [hz, level, isOn] of [
        [SOURCE_HZ, -12, source],
        [ALIAS_HZ, -35, real],
      ]) {
        const cycles = (hz - tuned.centerHz) / tuned.sampleRateHz;
        const amplitude = isOn?.(count) ? 10 ** (level / 20) / Math.sqrt(1 + (2 * cycles) ** 16) : 0;
        for (let at = 0; at < iq.length; at++) {
          iq[at] += amplitude * Math.cos(2 * Math.PI * (cycles * (at >> 1) - (at & 1) / 4));
        }
      }
      return { bytes: new Uint8Array(iq.buffer), arrivedMs: 0 };
    };
    const capture = {
      radio,
      link: { datatype: 'cf32_le', tune, read, rest() {} },
      clock: new Clock(),
      calibration: null,
    };
    const options = { signal: new AbortController().signal, onProgress() {} };
    verdicts.push(checkLimit(LINE, await new Sweeper(capture, sweep, earlier.of(sweep), options).run()).passed);
  }
  return verdicts;
}

test.for<[string, Air[], (boolean | null)[]]>([
  ['a steady alias is taken out', [{ source: always }], [true]],
  ['so is one whose source is keyed after its own step', [{}, { source: (tuning) => tuning >= 3 }], [true, true]],
  ['a burst where a known source folds to is not judged', [{ source: always }, { source: only(3) }], [true, null]],
  [
    'a real signal there fails, and so do its later bursts',
    [{ source: always }, { real: always }, { real: only(3) }],
    [true, false, false],
  ],
  ['a burst with no source fails', [{}, { real: only(3) }], [true, false]],
])('%s', async ([, sweeps, verdicts]) => {
  expect(await verdictsOf(...sweeps)).toEqual(verdicts);
});
