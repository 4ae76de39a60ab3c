import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as lib from '../../../src-main';
import { readBox } from '../../../src-main/features/bursts/box-reading';
import { Corrector, type Correction } from '../../../src-shared/measure/corrections';
import { rangeAround } from '../../../src-shared/spectrum';
import { toDb } from '../../../src-shared/units';
import { Air, CENTER_HZ } from '../../support/bursts';
import { live, until } from '../../support/engine';
import { capture, EXPECTED, open, scratch } from '../../support/files';
import { within } from '../../support/near';
import { tone } from '../../support/signals';

const boxAt = (fromMs: number, toMs: number, offsetHz: number, widthHz: number) => ({
  fromMs,
  toMs,
  range: rangeAround(CENTER_HZ + offsetHz, widthHz),
});
const read = (recording: lib.Recording, box: ReturnType<typeof boxAt>, settings = {}) =>
  readBox(recording, box, {
    correctorAt: () => new Corrector({ unit: 'dBm', offsetDb: 0, corrections: [], ...settings }, recording.info.unit),
    obwPercent: 99,
  });

test('a box reads the energy of a burst wherever in it that lies, beside a carrier 50 dB stronger', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(800), fc.integer({ min: 100, max: 600 }), fc.nat(100), async (place, widthKhz, side) => {
      const offsetHz = -400e3 + (side - 50) * 4 * widthKhz;
      const air = new Air(2e6, 0.02)
        .add({ startS: 0.00505 + place * 4.8e-6, lengthS: 0.001, offsetHz, level: -60 })
        .add({ offsetHz: -400e3 + 520 * widthKhz, level: -10 });
      const { level, warnings } = await read(air.recording(), boxAt(5, 10, -400e3, 1000 * widthKhz));
      expect({ level, warnings }).toEqual({ level: within(-60 + toDb(1 / 5), 0.05), warnings: [] });
    }),
    { seed: 1, numRuns: 15 },
  ));

test.each([2e6, 1.7e6, 300e3, 40e3])(
  'noise in a box %d Hz wide reads its share, and fills 99% of it',
  async (widthHz) => {
    const air = new Air(2e6, 0.4, -30);
    const { level, occupied } = await read(air.recording(), boxAt(0, 400, 0, widthHz));
    expect(level).toEqual(within(-30 + toDb(widthHz / 2e6), 0.1));
    expect(occupied!.widthHz / widthHz).toEqual(within(0.99, 0.01));
  },
);

test('a box applies gain, flattening, inversion, tables and the unit, and says what it lacks', async () => {
  const air = new Air(1e6, 0.05).add({ offsetHz: 200e3, level: -20 });
  const response = { lowHz: -500e3, highHz: 500e3, gainsDb: Array.from({ length: 11 }, (_, point) => point - 5) };
  const recording = air.recording({ unit: 'dBm', gainDb: -30, inverted: true, response }, air.bytes, [0.02, 0.03]);
  const points: Correction['points'] = [
    [CENTER_HZ - 300e3, 0],
    [CENTER_HZ + 100e3, 12],
  ];
  const corrections = [{ name: 'cable', kind: 'loss', enabled: true, points }];
  expect(await read(recording, boxAt(10, 40, -300e3, 600e3), { unit: 'dBµV', offsetDb: 1, corrections })).toMatchObject(
    {
      level: within(-20 - 30 - 2 + 3 + 1 + 106.99, 0.02),
      unit: 'dBµV',
      flags: ['outside-correction'],
      warnings: [expect.stringMatching(/Only 20 ms/), expect.stringMatching(/only 500 kHz/)],
    },
  );
  await expect(read(recording, boxAt(22, 28, 0, 1e5))).rejects.toThrow('no samples');
  await expect(read(recording, boxAt(1, 2, 0, 100))).rejects.toThrow('at least 1 kHz');
});

test.each(['sh.vrt', 'sh-decimated-inverted.vrt', 'zif-imbalance.vrt'])(
  'the tone of %s keeps its level and frequency in a box and in its export',
  async (name) => {
    const recording = await open(capture(name));
    const { frequencyHz, dBm: level } = EXPECTED[name].tones[0];
    const { startMs, endMs, sampleRateHz } = recording.info;
    const band = rangeAround(frequencyHz + sampleRateHz! / 400, sampleRateHz! / 40);
    expect((await read(recording, { fromMs: startMs, toMs: endMs, range: band })).level).toEqual(within(level, 0.1));
    const path = join(scratch(), 'tone.sigmf-meta');
    await lib.exportRecording(recording, path, { band });
    const { spectrum } = await lib.analyzeRecording(await open(path), { fftSize: 64 });
    expect(spectrum.unit).toBe('dBm');
    expect(lib.findPeaks(spectrum)[0]).toMatchObject({
      level: within(level, 0.1),
      frequencyHz: within(frequencyHz, spectrum.binHz / 10),
    });
  },
);

test('an export has its own centre, rate and time, and the annotations that fall in it', async () => {
  const recording = new Air(2e6, 0.1, -40).recording();
  const note = (text: string, timeMs: number, endMs: number, range?: lib.FrequencyRange) =>
    ({ kind: 'note', text, timeMs, endMs, range }) as const;
  recording.events = [
    note('inside', 30, 40, rangeAround(CENTER_HZ + 340e3, 40e3)),
    note('other band', 30, 40, rangeAround(CENTER_HZ, 40e3)),
    note('every band', 50, 51),
    note('later', 80, 90),
  ];
  const path = join(scratch(), 'box.sigmf-meta');
  const { range: band, ...stretch } = boxAt(20, 60, 300e3, 100e3);
  await lib.exportRecording(recording, path, { ...stretch, band });
  const { info, events } = await open(path);
  expect(info).toMatchObject({ centerHz: CENTER_HZ + 300e3, startMs: 20, endMs: within(60, 0.008), range: band });
  expect(info.sampleRateHz! / 100e3).toEqual(within(1.875, 0.626));
  expect(events).toMatchObject([
    { text: 'inside', timeMs: within(30, 0.004), range: { lowHz: CENTER_HZ + 320e3, highHz: band.highHz } },
    { text: 'every band', timeMs: within(50, 0.004) },
  ]);
  expect(JSON.parse(readFileSync(path, 'utf8')).global['core:datatype']).toBe('cf32_le');
  await expect(lib.exportRecording(recording, `${path}.csv`, { band })).rejects.toThrow('Use .sigmf-meta or .wav');
  await expect(lib.exportRecording(recording, path, { band: rangeAround(1e9, 1) })).rejects.toThrow('lies outside');
});

test('a box on live sweeps is read from them, and has nothing to export', async () => {
  const window = await live([tone(1.002e9, -40)]);
  await until(() => window.readouts?.peaks[0]?.level.toFixed(0) === '-40');
  await expect(window.call('readBox')).rejects.toThrow('Drag a box');
  const { fromMs, toMs } = window.state.timeline!;
  await window.call('select', { stretch: { fromMs, toMs: toMs + 1000, range: rangeAround(1.002e9, 2e6) } });
  const reading = await window.call('readBox');
  expect(reading).toMatchObject({ level: within(-40, 0.1), unit: 'dBm' });
  expect(reading!.sweeps).toBeGreaterThan(0);
  await expect(window.call('exportBox', { file: join(window.folder, 'a.sigmf-meta') })).rejects.toThrow('only sweeps');
});
