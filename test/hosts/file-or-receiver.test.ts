import { expect, test } from 'vitest';
import { capture, cli } from '../support/files';

const ACPR = ['--channel', '990M:992M', '--adjacent', '2M:2M'];

test("a transmitter's report cannot state an attenuation that its file was not taken with", async () => {
  expect(await cli('transmitter', capture('sh.vrt'), ...ACPR, '--attenuation', '20')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--attenuation is for a receiver'),
  });
});

test('a receiver has no stretch of time to choose', async () => {
  expect(await cli('transmitter', 'sim', ...ACPR, '--from', '1s')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--from is for a file'),
  });
});
