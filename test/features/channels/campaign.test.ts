import { describe, expect, test } from 'vitest';
import { measureChannels } from '../../../src-main';
import { layoutOf, MinuteMeter } from '../../../src-main/features/monitor/minute-meter';
import type { MonitorBand } from '../../../src-shared/features/monitor/plan';
import { noiseFloor } from '../../../src-shared/measure/noise-floor';
import { keyed, measure, morning, plan, START_MS, sweeps } from '../../support/channels';
import { recordedAt, recordingOf, type Tones } from '../../support/recordings';

test('each channel has its levels, its share and its last activity', async () => {
  const found = await measure(sweeps(40, keyed));
  expect(found).toMatchObject({
    observations: 40,
    revisitS: 1,
    threshold: expect.closeTo(-94, 3),
    band: { occupancy: 1.25 / 4 },
  });
  expect(found.channels.map(({ occupancy }) => occupancy)).toEqual([0, 0.25, 0, 1]);
  // Ten bins of -100 dBm, and a tone of -60 dBm for a quarter of the time.
  expect(found.channels[0]).toMatchObject({ level: expect.closeTo(-90, 2), lastActiveMs: null, occupancyLow: 0 });
  expect(found.channels[1]).toMatchObject({
    level: expect.closeTo(-66, 1),
    maxLevel: expect.closeTo(-60, 1),
    lastActiveMs: START_MS + 36_000,
    busyHour: null,
  });
});

test('a fixed threshold is in the levels of the recorded offset', async () => {
  const recording = recordingOf(sweeps(40, keyed), { settings: [recordedAt(START_MS, { offsetDb: 10 })] });
  const { channels, threshold } = await measureChannels(recording, { plan, threshold: -55 });
  expect([threshold, ...channels.map(({ occupancy }) => occupancy)]).toEqual([-55, 0, 0.25, 0, 0]);
  expect(channels[1].maxLevel).toBeCloseTo(-50, 1);
});

test('there is a figure for every 15 minutes, and a busy hour', async () => {
  const { channels, band, quartersOf } = await measure(morning());
  expect(quartersOf(channels[1]).map(({ occupancy }) => occupancy)).toEqual(
    [1, 1, 5, 5, 5, 5, 1, 1].map((tenths) => expect.closeTo(tenths / 10, 6)),
  );
  expect(channels[1].busyHour).toEqual({ fromMs: START_MS + 30 * 60_000, occupancy: 0.5, isUpperBound: true });
  expect(band.busyHour).toEqual({ fromMs: START_MS + 30 * 60_000, occupancy: 0.125, isUpperBound: true });
  expect(band.quarters[2]).toMatchObject({ observations: 30, occupancy: 0.125 });
});

test('a busy hour does not reach over a pause', async () => {
  const found = await measure(morning().filter((_, at) => at < 95 || at >= 115));
  expect(found).toMatchObject({
    revisitS: 30,
    longestGapS: 630,
    band: { busyHour: { fromMs: START_MS + 60 * 60_000 } },
  });
});

test('a scanning receiver gives one point a channel, and each is judged by itself', async () => {
  const rasters = [{ firstCenterHz: 1000e6, stepHz: 100e3, count: 6 }];
  const items = sweeps(
    3,
    () => ({ 1000: -50, 1000.1: -85, 1000.2: -50, 1000.4: -50 }),
    () => ({ rbwHz: 60e3 }),
  );
  const { channels } = await measure(items, { plan: { ...plan, rasters } });
  expect(channels.map(({ occupancy }) => occupancy)).toEqual([1, 1, 1, 0, 1, 0]);
  expect(channels[1].level).toBeCloseTo(-85, 3);
});

describe('an occupancy is withheld', () => {
  const raised = (at: number) => (at < 20 ? {} : { power: new Float32Array(201).fill(1e-8).fill(1e-5, 120, 121) });
  const gap = () => ({ power: new Float32Array(201).fill(1e-10).fill(1e-6, 120, 121).fill(NaN, 100, 106) });
  test.each<[string, Parameters<typeof sweeps>]>([
    ['overloaded', [40, keyed, (at) => ({ flags: at % 4 ? [] : ['overload'] })]],
    ['A hold', [40, keyed, () => ({ flags: ['max-hold'] })]],
    ['One observation', [1, keyed]],
    ['wider than the channel', [40, keyed, () => ({ rbwHz: 3e6 })]],
    ['outside what was measured', [40, keyed, () => ({ startHz: 2e9 })]],
    ['Too little of it', [40, keyed, gap]],
    ['whole span moved', [40, keyed, raised]],
    ['Nothing stood out', [40, () => ({})]],
    ['own centre', [40, () => ({ 1000: -60 }), () => ({ spikeHz: 1000e6 })]],
  ])('with “%s”', async (reason, args) => {
    const { channels, warnings, quartersOf } = await measure(sweeps(...args));
    expect(channels[1]).toMatchObject({
      occupancy: null,
      occupancyHigh: null,
      reason: expect.stringContaining(reason),
    });
    expect(warnings.join()).toContain(reason);
    expect(quartersOf(channels[1]).filter(({ occupancy }) => occupancy !== null)).toEqual([]);
  });

  test('where most points are busy, until a threshold is fixed', async () => {
    const power = Float32Array.from({ length: 20 }, (_, bin) => (bin % 4 ? 1e-6 : 1e-10));
    const items = sweeps(5, keyed, () => ({ power, startHz: 999e6, binHz: 1e6, rbwHz: 1e6 }));
    expect((await measure(items)).channels[1].reason).toContain('Too much of the span is busy');
    expect((await measure(items, { threshold: -80 })).channels.map(({ occupancy }) => occupancy)).toEqual([0, 1, 1, 1]);
  });

  test('for the time in which a scan steered the receiver', async () => {
    const settings = [recordedAt(START_MS, {}), recordedAt(START_MS + 20_000, { isScanning: true })];
    const items = sweeps(40, (at) => keyed(at < 20 ? at : 0));
    expect((await measureChannels(recordingOf(items, { settings }), { plan })).channels[1]).toMatchObject({
      occupancy: 0.25,
      observations: 20,
    });
  });
});

test('an idle band reads 0 under a fixed threshold, and one in the noise is called so', async () => {
  const idle = sweeps(40, () => ({}));
  expect(await measure(idle, { threshold: -90 })).toMatchObject({ band: { occupancy: 0 }, warnings: [] });
  expect((await measure(idle, { threshold: -105 })).warnings.join()).toContain('noise was counted as busy');
});

test("a sensor's minute has the same shares, and none where the whole band rose", () => {
  const minuteOf = (items: ReturnType<typeof sweeps>) => {
    const spectra = items.flatMap((item) => (item.kind === 'spectrum' ? item.spectrum : []));
    const band = { name: 'A', startHz: 999e6, stopHz: 1002e6, channelHz: 1e6 } as MonitorBand;
    const meter = new MinuteMeter(band, layoutOf(band, spectra[0], false), START_MS);
    for (const spectrum of spectra) meter.add(spectrum, noiseFloor(spectrum.power));
    return [...meter.result().occupancy];
  };
  expect(minuteOf(sweeps(40, keyed))).toEqual([0, 0.25, 0, 1]);
  const filled = (at: number) => (at < 20 ? {} : { power: new Float32Array(201).fill(1e-8) });
  expect(minuteOf(sweeps(40, keyed, filled))).toEqual([NaN, NaN, NaN, NaN]);
});

test('a share is one of the time, though the sweeps slow down', async () => {
  // Busy for 4 minutes, seen every 2 s, and then free for an hour, seen every 30 s.
  const timeS = (at: number) => (at < 120 ? 2 * at : 240 + 30 * (at - 120));
  const { channels, quartersOf } = await measure(
    sweeps(
      240,
      (at): Tones => (at < 120 ? { 1000: -60 } : { 1002: -70 }),
      (at) => ({ timeMs: START_MS + 1000 * timeS(at) }),
    ),
  );
  expect(channels[1].occupancy).toBeCloseTo(4 / 64, 6);
  expect(quartersOf(channels[1])[0].occupancy).toBeCloseTo(4 / 15, 6);
  expect(channels[1].busyHour?.occupancy).toBeCloseTo(4 / 60, 6);
});

test('a sweep between two pauses counts as one', async () => {
  const timeMs = (at: number) => START_MS + 1000 * at + 600_000 * (Number(at >= 18) + Number(at >= 19));
  const tonesAt = (at: number): Tones => (at >= 16 && at < 24 ? { 1000: -60 } : { 1002: -70 });
  expect((await measure(sweeps(40, tonesAt, (at) => ({ timeMs: timeMs(at) })))).channels[1].occupancy).toBe(0.2);
});
