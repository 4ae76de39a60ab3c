import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { startWindow } from '../../support/engine';
import { fileOf, samplesItem, sweepItem } from '../../support/recordings';
import { scripted, START_MS, tracesOf } from '../../support/scripted';

const fileWithTone = (level: number) => fileOf([0, 100].map((ms) => sweepItem({ 1000: level }, START_MS + ms)));

test('a frozen average outlives its file, and its readings and its export say where it is from', async () => {
  const window = await scripted();
  await window.call('open', { file: await fileWithTone(-40) });
  await window.call('set', { traces: tracesOf('write', 'average'), offsetDb: 3 });
  await window.call('measureSelection');
  await window.call('set', { traces: tracesOf('write', 'frozen') });
  await window.call('connect', { address: window.simulator.address });
  await window.sweep({ 1000: -70 });
  expect(await window.levelsAt(1000)).toEqual([-70, -37]);
  await window.call('open', { file: await fileWithTone(-60) });
  expect(await window.levelsAt(1000)).toEqual([-60, -37]);

  await window.call('connect', { address: window.simulator.address });
  const markers = DEFAULT_SETTINGS.markers.with(0, { kind: 'normal', frequencyHz: 1e9, trace: 1, widthHz: 1 });
  await window.call('set', { traces: tracesOf('off', 'frozen'), markers });
  await window.look();
  const frozen = { source: 'made.fsweep', simulated: false, offsetDb: 3, averaged: { fromMs: START_MS } };
  expect(window.readouts).toMatchObject({ channel: { frozen }, markers: [{ frozen }] });
  const file = join(window.folder, 'frozen.csv');
  await window.call('exportTrace', { file, trace: 1 });
  expect(readFileSync(file, 'utf8')).toMatch(/source.*made\.fsweep[^]*averaged[^]*offset_db\W+3[^]*,-37/);
});

test('a trace that is frozen in the past is the same after Go live, and under another offset', async () => {
  const window = await scripted({ traces: tracesOf('write', 'write') });
  await window.sweep({ 1000: -30 }, { 1000: -50 });
  await window.call('seek', { timeMs: START_MS });
  await window.call('set', { traces: tracesOf('write', 'frozen', 'difference') });
  await window.call('goLive');
  await window.call('set', { offsetDb: 5 });
  await window.sweep({ 1000: -50 });
  expect(await window.levelsAt(1000)).toEqual([-45, -30, -15]);
});

test('a trace that is frozen in dBm is kept but not drawn beside dBFS', async () => {
  const window = await scripted({ traces: tracesOf('frozen', 'write') });
  await window.sweep({ 1000: -30 });
  await window.call('open', { file: await fileOf([samplesItem(0, 10, () => [0.1, 0])]) });
  expect((await window.look()).spectrum).toMatchObject({
    traces: [{ index: 1 }],
    unshown: [{ index: 0, unit: 'dBm' }],
    readouts: { trace: 1 },
  });
  await window.call('connect', { address: window.simulator.address });
  expect(await window.levelsAt(1000)).toEqual([-30]);
});

test('after a restart, no trace claims to be frozen', async () => {
  const window = await scripted({ traces: tracesOf('frozen', 'max', 'frozen') });
  await window.sweep({ 1000: -30 });
  await window.close();
  expect((await startWindow(window.folder)).state.settings.traces).toEqual(tracesOf('write', 'max'));
});
