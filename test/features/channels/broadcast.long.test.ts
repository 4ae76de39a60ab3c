import { expect, test } from 'vitest';
import { cliJson } from '../../support/files';
import { simulate } from '../../support/signals';

test('an FM station that swings out of its 100 kHz channel is on all the time', async () => {
  const station = { kind: 'fm', frequencyHz: 98.1e6, levelDbm: -50, audioHz: 1000, deviationHz: 60e3 } as const;
  const { address } = await simulate([station]);
  expect(await cliJson('channels', address, '--plan', 'fm', '--duration', '2s')).toMatchObject({
    channels: expect.arrayContaining([expect.objectContaining({ name: '98.100', occupancy: 1 })]),
  });
});

async function occupanciesOf(address: string, ...flags: string[]): Promise<(number | null)[]> {
  const { channels } = await cliJson('channels', address, '--duration', '3s', ...flags);
  return channels.map(({ occupancy }: { occupancy: number | null }) => occupancy);
}

test('at a coarse RBW, the channels that it swings through have no figure', async () => {
  const station = { kind: 'fm', frequencyHz: 98.1e6, levelDbm: -50, audioHz: 440, deviationHz: 75e3 } as const;
  const { address } = await simulate([station]);
  expect(await occupanciesOf(address, '--raster', '98M:100k:3', '--rbw', '30k')).toEqual([null, null, null]);
});
