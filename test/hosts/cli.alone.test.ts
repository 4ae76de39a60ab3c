// These need the simulator to keep up with the clock.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, cliJson, scratch } from '../support/files';
import { simulate } from '../support/signals';

test('check passes a sound analyzer, fails a faulty one, and saves the exchange', async () => {
  const simulator = await simulate([], { model: 'WSA5000-408' });
  const log = join(scratch(), 'exchange.txt');
  const { passed, checks } = await cliJson('check', simulator.address);
  // These keys are promised.
  expect(Object.keys(checks[0])).toEqual(expect.arrayContaining(['name', 'outcome', 'detail']));
  const named = (part: string) => checks.find(({ name }: { name: string }) => name.includes(part));
  expect(checks.filter(({ outcome }: { outcome: string }) => outcome === 'fail')).toEqual([]);
  expect(passed).toBe(true);
  expect(parseFloat(named('terminated').detail)).toBeWithin(0.5, -152);
  await simulator.inject({ kind: 'refuse', header: ':TRAC:STR' });
  expect(await cli('check', simulator.address, '--save', log)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching('FAIL  A stream'),
  });
  expect(readFileSync(log, 'utf8')).toMatch(/> \*IDN\?[^]*VRT \{/);
});

test('record, info, convert and report', async () => {
  const [recording, exported, report] = ['a.fsweep', 'a.sigmf-meta', 'a.html'].map((name) => join(scratch(), name));
  await cli('record', 'sim', recording, '--duration', '256ms', '--center', '868.3M', '--decimation', '128');
  expect(await cliJson('info', recording)).toMatchObject({
    format: 'fsweep',
    durationS: 0.256,
    sampleRateHz: 976_562.5,
    centerHz: 868.3e6,
    samples: 250_000,
    sweeps: null,
    lostSamples: 0,
  });
  await cli('convert', recording, exported);
  expect(await cliJson('info', exported)).toMatchObject({
    format: 'sigmf',
    samples: 250_000,
    positions: 1,
    unit: 'dBm',
  });
  await cli('report', recording, report);
  expect(readFileSync(report, 'utf8')).toMatch(/This data is simulated[^]*868\.30[\d ]* MHz/);
});
