// Every level here is that of one subcarrier, which the transmitter sends as a tone of exactly that power.
import { describe, expect, test } from 'vitest';
import { addTone, channelAt, identify, lteSymbols, nrSymbols, receive } from '../../support/cells';
import { within } from '../../support/near';

const LTE = { rateHz: 1.92e6, centerHz: 806e6, durationS: 0.02, noiseDb: -70 };
const NR = { rateHz: 7.8125e6, centerHz: 3512.64e6, durationS: 0.006, noiseDb: -75 };
const search = async (receiver, ...cells) => (await identify(receive(receiver, ...cells), receiver)).cells;

describe('LTE', () => {
  test('a crystal that is 186 ppm fast puts the cell 150 kHz low, and its frames tell the channel', async () => {
    const cell = { symbols: lteSymbols({ pci: 503, ports: 4, extended: true, frameNumber: 1023 }), startS: 0.003 };
    expect(await search({ ...LTE, rateHz: 2.048e6, ppm: 186, durationS: 0.04 }, cell)).toMatchObject([
      {
        ...{ kind: 'lte', pci: 503, duplex: 'FDD', cyclicPrefix: 'extended', ports: 4, frameNumber: 1023 },
        ...{ resourceBlocks: 50, bandwidthHz: 10e6, confirmedBy: 'crc', centerHz: 806e6, isChannelCertain: true },
        offsetHz: within(806e6 / (1 + 186e-6) - 806e6, 30),
        level: within(-50, 0.1),
        sinrDb: within(20, 0.7),
        frameStartMs: within(3 * (1 + 186e-6), 1e-4),
        framePeriodS: within(0.01 * (1 + 186e-6), 1e-8),
        bands: expect.arrayContaining([{ name: '20', channelNumber: 6300 }]),
      },
    ]);
  });

  test('the same offset with a true clock is another channel', async () => {
    const cell = { symbols: lteSymbols({ pci: 0 }), frequencyHz: 805.9e6 };
    expect(await search(LTE, cell)).toMatchObject([
      { centerHz: 805.9e6, offsetHz: within(0, 30), isChannelCertain: true },
    ]);
  });

  test.each([0, 3, 6])('TDD configuration %i', async (tdd) => {
    const cell = {
      symbols: lteSymbols({ pci: 100 + tdd, tdd, extended: tdd === 3, ports: 1, load: 0 }),
      startS: 0.007,
    };
    expect(await search({ ...LTE, centerHz: 2.6e9, durationS: 0.012 }, cell)).toMatchObject([
      { pci: 100 + tdd, duplex: 'TDD', tddConfiguration: tdd, ports: 1, bands: [{ name: '38' }, { name: '41' }] },
    ]);
  });

  test('a cell 20 dB under another with the same PSS, timing and pilot places keeps its own level', async () => {
    const cells = [30, 90].map((pci, n) => ({ symbols: lteSymbols({ pci, load: 0 }), levelDb: -50 - 20 * n }));
    expect(await search({ ...LTE, noiseDb: -90 }, ...cells)).toMatchObject([
      { pci: 30, level: within(-50, 0.1), confirmedBy: 'crc' },
      { pci: 90, level: within(-70, 0.2), confirmedBy: 'crc' },
    ]);
  });

  test('echoes add their power', async () => {
    // They lie whole cycles of the 1.08 MHz apart, so they do not beat.
    const paths = [
      [0, -3],
      [2 / 1.08e6, 0],
      [4 / 1.08e6, -3],
    ];
    const level = within(-50 + 10 * Math.log10(1 + 2 * 10 ** -0.3), 0.15);
    expect(await search(LTE, { symbols: lteSymbols({ pci: 8 }), paths })).toMatchObject([{ pci: 8, level }]);
  });

  test('a cell under the noise, a centre spike and a carrier 40 dB over it', async () => {
    const receiver = { ...LTE, ppm: 50, noiseDb: -45, durationS: 0.08 };
    const iq = receive(receiver, { symbols: lteSymbols({ pci: 31 }) });
    for (const angle of [0, 0.7]) addTone(iq, 0, iq.length / 2, [0.3, 0], [Math.cos(angle), Math.sin(angle)]);
    expect((await identify(iq, receiver)).cells).toMatchObject([{ pci: 31, frameNumber: 0, level: within(-50, 0.7) }]);
  });

  test('one subframe gives the MIB if it holds it, and otherwise what it can', async () => {
    const receiver = { ...LTE, durationS: 0.001 };
    const from = (startS: number) => search(receiver, { symbols: lteSymbols({ pci: 77, frameNumber: 6 }), startS });
    expect(await from(0)).toMatchObject([{ pci: 77, frameNumber: 6, framePeriodS: null }]);
    expect(await from(-0.005)).toMatchObject([
      { pci: 77, confirmedBy: 'sync', mib: null, ports: null, frameNumber: null, frameStartMs: within(-5, 1e-4) },
    ]);
  });

  test('a capture narrower than the cell names it, and says that its level is low', async () => {
    const receiver = { ...LTE, rateHz: 1.024e6, ppm: 70 };
    const { cells, warnings } = await identify(receive(receiver, { symbols: lteSymbols({ pci: 5 }) }), receiver);
    expect(cells).toMatchObject([{ pci: 5, resourceBlocks: 50 }]);
    expect(warnings.join()).toContain('past the edge');
  });
});

describe('NR', () => {
  test('each beam has its index and power, and the MIB its fields', async () => {
    const beams = { 0: -10, 1: 0, 4: -3, 7: -15 };
    const cell = { symbols: nrSymbols({ pci: 1007, beams, frameNumber: 1022, half: 1 }), startS: -0.004 };
    expect(await search({ ...NR, ppm: 42, durationS: 0.024 }, cell)).toMatchObject([
      {
        ...{ kind: 'nr', pci: 1007, subcarrierSpacingHz: 30e3, frameNumber: 1022, duplex: 'TDD' },
        ...{ centerHz: 3512.64e6, gscn: 7499 + 356, isChannelCertain: true },
        offsetHz: within(3512.64e6 / (1 + 42e-6) - 3512.64e6, 200),
        level: within(-50, 0.1),
        beams: Object.entries(beams).map(([index, db]) => ({ index: Number(index), level: within(-50 + db, 0.4) })),
        frameStartMs: within(-4 * (1 + 42e-6), 1e-4),
        framePeriodS: within(0.01 * (1 + 42e-6), 1e-8),
        mib: {
          commonSpacingHz: 30e3,
          subcarrierOffset: 6,
          controlResourceSetZero: 10,
          searchSpaceZero: 3,
          isBarred: false,
        },
      },
    ]);
  });

  test('in a burst of four, the pilots of the second half frame are no fifth beam', async () => {
    const cell = {
      symbols: nrSymbols({ pci: 55, spacingHz: 15e3, burst: 4, half: 1, beams: { 2: 0 } }),
      startS: -0.003,
    };
    expect(await search({ ...NR, rateHz: 5e6, centerHz: 1842.05e6 }, cell)).toMatchObject([
      {
        pci: 55,
        beams: [{ index: 2 }],
        frameStartMs: within(-3, 1e-4),
        bands: [{ name: 'n3', channelNumber: 368410 }],
      },
    ]);
  });

  test('a cell 10 dB under another with the same PSS and timing', async () => {
    const cells = [300, 612].map((pci, n) => ({ symbols: nrSymbols({ pci }), levelDb: -50 - 10 * n }));
    expect(await search(NR, ...cells)).toMatchObject([
      { pci: 300, level: within(-50, 0.2), confirmedBy: 'crc' },
      { pci: 612, level: within(-60, 0.5), confirmedBy: 'crc' },
    ]);
  });

  test('a block off the raster is found, and has no offset', async () => {
    const receiver = { ...NR, centerHz: 3513.3e6 };
    expect(await search(receiver, { symbols: nrSymbols({ pci: 9 }) })).toMatchObject([
      { pci: 9, centerHz: within(3513.3e6, 300), offsetHz: null, gscn: null, isChannelCertain: false },
    ]);
  });
});

test("an analyzer's real, inverted samples give each channel's cells in dBm", async () => {
  // 2.65 GHz lies at 35 MHz in the samples, and higher frequencies lie lower.
  const receiver = { rateHz: 125e6, centerHz: 2685e6, durationS: 0.001 };
  const lte = (pci: number, frequencyHz: number) => ({ symbols: lteSymbols({ pci }), frequencyHz });
  const nr = { symbols: nrSymbols({ pci: 640 }), frequencyHz: 2656.95e6, levelDb: -60 };
  const iq = receive({ ...receiver, noiseDb: -90 }, lte(11, 2650e6), lte(12, 2651.4e6), nr);
  const real = new Float32Array(iq.length / 2).map((_, n) => Math.SQRT2 * iq[2 * n]);
  const info = {
    datatype: 'rf32_le',
    inverted: true,
    unit: 'dBm',
    gainDb: -7,
    usable: { lowHz: 2630e6, highHz: 2670e6 },
  };
  const found = await identify(real, receiver, { lowHz: 2649e6, highHz: 2658e6 }, info);
  expect(found).toMatchObject({
    unit: 'dBm',
    cells: [
      { pci: 11, centerHz: 2650e6, level: within(-57, 0.15), confirmedBy: 'crc' },
      { pci: 12, centerHz: 2651.4e6, level: within(-57, 0.15), confirmedBy: 'crc' },
      { pci: 640, centerHz: 2656.95e6, level: within(-67, 0.15), confirmedBy: 'crc' },
    ],
  });
});

test('silence and values that are no numbers name nothing, and hide nothing', async () => {
  const receiver = { ...NR, durationS: 0.002 };
  for (const value of [0, NaN, Infinity, 1e38]) {
    expect((await identify(receive(receiver).fill(value), receiver)).cells).toEqual([]);
  }
  const damaged = receive(LTE, { symbols: lteSymbols({ pci: 2 }) }).fill(NaN, 20_000, 20_010);
  expect((await identify(damaged, LTE, channelAt(806e6))).cells).toMatchObject([{ pci: 2, confirmedBy: 'crc' }]);
});
