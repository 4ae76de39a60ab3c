import { expect, onTestFinished, test, vi } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src-shared/contract/settings';
import { startWindow } from '../../support/engine';
import { flatLimit, scripted } from '../../support/scripted';

test('a preset is replaced by its name, loaded, and deleted for good', async () => {
  const window = await startWindow();
  for (const [name, centerHz] of [
    ['Roof', 1e9],
    ['Van', 2e9],
    ['Roof', 3e9],
  ] as const) {
    await window.call('set', { centerHz });
    await window.call('savePreset', { name });
  }
  expect(window.state.presets).toEqual(['Van', 'Roof']);
  await window.call('loadPreset', { name: 'Van' });
  expect(window.state.settings.centerHz).toBe(2e9);
  await window.call('undo');
  expect(window.state.settings.centerHz).toBe(3e9);
  await window.call('deletePreset', { name: 'Van' });
  await expect(window.call('loadPreset', { name: 'Van' })).rejects.toThrow('There is no preset "Van"');
  await window.call('set', { centerHz: 4e9 });
  await window.close();

  const again = await startWindow(window.folder);
  await again.call('loadPreset', { name: 'Roof' });
  expect(again.state).toMatchObject({ presets: ['Roof'], settings: { centerHz: 3e9 } });
});

test('Preset starts afresh, but keeps bands, the offset and limits, the last switched off', async () => {
  const kept = { bands: [{ name: 'ISM', lowHz: 433e6, highHz: 435e6 }], offsetDb: 20, volume: 0.25 };
  const window = await scripted({ ...kept, dbPerDivision: 2, limits: [flatLimit(-50)] });
  await window.call('run', { running: false });
  await window.call('loadPreset', { name: null });
  expect(window.state).toMatchObject({
    running: true,
    settings: { ...kept, dbPerDivision: DEFAULT_SETTINGS.dbPerDivision, limits: [flatLimit(-50, { enabled: false })] },
  });
});

test('undo takes back a drag as one step, other changes one by one, and nothing from another source', async () => {
  const window = await scripted();
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  onTestFinished(() => clock.mockRestore());
  for (const offsetDb of [1, 2, 3]) await window.call('set', { offsetDb });
  clock.mockReturnValue(performance.now() + 700);
  await window.call('set', { offsetDb: 4 });
  await window.call('set', { xDb: 20 });
  await window.call('set', { xDb: 20 });
  const undone = async () => {
    await window.call('undo');
    return [window.state.settings.offsetDb, window.state.settings.xDb];
  };
  const { xDb } = DEFAULT_SETTINGS;
  expect(await undone()).toEqual([4, xDb]);
  // The same field, changed right after an undo, is a new step.
  await window.call('set', { xDb: 30 });
  expect([await undone(), await undone(), await undone()]).toEqual([
    [4, xDb],
    [3, xDb],
    [0, xDb],
  ]);
  clock.mockRestore();
  expect(window.state.canUndo).toBe(true);
  await window.call('open', { file: 'test/fixtures/version-1.fsweep' });
  expect(window.state.canUndo).toBe(false);
});

test('there can be a hundred presets, and one of them can still be replaced', async () => {
  const window = await startWindow();
  for (let count = 0; count < 100; count++) await window.call('savePreset', { name: `Site ${count}` });
  await expect(window.call('savePreset', { name: 'One more' })).rejects.toThrow('100 presets');
  await window.call('savePreset', { name: 'Site 7' });
  expect(window.state.presets).toHaveLength(100);
});
