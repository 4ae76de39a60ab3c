import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { live, until } from '../support/engine';
import { capture, cli, cliJson, fileWith, scratch } from '../support/files';
import { tone } from '../support/signals';

/** Its strongest tone is -30 dBm at 991.2345 MHz. */
const TONE = capture('sh.vrt');
const flat = (name: string, valueDb: number, highMhz = 2000) =>
  fileWith(name, `Frequency (MHz),Value\n100,${valueDb}\n${highMhz},${valueDb}\n`);
const fieldLimit = (level: number) => fileWith('limit.csv', `MHz,Limit (dBµV/m)\n900,${level}\n1100,${level}\n`);

test('losses and gains stack, and a table that ends short is flagged', async () => {
  const tables = ['--loss', flat('a.csv', 3), '--loss', flat('b.csv', 2, 1000), '--gain-table', flat('lna.csv', 20)];
  const { unit, peaks, flags } = await cliJson('analyze', TONE, ...tables);
  expect([unit, flags]).toEqual(['dBm', ['unverified-level', 'outside-correction']]);
  expect(peaks[0].level).toBeWithin(0.3, -30 + 3 + 2 - 20);
});

test.each([
  ['--antenna-factor', 25, -30 + 107 + 25],
  ['--antenna-gain', 6, -30 + 107 + 20 * Math.log10(991.2345) - 6 - 29.77],
])('%s gives field strength, which a limit can then judge', async (flag, valueDb, expected) => {
  const flags = [flag, flat('antenna.csv', valueDb), '--limit', fieldLimit(100)];
  const trace = join(scratch(), 'trace.csv');
  const analyzed = await cliJson('analyze', TONE, ...flags, '--trace', trace);
  const reported = await cliJson('report', TONE, join(scratch(), 'a.html'), ...flags);
  const reopened = await cliJson('analyze', trace);
  expect([analyzed.unit, reported.unit, reopened.unit]).toEqual(Array(3).fill('dBµV/m'));
  for (const { peaks } of [analyzed, reopened]) expect(peaks[0].level).toBeWithin(0.3, expected);
  for (const { marginDb } of [analyzed.limit, reported.limits[0]]) expect(marginDb).toBeWithin(0.3, 100 - expected);
  expect((await cli('analyze', trace, flag, flags[1])).stderr).toContain('field strengths already');
});

test('a live sweep takes tables too', async () => {
  const antenna = fileWith('horn.csv', 'GHz,dB/m\n10,40\n11,40\n');
  const { peaks } = await cliJson('sweep', 'sim', '--start', '10.5G', '--stop', '10.6G', '--antenna-factor', antenna);
  expect(peaks[0].level).toBeWithin(0.6, -60 + 107 + 40);
});

test('two antennas, or an antenna on uncalibrated samples, are refused', async () => {
  const antenna = ['--antenna-factor', flat('a.csv', 20)];
  expect((await cli('analyze', TONE, ...antenna, ...antenna)).stderr).toContain('Give one antenna table');
  const raw = [fileWith('a.cu8', Buffer.alloc(65536, 100)), '--rate', '1M', '--center', '1G'];
  expect((await cli('analyze', ...raw, ...antenna)).stderr).toContain('not calibrated');
});

test("a recording's own cable table is replaced, with a warning, and never counted twice", async () => {
  const window = await live([tone(1.002e9, -40)]);
  await window.call('importCorrection', { file: flat('recorded.csv', 10), kind: 'loss' });
  await window.call('record', { durationS: 0.3 });
  await until(() => window.state.lastRecording && !window.state.recording);
  const path = join(window.folder, window.state.lastRecording!);

  const given = await cliJson('analyze', path, '--loss', flat('given.csv', 4));
  expect(given.peaks[0].level).toBeWithin(0.5, -40 + 4);
  expect(given.warnings).toContain('The tables given were used in place of the recorded recorded.csv.');
  const withAntenna = await cliJson('analyze', path, '--antenna-factor', flat('antenna.csv', 20));
  expect(withAntenna.peaks[0].level).toBeWithin(0.5, -40 + 10 + 107 + 20);

  const out = join(scratch(), 'a.html');
  const { findings } = await cliJson('report', path, out, '--loss', flat('given.csv', 4));
  expect(Number(/reached (\S+) dBm/.exec(findings[0])?.[1])).toBeWithin(0.5, -40 + 4);
  expect(readFileSync(out, 'utf8')).toContain('in place of the recorded');
});

test('a saved trace says that its levels have a table in them already', async () => {
  const [trace, cable] = [join(scratch(), 'trace.csv'), flat('cable.csv', 3)];
  await cliJson('analyze', TONE, '--loss', cable, '--trace', trace);
  expect((await cli('analyze', trace, '--loss', cable)).stderr).toContain('trace.csv was saved with cable.csv');
});
