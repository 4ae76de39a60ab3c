import { describe, expect, test } from 'vitest';
import { measureNoiseFloor, type NoiseFloorOptions, type Recording, type Spectrum } from '../../../src-main';
import { conclusions } from '../../../src-shared/features/floor/wording';
import { mean } from '../../../src-shared/lists';
import { hashUniform } from '../../../src-shared/random';
import { fromDb, toDb } from '../../../src-shared/units';
import { itemsOf } from '../../support/air';
import { fileWith, open } from '../../support/files';
import { BAND, NOISE_DBM_HZ, noisySweeps, STEP_HZ, type NoisyAir } from '../../support/noisy-sweeps';
import { recordedAt, recordingOf, samplesItem } from '../../support/recordings';
import { noise } from '../../support/signals';

const ofSweeps = (sweeps: Spectrum[], options: NoiseFloorOptions = {}, rest: Partial<Recording> = {}) =>
  measureNoiseFloor(recordingOf(itemsOf(sweeps), rest), { band: BAND, stepHz: STEP_HZ, ...options });
const floorOf = (air: NoisyAir, options?: NoiseFloorOptions, rest?: Partial<Recording>) =>
  ofSweeps(noisySweeps(air), options, rest);
const inBand = (block: number) => block >= 0 && block < 20;
const averageOf =
  (count: number, to: (power: number) => number, back: (value: number) => number) => (next: () => number) =>
    back(mean(Array.from({ length: count }, () => to(next()))));

describe('between and under traffic', () => {
  test.each([
    ['no traffic', 0, 0],
    ['strong traffic in each block for 70% of the time', 0.7, 30],
    ['traffic 6 dB over the noise for half of the time', 0.5, 6],
  ])('%s', async (_, share, overDb) => {
    const added = (block: number, sweep: number) => (hashUniform(block, sweep) < share ? fromDb(overDb) : 0);
    const { density, unit, blocks } = await floorOf({ count: 200, added });
    expect([unit, blocks.length]).toEqual(['dBm/Hz', 20]);
    expect(density).toBeWithin(0.15, NOISE_DBM_HZ);
    for (const block of blocks) expect(block.density).toBeWithin(block.uncertaintyDb! + 0.3, NOISE_DBM_HZ);
  });

  test('wide traffic that is 3 dB under the noise', async () => {
    const { density } = await floorOf({ added: (_, sweep) => 0.5 * (sweep % 2) });
    expect(density).toBeWithin(0.3, NOISE_DBM_HZ);
  });

  test('a steady carrier counts beside its block, and steady noise is the floor of its own', async () => {
    const added = (block: number, _: number, hz: number) => 180 * Number(hz === 1000.505e6) + 9 * Number(block === 9);
    const result = await floorOf({ count: 200, added });
    expect(result.density).toBeWithin(0.1, NOISE_DBM_HZ);
    expect(result.blocks[2].density).toBeWithin(0.3, NOISE_DBM_HZ);
    expect(result.blocks[2].withCarriers).toBeWithin(0.6, NOISE_DBM_HZ + 10);
    expect(result.blocks[9].density).toBeWithin(0.3, NOISE_DBM_HZ + 10);
    expect(conclusions(result).join()).toContain("2 of 20 blocks are 3 dB or more over the band's floor");
  });

  test('a rise half-way shows in the history, and is named', async () => {
    const { density, history, warnings } = await floorOf({ count: 64, added: (_, sweep) => (sweep < 32 ? 0 : 3) });
    expect(density).toBeWithin(0.2, NOISE_DBM_HZ);
    expect(history.map(({ levels }) => Math.round(mean(levels as number[])))).toEqual([
      -150, -150, -150, -150, -144, -144, -144, -144,
    ]);
    expect(warnings.join()).toContain('For 50% of the time');
  });

  test('a rise half-way is named beside a strong carrier too', async () => {
    const added = (_: number, sweep: number, hz: number) => (sweep < 32 ? 0 : 3) + 2000 * Number(hz === 1000.505e6);
    const band = { lowHz: 1000.36e6, highHz: 1000.72e6 };
    const { warnings } = await floorOf({ count: 64, added }, { band, stepHz: 360e3 });
    expect(warnings.join()).toContain('For 50% of the time');
  });

  // Noise of unit power at 1 MS/s is -60 dBFS/Hz.
  const samples = (amplitudeAt: (timeUs: number) => number, centerHz?: number) => {
    const next = noise(1);
    return recordingOf([samplesItem(0, 200, (us) => next().map((part) => part * amplitudeAt(us)), { centerHz })]);
  };

  test('samples with one free millisecond in five', async () => {
    const recording = samples((us) => (us % 5000 < 4000 ? 30 : 1));
    const { density, unit } = await measureNoiseFloor(recording, {
      band: { lowHz: 99.64e6, highHz: 100.36e6 },
      stepHz: 180e3,
    });
    expect(unit).toBe('dBFS/Hz');
    expect(density).toBeWithin(0.2, -60);
  });

  test('a TDD uplink needs the gate, and has the floor of its own time', async () => {
    const next = noise(2);
    const { block } = samplesItem(0, 200, (us) => next().map((part) => part * (us % 10_000 < 4000 ? 2 : 1)), {
      centerHz: 2595e6,
    });
    const usable = { lowHz: 2594e6, highHz: 2596e6 };
    const recording = recordingOf([
      { kind: 'samples', block: { ...block, info: { ...block.info, sampleRateHz: 2e6, usable } } },
    ]);
    const uplink = { kind: 'lte', channel: 38_000, bandwidthHz: 1.4e6 } as const;
    await expect(measureNoiseFloor(recording, { uplink })).rejects.toThrow('needs samples and a gate');
    const gate = { periodS: 5e-3, delayS: 50e-6, lengthS: 1.9e-3 };
    expect((await measureNoiseFloor(recording, { uplink, gate })).density).toBeWithin(0.2, toDb(4 / 2e6));
  });

  test('impulsive noise is floor, and no traffic', async () => {
    // One sample in 100 has 101 times the power, which doubles the mean.
    const recording = samples((us) => (hashUniform(3, us) < 0.01 ? Math.sqrt(101) : 1));
    const { density } = await measureNoiseFloor(recording, { band: { lowHz: 99.6e6, highHz: 100.4e6 } });
    expect(density).toBeWithin(0.3, -56.99);
  });

  test('samples that drop out to zero are no pause', async () => {
    const recording = samples((us) => (us % 50_000 < 5000 ? 0 : 1));
    const { density } = await measureNoiseFloor(recording, { band: { lowHz: 99.7e6, highHz: 100.3e6 } });
    expect(density).toBeWithin(0.1, -60);
  });
});

describe('withheld', () => {
  test.each<[string, NoisyAir, string]>([
    ['a signal that fills the band', { added: (block) => (inBand(block) ? 30 : 0) }, 'fills the band, 15 dB over'],
    [
      'traffic that fades and never pauses',
      { count: 200, added: (_, sweep) => fromDb(3 + 40 * hashUniform(1, sweep)) },
      'never pauses',
    ],
    ['an assumed RBW', { rest: { flags: ['assumed-rbw'] } }, 'states no RBW'],
    ['a max hold', { rest: { flags: ['max-hold'] } }, 'is a hold'],
    ['half of the band', { rest: { startHz: 1002e6 } }, 'does not cover'],
  ])('%s', async (_, air, reason) => {
    const { density, withheld } = await floorOf(air);
    expect([density, withheld]).toEqual([null, expect.stringContaining(reason)]);
  });

  test('overloaded sweeps are left out, and too many leave no floor', async () => {
    const clipped = (share: number) =>
      noisySweeps({ added: (_, sweep) => (sweep < 60 * share ? -0.7 : 0) }).map((sweep, at): Spectrum => ({
        ...sweep,
        flags: at < 60 * share ? ['overload'] : [],
      }));
    expect((await ofSweeps(clipped(0.3))).density).toBeWithin(0.2, NOISE_DBM_HZ);
    expect((await ofSweeps(clipped(0.7))).withheld).toContain('overloaded');
    await expect(ofSweeps(clipped(1))).rejects.toThrow('overloaded');
  });

  test('sweeps at another attenuation are not taken for pauses', async () => {
    const settings = [recordedAt(0, { attenuationDb: 0 }), recordedAt(1000, { attenuationDb: 10 })];
    const { density, setUp } = await floorOf({ added: (_, sweep) => (sweep < 10 ? 0 : 9) }, {}, { settings });
    expect(density).toBeWithin(0.2, NOISE_DBM_HZ + 10);
    expect(setUp.frontEnd).toContain('attenuation 10 dB');
  });
});

describe("another analyzer's trace", () => {
  async function ofTrace(lines: string, detect: NoisyAir['detect'], options: NoiseFloorOptions = {}) {
    const [{ power, startHz, binHz }] = noisySweeps({ count: 1, detect });
    const rows = Array.from(power, (each, bin) => `${startHz + bin * binHz},${toDb(each).toFixed(2)}`);
    const path = fileWith('trace.csv', `RBW,10000\n${lines}\nFrequency (Hz),Level (dBm)\n${rows.join('\n')}\n`);
    return measureNoiseFloor(await open(path), { band: { lowHz: 999e6, highHz: 1005e6 }, ...options });
  }
  const ofPower = averageOf(50, Number, Number);
  const ofLog = (count: number) => averageOf(count, Math.log, Math.exp);

  test.each([
    ['Detector,RMS', ofPower, 0],
    ['Detector,Sample\nAverage Type,LogPower(Video)', ofLog(100), 0],
    ['Detector,Sample\nAverage Type,LogPower(Video)', ofLog(4), 0],
    ['Detector,Average\nAverage Type,Voltage', averageOf(30, Math.sqrt, (volts) => volts ** 2), 0],
    ['Detector,RMS\nRBW Filter BW,6dB', ofPower, 1.23],
    ['Model,X', undefined, 0],
  ])('%j', async (lines, detect, overDb) => {
    expect((await ofTrace(lines, detect)).density).toBeWithin(0.3, NOISE_DBM_HZ + overDb);
  });

  test('a peak detector is withheld, and so is an average until the user names its scale', async () => {
    expect((await ofTrace('Detector,Peak', ofPower)).withheld).toContain('peak detector');
    expect((await ofTrace('Model,X', ofLog(50))).withheld).toContain('State how it was averaged');
    expect((await ofTrace('Model,X', ofLog(50), { averaging: 'log' })).density).toBeWithin(0.2, NOISE_DBM_HZ);
  });
});

describe('rises', () => {
  const at = (attenuationDb: number, offsetDb = 0) => ({ settings: [recordedAt(0, { attenuationDb, offsetDb })] });

  test('a floor that is raised for most of the time is not called unchanged', async () => {
    const reference = await floorOf({ seed: 2, count: 120 }, {}, at(0));
    const partly = await floorOf({ count: 120, added: (_, sweep) => 3 * Number(sweep >= 40) }, { reference }, at(0));
    expect([partly.riseDb, partly.warnings.at(-1)]).toEqual([
      null,
      expect.stringContaining('raised for 67% of the time'),
    ]);
  });

  test('over a reference and over the own noise, which takes on the offset', async () => {
    const quiet = await floorOf({ seed: 2 }, {}, at(0));
    const raised = await floorOf({ added: () => 3 }, { reference: quiet, ownNoise: quiet }, at(0));
    expect(raised.riseDb).toBeWithin(0.15, 6.02);
    expect(raised.isReceiverLimit).toBe(false);
    expect(raised.airDensity).toBeWithin(0.2, NOISE_DBM_HZ + 4.77);
    const limited = await floorOf({ added: () => 0.5 }, { ownNoise: quiet }, at(0, 20));
    expect(limited.overOwnNoiseDb).toBeWithin(0.15, 1.76);
    expect([limited.isReceiverLimit, limited.airDensity]).toEqual([true, null]);
    expect(conclusions(limited).join()).toContain('The receiver is the limit');
  });

  test('an offset alone is no rise', async () => {
    const result = await floorOf({}, { reference: await floorOf({ seed: 2 }, {}, at(0)) }, at(0, 6));
    expect([result.riseDb, result.blocks[0].riseDb]).toEqual([null, null]);
    expect(result.warnings.join()).toContain('Its offset and tables are 6.0 dB from');
  });

  test('noise that chance takes for traffic in a third of the looks at one block is still own noise', async () => {
    const ownNoise = await floorOf({ count: 12, seed: 108 });
    expect(Math.min(...ownNoise.blocks.map(({ quietShare }) => quietShare!))).toBeLessThan(0.7);
    expect((await floorOf({}, { ownNoise })).isReceiverLimit).toBe(true);
    const busy = await floorOf({ count: 12, added: (_, sweep) => (sweep % 4 ? 0 : 100) });
    expect((await floorOf({}, { ownNoise: busy })).isReceiverLimit).toBeNull();
  });

  test('none is given against another gain, band or unit, or a noise that had an antenna on', async () => {
    const others = [
      await floorOf({}, {}, at(10)),
      await floorOf({}, { band: { lowHz: 1000e6, highHz: 1002e6 } }, at(0)),
      await floorOf({ rest: { unit: 'dBFS' } }, {}, at(0)),
    ];
    for (const other of others) {
      const result = await floorOf({}, { reference: other, ownNoise: other }, at(0));
      expect(result).toMatchObject({ riseDb: null, overOwnNoiseDb: null, isReceiverLimit: null });
      expect(result.warnings.filter((warning) => warning.includes('is withheld'))).toHaveLength(2);
    }
    for (const added of [() => 3, (block: number, sweep: number) => (block === 3 ? 100 * (sweep % 2) : 0)]) {
      expect((await floorOf({}, { ownNoise: await floorOf({ added }) })).isReceiverLimit).toBeNull();
    }
  });
});
