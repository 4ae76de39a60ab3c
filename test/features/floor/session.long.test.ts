// The floor on the simulator, whose noise is -152 dBm/Hz. The faulty site adds -147 dBm/Hz from 824 to 849 MHz.
import { expect, test } from 'vitest';
import { NO_DETAILS } from '../../../src-shared/features/report/details';
import { itemsOf, siteScene } from '../../support/air';
import { live, startWindow, until } from '../../support/engine';
import { cliJson, fileWith } from '../../support/files';
import { BAND, noisySweeps } from '../../support/noisy-sweeps';
import { fileOf } from '../../support/recordings';
import { simulate } from '../../support/signals';

const UPLINK = { kind: 'lte', band: 5, channel: 2490, bandwidthHz: 10e6, spacingHz: 15e3 } as const;
const SETTINGS = { attenuationDb: 0, floorUplink: UPLINK, floorDurationS: 1 };

test("the receiver's own noise counts for its gain alone, and results come back after a restart", async () => {
  const window = await live([], SETTINGS);
  await window.call('measureFloor', { of: 'receiver' });
  await window.call('measureFloor', { of: 'air' });
  expect(window.state.floor?.result.density).toBeWithin(0.3, -152);
  expect(window.state.floor).toMatchObject({ old: null, result: { isReceiverLimit: true } });
  const report = async () => (await window.call('renderReport', { details: NO_DETAILS, marked: [] })).html;
  expect(await report()).toContain('The receiver is the limit');

  await window.call('set', { attenuationDb: 10 });
  expect(window.state.floor?.old).toContain('The gain');
  await window.call('measureFloor', { of: 'air' });
  expect(window.state.floor?.result).toMatchObject({ isReceiverLimit: null });
  expect(window.state.floor?.result.warnings.join()).toContain('It was taken with attenuation 0 dB');

  await window.call('set', { offsetDb: 3 });
  expect(window.state.floor?.old).toContain('The offset');
  expect(await report()).toContain('measured with other corrections, and is left out');

  await window.close();
  const again = await startWindow(window.folder);
  await again.call('connect', { address: window.simulator.address });
  await again.call('recallFloor');
  await until(() => again.state.floor?.old?.includes('an earlier run') && again.state.floor.hasOwnNoise);
});

test('traffic is refused as own noise', async () => {
  const burst = { periodS: 0.1, lengthS: 0.08 };
  const window = await live([{ kind: 'band', frequencyHz: 831e6, levelDbm: -70, widthHz: 1e6, burst }], SETTINGS);
  await expect(window.call('measureFloor', { of: 'receiver' })).rejects.toThrow('the input was not terminated');
});

test("the command finds the faulty site's rise over an earlier result, and its carrier", async () => {
  const floorOf = async (name: 'clean' | 'faulty', ...more: string[]) => {
    const { address } = await simulate(siteScene(name));
    return cliJson('floor', address, '--uplink', 'B5:2490:10M', '--attenuation', '0', '--duration', '0.5s', ...more);
  };
  const clean = await floorOf('clean');
  const faulty = await floorOf('faulty', '--reference', fileWith('clean.json', JSON.stringify(clean)));
  expect([clean.unit, clean.blocks.length]).toEqual(['dBm/Hz', 50]);
  expect(clean.density).toBeWithin(0.3, -152);
  expect(faulty.riseDb).toBeWithin(0.3, 6.19);
  // -90 dBm in 180 kHz is -142.55 dBm/Hz, on top of the floor.
  expect(faulty.blocks[26].withCarriers).toBeWithin(0.5, -140.87);
});

test("a file's floor and its rise are in its report after a restart", async () => {
  const [before, now] = [await fileOf(itemsOf(noisySweeps())), await fileOf(itemsOf(noisySweeps({ added: () => 3 })))];
  const window = await startWindow();
  await window.call('open', { file: now });
  await window.call('addReference', { file: before });
  await window.call('set', { floorBand: BAND });
  await window.call('measureFloor', { of: 'air' });
  await window.close();
  const again = await startWindow(window.folder);
  await again.call('open', { file: now });
  await again.call('restoreReferences');
  const { html } = await again.call('renderReport', { details: NO_DETAILS, marked: [] });
  expect(html).toMatch(/is -144\.0 dBm\/Hz.*\+6\.0 dB over the reference/s);
});
