import { expect, test } from 'vitest';
import { MAX_LIST_ITEMS } from '../../../src-shared/contract/settings';
import { fileWith } from '../../support/files';
import { flatLimit, rounded, scripted, tracesOf } from '../../support/scripted';

type Window = Awaited<ReturnType<typeof scripted>>;
const marginsOf = async (window: Window) =>
  (await window.look()).spectrum!.readouts!.limits.map((limit) => rounded(limit?.marginDb));

test('a limit from the trace clears it by the margin, in the unit on screen', async () => {
  const window = await scripted({ unit: 'dBµV', offsetDb: 3, traces: tracesOf('max') });
  await expect(window.call('limitFromTrace', { marginDb: 6 })).rejects.toThrow('no trace yet');
  await window.sweep({ 995: -40 }, { 1005: -60 });
  await window.call('limitFromTrace', { marginDb: 6 });
  const [{ points, ...limit }] = window.state.settings.limits;
  expect(limit).toEqual({ name: 'Trace + 6 dB', enabled: true, side: 'upper', unit: 'dBµV' });
  // 0 dBm is 106.99 dBµV in 50 Ω.
  const levelAt = (hz: number) => rounded(points.find(([at]) => at === hz)?.[1]);
  expect([995e6, 1000e6, 1005e6].map(levelAt)).toEqual([75.99, 15.99, 55.99]);
  expect(await marginsOf(window)).toEqual([6]);
  await window.sweep({ 1005: -50 });
  expect(await marginsOf(window)).toEqual([-4]);
});

test('an anchored limit stays where it was, then follows the carrier, and stays there when it is let go', async () => {
  const other = flatLimit(0, { name: 'Other' });
  const window = await scripted({
    unit: 'dBµV',
    limits: [other, flatLimit(-30)],
    channel: { lowHz: 1001e6, highHz: 1003e6 },
  });
  const pointsOf = () => window.state.settings.limits[1].points.map((point) => point.map(rounded));
  await window.sweep({ 1002: -40, 995: -35 });
  await window.call('anchorLimit', { limit: 1, relative: true });
  expect(window.state.settings.limits).toMatchObject([other, { unit: 'dBc' }]);
  expect(pointsOf()).toEqual([
    [-12e6, 10],
    [8e6, 10],
  ]);
  expect(await marginsOf(window)).toEqual([35, 5]);
  await window.sweep({ 1002: -50, 995: -35 });
  expect(await marginsOf(window)).toEqual([35, -5]);
  await window.call('anchorLimit', { limit: 1, relative: false });
  expect(window.state.settings.limits[1].unit).toBe('dBµV');
  expect(pointsOf()).toEqual([
    [990e6, 66.99],
    [1010e6, 66.99],
  ]);
  await window.call('set', { limits: [flatLimit(0, { unit: 'dBµV/m' })] });
  await expect(window.call('anchorLimit', { limit: 0, relative: true })).rejects.toThrow('cannot be placed');
});

test('an imported limit joins the others and is judged, and a bad file changes nothing', async () => {
  const window = await scripted({ limits: [flatLimit(-90, { enabled: false })] });
  await window.sweep({ 1000: -40 });
  const file = fileWith('site.csv', 'Frequency,Limit\n990,-50\n1010,-20\n');
  await expect(window.call('importLimit', { file })).rejects.toThrow('whether its frequencies are in');
  expect(window.state.settings.limits).toHaveLength(1);
  await window.call('importLimit', { file, frequencyUnit: 'MHz' });
  expect(await marginsOf(window)).toEqual([NaN, 5]);
  expect(window.notices.join()).toMatch('dBm');
});

test('imported bands join the others and are shown, up to their limit', async () => {
  const window = await scripted({ showBands: false });
  const list = (rows: string) => ({
    file: fileWith('bands.csv', `name,start,stop\n${rows}`),
    frequencyUnit: 'MHz' as const,
  });
  await window.call('importBands', list('ISM,433.05,434.79\n'));
  await window.call('importBands', list('PMR,446,446.2\n'));
  await expect(window.call('importBands', list('Many,1,2\n'.repeat(1999)))).rejects.toThrow('2000 bands');
  expect(window.state.settings).toMatchObject({
    showBands: true,
    bands: [
      { name: 'ISM', lowHz: 433.05e6, highHz: 434.79e6 },
      { name: 'PMR', lowHz: 446e6, highHz: 446.2e6 },
    ],
  });
});

test('the list of limits has an end, and a limit per bandwidth is drawn with its sum but cannot be anchored', async () => {
  const window = await scripted({ limits: Array(MAX_LIST_ITEMS).fill(flatLimit(-30, { bandwidthHz: 1e6 })) });
  await window.sweep({});
  // Ten bins of -100 dBm.
  expect(window.readouts!.limits[0]!.summed[100][1]).toBeWithin(0.01, -90);
  await expect(window.call('limitFromTrace', { marginDb: 6 })).rejects.toThrow('Remove one first');
  await expect(window.call('anchorLimit', { limit: 0, relative: true })).rejects.toThrow('single bins');
  await expect(window.call('exportLimit', { file: 'a.csv', limit: MAX_LIST_ITEMS })).rejects.toThrow('no such limit');
});

test.each([
  ['importCorrection', 'MHz,Loss (dB)\n900,1\n1100,2\n'],
  ['importBands', 'name,start (MHz),stop (MHz)\nISM,433,434\n'],
  ['importSpuriousRanges', 'Start (MHz),Stop (MHz),RBW (kHz),Limit (dBm)\n30,1000,100,-36\n'],
] as const)('no export replaces the file of %s', async (command, text) => {
  const window = await scripted({ limits: [flatLimit(-30)] });
  const file = fileWith('own.csv', text);
  await window.call(command, { file, kind: 'loss' });
  await expect(window.call('exportLimit', { file, limit: 0 })).rejects.toThrow('was imported');
});
