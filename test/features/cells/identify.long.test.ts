// The command, the library and live receivers.
import { expect, test } from 'vitest';
import { identifyCells, SettingError } from '../../../src-main';
import { RunGatherer } from '../../../src-main/features/cells/captures';
import { plainSampleInfo } from '../../../src-shared/samples';
import { lteSymbols, receive } from '../../support/cells';
import { standInServer } from '../../support/dongles';
import { capture, cli, cliJson, fileWith, open } from '../../support/files';
import { within } from '../../support/near';

const RECEIVER = { rateHz: 3e6, centerHz: 1815e6, durationS: 0.012, noiseDb: -70 };
const FACTS = { sampleRateHz: 3e6, centerHz: 1815e6 };
const iq = receive(RECEIVER, { symbols: lteSymbols({ pci: 263, frameNumber: 600 }), frequencyHz: 1815.8e6 });
const cellFile = () => fileWith('cell.cf32', new Uint8Array(iq.buffer));

test('the command searches the whole span, and gives what the library gives', async () => {
  const path = cellFile();
  const shares: number[] = [];
  const found = await identifyCells(await open(path, FACTS), { onProgress: (share) => shares.push(share) });
  expect(found.cells).toMatchObject([{ pci: 263, centerHz: 1815.8e6, bands: [{ name: '3', channelNumber: 1308 }] }]);
  expect(shares).toEqual(shares.toSorted());
  expect([shares[0] < 0.5, shares.at(-1)]).toEqual([true, 1]);
  expect(await cliJson('identify', path, '--rate', '3M', '--center', '1815M')).toEqual(
    JSON.parse(JSON.stringify({ ...found, signals: [] })),
  );
});

test('--region narrows the bands that are printed, and JSON keeps them all', async () => {
  const args = ['identify', cellFile(), '--rate', '3M', '--center', '880.7M', '--region', 'north-america'];
  expect((await cli(...args)).stdout).toMatch(/^B5 · PCI 263 .* 5 \(2525\) +-\d/m);
  expect((await cliJson(...args)).cells[0].bands).toMatchObject(['5', '6', '19', '26'].map((name) => ({ name })));
});

test('a clipped file with no centre names its cell, and says what it cannot know', async () => {
  const path = fileWith('cell.cu8', new Uint8Array(iq.map((value) => (value > 0 ? 255 : 0))));
  const { code, stdout, stderr } = await cli('identify', path, '--rate', '3M', '--start', '700k', '--stop', '900k');
  expect(code).toBe(0);
  expect(stdout).toMatch(/^LTE · PCI 263 +(799\.9|800).* kHz\? +- +- .*FDD, 10 MHz, 2 ports, frame 600$/m);
  expect(stderr).toMatch(/Give --center[^]*overloaded[^]*no band/);
});

test('a search can be cancelled, and the next one works', async () => {
  const recording = await open(cellFile(), FACTS);
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error('Enough.'));
  await expect(identifyCells(recording, { signal: controller.signal, onProgress })).rejects.toThrow('Enough.');
  const range = { lowHz: 1815.7e6, highHz: 1815.9e6 };
  expect((await identifyCells(recording, { range, fromMs: 2 })).cells).toMatchObject([
    { frameNumber: 601, frameStartMs: within(10, 1e-4) },
  ]);
});

test('what cannot be searched is refused with its cause', async () => {
  const path = cellFile();
  const recording = await open(path, FACTS);
  await expect(identifyCells(await open(capture('sweep.vrt')))).rejects.toThrow(/holds sweeps/);
  await expect(identifyCells(recording, { range: { lowHz: 1e9, highHz: 1.1e9 } })).rejects.toThrow(/lies outside/);
  await expect(identifyCells(await open(path, { ...FACTS, sampleRateHz: 2e9 }))).rejects.toThrow(/Narrow the range/);
  await expect(identifyCells(recording, { fromMs: 50 })).rejects.toThrow(SettingError);
  await expect(identifyCells(recording, { span: 1 } as never)).rejects.toThrow(/not an option/);
  expect(await identifyCells(await open(capture('hdr.vrt')))).toMatchObject({ cells: [], searched: null });
  for (const [args, cause] of [
    [['sim'], 'give either --at'],
    [['sim', '--start', '1G', '--stop', '3G'], 'Narrow the range'],
    [[path, '--gain', '20'], '--gain is for a receiver'],
  ] as const) {
    expect(await cli('identify', ...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  }
});

test('samples on either side of a gap are never joined', () => {
  const info = plainSampleInfo('cu8', 1e6, 1e9);
  const gatherer = new RunGatherer(info);
  for (const [ms, continues] of [
    [5, false],
    [20, false],
    [10, true],
    [15, false],
  ] as const) {
    gatherer.add({ info, bytes: new Uint8Array(2000 * ms).fill(ms), timePs: 0n, continues, flags: [] });
  }
  const lengthsMs = gatherer.captures(info.usable).map(({ block }) => block.bytes.length / 2000);
  expect(lengthsMs).toEqual([30, 15]);
});

test("the simulator's NR cell is named on the air", async () => {
  expect(await cliJson('identify', 'sim', '--center', '3499.68M')).toMatchObject({
    unit: 'dBm',
    cells: [{ kind: 'nr', pci: 777, centerHz: 3499.68e6, confirmedBy: 'crc' }],
    warnings: expect.arrayContaining([expect.stringContaining('simulated')]),
  });
});

test('a dongle is retuned across a range that is wider than it can take at once', async () => {
  const { address } = await standInServer([[806.2e6, -20]]);
  expect(await cliJson('identify', address, '--start', '806M', '--stop', '806.5M')).toMatchObject({
    unit: 'dBFS',
    cells: [],
    searched: { lowHz: 805.85e6, highHz: 806.65e6 },
  });
});
