import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ThinkRfReceiver } from '../../../src-main/receivers/thinkrf/receiver';
import { toneBytes } from '../../support/containers';
import { peakLevel, reads, startWindow, until } from '../../support/engine';
import { fileWith } from '../../support/files';
import { flatLimit, scripted } from '../../support/scripted';
import { served } from '../../support/servers';
import { connected, simulate } from '../../support/signals';
import { meta, sigmf } from '../../support/tone-files';

test('Cancel ends a connection that gets no answer, and the present source goes on', async () => {
  const window = await scripted();
  const silent = createServer((socket) => socket.on('error', () => undefined).resume());
  const port = await served(silent);
  const { workspaceId } = window.state;

  await window.call('cancel');
  const connecting = window.call('connect', { address: `127.0.0.1:${port}:${port}` }).catch((error: Error) => error);
  await once(silent, 'connection');
  await expect(window.call('connect', { address: 'sim' })).rejects.toThrow('Connecting is under way');
  await window.call('cancel');
  expect(await connecting).toMatchObject({ name: 'Cancelled' });
  await window.sweep({ 1000: -40 });
  expect([await window.levelsAt(1000), window.state.task, window.state.workspaceId]).toEqual([
    [-40],
    null,
    workspaceId,
  ]);
});

test("a file's other channel opens, with the facts that were given for the first", async () => {
  // The first channel has a tone of -6.02 dBFS. The second has the same at half the amplitude.
  const tone = new Int16Array(new Uint8Array(toneBytes('ci16_le')).buffer);
  const both = Int16Array.from(
    { length: 2 * tone.length },
    (_, at) => tone[2 * (at >> 2) + (at & 1)] / (at & 2 ? 2 : 1),
  );
  const file = sigmf(meta({ 'core:datatype': 'ci16_le', 'core:num_channels': 2 }), Buffer.from(both.buffer));
  const window = await startWindow();
  await expect(window.call('openChannel', { channel: 1 })).rejects.toThrow('needs a file');
  await window.call('open', { file, centerHz: 5e6 });
  await reads(() => peakLevel(window), 0.05, -6.02);
  await window.call('openChannel', { channel: 1 });
  expect(window.state.source).toMatchObject({ channel: 1, can: { channels: 2 } });
  await reads(() => peakLevel(window), 0.05, -12.04);
  expect(window.readouts!.peaks[0].frequencyHz).toBeWithin(1, 5_006_000);
  await expect(window.call('openChannel', { channel: 2 })).rejects.toThrow(/channel/);
  expect(window.state.source!.channel).toBe(1);
});

test('an analyzer that another program is using is left to it, unless its lock is taken', async () => {
  const { simulator } = await connected([]);
  const close = vi.spyOn(ThinkRfReceiver.prototype, 'close');
  onTestFinished(() => close.mockRestore());
  const window = await startWindow();
  await expect(window.call('connect', { address: simulator.address })).rejects.toThrow('Another program');
  expect([window.state.source, close.mock.calls.length]).toEqual([null, 1]);
  await window.call('connect', { address: simulator.address, takeLock: true });
  expect(window.state.running).toBe(true);
});

test("a gate stays on for the analyzer that it was timed on, and the built-in simulator's address is not remembered", async () => {
  const gate = { enabled: true, periodS: 5e-3, originMs: 0, delayS: 0, lengthS: 1e-3 };
  const window = await scripted({ mode: 'realtime', gate });
  await window.call('connect', { address: window.simulator.address });
  expect(window.state.settings.gate).toEqual(gate);
  const { address } = await simulate([]);
  await window.call('connect', { address });
  expect(window.state.settings.gate).toEqual({ ...gate, enabled: false });
  await window.call('connect', { address: 'sim' });
  expect(window.state.lastAddress).toBe(address);
});

test('naming the unit of a file keeps the limits that were set meanwhile, and the file is remembered once', async () => {
  const window = await startWindow();
  await expect(window.call('openLastRecording')).rejects.toThrow('Nothing has been recorded');
  const rows = Array.from({ length: 201 }, (_, bin) => `${990 + bin / 10},${bin === 100 ? -40 : -100}\n`);
  const file = fileWith('trace.csv', `Frequency (MHz),Level\n${rows.join('')}`);
  await window.call('open', { file });
  await window.call('set', { limits: [flatLimit(-50)] });
  await window.call('nameLevelUnit', { levelUnit: 'dBm' });
  await reads(() => window.readouts?.limits[0]?.marginDb, 0.01, -10);
  expect(window.memory!.recentFiles).toEqual([file]);
});

test('the span of a long log grows when its end proves to cover more than its start', async () => {
  const levels = ', -70.00'.repeat(1000);
  const row = (timeS: number, lowHz: number) =>
    `${new Date(1.7e12 + 1000 * timeS).toISOString().slice(0, 19).replace('T', ', ')}, ${lowHz}.0, ${lowHz + 1e6}.0, 1000.0, 8${levels}\n`;
  const rows = Array.from({ length: 5000 }, (_, timeS) => row(timeS, 100e6));
  const window = await startWindow();
  await window.call('open', { file: fileWith('log.csv', rows.join('') + row(4999, 101e6)) });
  await until(() => window.state.source);
  expect(window.state.settings.spanHz).toBeWithin(2000, 2e6);
});
