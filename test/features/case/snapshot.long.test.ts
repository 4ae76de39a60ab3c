import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { keptTableOf } from '../../../src-shared/features/case/kept-table';
import { label } from '../../../src-shared/table';
import { itemsOf, reportOf, takeSnapshot } from '../../support/cases';
import { live, peakLevel, reads, startWindow, until, type Window } from '../../support/engine';
import { pngWith } from '../../support/photos';
import { fileOf, IQ_CENTER_HZ, samplesItem } from '../../support/recordings';
import { flatLimit, scripted, tracesOf } from '../../support/scripted';
import { tone } from '../../support/signals';

/** Opens a snapshot in a window that knows nothing of the first. */
async function reopened(window: Window, path: string, data?: string) {
  const other = await startWindow();
  await other.call('openCaseFile', { file: join(window.state.case!.folder, 'case.json') });
  await other.call('openCaseItem', { path, data });
  await until(() => other.state.survey.share === 1 && (other.readouts ?? other.picture?.zeroSpan));
  return other;
}

test('with no case open, a snapshot starts one and says so', async () => {
  const window = await scripted();
  await expect(takeSnapshot(window)).rejects.toThrow('There is no trace yet.');
  expect(window.state.case).toBeNull();
  await window.call('setPosition', { place: { latitude: 45.5, longitude: -75 } });
  await window.sweep({ 1000: -30 });
  await takeSnapshot(window);
  expect(window.notices.at(-1)).toMatch(/kept in a new case, “Visit \d{4}-\d\d-\d\d”, in /);
  expect(itemsOf(window)).toMatchObject([
    { kind: 'snapshot', about: '990 MHz to 1.01 GHz', simulated: true, place: { latitude: 45.5, longitude: -75 } },
  ]);
});

test('each trace reopens with the levels, unit, RBW and flags of the moment that was held', async () => {
  const cable = { name: 'Cable', kind: 'loss' as const, enabled: true, points: flatLimit(3).points };
  const window = await scripted({ unit: 'dBµV', offsetDb: 10, corrections: [cable], traces: tracesOf('write', 'max') });
  await window.sweep({ 1000: -20 });
  await window.sweepWith({ 1000: -30 }, { flags: ['unlocked'] });
  const picture = await window.call('holdSnapshot');
  await window.sweep({ 1000: -5 });
  const path = await window.call('saveSnapshot', { png: pngWith(), tables: [] });
  const toDbuv = 13 + 106.99;
  expect(picture?.spectrum?.readouts?.peaks[0].level).toBeCloseTo(-30 + toDbuv, 2);

  for (const [data, dbm, flags] of [
    [undefined, -30, ['unlocked', 'excerpt']],
    ['trace-2.fsweep', -20, ['unlocked', 'excerpt', 'max-hold']],
  ] as const) {
    const other = await reopened(window, path, data);
    expect(other.picture).toMatchObject({ unit: 'dBµV', flags, spectrum: { rbwHz: 100e3 } });
    expect(other.readouts?.peaks[0].level).toBeCloseTo(dbm + toDbuv, 2);
    expect(other.state.source?.simulated).toBe(true);
  }
});

test('a failure that has left the screen is kept, and the reopened trace cannot pass', async () => {
  const window = await scripted({ limits: [flatLimit(-50)] });
  await window.sweep({ 1000: -60 });
  const passing = await takeSnapshot(window);
  await window.sweep({ 1000: -40 }, { 1000: -60 });
  const failing = await takeSnapshot(window);
  for (const [path, label, rest] of [
    [passing, 'PASS', /margin was 10\.0\sdB, at 1\.000\s0+\sGHz/],
    [failing, 'FAIL', /at worst by 10\.0\sdB/],
  ] as const) {
    const { state } = await reopened(window, path);
    expect(state.verdicts.limits).toMatchObject([{ passed: null, withheldBy: ['excerpt'] }]);
    expect(state.keptVerdicts).toMatchObject({ verdict: { label }, verdicts: [{ rest: expect.stringMatching(rest) }] });
  }
  expect(itemsOf(window).map(({ verdict }) => verdict?.label)).toEqual(['PASS', 'FAIL']);
  expect(await reportOf(window)).toMatch(
    /“Flat” was met\..*\(Part 1.*“Flat” was not met\..*1 of 3 observations, at worst by 10\.0 dB.*\(Part 2.*Failures.*-40\.0 dBm/,
  );
});

test('a snapshot between bursts does not pass a new line that a burst had crossed', async () => {
  const window = await scripted({ limits: [flatLimit(-20)] });
  await window.sweep({ 1000: -56 }, { 1000: -110 });
  const other = await reopened(window, await takeSnapshot(window));
  await other.call('set', { limits: [flatLimit(-20), flatLimit(-70)] });
  await until(() => other.state.survey.share === 1);
  const withheld = { passed: null, marginDb: null, withheldBy: ['excerpt'] };
  expect(other.state.verdicts.limits).toMatchObject([withheld, withheld]);
  await other.call('connect', { address: window.simulator.address, takeLock: true });
  expect(other.state.keptVerdicts).toBeNull();
});

test.each([{ centerHz: 98e6 }, { centerHz: 2.35e9, mode: 'zerospan' }] as const)(
  'a verdict of an earlier tuning says so, and is not the verdict of the picture: %o',
  async (tuning) => {
    const window = await live([tone(1e9, -30)], { limits: [flatLimit(-10)] });
    await until(() => window.state.verdicts.limits[0]?.passed);
    await window.call('set', tuning);
    await until(() =>
      'mode' in tuning ? window.picture?.zeroSpan : (window.picture?.spectrum?.range.lowHz ?? 1e9) < 1e8,
    );
    await takeSnapshot(window);
    expect(itemsOf(window)[0].verdict).toBeUndefined();
    const report = await reportOf(window);
    expect(report).toMatch(/Not of this picture, but of an earlier tuning, 99\d MHz to 1\.0\d+ GHz: The limit “Flat”/);
    expect(report).toMatch(
      'mode' in tuning ? /measured.*Frequency 2\.35 GHz/ : /measured.*Frequencies \d+ MHz to 10\d MHz/,
    );
  },
);

test('only a line that is shorter than the span on screen is said to be', async () => {
  const short = flatLimit(-20, { name: 'Short', points: [995e6, 1005e6].map((hz) => [hz, -20]) });
  const window = await scripted({ limits: [flatLimit(-20), short] });
  await window.sweepWith({}, { startHz: 88e6 });
  await window.sweep({ 1000: -56 });
  await takeSnapshot(window);
  expect(new Set((await reportOf(window)).match(/\w+(?= covers only)/g))).toEqual(new Set(['Short']));
});

test('the first page says a repeated verdict once, and a table of verdicts is printed once', async () => {
  const window = await scripted({ limits: [flatLimit(-50)] });
  const sheet = keptTableOf({ title: 'Mask margins', rows: ['now'], columns: [label('Power', String)] });
  for (const dbm of [-40, -60, -60, -30]) {
    await window.sweep({ 1000: dbm });
    await takeSnapshot(window, [sheet]);
  }
  const report = await reportOf(window);
  const [first] = report.split('Part 1: Snapshot');
  expect(first.match(/was not met/g)).toHaveLength(2);
  expect(first).toMatch(
    /by 10\.0 dB.*\(Part 3; the same result in Parts 1 and 2, simulated\).*by 20\.0 dB.*\(Part 4, simulated\)/,
  );
  expect(report).not.toContain('Mask margins');
});

test('continuing the last case takes in the recordings made before, and one that is running', async () => {
  const window = await scripted();
  await window.call('newCase', { name: 'Two' });
  const { folder } = window.state.case!;
  await window.call('closeCase');
  await window.call('record', {});
  await window.sweep({ 1000: -30 });
  await window.call('stopRecording');
  await window.call('record', {});
  await window.sweep({ 1000: -30 });
  await window.call('openCase', { folder, takesWork: true });
  await window.sweep({ 1000: -30 }, { 1000: -30 });
  await window.call('stopRecording');
  await until(() => itemsOf(window).length === 2);
  expect(itemsOf(window).map(({ about }) => about)).toEqual(['990 MHz to 1.01 GHz', '990 MHz to 1.01 GHz, 200 ms']);
});

test('Record is refused while harmonics are measured, and works afterwards', async () => {
  const window = await live([tone(1e9, -30)], { highestHarmonic: 5 });
  await reads(() => peakLevel(window), 0.3, -30);
  const measured = window.call('measureHarmonics');
  await until(() => window.state.task);
  await expect(window.call('record', {})).rejects.toThrow('Measuring harmonics has the receiver');
  await measured;
  await window.call('record', {});
  expect(window.state.recording).not.toBeNull();
});

test.each([
  ['average', flatLimit(-42)],
  ['min', flatLimit(-42)],
  ['max', flatLimit(-105, { side: 'lower' })],
] as const)('a reopened %s trace does not pass a new limit that its sweeps would fail', async (mode, limit) => {
  const window = await scripted({ traces: tracesOf(mode) });
  await window.sweep({ 1000: -110 }, { 1000: -40 }, { 1000: -110 }, { 1000: -110 });
  const other = await reopened(window, await takeSnapshot(window));
  await other.call('set', { limits: [limit] });
  await until(() => other.state.survey.share === 1);
  expect(other.state.verdicts.limits).toMatchObject([
    { passed: null, reason: expect.stringMatching(/averages|max hold/) },
  ]);
});

test('a pass of zero span reopens as its samples', async () => {
  const window = await startWindow();
  await window.call('open', { file: await fileOf([samplesItem(0, 30, () => [0.1, 0])]) });
  await window.call('set', {
    mode: 'zerospan',
    centerHz: IQ_CENTER_HZ,
    zeroSpanBandwidthHz: 100e3,
    zeroSpanTimeS: 0.01,
  });
  await window.call('seek', { timeMs: 0 });
  await until(() => window.picture?.zeroSpan);
  const other = await reopened(window, await takeSnapshot(window));
  await until(() => other.picture?.zeroSpan);
  expect(other.picture?.zeroSpan?.peakLevel).toBeCloseTo(-20, 1);
});

test("the report says that the window's clock times are local", async () => {
  const window = await scripted();
  await window.sweep({ 1000: -30 });
  await window.call('holdSnapshot');
  const tables = [keptTableOf({ title: 'Bursts', rows: ['20:30:00'], columns: [label('Time', String)] })];
  await window.call('saveSnapshot', { png: pngWith(), tables, utcOffsetMinutes: -210 });
  expect(await reportOf(window)).toMatch(
    /00:00:00 UTC.*on screen\. Its times of day are local: UTC−03:30\. Bursts Its times/,
  );
});

test("the window's tables and the caption stay text, and a table that was cut says so", async () => {
  const window = await scripted();
  await window.sweep({ 1000: -30 });
  const rows = Array.from({ length: 2500 }, (_, index) => `<b>${index}</b>`);
  const path = await takeSnapshot(window, [keptTableOf({ title: 'Bursts', rows, columns: [label('Name', String)] })]);
  await window.call('editCaseItem', { path, caption: 'Roof <script>' });
  const file = join(window.folder, 'out.html');
  await window.call('writeCaseReport', { file });
  expect(readFileSync(file, 'utf8')).not.toMatch(/<script|<b>0/);
  expect(await reportOf(window)).toMatch(
    /Roof <script>.*Bursts The table had 2500 rows, of which the snapshot keeps 2000\. These are the first 200 of 2000\. Name <b>0<\/b>/,
  );
});

test("a live run's harmonics and spurious tables are kept, with their verdicts", async () => {
  const spuriousRanges = [{ lowHz: 1.999e9, highHz: 2.001e9, rbwHz: 100e3, limit: -60, unit: 'dBm' as const }];
  const settings = { spuriousRanges, spuriousSkipsCarrier: false, highestHarmonic: 2, harmonicLimitDbc: -30 };
  const window = await live([tone(1e9, -30), tone(2e9, -50)], settings);
  await reads(() => peakLevel(window), 0.3, -30);
  await window.call('measureHarmonics');
  await window.call('measureSpurious');
  await until(() => window.readouts);
  await takeSnapshot(window);
  await window.call('connect', { address: window.simulator.address });
  const [first, part] = (await reportOf(window)).split('Part 1: Snapshot');
  expect(first).toMatch(
    /harmonics was not met\. The worst excess was (9\.[89]|10\.[0-2]) dB.*spurious emissions were not met/,
  );
  expect(part).toMatch(/Harmonics.*FAIL.*Spurious.*FAIL/);
});
