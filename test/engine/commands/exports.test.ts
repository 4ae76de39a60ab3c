import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scripted, tracesOf } from '../../support/scripted';

test('a trace is exported in dBm beside the unit on screen, or as two bare columns, but a difference is not', async () => {
  const window = await scripted({ unit: 'dBµV', offsetDb: 3, traces: tracesOf('write', 'max', 'difference') });
  await window.sweep({ 1000: -40 });
  const file = join(window.folder, 'trace.csv');
  await window.call('exportTrace', { file, trace: 0 });
  expect(readFileSync(file, 'utf8')).toMatch(/^1000000000,-37(\.0+)?,69\.990?$/m);
  await window.call('exportTrace', { file, trace: 0, twoColumns: true });
  expect(readFileSync(file, 'utf8')).toMatch(/^990(\.0+)?, ?-97/);
  await expect(window.call('exportTrace', { file, trace: 2 })).rejects.toThrow('Export its two traces');
});
