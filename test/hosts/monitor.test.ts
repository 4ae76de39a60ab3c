import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readAlarms, startMonitor, type Alarm } from '../../src-main';
import { until } from '../support/engine';
import { cli, CLI, cliJson, fileWith, scratch } from '../support/files';
import { simulate, tone } from '../support/signals';

const band = (folder: string) => ({
  name: '=ISM',
  startHz: 430e6,
  stopHz: 440e6,
  mask: { file: fileWith('limit.csv', 'MHz,dBm\n400,-70\n500,-70\n', folder) },
});

test('`monitor` resumes after kill -9 with its alarm, and `alarms` lists it', async () => {
  const { address } = await simulate([tone(433.92e6, -50)], { paced: true });
  const home = scratch();
  const plan = { name: 'roof', receiver: address, folder: 'data', bands: [{ ...band(home), iqS: 0.01 }] };
  const path = fileWith('plan.json', JSON.stringify(plan), home);
  const folder = join(dirname(path), 'data');
  const start = () => {
    const child = spawn(process.execPath, [CLI, 'monitor', path, '--json']);
    onTestFinished(() => void child.kill('SIGKILL'));
    return child;
  };

  const first = start();
  const told = JSON.parse(String((await once(first.stdout, 'data'))[0]));
  await until(async () => (await readAlarms(folder)).alarms[0].evidence.iq);
  expect(await cli('monitor', path)).toMatchObject({ code: 1, stderr: expect.stringContaining('Another sensor') });
  first.kill('SIGKILL');
  await once(first, 'close');

  const second = start();
  await until(async () => (await readAlarms(folder)).gaps.length > 0);
  second.kill('SIGTERM');
  // Windows cannot send a signal to another process, and kills it instead.
  expect(await once(second, 'close')).toEqual(process.platform === 'win32' ? [null, 'SIGTERM'] : [0, null]);

  const csv = join(home, 'alarms.csv');
  const { alarms, gaps, warnings } = await cliJson('alarms', folder, '--csv', csv);
  expect(alarms).toMatchObject([{ id: told.id, band: '=ISM', state: 'raised', time: told.time }]);
  expect(alarms[0].frequencyHz).toBeWithin(1000, 433.92e6);
  expect(alarms[0].level).toBeWithin(0.2, -50);
  expect(alarms[0].marginDb).toBeWithin(0.2, -20);
  expect(gaps).toMatchObject([{ reason: 'The sensor was killed, or lost power.' }]);
  expect(warnings).toContain('This data is simulated. It was not measured.');
  expect(readFileSync(csv, 'utf8')).toContain(`${told.id},excess,"'=ISM",raised`);

  const iq = await cliJson('analyze', join(folder, alarms[0].evidence.iq));
  expect(iq.peaks[0].frequencyHz).toBeWithin(1000, 433.92e6);
  expect(iq.peaks[0].level).toBeWithin(0.2, -50);
});

test('a sensor outlives a cut link, a reboot and the loss of its lock', async () => {
  const simulator = await simulate([], { paced: true });
  const changes: Alarm[] = [];
  const plan = { name: 'roof', receiver: simulator.address, folder: scratch(), takeLock: true, holdS: 0 };
  const monitor = await startMonitor(
    { ...plan, intervalS: 0.02, bands: [band(scratch())] },
    { onAlarm: (alarm) => changes.push(alarm) },
  );
  onTestFinished(() => monitor.stop());
  await until(() => monitor.status().bands[0].state === 'watching');
  const faults = [
    { kind: 'cut', socket: 'data', afterBytes: 100 },
    { kind: 'reboot', durationMs: 200 },
    { kind: 'lose-lock' },
  ] as const;
  for (const [index, fault] of faults.entries()) {
    await simulator.inject(fault);
    await until(async () => (await readAlarms(plan.folder)).gaps.length > index);
  }
  expect(new Set(changes.map(({ kind }) => kind))).toEqual(new Set(['receiver']));
  expect(changes.slice(0, 2).map(({ state }) => state)).toEqual(['raised', 'cleared']);
});

test('a band that the receiver does not cover ends `monitor` as a usage error', async () => {
  const bands = [{ name: 'far', startHz: 90e9, stopHz: 91e9, mask: { learnS: 1, marginDb: 6 } }];
  const path = fileWith('plan.json', JSON.stringify({ name: 'roof', receiver: 'sim', folder: 'data', bands }));
  expect(await cli('monitor', path)).toMatchObject({ code: 2, stderr: expect.stringMatching(/Band "far": .*27 GHz/) });
});
