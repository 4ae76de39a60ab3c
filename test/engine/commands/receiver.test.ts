import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Correction } from '../../../src-shared/measure/corrections';
import { live, peakLevel, reads } from '../../support/engine';
import { flatLimit, scripted, START_MS, tracesOf } from '../../support/scripted';
import { tone } from '../../support/signals';

const cable: Correction = {
  name: 'Cable',
  kind: 'loss',
  enabled: true,
  points: [
    [990e6, 2],
    [1010e6, 4],
  ],
};

test('a calibration needs a clear and steady tone, no overload, and a likely error', async () => {
  const window = await scripted();
  await expect(window.calibrate(-80, [{ 1000: -80 }])).rejects.toThrow('No live tone stands 25 dB');
  await expect(window.calibrate(-10, [{ 1000: -10 }], { flags: ['overload'] })).rejects.toThrow('Add attenuation');
  await expect(window.calibrate(-10, [{ 1000: -40 }])).rejects.toThrow('over 25 dB off');
  await expect(window.calibrate(-40, [{ 1000: -40 }, {}, {}])).rejects.toThrow('no steady tone');
  await expect(window.calibrate(-40, [{ 999.8: -44, 1000: -42, 1000.2: -44 }])).rejects.toThrow('no steady tone');
  await window.call('set', { corrections: [cable] });
  await expect(window.calibrate(-40, [{ 1000: -40 }], { startHz: 2e9 })).rejects.toThrow('does not reach the tone');
  await window.call('record', { durationS: null });
  await expect(window.call('calibrate', { toneDbm: -40 })).rejects.toThrow('one calibration');
  expect(window.state.source!.calibrationDb).toBe(0);
});

test("a tone's power is that ahead of the offset and the cables, whatever the unit and the antenna", async () => {
  const antenna: Correction = { ...cable, name: 'Horn', kind: 'antenna-factor' };
  const window = await scripted({ offsetDb: 10, corrections: [cable, antenna], unit: 'dBµV/m' });
  await window.calibrate(-20, [{ 1000: -33 }]);
  expect(window.state.source!.calibrationDb).toBeCloseTo(0, 3);
  expect(window.notices).toEqual([expect.stringMatching('read -20.00 dBm ahead of the offset of 10 dB and "Cable".')]);
});

test.each(['frozen', 'max', 'average'] as const)('a calibration takes new data, and not a %s trace', async (mode) => {
  const window = await scripted({ traces: tracesOf(mode) });
  await window.sweep({ 1000: -30 });
  await window.call('run', { running: false });
  await window.call('seek', { timeMs: START_MS });
  await window.calibrate(-38, [{ 1000: -40 }]);
  await window.calibrate(-38, [{ 1000: -38 }]);
  expect([window.state.source!.calibrationDb, window.state.running]).toEqual([expect.closeTo(2, 3), false]);
});

test.each(['sweep', 'realtime'] as const)('in %s, a tone reads its power after each calibration', async (mode) => {
  const window = await live([tone(1.001e9, -30)], { mode, offsetDb: 10, traces: tracesOf('frozen', 'write') });
  for (let press = 0; press < 2; press++) await window.call('calibrate', { toneDbm: -18 });
  expect(window.state.source!.calibrationDb).toBeWithin(0.1, 2);
  await window.call('set', { traces: tracesOf('write') });
  await reads(() => peakLevel(window), 0.1, -18);
});

test('a calibration is told and on the disk at once, and ends the verdicts that were reached without it', async () => {
  const window = await scripted({ limits: [flatLimit(-41)] });
  await window.sweep({ 1000: -40 });
  expect(window.state.verdicts.failureCount).toBe(1);
  await window.calibrate(-42, [{ 1000: -40 }]);
  expect(window.notices).toEqual([
    expect.stringMatching('read -40.00 dBm at the receiver.s input.*corrected by -2.00 dB'),
  ]);
  const { memory } = JSON.parse(readFileSync(join(window.folder, 'settings.json'), 'utf8'));
  expect(memory.calibrations).toMatchObject([{ offsetDb: expect.closeTo(-2, 3) }]);
  expect(window.state.verdicts.failureCount).toBe(0);
});

test('the run stops while the output goes to the connector, and goes on with the digitizer', async () => {
  const window = await scripted({}, { model: 'R5500-408' });
  await window.call('setUnit', { outputMode: 'CONNECTOR' });
  expect(window.state.running).toBe(false);
  await window.call('setUnit', { outputMode: 'DIGITIZER' });
  expect(window.state.running).toBe(true);
});

test('what the survey holds from before a calibration follows it', async () => {
  const window = await scripted();
  await window.sweep({ 995: -50 }, { 995: -50 });
  await window.calibrate(-34, [{ 1000: -40 }]);
  await window.sweep({ 1005: -60 }, { 1005: -60 });
  const { signals } = await window.call('getSignals');
  expect(signals.map(({ peakLevel }) => Math.round(peakLevel))).toEqual([-44, -60]);
});
