import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { measureHarmonics, measureSpurious, testTransmitter } from '../../../src-main';
import { readSpuriousRanges } from '../../../src-main/features/transmitters/spurious-ranges';
import { live, peakLevel, reads, until } from '../../support/engine';
import { fileWith } from '../../support/files';
import { connected, tone } from '../../support/signals';

const dbc = (value: number) => expect.closeTo(value, 0);

test("harmonics are read in dBc up to the receiver's top, and the noise is no emission", async () => {
  // Each harmonic of an FM carrier has that many times its deviation.
  const fm = (order: number, levelDbm: number) =>
    ({ kind: 'fm', frequencyHz: order * 5.01e9, levelDbm, audioHz: 20e3, deviationHz: order * 200e3 }) as const;
  const { rtsa } = await connected([fm(1, -30), fm(2, -55), fm(4, -72)]);
  await rtsa.configure({ attenuationDb: 0 });
  const result = await measureHarmonics(rtsa, { carrierHz: 5.01e9, limitDbc: -40 });
  expect(result.carrier.level).toBeWithin(0.15, -30);
  expect(result.rows[0].dbc).toBeWithin(0.15, -25);
  expect(result).toMatchObject({
    passed: false,
    rows: [
      { order: 2, passed: false, atNoiseFloor: false },
      { order: 3, passed: true, atNoiseFloor: true },
      { order: 4, passed: true, atNoiseFloor: false, dbc: dbc(-42) },
      { order: 5, passed: true, atNoiseFloor: true },
    ],
  });
  await expect(measureHarmonics(rtsa, { carrierHz: 3e9 })).rejects.toThrow('No carrier');
});

const radio = (frequencyHz: number, levelDbm: number) =>
  ({ kind: 'fm', frequencyHz, levelDbm, audioHz: 1e3, deviationHz: 1500 }) as const;

test('a stronger neighbour does not stand in for the carrier, whether that is on or off', async () => {
  const { rtsa } = await connected([radio(460e6, -36), radio(462e6, -30), tone(920e6, -66)]);
  await rtsa.configure({ attenuationDb: 0 });
  const job = { highest: 2, limitDbc: -60 };
  expect(await measureHarmonics(rtsa, { ...job, carrierHz: 460e6 })).toMatchObject({
    passed: false,
    rows: [{ frequencyHz: expect.closeTo(920e6, -4), dbc: dbc(-30) }],
  });
  await expect(measureHarmonics(rtsa, { ...job, carrierHz: 463e6 })).rejects.toThrow('No carrier is at 463');
});

test.each([100e3, 1e6])('a narrow carrier is no spurious emission in %d Hz, and one beside it is', async (rbwHz) => {
  const ranges = [{ lowHz: 400e6, highHz: 500e6, rbwHz, limit: -65, unit: 'dBm' as const }];
  const judged = async (...others: ReturnType<typeof tone>[]) => {
    const { rtsa } = await connected([radio(460e6, -30), ...others]);
    await rtsa.configure({ attenuationDb: 0 });
    return measureSpurious(rtsa, ranges, { channel: { lowHz: 459.99375e6, highHz: 460.00625e6 } });
  };
  expect(await judged()).toMatchObject({ passed: true, coverage: { lineShare: 1 } });
  expect(await judged(tone(460.05e6, -55))).toMatchObject({ passed: false, marginDb: dbc(-10) });
});

test('a harmonic that is out of reach, under the noise or beside an overload is no pass', async () => {
  const { rtsa } = await connected([tone(10e9, -60), tone(12e9, 0)]);
  await rtsa.configure({ attenuationDb: 0 });
  const around = (hz: number) => ({ lowHz: hz - 1e6, highHz: hz + 1e6 });
  expect(await measureHarmonics(rtsa, { channel: around(10e9), highest: 3, limitDbc: -60 })).toMatchObject({
    passed: null,
    rows: [
      { passed: null, reason: 'The noise, or a wider signal there, is over the limit.' },
      { passed: null, covered: false, level: null },
    ],
  });
  expect(await measureHarmonics(rtsa, { channel: around(12e9), limitDbc: -10 })).toMatchObject({
    passed: null,
    rows: [{ flags: expect.arrayContaining(['overload']) }],
  });
});

test('each spurious range has its own RBW and limit, and one that is not covered is no pass', async () => {
  const band = { kind: 'band', frequencyHz: 1.52e9, widthHz: 10e6, levelDbm: -45 } as const;
  const { rtsa } = await connected([tone(433.92e6, -35), tone(470.013e6, -58), tone(480e6, -55), band, tone(5e9, 0)]);
  await rtsa.configure({ attenuationDb: 0 });
  const range = (lowHz: number, highHz: number, rbwHz: number, limit: number) => ({ lowHz, highHz, rbwHz, limit });
  const ranges = [
    range(400e6, 500e6, 100e3, -60),
    range(400e6, 475e6, 10e3, -50),
    // A tenth of the band lies in each MHz, and 4 MHz is more than the analyzer's widest RBW.
    range(1.4e9, 1.6e9, 4e6, -60),
    range(2e9, 2.1e9, 100e3, -60),
    range(2e9, 2.1e9, 100e3, -105),
    range(26.95e9, 28e9, 1e6, -30),
    range(30e9, 40e9, 1e6, -30),
    range(4.99e9, 5.01e9, 1e6, 20),
  ];
  const { rows, passed, skipped } = await measureSpurious(rtsa, ranges, {
    channel: { lowHz: 433.42e6, highHz: 434.42e6 },
  });
  expect([passed, skipped]).toEqual([false, { lowHz: 431.42e6, highHz: 436.42e6 }]);
  expect(rows.map((row) => row.passed)).toEqual([false, true, false, true, null, null, null, null]);
  expect(rows[0].emissions).toMatchObject([
    { frequencyHz: expect.closeTo(480e6, -5), level: dbc(-55) },
    { level: dbc(-58) },
  ]);
  expect(rows[1].marginDb).toBeWithin(0.2, 8);
  expect(rows[2].level).toBeGreaterThan(-52);
  expect(rows.map((row) => row.atNoiseFloor).slice(0, 5)).toEqual([false, false, false, true, true]);
  expect(rows.slice(4).map((row) => row.reason)).toEqual(
    ['noise', 'reaches only', 'cannot reach', 'overloaded'].map((words) => expect.stringContaining(words)),
  );
});

test('a list of ranges needs every unit', async () => {
  const read = (text: string) => readSpuriousRanges(fileWith('a.csv', text));
  expect(await read('Start (MHz),Stop (MHz),RBW (kHz),Limit (nW)\n30,1000,100,250\n')).toEqual([
    { lowHz: 30e6, highHz: 1e9, rbwHz: 1e5, limit: expect.closeTo(-36.02), unit: 'dBm' },
  ]);
  expect(await read('Start,Stop,RBW,Limit\n9 kHz,150 kHz,1 kHz,-36 dBm\n1 GHz,4 GHz,1 MHz,-30 dBm\n')).toMatchObject([
    { lowHz: 9e3 },
    { rbwHz: 1e6 },
  ]);
  await expect(read('Start (MHz),Stop (MHz),RBW,Limit (dBm)\n30,1000,100,-36\n')).rejects.toThrow('RBWs');
  await expect(read('Start (MHz),Stop (MHz),RBW (kHz),Limit (dBc)\n30,1000,100,-36\n')).rejects.toThrow('such as dBm');
  await expect(read('Start (MHz),Stop (MHz),Limit (dBm)\n30,1000,-36\n')).rejects.toThrow('RBW');
});

test('a run in the window shows progress, can be cancelled, puts the receiver back, and ends in the report', async () => {
  const long = { lowHz: 1e9, highHz: 27e9, rbwHz: 1e3, limit: -50, unit: 'dBm' } as const;
  const window = await live([tone(1e9, -40), tone(2e9, -70)], {
    spuriousRanges: [long],
    highestHarmonic: 3,
    offsetDb: 10,
    referenceLevel: -20,
  });
  await reads(() => peakLevel(window), 0.2, -30);
  const { settings } = window.state;
  const cancelled = window.call('measureSpurious');
  await until(() => (window.state.task?.share ?? 0) > 0);
  await window.call('cancel');
  await expect(cancelled).rejects.toThrow('Cancelled');
  expect(window.state).toMatchObject({ settings, running: true, task: null, runs: { spurious: null } });

  await window.call('measureHarmonics');
  expect(window.state.runs.harmonics).toMatchObject({
    carrier: { level: dbc(-30) },
    rows: [{ dbc: dbc(-30) }, { atNoiseFloor: true }],
  });
  // At this RBW the tone is some 50 dB over the noise, which then moves it by hundredths of a dB.
  await window.call('set', { spuriousRanges: [{ ...long, lowHz: 1.999e9, highHz: 2.001e9, limit: -65 }] });
  await window.call('measureSpurious');
  const { timeMs } = window.picture!;
  await until(() => window.picture!.timeMs > timeMs);
  expect(window.readouts!.peaks[0].frequencyHz).toBeWithin(1e3, 1e9);

  await window.call('chooseStandard', { id: 'land-mobile-25', widthHz: 25e3, channel: { centerHz: 1e9 } });
  await until(() => window.state.verdicts.emissions?.carrierLevel);
  const file = join(window.folder, 'report.html');
  await window.call('writeReport', { file });
  const text = readFileSync(file, 'utf8').replaceAll('\u00a0', ' ');
  for (const words of [
    /strongest harmonic was number 2, at -(30\.\d|29\.9) dBc/,
    /spurious emissions were not met.*excess was (5\.\d|4\.9) dB/,
    /Emission mask: Land mobile/,
    /47 CFR 90.210\(b\)/,
    /no certification/,
  ]) {
    expect(text).toMatch(words);
  }
  await window.call('set', { offsetDb: 50 });
  expect(window.state.runs).toEqual({ harmonics: null, spurious: null });
});

test("the library's runs on a simulated analyzer say so", async () => {
  const { rtsa } = await connected([{ kind: 'tone', frequencyHz: 1e9, levelDbm: -40 }]);
  const range = { lowHz: 1.9e9, highHz: 2.1e9, rbwHz: 1e6, limit: -30 };
  const channel = { lowHz: 999e6, highHz: 1001e6 };
  for (const { warnings } of [
    await measureHarmonics(rtsa, { carrierHz: 1e9, highest: 2 }),
    await measureSpurious(rtsa, [range], { standby: true }),
    await testTransmitter(rtsa, { channel, adjacent: [{ offsetHz: 2e6, widthHz: 2e6 }], sweeps: 2 }),
  ]) {
    expect(warnings[0]).toBe('This data is simulated. It was not measured.');
  }
});
