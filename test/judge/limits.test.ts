// Limits that once passed on data that could not bear it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkLimit, judgeLimit, exportRecording, Rtsa } from '../../src-main';
import type { Flag } from '../../src-shared/flags';
import { capture, cli, cliJson, CLI, fileWith, open, runProgram, scratch } from '../support/files';
import { fileOf, recordingOf, sweepItem, sweepOf } from '../support/recordings';
import { flatLimit } from '../support/scripted';
import { simulate, spectrumOf, tone } from '../support/signals';
import { fault } from '../support/text';
import { bandsOfNoise, iqRecording, keyed, savedAs, sumOf, toneOf } from '../support/transmitters';

const lineAt = (level: number, unit = 'dBm') => fileWith('limit.csv', `MHz,${unit}\n990,${level}\n1010,${level}\n`);

test('a burst fails from every command, and passes only when the average is asked for', async () => {
  const { address } = await simulate([tone(1e9, -56, { burst: { periodS: 0.02, lengthS: 0.005 } })], { paced: true });
  const [path, limit] = [join(scratch(), 'b.fsweep'), lineAt(-58)];
  const tuning = ['--start', '995M', '--stop', '1005M', '--attenuation', '0'];
  await cli('record', address, path, '--duration', '1s', ...tuning);
  const results = [
    (await cliJson('analyze', path, '--limit', limit)).limit,
    (await cliJson('report', path, join(scratch(), 'a.html'), '--limit', limit)).limits[0],
    (await cliJson('sweep', address, ...tuning, '--count', '100', '--limit', limit)).limit,
    (
      await cliJson(
        'capture',
        address,
        '--center',
        '1001M',
        '--attenuation',
        '0',
        '--rbw',
        '100k',
        '--count',
        '100',
        '--limit',
        limit,
      )
    ).limit,
  ];
  for (const { passed, marginDb } of results) {
    expect(passed).toBe(false);
    expect(marginDb).toBeWithin(0.6, -2);
  }
  const average = await cli('analyze', path, '--limit', limit, '--judge', 'average');
  expect([average.code, average.stdout]).toEqual([0, expect.stringMatching(/PASS, covering 50(\.\d)?% of the line/)]);
});

test('past the end of a table nothing passes or fails, and within it both do', () => {
  const beyond = (tones: Record<number, number>, points = flatLimit(0).points) =>
    checkLimit(
      flatLimit(-50, { points: points.map(([hz]) => [hz, -50]) }),
      sweepOf(tones, 0, { flags: ['outside-correction'], correctedRange: { lowHz: 0, highHz: 1e9 } }),
    ).passed;
  expect([beyond({}), beyond({ 1005: -40 }), beyond({ 995: -40 })]).toEqual([null, null, false]);
  expect(
    beyond({ 1005: -40 }, [
      [990e6, 0],
      [999e6, 0],
    ]),
  ).toBe(true);
});

test.each([
  [
    ['sweep', 'sim', '--start', '850M', '--stop', '890M', '--antenna-factor', fault('antenna-to-100mhz.csv')],
    'limit-90dbuvm.csv',
    'correction table',
  ],
  [['analyze', fault('last.csv')], 'last-limit.csv', 'cut off'],
  [['analyze', fault('clipped-a_433.92M_1000k.cu8')], 'limit-3dbfs.csv', 'overloaded'],
])('%j is not judged', async (args, limit, words) => {
  const { code, stderr } = await cli(...args, '--limit', fault(limit));
  expect([code, stderr]).toEqual([1, expect.stringMatching(words)]);
});

test('each trace of a file is judged once it is chosen, and a whole last row counts', async () => {
  const judged = async (...args: string[]) => (await cliJson('analyze', ...args)).limit;
  const two = [fault('two-traces-a.csv'), '--limit', fault('limit-40dbuv.csv'), '--file-channel'];
  expect(await judged(...two, '0')).toMatchObject({ passed: true });
  expect(await judged(...two, '1')).toMatchObject({
    passed: false,
    marginDb: expect.closeTo(-15, 1),
    frequencyHz: 96e6,
  });
  const whole = fileWith('last.csv', `${readFileSync(fault('last.csv'), 'utf8')}\n`);
  expect(await judged(whole, '--limit', fault('last-limit.csv'))).toMatchObject({ marginDb: expect.closeTo(-39.5) });
});

test.each([
  ['announces more points', (rows: string[]) => ['Number of points,60', 'MHz,dBm', ...rows]],
  [
    'has its last rows under two lines of text',
    (rows: string[]) => ['MHz,dBm', ...rows, 'Second', 'segment', '1000.2,-20.0', '1000.4,-90.0'],
  ],
])('a trace that %s does not pass', async (_, linesOf) => {
  const rows = Array.from({ length: 51 }, (_, row) => `${(990 + row / 5).toFixed(1)},-90.0`);
  const recording = await open(fileWith('a.csv', `${linesOf(rows).join('\n')}\n`));
  expect(await judgeLimit(recording, flatLimit(-50))).toMatchObject({ passed: null, withheldBy: ['incomplete'] });
});

test('a recording that was cut short passes only up to the cut, and its exports keep the doubt', async () => {
  const bytes = readFileSync(
    await fileOf(Array.from({ length: 50 }, (_, at) => sweepItem(at < 49 ? {} : { 1000: -20 }, 100 * at))),
  );
  const cut = await open(fileWith('cut.fsweep', bytes.subarray(0, bytes.length / 2)));
  for (const recording of [cut, await open(await savedAs('csv', cut)), await open(await savedAs('fsweep', cut))]) {
    expect(await judgeLimit(recording, flatLimit(-50))).toMatchObject({ passed: null, withheldBy: ['incomplete'] });
  }
  expect(await judgeLimit(cut, flatLimit(-50), { toMs: 950 })).toMatchObject({
    passed: true,
    coverage: { frames: 10, durationS: 0.9 },
  });
});

test('a lost link in a recording withholds a pass, and a stop does not', async () => {
  const passedWith = async (text: string) => {
    const events = [{ kind: 'gap' as const, timeMs: 100, endMs: 5000, text }];
    const recording = await open(
      await fileOf(
        [0, 100, 5000].map((timeMs) => sweepItem({}, timeMs)),
        { events },
      ),
    );
    const exported = await open(await savedAs('csv', recording));
    return Promise.all([recording, exported].map(async (each) => (await judgeLimit(each, flatLimit(-50))).passed));
  };
  expect([await passedWith('The analyzer closed the connection.'), await passedWith('Stopped.')]).toEqual([
    [null, null],
    [true, true],
  ]);
});

test('spectra exported from samples do not pass in place of a burst that their average hides', async () => {
  const [count, rateHz] = [2 ** 17, 1e6];
  const [floor, carrier] = [bandsOfNoise(count, rateHz, [[rateHz, -70]]), toneOf(count, rateHz, 1e5, -20)];
  const limit = flatLimit(-25, { unit: 'dBFS' });
  const judged = async (iq: typeof floor, level = -25) => {
    const recording = iqRecording(sumOf(floor, iq), rateHz, 1e9);
    const line = { ...limit, points: flatLimit(level).points };
    return [
      (await judgeLimit(recording, line)).passed,
      (await judgeLimit(await open(await savedAs('csv', recording)), line)).passed,
    ];
  };
  expect(await judged(keyed(carrier, rateHz, { fromS: 0.05, toS: 0.058, rampS: 1e-4 }))).toEqual([false, null]);
  expect(await judged(carrier, -15)).toEqual([true, true]);
});

test.each([
  ['a tone', () => toneOf(2 ** 19, 12.8e6, 2e6, -30), 0],
  // Half of the band lies in one megahertz, and the highest of so many sums of noise is a little over their mean.
  ['a band of 2 MHz', () => bandsOfNoise(2 ** 19, 12.8e6, [[2e6, -26.99]]), 0.4],
])('a burst of %s meets a limit per MHz at its own level, and not at its mean', async (_, signal, scatterDb) => {
  const burst = keyed(signal(), 12.8e6, { fromS: 0.0113, toS: 0.0135, rampS: 5e-5 });
  const recording = iqRecording(sumOf(burst, bandsOfNoise(2 ** 19, 12.8e6, [[12.8e6, -80]], 2)), 12.8e6, 1e9);
  const { marginDb } = await judgeLimit(recording, flatLimit(-35, { unit: 'dBFS', bandwidthHz: 1e6 }));
  expect(marginDb).toBeWithin(0.05 + scatterDb, -5);
});

test.each<[Flag, 'upper' | 'lower', number, boolean | null]>([
  ['unverified-level', 'upper', 6.5, true],
  ['unverified-level', 'upper', 5.5, null],
  ['unverified-level', 'upper', -0.5, false],
  ['unverified-level', 'lower', 0.5, true],
  ['unverified-level', 'lower', -5.5, null],
  ['unverified-level', 'lower', -6.5, false],
  ['unknown-model', 'upper', 40, null],
  ['unknown-model', 'upper', -15, null],
  ['unknown-model', 'upper', -17, false],
  ['lost-samples', 'upper', 40, null],
  ['lost-samples', 'upper', -1, false],
  ['assumed-rbw', 'upper', 1, true],
])('with %s, an %s limit with a margin of %d dB gives %j', (flag, side, marginDb, passed) => {
  const limit = flatLimit(side === 'upper' ? marginDb - 100 : -100 - marginDb, { side });
  expect(checkLimit(limit, sweepOf({}, 0, { flags: [flag] })).passed).toBe(passed);
});

test('in an overload only the strongest signal can fail, since the others may be its products', () => {
  const overloaded = sweepOf({ 1000: -10, 1005: -45 }, 0, { flags: ['overload'] });
  expect(checkLimit(flatLimit(-50), overloaded)).toMatchObject({ passed: false, excesses: [{ frequencyHz: 1e9 }] });
  expect(
    checkLimit(
      flatLimit(-50, {
        points: [
          [1002e6, -50],
          [1010e6, -50],
        ],
      }),
      overloaded,
    ).passed,
  ).toBeNull();
});

test('a mask in dBc needs no absolute level. It does need a carrier, and its pauses hide no signal', async () => {
  const mask = flatLimit(0, {
    unit: 'dBc',
    points: [
      [2e6, -30],
      [9e6, -30],
    ],
  });
  const judged = (...sweeps: Record<number, number>[]) =>
    judgeLimit(recordingOf(sweeps.map((tones, at) => sweepItem(tones, at, { flags: ['unverified-level'] }))), mask, {
      channel: { lowHz: 999e6, highHz: 1001e6 },
    });
  const on = { 1000: -20, 1005: -51 };
  expect(await judged(on, {})).toMatchObject({
    passed: true,
    marginDb: expect.closeTo(1),
    coverage: { timeShare: 0.5 },
  });
  expect(await judged({})).toMatchObject({ passed: null, reason: expect.stringMatching('no carrier') });
  for (const sweeps of [
    [on, { 1005: -20 }],
    [{ 1005: -20 }, on],
  ]) {
    expect(await judged(...sweeps)).toMatchObject({ passed: null, reason: expect.stringMatching('left its channel') });
  }
});

test("a real analyzer's level is in doubt everywhere, until it is accepted once or calibrated", async () => {
  const { address } = await simulate([tone(1e9, -40)], { serial: '123456-789' });
  const env = { ...process.env, FIELDSWEEP_HOME: scratch() };
  const run = (...args: string[]) => runProgram(process.execPath, [CLI, ...args], { env });
  const [recorded, trace] = ['a.fsweep', 'a.csv'].map((name) => join(scratch(), name));
  const sweep = ['sweep', address, '--start', '990M', '--stop', '1010M'];
  await run('record', address, recorded, '--duration', '0.1s', ...sweep.slice(2));
  const doubted = await run(...sweep, '--limit', lineAt(-37), '--json', '--trace', trace);
  expect([doubted.code, doubted.stderr]).toEqual([1, expect.stringMatching('6 dB low.*--accept-vendor-level')]);
  expect(JSON.parse(doubted.stdout)).toMatchObject({
    flags: ['unverified-level'],
    limit: { withheldBy: ['unverified-level'] },
  });
  const codes = async (limit: string) => [
    (await run(...sweep, '--limit', limit)).code,
    (await run('analyze', recorded, '--limit', limit)).code,
  ];
  expect((await run('analyze', trace, '--limit', lineAt(-37))).code).toBe(1);
  expect([await codes(lineAt(-33)), await codes(lineAt(-37)), await codes(lineAt(-41))]).toEqual([
    [0, 0],
    [1, 1],
    [3, 3],
  ]);
  await run(...sweep, '--accept-vendor-level');
  expect(await codes(lineAt(-37))).toEqual([0, 0]);
  const report = await run('report', recorded, join(scratch(), 'a.html'), '--baseline', recorded, '--json');
  expect(JSON.parse(report.stdout).comparison.cautions.join()).not.toContain('6 dB low');

  for (const [options, flags] of [
    [{}, ['unverified-level']],
    [{ calibrationDb: 5.9 }, []],
    [{ acceptVendorLevel: true }, []],
  ] as const) {
    const rtsa = await Rtsa.connect(address, { ...options, takeLock: true });
    expect((await rtsa.sweep({ startHz: 990e6, stopHz: 1010e6 })).flags).toEqual(flags);
    rtsa.close();
  }
});

test("the vendor's recordings carry the doubt too, and an accepted one keeps that in its exports", async () => {
  const flagsOf = async (path: string, options = {}) =>
    (await judgeLimit(await open(path, options), flatLimit(50))).flags;
  expect(await flagsOf(capture('sh.vrt'))).toEqual(['unverified-level']);
  for (const extension of ['csv', 'fsweep', 'sigmf-meta', 'wav']) {
    const path = join(scratch(), `a.${extension}`);
    await exportRecording(await open(capture('sh.vrt'), { acceptVendorLevel: true }), path);
    expect(await flagsOf(path), extension).not.toContain('unverified-level');
    expect(await flagsOf(await savedAs(extension, await open(capture('sh.vrt')))), extension).toContain(
      'unverified-level',
    );
  }
});

test('distinct failures keep their rows, in noise that is over the line too, and near ones are listed apart', () => {
  const levels = { 5000: -40, 5006: -48, 9000: -53, 12000: -57 } as Record<number, number>;
  const spectrum = spectrumOf(Array.from({ length: 20_000 }, (_, bin) => 10 ** ((levels[bin] ?? -80) / 10)));
  const judged = (level: number) =>
    checkLimit(
      flatLimit(0, {
        points: [
          [0, level],
          [2e4, level],
        ],
      }),
      spectrum,
    );
  const places = (all: { frequencyHz: number; atNoiseFloor?: true }[]) =>
    all.filter((each) => !each.atNoiseFloor).map((each) => each.frequencyHz);
  expect([places(judged(-50).excesses), places(judged(-50).near)]).toEqual([[5000, 5006], [9000]]);
  expect(places(judged(-85).excesses)).toEqual([5000, 5006, 9000, 12000]);
});
