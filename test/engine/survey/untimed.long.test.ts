// A look of length T meets a burst of length L for up to L + T. All air here is seeded, and no clock is read.
import { describe, expect, test } from 'vitest';
import { measureChannels } from '../../../src-main';
import { BandStore } from '../../../src-main/features/monitor/folder/band-store';
import { readHistory, storedBands } from '../../../src-main/features/monitor/folder/history-reader';
import { occupancyCsv } from '../../../src-main/features/monitor/folder/summary-csv';
import { decodeSummary, encodeSummary } from '../../../src-main/features/monitor/folder/summary-record';
import { layoutOf, MinuteMeter } from '../../../src-main/features/monitor/minute-meter';
import { describeBusyHour, HistoryBuilder } from '../../../src-shared/features/monitor/history';
import { noiseFloor } from '../../../src-shared/measure/noise-floor';
import { hashUniform } from '../../../src-shared/random';
import { stopHz } from '../../../src-shared/spectrum';
import { fromDb, MINUTE_MS } from '../../../src-shared/units';
import { iqOf, type Carrier } from '../../support/air';
import { amVoice, digitalVoice, fmVoice, keyed, measured, noiseLike, sweepsOf, type Wave } from '../../support/looks';
import { phasor } from '../../support/signals';

/** The amplitude that stands so far over the noise in each of these many of the 256 bins. A tone has 1.5. */
const over = (db: number, bins = 1.5): number => Math.sqrt((fromDb(db) * bins) / 256);
const aFifth = (lengthS: number, amplitude: number, wave?: Wave) => keyed(lengthS, 5 * lengthS, () => amplitude, wave);

type Sweeping = Parameters<typeof sweepsOf>[1];
const [ALL, NONE] = [true, false].map((isSaid) => Array(4).fill(isSaid));

/** In the table of signals, a sensor, the chart and a campaign. */
function figuresOf(wave: Wave, options: Sweeping, channelHz?: number) {
  const { row, sensor, chart, atMost, channels } = measured(sweepsOf(wave, { count: 600, ...options }), channelHz);
  const figures = [row.occupancy ?? NaN, sensor[1], chart[1], channels[1].occupancy ?? NaN];
  return { figures, atMost, low: channels[1].occupancyLow!, high: channels[1].occupancyHigh! };
}

describe.each([0.2, 30])('with a sweep every %d s', (revisitS) => {
  test.each<[string, Wave, Sweeping?]>([
    ['2 ms, 15 dB over the noise', aFifth(2e-3, over(15))],
    ['2 ms, 19 dB over the noise', aFifth(2e-3, over(19))],
    ['2 ms, 45 dB over the noise', aFifth(2e-3, over(45))],
    ['2 ms, in 30 sweeps', aFifth(2e-3, over(45)), { count: 30 }],
    ['0.5 ms, 30 dB over the noise', aFifth(0.5e-3, over(30))],
    ['2 ms and 100 kHz', aFifth(2e-3, over(20, 50), noiseLike(100e3)), { points: 512 }],
    ['2 ms, 12 dB over the noise under four averages', aFifth(2e-3, over(12)), { averages: 4 }],
    ['20 ms under 16 averages, as an SDR takes', aFifth(20e-3, over(12)), { averages: 16 }],
    ['2 ms from a near and a far radio', keyed(2e-3, 10e-3, (burst) => over(hashUniform(3, burst) < 0.5 ? 25 : 45))],
  ])('bursts of %s are on for at most their figure, and the interval holds their fifth', (_, wave, options) => {
    const { atMost, low, high } = figuresOf(wave, { revisitS, ...options });
    expect([atMost, low <= 0.2, high >= 0.2]).toEqual([ALL, true, true]);
  });
});

test.each<[string, Wave, number, Sweeping]>([
  // Half an FFT evens out the ripple of overlapped windows, so all but the look's ends read one level.
  ['lie whole in most looks', keyed(0.5e-3, 19e-3, () => over(35)), 0.5 / 19, { averages: 16, count: 1500 }],
  ['fill nine looks in ten', keyed(1e-3, 3.4e-3, () => over(30)), 1 / 3.4, { averages: 4 }],
  [
    'come in calls of 4 s',
    keyed(
      4,
      12,
      () => 1,
      keyed(2e-3, 7e-3, () => over(15)),
    ),
    2 / 7 / 3,
    { averages: 4 },
  ],
])('nor do short bursts pass for long ones where they %s', (_, wave, share, options) => {
  const { figures, atMost, low } = figuresOf(wave, { isRandom: true, ...options });
  expect([atMost, figures[3] > 1.5 * share, low <= share]).toEqual([ALL, true, true]);
});

test('long overs do not vouch for the short bursts between them, many of which repeat a level', () => {
  const bursts = keyed(0.5e-3, 9e-3, () => over(40));
  const wave: Wave = (timeS) => (timeS % 20 < 12 ? [over(40), 0] : bursts(timeS));
  const { figures, atMost, low } = figuresOf(wave, { averages: 8, isRandom: true });
  const share = 0.6 + (0.4 * 0.5) / 9;
  expect([atMost, figures[3] > 1.1 * share, low <= share]).toEqual([ALL, true, true]);
});

test('packets at random that leave only a few looks free are no steady signal', () => {
  // A look of 2.5 ms meets about six slots, so 0.55 ** 6, or 3%, of the looks are free.
  const wave: Wave = (timeS) => [hashUniform(8, Math.floor(timeS / 0.45e-3)) < 0.45 ? over(35) : 0, 0];
  const { figures, atMost, low } = figuresOf(wave, { averages: 4, isRandom: true });
  expect([atMost, figures[3] > 0.95, low <= 0.45]).toEqual([ALL, true, true]);
});

describe('ordinary traffic keeps its figure', () => {
  const fade = (timeS: number): number => Math.sqrt(-Math.log(1 - hashUniform(5, Math.floor(10 * timeS))));
  // A base station answers mobiles, which are 5 to 30 dB weaker and fade.
  const net = (turn: number, timeS: number): number =>
    turn % 2 ? over(60) : over(30 + 25 * hashUniform(3, turn)) * fade(timeS);
  const mixed: Wave = (timeS) => (Math.floor(timeS / 13.7) % 2 ? fmVoice(2.5e3) : digitalVoice)(timeS);
  const SHARE = 4.1 / 13.7;
  function speech(wave: Wave, level: typeof net, revisitS: number) {
    // It is cut off gently, since clicks of this strength would lift the whole of so narrow a span.
    const soft: Wave = (timeS) =>
      wave(timeS).map((part) => part * Math.min(1, 100 * (timeS % 13.7), 100 * (4.1 - (timeS % 13.7))));
    return figuresOf(keyed(4.1, 13.7, level, soft), { revisitS, binHz: 2e3, count: 548, averages: 4 }, 25e3);
  }

  describe.each([0.05, 0.2, 2, 10])('with a sweep every %d s', (revisitS) => {
    // The threshold lies about 8 dB over the noise. A Rayleigh fade takes a signal under it for 1 - exp(-threshold / mean).
    test.each<[string, Wave, typeof net, number]>([
      ['AM', amVoice, net, SHARE],
      ['FM and digital', mixed, net, SHARE],
      ['FM, weak and fading', fmVoice(2.5e3), (_, timeS) => over(20) * fade(timeS), SHARE * Math.exp(-fromDb(8 - 20))],
    ])('speech in %s', (_, wave, level, share) => {
      const {
        figures: [row, ...ofChannel],
        low,
        high,
      } = speech(wave, level, revisitS);
      expect(row).toBeWithin(0.03, share);
      for (const read of ofChannel) expect(read).toBeWithin(0.02, share);
      expect([low <= SHARE, high >= SHARE]).toEqual([true, true]);
    });

    test('speech of one level is no mere bound', () => {
      expect(speech(fmVoice(2.5e3), () => over(30), revisitS).atMost).toEqual(NONE);
    });
  });

  test('nor is weak speech that lasts many sweeps, or a weak carrier', () => {
    expect(speech(amVoice, () => over(14), 0.05).atMost).toEqual(NONE);
    const steady = figuresOf(() => [over(14), 0], { revisitS: 10, averages: 4, count: 100 });
    expect(steady).toMatchObject({ figures: [1, 1, 1, 1], atMost: NONE });
  });
});

test("a sensor's minutes of one sweep each, stored and added up, say “at most” of short bursts alone", () => {
  const bursts = aFifth(2e-3, over(17));
  const sweeps = sweepsOf(
    (timeS) => [bursts(timeS)[0], 0].map((part, at) => part + phasor(30e3 * timeS, over(20))[at]),
    { revisitS: 60, count: 120, averages: 4 },
  );
  const [first] = sweeps;
  const mask = { learnS: 1, marginDb: 6 };
  const band = { name: 'a', startHz: first.startHz, stopHz: stopHz(first), channelHz: 10e3, mask };
  const layout = layoutOf(band, first, false);
  const builder = new HistoryBuilder(layout, 'max', { fromMs: 0, toMs: 120 * MINUTE_MS }, MINUTE_MS, 1);
  let meter: MinuteMeter | undefined;
  for (const [minute, sweep] of sweeps.entries()) {
    meter = new MinuteMeter(band, layout, minute * MINUTE_MS, meter);
    meter.add(sweep, noiseFloor(sweep.power));
    builder.add(decodeSummary(layout, encodeSummary(layout, meter.result()))!);
  }
  const history = builder.result([]);
  const [keyedAt, steadyAt] = [100e6, 100.03e6].map((hz) => Math.floor((hz - layout.channelLowHz) / 10e3));
  const rows = occupancyCsv(history).split(/\r?\n/).slice(1);
  expect(rows[keyedAt]).toMatch(/,all[ \d]+$/);
  expect(rows[steadyAt]).toMatch(/^a,100030000,10000,,100,.*,$/);
  expect(describeBusyHour(history, String)).toMatch(/^at most /);
});

test("the shares in an earlier release's folder are all upper bounds", async () => {
  const folder = 'test/fixtures/2026-12/sensor';
  const [band] = storedBands(folder).bands;
  const { byChannel, upperBounds } = await readHistory(BandStore.open(folder, band.key)!, band, 'max', 1);
  expect(upperBounds.byChannel).toContain(true);
  expect(upperBounds.byChannel).toEqual(Array.from(byChannel, (share) => share > 0));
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
