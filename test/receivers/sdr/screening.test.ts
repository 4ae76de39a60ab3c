// The check of new signals, on air that is made here from theory and has a clock of its own.
import { expect, onTestFinished, test, vi } from 'vitest';
import { plainSampleInfo } from '../../../src-main';
import { Lookout } from '../../../src-main/receivers/sdr/lookout';
import { Screening } from '../../../src-main/receivers/sdr/screening';
import { KnownSurroundings } from '../../../src-main/receivers/sdr/surroundings';
import { hashUniform } from '../../../src-shared/random';
import { contains, rangeAround } from '../../../src-shared/spectrum';

const [CENTER_HZ, RATE_HZ, FLAT_HZ, BLOCK, RETUNE_S] = [100e6, 100e3, 75e3, 4096, 0.05];
type Signal = { offsetHz: number; level: number; isOn(timeS: number): boolean; swingHz?: number };

/** Streams until a time, through a Butterworth filter of order 8. The signals are keyed with no ramp. */
async function screened(signals: Signal[], untilS: number, mayLookAside: (hasLasted: boolean) => boolean = () => true) {
  let timeS = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => 1000 * timeS);
  onTestFinished(() => clock.mockRestore());
  const take = (byHz: number, samples: number) => {
    const iq = new Float32Array(2 * samples).map((_, at) => 2e-3 * (hashUniform(at, Math.round(1e3 * timeS)) - 0.5));
    for (const { offsetHz, level, isOn, swingHz = 0 } of signals) {
      const amplitude = 10 ** (level / 20) / Math.sqrt(1 + ((2 * (offsetHz - byHz)) / RATE_HZ) ** 16);
      for (let n = 0; n < samples; n++) {
        const atS = timeS + n / RATE_HZ;
        if (!isOn(atS)) continue;
        const phase = 2 * Math.PI * (offsetHz - byHz) * atS + (swingHz / 370) * Math.sin(2 * Math.PI * 370 * atS);
        iq[2 * n] += amplitude * Math.cos(phase);
        iq[2 * n + 1] += amplitude * Math.sin(phase);
      }
    }
    const timePs = BigInt(Math.round(1e12 * timeS));
    timeS += samples / RATE_HZ;
    const info = plainSampleInfo('cf32_le', RATE_HZ, CENTER_HZ + byHz);
    return { info, bytes: new Uint8Array(iq.buffer), timePs, continues: false, flags: [] };
  };
  const look = async (byHz: number, samples: number) => {
    timeS += RETUNE_S;
    return take(byHz, samples);
  };
  async function* run(lostSamples: number) {
    timeS += RETUNE_S;
    for (let continues = false; timeS < untilS; continues = true) {
      yield { kind: 'samples', block: { ...take(0, BLOCK), continues }, lostSamples: continues ? 0 : lostSamples };
    }
  }
  const band = rangeAround(CENTER_HZ, FLAT_HZ);
  const radio = { bands: [rangeAround(CENTER_HZ, 10e6)], hasImages: false };
  const lookout = new Lookout(radio, { sampleRateHz: RATE_HZ, flatHz: FLAT_HZ }, CENTER_HZ, band, band);
  await lookout.start(look, await look(0, BLOCK));
  const screening = new Screening(lookout, look, mayLookAside);
  const flags: (readonly string[])[] = [];
  for (let lost = 0; timeS < untilS; lost = 1) {
    for await (const { block } of screening.of(run(lost))) flags.push(block.flags);
  }
  const sure = lookout.known.aliases?.ghosts.filter(({ isSure }) => isSure) ?? [];
  return {
    gaps: flags.filter((own) => own.includes('looked-aside')).length,
    isUnchecked: flags.flat().includes('unchecked'),
    endsUnchecked: flags.at(-1)!.includes('unchecked'),
    isAlias: sure.some((ghost) => contains(ghost, CENTER_HZ + 30e3) && ghost.power > 1e-5),
  };
}

const always = () => true;
const later = (timeS: number) => timeS > 1;
const bursts = (timeS: number) => timeS > 1 && timeS % 2 < 0.06;
const REAL = { offsetHz: 30e3, level: -35 };
/** It folds onto the real signal's place, 23 dB down. */
const SOURCE = { offsetHz: -70e3, level: -12 };

test.for<[string, Signal[], number, boolean, boolean]>([
  ['noise costs no gap', [], 0, false, false],
  ['a signal that is there at the start costs none', [{ ...REAL, isOn: always }], 0, false, false],
  ['a signal that is keyed costs one, however often', [{ ...REAL, isOn: (s) => s % 2 > 1 }], 1, false, false],
  ['so does FM', [{ ...REAL, swingHz: 3e3, isOn: (s) => s % 2 > 1 }], 1, false, false],
  ['the alias of FM is found', [{ ...SOURCE, swingHz: 3e3, isOn: later }], 1, false, true],
  ['rare bursts are tried twice, and flagged', [{ ...REAL, isOn: bursts }], 2, true, false],
])('%s', async ([, signals, gaps, isUnchecked, isAlias]) => {
  expect(await screened(signals, 9)).toMatchObject({ gaps, isUnchecked, isAlias });
});

test('where only lasting signals may be checked, bursts cost no gap', async () => {
  const ifLasting = (hasLasted: boolean) => hasLasted;
  expect(await screened([{ ...REAL, isOn: bursts }], 5, ifLasting)).toMatchObject({ gaps: 0, isUnchecked: true });
  expect(await screened([{ ...SOURCE, isOn: later }], 3, ifLasting)).toMatchObject({ gaps: 1, isAlias: true });
});

test('where none may be checked, a signal is flagged unless its source would lie over full scale', async () => {
  const isFlagged = async (level: number) =>
    (await screened([{ ...REAL, level, isOn: later }], 2, () => false)).endsUnchecked;
  expect([await isFlagged(-17), await isFlagged(-11)]).toEqual([true, false]);
});

test('an alias that stays is found after bursts have used up the time for checks', async () => {
  const chatter = [-30e3, -20e3, -10e3, 10e3].map((offsetHz, at) => ({
    ...{ offsetHz, level: -35 },
    isOn: (timeS: number) => timeS > 1 && timeS < 9 && (timeS + 0.5 * at) % 2 < 0.06,
  }));
  expect((await screened([...chatter, { ...SOURCE, isOn: (s) => s > 10 }], 12)).isAlias).toBe(true);
});

test('an alias that has eluded its checks in bursts is found once it stays', async () => {
  expect((await screened([{ ...SOURCE, isOn: (s) => bursts(s) || s > 9 }], 11)).isAlias).toBe(true);
});

test('a burst that has ended is not taken for the alias of a source that was always there', async () => {
  // The source's own alias is 43 dB weaker.
  const signals = [
    { offsetHz: 130e3, level: -12, isOn: always },
    { ...REAL, isOn: bursts },
  ];
  expect((await screened(signals, 7)).isAlias).toBe(false);
});

test('a scan looks around a tuning once, and any other stream each time', async () => {
  const known = new KnownSurroundings();
  const looksAround = async (centerHz: number, isScanning: boolean) => {
    const look = vi.fn(async () => null);
    await known.of({}, { centerHz, rate: { sampleRateHz: RATE_HZ, flatHz: FLAT_HZ }, isScanning }, look);
    return look.mock.calls.length > 0;
  };
  const scan = [await looksAround(1e8, true), await looksAround(2e8, true), await looksAround(1e8, true)];
  expect(scan).toEqual([true, true, false]);
  expect([await looksAround(1e8, false), await looksAround(1e8, false)]).toEqual([true, true]);
});
