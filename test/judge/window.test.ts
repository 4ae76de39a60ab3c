// A verdict in the window changes when its line or its data does, and only then.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ConnectionError } from '../../src-main';
import { LiveJudging } from '../../src-main/engine/judge/live-judging';
import { frameOfSweep } from '../../src-main/engine/analysis/spectrum-stage';
import { DEFAULT_SETTINGS } from '../../src-shared/contract/settings';
import { verdictLabel } from '../../src-shared/judge/verdict';
import { rangeAround } from '../../src-shared/spectrum';
import { live, startWindow, until } from '../support/engine';
import { fileWith } from '../support/files';
import { fileOf, sweepItem, sweepOf } from '../support/recordings';
import { flatLimit, rounded, scripted } from '../support/scripted';
import { tone } from '../support/signals';
import { fault } from '../support/text';

test('a failure outlasts a new name, a pause, another unit, and a change that is undone', async () => {
  const limit = flatLimit(-70);
  const window = await scripted({ limits: [limit] });
  await window.sweep({ 1000: -56 }, {});
  await window.call('run', { running: false });
  const after = async (...changes: object[]) => {
    for (const change of changes) await window.call('set', change);
    return window.state.verdicts;
  };
  const failed = { limits: [{ passed: false, marginDb: expect.closeTo(-14) }], failureCount: 1 };
  expect(await after({ limits: [{ ...limit, name: 'New' }] })).toMatchObject({
    ...failed,
    failures: [{ limit: 'New' }],
  });
  expect(await after({ limits: [{ ...limit, enabled: false }] })).toMatchObject({ limits: [null], failureCount: 0 });
  expect(await after({ limits: [limit] }, { unit: 'dBµV' })).toMatchObject(failed);
  expect(await after({ limits: [flatLimit(-50)] })).toMatchObject({
    limits: [{ passed: true, coverage: { frames: 1 } }],
  });
  expect(await after({ limits: [limit] }, { offsetDb: 3 }, { offsetDb: 0 })).toMatchObject(failed);
});

test('a verdict starts anew with new levels, and that of a mask with a new channel', async () => {
  const window = await scripted({ limits: [flatLimit(-30)] });
  const checksAndMargin = () => [
    window.state.verdicts.limits[0]!.checks,
    rounded(window.state.verdicts.limits[0]!.marginDb),
  ];
  await window.sweep({ 1000: -40 }, { 1000: -40 });
  expect(checksAndMargin()).toEqual([2, 10]);
  await window.call('set', { offsetDb: 15 });
  await window.sweep({ 1000: -40 });
  expect(checksAndMargin()).toEqual([1, -5]);
  const mask = flatLimit(0, {
    unit: 'dBc',
    points: [
      [-5e6, 3],
      [5e6, 3],
    ],
  });
  await window.call('set', { limits: [mask], channel: rangeAround(1e9, 1e6) });
  expect(checksAndMargin()).toEqual([1, 3]);
  await window.call('set', { channel: rangeAround(995e6, 1e6) });
  expect(checksAndMargin()).toEqual([0, NaN]);
});

test('a verdict says how much of the line and of the time it covers', async () => {
  const limit = flatLimit(-70, {
    points: [
      [30e6, -70],
      [4000e6, -70],
    ],
  });
  const window = await scripted({ limits: [limit] });
  await window.sweep({});
  await window.call('set', { limits: [{ ...limit, enabled: false }] });
  await window.sweep({}, {});
  await window.call('set', { limits: [limit] });
  await window.sweep({});
  // 20 of 3970 MHz, in two of four sweeps.
  expect(verdictLabel(window.state.verdicts.limits[0]!)).toBe('PASS, covering 0.5% of the line and 50% of the time');
});

test('a lost link ends a pass until the verdict is reset', async () => {
  const window = await scripted({ limits: [flatLimit(-70)] });
  await window.sweep({});
  const before = window.captures();
  await window.send(new ConnectionError('The cable is out.'));
  await until(() => window.state.source!.connected && window.captures() > before);
  await window.sweep({});
  expect(window.state.verdicts.limits).toMatchObject([{ passed: null, reason: expect.stringMatching('link') }]);
  await window.call('resetVerdicts');
  await window.sweep({});
  expect(window.state.verdicts.limits).toMatchObject([{ passed: true }]);
});

test('skipped samples and a silent receiver withhold a pass, and a stop does not', () => {
  const run = { running: true, connected: true, silentS: null as number | null };
  const judging = new LiveJudging(run, { ...DEFAULT_SETTINGS, limits: [flatLimit(-70)] }, 'dBm');
  const reason = () => judging.verdicts.limits(judging.circumstances)[0]!.reason;
  judging.take({ kind: 'output', output: frameOfSweep(sweepOf({}, 0)) });
  judging.take({ kind: 'interrupted', reason: 'Stopped.' });
  expect(reason()).toBeNull();
  run.silentS = 3;
  expect(reason()).toMatch('stopped sending');
  run.silentS = null;
  judging.take({ kind: 'skipped' });
  expect(reason()).toMatch('skipped');
});

test("a run's verdict is withheld under another limit, and harmonics are those of the carrier on screen", async () => {
  const range = { ...rangeAround(2e9, 2e6), rbwHz: 100e3, limit: -50, unit: 'dBm' as const };
  const signals = [tone(2e9, -55), tone(400e6, -30), tone(800e6, -50)];
  const window = await live(signals, { spuriousRanges: [range], spuriousStandby: true, attenuationDb: 0 });
  await window.call('measureSpurious');
  expect(window.state.runs.spurious!.passed).toBe(true);
  await window.call('set', { spuriousRanges: [{ ...range, limit: -70 }] });
  expect(window.state.runs.spurious).toMatchObject({
    passed: null,
    rows: [{ passed: null, reason: expect.stringMatching('have changed') }],
  });
  await window.call('set', { spuriousRanges: [range], unit: 'dBµV' });
  expect(window.state.runs.spurious!.passed).toBe(true);

  await window.call('set', {
    channel: rangeAround(2e9, 1e6),
    centerHz: 400e6,
    highestHarmonic: 2,
    harmonicLimitDbc: -40,
  });
  await until(() => Math.abs(window.readouts!.peaks[0].frequencyHz - 400e6) < 1e5);
  await window.call('measureHarmonics');
  expect(window.state.runs.harmonics).toMatchObject({ passed: false, marginDb: expect.closeTo(-20, 0) });
  await window.call('set', { harmonicLimitDbc: -10 });
  expect(window.state.runs.harmonics!.passed).toBeNull();
});

test("accepting the vendor's level settles a real analyzer's verdicts, keeps its failures, and is remembered", async () => {
  const limits = [flatLimit(-37), flatLimit(-45)];
  const window = await live([tone(1e9, -40)], { limits }, { serial: '123456-789' });
  const passed = () => window.state.verdicts.limits.map((limit) => limit?.passed);
  await until(() => window.state.verdicts.limits[0]?.withheldBy.includes('unverified-level'));
  expect([passed(), window.picture!.flags]).toEqual([[null, false], ['unverified-level']]);
  const { failures } = window.state.verdicts.limits[1]!;
  await window.call('acceptVendorLevel');
  expect(window.state.verdicts.limits[1]!.failures).toBeGreaterThanOrEqual(failures);
  await expect.poll(passed).toEqual([true, false]);
  await window.close();
  const next = await startWindow(window.folder);
  await next.call('connect', { address: window.simulator.address, takeLock: true });
  await expect.poll(() => next.state.verdicts.limits[0]?.passed).toBe(true);
});

test('what a file leaves open is settled in the window, and its limits stay', async () => {
  const window = await startWindow();
  const settled = async () => {
    await until(() => !/scanned|yet/.test(window.state.verdicts.limits[0]?.reason ?? ''));
    return window.state.verdicts.limits[0]!;
  };
  await window.call('open', { file: fault('two-traces-a.csv') });
  await window.call('importLimit', { file: fault('limit-40dbuv.csv') });
  expect(await settled()).toMatchObject({ passed: false, trace: 'EUT on (dBuV)', marginDb: expect.closeTo(-15, 2) });
  await window.call('chooseFirstTrace');
  expect((await settled()).passed).toBe(true);

  await window.call('open', {
    file: fileWith('a.csv', `MHz,dBm\n${Array.from({ length: 201 }, (_, row) => `${990 + row / 10},-80\n`).join('')}`),
  });
  await window.call('set', { limits: [flatLimit(-65, { bandwidthHz: 1e6 })] });
  expect((await settled()).withheldBy).toEqual(['assumed-rbw']);
  await window.call('stateRbw', { rbwHz: 10e3 });
  // -80 dBm in 10 kHz is -60 dBm in 1 MHz.
  expect((await settled()).marginDb).toBeWithin(0.01, -5);
});

test('a file passes only once all of it has been scanned, and never if the scan fails', async () => {
  const path = await fileOf(Array.from({ length: 400 }, (_, at) => sweepItem({}, 100 * at)));
  const bytes = readFileSync(path);
  const damaged = fileWith('damaged.fsweep', Buffer.from(bytes).fill(0, bytes.length >> 2, (bytes.length >> 2) + 3000));
  for (const [file, verdict] of [
    [path, { passed: true }],
    [damaged, { passed: null, reason: expect.stringMatching('Only a part') }],
  ] as const) {
    const window = await startWindow();
    await window.call('open', { file });
    await window.call('set', { limits: [flatLimit(-70)] });
    expect(window.state.verdicts.limits).toMatchObject([
      { passed: null, reason: expect.stringMatching('still being scanned') },
    ]);
    await expect.poll(() => window.state.verdicts.limits[0]).toMatchObject(verdict);
  }
});

test('a tone 2 MHz from a strong station has its own row in a sweep of 970 MHz, and near ones export', async () => {
  const { signals, ...scene } = JSON.parse(readFileSync(fault('scene-site-faulty.json'), 'utf8'));
  const window = await live(signals, { centerHz: 515e6, spanHz: 970e6 }, { scene });
  await window.call('importCorrection', { file: fault('antenna-bilog.csv'), kind: 'antenna-factor' });
  await window.call('set', { unit: 'dBµV/m' });
  await window.call('importLimit', { file: fault('limit-field.csv') });
  await until(() => (window.state.verdicts.limits[0]?.checks ?? 0) >= 10);
  const file = join(window.folder, 'out.csv');
  await window.call('exportFailures', { file, withNear: true });
  const rows = readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  const marginsAt = (mhz: number) => rows.filter(([, hz]) => Math.abs(hz - 1e6 * mhz) < 3e5).map((row) => row[4]);
  // -74 dBm, with 107 dB and a factor of 11.4 dB/m, is 4.4 dB over 40 dBµV/m. The worst of ten sweeps has noise on top.
  expect(marginsAt(96)).toEqual([expect.toSatisfy((marginDb) => marginDb < -4 && marginDb > -8)]);
  expect(marginsAt(98.1)).toHaveLength(1);
});

test('a report keeps the test of each carrier, also after the standard is left', async () => {
  const band = (frequencyHz: number, levelDbm: number) =>
    ({ kind: 'band', frequencyHz, levelDbm, widthHz: 4.5e6 }) as const;
  const window = await live([band(2600e6, -30), band(2605e6, -65), band(2140e6, -30)], {
    attenuationDb: 0,
    transmitterDbm: 46,
  });
  for (const [centerHz, passed] of [
    [2600e6, false],
    [2140e6, true],
  ] as const) {
    await window.call('chooseStandard', { id: 'lte-base-station', widthHz: 5e6, channel: { centerHz } });
    await window.call('resetVerdicts');
    await until(() => window.state.verdicts.emissions?.passed === passed);
  }
  await window.call('leaveStandard');
  const { html } = await window.call('renderReport', {});
  expect(html).toMatch(/2\.6.GHz were not met/);
  expect(html).toMatch(/2\.14.GHz were met/);
});
