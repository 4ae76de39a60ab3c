// Every moment keeps the offset and the tables that were in force when it was taken.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as lib from '../../../src-main';
import { frameOfSweep } from '../../../src-main/engine/analysis/spectrum-stage';
import { Recent } from '../../../src-main/engine/live/recent';
import { fillSurvey, Survey, surveyFor } from '../../../src-main/engine/survey/survey';
import { Change } from '../../../src-main/engine/settings/effects';
import { pastCorrector } from '../../../src-main/recording/recorded-corrections';
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { FixLog } from '../../../src-shared/fix-log';
import type { Correction } from '../../../src-shared/measure/corrections';
import { opened, until, type Window } from '../../support/engine';
import { cli } from '../../support/files';
import {
  fileOf,
  IQ_CENTER_HZ,
  recordedAt,
  recordingOf,
  samplesItem,
  sweepItem,
  sweepOf,
} from '../../support/recordings';
import { rounded, scripted, START_MS, tracesOf } from '../../support/scripted';
import { look } from '../../support/waterfall';
import { trackOf } from '../../../src-main/engine/survey/track';

const table = (kind: Correction['kind'], valueDb: number): Correction => ({
  name: `${kind} ${valueDb}`,
  kind,
  enabled: true,
  points: [0, 9e9].map((hz) => [hz, valueDb]),
});
/** A third of the time as it is, and two thirds 20 dB up: 10·log10((1 + 2·100) / 3). */
const MEAN_RISE_DB = 18.26;
const CHANGES = [
  ['an offset', { offsetDb: 20 }],
  ['a cable', { corrections: [table('loss', 20)] }],
] as const satisfies [string, object][];
const TONE = { 1000: -55 };
const BOX = { fromMs: START_MS - 1, toMs: START_MS + 250, range: { lowHz: 999.75e6, highHz: 1000.25e6 } };

const peakOf = async (window: Window, level: number) => until(() => rounded(window.readouts?.peaks[0].level) === level);

const sweepsFile = (change: object) =>
  fileOf(
    [0, 100, 200].map((ms) => sweepItem(TONE, START_MS + ms)),
    { settings: [recordedAt(START_MS, {}), recordedAt(START_MS + 100, change)] },
  );

test.each(CHANGES)('live, holds, the past, Average and the waterfall keep %s of their time', async (_, change) => {
  const window = await scripted({ traces: tracesOf('write', 'max', 'min', 'average'), waterfallTimeS: 1 });
  await window.sweep(TONE);
  await window.call('set', change);
  expect(await window.levelsAt(1000)).toEqual([-55, -55, -55, -55]);
  expect(window.picture!.corrections).toEqual({ offsetDb: 0, tables: [], isMixed: false });
  await window.sweep(TONE, TONE);
  expect(await window.levelsAt(1000)).toEqual([-35, -35, -55, rounded(MEAN_RISE_DB - 55)]);
  expect(window.picture!.corrections.isMixed).toBe(true);
  const { rows } = await look(window, { waterfallRows: 10 });
  expect(rows.slice(-3).map(({ levels }) => Math.round(Math.max(...levels)))).toEqual([-55, -35, -35]);

  await window.call('seek', { timeMs: START_MS });
  expect(await window.levelsAt(1000)).toEqual([-55, -55, -55, -55]);
  expect(window.picture!.corrections).toEqual({ offsetDb: 0, tables: [], isMixed: false });
  await window.call('measureSelection');
  expect(await window.levelsAt(1000)).toEqual([MEAN_RISE_DB - 55, -35, -55, MEAN_RISE_DB - 55].map(rounded));
  const file = join(window.folder, 'average.csv');
  await window.call('exportTrace', { file, trace: 0 });
  expect(readFileSync(file, 'utf8')).toMatch(/offset_db.*varies/);
});

test.each(CHANGES)('in a file, a box, Average, the command line and a CSV follow %s', async (_, change) => {
  const file = await sweepsFile(change);
  const window = await opened(file);
  await window.call('select', { stretch: BOX });
  expect((await window.call('readBox', { evenIfLong: true }))!.level).toBeCloseTo(MEAN_RISE_DB - 55, 1);
  await window.call('select', { stretch: null });
  await window.call('measureSelection');
  await peakOf(window, rounded(MEAN_RISE_DB - 55));
  const csv = join(window.folder, 'sweeps.csv');
  await window.call('exportSelection', { file: csv });
  for (const path of [file, csv]) {
    const { peaks } = JSON.parse((await cli('analyze', path, '--json')).stdout);
    expect(peaks[0].level).toBeCloseTo(MEAN_RISE_DB - 55, 1);
  }
});

test("a file's holds keep each part's offset as it plays, and what the user adds stays added", async () => {
  const window = await opened(await sweepsFile({ offsetDb: 20 }));
  await window.call('seek', { timeMs: START_MS });
  await window.call('set', { traces: tracesOf('min'), offsetDb: 3, unit: 'dBµV' });
  await window.call('single');
  await until(() => window.state.settings.offsetDb === 23 && window.picture!.corrections.isMixed);
  await peakOf(window, rounded(-55 + 3 + 106.99));
});

test('each moment has its own antenna, and the present one where it had none', async () => {
  const window = await scripted({ traces: tracesOf('write', 'frozen') });
  await window.sweep(TONE);
  await window.call('set', { corrections: [table('antenna-factor', 10)], unit: 'dBµV/m' });
  await window.sweep(TONE);
  await window.call('set', { corrections: [table('antenna-factor', 25)] });
  await window.sweep(TONE);
  for (const [ms, factorDb] of [
    [0, 25],
    [100, 10],
    [200, 25],
  ]) {
    await window.call('seek', { timeMs: START_MS + ms });
    expect((await window.levelsAt(1000))[0]).toBe(rounded(-55 + 106.99 + factorDb));
  }
});

test("a live drive's earlier readings keep their offset", () => {
  const survey = new Survey(DEFAULT_SETTINGS, 'dBm');
  survey.add(frameOfSweep(sweepOf(TONE, START_MS)));
  survey.follow(new Change(DEFAULT_SETTINGS, { ...DEFAULT_SETTINGS, offsetDb: 20 }));
  survey.add(frameOfSweep(sweepOf(TONE, START_MS + 1000)));
  const { levels } = trackOf(survey, FixLog.fixedAt(50, 8), BOX.range);
  expect([...levels].map(Math.round)).toEqual([-55, -35]);
});

test('the reduced past has the offset of its time once, and not twice', async () => {
  const window = await scripted();
  await window.sweep(TONE);
  await window.call('set', { offsetDb: 20 });
  for (const ms of [1000, 2000, 100_000]) await window.sweepWith(TONE, { timeMs: START_MS + ms });
  for (const [ms, level] of [
    [0, -55],
    [1000, -35],
  ]) {
    await window.call('seek', { timeMs: START_MS + ms });
    expect([await window.levelsAt(1000), window.picture!.flags]).toEqual([[level], ['reduced']]);
  }
});

test('a long run forgets other changes of settings before those of the offset', () => {
  const recent = new Recent(
    { info: { model: '', serial: '', firmware: '' }, can: { range: BOX.range, unit: 'dBm' } },
    () => [],
  );
  for (let at = 0; at < 2000; at++) recent.addSettings(recordedAt(at, { offsetDb: at < 10 ? 7 : 0 }));
  expect([5, 50].map((ms) => pastCorrector(recent, DEFAULT_SETTINGS)(ms).gainDb(1e9))).toEqual([7, 0]);
});

/** A tone of -20 dBFS for 30 ms in one block, with the change after 10 ms. */
const iqParts = (change: object): Parameters<typeof recordingOf> => [
  [samplesItem(0, 30, () => [0.1, 0])],
  {
    settings: [{}, change].map((part, at) =>
      recordedAt(10 * at, { mode: 'realtime', centerHz: IQ_CENTER_HZ, spanHz: 1e6, ...part }),
    ),
  },
];

test.each(CHANGES)('samples follow %s within a block, averaged and against time', async (_, change) => {
  const recording = recordingOf(...iqParts(change));
  const { spectrum } = await lib.analyzeRecording(recording, { fftSize: 64 });
  expect(lib.findPeaks(spectrum)[0].level).toBeWithin(0.05, MEAN_RISE_DB - 20);
  const { levels } = await lib.readAgainstTime(recording);
  expect([levels[9990], levels[10_010]].map(rounded)).toEqual([-20, 0]);

  const window = await opened(await fileOf(...iqParts(change)));
  const range = { lowHz: IQ_CENTER_HZ - 1e5, highHz: IQ_CENTER_HZ + 1e5 };
  await window.call('select', { stretch: { fromMs: 5, toMs: 20, range } });
  expect((await window.call('readBox', { evenIfLong: true }))!.level).toBeWithin(0.05, MEAN_RISE_DB - 20);
  await window.call('select', { stretch: { fromMs: 15, toMs: 25, range } });
  await window.call('seek', { timeMs: 0 });
  await window.call('showBox', { shown: true });
  await until(() => window.picture!.zeroSpan);
  expect(window.picture!.zeroSpan!.peakLevel).toBeCloseTo(0, 1);
});

test('a report says that the offset changed, and where a frozen marker is from', async () => {
  const markers = DEFAULT_SETTINGS.markers.with(0, { kind: 'normal', frequencyHz: 1e9, trace: 1, widthHz: 1 });
  const window = await scripted({ traces: tracesOf('write', 'frozen'), markers });
  await window.sweep(TONE);
  await window.call('set', { offsetDb: 20 });
  await window.sweep(TONE);
  const { html } = await window.call('renderReport');
  expect(html).toMatch(/changed along the way[^]*Marker M1: Frozen from/);
});

test('a drive in dBFS shows no step where the gain was lowered, live or recorded', async () => {
  const settings = [40, 20].map((gainDb, at) => recordedAt(START_MS + 1000 * at, { gainDb }));
  const sweeps = [-10, -30].map((level, at) => sweepOf({ 1000: level }, START_MS + 1000 * at, { unit: 'dBFS' }));
  const live = new Survey(settings[0].settings, 'dBFS');
  live.add(frameOfSweep(sweeps[0]));
  live.follow(new Change(settings[0].settings, settings[1].settings));
  live.add(frameOfSweep(sweeps[1]));
  const recording = recordingOf(
    sweeps.map((spectrum) => ({ kind: 'spectrum', spectrum })),
    { settings },
  );
  for (const survey of [live, await fillSurvey(surveyFor(recording, settings[1].settings), recording, {})]) {
    expect([...trackOf(survey, FixLog.fixedAt(50, 8), BOX.range).levels].map(Math.round)).toEqual([-30, -30]);
  }
});
