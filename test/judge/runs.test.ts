// A run looks away from its carrier. Here the test decides for each sweep whether the transmitter is on.
import { expect, onTestFinished, test } from 'vitest';
import * as library from '../../src-main';
import { checkHarmonicsJob, measureHarmonics } from '../../src-main/engine/emissions/harmonics';
import { measureSpurious } from '../../src-main/engine/emissions/spurious';
import { rangeAround } from '../../src-shared/spectrum';
import { cliJson } from '../support/files';
import { simulate, sweeperOn, tone } from '../support/signals';

const CHANNEL = rangeAround(1e9, 1e6);
const JOB = checkHarmonicsJob({ channel: CHANNEL, highest: 2, limitDbc: -33 });
const keyedBy = (isOn: (sweep: number) => boolean, harmonicDbm: number) =>
  sweeperOn((sweep) =>
    isOn(sweep)
      ? [
          [1e9, -30],
          [2e9, harmonicDbm],
        ]
      : [],
  );

test.each([2, 3, 4, 5, 8, 13])(
  'a harmonic of -30 dBc never passes -33 when the carrier is keyed every %d sweeps',
  async (period) => {
    for (let phase = 0; phase < period; phase++) {
      const { passed, marginDb } = await measureHarmonics(
        keyedBy((sweep) => (sweep + phase) % period < period / 2, -60),
        JOB,
      );
      expect([
        [false, -3],
        [null, null],
      ]).toContainEqual([passed, marginDb && Number(marginDb.toFixed(1))]);
    }
  },
);

test('a steady carrier passes, and one that is released during the run does not', async () => {
  expect(
    await measureHarmonics(
      keyedBy(() => true, -70),
      JOB,
    ),
  ).toMatchObject({ passed: true, coverage: { lineShare: 1 } });
  expect(
    await measureHarmonics(
      keyedBy((sweep) => sweep < 5, -70),
      JOB,
    ),
  ).toMatchObject({ passed: null, reason: expect.stringMatching('carrier was off') });
});

test('a keyed transmitter on the simulator fails by its true margin, or is not judged', async () => {
  const burst = { periodS: 0.2, lengthS: 0.1 };
  const { address } = await simulate([tone(450e6, -30, { burst }), tone(900e6, -60, { burst })], { paced: true });
  for (let run = 0; run < 3; run++) {
    const { passed, marginDb } = await cliJson(
      'harmonics',
      address,
      '--carrier',
      '450M',
      '--last',
      '2',
      '--limit-dbc',
      '-33',
      '--attenuation',
      '0',
    );
    expect(passed).not.toBe(true);
    expect(marginDb ?? -3).toBeWithin(1.5, -3);
  }
});

test('spurious emissions do not pass with the carrier off, and those within 6 dB are listed', async () => {
  const ranges = [{ ...rangeAround(2e9, 10e6), rbwHz: 100e3, limit: -56, unit: 'dBm' as const }];
  const run = (isOn: (sweep: number) => boolean) =>
    measureSpurious(keyedBy(isOn, -60), { ranges, sweeps: 2, carrier: CHANNEL });
  expect(await run(() => true)).toMatchObject({
    passed: true,
    coverage: { lineShare: 1, timeShare: 1, frames: 2 },
    rows: [{ emissions: [], near: [{ frequencyHz: 2e9, marginDb: expect.closeTo(4) }] }],
  });
  for (const isOn of [() => false, (sweep: number) => sweep < 1]) {
    expect(await run(isOn)).toMatchObject({ passed: null, reason: expect.stringMatching('carrier was off') });
  }
});

test('a TDMA transmitter, whose pauses a fine RBW averages over, gets no false verdict', async () => {
  const burst = { periodS: 4.615e-3, lengthS: 577e-6 };
  const { address } = await simulate([tone(610e6, -30, { burst }), tone(1220e6, -55, { burst })], { paced: true });
  const rtsa = await library.Rtsa.connect(address);
  onTestFinished(() => rtsa.close());
  await rtsa.configure({ attenuationDb: 0 });
  const channel = rangeAround(610e6, 200e3);
  const ranges = [{ ...rangeAround(1220e6, 40e6), rbwHz: 100e3, limit: -65, unit: 'dBm' as const }];
  const harmonics = (limitDbc: number) => library.measureHarmonics(rtsa, { channel, highest: 2, limitDbc });
  expect((await library.measureSpurious(rtsa, ranges, { channel })).passed).not.toBe(true);
  // The harmonic is at -25 dBc.
  expect(await harmonics(-22)).toMatchObject({ passed: null, reason: expect.stringMatching('came and went') });
  expect((await harmonics(-35)).passed).not.toBe(true);
});

test('a harmonic that only one sweep catches is not averaged away', async () => {
  const passed = [];
  for (let caught = 0; caught < 2; caught++) {
    const sweeper = sweeperOn((sweep) => [
      [1e9, -30],
      [2e9, sweep % 8 === 5 + caught ? -60 : -100],
    ]);
    passed.push((await measureHarmonics(sweeper, JOB)).passed);
  }
  // The harmonic is looked at in every other sweep.
  expect(passed).toContain(false);
});
