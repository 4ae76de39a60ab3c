// What a report may conclude, and what it must not leave out.
import { readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findSignals, openRecording, writeReport, type Recording, type ReportOptions } from '../../../src-main';
import { tunedRanges } from '../../../src-main/recording/tuned-ranges';
import type { Settings } from '../../../src-shared/contract/settings';
import { NO_DETAILS } from '../../../src-shared/features/report/details';
import { BUILT_IN_STANDARDS } from '../../../src-shared/features/transmitters/standards/built-in';
import { setUpStandard } from '../../../src-shared/features/transmitters/standards/set-up';
import { reasonOfFlag } from '../../../src-shared/judge/doubts';
import { withoutRemedies } from '../../../src-shared/judge/remedies';
import { FLAGS, type Flag } from '../../../src-shared/flags';
import { describeLine } from '../../../src-shared/measure/limits';
import { wordsOf } from '../../support/cases';
import { scratch } from '../../support/files';
import { fileOf, recordedAt, recordingOf, samplesItem, sweepItem, sweepOf } from '../../support/recordings';
import { flatLimit, scripted, START_MS } from '../../support/scripted';
import { noise } from '../../support/signals';

const at = (sweep: number) => START_MS + 1000 * sweep;
const sweeps = (count: number, ...[tones, , rest]: Parameters<typeof sweepItem>) =>
  Array.from({ length: count }, (_, sweep) => sweepItem(tones, at(sweep), rest));
const line = (level: number, rest = {}) =>
  flatLimit(level, {
    points: [
      [995e6, level],
      [1005e6, level],
    ],
    ...rest,
  });

async function reportOf(recording: Recording, options: ReportOptions = {}) {
  const path = join(scratch(), 'a.html');
  const result = await writeReport(recording, path, options);
  return { ...result, text: wordsOf(readFileSync(path, 'utf8')) };
}

const rendered = async (window: Awaited<ReturnType<typeof scripted>>) =>
  wordsOf((await window.call('renderReport', { details: NO_DETAILS, marked: [] })).html);

/** Noise of -30 dBFS at 1 MS/s, which is -90 dBFS/Hz. */
function noiseRecording(gainAt: (timeUs: number) => number) {
  const next = noise(7);
  return recordingOf([samplesItem(0, 300, (timeUs) => next().map((part) => part * 10 ** -1.5 * gainAt(timeUs)))]);
}

test('a level span is given by its density, with no claim that it is empty', async () => {
  const recording = noiseRecording(() => 1);
  const { text, findings } = await reportOf(recording);
  expect(findings).toEqual([
    expect.stringMatching(/^Nothing stood out of a level of -90 dB\w+\/Hz from .*would look the same/),
  ]);
  expect(text).not.toMatch(/No signal|Occupancy/);
  expect((await findSignals(recording)).warnings).toContain(findings[0]);
});

test.each([5e3, 100e3])('a carrier that fills the span for half of each %d µs comes and goes', async (periodUs) => {
  const recording = noiseRecording((timeUs) => (timeUs % periodUs < periodUs / 2 ? 1 : 0.01));
  const { text, findings } = await reportOf(recording);
  expect(findings.at(-1)).toMatch(/^The level of the whole span came and went from .* -93 dB\w+\/Hz/);
  expect(text).not.toMatch(/No signal|Occupancy/);
  expect((await findSignals(recording)).warnings).toContain(findings.at(-1));
});

test('a fixed level bears the claim that nothing was over it', async () => {
  const settings = [recordedAt(at(0), { detectLevel: -80 })];
  const { text } = await reportOf(recordingOf(sweeps(3, {}, 0), { settings }));
  expect(text).toMatch(/No signal over -80 dBm was detected from 990 MHz to 1\.01 GHz.*Occupancy/);
});

test.each<[string, Settings['limits']]>([
  ['switched off', [line(-70, { enabled: false })]],
  ['raised', [line(-20)]],
  ['removed', []],
])('a limit that failed and was then %s stays in the report', async (_, limits) => {
  const failed =
    /The earlier limit “Flat” was not met\. This upper limit of -70 dBm, from 995 MHz to 1\.005 GHz, failed in 3 of 3 observations, at worst by 20\.0 dB/;
  const items = [-50, -50, -50, -30, -30].map((level, sweep) => sweepItem({ 1000: level }, at(sweep)));
  const settings = [recordedAt(at(0), { limits: [line(-70)] }), recordedAt(at(3), { limits })];
  const { text, warnings } = await reportOf(recordingOf(items, { settings }));
  expect(text).toMatch(failed);
  expect(text).toContain('It was in force from 00:00:00 to 00:00:02.');
  expect(warnings).toContainEqual(expect.stringContaining('“Flat” was switched off, changed or removed'));

  const window = await scripted({ limits: [line(-70)] });
  await window.sweep({ 1000: -50 }, { 1000: -50 }, { 1000: -50 });
  await window.call('set', { limits });
  await window.sweep({ 1000: -30 });
  expect(await rendered(window)).toMatch(failed);
  await window.call('set', { limits: [line(-70)] });
  expect(await rendered(window)).not.toMatch(/The earlier limit “Flat” was not met/);
});

test('a test of adjacent channels that failed and was switched off stays in the report', async () => {
  const acpr = {
    channel: { lowHz: 999.5e6, highHz: 1000.5e6 },
    adjacent: [{ offsetHz: 2e6, widthHz: 1e6, limitDbc: -30 }],
  };
  const tones = { 1000: -20, 1002: -40 };
  const failed = /The limits of “ACPR” were not met\. The worst excess was 10\.0 dB.*later switched off/;
  const settings = [recordedAt(at(0), acpr), recordedAt(at(12), {})];
  expect((await reportOf(recordingOf(sweeps(14, tones, 0), { settings }))).text).toMatch(failed);

  const window = await scripted(acpr);
  await window.sweep(...Array.from({ length: 12 }, () => tones));
  await window.call('set', { adjacent: [] });
  expect(await rendered(window)).toMatch(failed);
});

test('only the ranges that were covered are named', async () => {
  const { power } = sweepOf({}, 0);
  const gapped = { startHz: 400e6, power: power.fill(NaN, 51, 150), flags: ['missing-bins' as const] };
  const items = [...sweeps(2, { 1000: -50 }, 0), sweepItem({}, at(2), gapped)];
  const recording = recordingOf(items, { events: [{ kind: 'settings', timeMs: at(2), text: 'Retuned.' }] });
  const { text } = await reportOf(recording);
  expect(text).toContain('found from 400 MHz to 405 MHz, from 415 MHz to 420 MHz and from 990 MHz to 1.01 GHz');
  expect(text).toContain('Frequencies 400 MHz to 405 MHz, 415 MHz to 420 MHz and 990 MHz to 1.01 GHz');
  const megahertz = (await tunedRanges(recording))?.flatMap(({ lowHz, highHz }) => [lowHz / 1e6, highHz / 1e6]);
  expect(megahertz).toEqual([400, 405, 415, 420, 990, 1010]);
  expect(await tunedRanges(recordingOf(items))).toBeNull();
});

test('a shaped line is given by its least and its most, and by each of its pieces', () => {
  const points: [number, number][] = [
    [30e6, -36],
    [88e6, -36],
    [108e6, -54.5],
    [1e9, -30],
  ];
  expect(describeLine(flatLimit(0, { points, breaks: [2] }))).toBe(
    'upper limit between -54.5 and -30 dBm, from 30 MHz to 88 MHz and from 108 MHz to 1 GHz',
  );
});

test('the window reports an emitter only once the user has asked for it', async () => {
  const window = await scripted({ channel: { lowHz: 999.5e6, highHz: 1000.5e6 } });
  await window.call('setPosition', { place: { latitude: 48, longitude: 11 } });
  await window.sweep(...Array.from({ length: 12 }, () => ({ 1000: -50 })));
  expect(await rendered(window)).not.toContain('emitter');
  await window.call('locate');
  expect(await rendered(window)).toContain('No emitter was located');
});

function standardAt(centerHz: number) {
  const standard = BUILT_IN_STANDARDS.find(({ id }) => id.includes('lte'))!;
  const setUp = setUpStandard(standard, { centerHz }, 5e6);
  return { standard: setUp.standard, channel: setUp.channel, adjacent: setUp.adjacent };
}

test('a standard that has followed the channel names the one that was measured', async () => {
  const settings = [recordedAt(at(0), { ...standardAt(1842.5e6), channel: { lowHz: 999.5e6, highHz: 1000.5e6 } })];
  const { text } = await reportOf(recordingOf(sweeps(3, { 1000: -20 }, 0), { settings }));
  expect(text).toContain('Channel 1 GHz, 1 MHz wide');
  expect(text).not.toMatch(/1\.842|1842/);
});

test("a cut file's report gives the reason without a remedy, and not in every row", async () => {
  const adjacent = [2e6, 4e6, 6e6].map((offsetHz) => ({ offsetHz, widthHz: 1e6, limitDbc: -30 }));
  const settings = [recordedAt(at(0), { channel: { lowHz: 999.5e6, highHz: 1000.5e6 }, adjacent })];
  const path = await fileOf(sweeps(40, { 1000: -20 }, 0), { settings });
  truncateSync(path, statSync(path).size - 20);
  const recording = await openRecording(path);
  const { text } = await reportOf(recording).finally(() => recording.close());
  expect(text.slice(text.indexOf('Findings')).match(/A part of the file was cut off/g)).toHaveLength(1);
  expect(text).not.toMatch(/Get the whole file|text file/);
});

test('the reason of every flag loses its remedy, and keeps its cause', () => {
  for (const reason of (Object.keys(FLAGS) as Flag[]).map(reasonOfFlag).filter(Boolean)) {
    expect(withoutRemedies(reason)).toBe(reason.slice(0, reason.indexOf('. ') + 1));
  }
});

test('in a run, a signal whose frequency was observed once is not called steady', async () => {
  const items = [sweepItem({ 1000: -50 }, at(-1), { startHz: 2340e6 }), ...sweeps(5, { 1000: -50 }, 0)];
  const { signals } = await findSignals(recordingOf(items));
  expect(signals).toMatchObject([
    { kind: 'steady', occupancy: 1 },
    { kind: 'unresolved', occupancy: null, reason: expect.stringContaining('only once') },
  ]);
});
