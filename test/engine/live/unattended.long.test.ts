// Recordings that start or end with nobody at the controls.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { Fault } from '../../../src-main';
import { startEngine } from '../../../src-main/engine/engine';
import type { EngineState } from '../../../src-shared/contract/state';
import { startWindow, until } from '../../support/engine';
import { cli, cliJson, fileWith, open, scratch } from '../../support/files';
import { simulate, tone } from '../../support/signals';

const OUTAGES: Fault[] = [
  { kind: 'reboot', durationMs: 600_000 },
  { kind: 'unplug', durationMs: 600_000 },
];

test.each(OUTAGES)('a timed recording in the window ends during a $kind, and says so', async (fault) => {
  const simulator = await simulate([tone(1e9, -40)], { paced: true });
  const window = await startWindow();
  await window.call('connect', { address: simulator.address });
  await window.call('record', { durationS: 2 });
  await until(() => window.state.recording!.elapsedS > 0);
  await simulator.inject(fault);
  await until(() => window.state.lastRecording);
  const { info } = await open(join(window.folder, window.state.lastRecording!));
  expect(info.warnings).toEqual([expect.stringMatching('simulated'), expect.stringMatching('No data was coming')]);

  await window.call('record', { durationS: 0.1 });
  await until(() => window.notices.includes('No data came, so nothing was recorded.'));
  expect(readdirSync(window.folder).filter((name) => name.endsWith('.fsweep'))).toHaveLength(1);
});

test.each(
  OUTAGES.flatMap((fault) => [
    { ...fault, tuning: ['--center', '1G', '--decimation', '256'] },
    { ...fault, tuning: ['--start', '1G', '--stop', '1.1G'] },
  ]),
)('`record $tuning` ends as failed during a $kind, and keeps its data', async ({ tuning, ...fault }) => {
  const simulator = await simulate([tone(1e9, -40)], { paced: true });
  const path = join(scratch(), 'a.fsweep');
  const ended = cli('record', simulator.address, path, '--duration', '3', ...tuning);
  await until(() => (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > 20_000);
  await simulator.inject(fault);
  const result = await ended;
  const { samples, sweeps } = await cliJson('info', path);
  expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(`is kept: ${samples ?? sweeps} s`) });
  // The wait on a silent link is ended by the recording's duration, or by the link's first time-out if that comes sooner.
  if (fault.kind === 'unplug') {
    expect(result.stderr).toMatch(/stopped sending data before the end|did not answer ":SWE/);
  }
});

test('a recording goes on after a cable fault, although the dead socket still holds the lock', async () => {
  const simulator = await simulate([tone(1e9, -40)], { paced: true });
  const window = await startWindow();
  await window.call('connect', { address: simulator.address });
  await window.call('set', { mode: 'realtime', centerHz: 1e9, spanHz: 100e3 });
  await window.call('record', { durationS: 600 });
  await until(() => window.state.recording!.elapsedS > 0);
  await simulator.inject({ kind: 'unplug', durationMs: 500 });
  await until(() => window.state.problem?.text.includes('Reconnecting'));
  const { elapsedS } = window.state.recording!;
  await until(() => window.state.events.some(({ kind, timeMs, endMs }) => kind === 'gap' && endMs! - timeMs > 4000));
  await until(() => window.state.recording!.elapsedS > elapsedS + 4);
  expect([window.state.running, window.state.problem]).toEqual([true, null]);
});

test('a stored "record on failure" passes over the start-up simulator, and waits for an analyzer', async () => {
  const points = [0, 27e9].map((hz) => [hz, -200]);
  const settings = {
    maskAction: 'record',
    limits: [{ name: 'Low', enabled: true, side: 'upper', unit: 'dBm', points }],
  };
  const settingsPath = fileWith('settings.json', JSON.stringify({ version: 1, settings, preferences: {}, memory: {} }));
  const folder = dirname(settingsPath);
  const state = {} as EngineState;
  const handle = await startEngine({ settingsPath, recordingsFolder: folder, startWith: 'sim' }, (message) => {
    if (message.type === 'state') Object.assign(state, message.change);
  });
  onTestFinished(() => handle({ name: 'shutdown' }));
  await handle({ id: 1, name: 'set', payload: { xDb: 3 } });
  await until(() => state.timeline!.bufferedS > 1 && JSON.parse(readFileSync(settingsPath, 'utf8')).settings.xDb === 3);
  expect([state.settings.maskAction, state.recording]).toEqual(['none', null]);
  expect(readdirSync(folder).filter((name) => name.endsWith('.fsweep'))).toEqual([]);
  expect(JSON.parse(readFileSync(settingsPath, 'utf8')).settings.maskAction).toBe('record');

  const { address } = await simulate([], { paced: true });
  await handle({ id: 2, name: 'connect', payload: { address } });
  await until(() => state.recording);
});
