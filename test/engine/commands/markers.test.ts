import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS, type Marker } from '../../../src-shared/contract/settings';
import { seededRandom } from '../../../src-shared/random';
import { toDb } from '../../../src-shared/units';
import { live, peakLevel, reads, until } from '../../support/engine';
import { within } from '../../support/near';
import { rounded, scripted, tracesOf } from '../../support/scripted';
import { tone } from '../../support/signals';

const TONES = { 992: -50, 994: -95, 996: -60, 1000: -30.4, 1004: -55, 1008: -40 };
const markersOf = (...markers: Partial<Marker>[]) =>
  DEFAULT_SETTINGS.markers.map((_, index): Marker | null =>
    markers[index] ? { kind: 'normal', frequencyHz: 1e9, trace: 0, widthHz: 1e6, ...markers[index] } : null,
  );

test('searches step by level or by frequency, past what is close to the noise or under the threshold', async () => {
  const window = await scripted({ peakExcursionDb: 3 });
  await window.sweep(TONES);
  const visit = async (...steps: ('peak' | 'next' | 'left' | 'right')[]) => {
    const placesMhz = [];
    for (const to of steps) {
      await window.call('searchPeak', { marker: 1, to });
      placesMhz.push(rounded(window.state.settings.markers[1]!.frequencyHz / 1e6));
    }
    return placesMhz;
  };
  expect(await visit('peak', 'next', 'next', 'next')).toEqual([1000, 1008, 992, 1004]);
  expect(await visit('left', 'left', 'left', 'right')).toEqual([1000, 996, 992, 996]);
  expect(window.state.settings.markers[0]).toBeNull();
  expect(window.readouts!.peaks).toHaveLength(6);
  await window.call('set', { peakExcursionDb: 6 });
  await window.look();
  expect(window.readouts!.peaks).toHaveLength(5);
  await window.call('set', { peakThreshold: -52 });
  expect(await visit('peak', 'right')).toEqual([1000, 1008]);
  await expect(visit('right')).rejects.toThrow('no further peak');
  await window.look();
  expect(window.readouts!.peaks.map(({ level }) => rounded(level))).toEqual([-30.4, -40, -50]);
});

const markerMhz = ({ state }: Awaited<ReturnType<typeof scripted>>, index = 0) =>
  rounded(state.settings.markers[index]!.frequencyHz / 1e6);

test('a new marker steps on from the highest peak, and past the signals that have a marker', async () => {
  const window = await scripted();
  await window.sweep(TONES);
  for (const marker of [0, 1]) await window.call('searchPeak', { marker, to: 'next' });
  await window.call('searchPeak', { marker: 2, to: 'left' });
  expect([0, 1, 2].map((index) => markerMhz(window, index))).toEqual([1008, 992, 996]);
});

test('the ripple of a wide carrier is one row, and one step', async () => {
  const random = seededRandom(1);
  const rippled = (): Record<number, number> => ({
    ...Object.fromEntries(Array.from({ length: 60 }, (_, bin) => [(9930 + bin) / 10, -50 + toDb(-Math.log(random()))])),
    1005: -60,
  });
  const window = await scripted();
  await window.sweep(...Array.from({ length: 12 }, rippled));
  expect(window.readouts!.peaks).toMatchObject([{ widthHz: within(6e6, 150e3) }, { frequencyHz: 1005e6 }]);
  await window.call('placeMarker', { marker: 0, frequencyHz: 993.5e6, reachHz: 0 });
  await window.call('searchPeak', { marker: 0, to: 'right' });
  expect(markerMhz(window)).toBe(1005);
});

test('in a run, Peak passes over a hop for a steady signal and says so; stopped, it takes the hop', async () => {
  const window = await scripted();
  await window.sweep(...[992, 995, 998, 1001].map((mhz) => ({ [mhz]: -30, 1007: -60 })));
  expect(window.readouts!.peaks.map(({ isPassing }) => isPassing)).toEqual([true, false]);
  await window.call('searchPeak', { marker: 0, to: 'peak' });
  expect(markerMhz(window)).toBe(1007);
  expect(window.notices.at(-1)).toMatch(/stronger signal at 1\.001.* GHz comes and goes/);
  await window.call('run', { running: false });
  await window.call('searchPeak', { marker: 0, to: 'peak' });
  expect(markerMhz(window)).toBe(1001);
});

test('a click snaps to the peak in its reach, and a marker sets the centre and the reference level', async () => {
  const window = await scripted({ markers: markersOf({ kind: 'tracking' }) });
  await window.sweep(TONES);
  await expect(window.call('markerTo', { marker: 1, to: 'center' })).rejects.toThrow('Place a marker');
  await window.call('markerTo', { marker: 0, to: 'reference' });
  expect(window.state.settings.referenceLevel).toBe(-30);
  await window.call('placeMarker', { marker: 0, frequencyHz: 1004.33e6, reachHz: 0 });
  expect(window.state.settings.markers[0]).toMatchObject({ kind: 'normal', frequencyHz: 1004.33e6 });
  await window.call('placeMarker', { marker: 0, frequencyHz: 1004.33e6, reachHz: 500e3 });
  await window.call('markerTo', { marker: 0, to: 'center' });
  expect(window.state.settings.centerHz).toBe(1004e6);
});

test('each marker reads its own trace, a tracking one follows the peak, and one off the trace reads nothing', async () => {
  const window = await scripted({
    traces: tracesOf('write', 'max'),
    markers: markersOf(
      { trace: 1 },
      { kind: 'tracking' },
      { kind: 'delta', frequencyHz: 1005e6 },
      { kind: 'band', frequencyHz: 1005e6, widthHz: 2e6 },
      { kind: 'noise', frequencyHz: 993e6 },
      { frequencyHz: 1011e6 },
    ),
  });
  await window.sweep({ 1000: -20 }, { 1005: -40, 1005.5: -43, 1007: -45 });
  const [, tracking, delta] = window.readouts!.markers;
  // -40 and -43 dBm add up to -38.24, and -100 dBm in 100 kHz is -150 dBm/Hz.
  expect(window.readouts!.markers.map(({ value }) => rounded(value))).toEqual([-20, -40, -20, -38.24, -150, NaN]);
  expect([tracking.frequencyHz, delta.deltaHz]).toEqual([1005e6, 5e6]);
  await window.call('searchPeak', { marker: 0, to: 'peak' });
  expect(window.state.settings.markers[0]!.frequencyHz).toBe(1e9);
});

test('a click on a carrier that the trace shows only between bursts stays on the carrier', async () => {
  const cover = tone(1e9 + 50e3, -50, { burst: { periodS: 0.5, lengthS: 0.2 } });
  const window = await live([tone(1e9 + 50e3, -80), cover, tone(1e9 - 50e3, -80)], {
    mode: 'realtime',
    spanHz: 300e3,
    persistence: true,
    persistenceDecayS: null,
  });
  await reads(() => peakLevel(window), 0.5, -50);
  const showsCarriers = () => Math.abs(peakLevel(window)! + 80) < 0.5;
  await until(async () => {
    await window.call('run', { running: true });
    await until(showsCarriers);
    await window.call('run', { running: false });
    await until(() => !window.state.running);
    return showsCarriers();
  });
  const aim = { level: -80, reachDb: 2 };
  await window.call('placeMarker', { marker: 0, frequencyHz: 1e9 + 50e3, reachHz: 2e3, aim });
  await window.call('placeMarker', { marker: 1, frequencyHz: 1e9 - 50e3, reachHz: 2e3, aim });
  const [covered, constant] = window.state.settings.markers;
  expect(covered!.layerLevel).toBeWithin(1.5, -80);
  expect(constant!.layerLevel).toBeUndefined();
});

test('a typed level with no layer of persistence is refused', async () => {
  const window = await scripted({ persistence: true });
  await window.sweep({ 1000: -50 });
  const aim = { level: -70, reachDb: 0 };
  await expect(window.call('placeMarker', { marker: 0, frequencyHz: 1e9, reachHz: 0, aim })).rejects.toThrow(
    'no layer',
  );
});

test('a noise marker stays on the trace, whatever layer is aimed at', async () => {
  const window = await scripted({ persistence: true, persistenceDecayS: null, markers: markersOf({ kind: 'noise' }) });
  await window.sweep({ 1000: -50 }, {});
  await window.call('placeMarker', { marker: 0, frequencyHz: 1e9, reachHz: 0, aim: { level: -50, reachDb: 2 } });
  expect(window.state.settings.markers[0]!.layerLevel).toBeUndefined();
});
