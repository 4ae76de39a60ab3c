import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyzeRecording, exportRecording, plainSampleInfo, type Recording } from '../../src-main';
import { clippedSpans } from '../../src-main/dsp/clipping';
import { sampleCount, type Datatype } from '../../src-shared/samples';
import { clamp } from '../../src-shared/units';
import { Air } from '../support/bursts';
import { cliJson, collect, fileWith, hasThirdParty, open, scratch, thirdParty } from '../support/files';

const RATE_HZ = 1e6;
const CLIPPED = 'test/faults/clipped-a_433.92M_1000k.cu8';

const counts = (iq: Float32Array, bits: number) =>
  Array.from(iq, (value) => clamp(Math.round(value * 2 ** (bits - 1)), -(2 ** (bits - 1)), 2 ** (bits - 1) - 1));
const swapped = (words: Int16Array) => new Uint8Array(Buffer.from(words.buffer).swap16());

/** Converters that clip at 1, and ways to store what they give. */
const STORES: Record<string, [Datatype, (iq: Float32Array) => ArrayBufferView]> = {
  cu8: ['cu8', (iq) => Uint8Array.from(counts(iq, 8), (count) => count + 128)],
  cs8: ['ci8', (iq) => Int8Array.from(counts(iq, 8))],
  cs16: ['ci16_le', (iq) => Int16Array.from(counts(iq, 16))],
  'big-endian cs16': ['ci16_be', (iq) => swapped(Int16Array.from(counts(iq, 16)))],
  'the low 12 bits of 16': ['ci16_le', (iq) => Int16Array.from(counts(iq, 12))],
  'the high 12 bits of 16': ['ci16_le', (iq) => Int16Array.from(counts(iq, 12), (count) => 16 * count)],
  'the low 24 bits of 32': ['ci32_le', (iq) => Int32Array.from(counts(iq, 24))],
  cf32: ['cf32_le', (iq) => iq.map((value) => clamp(value, -1, 1))],
  cf64: ['cf64_le', (iq) => Float64Array.from(iq, (value) => clamp(value, -1, 1))],
  '8 bits as floats': ['cf32_le', (iq) => Float32Array.from(counts(iq, 8), (count) => (count + 0.6) / 128)],
  '14 bits as scaled floats': ['cf32_le', (iq) => Float32Array.from(counts(iq, 14), (count) => count * 3.7e-5)],
  'real 16 bits': ['ri16_le', (iq) => Int16Array.from(counts(iq, 16).filter((_, at) => at % 2 === 0))],
};

describe.each(Object.entries(STORES))('in %s', (_, [datatype, store]) => {
  function spansOf({ iq }: Air) {
    const { buffer, byteOffset, byteLength } = store(iq);
    const info = plainSampleInfo(datatype, RATE_HZ, 0);
    return clippedSpans({ info, bytes: new Uint8Array(buffer, byteOffset, byteLength) });
  }

  test.each([1, 3, 20])('a burst %d dB over full scale is clipped, and a clean one beside it is not', (level) => {
    const air = new Air(RATE_HZ, 0.03, -40, level).add(
      { startS: 0.005, lengthS: 0.001, offsetHz: 31_700, level },
      { startS: 0.008, lengthS: 0.001, offsetHz: 31_700, level: -3 },
    );
    const [[first, end], ...others] = spansOf(air);
    expect([Math.round(first / 50), Math.round(end / 50), others]).toEqual([100, 120, []]);
  });

  test('a carrier at 0 Hz that clips in I alone is clipped', () => {
    const air = new Air(RATE_HZ, 0.01, -30);
    for (let at = 4000; at < 8000; at += 2) air.iq[at] += datatype[0] === 'c' ? 1.2 : 1.06;
    expect(spansOf(air)).toHaveLength(1);
  });

  test('noise that reaches the rails at 2.5 sigma is clipped', () => {
    expect(spansOf(new Air(RATE_HZ, 0.03, -5)).length).toBeGreaterThan(0);
  });

  test.each([0, 90, 1234.5, 100e3, 125e3, RATE_HZ / 6, 250e3, 333_331])(
    'a full-scale tone at %d Hz is clean',
    (offsetHz) => {
      for (const seed of [1, 2, 3]) {
        expect(spansOf(new Air(RATE_HZ, 0.02, -Infinity, seed).add({ offsetHz, level: 0 }))).toEqual([]);
      }
    },
  );

  test.each([-70, -50, -35, -20])(
    'noise at %d dBFS is clean, also on a tone and with a stray at each rail',
    (level) => {
      const air = new Air(RATE_HZ, 0.04, level, -level);
      expect(spansOf(air)).toEqual([]);
      air.add({ offsetHz: 125e3, level: level < -30 ? -1.5 : -12 });
      expect(spansOf(air)).toEqual([]);
      air.iq.set([2, -2], 5000);
      expect(spansOf(air)).toEqual([]);
    },
  );
});

async function flaggedSamples(recording: Recording) {
  const blocks = (await collect(recording.read())).flatMap((item) => (item.kind === 'samples' ? item.block : []));
  return blocks.filter(({ flags }) => flags.includes('overload')).map(sampleCount);
}

test('a clipped file is flagged, and so is each copy of it, on the same samples', async () => {
  expect((await cliJson('analyze', CLIPPED)).warnings.join()).toContain('overloaded');
  const original = await open(CLIPPED);
  const flagged = await flaggedSamples(original);
  expect(flagged).toHaveLength(6);
  for (const name of ['copy.fsweep', 'copy.sigmf-meta', 'copy.wav']) {
    const path = join(scratch(), name);
    await exportRecording(original, path);
    expect(await flaggedSamples(await open(path))).toEqual(flagged);
  }
  const path = join(scratch(), 'band.sigmf-meta');
  await exportRecording(original, path, { band: { lowHz: 433.9e6, highHz: 434e6 } });
  expect((await analyzeRecording(await open(path))).spectrum.flags).toEqual(['overload']);
});

test('only the stretch that clips is flagged', async () => {
  const air = new Air(RATE_HZ, 0.2, -40).add({ startS: 0.1, lengthS: 0.01, offsetHz: 50e3, level: 3 });
  const recording = await open(fileWith('a_100M_1000k.cs8', new Uint8Array(Int8Array.from(counts(air.iq, 8)).buffer)));
  const flagsIn = async (fromMs: number, toMs: number) =>
    (await analyzeRecording(recording, { fromMs, toMs })).spectrum.flags;
  expect([await flagsIn(0, 99), await flagsIn(90, 120), await flagsIn(111, 200)]).toEqual([[], ['overload'], []]);
});

// numpy's histograms show a pile at the rails in exactly the first six.
test.skipIf(!hasThirdParty).each([
  ['cells/f1815.3_s19.2_bw20_0.08s_hackrf-1.bin', 'cs8', true],
  ['cells/f2584.9_s1.92_g0_1s_rtlsdr.bin', 'cu8', true],
  ['raw-iq/modes1.bin', 'cu8', true],
  ['other-tools/portapack-Q5.C16', 'cs16', true],
  ['other-tools/urh-ook_overshoot.complex16s', 'cs8', true],
  ['other-tools/urh-two_participants.complex16s', 'cs8', true],
  ['raw-iq/rtlsdr_868.625M_2M4_issue48.cu8', 'cu8', false],
  ['raw-iq/esaver.complex16s', 'cs8', false],
  ['raw-iq/enocean.complex', 'cf32', false],
  ['radio/dstar_851.375M_48k.cu8', 'cu8', false],
  ['cells/f1890_s1.92_g0_1s_rtlsdr.bin', 'cu8', false],
])('%s as %s clips: %s', async (name, format, clips) => {
  const recording = await open(thirdParty(name), { format, sampleRateHz: RATE_HZ, centerHz: 1e8 });
  expect((await flaggedSamples(recording)).length > 0).toBe(clips);
});
