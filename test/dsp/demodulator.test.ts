import { expect, test } from 'vitest';
import { demodulate, Demodulator } from '../../src-main/dsp/tap/demodulator';
import type { Station } from '../../src-shared/demodulation';
import { joinFloats } from '../../src-shared/samples';
import { am, carrier, fm, keyed, mixed, toneIn, type Wave } from '../support/waves';
import { blockOf } from '../support/signals';

const AT_HZ = 20e3;
const samplesOf = (wave: Wave, rateHz: number, durationS = 0.5) =>
  blockOf(Math.round(durationS * rateHz), rateHz, (n) => wave(n / rateHz));

/** The settled 0.1 s from 0.3 s on. An AGC looks 0.15 s ahead of that. */
function heard(wave: Wave, station: Omit<Station, 'frequencyHz'>, rateHz = 96e3) {
  const { info, bytes } = samplesOf(wave, rateHz, 0.65);
  return demodulate(info, bytes, { frequencyHz: AT_HZ, ...station }).subarray(14_400, 19_200);
}

/** It comes on softly, since an AGC would hold the overshoot of a step. */
const swelling =
  (hz: number, amplitude: number): Wave =>
  (t) =>
    carrier(hz, amplitude * Math.min(1, 10 * t))(t);

// Full modulation is 0.7 of full scale: 100% of AM, 5 kHz of narrow FM and 75 kHz of wide FM.
test.each([
  ['am', am(AT_HZ, 0.5), 96e3, 1000, 0.35],
  ['nfm', fm(AT_HZ, [1000, 2500]), 96e3, 1000, 0.35],
  ['nfm', fm(AT_HZ + 2000, [1000, 2500]), 61_035.156_25, 1000, 0.35],
  ['wfm', fm(AT_HZ, [1000, 75e3]), 488_281.25, 1000, 0.7],
  ['usb', swelling(AT_HZ + 1300, 1e-4), 96e3, 1300, 0.7],
  ['lsb', swelling(AT_HZ - 1300, 30), 96e3, 1300, 0.7],
  ['cw', swelling(AT_HZ, 0.01), 96e3, 700, 0.7],
] as const)(
  '%s gives its tone at the right pitch and level, with 35 dB SINAD',
  (modulation, wave, rateHz, hz, size) => {
    const { amplitude, sinadDb } = toneIn(heard(wave, { modulation }, rateHz), hz);
    expect(amplitude / size).toBeWithin(0.03, 1);
    expect(sinadDb).toBeGreaterThan(35);
  },
);

test.each([
  ['usb', carrier(AT_HZ + 1000), carrier(AT_HZ - 600)],
  ['lsb', carrier(AT_HZ - 1000), carrier(AT_HZ + 600)],
  ['am', am(AT_HZ, 0.5), am(AT_HZ + 8333, 0.5, 2000)],
  ['nfm', fm(AT_HZ, [1000, 2500]), fm(AT_HZ + 12_500, [400, 1500])],
] as const)('%s stops a neighbour that is 30 dB stronger', (modulation, wanted, neighbour) => {
  const sound = heard(mixed([wanted, 0.01], [neighbour, 0.316]), { modulation });
  expect(toneIn(sound, 1000).sinadDb).toBeGreaterThan(35);
});

test.each([50e-6, 75e-6])('a de-emphasis of %d s has the response of one pole', (deemphasisS) => {
  const sound = heard(fm(AT_HZ, [1000, 10e3], [10e3, 10e3]), { modulation: 'wfm', deemphasisS }, 400e3);
  const gainAt = (hz: number) => 1 / Math.hypot(1, 2 * Math.PI * hz * deemphasisS);
  const ratio = toneIn(sound, 10e3).amplitude / toneIn(sound, 1000).amplitude;
  expect(ratio / (gainAt(10e3) / gainAt(1000))).toBeWithin(0.01, 1);
});

test('a squelch tone and a stereo pilot are not played', () => {
  expect(toneIn(heard(fm(AT_HZ, [100, 500]), { modulation: 'nfm' }), 100).amplitude).toBeLessThan(1e-4);
  expect(toneIn(heard(fm(AT_HZ, [19e3, 7500]), { modulation: 'wfm' }, 400e3), 19e3).amplitude).toBeLessThan(1e-4);
});

test('pieces of any size give the same sound, as long as the samples, with levels of the same moment', () => {
  const { info, bytes } = samplesOf(keyed(fm(AT_HZ, [1000, 2500]), [0.2, 0.4]), 96e3);
  const station = { frequencyHz: AT_HZ, modulation: 'nfm' } as const;
  const demodulator = new Demodulator(info, station);
  const ends = [0, 8, 7000, 7008, 200_000, bytes.length];
  const pieces = ends.slice(1).map((end, at) => demodulator.push(bytes.subarray(ends[at], end), end === bytes.length));
  const [sound, whole] = [joinFloats(pieces.map(({ samples }) => samples)), demodulate(info, bytes, station)];
  expect(sound).toHaveLength(24_000);
  expect(sound.subarray(12_000, 18_000).every((value, n) => Math.abs(value - whole[12_000 + n]) < 1e-3)).toBe(true);
  const isOn = [...joinFloats(pieces.map(({ levels }) => levels))].map((level) => Math.abs(level) < 0.1);
  expect([isOn.indexOf(true), isOn.lastIndexOf(true)]).toEqual([10, 19]);
});
