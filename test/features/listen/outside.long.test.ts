// The command line against signals and a reader that were made elsewhere.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { need } from '../../support/browser';
import { cli, cliJson, fileWith, hasThirdParty, NO_THIRD_PARTY, scratch, thirdParty } from '../../support/files';
import { soundOf, toneIn } from '../../support/waves';
import { blockOf, phasor, simulate } from '../../support/signals';

const radio = (name: string) => thirdParty(`radio/${name}`);

async function heard(source: string, ...flags: string[]) {
  const out = join(scratch(), 'out.wav');
  return { ...(await cliJson('listen', source, '--out', out, ...flags)), sound: soundOf(out) };
}

function correlation(a: Float32Array, b: Float32Array) {
  const dot = (x: Float32Array, y: Float32Array) => x.reduce((total, value, n) => total + value * (y[n] ?? 0), 0);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

const rawFile = (count: number, rateHz: number, sampleAt: (n: number) => number[]) =>
  fileWith(`air_100M_${rateHz / 1e3}ksps.cf32`, blockOf(count, rateHz, sampleAt).bytes);

test.for(['023N', '365N', '754I'])("SDRangel's DCS %s opens its own squelch alone", async (code, context) => {
  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  const flags = ['--at', '0', '--mode', 'nfm', '--tone'];
  const own = await heard(radio(`sdrangel_dcs${code}_48k_iq.wav`), ...flags, code);
  // The manifest gives 2,250 Hz for the tone. The code's square steps reach under the noise, so it has no sure peak.
  expect(own).toMatchObject({ deviationHz: null, transmissions: [{ durationS: expect.closeTo(3, 1) }] });
  expect(toneIn(own.sound.subarray(48_000, 96_000), 1000).amplitude).toBeWithin(0.005, (0.7 * 2250) / 5000);
  expect((await heard(radio(`sdrangel_dcs${code}_48k_iq.wav`), ...flags, '025N')).transmissions).toEqual([]);
});

test('real SSB lies in the upper sideband', async (context) => {
  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  const at = (mode: string) =>
    heard(radio('ssb_usb_14240_44k1_iq.wav'), '--center', '14.24M', '--at', '14.2412M', '--mode', mode);
  const [upper, lower] = [await at('usb'), await at('lsb')];
  expect(upper.level - lower.level).toBeGreaterThan(10);
  expect(upper).toMatchObject({ carrierHz: null, deviationHz: null, depth: null });
});

test("a real VOR's detected audio comes back from AM, with its 30 Hz and its subcarrier", async (context) => {
  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  const bytes = readFileSync(radio('vor_am_detected_audio.wav'));
  const channels = bytes.readUInt16LE(22);
  const all = soundOf(bytes).filter((_, n) => n % channels === 0);
  const mean = all.reduce((total, value) => total + value) / all.length;
  const peak = all.reduce((most, value) => Math.max(most, Math.abs(value - mean)), 0);
  const audio = all.map((value) => (value - mean) / peak);
  const file = rawFile(audio.length, 48e3, (n) => phasor((2e3 * n) / 48e3, 0.1 * (1 + 0.7 * audio[n])));
  const { sound, carrierHz } = await heard(file, '--at', '100.002M', '--mode', 'am', '--width', '24k');
  expect(correlation(sound, audio)).toBeGreaterThan(0.97);
  expect(carrierHz).toBeWithin(1, 100.002e6);
});

test("espeak-ng's speech comes back from each mode, in a file that SoX reads", async (context) => {
  const run = (program: string, ...args: string[]) => spawnSync(program, args, { encoding: 'utf8' });
  need(context, !run('sox', '--version').error && !run('espeak-ng', '--version').error, 'Install sox and espeak-ng.');
  const [spoken, voice, turned] = ['spoken', 'voice', 'turned'].map((name) => join(scratch(), `${name}.wav`));
  run('espeak-ng', '-w', spoken, 'Tower, golf alpha bravo, ready for departure.');
  run('sox', spoken, '-r', '48k', voice, 'gain', '-6', 'sinc', '-t', '100', '400-2700', 'norm', '-1');
  run('sox', voice, turned, 'gain', '-6', 'hilbert', '-n', '2047');
  const [audio, quadrature] = [soundOf(voice), soundOf(turned).map((value) => 10 ** 0.3 * value)];
  let turns = 0;
  const waves = {
    am: (n: number) => [1 + 0.8 * audio[n], 0],
    nfm: (n: number) => phasor((turns += (2500 * audio[n]) / 48e3)),
    usb: (n: number) => [audio[n], quadrature[n]],
    lsb: (n: number) => [audio[n], -quadrature[n]],
  };
  for (const [mode, wave] of Object.entries(waves)) {
    const result = await heard(rawFile(audio.length, 48e3, wave), '--at', '100M', '--mode', mode);
    // A sideband's AGC changes the loudness from word to word.
    expect(correlation(result.sound, audio), mode).toBeGreaterThan(mode.endsWith('sb') ? 0.95 : 0.99);
    expect(['-r', '-c', '-s'].map((flag) => Number(run('sox', '--i', flag, result.out).stdout))).toEqual([
      48e3,
      1,
      audio.length,
    ]);
  }
});

test('a receiver is heard for a time, and a file is not replaced unasked', async () => {
  const { address } = await simulate([
    { kind: 'fm', frequencyHz: 98.1e6, levelDbm: -50, audioHz: 5000, deviationHz: 40e3 },
  ]);
  const flags = ['--at', '98.1M', '--mode', 'wfm', '--duration', '1s'];
  const result = await heard(address, ...flags, '--region', 'north-america');
  expect(result).toMatchObject({
    durationS: 1,
    unit: 'dBm',
    warnings: expect.arrayContaining([expect.stringMatching('simulated')]),
  });
  expect(result.level).toBeWithin(0.5, -50);
  expect(result.deviationHz).toBeWithin(400, 40e3);
  const gainAt = (hz: number) => 1 / Math.hypot(1, 2 * Math.PI * hz * 75e-6);
  const { amplitude } = toneIn(result.sound.subarray(24_000, 36_000), 5000);
  expect(amplitude).toBeWithin(0.003, ((0.7 * 40) / 75) * (gainAt(5000) / gainAt(1000)));
  expect((await cli('listen', address, ...flags, '--out', result.out)).stderr).toMatch(/exists/);
});
