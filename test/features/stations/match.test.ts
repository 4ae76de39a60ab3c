// Sweeps of 450 to 451 MHz in bins of 500 Hz, held against lists.
import { describe, expect, test } from 'vitest';
import { findSignals, type FindSignalsOptions, type Spectrum, type Station } from '../../../src-main';
import { greatCircleKm } from '../../../src-shared/reach';
import { carrierOf } from '../../../src-shared/features/stations/station';
import { FixLog } from '../../../src-shared/fix-log';
import { recordingOf } from '../../support/recordings';
import { spectrumOf } from '../../support/signals';

const HERE = { latitude: 50, longitude: 8 };
/** A degree of latitude is 111.2 km. */
const north = (km: number) => ({ latitude: 50 + km / 111.195, longitude: 8 });

/** In kHz above 450 MHz. */
type Emission = [centerKhz: number, widthKhz: number];

function station(name: string, khz: number, rest: Partial<Station> = {}): Station {
  const plain = { widthHz: 12.5e3, receiveHz: null, transmits: true, isBlock: false };
  return { name, frequencyHz: 450e6 + 1000 * khz, ...north(5), ...plain, ...rest };
}

interface Air extends Partial<Spectrum> {
  sweeps?: number;
  fixes?: FixLog;
}

async function check(emissions: Emission[], stations: Station[], air: Air = {}, options: FindSignalsOptions = {}) {
  const { sweeps = 12, fixes = FixLog.fixedAt(HERE.latitude, HERE.longitude), binHz = 500, ...rest } = air;
  const power = Array.from({ length: 1e6 / binHz + 1 }, (_, bin) =>
    emissions.some(([at, width]) => Math.abs(bin * binHz - 1000 * at) <= Math.max(500 * width, binHz / 2))
      ? 1e-6
      : 1e-11,
  );
  const items = Array.from({ length: sweeps }, (_, index) => ({
    kind: 'spectrum' as const,
    spectrum: spectrumOf(power, { startHz: 450e6, binHz, rbwHz: binHz, timeMs: 1000 * index, ...rest }),
  }));
  const found = await findSignals(recordingOf(items, { fixes }), {
    stations: { name: 'list.csv', stations, warnings: [] },
    ...options,
  });
  return { ...found, matches: found.signals.map(({ match }) => match), last: found.signals.at(-1) };
}

/** It is on frequency in every scene, so that the span is not blind. */
const GOOD = station('Good', 100);
const OF_GOOD: Emission = [100, 10];

test('a site has one of each result', async () => {
  const { signals, unheard, searched, warnings } = await check(
    [OF_GOOD, [204, 10], [300, 24], [400, 10], [500, 10]],
    [
      GOOD,
      station('Drifter', 200),
      station('Fat', 300),
      station('Far', 500, north(80)),
      station('Quiet', 600),
      station('Unswept', 1500),
    ],
  );
  expect(signals).toMatchObject([
    { match: 'listed', station: 'Good', tooWide: false, distanceKm: expect.closeTo(5, 2), note: null },
    { match: 'off-frequency', station: 'Drifter', offsetHz: 4000, tooWide: false },
    { match: 'listed', station: 'Fat', tooWide: true },
    { match: 'unlisted', station: null, note: 'Not in list.csv within 50 km.' },
    { match: 'unlisted', station: null },
  ]);
  expect(unheard).toMatchObject([{ station: 'Quiet', silent: true, note: 'Not heard in 12 observations.' }]);
  expect(searched).toBe('list.csv within 50 km');
  expect(warnings.join()).not.toMatch(/station|position/);
});

describe('distance', () => {
  const far = [station('Far', 100, north(80))];

  test('is along the great circle', () => {
    // A quarter of a meridian, and two degrees of the equator across the date line.
    expect(greatCircleKm({ latitude: 0, longitude: 10 }, { latitude: 90, longitude: 77 })).toBeCloseTo(10_007.6, 0);
    expect(greatCircleKm({ latitude: 0, longitude: 179 }, { latitude: 0, longitude: -179 })).toBeCloseTo(222.4, 1);
  });

  test('can be widened, or counted from another place', async () => {
    expect((await check([OF_GOOD], far, {}, { withinKm: 100 })).matches).toEqual(['listed']);
    expect((await check([OF_GOOD], far, {}, { place: north(70) })).last?.distanceKm).toBeCloseTo(10, 1);
  });

  test('is not claimed without a position', async () => {
    const { signals, warnings } = await check([OF_GOOD, [400, 10]], far, { fixes: new FixLog() });
    expect(signals).toMatchObject([
      { match: 'listed', distanceKm: null },
      { note: expect.stringMatching('list.csv at any distance') },
    ]);
    expect(warnings.join()).toMatch('position is unknown');
  });

  test('picks the nearest of those on a frequency, allows the widest, and calls none of them silent', async () => {
    const { last, unheard } = await check(
      [[100, 22]],
      [station('Further', 100, { ...north(30), widthHz: 25e3 }), GOOD],
    );
    expect(last).toMatchObject({ station: 'Good', tooWide: false });
    expect(unheard).toEqual([]);
  });
});

test('a user of the next channel is unlisted, and leaves the station silent', async () => {
  const { last, unheard } = await check([OF_GOOD, [212.5, 10]], [GOOD, station('Neighbour', 200)]);
  expect([last?.match, unheard?.[0].silent]).toEqual(['unlisted', true]);
});

test('receive frequencies and blocks are listed, and a receiver is never silent', async () => {
  const block = station('Block', 700, { widthHz: 200e3, isBlock: true });
  const stations = [{ ...GOOD, receiveHz: 450.2e6 }, station('Ear', 300, { transmits: false }), block];
  const { signals, unheard } = await check([OF_GOOD, [200, 10], [630, 10]], stations);
  expect(signals.slice(1)).toMatchObject([
    { match: 'listed', note: 'The station receives on this frequency.' },
    { match: 'listed', station: 'Block' },
  ]);
  expect(unheard).toEqual([]);
});

test('a list with no widths makes nothing too wide', async () => {
  expect((await check([[500, 300]], [station('DAB', 500, { widthHz: null })])).last).toMatchObject({
    match: 'listed',
    tooWide: null,
  });
});

test("the airband's channel names are taken at their carriers", () => {
  expect([118.005e6, 118.01e6, 118.015e6, 118.025e6, 145.01e6].map(carrierOf)).toEqual([
    118e6, 118_008_333, 118_016_667, 118.025e6, 145.01e6,
  ]);
});

describe('a match is withheld', () => {
  const DRIFTER = station('Drifter', 200);
  test.each<[string, Emission[], Station[], Air, RegExp]>([
    [
      'at an RBW over the channel',
      [[200, 1]],
      [DRIFTER],
      { binHz: 20e3 },
      /cannot tell this channel from its neighbours/,
    ],
    ['off frequency in an overload', [OF_GOOD, [204, 10]], [GOOD, DRIFTER], { flags: ['overload'] }, /overloaded/],
    ['unlisted in an overload', [OF_GOOD, [400, 10]], [GOOD], { flags: ['overload'] }, /may have made the signal/],
    [
      'with an unlocked reference',
      [OF_GOOD, [204, 10]],
      [GOOD, DRIFTER],
      { flags: ['unlocked'] },
      /own frequency error/,
    ],
    [
      'where all are off alike',
      [
        [104, 10],
        [204, 10],
      ],
      [GOOD, DRIFTER],
      {},
      /own frequency error/,
    ],
    ['on an uncalibrated receiver with no witness', [[204, 10]], [DRIFTER], { unit: 'dBFS' }, /own frequency error/],
    ["on the receiver's spike", [OF_GOOD, [500, 1]], [GOOD], { spikeHz: 450.5e6 }, /its spike/],
    ['at the edge of the span', [OF_GOOD, [1000, 12]], [GOOD, station('Edge', 1000)], {}, /edge of the span/],
    [
      'where two stations merge',
      [OF_GOOD, [206.25, 24]],
      [GOOD, DRIFTER, station('Next', 212.5)],
      {},
      /may have merged/,
    ],
    [
      'for a narrow signal in a broad channel',
      [[700, 10]],
      [station('TV', 500, { widthHz: 8e6 })],
      {},
      /much narrower/,
    ],
  ])('%s', async (_, emissions, stations, air, reason) => {
    expect((await check(emissions, stations, air)).last).toMatchObject({
      match: null,
      note: expect.stringMatching(reason),
    });
  });

  test('but not on an uncalibrated receiver that another signal confirms', async () => {
    expect((await check([OF_GOOD, [204, 10]], [GOOD, DRIFTER], { unit: 'dBFS' })).matches).toEqual([
      'listed',
      'off-frequency',
    ]);
  });

  test('and a coarse RBW makes nothing off frequency or too wide', async () => {
    expect((await check([[204, 20]], [DRIFTER], { binHz: 10e3 })).last).toMatchObject({
      match: 'listed',
      tooWide: null,
      note: expect.stringMatching(/hides an offset.*finer RBW/),
    });
  });
});

describe('silence is withheld', () => {
  test.each<[string, Emission[], number, Air, RegExp]>([
    ['after few sweeps', [OF_GOOD], 600, { sweeps: 3 }, /takes 10 observations/],
    ['behind a gate', [OF_GOOD], 600, { flags: ['gated'] }, /without a gate/],
    ['in an overload', [OF_GOOD], 600, { flags: ['overload'] }, /overloaded/],
    ['at an RBW over the channel', [OF_GOOD], 600, { binHz: 20e3 }, /RBW is wider/],
    ['between points', [OF_GOOD], 610, { binHz: 20e3, rbwHz: 3e3 }, /between two points/],
    ['under another signal', [[500, 20], OF_GOOD], 514, {}, /Another signal/],
    ['in a span that a signal may fill', [], 600, {}, /may fill/],
    ['at the edge of the span', [OF_GOOD], 998, {}, /Only a part/],
    ["at the receiver's centre", [OF_GOOD], 500, { subtracted: { frequencyHz: 450.5e6, power: 1e-6 } }, /own centre/],
  ])('%s', async (_, emissions, khz, air, reason) => {
    const { unheard } = await check(emissions, [station('Quiet', khz)], air);
    expect(unheard).toMatchObject([{ silent: null, note: expect.stringMatching(reason) }]);
  });
});

test('an empty list, and a distance that is none, are refused', async () => {
  await expect(check([OF_GOOD], [])).rejects.toThrow('list.csv has no stations');
  await expect(check([OF_GOOD], [GOOD], {}, { withinKm: 0 })).rejects.toThrow('withinKm is from');
});
