// Three laws, for every kind of verdict. The air is sweeps of 990 to 1010 MHz, with a carrier in the middle.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as lib from '../../src-main';
import { readAlarms, judgeLimit, testTransmitter, writeReport, type Recording, type Spectrum } from '../../src-main';
import { checkHarmonicsJob, measureHarmonics } from '../../src-main/features/transmitters/harmonics';
import { measureSpurious } from '../../src-main/features/transmitters/spurious';
import type { Sweeper } from '../../src-main/features/transmitters/sweeper';
import { limitCsv } from '../../src-main/files/tables/limit-writer';
import type { Flag } from '../../src-shared/flags';
import { isPartialPass, type Verdict } from '../../src-shared/judge/verdict';
import { hashUniform } from '../../src-shared/random';
import { rangeAround, trimSpectrum } from '../../src-shared/spectrum';
import { startWindow, type Window } from '../support/engine';
import { runFast } from '../support/fast-air';
import { cliJson, fileWith, open, scratch } from '../support/files';
import { recordingOf, sweepOf } from '../support/recordings';
import { planWith } from '../support/roof';
import { flatLimit } from '../support/scripted';
import { simulate, sweeperOn, tone } from '../support/signals';
import { bandsOfNoise, iqRecording, keyed, savedAs, sumOf, toneOf } from '../support/transmitters';

const CHANNEL = rangeAround(1e9, 1e6);
const SWEEPS = 12;
/** Every line allows -60 dBm at 1003 MHz, under a carrier of -20 dBm. */
const lineOf = (level: number, originHz: number, rest = {}) =>
  flatLimit(0, {
    points: [
      [originHz + 2e6, level],
      [originHz + 5e6, level],
    ],
    ...rest,
  });
const STANDARD = {
  ...{ id: 'own', name: 'Own', source: 'A test', rbwHz: 100e3, averages: 3, widths: [{ widthHz: 1e6 }] },
  mask: { segments: [{ fromHz: 2e6, toHz: 5e6, bandwidthHz: 100e3, dbc: -40 }] },
};
const standardFile = (detector: string) => fileWith('own.json', JSON.stringify({ ...STANDARD, detector }));

interface Kind {
  /** How far over the line a spur in one sweep must be to be an excess. An average of n traces takes 1/n of it. */
  dilutionDb: number;
  library(recording: Recording): Promise<Verdict>;
  command(path: string): Promise<Verdict>;
  window(window: Window): Promise<() => Verdict | null>;
}

const limitKind = (limit: ReturnType<typeof lineOf>): Kind => ({
  dilutionDb: 0,
  library: (recording) => judgeLimit(recording, limit, { channel: CHANNEL }),
  command: async (path) =>
    (await cliJson('analyze', path, '--limit', fileWith('limit.csv', limitCsv(limit)), '--channel', '999.5M:1000.5M'))
      .limit,
  async window(window) {
    await window.call('set', { limits: [limit], channel: CHANNEL });
    return () => window.state.verdicts.limits[0];
  },
});

const maskKind = (detector: string, dilutionDb: number): Kind => ({
  dilutionDb,
  library: (recording) => testTransmitter(recording, { standard: standardFile(detector), centerHz: 1e9 }),
  command: (path) => cliJson('transmitter', path, '--standard', standardFile(detector), '--at', '1000M'),
  async window(window) {
    await window.call('importStandard', { file: standardFile(detector) });
    await window.call('chooseStandard', { id: 'own', widthHz: 1e6, channel: { centerHz: 1e9 } });
    return () => window.state.verdicts.emissions;
  },
});

const adjacent = [{ offsetHz: 3e6, widthHz: 1e6, limitDbc: -40 }];
const KINDS: Record<string, Kind> = {
  limit: limitKind(lineOf(-60, 1e9)),
  'limit per bandwidth': limitKind(lineOf(-60, 1e9, { bandwidthHz: 500e3 })),
  'mask in dBc': limitKind(lineOf(-40, 0, { unit: 'dBc' })),
  'peak mask': maskKind('peak', 0),
  'RMS mask': maskKind('rms', 5),
  ACLR: {
    dilutionDb: 10,
    library: (recording) => testTransmitter(recording, { channel: CHANNEL, adjacent }),
    command: (path) => cliJson('transmitter', path, '--channel', '999.5M:1000.5M', '--adjacent', '3M:1M:-40'),
    async window(window) {
      await window.call('set', { channel: CHANNEL, adjacent });
      return () => window.state.verdicts.emissions;
    },
  },
  report: {
    ...limitKind(lineOf(-60, 1e9)),
    library: async (recording) =>
      (await writeReport(recording, join(scratch(), 'a.html'), { limits: [lineOf(-60, 1e9)] })).limits[0],
    command: async (path) =>
      (
        await cliJson(
          'report',
          path,
          join(scratch(), 'a.html'),
          '--limit',
          fileWith('limit.csv', limitCsv(lineOf(-60, 1e9))),
        )
      ).limits[0],
  },
};

const air = fc.record({
  seed: fc.nat(),
  spurSweep: fc.integer({ min: 0, max: SWEEPS - 1 }),
  /** The carrier pauses in these sweeps. */
  pauses: fc.uniqueArray(fc.integer({ min: 1, max: SWEEPS - 1 }), { maxLength: 4 }),
});
type Air = typeof air extends fc.Arbitrary<infer Value> ? Value : never;

function sweepsOf({ seed, spurSweep, pauses }: Air, spurDbm: number): Spectrum[] {
  return Array.from({ length: SWEEPS }, (_, at) => {
    const sweep = sweepOf(
      { ...(!pauses.includes(at) && { 1000: -20 }), ...(at === spurSweep && { 1003: spurDbm }) },
      100 * at,
    );
    const noiseAt = (bin: number) => -1e-10 * Math.log(1 - hashUniform(seed, 1000 * at + bin));
    return { ...sweep, power: sweep.power.map((power, bin) => (power > 1.1e-10 ? power : noiseAt(bin))) };
  });
}
const recorded = (sweeps: Spectrum[]) => recordingOf(sweeps.map((spectrum) => ({ kind: 'spectrum', spectrum })));
const outcome = ({ passed, marginDb, coverage }: Verdict) => ({
  passed,
  marginDb: marginDb && expect.closeTo(marginDb, 2),
  coverage: { ...coverage, durationS: expect.closeTo(coverage.durationS, 4) },
});
const isPlainPass = (verdict: Verdict) => verdict.passed === true && !isPartialPass(verdict);

/** Each takes the spur out of a sweep, in a way that a receiver or a file would. */
const hidden = (sweep: Spectrum, level: number) => sweep.power.map((power, bin) => (bin === 130 ? level : power));
const flaggedAs = (flag: Flag) => (sweep: Spectrum) => ({ ...sweep, power: hidden(sweep, 1e-10), flags: [flag] });
const SPOILINGS: ((sweep: Spectrum) => Spectrum)[] = [
  ...(['overload', 'invalid-data', 'lost-samples', 'incomplete', 'averaged', 'outside-correction'] as const).map(
    flaggedAs,
  ),
  (sweep) => ({ ...sweep, power: hidden(sweep, NaN), flags: ['missing-bins'] }),
  (sweep) => trimSpectrum(sweep, { lowHz: 990e6, highHz: 1002.4e6 }),
  (sweep) => ({ ...sweep, startHz: 2e9 }),
];

describe.each(Object.entries(KINDS))('%s', (_, { dilutionDb, library, command, window: inWindow }) => {
  const excessDbm = fc.double({ min: -59.5 + dilutionDb, max: -30, noNaN: true });

  test('the same sweeps give the same verdict in any format and any host', async () => {
    for (const [at, each] of fc.sample(air, 2).entries()) {
      const recording = recorded(sweepsOf(each, at ? -45 : -70));
      const expected = await library(recording);
      if (!at) expect(expected.passed).toBe(true);
      const paths = await Promise.all(['fsweep', 'csv'].map((extension) => savedAs(extension, recording)));
      for (const path of paths) expect(await library(await open(path))).toMatchObject(outcome(expected));
      expect(await command(paths[at])).toMatchObject(outcome(expected));
      const window = await startWindow();
      await window.call('open', { file: paths[1 - at] });
      await expect.poll(await inWindow(window)).toMatchObject(outcome(expected));
    }
  });

  test('adding an excess never gives a pass', async () => {
    const law = fc.asyncProperty(air, excessDbm, async (each, spurDbm) => {
      expect((await library(recorded(sweepsOf(each, spurDbm)))).passed).not.toBe(true);
    });
    await fc.assert(law, { numRuns: 40 });
  });

  test('dropping or spoiling data never turns a failure into a plain pass', async () => {
    const law = fc.asyncProperty(
      air,
      excessDbm,
      fc.constantFrom(...SPOILINGS),
      fc.boolean(),
      async (each, spurDbm, spoil, all) => {
        const sweeps = sweepsOf({ ...each, pauses: [] }, spurDbm).map((sweep, at) =>
          all || at === each.spurSweep ? spoil(sweep) : sweep,
        );
        fc.pre(sweeps.some(({ startHz }) => startHz < 1e9));
        expect(isPlainPass(await library(recorded(sweeps)))).toBe(false);
      },
    );
    await fc.assert(law, { numRuns: 60 });
  });
});

test('a failing file that is cut anywhere never passes plainly', async () => {
  const recording = recorded(sweepsOf({ seed: 1, spurSweep: SWEEPS - 1, pauses: [] }, -40));
  const bytes = readFileSync(await savedAs('fsweep', recording));
  const law = fc.asyncProperty(fc.integer({ min: 3000, max: bytes.length - 1 }), async (length) => {
    expect(isPlainPass(await KINDS.limit.library(await open(fileWith('cut.fsweep', bytes.subarray(0, length)))))).toBe(
      false,
    );
  });
  await fc.assert(law, { numRuns: 30 });
});

test('the same samples give the same verdict in any format and any host, wherever the burst falls', async () => {
  const [count, rateHz] = [2 ** 19, 12.8e6];
  const steady = bandsOfNoise(count, rateHz, [
    [0.9e6, -20],
    [rateHz, -80],
  ]);
  for (const fromS of fc.sample(fc.double({ min: 0.002, max: 0.03, noNaN: true }), 2)) {
    const spur = keyed(toneOf(count, rateHz, 3e6, -30), rateHz, { fromS, toS: fromS + 0.004, rampS: 1e-4 });
    const recording = iqRecording(sumOf(steady, spur), rateHz, 1e9, { unit: 'dBm' });
    const paths = await Promise.all(['sigmf-meta', 'wav', 'fsweep'].map((extension) => savedAs(extension, recording)));
    for (const name of ['limit per bandwidth', 'RMS mask']) {
      const { library, command, window: inWindow } = KINDS[name];
      const expected = await library(recording);
      expect(expected.passed).toBe(false);
      for (const path of paths) expect(await library(await open(path))).toMatchObject(outcome(expected));
      expect(await command(paths[2])).toMatchObject(outcome(expected));
      const window = await startWindow();
      await window.call('open', { file: paths[0] });
      await expect.poll(await inWindow(window)).toMatchObject(outcome(expected));
    }
  }
});

const RUNS = {
  harmonics: (sweeper: Sweeper) =>
    measureHarmonics(sweeper, checkHarmonicsJob({ channel: CHANNEL, highest: 3, limitDbc: -40 })),
  spurious: (sweeper: Sweeper) =>
    measureSpurious(sweeper, {
      ranges: [{ ...rangeAround(2e9, 10e6), rbwHz: 100e3, limit: -60, unit: 'dBm' }],
      sweeps: 2,
      carrier: CHANNEL,
    }),
};

test.each(Object.entries(RUNS))(
  '%s: an excess never passes, however the sweeps that hold it are spoilt',
  async (_, run) => {
    const flags = fc.constantFrom<Flag[]>(
      [],
      ['overload'],
      ['invalid-data'],
      ['lost-samples'],
      ['outside-correction'],
      ['missing-bins'],
    );
    const law = fc.asyncProperty(fc.double({ min: -59.5, max: -30, noNaN: true }), flags, async (spurDbm, spoilt) => {
      const [flag] = spoilt;
      const seenDbm = flag === undefined ? spurDbm : ({ 'missing-bins': NaN }[flag as string] ?? -130);
      const { range, sweeps } = sweeperOn(() => [
        [1e9, -20],
        [2e9, seenDbm],
      ]);
      async function* spoiling(...args: Parameters<typeof sweeps>) {
        for await (const sweep of sweeps(...args)) yield sweep.startHz > 1.5e9 ? { ...sweep, flags: spoilt } : sweep;
      }
      expect((await run({ range, sweeps: spoiling })).passed).toBe(flag === undefined ? false : null);
    });
    await fc.assert(law, { numRuns: 20 });
  },
);

test('a transmitter gets the same harmonics and spurious verdicts in every host', async () => {
  const [byDb] = fc.sample(fc.double({ min: 1, max: 10, noNaN: true }), 1);
  for (const marginDb of [byDb, -byDb]) {
    const { address } = await simulate([tone(1e9, -30), tone(2e9, -60 - marginDb)]);
    const ranges = [{ ...rangeAround(2e9, 10e6), rbwHz: 100e3, limit: -60, unit: 'dBm' as const }];
    const flags = ['--channel', '999.5M:1000.5M', '--attenuation', '0'];
    const verdicts: Verdict[] = [
      await cliJson('harmonics', address, ...flags, '--last', '2', '--limit-dbc', '-30'),
      await cliJson('spurious', address, ...flags, '--range', '1995M:2005M:100k:-60'),
    ];
    const rtsa = await lib.Rtsa.connect(address);
    await rtsa.configure({ attenuationDb: 0 });
    verdicts.push(await lib.measureHarmonics(rtsa, { channel: CHANNEL, highest: 2, limitDbc: -30 }));
    verdicts.push(await lib.measureSpurious(rtsa, ranges, { channel: CHANNEL }));
    rtsa.close();
    const window = await startWindow();
    await window.call('connect', { address, takeLock: true });
    await window.call('set', {
      ...{ centerHz: 1e9, spanHz: 20e6, attenuationDb: 0, channel: CHANNEL },
      ...{ highestHarmonic: 2, harmonicLimitDbc: -30, spuriousRanges: ranges, spuriousSkipsCarrier: true },
    });
    for (const name of ['measureHarmonics', 'measureSpurious'] as const) await window.call(name);
    for (const verdict of [...verdicts, window.state.runs.harmonics!, window.state.runs.spurious!]) {
      expect(verdict.passed).toBe(marginDb > 0);
      expect(verdict.marginDb).toBeWithin(0.5, marginDb);
    }
  }
});

test('a sensor is never quiet over an excess or a spoilt sweep, and its alarm has the margin that its evidence gives', async () => {
  const file = fileWith('limit.csv', 'MHz,dBm\n430,-60\n440,-60\n');
  const flags = fc.constantFrom<Flag[]>([], [], ['overload'], ['lost-samples'], ['unknown-model']);
  const law = fc.asyncProperty(fc.double({ min: -59.5, max: -30, noNaN: true }), flags, async (levelDbm, spoilt) => {
    const plan = planWith({ mask: { file } });
    const signals = (timeS: number) => (timeS === 3 && spoilt.length === 0 ? [{ frequencyHz: 434e6, levelDbm }] : []);
    let state = '';
    await runFast(
      plan,
      { signals, flags: (timeS) => (timeS === 3 ? spoilt : []) },
      { toS: 6, watch: (_, sensor) => (state = sensor.status().bands[0].state) },
    );
    expect(['alarm', 'unjudged']).toContain(state);
    if (spoilt.length > 0) return;
    const [{ marginDb, evidence }] = (await readAlarms(plan.folder)).alarms;
    const limit = flatLimit(0, {
      points: [
        [430e6, -60],
        [440e6, -60],
      ],
    });
    expect((await judgeLimit(await open(join(plan.folder, evidence.spectra!)), limit)).marginDb).toBeWithin(
      0.01,
      marginDb!,
    );
  });
  await fc.assert(law, { numRuns: 12 });
});
