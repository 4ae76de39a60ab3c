// Tracking is held to theory on synthetic cells, and to the full search on recordings made by others.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { identifyInCaptures } from '../../../src-main/features/cells/search';
import { CellTracker } from '../../../src-main/features/cells/tracker';
import { bytesPerSample, plainSampleInfo } from '../../../src-shared/samples';
import { fromDb, msToPs, toDb } from '../../../src-shared/units';
import { channelAt, lteSymbols, nrSymbols, receive } from '../../support/cells';
import { hasThirdParty, NO_THIRD_PARTY, thirdParty } from '../../support/files';
import { within } from '../../support/near';

const RECEIVERS = {
  lte: { rateHz: 1.92e6, centerHz: 1842.5e6, durationS: 0.04, ppm: 20 },
  nr: { rateHz: 7.68e6, centerHz: 3512.64e6, durationS: 0.021, ppm: 20 },
};
const blockOf = (bytes: Uint8Array, info, timeMs: number) => ({
  info,
  bytes,
  timePs: msToPs(timeMs),
  continues: false,
  flags: [],
});

/** Each call is the next capture, half a second on, in which the frames start somewhere else. */
function trackerOf(kind: 'lte' | 'nr') {
  const { rateHz, centerHz } = RECEIVERS[kind];
  const tracker = new CellTracker(kind, centerHz);
  let count = 0;
  async function hear(noiseDb: number, ...cells) {
    const startS = (0.0037 * ++count) % 0.01;
    const placed = cells.map((cell) => ({ ...cell, startS: startS + (cell.lateS ?? 0) }));
    const iq = receive({ ...RECEIVERS[kind], noiseDb, seed: count }, ...placed);
    const info = plainSampleInfo('cf32_le', rateHz, centerHz);
    return (await tracker.read(blockOf(new Uint8Array(iq.buffer), info, 500 * count)))!;
  }
  return { tracker, hear };
}
const lte = (pci: number, levelDb: number, more = {}) => ({ symbols: lteSymbols({ pci, ports: 1, ...more }), levelDb });
const nr = (pci: number, levelDb: number) => ({ symbols: nrSymbols({ pci, beams: { 0: -6, 1: 0 } }), levelDb });

test.for([{}, { tdd: 2 }, { extended: true }])('a loaded LTE cell reads as theory says: %o', async (layout) => {
  const { tracker, hear } = trackerOf('lte');
  await hear(-60, lte(7, -52, layout));
  const { cells } = await hear(-60, lte(7, -50, layout));
  expect(tracker.searches).toBe(1);
  // Each of a resource block's twelve elements holds the cell's power and the noise.
  const rsrqDb = -toDb(12 * (1 + fromDb(-10)));
  expect(cells).toEqual([{ pci: 7, level: within(-50, 0.2), rsrqDb: within(rsrqDb, 0.3), sinrDb: within(10, 0.6) }]);
});

test('idle cells interfere only where their PCIs agree modulo 3, and their RSRP is true either way', async () => {
  const [apart, alike] = await Promise.all(
    [31, 36].map((pci) => trackerOf('lte').hear(-75, lte(30, -50, { load: 0 }), lte(pci, -53, { load: 0 }))),
  );
  for (const { cells } of [apart, alike]) {
    expect(cells.map(({ level }) => level)).toEqual([within(-50, 0.2), within(-53, 0.2)]);
  }
  // The neighbour's broadcast lies on one of sixteen symbols of pilots, which leaves 15 dB.
  expect(apart.cells[0].sinrDb).toBeWithin(1.5, 3 + toDb(16));
  expect(alike.cells.map(({ sinrDb }) => sinrDb)).toEqual([within(3, 0.7), within(-3, 0.7)]);
});

test('two NR cells in step read as theory says', async () => {
  const { tracker, hear } = trackerOf('nr');
  await hear(-70, nr(500, -50), nr(76, -53));
  const { cells } = await hear(-70, nr(500, -50), nr(76, -54));
  expect(tracker.searches).toBe(1);
  // A block uses 830 of its 960 elements.
  const blockDb = toDb(12 * ((830 / 960) * (fromDb(-50) + fromDb(-54)) + fromDb(-70)));
  expect(cells).toEqual([
    { pci: 500, level: within(-50, 0.3), rsrqDb: within(-50 - blockDb, 0.4), sinrDb: within(3.9, 0.8) },
    { pci: 76, level: within(-54, 0.3), rsrqDb: within(-54 - blockDb, 0.4), sinrDb: within(-4, 0.8) },
  ]);
});

test.for(['lte', 'nr'] as const)('an %s cell that has gone has no level, in noise or under another', async (kind) => {
  const cell = kind === 'lte' ? lte : nr;
  const { hear } = trackerOf(kind);
  const heard = async (...cells) => (await hear(-80, ...cells)).cells.map(({ pci }) => pci);
  expect(await heard(cell(30, -50), cell(36, -53))).toEqual([30, 36]);
  for (let round = 0; round < 4; round++) expect(await heard(cell(30, -40))).toEqual([30]);
  expect(await heard()).toEqual([]);
  expect(await heard(cell(36, -60))).toEqual([36]);
});

test.for(['lte', 'nr'] as const)(
  'a new %s cell is heard at once if it is the strongest, or over the floor',
  async (kind) => {
    const cell = kind === 'lte' ? lte : nr;
    const { hear } = trackerOf(kind);
    const { floor } = await hear(-60);
    expect((await hear(-60, cell(11, floor + 0.5))).cells).toMatchObject([{ pci: 11 }]);
    await hear(-60, cell(11, -45));
    expect((await hear(-60, cell(11, -45), { ...cell(200, -42), lateS: 2e-6 })).cells).toMatchObject([
      { pci: 200 },
      { pci: 11 },
    ]);
  },
);

test('on real recordings, each stated cell is tracked to the level of the full search', async ({ skip }) => {
  skip(!hasThirdParty, NO_THIRD_PARTY);
  const manifest = JSON.parse(readFileSync(thirdParty('cells/manifest.json'), 'utf8'));
  const errorsDb: number[] = [];
  for (const { file, datatype, rate, centre, truth } of manifest) {
    const all = readFileSync(thirdParty(`cells/${file}`));
    const centerHz = truth[0].ssbHz ?? centre ?? 0;
    const tracker = new CellTracker(truth[0].ssbHz ? 'nr' : 'lte', centerHz);
    const bytes = rate * 0.04 * bytesPerSample(datatype);
    const info = plainSampleInfo(datatype, rate, centre ?? 0);
    // The cells are learnt in the first 40 ms, and tracked in the last.
    const [first, last] = [all.subarray(0, bytes), all.subarray(-bytes)].map((part, at) =>
      blockOf(new Uint8Array(part), info, 500 * at),
    );
    const learnt = await tracker.searchAndTrack(first);
    const { cells } = (await tracker.read(last)) ?? learnt;
    const searched = (await identifyInCaptures([{ block: last, range: channelAt(centerHz) }], 'dBFS')).cells;
    if (truth === 'noise only') expect(cells).toEqual([]);
    for (const { pci } of Array.isArray(truth) ? truth : searched.slice(0, 1)) {
      const [own, full] = [cells, searched].map((each) => each.find((cell) => cell.pci === pci)!);
      errorsDb.push(Math.abs(own.level - full.level));
      // The search takes the other cells and any carriers out of its SINR.
      expect(own.sinrDb, `${pci} in ${file}`).toBeLessThan(full.sinrDb + 0.5);
    }
  }
  expect(errorsDb).toHaveLength(12);
  expect(Math.max(...errorsDb)).toBeLessThan(0.3);
});
