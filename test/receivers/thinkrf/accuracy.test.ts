import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as lib from '../../../src-main';
import { connected, tone } from '../../support/signals';

const TUNINGS: [lib.ReceiverMode, decimation: number, shiftHz: number, offsetHz: number][] = [
  ['ZIF', 1, 0, -31_234_567],
  ['ZIF', 16, 5e6, -4_321_000],
  ['SH', 1, 0, 17_654_321],
  ['SH', 8, 0, 0],
  ['SH', 64, 0, -345_678],
  ['SHN', 1, 0, -3_456_789],
  ['SHN', 1024, 0, 12_345],
  ['HDR', 1, 0, 23_456],
  ['HDR', 4, 0, -6_789],
  ['DD', 1, 0, 13_560_000],
  ['DD', 4, -17.5e6, 21_123_400],
];

describe.each([
  ['WSA5000-408', 'v4.5.3'],
  ['WSA5000-427', 'v4.1.0'],
  ['RTSA7500-8B'],
  ['R5500-408'],
  ['RTSA7550-18'],
  ['R5550-418'],
  ['R5700-427'],
  ['R5750-408'],
])('%s', (model, firmware) => {
  // The simulator inverts at the second of these.
  test.each([1.5e9, 2.45e9])(
    'puts a tone at its frequency and within 0.3 dB in every mode, around %d Hz',
    async (baseHz) => {
      const cases = TUNINGS.map(([mode, decimation, shiftHz, offsetHz], index) => {
        const centerHz = baseHz + 130e6 * (index - (baseHz < 2e9 ? 4 : 0));
        return { mode, decimation, shiftHz, centerHz, toneHz: (mode === 'DD' ? 0 : centerHz) + offsetHz };
      });
      const { rtsa } = await connected(
        cases.map(({ toneHz }) => tone(toneHz, -35)),
        { model, firmware: typeof firmware === 'string' ? firmware : undefined },
      );
      for (const { toneHz, ...tuning } of cases.filter(({ mode }) => rtsa.model.modes.includes(mode))) {
        await rtsa.configure({ ...tuning, attenuationDb: tuning.decimation === 1 ? 20 : 0 });
        const spectrum = await rtsa.captureSpectrum({ fftSize: 2048 });
        const peak = lib
          .findPeaks(spectrum, { count: 2 })
          .find(({ frequencyHz }) => Math.abs(frequencyHz - toneHz) < spectrum.binHz / 4);
        expect(peak?.level, JSON.stringify(tuning)).toBeWithin(0.3, -35);
      }
    },
  );
});

test('random sweeps find random tones, those on seams too, once each', async () => {
  const sweeps = fc.record({
    startHz: fc.oneof(fc.integer({ min: 9e3, max: 60e6 }), fc.integer({ min: 50e6, max: 26.6e9 }), fc.constant(26.9e9)),
    spanHz: fc.integer({ min: 20e6, max: 400e6 }),
    rbwHz: fc.integer({ min: 3e3, max: 300e3 }),
    mode: fc.constantFrom('SH', 'SHN'),
    shares: fc.array(fc.integer({ min: 0, max: 1e6 }), { minLength: 3, maxLength: 6 }),
  });
  await fc.assert(
    fc.asyncProperty(sweeps, async ({ startHz, spanHz, rbwHz, mode, shares }) => {
      const settings = { startHz, stopHz: Math.min(27e9, startHz + spanHz), rbwHz, mode };
      const seamsHz = lib
        .planSweep(lib.findModel('R5700-427'), settings)
        .entries.flatMap((entry) =>
          entry.mode === 'DD' ? [50e6] : [0.5, 1.5].map((steps) => entry.firstCenterHz + steps * entry.stepHz),
        );
      const tonesHz = [
        ...seamsHz.map((hz, index) => hz + (index % 2) * 0.3 * rbwHz),
        ...shares.map((share) => startHz + (share / 1e6) * spanHz),
      ]
        .filter(
          (hz, index, all) =>
            hz > startHz + 5 * rbwHz &&
            hz < settings.stopHz - 5 * rbwHz &&
            all.slice(0, index).every((other) => Math.abs(other - hz) > 12 * rbwHz),
        )
        .sort((a, b) => a - b);
      const { rtsa, simulator } = await connected(tonesHz.map((hz) => tone(hz, -40)));
      const spectrum = await rtsa.sweep(settings);
      await simulator.close();
      const peaks = lib
        .findPeaks(spectrum, { count: 100, minLevel: -65 })
        .sort((a, b) => a.frequencyHz - b.frequencyHz);
      expect([spectrum.startHz, spectrum.flags, peaks.length]).toEqual([startHz, [], tonesHz.length]);
      peaks.forEach(({ frequencyHz, level }, index) => {
        expect(frequencyHz).toBeWithin(spectrum.binHz / 4, tonesHz[index]);
        expect(level).toBeWithin(0.3, -40);
      });
    }),
    { numRuns: 40 },
  );
});

test('an RBW of a few Hz takes many packets a step', async () => {
  const { rtsa } = await connected([tone(1_000_000_123, -60)]);
  const spectrum = await rtsa.sweep({ startHz: 1e9 - 2e3, stopHz: 1e9 + 2e3, rbwHz: 5 });
  const [peak] = lib.findPeaks(spectrum);
  expect(spectrum.rbwHz).toBeLessThanOrEqual(5);
  expect(peak.frequencyHz).toBeWithin(1, 1_000_000_123);
  expect(peak.level).toBeWithin(0.3, -60);
});

test("the unit's correction vectors flatten SH, inverted or not", async () => {
  const { rtsa } = await connected(
    [2261e6, 2283e6, 2322e6, 2351e6].map((hz) => tone(hz, -40)),
    { ifRippleDb: 2 },
  );
  const peaks = lib.findPeaks(await rtsa.sweep({ startHz: 2250e6, stopHz: 2370e6 }), { count: 4 });
  for (const { level } of peaks) expect(level).toBeWithin(0.1, -40);
});

test('overload travels with a spectrum, and is an error for a bare number', async () => {
  const { rtsa } = await connected([tone(1e9, 5)]);
  const settings = { startHz: 0.99e9, stopHz: 1.01e9 };
  expect((await rtsa.sweep(settings)).flags).toEqual(['overload']);
  await expect(rtsa.sweepPeak(settings)).rejects.toThrow('attenuation');
  expect((await rtsa.sweepPeak({ ...settings, attenuationDb: 30 })).level).toBeWithin(0.3, 5);
});

test('the level trigger waits without an error, can be cancelled, and fires on a burst', async () => {
  const { rtsa } = await connected([tone(1e9, -40, { burst: { periodS: 0.2, lengthS: 0.001 } })], {}, 300);
  const trigger = { lowHz: 0.999e9, highHz: 1.001e9, levelDbm: -20 };
  await rtsa.configure({ mode: 'SH', centerHz: 1.005e9, trigger });
  await expect(rtsa.captureSpectrum({ signal: AbortSignal.timeout(900) })).rejects.toThrow(/abort/);
  await rtsa.configure({ trigger: { ...trigger, levelDbm: -50 } });
  expect(lib.findPeaks(await rtsa.captureSpectrum())[0].level).toBeWithin(0.3, -40);
});

test('front end, no fix, discovery on loopback, and an unknown model', async () => {
  const { rtsa, simulator } = await connected([], { model: 'R5550-427' });
  await rtsa.frontEnd.setPreselectorGain('medium');
  await rtsa.frontEnd.setHdrGainDb(10);
  await rtsa.frontEnd.setOutputMode('HIF');
  expect(
    await Promise.all([
      rtsa.frontEnd.getPreselectorGain(),
      rtsa.frontEnd.getHdrGainDb(),
      rtsa.frontEnd.getOutputMode(),
    ]),
  ).toEqual(['medium', 10, 'HIF']);
  await expect(rtsa.gnss.getPosition()).rejects.toThrow('no GNSS');
  const { gnss } = (await connected([])).rtsa;
  expect([await gnss.getPosition(), (await gnss.readContext())!.latitude]).toEqual([null, null]);
  expect(await lib.discover({ address: '127.0.0.1', port: simulator.discoveryPort, timeoutMs: 300 })).toMatchObject([
    { address: '127.0.0.1', model: 'R5550-427' },
  ]);
  expect(lib.findModel('R9999-440')).toMatchObject({ known: false, maxHz: 8e9 });
});

test('a sweep on the SIMD engine takes a length that PFFFT can do, and reads a tone as well', async () => {
  const settings = { startHz: 2.3e9, stopHz: 2.5e9, rbwHz: 15e3 };
  const { rtsa } = await connected([tone(2_412_345_000, -40)]);
  // Hann's noise bandwidth is 1.5 bins of 125 MHz. PFFFT needs a multiple of 32.
  expect(rtsa.planSweep(settings).fftSize).toBe(12_500);
  const spectrum = await rtsa.sweep({ ...settings, engine: 'simd' });
  expect(spectrum.rbwHz).toBeCloseTo((1.5 * 125e6) / 12_800, 6);
  const [peak] = lib.findPeaks(spectrum, { count: 1 });
  expect(Math.abs(peak.frequencyHz - 2_412_345_000)).toBeLessThan(spectrum.binHz / 10);
  expect(Math.abs(peak.level + 40)).toBeLessThan(0.1);
});

test('the simulated floor of the narrowest span stays when a carrier leaves', async () => {
  const floorDb = async (signals: ReturnType<typeof tone>[]) => {
    const { rtsa } = await connected(signals);
    await rtsa.configure({ mode: 'SH', centerHz: 1.5e9, decimation: 1024 });
    const spectrum = await rtsa.captureSpectrum({ samples: 16_384 });
    return lib.channelPower(spectrum, { lowHz: 1.5e9 - 40e3, highHz: 1.5e9 })!;
  };
  expect(Math.abs((await floorDb([])) - (await floorDb([tone(1.5e9 + 21_234, -60)])))).toBeLessThan(0.8);
});
