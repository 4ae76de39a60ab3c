// Aliases that a first look cannot find: their sources are keyed later, or lie beyond the radio.
import { join } from 'node:path';
import { expect, onTestFinished, test, type TestContext } from 'vitest';
import {
  findPeaks,
  findSignals,
  judgeLimit,
  leaseReceiver,
  measureSpectrum,
  recordReceiver,
  type Limit,
} from '../../../src-main';
import { ReceiverLink } from '../../../src-main/features/monitor/receiver-link';
import { verdictLabel } from '../../../src-shared/judge/verdict';
import { contains } from '../../../src-shared/spectrum';
import type { Tone } from '../../support/dongles';
import { startWindow, until, type Window } from '../../support/engine';
import { open, scratch } from '../../support/files';
import { recordingOf } from '../../support/recordings';
import { plugIn, type KeyedTone } from '../../support/sdr/radios';

const line = (aroundHz: number): Limit => ({
  ...{ name: `${aroundHz}`, side: 'upper', unit: 'dBFS', enabled: true },
  points: [-50e3, 50e3].map((hz) => [aroundHz + hz, -60]),
});
const WITHHELD = { passed: null, reason: expect.stringContaining('alias') };
const placesOf = ({ signals }: { signals: { lowHz: number; highHz: number; centerHz?: number }[] }) =>
  signals.map(({ lowHz, highHz, centerHz = (lowHz + highHz) / 2 }) => 1e4 * Math.round(centerHz / 1e4));

/** At 2.5 MS/s about 100 MHz, the source folds in at about -32 dBFS. */
const [SOURCE_HZ, ALIAS_HZ, REAL_HZ] = [101.7e6, 99.2e6, 100.6e6];
const pair = (duty: number): KeyedTone[] => [
  [SOURCE_HZ, -12, duty],
  [REAL_HZ, -35, duty],
];

const marksAlias = ({ readouts }: Window) =>
  readouts?.ghosts.some((ghost) => ghost.kind === 'sure' && contains(ghost, ALIAS_HZ));

async function leased(address: string) {
  const lease = await leaseReceiver(address);
  onTestFinished(() => lease.close());
  return lease;
}

async function watching(context: TestContext, tones: (Tone | KeyedTone)[], settings = {}) {
  const radio = plugIn(context, 'airspy', tones);
  const window = await startWindow();
  await window.call('connect', { address: radio.address });
  await window.call('set', { mode: 'realtime', centerHz: 100e6, spanHz: 1.8e6, decimation: 4, ...settings });
  await window.call('set', { limits: [line(ALIAS_HZ), line(REAL_HZ)] });
  // The first check may be of the sweep that was on screen.
  await until(() => window.state.verdicts.limits[1]?.checks > 2);
  return { radio, window };
}

test.for([1, 0.15])(
  'keyed for %d of the time, a signal fails and has a row, and an alias not',
  async (duty, context) => {
    const { radio, window } = await watching(context, pair(duty));
    radio.key(true);
    await until(() => window.state.verdicts.limits[1].failures > 5);
    const [alias, real] = window.state.verdicts.limits;
    expect(alias).toMatchObject({ passed: null, failures: 0 });
    expect(verdictLabel(real)).toBe('FAIL');
    expect(real.coverage.timeShare).toBeLessThan(0.99);
    const found = await window.call('getSignals');
    expect(placesOf(found)).toEqual([REAL_HZ]);
    // The check took the first part of its time on the air.
    if (duty < 1) expect(found.signals[0]).toMatchObject({ occupancy: null, isInterrupted: true });

    await window.call('set', {
      markers: window.state.settings.markers.with(0, { kind: 'normal', trace: 0, frequencyHz: ALIAS_HZ, widthHz: 1e3 }),
    });
    await until(() => window.readouts?.markers[0]?.ghost === 'sure' && marksAlias(window));
  },
);

test('with no limit on, a lasting alias still loses its row', async (context) => {
  const { radio, window } = await watching(context, pair(1));
  await window.call('set', { limits: [] });
  radio.key(true);
  await until(() => marksAlias(window));
  await expect.poll(async () => placesOf(await window.call('getSignals'))).toEqual([REAL_HZ]);
});

const BOTH_UNCONFIRMED = [ALIAS_HZ, REAL_HZ].map((hz) => ({ centerHz: expect.closeTo(hz, -4), mayBeGhost: true }));

test.for([1, 0.15])(
  'a recording is never interrupted, so nothing fails that is keyed in it for %d of the time',
  async (duty, context) => {
    const { radio, window } = await watching(context, pair(duty));
    await window.call('record', { durationS: null });
    radio.key(true);
    await until(() => window.state.verdicts.limits.every(({ reason }) => reason?.includes('alias')));
    expect(window.state.verdicts.limits).toMatchObject([{ failures: 0 }, { failures: 0 }]);
    expect(window.state.verdicts.limits[1].flags).not.toContain('looked-aside');
    await window.call('stopRecording');
    await until(() => window.state.lastRecording);
    // The check was only put off.
    await until(() => marksAlias(window) && window.state.verdicts.limits[1].passed === false);
    expect(window.state.verdicts.limits[0].failures).toBe(0);
    await window.call('run', { running: false });
    const recording = await open(join(window.folder, window.state.lastRecording!));
    for (const hz of [ALIAS_HZ, REAL_HZ]) expect(await judgeLimit(recording, line(hz))).toMatchObject(WITHHELD);
    expect((await findSignals(recording)).signals).toMatchObject(BOTH_UNCONFIRMED);
  },
);

test('a signal that could not be checked still fires a trigger that records', async (context) => {
  const { radio, window } = await watching(context, pair(1), { maskAction: 'record' });
  radio.key(true);
  await until(() => window.state.recording);
  expect(window.state.verdicts.limits).toMatchObject([{ failures: 0 }, { failures: 0 }]);
});

test('in a timed recording, a signal that was on at the start fails beside those that were keyed later', async (context) => {
  const radio = plugIn(context, 'airspy', [...pair(1), [100.3e6, -35]]);
  const lease = await leased(radio.address);
  const path = join(scratch(), 'iq.fsweep');
  const onProgress = () => radio.key(true);
  const { samples, lostSamples } = await recordReceiver(lease, path, {
    centerHz: 100e6,
    decimation: 4,
    durationS: 3,
    onProgress,
  });
  expect(samples! + lostSamples!).toBeGreaterThanOrEqual(3 * 2.5e6 - 1);
  const recording = await open(path);
  for (const hz of [ALIAS_HZ, REAL_HZ]) expect(await judgeLimit(recording, line(hz))).toMatchObject(WITHHELD);
  const steady = await judgeLimit(recording, line(100.3e6));
  expect([steady.passed, steady.failures]).toEqual([false, steady.checks]);
  expect(steady.flags).toContain('unchecked');
  const { signals } = await findSignals(recording);
  expect(signals.map(({ mayBeGhost }) => mayBeGhost)).toEqual([true, undefined, true]);
});

test('the alias of a source beyond the radio has no row and no failure', async (context) => {
  // The radio ends at 1800 MHz.
  const tones: Tone[] = [
    [1801.2e6, -12],
    [1799.1e6, -35],
  ];
  const lease = await leased(plugIn(context, 'airspy', tones).address);
  const path = join(scratch(), 'iq.fsweep');
  await recordReceiver(lease, path, { centerHz: 1799.5e6, decimation: 4, durationS: 0.3 });
  const recording = await open(path);
  expect(await judgeLimit(recording, line(1798.7e6))).toMatchObject(WITHHELD);
  expect(verdictLabel(await judgeLimit(recording, line(1799.1e6)))).toBe('FAIL');
  expect(placesOf(await findSignals(recording))).toEqual([1799.1e6]);
});

test('a sweep shows no alias of a source beyond the radio', async (context) => {
  // At 10 MS/s it folds onto 1795.5 MHz.
  const tones: Tone[] = [
    [1805.5e6, -9],
    [1796.3e6, -40],
  ];
  const lease = await leased(plugIn(context, 'airspy', tones).address);
  const sweep = await measureSpectrum(lease, { startHz: 1795e6, stopHz: 1797e6, rbwHz: 10e3 });
  expect(findPeaks(sweep, { minLevel: -80 })).toMatchObject([{ frequencyHz: expect.closeTo(1796.3e6, -4) }]);
});

test("a sensor's IQ has no row for an alias", async (context) => {
  const { address } = plugIn(context, 'airspy', [
    [SOURCE_HZ, -12],
    [REAL_HZ, -35],
  ]);
  const link = new ReceiverLink({}, `${address},rate=2.5M`, { now: Date.now }, new AbortController().signal);
  onTestFinished(() => link.lease?.close());
  const clip = recordingOf(await link.samples({}, 99.75e6, 0.3));
  expect(placesOf(await findSignals(clip))).toEqual([REAL_HZ]);
});

test('a scan passes over an alias, and holds a signal', async (context) => {
  // The third channel lies outside the span, so the scan has to steer.
  const channels = [ALIAS_HZ, REAL_HZ, 120e6].map((centerHz) => ({ name: `${centerHz}`, centerHz, widthHz: 25e3 }));
  const { radio, window } = await watching(
    context,
    [
      [SOURCE_HZ, -12],
      [REAL_HZ, -35, 1],
    ],
    { channelPlan: { id: 'test', name: 'test', channels } },
  );
  const held = new Set<string>();
  const visitsHz: number[] = [];
  window.onPicture = () => {
    if (window.state.scan?.held) held.add(window.state.scan.held);
    if (window.state.settings.centerHz !== visitsHz.at(-1)) visitsHz.push(window.state.settings.centerHz);
  };
  await window.call('set', { centerHz: ALIAS_HZ + 787.5e3, isScanning: true });
  await window.call('scanChannels', { action: 'start', isHeard: false });
  await until(() => held.size > 0 || visitsHz.length > 4);
  radio.key(true);
  await until(() => held.size > 0);
  expect([...held]).toEqual([`${REAL_HZ}`]);
});

test("a strong carrier at a recording's very centre is judged, unless the spike could decide", async (context) => {
  const lease = await leased(plugIn(context, 'airspy', [[100e6, -10]]).address);
  const path = join(scratch(), 'iq.fsweep');
  await recordReceiver(lease, path, { centerHz: 100e6, decimation: 4, durationS: 0.2 });
  const recording = await open(path);
  const judged = (level: number) =>
    judgeLimit(recording, { ...line(100e6), points: line(100e6).points.map(([hz]) => [hz, level]) });
  // A spike of -27.4 dBFS, with 3 dB for drift, leaves the carrier in doubt by 0.4 to 3.4 dB each way, by their phases.
  const [low, near, high] = await Promise.all([-14, -10, -6].map(judged));
  expect([low.passed, near.passed, near.reason]).toEqual([false, null, expect.stringContaining('own centre')]);
  // A busy machine may lose samples, which alone withholds a pass.
  expect(high.passed).toBe(high.flags.includes('lost-samples') ? null : true);
});
