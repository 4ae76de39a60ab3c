import { expect, test } from 'vitest';
import { measureModulation } from '../../src-main/dsp/modulation/measure';
import type { Flag } from '../../src-shared/flags';
import { rangeAround } from '../../src-shared/spectrum';
import { am, carrier, fm, hiss, keyed, mixed, type Wave } from '../support/waves';
import { blockOf, phasor } from '../support/signals';
import { speech } from '../support/speech';

const CENTER_HZ = 446e6;

/** @param cnrDb of a carrier of unit power, in the passband */
function measured(
  kind: 'am' | 'fm',
  wave: Wave,
  { cnrDb = 50, widthHz = 16e3, rateHz = 32e3, durationS = 1, flags = [] as Flag[] } = {},
) {
  const noisy = mixed([wave, 1], [hiss(), Math.sqrt((10 ** (-cnrDb / 10) * rateHz) / widthHz)]);
  const iq = new Float32Array(blockOf(durationS * rateHz, rateHz, (n) => noisy(n / rateHz)).bytes.buffer);
  return measureModulation({ iq, rateHz, centerHz: CENTER_HZ, passband: rangeAround(CENTER_HZ, widthHz), kind, flags });
}

test.each([50, 16])('at a CNR of %d dB, a tone gives carrier, deviation, depth and the SINAD of theory', (cnrDb) => {
  const density = 10 ** (-cnrDb / 10) / 16e3;
  const ofFm = measured('fm', fm(-1234, [1000, 2500]), { cnrDb }).reading;
  expect(ofFm.carrierHz).toBeWithin(1, CENTER_HZ - 1234);
  expect(ofFm.deviationHz).toBeWithin(25, 2500);
  // The noise of a discriminator has a density of f²·N0/C, and that of an envelope N0/C.
  expect(ofFm.sinadDb).toBeWithin(0.7, 10 * Math.log10(1 + 2500 ** 2 / 2 / ((density * (3400 ** 3 - 300 ** 3)) / 3)));
  const ofAm = measured('am', am(777.7, 0.8), { cnrDb }).reading;
  expect(ofAm.carrierHz).toBeWithin(1, CENTER_HZ + 777.7);
  expect(ofAm.depth).toBeWithin(0.01, 0.8);
  expect(ofAm.sinadDb).toBeWithin(0.7, 10 * Math.log10(1 + 0.8 ** 2 / 2 / (density * 3100)));
});

test('SINAD counts distortion, and the spectrum reads each tone in Hz', () => {
  const { reading, spectrum } = measured('fm', fm(0, [1000, 2000], [2000, 200]), { cnrDb: 70 });
  expect(reading).toMatchObject({ sinadDb: expect.closeTo(20.04, 1), toneHz: expect.closeTo(1000, 0) });
  const at = (hz: number) => spectrum!.amplitudes[Math.round(hz / spectrum!.binHz)];
  // A tone between two bins reads up to 0.83 dB low.
  expect([at(1000) / 2000, at(2000) / 200].every((share) => share > 0.9 && share < 1.01)).toBe(true);
});

test('the peaks of two tones add, and a broadcast is measured whole', () => {
  expect(measured('fm', fm(0, [1000, 2000], [100, 500])).reading.deviationHz).toBeWithin(25, 2500);
  const { reading } = measured('fm', fm(5e3, [1000, 60e3], [19e3, 7500]), { widthHz: 200e3, rateHz: 300e3 });
  expect(reading.deviationHz).toBeWithin(675, 67_500);
  expect(reading.carrierHz).toBeWithin(1, CENTER_HZ + 5e3);
});

test('a test tone with a squelch tone is measured at a CNR of 20 dB', () => {
  expect(measured('fm', fm(0, [1000, 2000], [88.5, 400]), { cnrDb: 20 }).reading.deviationHz).toBeWithin(72, 2400);
});

test("DCS's carrier is the midpoint of its levels, though code 023 has 11 ones and 12 zeros", () => {
  let [turns, codeHz] = [0, 0];
  const { reading } = measured(
    'fm',
    (t) => {
      const bit = (0x763813 >> (Math.floor(134.4 * t) % 23)) & 1;
      codeHz += 0.04 * ((bit ? 600 : -600) - codeHz);
      return phasor((turns += (700 + codeHz) / 32e3));
    },
    { durationS: 3 },
  );
  expect(reading.carrierHz).toBeWithin(2, CENTER_HZ + 700);
});

test('a keyed carrier is measured while it is on', () => {
  expect(measured('am', keyed(am(300, 0.6), [0.3, 0.9])).reading).toMatchObject({
    depth: expect.closeTo(0.6, 2),
    carrierHz: expect.closeTo(CENTER_HZ + 300, 0),
  });
});

test.each([
  ['noise alone', 'fm', carrier(0, 0), {}, 'absent'],
  ['noise alone', 'am', carrier(0, 0), {}, 'absent'],
  ['a blip', 'fm', keyed(carrier(0), [0.2, 0.3]), {}, 'short'],
  ['FM under its threshold', 'fm', fm(0, [1000, 2500]), { cnrDb: 8 }, 'noise'],
  ['a passband that cuts FM', 'fm', fm(0, [1000, 5000]), { widthHz: 9e3 }, 'disturbed'],
  ['a passband that cuts one sideband', 'am', am(2500, 0.8, 3000), { widthHz: 8e3 }, 'disturbed'],
  ['a neighbour', 'fm', mixed([fm(0, [1000, 2500]), 1], [carrier(2700), 0.1]), {}, 'disturbed'],
  ['a neighbour', 'am', mixed([am(0, 0.5), 1], [carrier(2700), 0.1]), {}, 'disturbed'],
  ['FM that is taken for AM', 'am', fm(0, [1000, 2500]), {}, expect.any(String)],
  ['clipping', 'am', am(0, 0.5), { flags: ['overload'] as Flag[] }, 'overload'],
] as const)('%s gives no figure for %s', (_, kind, wave, options, lack) => {
  const { reading } = measured(kind, wave, options);
  expect([reading.deviationHz, reading.depth]).toEqual([null, null]);
  expect(reading.withheld[kind === 'am' ? 'depth' : 'deviationHz']).toEqual(lack);
  if (lack !== 'noise') expect(reading.sinadDb).toBeNull();
});

test('a drifting carrier has no one frequency', () => {
  const { reading } = measured('fm', (t) => phasor(30 * t * t));
  expect(reading).toMatchObject({ carrierHz: null, withheld: { carrierHz: 'wanders' } });
});

test('the peak of speech is within its tolerance or withheld, at any noise and tuning', () => {
  const rateHz = 48e3;
  const faded = speech(3, rateHz, 1).map((value, n) => value * Math.max(0, 1 - Math.abs(n / rateHz - 0.5) ** 2 * 16));
  const peak = faded.reduce((most, value) => Math.max(most, Math.abs(value)));
  const voice = faded.map((value) => value / peak);
  const given = [60, 40, 28, 18].flatMap((cnrDb) =>
    [0, 4000].flatMap((offsetHz) => {
      let turns = 0;
      const at = (t: number) => voice[Math.round(t * rateHz)];
      const ofFm = measured('fm', (t) => phasor((turns += (offsetHz + 4000 * at(t)) / rateHz)), {
        cnrDb,
        rateHz,
      }).reading;
      const ofAm = measured('am', (t) => phasor(offsetHz * t, 1 + 0.8 * at(t)), { cnrDb, rateHz }).reading;
      if (ofFm.deviationHz !== null) expect(ofFm.deviationHz).toBeWithin(120, 4000);
      if (ofAm.depth !== null) expect(ofAm.depth).toBeWithin(0.02, 0.8);
      expect([ofFm.sinadDb, ofAm.sinadDb]).toEqual([null, null]);
      return offsetHz === 0 ? [[ofFm.deviationHz !== null, ofAm.depth !== null]] : [];
    }),
  );
  expect([given[0], given[3]]).toEqual([
    [true, true],
    [false, false],
  ]);
});
