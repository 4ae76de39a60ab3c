import { expect, test } from 'vitest';
import { compareRecordings, openRecording } from '../../../src-main';
import { fileWith } from '../../support/files';
import { noise } from '../../support/signals';

const RATE_HZ = 100e3;

/** Raw IQ with a tone at each offset from the centre. */
function fileOf(offsetsHz: number[], seed: number, swapIq = false) {
  const next = noise(seed);
  const samples = new Float32Array(2 * 40_000);
  for (let at = 0; at < samples.length / 2; at++) {
    const phases = offsetsHz.map((hz) => (2 * Math.PI * hz * at) / RATE_HZ);
    const parts = next().map(
      (part, index) => part / 100 + phases.reduce((sum, phase) => sum + (index ? Math.sin : Math.cos)(phase) / 100, 0),
    );
    samples.set(parts, 2 * at);
  }
  const file = fileWith('visit.cf32', new Uint8Array(samples.buffer));
  return openRecording(file, { sampleRateHz: RATE_HZ, centerHz: 433e6, swapIq });
}

test.each([
  ['swapped I and Q are no change', [10e3, -25e3], true, [], 4],
  ['nor is a new signal among them, whose frequency is wrong', [10e3, -25e3, 33e3], true, [], 5],
  ['a signal that has moved elsewhere is one', [-14e3, -25e3], false, ['new', 'gone'], 0],
  ['so is a move to its mirror, beside a signal that has stayed', [-10e3, -25e3], false, ['new', 'gone'], 0],
])('%s', async (_, offsetsHz, swapIq, kinds, mirrored) => {
  const [now, before] = [await fileOf(offsetsHz, 1, swapIq), await fileOf([10e3, -25e3], 2)];
  const { changes, uncompared } = await compareRecordings(now, before, { rbwHz: 500 });
  await Promise.all([now.close(), before.close()]);
  expect(changes.map(({ kind }) => kind)).toEqual(kinds);
  expect(uncompared.filter(({ reason }) => reason === 'mirrored')).toHaveLength(mirrored);
});
