// A look of length T meets a burst of length L for up to L + T. All air here is seeded, and no clock is read.
import { describe, expect, test } from 'vitest';
import { measureChannels } from '../../../src-main';
import { layoutOf, MinuteMeter } from '../../../src-main/features/monitor/minute-meter';
import { groupBy } from '../../../src-shared/lists';
import { noiseFloor } from '../../../src-shared/measure/noise-floor';
import { hashUniform } from '../../../src-shared/random';
import { stopHz } from '../../../src-shared/spectrum';
import { fromDb, MINUTE_MS } from '../../../src-shared/units';
import { iqOf, type Carrier } from '../../support/air';
import { amVoice, digitalVoice, fmVoice, keyed, measured, noiseLike, sweepsOf, type Wave } from '../../support/looks';

/** The amplitude that stands so far over the noise in each of these many of the 256 bins. A tone has 1.5. */
const over = (db: number, bins = 1.5): number => Math.sqrt((fromDb(db) * bins) / 256);
const aFifth = (lengthS: number, amplitude: number, wave?: Wave) => keyed(lengthS, 5 * lengthS, () => amplitude, wave);

function figuresOf(wave: Wave, options: Parameters<typeof sweepsOf>[1], channelHz?: number): number[] {
  const { row, sensor, chart, campaign } = measured(sweepsOf(wave, { count: 600, ...options }), channelHz);
  return [row.occupancy ?? NaN, sensor[1], chart[1], campaign[1]];
}

describe.each([0.2, 2, 30])('with a sweep every %d s', (revisitS) => {
  test.each<[string, Wave, { points?: number; averages?: number }?]>([
    ['2 ms, 21 dB over the noise', aFifth(2e-3, over(21))],
    ['2 ms, 25 dB over the noise', aFifth(2e-3, over(25))],
    ['2 ms, 45 dB over the noise', aFifth(2e-3, over(45))],
    ['0.5 ms, 30 dB over the noise', aFifth(0.5e-3, over(30))],
    ['2 ms and 100 kHz', aFifth(2e-3, over(20, 50), noiseLike(100e3)), { points: 512 }],
    ['2 ms, 17 dB over the noise under four averages', aFifth(2e-3, over(17)), { averages: 4 }],
    ['20 ms under 16 averages, as an SDR takes', aFifth(20e-3, over(15)), { averages: 16 }],
    ['2 ms from a near and a far radio', keyed(2e-3, 10e-3, (burst) => over(hashUniform(3, burst) < 0.5 ? 25 : 45))],
  ])('bursts of %s read their fifth of the time, or nothing', (_, wave, options) => {
    const figures = figuresOf(wave, { revisitS, ...options });
    expect(figures.filter((share) => Math.abs(share - 0.2) > 0.01)).toEqual([]);
  });

  // A base station answers mobiles, which are 5 to 30 dB weaker and fade.
  const fade = (timeS: number): number => Math.sqrt(-Math.log(1 - hashUniform(5, Math.floor(10 * timeS))));
  const level = (turn: number, timeS: number): number =>
    turn % 2 ? over(60) : over(30 + 25 * hashUniform(3, turn)) * fade(timeS);
  const mixed: Wave = (timeS) => (Math.floor(timeS / 13.7) % 2 ? fmVoice(2.5e3) : digitalVoice)(timeS);
  test.each<[string, Wave]>([
    ['AM', amVoice],
    ['FM', fmVoice(5e3)],
    ['FM and digital', mixed],
  ])('speech in %s keeps its figure', (_, wave) => {
    // It is cut off gently, since clicks of this strength would lift the whole of so narrow a span.
    const soft: Wave = (timeS) =>
      wave(timeS).map((part) => part * Math.min(1, 100 * (timeS % 13.7), 100 * (4.1 - (timeS % 13.7))));
    const figures = figuresOf(keyed(4.1, 13.7, level, soft), { revisitS, binHz: 2e3, count: 685 }, 25e3);
    for (const share of figures) expect(share).toBeWithin(0.02, 4.1 / 13.7);
  });
});

test('a sensor with six sweeps a minute learns of short bursts over many, and forgets them after an hour', () => {
  const bursts = aFifth(2e-3, over(30));
  const sweeps = sweepsOf((timeS) => (timeS < 7200 ? bursts(timeS) : [0, 0]), { revisitS: 10, count: 1200 });
  const [first] = sweeps;
  const mask = { learnS: 1, marginDb: 6 };
  const band = { name: 'a', startHz: first.startHz, stopHz: stopHz(first), channelHz: 10e3, mask };
  const layout = layoutOf(band, first, false);
  let meter: MinuteMeter | undefined;
  const shares = [...groupBy(sweeps, ({ timeMs }) => Math.floor(timeMs / MINUTE_MS))].map(([minute, own]) => {
    meter = new MinuteMeter(band, layout, minute * MINUTE_MS, meter);
    for (const sweep of own) meter.add(sweep, noiseFloor(sweep.power));
    return meter.result().occupancy[Math.floor((100e6 - layout.channelLowHz) / 10e3)];
  });
  expect([shares.slice(30, 120), shares.slice(181)]).toEqual([Array(90).fill(NaN), Array(19).fill(0)]);
});

describe('in samples', () => {
  const plan = { id: 'a', name: 'Five', rasters: [{ firstCenterHz: 25e3, stepHz: 12.5e3, count: 5 }] };
  const fm = { toneHz: 1000, deviationHz: 2500 };
  const keyedAt = (db: number, lengthS: number, periodS: number, rest: Partial<Carrier> = {}): Carrier => ({
    hz: 50e3,
    db,
    keyed: { lengthS, periodS, fromS: 0.0113 },
    ...rest,
  });

  test.each<[number, Carrier]>([
    [250e3, keyedAt(-10, 1e-3, 5e-3)],
    [250e3, keyedAt(-25, 5e-3, 23e-3, { fm })],
    [1e6, keyedAt(-40, 2e-3, 10e-3)],
    [1e6, keyedAt(-25, 5e-3, 23e-3)],
  ])("at %d S/s, a keyed carrier's clicks make no neighbour busy", async (rateHz, carrier) => {
    const { channels } = await measureChannels(iqOf(rateHz, 1, [carrier]), { plan });
    const [own] = channels.splice(2, 1);
    expect(own.occupancy).toBeWithin(0.01, carrier.keyed!.lengthS / carrier.keyed!.periodS);
    for (const { occupancy, reason } of channels) {
      if (occupancy === null) expect(reason).toContain('clicks');
      else expect(occupancy).toBeLessThan(0.005);
    }
  });

  test.each([-25, -50, -60, -70])(
    'a neighbour at %d dBFS that sends once for 60 ms in 2 s is not taken for them',
    async (db) => {
      const neighbour = { hz: 62.5e3, db, keyed: { lengthS: 0.06, periodS: 2, fromS: 0.9 } };
      const { channels } = await measureChannels(iqOf(250e3, 2, [keyedAt(-30, 0.1, 0.47), neighbour]), { plan });
      // Under the clicks, it may have no figure.
      expect(channels[3].occupancy ?? (db < -50 ? 0.03 : NaN)).toBeWithin(0.005, 0.03);
    },
  );
});
