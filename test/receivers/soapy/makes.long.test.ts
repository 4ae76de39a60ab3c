// What must hold for every make, through the real SoapySDR.
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findPeaks, leaseReceiver, listSdrs, type Lease } from '../../../src-main';
import { expectOnly, type Tone } from '../../support/dongles';
import { cli, cliJson, scratch } from '../../support/files';
import { plugIn, type Make } from '../../support/sdr/radios';

/**
 * Both ends, a comb whose tones lie one sample rate apart, and weak tones beside strong ones. Images of the strong ones
 * would stand at -46 dBFS or more. The dongle's noise scatters a tone by 0.05 dB at -34 dBFS, and by 0.17 dB at -44.
 */
const TONES: Tone[] = [
  [88.03e6, -16],
  [95.4321e6, -33],
  [100e6, -16],
  [110e6, -16],
  [120e6, -16],
  [121.7e6, -34],
  [133.333e6, -22],
  [150.05e6, -30],
  [163.9e6, -18],
  [187.97e6, -16],
];

async function lease(address: string, options = {}) {
  const leased = await leaseReceiver(address, options);
  onTestFinished(() => leased.close());
  return leased;
}

async function sweep(leased: Lease, startHz: number, stopHz: number) {
  for await (const spectrum of leased.sweeps({ startHz, stopHz, rbwHz: 10e3 })) return spectrum;
  throw new Error('No sweep came.');
}

test.for<[Make, string]>([
  ['rtlsdr', ''],
  // The module's overall gain of 30 dB is 26 in the radio, whose first amplifier has steps of 8.
  ['hackrf', ',gain.LNA=16,gain.VGA=14'],
  ['airspy', ''],
  ['awkward', ',step=100e3'],
])(
  '%s: a sweep of 100 MHz finds every tone once, within 0.3 dB, and no spike or image',
  async ([make, more], context) => {
    const radio = plugIn(context, make, TONES);
    const flags = ['--start', '88M', '--stop', '188M', '--rbw', '10k', '--peaks', '50'];
    const swept = await cliJson('sweep', radio.address + more, ...flags);
    expect(swept).toMatchObject({ unit: 'dBFS', startHz: 88e6, flags: [], warnings: [] });
    expectOnly(swept.peaks, TONES, swept.binHz / 10);
    expect(swept.peaks[TONES.length]?.level ?? -Infinity).toBeLessThan(-58);
    expect(radio.events('transmits')).toEqual([]);
    expect([...radio.events('bias'), ...radio.events('biasT_rx')]).toEqual([0]);
  },
);

test.for<[Make, string]>([
  ['rtlsdr', ''],
  ['airspy', ''],
  ['awkward', ',native=CS12,step=100e3'],
])('%s: recorded IQ has the tone where it is, and no other signal', async ([make, more], context) => {
  const tone: Tone = [433.92e6, -12];
  const { address } = plugIn(context, make, [tone]);
  const path = join(scratch(), 'iq.fsweep');
  const recorded = await cliJson('record', address + more, path, '--center', '433.72M', '--duration', '0.2s');
  expect(recorded.lostSamples).toBe(0);
  const analysed = await cliJson('analyze', path);
  expectOnly(analysed.peaks, [tone], 200);
});

test('a radio that tunes in coarse steps leaves no gap, up to the end of its range, and its own gap is one', async (context) => {
  const tones: Tone[] = [
    [196.3e6, -15],
    [199.9e6, -20],
    [400.1e6, -25],
  ];
  const { address } = plugIn(context, 'awkward', tones);
  const spectrum = await sweep(await lease(`${address},step=500e3`), 194e6, 403e6);
  expectOnly(findPeaks(spectrum, { count: 20 }), tones, 700);
  expect(spectrum.power.filter(Number.isNaN).length * spectrum.binHz).toBeWithin(3 * spectrum.binHz, 200e6);
});

test('a tuning whose failure the driver only logs leaves a gap, and moves no signal', async (context) => {
  const tone: Tone = [449e6, -20];
  const { address } = plugIn(context, 'awkward', [tone]);
  const spectrum = await sweep(await lease(address), 447e6, 463e6);
  expect(spectrum.flags).toEqual(['missing-bins']);
  expectOnly(findPeaks(spectrum, { count: 20 }), [tone], 700);
});

test('12 bits clip at their own full scale, and the gain has the steps of the driver', async (context) => {
  const { address } = plugIn(context, 'awkward', [[100e6, -10]]);
  const capture = (gain: string) => cliJson('capture', address, '--center', '100M', '--gain', gain);
  const low = await capture('20');
  expectOnly(low.peaks, [[100e6, -22]], 500);
  expect(low).toMatchObject({ flags: [], warnings: [expect.stringContaining('18 dB')] });
  expect((await capture('48')).flags).toEqual(['overload']);
});

test("a dongle's correction outlasts a retune", async (context) => {
  const { address } = plugIn(context, 'rtlsdr', [[400e6, -10]]);
  const { peaks } = await cliJson('capture', address, '--center', '400M', '--ppm', '-50');
  expectOnly(peaks, [[400e6 * (1 - 50e-6), -10]], 200);
});

test('the bias tee is on for every tuning once it is asked for, never on a transmit port, and off at the end', async (context) => {
  const hackrf = plugIn(context, 'hackrf', []);
  await cliJson('capture', `${hackrf.address},biastee=on`, '--center', '100M');
  expect(new Set(hackrf.events('bias-while-receiving'))).toEqual(new Set([1]));
  expect(hackrf.events('bias').at(-1)).toBe(0);
  const other = plugIn(context, 'awkward', []);
  await cliJson('capture', `${other.address},biastee=on`, '--center', '100M');
  expect(other.events('biasT_rx').join('')).toMatch(/^01+0$/);
  expect(other.events('biasT_tx')).toEqual([0, 0]);
});

test('radios are listed by addresses that open them, and wrong addresses are explained', async (context) => {
  const { address } = plugIn(context, 'airspy', []);
  const units = await listSdrs();
  expect(units).toMatchObject([{ address: 'soapy:driver=airspy,serial=a1', serial: 'a1' }]);
  expect((await cliJson('discover', '--sdr')).units).toEqual(units);
  expect((await lease(units[0].address)).can).toMatchObject({ range: { lowHz: 24e6, highHz: 1800e6 }, unit: 'dBFS' });
  for (const [wrong, message] of [
    ['soapy:driver=hackrf', 'Installed modules: libairspySupport.so.'],
    [`${address},serial=b2`, 'finds no such radio'],
    [`${address},antenna=Z`, 'Choose from RX'],
    [`${address},gain.LNA=20`, 'gain.LNA from 0 to 15 dB'],
  ]) {
    await expect(leaseReceiver(wrong)).rejects.toThrow(message);
  }
  expect((await cli('capture', address, '--center', '100M', '--ppm', '3')).stderr).toContain('Leave out --ppm');
});

test.for(['osmosdr', 'bladerf', 'sdrplay', 'airspyhf'])(
  "with %s's habits, levels rise by the gain that is shown",
  async (like, context) => {
    const { address } = plugIn(context, 'awkward', [[100e6, -20]]);
    for (const [asked, gainDb] of [[18, 18], like === 'airspyhf' ? [32, 30] : [30, 30]]) {
      const flags = ['--start', '99.9M', '--stop', '100.1M', '--rbw', '10k', '--gain', String(asked)];
      const { peaks, warnings } = await cliJson('sweep', `${address},like=${like}`, ...flags);
      expectOnly(peaks, [[100e6, gainDb - 50]], 700);
      expect(warnings).toEqual(asked === gainDb ? [] : [expect.stringContaining('The gain is 30 dB')]);
    }
  },
);

test('no rate is offered that lies under the narrowest filter', async (context) => {
  const { address } = plugIn(context, 'awkward', []);
  const rates = (await lease(`${address},like=bladerf`)).can.receiver!.sampleRatesHz!;
  expect(Math.min(...rates)).toBeGreaterThan(1.35e6);
});

test("a HackRF's gains are those that its amplifiers have", async (context) => {
  const { address } = plugIn(context, 'hackrf', [[100e6, -20]]);
  const { peaks, warnings } = await cliJson('sweep', address, '--start', '99M', '--stop', '101M', '--gain', '29');
  expect(warnings).toEqual([expect.stringContaining('The gain is 26 dB')]);
  expectOnly(peaks, [[100e6, -24]], 500);
});

test("a carrier at a recording's very centre is kept", async (context) => {
  const { address } = plugIn(context, 'rtlsdr', [[433.92e6, -10]]);
  const path = join(scratch(), 'iq.fsweep');
  await cliJson('record', address, path, '--center', '433.92M', '--duration', '0.2s');
  const [peak] = (await cliJson('analyze', path)).peaks;
  expect(peak.frequencyHz).toBeWithin(200, 433.92e6);
  // The spike adds to it, in some phase.
  expect(peak.level).toBeWithin(1.5, -10);
});
