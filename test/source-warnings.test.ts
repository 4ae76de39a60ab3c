// A script must learn of a source what the command line says of it.
import { expect, test } from 'vitest';
import { rankIntermodSuspects, testTransmitter } from '../src-main';
import { capture, open } from './support/files';

const channel = { lowHz: 990e6, highHz: 992e6 };

test.each([
  [
    'testTransmitter',
    (recording) => testTransmitter(recording, { channel, adjacent: [{ offsetHz: 2e6, widthHz: 2e6 }] }),
  ],
  [
    'rankIntermodSuspects',
    (recording) => rankIntermodSuspects(recording, { band: channel, carriers: [{ centerHz: 998e6 }] }),
  ],
])("%s passes on a recording's warnings", async (_, measure) => {
  const recording = await open(capture('sh.vrt'));
  recording.info.warnings.push('It is cut short.');
  expect((await measure(recording)).warnings).toContain('It is cut short.');
});
