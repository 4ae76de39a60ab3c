import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS, type Settings } from '../../../src-shared/contract/settings';
import { rangeAround } from '../../../src-shared/spectrum';
import { startWindow, until } from '../../support/engine';
import { fileOf, samplesItem, sweepItem } from '../../support/recordings';
import { rounded, scripted, START_MS } from '../../support/scripted';
import { noise, phasor } from '../../support/signals';
import { CENTER_HZ, rawFile, windowOn } from '../../support/time-files';

/** Pulses of -20 dBFS at 2 ms and -40 dBFS at 6 ms, over -80. */
const pulses = (timeUs: number) => [{ 2: 0.1, 6: 0.01 }[Math.floor(timeUs / 1000)] ?? 1e-4, 0];
const BOX = { fromMs: 0, toMs: 10, range: rangeAround(CENTER_HZ, 1e6) };
const timeMarkersOf = (...markers: Settings['timeMarkers']) =>
  DEFAULT_SETTINGS.timeMarkers.map((_, index) => markers[index] ?? null);

async function onBox() {
  const window = await windowOn(rawFile(20_000, pulses));
  await window.call('select', { stretch: BOX });
  await window.call('showBox', { shown: true });
  await until(() => window.picture!.zeroSpan);
  return window;
}

test('a pass shows only for the channel and the mode that it was taken in, and Auto scale fits it', async () => {
  const window = await scripted({ mode: 'zerospan', referenceLevel: -60 });
  const show = async (fromMs: number) => {
    await window.send(samplesItem(fromMs, fromMs + 12, (timeUs) => pulses(timeUs % 12_000), { centerHz: 1e9 }));
    await until(() => window.picture!.zeroSpan);
  };
  await show(0);
  await window.call('autoScale');
  expect(window.state.settings.referenceLevel).toBe(-10);
  await window.call('set', { mode: 'realtime' });
  await window.call('set', { mode: 'zerospan' });
  expect((await window.look()).zeroSpan).toBeNull();
  await show(12);
  await window.call('set', { zeroSpanBandwidthHz: 500e3 });
  expect((await window.look()).zeroSpan).toBeNull();
});

test('a box scales itself, and its markers track, stay deltas when moved, and heed the threshold', async () => {
  const window = await onBox();
  const timeMarkers = timeMarkersOf({ kind: 'tracking', timeS: 0 }, { kind: 'delta', timeS: 0 });
  await window.call('set', { timeMarkers, peakThreshold: -30, referenceLevel: -90 });
  await window.call('placeTimeMarker', { marker: 1, timeS: 6.5e-3, reachS: 0 });
  await until(() => window.picture!.zeroSpan!.markers[1]?.timeS > 6e-3);
  const { markers, peaks, top } = window.picture!.zeroSpan!;
  expect([markers[0].values[0], markers[1].delta!.values[0]].map(rounded)).toEqual([-20, -20]);
  expect([peaks.length, top]).toEqual([1, -10]);
});

test('the frequency of what is weak is hidden, unless that is switched off', async () => {
  const window = await onBox();
  for (const [hideBelowDb, offsetHz] of [
    [20, NaN],
    [null, 0],
  ] as const) {
    window.picture = null;
    await window.call('set', { zeroSpanView: 'frequency', hideBelowDb });
    await until(() => window.picture?.zeroSpan?.quantity === 'frequency');
    expect(rounded(window.picture!.zeroSpan!.series[0].values[10])).toBe(offsetHz);
  }
});

test('a box leaves the screen with its mode or its source, and for an average', async () => {
  const window = await onBox();
  const isGoneAfter = async (action: () => Promise<unknown>) => {
    await window.call('select', { stretch: BOX });
    await window.call('showBox', { shown: true });
    await until(() => window.picture!.zeroSpan?.zero === 'box');
    await action();
    await until(() => window.picture!.zeroSpan?.zero !== 'box');
  };
  await isGoneAfter(() => window.call('measureSelection'));
  await isGoneAfter(() => window.call('set', { mode: 'zerospan' }));
  await expect(window.call('showBox', { shown: true })).rejects.toThrow('Zero span has no boxes');

  // A box that is still being read when the mode changes never shows.
  await window.call('set', { mode: 'realtime' });
  const showing = window.call('showBox', { shown: true });
  await new Promise(setImmediate);
  await Promise.all([showing, window.call('set', { mode: 'zerospan' })]);
  await window.call('set', { timeDetector: 'peak' });
  await until(() => window.picture!.zeroSpan?.detector === 'peak');
  expect(window.picture!.zeroSpan!.zero).toBe('start');

  await window.call('set', { mode: 'realtime' });
  const file = await fileOf([sweepItem({}, 0)]);
  await isGoneAfter(() => window.call('open', { file }));
});

test('bursts are sought only in the stretch that is selected', async () => {
  const next = noise(3);
  const bursts = (timeUs: number) => phasor(timeUs / 8, timeUs % 20_000 >= 18_000 ? 0.1 : 0);
  const window = await windowOn(rawFile(100_000, bursts, () => next().map((part) => 1e-3 * part)));
  await window.call('select', { stretch: { fromMs: 25, toMs: 70 } });
  expect((await window.call('findBursts')).bursts.map(({ startS }) => rounded(1000 * startS))).toEqual([38, 58]);
});

test('a box of thousands of sweeps is read only when asked twice', async () => {
  const window = await startWindow();
  const sweeps = Array.from({ length: 2100 }, (_, index) => sweepItem({ 1000: -40 }, START_MS + index));
  await window.call('open', { file: await fileOf(sweeps) });
  await window.call('select', { stretch: { fromMs: START_MS, toMs: START_MS + 2100, range: rangeAround(1e9, 1e6) } });
  expect(await window.call('readBox')).toBeNull();
  expect(await window.call('readBox', { evenIfLong: true })).toMatchObject({ sweeps: 2100 });
});

test('in a run of sweeps, what needs samples says so', async () => {
  const window = await scripted();
  await window.sweep({}, {});
  await expect(window.call('showBox', { shown: true })).rejects.toThrow('Drag a box');
  await expect(window.call('placeTimeMarker', { marker: 0, timeS: 0, reachS: 0 })).rejects.toThrow('no trace yet');
  await expect(window.call('findBursts')).rejects.toThrow('No samples are held');
  await window.call('select', { stretch: { fromMs: START_MS, toMs: START_MS + 100, range: rangeAround(1e9, 1e6) } });
  await expect(window.call('showBox', { shown: true })).rejects.toThrow('Sweeps have none');
});

test("an analyzer's I and Q are in millivolts across 50 Ω", async () => {
  const window = await scripted({ mode: 'zerospan', zeroSpanView: 'iq' });
  // -20 dBm is 31.62 mV at the peak.
  await window.send(samplesItem(0, 12, () => [0.1, 0], { centerHz: 1e9 }));
  await until(() => window.picture!.zeroSpan);
  const { valueUnit, series } = window.picture!.zeroSpan!;
  expect([valueUnit, rounded(series[0].values[100])]).toEqual(['mV', 31.62]);
});
