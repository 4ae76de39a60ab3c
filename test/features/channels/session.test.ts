import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import type { ChannelPlan } from '../../../src-main';
import { fileWith } from '../../support/files';
import type { Tones } from '../../support/recordings';
import { scripted, START_MS } from '../../support/scripted';

/** Channels 1 to 4 lie at 999 to 1002 MHz. */
const channelPlan: ChannelPlan = {
  id: 'a',
  name: 'Four',
  rasters: [{ firstCenterHz: 999e6, stepHz: 1e6, count: 4, firstNumber: 1, mode: 'am' }],
};

test('a channel is tuned by its name and by steps, and kept as a memory', async () => {
  const window = await scripted({ channelPlan });
  await window.call('tuneChannel', { name: 'ch 03' });
  expect(window.state.settings).toMatchObject({
    centerHz: 1e9,
    channel: { lowHz: 1000.5e6, highHz: 1001.5e6 },
    modulation: 'am',
  });
  await window.call('saveMemory', { name: 'Tower' });
  await window.call('tuneChannel', { step: 1 });
  expect(window.state.settings.markers[0]?.frequencyHz).toBe(1002e6);
  await expect(window.call('tuneChannel', { name: '9' })).rejects.toThrow('no channel “9” in Four');

  await window.call('choosePlan', { id: 'airband-8.33' });
  await window.call('tuneChannel', { name: '118.010' });
  expect(window.state.settings).toMatchObject({ rbwHz: 1000, markers: { 0: { frequencyHz: 118_008_333 } } });
  await window.call('tuneChannel', { name: 'tower' });
  const { centerHz, spanHz, markers } = window.state.settings;
  expect([markers[0]?.frequencyHz, Math.abs(centerHz - 1001e6) < spanHz / 2]).toEqual([1001e6, true]);
});

test('a marker snaps to the raster only where there is one', async () => {
  const window = await scripted({ channelPlan, snapsToChannels: true });
  for (const [marker, frequencyHz] of [1000.4e6, 1005.2e6].entries()) {
    await window.call('placeMarker', { marker, frequencyHz, reachHz: 0 });
  }
  expect(window.state.settings.markers.slice(0, 2)).toMatchObject([{ frequencyHz: 1000e6 }, { frequencyHz: 1005.2e6 }]);
});

test("an import keeps the plan, and locks out CHIRP's skipped channels", async () => {
  const window = await scripted();
  const file = fileWith('radio.csv', 'Location,Name,Frequency,Mode,Skip\n1,A,446.1,NFM,\n2,B,446.2,NFM,S\n');
  await window.call('importPlan', { file });
  expect(window.state.preferences).toMatchObject({ ownPlans: [{ name: 'radio' }], lockedOutHz: [446.2e6] });
  expect(window.state.settings).toMatchObject({ centerHz: 446.15e6, channelPlan: { name: 'radio' } });
});

async function scanning(plan: ChannelPlan) {
  const window = await scripted({ channelPlan: plan });
  await window.call('setPreferences', { scanHoldS: 600 });
  await window.call('scanChannels', { action: 'start' });
  /** Sweeps until something holds. */
  const until = <Value>(tones: Tones, read: () => Value) =>
    expect.poll(async () => (await window.sweep(tones)) ?? read(), { interval: 10 });
  return { window, until, held: (tones: Tones) => until(tones, () => window.state.scan?.held) };
}

test('a scan holds on traffic, waits out a pause, and passes over what is locked out', async () => {
  const { window, held } = await scanning(channelPlan);
  await held({ 1000: -60, 1002: -60 }).toBe('2');
  await window.sweep({ 1002: -60 }, { 1002: -60 });
  expect(window.state.scan).toEqual({ held: '2' });
  await window.call('scanChannels', { action: 'lock-out' });
  await held({ 1000: -60, 1002: -60 }).toBe('4');
  await window.call('setPreferences', { scanHoldS: 0 });
  await held({ 1000: -60 }).toBeNull();
  expect(window.state.settings).toMatchObject({ centerHz: 1e9, isScanning: false });
});

test('a scan retunes for a channel that is out of view, and then counts no occupancy', async () => {
  const { window, until } = await scanning({
    ...channelPlan,
    channels: [{ name: 'Far', centerHz: 2e9, widthHz: 1e6 }],
  });
  await until({}, () => Math.abs(window.state.settings.centerHz - 2e9) < 10e6).toBe(true);
  const before = (await window.call('getChannels'))?.observations;
  await window.sweep({}, {});
  expect(await window.call('getChannels')).toMatchObject({ observations: before });
  await window.call('scanChannels', { action: 'stop' });
  expect(window.state).toMatchObject({ scan: null, settings: { isScanning: false } });
});

test('a new threshold starts the count again', async () => {
  const window = await scripted({ channelPlan });
  await window.sweep({ 1000: -60 }, { 1000: -80 });
  expect((await window.call('getChannels'))?.channels[1].occupancy).toBe(1);
  await window.call('set', { detectLevel: -70 });
  await window.sweep({ 1000: -60 }, { 1000: -80 });
  expect((await window.call('getChannels'))?.channels[1]).toMatchObject({ occupancy: 0.5, observations: 2 });
});

test.each([
  [4, 0],
  [6, 1],
])('a live campaign of %d minutes leaves %d files when its source ends, unseen in Channels', async (minutes, count) => {
  const window = await scripted({ channelPlan, detectLevel: -70 });
  // As after a restart, the plan is there before the source.
  await window.call('connect', { address: window.simulator.address });
  await vi.dynamicImportSettled();
  for (const [at, level] of [-60, -80, -80, -80].entries()) {
    await window.sweepWith({ 1000: level }, { timeMs: START_MS + (at * minutes * 60_000) / 3 });
  }
  await window.call('connect', { address: window.simulator.address });
  const saved = readdirSync(window.folder).filter((name) => /^occupancy_.*csv$/.test(name));
  expect(saved.map((name) => readFileSync(join(window.folder, name), 'utf8'))).toEqual(
    Array(count).fill(expect.stringMatching(/^2,1000000000,1000000,all,.*,4,0\.25,/m)),
  );
});
