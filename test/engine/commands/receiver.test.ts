import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { flatLimit, scripted, START_MS } from '../../support/scripted';

test('a calibration needs a clear tone that is live, no overload, and a likely error', async () => {
  const window = await scripted();
  await window.sweep({ 1000: -80 });
  await expect(window.call('calibrate', { toneDbm: -80 })).rejects.toThrow('No live tone stands 25 dB');
  await window.sweepWith({ 1000: -10 }, { flags: ['overload'] });
  await expect(window.call('calibrate', { toneDbm: -10 })).rejects.toThrow('Add attenuation');
  await window.sweep({ 1000: -40 });
  await expect(window.call('calibrate', { toneDbm: -10 })).rejects.toThrow('over 25 dB off');
  await window.call('seek', { timeMs: START_MS + 200 });
  await expect(window.call('calibrate', { toneDbm: -41 })).rejects.toThrow('No live tone');
  expect(window.state.source!.calibrationDb).toBe(0);
});

test('a calibration is told and on the disk at once, and ends the verdicts that were reached without it', async () => {
  const window = await scripted({ limits: [flatLimit(-41)] });
  await window.sweep({ 1000: -40 });
  expect(window.state.verdicts.failureCount).toBe(1);
  await window.call('calibrate', { toneDbm: -42 });
  expect(window.notices).toEqual([expect.stringMatching('read -40.00 dBm.*corrected by -2.00 dB')]);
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
