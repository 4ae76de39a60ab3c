import { expect, test } from 'vitest';
import { SteadyAverage } from '../../../src-main/engine/display/steady-average';
import { DEFAULT_SETTINGS, type Marker } from '../../../src-shared/contract/settings';
import { bandwidthDoubt } from '../../../src-shared/measure/bandwidth-doubt';
import { channelPower, occupiedBandwidth } from '../../../src-shared/measure/power';
import { startWindow, until } from '../../support/engine';
import { cliJson } from '../../support/files';
import { fileOf, recordedAt, samplesItem, sweepItem, sweepOf, type Tones } from '../../support/recordings';
import { rounded, scripted, START_MS, tracesOf } from '../../support/scripted';

const CHANNEL = { lowHz: 997e6, highHz: 1003e6 };
/** Flat over `bins` bins of 100 kHz from 999 MHz. */
const block = (bins: number, level: number): Tones =>
  Object.fromEntries(Array.from({ length: bins }, (_, bin) => [(9990 + bin) / 10, level]));
/** A carrier that each sweep finds somewhere else in 2 MHz, as slow FM is found. */
const wandering = (sweep: number): Tones => ({ [(9990 + ((7 * sweep) % 20)) / 10]: -30 });

test.each(['dBm', 'dBµV', 'dBm/Hz'] as const)('in %s, a delta reads against what its reference reads', async (unit) => {
  const marker = (kind: Marker['kind'], mhz: number, reference?: number): Marker => ({
    kind,
    frequencyHz: 1e6 * mhz,
    trace: 0,
    widthHz: 1e6,
    reference,
  });
  const markers = [marker('noise', 993), marker('band', 993), marker('delta', 1000, 0), marker('delta', 1000, 1)];
  const window = await scripted({ unit, markers: DEFAULT_SETTINGS.markers.map((_, at) => markers[at] ?? null) });
  await window.sweep({ 1000: -30, 993: -100 });
  // The floor is -100 dBm in 100 kHz: -150 dBm/Hz, and -90 dBm in 1 MHz.
  expect(window.readouts!.markers.slice(2).map(({ value, unit }) => `${rounded(value)} ${unit}`)).toEqual([
    '120 dB·Hz',
    '60 dB',
  ]);
});

test('a preset and an undo give the levels that were saved, and a change of unit alone moves them', async () => {
  const window = await scripted();
  await window.sweep({});
  const saved = {
    unit: 'dBm/Hz',
    referenceLevel: -30,
    peakThreshold: -120,
    squelch: -60,
    waterfallRange: { low: -150, high: -90 },
  } as const;
  await window.call('set', saved);
  await window.call('savePreset', { name: 'Density' });
  await window.call('loadPreset', { name: null });
  expect(window.state.settings).toMatchObject({ unit: 'dBm', referenceLevel: -30 });
  await window.call('undo');
  expect(window.state.settings).toMatchObject(saved);
  await window.call('loadPreset', { name: null });
  await window.call('loadPreset', { name: 'Density' });
  expect(window.state.settings).toMatchObject(saved);
  await window.sweep({});
  await window.call('set', { unit: 'dBm' });
  // The squelch is a power, which has no "per Hz".
  expect(window.state.settings).toMatchObject({ referenceLevel: 20, peakThreshold: -70, squelch: -60 });
});

test('a bandwidth is withheld until the average of the sweeps is steady', async () => {
  const window = await scripted({ channel: CHANNEL, traces: tracesOf('write', 'write') });
  await window.sweep(wandering(0));
  expect(window.readouts!.channel).toMatchObject({ occupied: null, xDb: null, withheld: 'too-short' });
  for (let sweep = 1; window.readouts!.channel.average!.state !== 'steady'; sweep++) {
    expect([sweep < 300, window.readouts!.channel.withheld]).toEqual([
      true,
      sweep > 128 ? expect.toBeOneOf([null, 'too-short']) : 'too-short',
    ]);
    await window.sweep(wandering(sweep));
  }
  expect(window.readouts!.channel.occupied!.widthHz).toBeWithin(20e3, 0.99 * 2e6);
  await window.call('set', { traces: tracesOf('off', 'frozen') });
  await window.look();
  expect(window.readouts!.channel).toMatchObject({ occupied: null, withheld: 'too-short', average: null });
});

test("a file's only trace is read as it is", async () => {
  const window = await startWindow();
  await window.call('open', { file: await fileOf([sweepItem(block(20, -40), START_MS)]) });
  await window.call('set', { channel: CHANNEL });
  await until(() => window.readouts?.channel.occupied);
  expect(window.readouts!.channel).toMatchObject({ average: null, occupied: { widthHz: expect.closeTo(1.98e6, -3) } });
});

function averageOver(sweeps: number, tonesOf: (sweep: number) => Tones) {
  const average = new SteadyAverage();
  average.watch(CHANNEL);
  for (let sweep = 0; sweep < sweeps; sweep++) average.add(sweepOf(tonesOf(sweep), sweep));
  const { spectrum, averaging } = average.read()!;
  return {
    ...averaging,
    power: channelPower(spectrum, CHANNEL)!,
    widthHz: occupiedBandwidth(spectrum, CHANNEL)!.widthHz,
  };
}

test('the average follows a step of level at once, and a new bandwidth soon, and gives bursts their mean', () => {
  const stepped = averageOver(101, (sweep) => block(10, sweep < 100 ? -40 : -43));
  expect(stepped).toMatchObject({ traces: 1, state: 'settling', power: expect.closeTo(-33, 2) });
  const widened = averageOver(160, (sweep) => (sweep < 100 ? block(10, -40) : block(20, -43)));
  expect(widened).toMatchObject({ state: 'steady', widthHz: expect.closeTo(1.98e6, -3) });
  const bursts = averageOver(400, (sweep) => (sweep % 10 < 3 ? block(10, -40) : {}));
  expect(bursts.state).toBe('steady');
  expect(bursts.power).toBeWithin(0.2, -30 + 10 * Math.log10(0.3));
});

test.each([
  ['a clear signal', block(20, -60), null],
  ['a tone', { 1000: -30 }, 'rbw'],
  ['noise alone', {}, 'edges'],
  ['a signal 10 dB over the noise', block(20, -90), 'edges'],
  ['a signal that the channel cuts', block(60, -40), 'edges'],
])('the doubt about the occupied bandwidth of %s', (_, tones, doubt) => {
  const spectrum = sweepOf(tones, 0);
  expect(bandwidthDoubt(spectrum, CHANNEL, occupiedBandwidth(spectrum, CHANNEL)!)).toBe(doubt);
});

test('a recording of sweeps and then samples states the rate of the part on screen, and offers its samples', async () => {
  const slow = samplesItem(100, 200, () => [0.1, 0]);
  slow.block.info = { ...slow.block.info, sampleRateHz: 500e3 };
  const items = [sweepItem({}, 0, { unit: 'dBFS' }), slow, samplesItem(400, 500, () => [0.1, 0], { continues: false })];
  const window = await startWindow();
  await window.call('open', { file: await fileOf(items, { settings: [recordedAt(0, {})] }) });
  await window.call('playback', { playing: false });
  const rates = [];
  for (const timeMs of [0, 150, 420]) {
    await window.call('seek', { timeMs });
    rates.push(/[\d.]+ .S\/s/.exec(window.state.source!.detail)?.[0]);
  }
  expect([rates, window.state.timeline!.hasSamples]).toEqual([[undefined, '500 kS/s', '1 MS/s'], true]);
});

test("the command line averages a channel too: the simulator's FM station is 121 kHz wide, plus about an RBW", async () => {
  const tuning = ['--start', '88M', '--stop', '108M', '--rbw', '10k'];
  const { occupiedBandwidth } = await cliJson('sweep', 'sim', ...tuning, '--channel', '97.95M:98.25M');
  expect(occupiedBandwidth.widthHz).toBeWithin(12e3, 131e3);
});
