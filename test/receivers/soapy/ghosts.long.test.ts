// Images, aliases and the spike of made-up radios, as a user of the library meets them.
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import {
  analyzeRecording,
  checkLimit,
  compareRecordings,
  findPeaks,
  findSignals,
  judgeLimit,
  leaseReceiver,
  listSdrs,
  measureSpectrum,
  openRecording,
  recordReceiver,
  Rtsa,
  type Lease,
  type Limit,
} from '../../../src-main';
import { expectOnly, type Tone } from '../../support/dongles';
import { startWindow, until } from '../../support/engine';
import { scratch } from '../../support/files';
import { plugIn } from '../../support/sdr/radios';

async function lease(address: string) {
  const leased = await leaseReceiver(address);
  onTestFinished(() => leased.close());
  return leased;
}

/** At 2.5 MS/s. */
async function record(leased: Lease) {
  const path = join(scratch(), 'iq.fsweep');
  await recordReceiver(leased, path, { centerHz: 100e6, decimation: 4, durationS: 0.3 });
  const recording = await openRecording(path);
  onTestFinished(() => recording.close());
  return recording;
}

const line = (lowHz: number, highHz: number, level = -62): Limit => ({
  ...{ name: 'line', side: 'upper', unit: 'dBFS' },
  points: [lowHz, highHz].map((hz) => [hz, level]),
});

test('at one tuning an alias is not judged and gets no row, a real signal fails, and the rest passes', async (context) => {
  // 101.7 MHz folds to 99.2 MHz at -33 dBFS. The real tone is as weak, and also lies one rate from a strong one.
  const real: Tone = [100.6e6, -35];
  const recording = await record(await lease(plugIn(context, 'airspy', [[101.7e6, -12], [98.1e6, -14], real]).address));
  expect(await judgeLimit(recording, line(99.1e6, 99.3e6))).toMatchObject({
    passed: null,
    reason: expect.stringContaining('alias'),
  });
  expect((await judgeLimit(recording, line(99.5e6, 100.5e6))).passed).toBe(true);
  const { signals } = await findSignals(recording);
  expect(signals.map(({ centerHz }) => Math.round(centerHz / 1e4))).toEqual([10060]);
  const peaks = findPeaks((await analyzeRecording(recording)).spectrum, { minLevel: -70 });
  expect(peaks.map(({ frequencyHz }) => Math.round(frequencyHz / 1e4))).toEqual([10060]);
});

test('a weak carrier under the spike of a recording keeps a limit from passing, and one beside it fails', async (context) => {
  const tones: Tone[] = [
    [100e6, -50],
    [100.4e6, -55],
  ];
  const recording = await record(await lease(plugIn(context, 'airspy', tones).address));
  expect(await judgeLimit(recording, line(99.8e6, 100.2e6))).toMatchObject({
    passed: null,
    reason: expect.stringContaining('own centre'),
  });
  expect((await judgeLimit(recording, line(99.8e6, 100.5e6))).marginDb).toBeWithin(1, -7);
});

const PAIR: Tone[] = [
  [99.7e6, -14],
  [100.2e6, -14],
];

test('two recordings of the same air show no change, in spite of the spike and the images', async (context) => {
  const leased = await lease(plugIn(context, 'airspy', PAIR).address);
  const { changes, uncompared } = await compareRecordings(await record(leased), await record(leased));
  expect([changes, uncompared]).toEqual([[], []]);
});

test('a wide real-time span passes across its spike, and does not fail for an image', async (context) => {
  const window = await startWindow();
  await window.call('connect', { address: plugIn(context, 'airspy', PAIR).address });
  // The radio is at 100.023 MHz, so the images lie at 99.846 and 100.346 MHz.
  const limits = [line(99.9e6, 100.1e6, -70), line(100.3e6, 100.4e6, -70), line(100.1e6, 100.4e6, -70)];
  const view = { mode: 'realtime', centerHz: 100e6, spanHz: 1.8e6, decimation: 4 };
  await window.call('set', view);
  await until(() => window.picture?.spectrum && window.picture.spectrum.range.lowHz > 99e6);
  await window.call('set', { limits: limits.map((each, at) => ({ ...each, name: `${at}`, enabled: true })) });
  await until(() => window.state.verdicts.limits[2]?.checks > 10);
  const [clean, image, real] = window.state.verdicts.limits;
  // A busy machine may skip samples, which alone withholds a pass.
  expect([clean.failures, clean.checks > 10, clean.reason ?? '']).toEqual([
    0,
    true,
    expect.not.stringContaining('centre'),
  ]);
  expect(image).toMatchObject({ passed: null, reason: expect.stringContaining('image or alias') });
  expect(real.passed).toBe(false);
  expect(window.state.verdicts.failures).toMatchObject([{ frequencyHz: expect.closeTo(100.2e6, -3) }]);
});

test.for([
  [110e6, 112e6],
  [104e6, 118e6],
  [100e6, 135e6],
])('a sweep from %d to %d Hz shows no alias of a signal inside or outside it', async ([startHz, stopHz], context) => {
  // They fold in at up to -29 dBFS, and from over 1.1 sample rates at about -65. The noise is at -89.
  const tones: Tone[] = [
    [101.6e6, -9],
    [111e6, -30],
    [120.3e6, -9],
  ];
  const spectrum = await measureSpectrum(await lease(plugIn(context, 'airspy', tones).address), {
    startHz,
    stopHz,
    rbwHz: 10e3,
  });
  const inside = tones.filter(([hz]) => hz > startHz && hz < stopHz);
  const peaks = findPeaks(spectrum, { count: 20, minLevel: -82 });
  expectOnly(peaks, inside, 700);
  expect(peaks).toHaveLength(inside.length);
});

test('with one sample rate, the alias that a sweep cannot remove is not judged, and a real signal fails', async (context) => {
  const { address } = plugIn(context, 'airspy', [
    [102.6e6, -6],
    [105.4e6, -45],
  ]);
  const spectrum = await measureSpectrum(await lease(`${address},rate=2.5M`), {
    startHz: 100e6,
    stopHz: 106e6,
    rbwHz: 1e3,
  });
  expect(checkLimit(line(100e6, 101e6, -84), spectrum)).toMatchObject({
    passed: null,
    reason: expect.stringContaining('alias'),
  });
  expect(checkLimit(line(105e6, 106e6), spectrum).marginDb).toBeWithin(1, -17);
});

test('the library refuses what it would otherwise ignore', async (context) => {
  const { address } = plugIn(context, 'airspy', []);
  const leased = await lease(address);
  const iq = { centerHz: 100e6, decimation: 2, durationS: 0.1 };
  await expect(recordReceiver(leased, join(scratch(), 'iq.fsweep'), iq)).rejects.toThrow('Choose from 1, 4');
  await expect(leased.sweeps({ startHz: 99e6, stopHz: 101e6, gainDb: 10 }).next()).rejects.toThrow(
    'goes to leaseReceiver',
  );
  await expect(listSdrs({ drivr: 'airspy' })).rejects.toThrow('not an option');
  await expect(Rtsa.connect(address)).rejects.toThrow('leaseReceiver takes it');
});
