// What could pass for a burst and is none, and bursts whose numbers are easily misread.
import { expect, test } from 'vitest';
import { findBursts, type Recording } from '../../../src-main';
import { withClippingFlagged } from '../../../src-main/recording/clipped-blocks';
import { gaussian } from '../../../src-shared/random';
import { rangeAround } from '../../../src-shared/spectrum';
import { clamp, fromDb, toDb } from '../../../src-shared/units';
import { Air, CENTER_HZ, forScenes, RUNS } from '../../support/bursts';
import { collect, hasThirdParty, open, thirdParty } from '../../support/files';
import { within } from '../../support/near';
import { recordingOf, sweepItem } from '../../support/recordings';

const burstsIn = async (recording: Recording) => (await findBursts(recording)).bursts;

function as8Bits(air: Air) {
  const counts = new Int8Array(air.iq.map((value) => clamp(Math.round(128 * value), -128, 127)));
  return withClippingFlagged(air.recording({ datatype: 'ci8' }, new Uint8Array(counts.buffer)));
}

test('a chirp reads 99% of its sweep, up or down, also across a seam between chunks', () =>
  forScenes(async ({ between, scaled }) => {
    const rateHz = scaled(0.5e6, 8e6);
    const sweepHz = between(0.05, 0.7) * rateHz;
    const lengthS = scaled(150 / sweepHz, 60e3 / rateHz);
    const startS = between(0, 1) < 0.5 ? 5e3 / rateHz : 250e3 / rateHz - between(0, 1) * lengthS;
    const slope = (between(0, 1) < 0.5 ? sweepHz : -sweepHz) / lengthS;
    const offsetHz = between(-0.1, 0.1) * rateHz;
    const chirp = {
      startS,
      lengthS,
      offsetHz,
      level: -20,
      deviationAt: (timeS: number) => slope * (timeS - lengthS / 2),
    };
    const air = new Air(rateHz, startS + lengthS + 40e3 / rateHz, between(-70, -40)).add(chirp);
    expect(await burstsIn(air.recording())).toMatchObject([
      {
        widthHz: within(0.99 * sweepHz, 0.02 * sweepHz),
        centerHz: within(CENTER_HZ + offsetHz, 0.02 * sweepHz),
        level: within(-20, 0.2),
      },
    ]);
  }, 2 * RUNS));

test('a steady signal that drops out gives no row at the edges, and a burst meanwhile keeps its own', () =>
  forScenes(async ({ between, scaled }) => {
    const rateHz = scaled(0.5e6, 8e6);
    const durationS = 150e3 / rateHz;
    const [startS, gapS] = [between(0.3, 0.6) * durationS, scaled(4 / rateHz, 0.06 * durationS)];
    const kind = Math.floor(between(0, 4));
    const steady = {
      offsetHz: kind === 0 ? 0 : between(0.05, 0.3) * rateHz,
      level: between(-40, -10),
      lengthS: durationS,
    };
    const air = new Air(rateHz, durationS);
    if (kind === 1) air.addBand(steady, 0.1 * rateHz);
    else air.add(steady);
    air.iq.fill(0, 2 * Math.round(startS * rateHz), 2 * Math.round((startS + gapS) * rateHz));
    air.iq.forEach((_, at) => (air.iq[at] += 5e-4 * gaussian(air.random)));
    const burst = {
      startS: startS - 300 / rateHz,
      lengthS: 900 / rateHz,
      offsetHz: -0.3 * rateHz,
      level: steady.level - 10,
    };
    const rows = await burstsIn(air.add(...(kind === 3 ? [burst] : [])).recording());
    // After a long dropout, the signal before it and after it are bursts.
    const others = rows.filter(({ remarks }) => !remarks.some((remark) => remark.startsWith('cut')));
    expect(others).toMatchObject(kind === 3 ? [{ centerHz: within(CENTER_HZ + burst.offsetHz, rateHz / 500) }] : []);
  }, 3 * RUNS));

/** Adds an offset that wanders as low-pass noise does. */
function wander(air: Air, level: number, memorySamples: number, poles: number) {
  const drift = air.iq.map(() => gaussian(air.random));
  for (let pole = 0; pole < poles; pole++) {
    for (let at = 2; at < drift.length; at++) drift[at] = drift[at - 2] + (drift[at] - drift[at - 2]) / memorySamples;
    // The first samples would otherwise stand out.
    drift.reverse();
    if (pole === 0) drift.fill(0, -8 * memorySamples);
  }
  const gain = Math.sqrt((fromDb(level) * drift.length) / 2 / drift.reduce((sum, value) => sum + value ** 2, 0));
  drift.forEach((value, at) => (air.iq[at] += 0.004 + gain * value));
  return air;
}

test('a wandering DC offset gives no row, in floats or in 8 bits', () =>
  forScenes(async ({ between, scaled }) => {
    const rateHz = scaled(0.5e6, 4e6);
    const air = wander(
      new Air(rateHz, 300e3 / rateHz, between(-62, -50), between(1, 1e6)),
      between(-55, -38),
      Math.round(scaled(300, 8000)),
      between(0, 1) < 0.5 ? 1 : 2,
    );
    const sent = [30e3, 110e3, 280e3].map((first) => ({
      startS: first / rateHz,
      lengthS: 3e3 / rateHz,
      offsetHz: 0.007 * rateHz,
      level: -10,
    }));
    air.add(...sent);
    expect(await burstsIn(between(0, 1) < 0.5 ? air.recording() : as8Bits(air))).toMatchObject(
      sent.map(({ startS }) => ({ startS: within(startS, 20 / rateHz), level: within(-10, 0.2), remarks: [] })),
    );
  }, 2 * RUNS));

test('a burst at 0 Hz is listed: plainly over a steady offset, and marked over one that wanders', async () => {
  const keyed = { startS: 0.05, lengthS: 0.004, offsetHz: 0, level: -15 };
  const smooth = { ...keyed, startS: 0.1, amplitudeAt: (timeS: number) => Math.sin((Math.PI * timeS) / 0.004) ** 2 };
  const air = new Air(1e6, 0.2, -55).add({ offsetHz: 0, level: -35 }, keyed, smooth);
  expect(await burstsIn(air.recording())).toMatchObject([{ remarks: [] }, { remarks: ['dc'] }]);
  const found = await findBursts(
    wander(new Air(1e6, 0.2, -55), -45, 1000, 2)
      .add(keyed)
      .recording(),
  );
  expect(found.bursts).toMatchObject([{ level: within(-15, 0.5), remarks: ['dc'] }]);
  expect(found.warnings.join()).toContain('DC offset were left out');
});

test('a clipped burst is one flagged row with no more power than its samples, and a clean one has no flag', () =>
  forScenes(async ({ between, scaled }) => {
    const rateHz = scaled(0.5e6, 4e6);
    const offsetHz = (between(0, 1) < 0.5 ? -1 : 1) * scaled(0.002, 0.4) * rateHz;
    const sent = [between(2, 25), between(2, 25), -10].map((level, index) => ({
      startS: (5e3 + 10e3 * index) / rateHz,
      lengthS: Math.round(scaled(400, 6000)) / rateHz,
      offsetHz,
      level,
    }));
    const air = new Air(rateHz, 60e3 / rateHz, -40, between(1, 1e6)).add(...sent);
    const rows = await burstsIn(as8Bits(air));
    expect(rows).toMatchObject(
      sent.map(({ startS, level }) => ({
        startS: within(startS, 30 / rateHz),
        centerHz: within(CENTER_HZ + offsetHz, 0.003 * rateHz),
        flags: level > 0 ? ['overload'] : [],
      })),
    );
    for (const [index, { startS, lengthS }] of sent.entries()) {
      const own = air.iq.subarray(2 * Math.round(startS * rateHz), 2 * Math.round((startS + lengthS) * rateHz));
      const level = toDb((2 * own.reduce((sum, value) => sum + clamp(value, -1, 1) ** 2, 0)) / own.length);
      // A square wave's fundamental has 81% of its power.
      expect(rows[index].level).toEqual(within(level - 0.5, 0.55));
    }
  }, 2 * RUNS));

test('what lies under a clipped burst is marked, unless it began before', async () => {
  const under = { startS: 0.012, lengthS: 0.003, offsetHz: -213e3, level: -12 };
  const before = { startS: 0.025, lengthS: 0.012, offsetHz: -213e3, level: -12 };
  const strong = [0.01, 0.034].map((startS) => ({ startS, lengthS: 0.008, offsetHz: 30e3, level: 3 }));
  const rows = await burstsIn(as8Bits(new Air(1e6, 0.08, -40).add(under, before, ...strong)));
  expect(rows.filter(({ remarks }) => !remarks.includes('product'))).toMatchObject(
    [strong[0], before, strong[1]].map(({ offsetHz }) => ({ centerHz: within(CENTER_HZ + offsetHz, 1e3) })),
  );
  expect(rows).toContainEqual(expect.objectContaining({ centerHz: within(CENTER_HZ + under.offsetHz, 1e3) }));
});

test('the stored cases of clipping and of a wandering offset', async () => {
  const rowsOf = async (name: string) => burstsIn(await open(`test/faults/${name}`));
  expect(await rowsOf('clipped-a_433.92M_1000k.cu8')).toMatchObject(
    Array(6).fill({ centerHz: within(433.95e6, 500), flags: ['overload'] }),
  );
  expect(await rowsOf('dc-wander-a_433.92M_1000k.cs8')).toMatchObject(
    Array(5).fill({ lengthS: within(0.003, 1e-5), centerHz: within(433.927e6, 500), level: within(-10.1, 0.1) }),
  );
  const rows = await rowsOf('over-full-scale-a_433.92M_500k.cs16');
  expect(rows.find(({ startS }) => Math.abs(startS - 0.133761) < 1e-4)?.level).toEqual(within(2.66, 0.1));
  expect(Math.max(...rows.map(({ level }) => level))).toBeLessThan(3.01);
});

test.skipIf(!hasThirdParty)("other people's clipped recordings have the bursts that numpy counts", async () => {
  const rowsOf = async (name: string, format: string, sampleRateHz: number) =>
    burstsIn(await open(thirdParty(`other-tools/${name}`), { format, sampleRateHz, centerHz: 0 }));
  expect(await rowsOf('urh-ook_overshoot.complex16s', 'cs8', 1e6)).toHaveLength(108);
  expect(await rowsOf('urh-two_participants.complex16s', 'cs8', 1e6)).toHaveLength(18);
  const rows = await rowsOf('portapack-Q5.C16', 'cs16', 500e3);
  const levelAt = (timeS: number) => rows.find(({ startS }) => Math.abs(startS - timeS) < 1e-4)?.level;
  expect([levelAt(0.483452), levelAt(0.534029)]).toEqual([within(2.56, 0.2), within(2.61, 0.2)]);
});

/** Wide FM with a slow tone, which leaves each of its frequencies quiet at times. */
const station = (offsetHz: number) => ({
  offsetHz,
  level: -20,
  deviationAt: (timeS: number) => 60e3 * Math.sin(2 * Math.PI * 400 * timeS),
});

test.each([0.5, 3000])(
  'steady FM stations are no bursts after %d s of sweeps, nor at the edge of the band',
  async (sweptS) => {
    const sent = { startS: 0.1, lengthS: 0.6, offsetHz: -300e3, level: -30 };
    const air = new Air(2e6, 0.8, -60).add(station(200e3), station(780e3), sent);
    const samples = await collect(air.recording({ usable: rangeAround(CENTER_HZ, 1.6e6) }).read());
    const sweeps = [0, 1, 2].map((index) => sweepItem({}, (1000 * sweptS * (index - 3)) / 3, { unit: 'dBFS' }));
    expect(await burstsIn(recordingOf([...sweeps, ...samples]))).toMatchObject([
      { startS: within(sweptS + 0.1, 1e-4), lengthS: within(0.6, 1e-4), level: within(-30, 0.1) },
    ]);
  },
);

test('in blocks with gaps, FM that fills them all is steady, and FM that fills one is a burst', async () => {
  const air = new Air(1e6, 0.3, -60).add(station(200e3), { ...station(-200e3), startS: 0.09, lengthS: 0.07 });
  const blocks = (await collect(air.recording().read())).filter((_, index) => index % 2 === 0);
  const apart = blocks.map((item) =>
    item.kind === 'samples' ? { ...item, block: { ...item.block, continues: false } } : item,
  );
  expect(await burstsIn(recordingOf(apart))).toMatchObject([
    { centerHz: within(CENTER_HZ - 200e3, 3e3), remarks: ['cut-start', 'cut-end'] },
  ]);
});
