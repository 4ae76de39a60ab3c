import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listen } from '../../../src-main';
import { scratch } from '../../support/files';
import { airItems, carrier, fm, hiss, keyed, mixed, soundOf, toneIn } from '../../support/waves';
import { recordingOf, sweepItem } from '../../support/recordings';

const out = () => join(scratch(), 'out.wav');
const isSilent = (sound: Float32Array, fromS: number, toS: number) =>
  sound.subarray(48e3 * fromS, 48e3 * toS).every((value) => value === 0);

test('a tone squelch opens for its own tone alone', async () => {
  const user = (toneHz: number, fromS: number) => keyed(fm(0, [1000, 2000], [toneHz, 400]), [fromS, fromS + 1.2]);
  const air = mixed([user(88.5, 0), 0.01], [user(91.5, 1.6), 0.01], [hiss(), 1e-4]);
  const path = out();
  const { transmissions } = await listen(recordingOf(airItems(air, 3)), path, {
    frequencyHz: 1e9,
    tone: '91.5',
    squelch: -60,
  });
  expect(transmissions).toMatchObject([{ tone: '91.5' }]);
  // It is kept from its start, before the tone was recognised.
  expect(transmissions[0].startS).toBeWithin(0.03, 1.6);
  expect(transmissions[0].durationS).toBeWithin(0.05, 1.2);
  const sound = soundOf(path);
  expect([isSilent(sound, 0, 1.6), isSilent(sound, 2.85, 3)]).toEqual([true, true]);
  expect(toneIn(sound.subarray(115_200, 124_800), 1000).amplitude).toBeWithin(0.01, 0.28);
});

test('a gap in the samples is a silence and a warning', async () => {
  const items = [...airItems(carrier(0), 0.3), ...airItems(carrier(0), 0.8, { fromS: 0.5 })];
  const path = out();
  const result = await listen(recordingOf(items), path, { frequencyHz: 1e9, mode: 'cw' });
  expect(result).toMatchObject({ durationS: 0.8, warnings: [expect.stringMatching('1 gap')] });
  expect(result.transmissions.map(({ startS }) => startS)).toEqual([0, 0.5]);
  expect(isSilent(soundOf(path), 0.3, 0.5)).toBe(true);
});

test.each([
  [{ frequencyHz: 2e9 }, 'lies outside'],
  [{ frequencyHz: 1e9, mode: 'fm' }, 'The mode is one of'],
  [{ frequencyHz: 1e9, mode: 'cw', widthHz: 5e3 }, 'The passband of CW is from'],
  [{ frequencyHz: 1e9, mode: 'am', tone: '88.5' }, 'for narrow FM'],
  [{ frequencyHz: 1e9, tone: '88.6' }, 'standard CTCSS tone'],
  [{ frequencyHz: 1e9, durationS: 1 }, 'is not an option'],
])('%o is refused, and leaves no file', async (options, reason) => {
  const path = out();
  await expect(listen(recordingOf(airItems(carrier(0), 0.1)), path, options as never)).rejects.toThrow(reason);
  expect(existsSync(path)).toBe(false);
});

test('sweeps cannot be heard', async () => {
  await expect(listen(recordingOf([sweepItem({}, 0)]), out(), { frequencyHz: 1e9 })).rejects.toThrow('only sweeps');
});
