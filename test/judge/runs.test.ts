// A run looks away from its carrier. Here the test decides for each sweep whether the transmitter is on.
import { expect, onTestFinished, test } from 'vitest';
import * as library from '../../src-main';
import { checkHarmonicsJob, measureHarmonics } from '../../src-main/features/transmitters/harmonics';
import { measureSpurious } from '../../src-main/features/transmitters/spurious';
import { CoverageMeter, describeCoverage } from '../../src-shared/judge/coverage';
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

test('spurious emissions pass only with a carrier that was seen, or in standby', async () => {
  const ranges = [{ ...rangeAround(2e9, 10e6), rbwHz: 100e3, limit: -56, unit: 'dBm' as const }];
  const [off, leaking] = [keyedBy(() => false, -60), keyedBy(() => true, -50)];
  const job = { ranges, sweeps: 1, carrier: null };
  const unseen = { passed: null, reason: expect.stringMatching(/othing shows that the transmitter was on/) };
  expect(await measureSpurious(off, job)).toMatchObject({ ...unseen, rows: [unseen] });
  expect(await measureSpurious(off, { ...job, carrier: rangeAround(90e9, 1e6) })).toMatchObject(unseen);
  for (const carrier of [null, CHANNEL]) {
    expect(await measureSpurious(off, { ...job, carrier, standby: true })).toMatchObject({
      passed: true,
      standby: true,
    });
  }
  expect(await measureSpurious(leaking, job)).toMatchObject({ passed: false, marginDb: expect.closeTo(-6) });

  const { address } = await simulate([]);
  const command = ['spurious', address, '--range', '1995M:2005M:100k:-40'];
  expect(await cliJson(...command)).toMatchObject(unseen);
  expect((await cliJson(...command, '--standby')).passed).toBe(true);
  const rtsa = await library.Rtsa.connect(address);
  onTestFinished(() => rtsa.close());
  expect((await library.measureSpurious(rtsa, [{ ...ranges[0], limit: -40 }], { standby: true })).passed).toBe(true);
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

test('samples from another tuning take only their own share off the coverage of sweeps', () => {
  const meter = new CoverageMeter();
  for (let frame = 0; frame < 10; frame++) {
    const isSweep = frame < 8;
    meter.see({ timeMs: 100 * frame, durationS: isSweep ? 0 : 0.1 });
    meter.settle(isSweep ? [{ lowHz: 0, highHz: 1e6 }] : []);
  }
  expect(describeCoverage(meter.result(1e6))).toMatch('all of the line, in 80% of 10 traces');
});
