// Holds bursts, boxes and exports to numpy and scipy, mostly on other people's recordings.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test, type TestContext } from 'vitest';
import * as lib from '../../../src-main';
import { readBox } from '../../../src-main/features/bursts/box-reading';
import { Corrector } from '../../../src-shared/measure/corrections';
import { rangeAround } from '../../../src-shared/spectrum';
import { Air, CENTER_HZ } from '../../support/bursts';
import { fileWith, hasThirdParty, NO_THIRD_PARTY, open, runProgram, scratch, thirdParty } from '../../support/files';
import { within } from '../../support/near';

const python = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import scipy']).status === 0);

async function reference(context: TestContext, ...jobs: object[]) {
  context.skip(!python, 'Python with scipy was not found');
  const { stdout, stderr } = await runProgram(python!, [
    join(import.meta.dirname, 'reference.py'),
    JSON.stringify(jobs),
  ]);
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}

const UNSTATED = { sampleRateHz: 1e6, centerHz: 0 };
const METER = 'raw-iq/rtlsdr_868.625M_2M4_issue48.cu8';
const samplesOf = (name: string) => thirdParty(name.replace(/meta$/, 'data'));

// Each band, threshold and quiet time was read off a plot. A threshold is 6 dB under the burst, or 3 dB where it is smoothed much.
const RECORDINGS = [
  {
    name: METER,
    dtype: 'u1',
    count: 2,
    bands: [
      { band: [750e3, 1000e3], smooth: 240, pause: 500, threshold: -26.7, quiet: [0.01, 0.03] },
      { band: [-100e3, 700e3], smooth: 8, pause: 100, threshold: -10.8, quiet: [0.01, 0.03] },
    ],
  },
  {
    name: 'raw-iq/enocean.complex',
    facts: UNSTATED,
    dtype: '<f4',
    count: 3,
    bands: [{ band: [-300e3, 300e3], smooth: 3, pause: 256, threshold: -25, quiet: [0.008, 0.019] }],
  },
  {
    name: 'raw-iq/esaver.complex16s',
    facts: UNSTATED,
    dtype: 'i1',
    count: 3,
    bands: [{ band: [-500e3, 500e3], smooth: 1, pause: 256, threshold: -7, quiet: [0, 0.05] }],
  },
  {
    name: 'sigmf/V16-beacon-NB-IoT-uplink.sigmf-meta',
    dtype: '<i2',
    count: 10,
    bands: [{ band: [-320e3, 320e3], smooth: 3, pause: 256, threshold: -44, quiet: [0.25, 0.35] }],
  },
  {
    name: 'sigmf/dmr_call_48k.sigmf-meta',
    dtype: '<f4',
    count: 26,
    bands: [{ band: [-24e3, 24e3], smooth: 1, pause: 256, threshold: -5.5, quiet: [0, 0.15] }],
  },
];

test.for(RECORDINGS)(
  '$name has the $count bursts that numpy finds',
  async ({ name, facts, dtype, count, bands }, context) => {
    context.skip(!hasThirdParty, NO_THIRD_PARTY);
    const recording = await open(thirdParty(name), facts);
    const { sampleRateHz: rate, centerHz } = recording.info;
    const jobs = bands.map((band) => ({ job: 'bursts', file: { path: samplesOf(name), dtype }, rate, ...band }));
    const expected = (await reference(context, ...jobs)).flat();
    const { bursts } = await lib.findBursts(recording);
    expect(expected).toHaveLength(count);
    expect(bursts).toMatchObject(
      expected.map(({ startS, lengthS, offsetHz, widthHz, level }: lib.Burst & { offsetHz: number }) => ({
        startS: within(startS, Math.max(10e-6, 0.005 * lengthS)),
        lengthS: within(lengthS, Math.max(10e-6, 0.005 * lengthS)),
        centerHz: within(centerHz! + offsetHz, widthHz / 30),
        widthHz: within(widthHz, widthHz / 3),
        level: within(level, 0.3),
      })),
    );
  },
);

test('each Morse element of two stations that send at once is a burst', async (context) => {
  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  const path = thirdParty('iq-wav/SDRSharp_20130919_004154Z_14053kHz_IQ.wav');
  const { bursts } = await lib.findBursts(await open(path));
  const stations = [
    { offsetHz: 5600, threshold: -64 },
    { offsetHz: 10950, threshold: -78 },
  ];
  const jobs = stations.map(({ offsetHz, threshold }) => ({
    job: 'bursts',
    file: { path, dtype: '<i2', offset: 44 },
    rate: 48e3,
    band: [offsetHz - 300, offsetHz + 300],
    smooth: 96,
    pause: 256,
    threshold,
    follow: true,
    quiet: [0.16, 0.27],
  }));
  const isEarly = ({ startS }: lib.Burst) => startS > 0.01 && startS < 5;
  for (const [index, found] of (await reference(context, ...jobs)).entries()) {
    const own = bursts.filter(
      (burst) => isEarly(burst) && Math.abs(burst.centerHz - 14_053e3 - stations[index].offsetHz) < 20,
    );
    expect(own.length).toBeGreaterThan(9);
    expect(own).toMatchObject(
      found.filter(isEarly).map(({ startS, lengthS, level }: lib.Burst) => ({
        startS: within(startS, 0.02 * lengthS),
        lengthS: within(lengthS, 0.02 * lengthS),
        level: within(level, 0.3),
      })),
    );
  }
});

test("DCF77's carrier is on for 0.8 or 0.9 s, and goes off on each second", async (context) => {
  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  const { bursts } = await lib.findBursts(await open(thirdParty('iq-wav/20171127T104156Z_77500_station_iq.wav')));
  const seconds = bursts.filter(
    ({ lengthS, remarks }) => lengthS > 0.1 && !remarks.some((remark) => /cut/.test(remark)),
  );
  expect(seconds).toHaveLength(27);
  for (const { startS, lengthS } of seconds) {
    // The last second of a minute has no mark.
    expect([0.8, 0.9, 1.8, 1.9]).toContainEqual(Number(lengthS.toFixed(2)));
    expect((startS + lengthS) % 1).toEqual(within((seconds[0].startS + seconds[0].lengthS) % 1, 0.002));
  }
});

test('Mode S replies, packed 16 µs apart, last 64 or 120 µs', async (context) => {
  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  const recording = await open(thirdParty('raw-iq/modes1.bin'), { format: 'cu8', sampleRateHz: 2e6, centerHz: 1090e6 });
  const { bursts, pauseS } = await lib.findBursts(recording);
  const job = { job: 'bursts', file: { path: thirdParty('raw-iq/modes1.bin'), dtype: 'u1' }, rate: 2e6 };
  const [found] = await reference(context, {
    ...job,
    band: [-1e6, 1e6],
    smooth: 1,
    pause: 20,
    threshold: -20,
    quiet: [0.022601, 0.022612],
  });
  const replies = found.filter(({ lengthS }: lib.Burst) =>
    [64e-6, 120e-6].some((length) => Math.abs(lengthS - length) < 1.5e-6),
  );
  const matched = replies.filter(({ startS, lengthS, level }: lib.Burst) =>
    bursts.some(
      (burst) =>
        Math.abs(burst.startS - startS) < 2e-6 &&
        Math.abs(burst.lengthS - lengthS) < 2e-6 &&
        Math.abs(burst.level - level) < 0.3,
    ),
  );
  expect(pauseS).toBe(10e-6);
  expect(replies.length).toBeGreaterThan(150);
  expect(matched.length / replies.length).toBeGreaterThan(0.9);
});

test('boxes on a real recording read what numpy does', async (context) => {
  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  const recording = await open(thirdParty(METER));
  const boxes = [
    { times: [0.03, 0.038], band: [100e3, 500e3] },
    { times: [0.032, 0.033], band: [300e3, 400e3] },
    { times: [0, 0.006], band: [750e3, 1e6] },
    { times: [0.01, 0.02], band: [-1.2e6, 1.2e6] },
  ];
  const file = { path: thirdParty(METER), dtype: 'u1' };
  const levels = await reference(context, ...boxes.map((box) => ({ job: 'box', file, rate: 2.4e6, ...box })));
  const corrector = new Corrector({ unit: 'dBm', offsetDb: 0, corrections: [] }, 'dBFS');
  for (const [index, { times, band }] of boxes.entries()) {
    const range = { lowHz: 868.625e6 + band[0], highHz: 868.625e6 + band[1] };
    const box = { fromMs: 1000 * times[0], toMs: 1000 * times[1], range };
    const { level } = await readBox(recording, box, { correctorAt: () => corrector, obwPercent: 99 });
    expect(level).toEqual(within(levels[index][0], 0.02));
  }
});

test('an export is flat, undelayed and free of aliases, under noise 40 dB denser outside its band', async (context) => {
  const jobs = [];
  for (const width of [700e3, 200e3, 23e3]) {
    const air = new Air(2e6, 0.13, -60);
    // Everything from just beyond the filter's skirt, all the way round to its other side.
    const outsideHz = 2e6 - 1.22 * width;
    air.addBand({ lengthS: 0.13, offsetHz: 150e3 + 1e6, level: -20 + 10 * Math.log10(outsideHz / 2e6) }, outsideHz);
    const path = join(scratch(), 'band.sigmf-meta');
    await lib.exportRecording(air.recording(), path, {
      fromMs: 10,
      toMs: 120,
      band: rangeAround(CENTER_HZ + 150e3, width),
    });
    jobs.push({
      job: 'export',
      file: { path: fileWith('all.cf32', air.bytes), dtype: '<f4' },
      exported: { path: path.replace(/meta$/, 'data'), dtype: '<f4' },
      exported_rate: (await open(path)).info.sampleRateHz,
      rate: 2e6,
      start: 0.01,
      offset: 150e3,
      width,
    });
  }
  for (const [{ rippleDb, delayS, residueDb }] of await reference(context, ...jobs)) {
    expect(rippleDb).toBeLessThan(0.01);
    expect(Math.abs(delayS)).toBeLessThan(1e-9);
    expect(residueDb).toBeLessThan(-65);
  }
});
