import { openSync, closeSync, readFileSync, writeSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { Settings } from '../../../src-shared/contract/settings';
import { rangeAround } from '../../../src-shared/spectrum';
import { opened, startWindow, until, type Window } from '../../support/engine';
import { fileOf, recordedAt, sweepItem } from '../../support/recordings';
import { flatLimit, rounded, START_MS } from '../../support/scripted';
import { phasor } from '../../support/signals';
import { FACTS, rawFile, windowOn } from '../../support/time-files';

/** Ten seconds apart, so that none plays unasked. */
const sweeps = (...all: Record<number, number>[]) =>
  all.map((tones, index) => sweepItem(tones, START_MS + 1e4 * index));
const seekTo = (window: Window, index: number) => window.call('seek', { timeMs: START_MS + 1e4 * index });

async function surveyedWith(window: Window, settings: Partial<Settings>) {
  await window.call('set', settings);
  await until(() => window.state.survey.share === 1);
  return window.state.verdicts;
}

test('a file with no scale gets one that rises with its peaks, until the user sets another. Preset fits it again', async () => {
  const window = await opened(await fileOf(sweeps({ 1000: -62 }, { 1000: -12 }, { 1000: 18 })));
  const isPeakJustUnderTop = (level: number) => {
    const { referenceLevel, dbPerDivision } = window.state.settings;
    return referenceLevel > level && referenceLevel <= level + 2 * dbPerDivision;
  };
  expect(isPeakJustUnderTop(-62)).toBe(true);
  await seekTo(window, 1);
  expect(isPeakJustUnderTop(-12)).toBe(true);
  await window.call('set', { referenceLevel: -50 });
  await seekTo(window, 2);
  expect(window.state.settings.referenceLevel).toBe(-50);
  await window.call('loadPreset', { name: null });
  expect(isPeakJustUnderTop(18)).toBe(true);
});

test("zero span raises a file's scale to the power of its whole channel, but not over the user's", async () => {
  // A sweep of the tone across the band puts little power in any one bin.
  const window = await windowOn(rawFile(20_000, (n) => phasor((n * n) / 4000)));
  expect(window.state.settings.referenceLevel).toBeLessThanOrEqual(0);
  await window.call('set', { mode: 'zerospan' });
  await until(() => window.picture!.zeroSpan);
  expect(window.picture!.zeroSpan!.top).toBeGreaterThan(0);
  await window.call('set', { referenceLevel: -20 });
  await window.call('seek', { timeMs: 5 });
  expect(window.state.settings.referenceLevel).toBe(-20);
});

test("a file's verdicts are reached anew when the channel of a mask, or the transmitter's test, changes", async () => {
  const window = await opened(await fileOf(sweeps({ 995: -20, 1000: -30, 1005: -70 })));
  const points: [number, number][] = [
    [4e6, -30],
    [6e6, -30],
  ];
  const limits = [flatLimit(0, { unit: 'dBc', points })];
  const marginOf = async (settings: Partial<Settings>) =>
    rounded((await surveyedWith(window, settings)).limits[0]?.marginDb);
  expect(await marginOf({ limits, channel: rangeAround(1000e6, 1e6) })).toBe(10);
  expect(await marginOf({ channel: rangeAround(995e6, 1e6) })).toBe(-20);
  const { emissions } = await surveyedWith(window, { adjacent: [{ offsetHz: 3e6, widthHz: 1e6, limitDbc: -40 }] });
  expect(emissions).toMatchObject({ passed: true });
});

test('damage stops the replay and the scan, and both say so', async () => {
  const file = await fileOf([0, 1, 2].map((index) => sweepItem({}, START_MS + index)));
  const handle = openSync(file, 'r+');
  writeSync(handle, '?', readFileSync(file).lastIndexOf('{"startHz"'));
  closeSync(handle);
  const window = await startWindow();
  await window.call('open', { file });
  await until(() => window.state.survey.share === 1);
  expect(window.state).toMatchObject({ running: false, source: { warnings: [expect.stringMatching('Only part')] } });
  expect(window.notices).toEqual(Array(2).fill(expect.stringMatching('A sweep is not valid')));
});

test('an average says what it left out, and a seek ends it', async () => {
  const items = [...sweeps({ 1000: -30 }, { 1000: -60 }), sweepItem({}, START_MS + 3e4, { rbwHz: 2e5, binHz: 2e5 })];
  const window = await opened(await fileOf(items, { settings: [recordedAt(START_MS, {})] }));
  await window.call('measureSelection');
  expect(window.notices).toEqual([expect.stringMatching('most common')]);
  await seekTo(window, 1);
  // A change that needs analysis would bring back an average that was still wanted.
  await window.call('set', { fftEngine: 'simd' });
  await until(() => !window.state.task);
  await window.call('exportFailures', { file: `${window.folder}/failures.csv` });
  expect(window.state.timeline!.averaged).toBeNull();
});

test('a file refuses a gate that it cannot follow, and says when it cannot give an RBW', async () => {
  const window = await windowOn(rawFile(20_000, () => [1, 0]));
  const gate = { enabled: true, periodS: 5e-3, originMs: 0, delayS: 0, lengthS: 1e-3 };
  await expect(window.call('set', { gate, rbwHz: 300 })).rejects.toThrow('Use an RBW of');
  await window.call('set', { rbwHz: 10 });
  await until(() => window.state.applied.notes.rbwHz?.includes('no finer RBW'));
});

test('a click on a row outside the gate leaves a gated frame on screen, with no error', async () => {
  const window = await windowOn(rawFile(100_000, () => [1, 0]));
  await window.call('set', { gate: { enabled: true, periodS: 20e-3, originMs: 0, delayS: 0, lengthS: 1e-3 } });
  await window.call('showRow', { fromMs: 10, toMs: 11 });
  await until(() => window.picture!.flags.includes('gated'));
  expect(window.state.timeline!.averaged).toBeNull();
});

test('a trigger that does not fire in the rest of a file is sought from its start', async () => {
  const window = await startWindow();
  await window.call('open', { file: rawFile(60_000, (n) => [n >= 5000 && n < 6000 ? 1 : 1e-3, 0]), ...FACTS });
  await window.call('playback', { playing: false });
  await window.call('seek', { timeMs: 30 });
  await window.call('set', { mode: 'zerospan', zeroSpanTrigger: -10 });
  await until(() => rounded(window.picture!.zeroSpan?.zeroMs) === 5);
});
