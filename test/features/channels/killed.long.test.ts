import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CLI, scratch } from '../../support/files';
import { simulate, tone } from '../../support/signals';

test('a campaign on the command line that is killed leaves what it had counted', async () => {
  const { address } = await simulate([tone(446.03125e6, -70)], { paced: true });
  const csv = join(scratch(), 'night.csv');
  const child = spawn(process.execPath, [
    CLI,
    'channels',
    address,
    '--plan',
    'pmr446',
    '--duration',
    '1h',
    '--csv',
    csv,
  ]);
  onTestFinished(() => void child.kill('SIGKILL'));
  await expect.poll(() => existsSync(csv), { timeout: 90_000 }).toBe(true);
  child.kill('SIGKILL');
  await once(child, 'exit');
  expect(readFileSync(csv, 'utf8')).toMatch(/had not ended yet[^]*^3,446031250,12500,all,[^,]+,[^,]+,\d+,1,/m);
}, 120_000);
