import { expect, test } from 'vitest';
import * as lib from '../../../src-main';
import { findBursts } from '../../../src-main/features/bursts/find-bursts';
import { toDb } from '../../../src-shared/units';
import { Air, CENTER_HZ, forScenes, NOISE, RATE_HZ, RUNS, type Emission } from '../../support/bursts';
import { within } from '../../support/near';

const LEVEL = NOISE + 20;

/** Times within 2% of the length or 10 µs, the centre within 5 kHz, and the power within 0.3 dB. */
function rowOf({ startS = 0, lengthS = 0, offsetHz, level }: Emission, rest = {}) {
  const toleranceS = Math.max(10e-6, 0.02 * lengthS);
  return {
    startS: within(startS, toleranceS),
    lengthS: within(lengthS, toleranceS),
    centerHz: within(CENTER_HZ + offsetHz, 5e3),
    level: within(level, 0.3),
    remarks: [],
    ...rest,
  };
}

const burstsIn = async (recording: lib.Recording, options = {}) => (await lib.findBursts(recording, options)).bursts;
const inOrder = (emissions: Emission[]) => emissions.toSorted((a, b) => a.startS! - b.startS!);

test('tones from 20 µs to 20 ms, at any place and rate', () =>
  forScenes(async ({ between, scaled, air }) => {
    const rateHz = between(2e6, 5e6);
    const tones = [scaled(20e-6, 60e-6), scaled(60e-6, 500e-6), scaled(500e-6, 20e-3)].map((lengthS, index) => ({
      startS: 0.002 * index + between(0.0005, 0.001),
      lengthS,
      offsetHz: between(-0.4, 0.4) * rateHz,
      level: LEVEL,
    }));
    expect(
      await burstsIn(
        air(0.03, rateHz)
          .add(...tones)
          .recording(),
      ),
    ).toMatchObject(tones.map((tone) => rowOf(tone)));
  }, 3 * RUNS));

test('a burst of seconds is one row, and so is each of a train that crosses every seam between chunks', async () => {
  const long = { startS: 0.21, lengthS: 2.1, offsetHz: -300e3, level: LEVEL };
  const train = Array.from({ length: 1200 }, (_, index) => ({
    startS: 0.001 + index * 2.03e-3,
    lengthS: 1e-3,
    offsetHz: 200e3,
    level: LEVEL + 3,
  }));
  const bursts = await burstsIn(new Air(1e6, 2.5, NOISE).add(long, ...train).recording());
  expect(bursts).toMatchObject(inOrder([long, ...train]).map((tone) => rowOf(tone)));
});

test('bursts that overlap in time, up to 30 dB apart in power', () =>
  forScenes(async ({ between, scaled, air }) => {
    const tones = [-700e3, -100e3, 500e3].map((offsetHz) => ({
      startS: between(0.002, 0.006),
      lengthS: scaled(2e-3, 12e-3),
      offsetHz: offsetHz + between(0, 300e3),
      level: LEVEL + between(0, 30),
    }));
    const bursts = (
      await burstsIn(
        air(0.025)
          .add(...tones)
          .recording(),
      )
    ).sort((a, b) => a.centerHz - b.centerHz);
    expect(bursts).toMatchObject(tones.map((tone) => rowOf(tone, { remarks: expect.anything() })));
  }, 2 * RUNS));

test('two tones that start and stop together are two bursts', () =>
  forScenes(async ({ between, scaled, air }) => {
    const first = { startS: between(0.002, 0.003), lengthS: scaled(1e-3, 8e-3), offsetHz: -200e3, level: LEVEL };
    const second = { ...first, offsetHz: -200e3 + scaled(80e3, 1e6), level: LEVEL + between(0, 6) };
    const bursts = (await burstsIn(air(0.015).add(first, second).recording())).sort((a, b) => a.centerHz - b.centerHz);
    expect(bursts).toMatchObject([rowOf(first), rowOf(second)]);
  }));

test('FSK is one burst, between its tones, at any shift and speed', () =>
  forScenes(async ({ between, scaled, air, bits }) => {
    const symbolS = scaled(10e-6, 2e-3);
    const deviationHz = Math.max(scaled(10e3, 150e3), 0.25 / symbolS);
    const data = between(0, 1) < 0.3 ? Array.from({ length: 32 }, (_, at) => at % 2) : [0, 0, ...bits(126)];
    const burst = {
      startS: between(0.002, 0.003),
      lengthS: Math.min(data.length, Math.floor(0.03 / symbolS)) * symbolS,
      offsetHz: between(-600e3, 600e3),
      level: LEVEL + between(0, 25),
      deviationAt: (timeS: number) => (data[Math.floor(timeS / symbolS)] ? deviationHz : -deviationHz),
    };
    const centerHz = within(CENTER_HZ + burst.offsetHz, 5e3 + deviationHz / 5);
    const bursts = await burstsIn(
      air(burst.lengthS + 0.008)
        .add(burst)
        .recording(),
    );
    expect(bursts).toMatchObject([rowOf(burst, { centerHz })]);
    expect(bursts[0].widthHz).toBeGreaterThan(1.8 * deviationHz);
  }, 3 * RUNS));

test('OOK is one burst where its pauses are shorter than the one that is set, and else a row for each pulse', () =>
  forScenes(async ({ between, scaled, air, bits }) => {
    const symbolS = scaled(8e-6, 600e-6);
    const data = between(0, 1) < 0.3 ? Array.from({ length: 41 }, (_, at) => 1 - (at % 2)) : bits(41);
    const burst = {
      startS: between(0.002, 0.003),
      lengthS: data.length * symbolS,
      offsetHz: between(-600e3, 600e3),
      level: LEVEL + between(0, 25),
      amplitudeAt: (timeS: number) => data[Math.floor(timeS / symbolS)] ?? 0,
    };
    const recording = air(burst.lengthS + 0.008)
      .add(burst)
      .recording();
    const level = burst.level + toDb(data.filter(Boolean).length / data.length);
    const pauseS = symbolS < 30e-6 ? undefined : 4 * symbolS;
    expect(await burstsIn(recording, { pauseS })).toMatchObject([rowOf({ ...burst, level })]);
    const pulses = [...data.join('').matchAll(/1+/g)].map(({ index, 0: { length } }) =>
      rowOf({ ...burst, startS: burst.startS + index * symbolS, lengthS: length * symbolS }),
    );
    if (symbolS > 30e-6) expect(await burstsIn(recording, { pauseS: symbolS / 2 })).toMatchObject(pulses);
  }, 2 * RUNS));

test('a burst of noise reads its width and power', () =>
  forScenes(async ({ between, scaled, air }) => {
    const widthHz = scaled(100e3, 2e6);
    const burst = {
      startS: between(0.002, 0.003),
      lengthS: scaled(60 / widthHz, 8e-3),
      offsetHz: between(-0.45, 0.45) * (RATE_HZ - widthHz),
      level: LEVEL,
    };
    const spread = widthHz * (0.03 + 3 / (burst.lengthS * widthHz));
    expect(await burstsIn(air(0.015).addBand(burst, widthHz).recording())).toMatchObject([
      rowOf(burst, { centerHz: within(CENTER_HZ + burst.offsetHz, 3 * spread), widthHz: within(widthHz, 2 * spread) }),
    ]);
  }, 2 * RUNS));

test('steady carriers and a DC spike are no rows, and do not count towards a burst beside or over them', () =>
  forScenes(async ({ between, scaled, air }) => {
    const carrier = { offsetHz: between(400e3, 600e3), level: LEVEL + between(-10, 20) };
    const scene = air(0.04).add(carrier, { offsetHz: 0, level: LEVEL + between(-10, 20) });
    const beside = { startS: 0.003, lengthS: scaled(200e-6, 4e-3), offsetHz: carrier.offsetHz + 80e3, level: LEVEL };
    const onSpike = { startS: 0.012, lengthS: scaled(50e-6, 4e-3), offsetHz: 0, level: LEVEL };
    const over = { startS: 0.02, lengthS: scaled(2e-3, 8e-3), offsetHz: 500e3, level: LEVEL };
    expect(await burstsIn(scene.add(beside, onSpike).addBand(over, 800e3).recording())).toMatchObject([
      rowOf(beside),
      rowOf(onSpike),
      rowOf(over, { centerHz: within(CENTER_HZ + 500e3, 30e3), remarks: expect.anything() }),
    ]);
  }));

test('the key clicks of very strong bursts are no rows, and a weak burst among them still is', () =>
  forScenes(async ({ between, scaled, air }) => {
    const level = NOISE + between(50, 90);
    const strong = [scaled(20e-6, 300e-6), scaled(300e-6, 3e-3), 0.012].map((lengthS, index) => ({
      startS: 0.006 * index + between(0.001, 0.002),
      lengthS,
      offsetHz: between(-800e3, 0),
      level,
    }));
    const weak = { startS: 0.017, lengthS: 0.003, offsetHz: between(300e3, 900e3), level: LEVEL };
    const bursts = await burstsIn(
      air(0.035)
        .add(...strong, weak)
        .recording(),
    );
    expect(bursts).toMatchObject([...strong, weak].map((tone) => rowOf(tone)));
  }, 2 * RUNS));

test('a weak burst stays whole under the clicks and wide bursts of a strong neighbour', async () => {
  const weak = { startS: 0.002, lengthS: 0.02, offsetHz: 100e3, level: LEVEL };
  const keyed = { startS: 0.005, lengthS: 0.002, offsetHz: -100e3, level: LEVEL + 50 };
  const wide = { startS: 0.012, lengthS: 0.002, offsetHz: 0, level: LEVEL + 50 };
  expect(await burstsIn(new Air(RATE_HZ, 0.03, NOISE).add(weak, keyed).addBand(wide, 1e6).recording())).toMatchObject([
    rowOf(weak, { remarks: ['overlapped'] }),
    rowOf(keyed),
    rowOf(wide, { centerHz: within(CENTER_HZ, 30e3) }),
  ]);
});

test('a burst may fill nine tenths of a short file', () =>
  forScenes(async ({ between, scaled, air }) => {
    // So little quiet time may leave the background in doubt, which the row then says.
    const uncut = { remarks: expect.not.arrayContaining(['cut-start']) };
    const durationS = scaled(2e-3, 40e-3);
    const burst = { startS: durationS / 20, lengthS: 0.9 * durationS, offsetHz: between(-5e5, 5e5), level: LEVEL };
    expect(await burstsIn(air(durationS).add(burst).recording())).toMatchObject([rowOf(burst, uncut)]);
    expect(await burstsIn(air(durationS).addBand(burst, 1e6).recording())).toMatchObject([
      rowOf(burst, { centerHz: within(CENTER_HZ + burst.offsetHz, 50e3), ...uncut }),
    ]);
  }));

test('a dense train of pulses is not taken for a steady signal', async () => {
  const pulses = Array.from({ length: 100 }, (_, index) => ({
    startS: 100e-6 + index * 250e-6,
    lengthS: 80e-6,
    offsetHz: 250e3,
    level: LEVEL,
  }));
  expect(await burstsIn(new Air(RATE_HZ, 0.025, NOISE).add(...pulses).recording())).toMatchObject(
    pulses.map((pulse) => rowOf(pulse)),
  );
});

test('bursts that the ends of the file, a gap or the stretch cut say so', async () => {
  const tone = (startS: number, lengthS: number) => ({ startS, lengthS, offsetHz: 300e3, level: LEVEL });
  const air = new Air(RATE_HZ, 0.04, NOISE).add(tone(0, 0.003), tone(0.015, 0.01), tone(0.038, 1));
  const found = await lib.findBursts(air.recording({}, air.bytes, [0.018, 0.021]));
  expect(found.bursts).toMatchObject([
    rowOf(tone(0, 0.003), { remarks: ['cut-start'] }),
    rowOf(tone(0.015, 0.003), { remarks: ['cut-end'] }),
    rowOf(tone(0.021, 0.004), { remarks: ['cut-start'] }),
    rowOf(tone(0.038, 0.002), { remarks: ['cut-end'] }),
  ]);
  expect(found.warnings.join()).toMatch(/"start cut".*"end cut"/);
  expect(await burstsIn(air.recording(), { fromMs: 10, toMs: 20 })).toMatchObject([
    rowOf(tone(0.015, 0.005), { remarks: ['cut-end'] }),
  ]);
});

test('8-bit samples over a floor that slopes by 25 dB, and real samples that are inverted and calibrated', () =>
  forScenes(async ({ between, scaled, air }) => {
    const tones = [0.003, 0.012].map((startS) => ({
      startS,
      lengthS: scaled(100e-6, 5e-3),
      offsetHz: between(200e3, 1e6),
      level: LEVEL + 5,
    }));
    const sloped = air(0.02)
      .tilt(0.9)
      .add(...tones);
    const bytes = Uint8Array.from(sloped.iq, (value) => Math.round(127.5 * (1 + value)));
    expect(await burstsIn(sloped.recording({ datatype: 'cu8' }, bytes))).toMatchObject(
      tones.map((tone) => rowOf(tone)),
    );

    const real = air(0.02).add(...tones);
    const words = Int16Array.from({ length: real.iq.length / 2 }, (_, n) => Math.round(32768 * real.iq[2 * n]));
    const usable = { lowHz: CENTER_HZ - 1.1e6, highHz: CENTER_HZ - 0.1e6 };
    const info = { datatype: 'ri16_le', inverted: true, usable, unit: 'dBm', gainDb: -20 } as const;
    expect(await burstsIn(real.recording(info, new Uint8Array(words.buffer)))).toMatchObject(
      tones.map((tone) => rowOf({ ...tone, offsetHz: -tone.offsetHz, level: tone.level - 3.01 - 20 })),
    );
  }));

test('noise gives no row: white, sloped, nearly rounded away, or none at all', async () => {
  const faint = new Air(RATE_HZ, 0.1, -52);
  for (const recording of [
    new Air(RATE_HZ, 1, NOISE).recording(),
    new Air(RATE_HZ, 0.1, NOISE).tilt(0.99).recording(),
    new Air(RATE_HZ, 0.001, NOISE).recording(),
    new Air(RATE_HZ, 0.01).recording(),
    faint.recording({ datatype: 'ci8' }, new Uint8Array(Int8Array.from(faint.iq, (x) => Math.round(128 * x)).buffer)),
  ]) {
    expect(await burstsIn(recording)).toEqual([]);
  }
});

test('a search stops at its limit, can be cancelled, and refuses what it cannot do', async () => {
  const tone = (index: number) => ({ startS: 0.01 * (index + 1), lengthS: 0.002, offsetHz: 1e5, level: LEVEL });
  const air = new Air(RATE_HZ, 0.3).add(...Array.from({ length: 28 }, (_, index) => tone(index)));
  air.iq[2 * Math.round(0.011 * RATE_HZ)] = NaN;
  const { bursts, warnings } = await findBursts(air.recording(), { maxBursts: 3 });
  expect(bursts).toMatchObject([0, 1, 2].map((index) => rowOf(tone(index), { flags: ['invalid-data'] })));
  expect(warnings).toContainEqual(expect.stringMatching(/first 3 bursts.*next starts 0\.0(4000|3999)/));
  await expect(burstsIn(air.recording(), { signal: AbortSignal.abort(new Error('No.')) })).rejects.toThrow('No.');
  await expect(burstsIn(air.recording(), { pause: 1 })).rejects.toThrow('"pause" is not an option');
  await expect(burstsIn(air.recording(), { pauseS: 0 })).rejects.toThrow('longer than 0 s');
  await expect(burstsIn(air.recording(), { fromMs: 1, toMs: 1.01 })).rejects.toThrow('too few samples');
});
