import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readAlarms } from '../../../src-main';
import { toDb } from '../../../src-shared/units';
import { NOISE_DBM, runFast, START_MS, type Air } from '../../support/fast-air';
import { collect, fileWith, open } from '../../support/files';
import { alarmsOf, at, during, planWith, storeOf, TONE } from '../../support/roof';

const disk = vi.hoisted(() => ({ isFull: false }));
vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  return {
    ...fs,
    statfsSync: (path: string) => ({ ...fs.statfsSync(path), ...(disk.isFull && { bavail: 0 }) }),
    writeFileSync(...args: Parameters<typeof fs.writeFileSync>) {
      if (!disk.isFull) return fs.writeFileSync(...args);
      // A full disk may take a part of what it is given.
      fs.writeFileSync(args[0], '{"cut');
      throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
    },
  };
});

test('an excess raises one alarm with its evidence, and clears after the hold', async () => {
  const file = fileWith('limit.csv', 'MHz,dBm\n430,-80\n440,-70\n');
  const { alarms, folder } = await alarmsOf({ signals: during(100, 130, TONE) }, 200, { mask: { file }, holdS: 20 });
  expect(alarms).toMatchObject([
    { kind: 'excess', band: 'ISM', state: 'cleared', frequencyHz: 434e6, unit: 'dBm', position: { latitude: 45.5 } },
  ]);
  const [alarm] = alarms;
  expect([alarm.time, alarm.lastSeenTime, alarm.clearedTime]).toEqual([at(100), at(129), at(150)]);
  expect(alarm.level).toBeWithin(0.01, -60);
  expect(alarm.marginDb).toBeWithin(0.01, -16);

  const evidence = await open(join(folder, alarm.evidence.spectra!));
  const levels = (await collect(evidence.read())).map(
    (item) => item.kind === 'spectrum' && toDb(item.spectrum.power[200]) > -61,
  );
  expect(levels).toEqual([...Array(10).fill(false), ...Array(11).fill(true)]);
  expect(evidence.fixes.reports[0].fix).toMatchObject({ latitude: 45.5, longitude: -75.25 });
});

test('a limit in dBm/MHz is held against the power in a megahertz', async () => {
  const mask = { file: fileWith('limit.csv', 'MHz,dBm/MHz\n430,-70\n440,-70\n') };
  // Each of the 50 bins in a megahertz is 10 dB under the limit, so their sum is 7 dB over it.
  const comb = Array.from({ length: 50 }, (_, bin) => ({ frequencyHz: 434e6 + 20e3 * bin, levelDbm: -80 }));
  const { alarms } = await alarmsOf({ signals: (timeS) => (timeS > 10 ? comb : []) }, 20, { mask });
  expect(alarms).toHaveLength(1);
  expect(alarms[0].marginDb).toBeWithin(0.15, -7);
});

test('a mask within the noise raises nothing, and a signal 1 dB over a limit is found', async () => {
  // Noise is over this line in one bin of 150, so several times in each sweep.
  const mask = { file: fileWith('limit.csv', `MHz,dBm\n430,${NOISE_DBM + 7}\n440,${NOISE_DBM + 7}\n`) };
  expect((await alarmsOf({ signals: () => [] }, 2000, { mask })).alarms).toEqual([]);
  const weak = { frequencyHz: 434e6, levelDbm: NOISE_DBM + 8 };
  const { alarms } = await alarmsOf({ signals: during(50, 100, weak) }, 100, { mask });
  expect(alarms).toMatchObject([{ frequencyHz: 434e6, state: 'raised' }]);
});

test.each<[string, Air['signals'], string[]]>([
  ['a burst each half minute', (timeS) => (timeS > 70 && timeS % 30 === 0 ? [TONE] : []), ['excess', 'excess']],
  ['two signals at once', (timeS) => (timeS > 70 ? [TONE, { ...TONE, frequencyHz: 437e6 }] : []), ['excess', 'excess']],
  ['a jammer over the whole band', during(70, 900, { ...TONE, levelDbm: -80, widthHz: 20e6 }), ['excess']],
  [
    'a hopper, and a carrier that comes later',
    (timeS) => [
      ...(timeS > 70 ? [{ ...TONE, frequencyHz: 431e6 + 0.2e6 * ((7 * timeS) % 25) }] : []),
      ...(timeS > 300 ? [{ ...TONE, frequencyHz: 439e6 }] : []),
    ],
    ['scattered', 'excess'],
  ],
])('%s does not flood the list', async (_, signals, kinds) => {
  expect((await alarmsOf({ signals }, 900)).alarms.map(({ kind }) => kind)).toEqual(kinds);
});

test('a hopper that dwells for long stops at twenty alarms an hour and one for the rest', async () => {
  const signals = (timeS: number) =>
    timeS > 70 ? [{ ...TONE, frequencyHz: 430.1e6 + 0.1e6 * ((37 * Math.floor(timeS / 20)) % 97) }] : [];
  const { alarms } = await alarmsOf({ signals }, 3000);
  expect(alarms.filter(({ kind }) => kind === 'excess').length).toBeLessThanOrEqual(20);
  expect(alarms.filter(({ kind }) => kind === 'scattered')).toHaveLength(1);
});

test('a restart keeps the mask and the raised alarm, and records the gap', async () => {
  const plan = planWith();
  const air = { signals: during(80, 260, TONE) };
  // Learning goes on where it stopped.
  await runFast(plan, air, { toS: 40 });
  await runFast(plan, air, { fromS: 50, toS: 100 });
  await runFast(plan, air, { fromS: 200, toS: 300 });
  const { alarms, gaps } = await readAlarms(plan.folder);
  expect(alarms).toMatchObject([{ time: at(80), state: 'cleared', clearedTime: at(270) }]);
  expect(gaps.at(-1)).toEqual({ from: at(99), to: at(200), reason: 'The sensor was stopped.' });

  await runFast(plan, { signals: () => [TONE] }, { fromS: 400, toS: 500, relearn: true });
  expect((await readAlarms(plan.folder)).alarms).toHaveLength(1);
});

test('an overload and a lost receiver are alarms, and what an overload shows is not', async () => {
  const { alarms, gaps } = await alarmsOf(
    {
      signals: during(100, 120, TONE),
      flags: (timeS) => (timeS >= 100 && timeS < 120 ? ['overload'] : []),
      // The link flaps.
      isLost: (timeS) => timeS >= 200 && timeS < 260 && timeS % 10 < 5,
    },
    400,
  );
  expect(alarms).toMatchObject([
    { kind: 'overload', time: at(100), state: 'cleared', frequencyHz: 434e6, level: null },
    { kind: 'receiver', time: at(200), state: 'cleared', text: 'The cable is out.' },
  ]);
  expect(gaps).toHaveLength(6);
  expect(gaps[0]).toMatchObject({ from: at(199), to: at(205) });
});

test('a band is watched only in its hours', async () => {
  const clock = (timeS: number) => new Date(START_MS + 1000 * timeS).toTimeString().slice(0, 5);
  const hours = { from: clock(120), to: clock(300) };
  const { alarms, gaps, folder } = await alarmsOf({ signals: during(200, 600, TONE) }, 600, { hours });
  expect(alarms).toMatchObject([{ clearedTime: at(300), text: "The band's hours ended." }]);
  expect(
    storeOf(folder)
      .minutes('2026-03-02')
      .map(({ timeMs }) => (timeMs - START_MS) / 1000),
  ).toEqual([120, 180, 240]);
  expect(gaps).toEqual([]);
});

test('an intruder is raised again the next day, though the hours ended while the receiver was lost', async () => {
  const clock = (timeS: number) => new Date(START_MS + 1000 * timeS).toTimeString().slice(0, 5);
  const air = { signals: during(200, Infinity, TONE), isLost: (timeS: number) => timeS >= 280 && timeS < 320 };
  const { alarms } = await alarmsOf(air, 86_600, { hours: { from: clock(120), to: clock(300) } });
  expect(alarms.filter(({ kind }) => kind === 'excess')).toMatchObject([
    { time: at(200), state: 'cleared' },
    { time: at(86_520), state: 'raised' },
  ]);
});

test('sweeps that are not valid are an alarm, since nothing is being watched', async () => {
  const { alarms } = await alarmsOf({ signals: () => [], flags: (timeS) => (timeS >= 70 ? ['invalid-data'] : []) }, 90);
  expect(alarms).toMatchObject([{ kind: 'overload', time: at(70), state: 'raised', flags: ['invalid-data'] }]);
});

test('a band that always fails does not keep the later ones from being watched', async () => {
  const plan = planWith({ mask: { file: fileWith('limit.csv', 'MHz,dBm\n400,-80\n440,-80\n') } });
  plan.bands.unshift({ ...plan.bands[0], name: 'Broken', startHz: 400e6, stopHz: 410e6 });
  await runFast(plan, { signals: () => [TONE], isLost: (_, startHz) => startHz === 400e6 }, { toS: 20 });
  expect((await readAlarms(plan.folder)).alarms).toMatchObject([{ kind: 'receiver' }, { kind: 'excess', band: 'ISM' }]);
});

test('an alarm of the old mask ends when a new one starts to be learnt', async () => {
  const plan = planWith();
  const air = { signals: during(80, Infinity, TONE) };
  await runFast(plan, air, { toS: 100 });
  await runFast(plan, air, { fromS: 200, toS: 210, relearn: true });
  expect((await readAlarms(plan.folder)).alarms).toMatchObject([
    { state: 'cleared', text: 'The mask is learnt anew.' },
  ]);
});

test('a gap that a full disk refused is written later', async () => {
  const plan = planWith();
  onTestFinished(() => void (disk.isFull = false));
  const watch = (timeS: number) => void (disk.isFull = timeS >= 100 && timeS < 200);
  await runFast(plan, { signals: () => [], isLost: (timeS) => timeS >= 120 && timeS < 130 }, { toS: 300, watch });
  expect((await readAlarms(plan.folder)).gaps).toMatchObject([{ from: at(119), to: at(130) }]);
});

test('each minute keeps the maximum, the mean of power, and occupancy', async () => {
  const signals = (timeS: number) => (timeS % 4 === 0 ? [{ frequencyHz: 434.5e6, levelDbm: -60 }] : []);
  const store = storeOf((await alarmsOf({ signals }, 1200, { channelHz: 1e6, channelCenterHz: 434.5e6 })).folder);
  expect(store.layout).toMatchObject({ columns: 501, channelLowHz: 430e6, channels: 10 });
  const minutes = store.minutes('2026-03-02');
  const quarters = store.quarters('2026-03-02');
  expect([minutes.length, ...quarters.map(({ sweeps }) => sweeps)]).toEqual([20, 900, 300]);
  for (const { max, mean, occupancy } of [minutes[3], quarters[0]]) {
    expect(toDb(max[225])).toBeWithin(0.02, -60);
    expect(toDb(mean[225])).toBeWithin(0.02, -60 + toDb(0.25));
    expect(occupancy[4]).toBeWithin(0.002, 0.25);
    expect(occupancy[7]).toBeLessThan(0.002);
  }
});

test('a beacon that keeps step with the rounds is still seen, for its share of the time', async () => {
  const plan = { ...planWith({ channelHz: 1e6, channelCenterHz: 434.5e6 }), intervalS: undefined };
  // On for 40 ms of every 200, half-way between two rounds of an even pace.
  const signals = (timeS: number) =>
    Math.abs(((1000 * timeS) % 200) - 100) < 20 ? [{ frequencyHz: 434.5e6, levelDbm: -60 }] : [];
  await runFast(plan, { signals }, { toS: 600, isDithered: true });
  const [{ occupancy }] = storeOf(plan.folder).quarters('2026-03-02');
  expect(occupancy[4]).toBeWithin(0.03, 0.2);
});

test('a full disk is an alarm, and alarms wait in memory until it takes them', async () => {
  const plan = planWith();
  onTestFinished(() => void (disk.isFull = false));
  const watch = (timeS: number) => void (disk.isFull = timeS >= 100 && timeS < 200);
  await runFast(plan, { signals: during(150, 160, TONE) }, { toS: 600, watch });
  expect((await readAlarms(plan.folder)).alarms).toMatchObject([
    { kind: 'disk', state: 'cleared', time: at(120), text: expect.stringContaining('disk is full') },
    { kind: 'excess', state: 'cleared', time: at(150), evidence: { spectra: null } },
  ]);
});

test('a limit that cannot judge the band stops the sensor with the reason', async () => {
  for (const [text, reason] of [
    ['MHz,dBµV/m\n430,40\n440,40\n', /Band "ISM".*in dBµV\/m, and the trace in dBm/],
    ['MHz,dBm\n30,-40\n40,-40\n', /outside the span/],
  ] as const) {
    const plan = planWith({ mask: { file: fileWith('limit.csv', text) } });
    await expect(runFast(plan, { signals: () => [] }, { toS: 5 })).rejects.toThrow(reason);
  }
});

test('a folder with other files, or from a later release, is refused', async () => {
  const plan = planWith();
  fileWith('thesis.txt', 'mine', plan.folder);
  await expect(runFast(plan, { signals: () => [] }, { toS: 5 })).rejects.toThrow('holds other files');
  writeFileSync(join(plan.folder, 'monitor.json'), '{"format":"fieldsweep-monitor","version":2,"name":"roof"}');
  await expect(runFast(plan, { signals: () => [] }, { toS: 5 })).rejects.toThrow('later Fieldsweep');
  await expect(readAlarms(plan.folder)).rejects.toThrow('later Fieldsweep');
});
