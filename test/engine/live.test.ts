import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as lib from '../../src-main';
import { DEFAULT_SETTINGS, type Settings } from '../../src-shared/contract/settings';
import { startWindow, until } from '../support/engine';
import { cliJson, fileWith, open, scratch } from '../support/files';
import { blockOf, simulate, tone } from '../support/signals';

async function live(signals: lib.SceneSignal[], settings: Partial<Settings> = {}, options = {}) {
  const simulator = await simulate(signals, { paced: true, ...options });
  const window = await startWindow();
  await window.call('connect', { address: simulator.address });
  await window.call('set', { centerHz: 1e9, spanHz: 20e6, ...settings });
  return Object.assign(window, { simulator });
}
type Window = Awaited<ReturnType<typeof live>>;
const peakLevel = (window: Window) => window.readouts?.peaks[0]?.level;
const reads = (value: () => unknown, tolerance: number, expected: number) =>
  until(() => Math.abs(Number(value() ?? NaN) - expected) <= tolerance);

test.each([
  ['sweep', 1e9, 300e6, 'SH sweep'],
  ['sweep', 1e9, 5e3, 'blocks'],
  ['realtime', 1e9, 2e6, 'streaming'],
  ['realtime', 1e9, 100e6, 'ZIF'],
  ['realtime', 14e6, 1e6, 'DD'],
] as const)('%s at %d Hz over %d Hz reads a tone, by %s', async (mode, centerHz, spanHz, how) => {
  const window = await live([tone(centerHz + spanHz / 7, -45)], { mode, centerHz, spanHz });
  await reads(() => peakLevel(window), 0.2, -45);
  expect(window.readouts!.peaks[0].frequencyHz).toBeWithin(window.picture!.spectrum!.binHz / 4, centerHz + spanHz / 7);
  expect(window.state.applied.receiver).toMatch(how);
  if (how === 'streaming') await reads(() => window.state.status.dutyCycle, 0.05, 1);
});

test('every kind of marker, and units', async () => {
  const marker = (kind: string, frequencyHz: number) => ({ kind, frequencyHz, trace: 0, widthHz: 1e6 });
  const markers = [
    marker('normal', 995e6),
    marker('delta', 1005e6),
    marker('noise', 1e9),
    marker('band', 1005e6),
    marker('tracking', 0),
    null,
    null,
    null,
  ];
  const window = await live([tone(995e6, -40), tone(1005e6, -55)], {
    markers: markers as Settings['markers'],
    vbwHz: 20,
  });
  await reads(() => window.readouts?.markers[2].value, 0.2, -152);
  expect(window.readouts!.markers.map(({ value, unit }) => `${Math.round(value!)} ${unit}`)).toEqual([
    '-40 dBm',
    '-15 dB',
    '-152 dBm/Hz',
    '-55 dBm',
    '-40 dBm',
  ]);
  await window.call('set', { unit: 'dBµV', offsetDb: 3 });
  await reads(() => window.readouts?.markers[0].value, 0.1, 69.99);
  await window.call('set', { unit: 'dBµV/m' });
  expect([window.state.unit, window.state.settings.referenceLevel, window.state.applied.notes.unit]).toEqual([
    'dBµV',
    80,
    expect.stringMatching('antenna table'),
  ]);
});

test('a frozen trace stays, and a difference shows the change', async () => {
  const window = await live([tone(1e9, -40)]);
  await reads(() => peakLevel(window), 0.1, -40);
  const traces = DEFAULT_SETTINGS.traces.map((trace, index) => ({
    ...trace,
    mode: (['write', 'frozen', 'difference'] as const)[index] ?? 'off',
  }));
  await window.call('set', {
    traces,
    markers: DEFAULT_SETTINGS.markers.with(0, { kind: 'normal', frequencyHz: 1e9, trace: 2, widthHz: 1 }),
  });
  await window.call('calibrate', { toneDbm: -34 });
  await reads(() => window.readouts?.markers[0].value, 0.1, 6);
});

test('a burst in frames that the window could not take is in its next picture', async () => {
  const window = await live([tone(1e9, -40, { burst: { periodS: 0.7, lengthS: 0.002 } })], {
    mode: 'realtime',
    spanHz: 1e6,
  });
  await until(() => window.state.status.dutyCycle);
  window.acknowledges = false;
  const fromMs = window.state.timeline!.toMs;
  await until(() => window.state.timeline!.toMs > fromMs + 1200);
  const stale = window.picture;
  await window.call('acknowledge');
  await until(() => window.picture !== stale);
  expect(Math.max(...window.picture!.spectrum!.envelope!.levels)).toBeWithin(1.5, -40);
});

test('persistence shows a weak carrier under bursts', async () => {
  const bursts = {
    kind: 'band',
    frequencyHz: 1e9,
    widthHz: 16e6,
    levelDbm: -35,
    burst: { periodS: 1e-3, lengthS: 5e-4 },
  } as const;
  const window = await live([bursts, tone(1e9 + 1, -80)], { mode: 'realtime', persistence: true });
  await until(() => window.picture?.spectrum?.density && window.state.status.dutyCycle);
  const { columns, cells } = window.picture!.spectrum!.density!;
  const commonestLevel = (column: number) =>
    ((own) => -30 - own.indexOf(Math.max(...own)) / 2)([...cells.subarray(200 * column, 200 * column + 200)]);
  expect(commonestLevel(columns >> 1)).toBeWithin(2, -80);
  expect(Math.abs(commonestLevel(columns >> 2) + 80)).toBeGreaterThan(10);
});

test.each([1e6, 30e6])('zero span times a pulse train through %d Hz', async (zeroSpanBandwidthHz) => {
  const window = await live([tone(1e9, -35, { burst: { periodS: 1e-3, lengthS: 5e-5 } })], {
    mode: 'zerospan',
    zeroSpanBandwidthHz,
    zeroSpanTimeS: 4e-3,
    zeroSpanTrigger: -50,
  });
  await until(() => window.picture?.zeroSpan);
  expect(window.picture!.zeroSpan).toMatchObject({
    widthS: expect.closeTo(5e-5, 6),
    periodS: expect.closeTo(1e-3, 6),
    meanLevel: expect.closeTo(-48, 0.5),
  });
});

test('listening retunes to a stream and plays the tone, until the squelch closes', async () => {
  const window = await live([{ kind: 'fm', frequencyHz: 1003e6, levelDbm: -50, audioHz: 700, deviationHz: 3e3 }], {
    spanHz: 100e6,
  });
  await reads(() => peakLevel(window), 1, -50);
  await window.call('listen', { marker: 0 });
  await until(() => window.audio.length > 15);
  const audio = window.audio.flatMap((piece) => [...piece]);
  expect(
    Math.abs(lib.findPeaks(lib.computePsd(blockOf(16384, 48_000, (n) => [audio[6000 + n], 0])))[0].frequencyHz),
  ).toBeWithin(1, 700);
  await window.call('set', { squelch: -40 });
  const heard = window.audio.length;
  const fromMs = window.state.timeline!.toMs;
  await until(() => window.state.timeline!.toMs > fromMs + 300);
  expect(window.audio).toHaveLength(heard);
});

test('after a reboot it reconnects, restores its settings and shows the gap', async () => {
  const window = await live([tone(1e9, -40)], { mode: 'realtime', attenuationDb: 20 });
  await window.call('setUnit', { preselectorGain: 'low' });
  await until(() => window.state.timeline!.toMs);
  await window.simulator.inject({ kind: 'reboot', durationMs: 1200 });
  await until(() => window.state.problem?.text.includes('Reconnecting'));
  await until(() => window.state.events.some(({ kind, timeMs, endMs }) => kind === 'gap' && endMs! - timeMs > 1000));
  expect([
    window.state.problem,
    (await window.call('setUnit')).preselectorGain,
    await window.call('scpi', { command: ':INP:ATT:VAR?' }),
  ]).toEqual([null, 'low', '20']);
});

test('a trace that has gone stale says so, until data comes again', async () => {
  const window = await live([tone(1e9, -40)]);
  await reads(() => peakLevel(window), 0.2, -40);
  expect(window.state.status.silentS).toBeNull();
  await window.simulator.inject({ kind: 'stall', durationMs: 3500 });
  await until(() => window.state.status.silentS! >= 2 && window.state.status.sweepRateHzPerS === null);
  await until(() => window.state.status.silentS === null);
});

test('a lost lock is not taken back unasked, and a failed connect or open changes nothing', async () => {
  const window = await live([tone(1e9, -40)]);
  await window.simulator.inject({ kind: 'lose-lock' });
  await until(() => window.state.problem?.canTakeLock);
  await window.call('takeLock');
  await expect(window.call('connect', { address: '10.0.1' })).rejects.toThrow('not an address');
  await expect(window.call('open', { file: join(scratch(), 'nothing.vrt') })).rejects.toThrow('no such file');
  const fromMs = window.state.timeline!.toMs;
  await until(() => window.state.timeline!.toMs > fromMs && window.state.running);
});

test('a mask trigger records the seconds around a burst', async () => {
  const limits: Settings['limits'] = [
    {
      name: 'Mask',
      enabled: true,
      side: 'upper',
      unit: 'dBm',
      points: [
        [0, -60],
        [2e9, -60],
      ],
    },
  ];
  const window = await live([tone(1e9, -40, { burst: { periodS: 2, lengthS: 0.005 } })], {
    mode: 'realtime',
    spanHz: 300e3,
    limits,
    maskAction: 'record',
    preTriggerS: 0.5,
    postTriggerS: 0.3,
  });
  await until(() => window.state.lastRecording);
  const { info, events } = await open(join(window.folder, window.state.lastRecording!));
  const { timeMs } = events.find(({ kind }) => kind === 'trigger')!;
  expect(timeMs - info.startMs).toBeWithin(30, 500);
  expect(info.endMs - timeMs).toBeWithin(30, 300);
  expect(info.samples).toBeWithin(2, ((info.endMs - info.startMs) / 1000) * info.sampleRateHz!);
});

test('scrolling back leaves the recording running, and the last minute can be saved', async () => {
  const window = await live([tone(1e9, -40)]);
  await until(() => window.state.timeline!.bufferedS > 1);
  await window.call('record', { durationS: null });
  const timeMs = window.state.timeline!.toMs - 500;
  await window.call('seek', { timeMs });
  await until(() => window.state.recording!.elapsedS > 0.5);
  expect([window.state.timeline!.live, window.picture!.timeMs <= timeMs]).toEqual([false, true]);
  await window.call('goLive');
  await window.call('stopRecording');
  await window.call('saveRecent');
  const durationsS = await Promise.all(
    readdirSync(window.folder)
      .filter((name) => name.endsWith('.fsweep'))
      .map(async (name) => (await cliJson('info', join(window.folder, name))).durationS),
  );
  expect(Math.abs(durationsS[1] - durationsS[0])).toBeGreaterThan(0.9);
});

test('max hold goes on while the past is on screen', async () => {
  const traces = DEFAULT_SETTINGS.traces.with(0, { mode: 'max', count: 2, operands: [0, 1] });
  const window = await live([tone(1e9, -40)], { traces });
  await reads(() => peakLevel(window), 0.2, -40);
  await window.call('seek', { timeMs: window.state.timeline!.toMs });
  await window.call('run', { running: false });
  await window.call('goLive');
  await window.call('run', { running: false });
  const before = window.picture;
  await window.call('set', { dbPerDivision: 5 });
  await until(() => window.picture !== before);
  expect(peakLevel(window)).toBeWithin(0.2, -40);
});

test('settings, presets and calibrations persist; undo works; a damaged file is set aside', async () => {
  const window = await live([tone(1e9, -40)]);
  await reads(() => peakLevel(window), 0.1, -40);
  await window.call('calibrate', { toneDbm: -38 });
  await window.call('savePreset', { name: 'Mine' });
  await window.call('loadPreset', { name: null });
  await window.call('undo');
  await window.close();
  const again = await startWindow(window.folder);
  await again.call('connect', { address: again.state.lastAddress! });
  expect(again.state).toMatchObject({
    presets: ['Mine'],
    settings: { centerHz: 1e9 },
    source: { calibrationDb: expect.closeTo(2, 1) },
  });

  const folder = scratch();
  fileWith('settings.json', '{"version":1,"sett', folder);
  const damaged = await startWindow(folder);
  expect([damaged.state.settings, damaged.notices[0]]).toEqual([DEFAULT_SETTINGS, expect.stringMatching('set aside')]);
  expect(
    readFileSync(
      join(
        folder,
        readdirSync(folder).find((name) => name.endsWith('.damaged'))!,
      ),
      'utf8',
    ),
  ).toBe('{"version":1,"sett');
});
