// "Quiet" is a sensor's pass.
import { expect, test } from 'vitest';
import { readAlarms } from '../../src-main';
import type { Flag } from '../../src-shared/flags';
import { NOISE_DBM, runFast, type OnAir } from '../support/fast-air';
import { fileWith } from '../support/files';
import { planWith, TONE } from '../support/roof';

async function watched(limitDbm: number | null, signals: OnAir[], flags: Flag[]) {
  const mask =
    limitDbm === null
      ? { learnS: 5, marginDb: 6 }
      : { file: fileWith('limit.csv', `MHz,dBm\n430,${limitDbm}\n440,${limitDbm}\n`) };
  const plan = planWith({ mask });
  let band = {};
  await runFast(
    plan,
    { signals: () => signals, flags: () => flags },
    { toS: 20, watch: (_, running) => (band = running.status().bands[0]) },
  );
  return { band, alarms: (await readAlarms(plan.folder)).alarms };
}

test.each<[string, number | null, Flag[], object]>([
  ['a clean band', -57, [], { state: 'watching', reason: null }],
  ['a margin that 6 dB would not overturn', -53, ['unverified-level'], { state: 'watching' }],
  ['one that it would', -57, ['unverified-level'], { state: 'unjudged', reason: expect.stringMatching('6 dB low') }],
  ['a learnt mask, which needs no absolute level', null, ['unverified-level'], { state: 'watching' }],
  [
    'an unknown model',
    -30,
    ['unknown-model'],
    { state: 'unjudged', reason: expect.stringMatching('model is unknown') },
  ],
  ['lost samples', null, ['lost-samples'], { state: 'unjudged' }],
])('%s', async (_, limitDbm, flags, band) => {
  expect(await watched(limitDbm, [TONE], flags)).toMatchObject({ band, alarms: [] });
});

test('noise over a limit raises no alarm, and is not called quiet', async () => {
  expect(await watched(NOISE_DBM + 7, [], [])).toMatchObject({
    band: { state: 'unjudged', reason: expect.stringMatching('near the noise') },
    alarms: [],
  });
});

test('an alarm carries the doubt about its level', async () => {
  expect((await watched(-62, [TONE], ['unverified-level'])).alarms).toMatchObject([
    { flags: ['unverified-level'], marginDb: expect.closeTo(-2, 1) },
  ]);
});
