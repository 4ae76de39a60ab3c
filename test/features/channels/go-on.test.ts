import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { readCampaign } from '../../../src-main/features/channels/campaign-file';
import type { Settings } from '../../../src-shared/contract/settings';
import { MINUTE_MS } from '../../../src-shared/units';
import { plan } from '../../support/channels';
import { fileWith } from '../../support/files';
import { scripted, START_MS } from '../../support/scripted';

/** A sweep every minute, from that minute on. Channel 2 is busy in those that are 1. */
async function counting(fromMinute: number, busy: number[], settings: Partial<Settings> = {}, options = {}) {
  vi.restoreAllMocks();
  const window = await scripted({ channelPlan: plan, detectLevel: -70, attenuationDb: 10, ...settings }, options);
  await window.call('getChannels');
  for (const [at, isBusy] of busy.entries()) {
    await window.sweepWith({ 1000: isBusy ? -60 : -80 }, { timeMs: START_MS + (fromMinute + at) * MINUTE_MS });
  }
  const savedAs = (extension: string) =>
    join(
      window.folder,
      readdirSync(window.folder).find((name) => name.endsWith(extension))!,
    );
  return Object.assign(window, { savedAs });
}

/** Minutes 0 to 7, and busy for six of them. */
async function firstRun() {
  const window = await counting(0, [1, 1, 1, 0, 1, 1, 1, 0]);
  await window.call('connect', { address: window.simulator.address });
  return window.savedAs('.fscampaign');
}

test('a campaign goes on from a saved one, again and again, and its pauses count for nothing', async () => {
  const file = await firstRun();
  const second = await counting(11, [0, 0, 0, 0]);
  await second.call('resumeCampaign', { file });
  const found = (await second.call('getChannels'))!;
  expect(found).toMatchObject({ fromMs: START_MS, observations: 12, longestGapS: 240, band: { occupancy: 0.125 } });
  // Six sweeps of -60 dBm and six of -80 dBm.
  expect(found.channels[1]).toMatchObject({ occupancy: 0.5, isUpperBound: true, level: expect.closeTo(-63, 0) });
  expect(found.band.quarters).toMatchObject([{ observations: 12, occupancy: 0.125 }]);
  expect(found.warnings).toEqual(['It was not watched from 2026-01-01 00:07:00 to 2026-01-01 00:11:00 UTC.']);
  await expect(second.call('resumeCampaign', { file })).rejects.toThrow('No time may count twice');

  const third = await counting(600, [0, 0, 0, 0]);
  await third.call('resumeCampaign', { file: second.savedAs('.fscampaign') });
  expect(readFileSync(third.savedAs('.csv'), 'utf8')).toMatch(/^2,1000000000,1000000,all,.*,16,0\.375,.*,at most\r?$/m);
  await third.call('restartCampaign');
  expect(await third.call('getChannels')).toMatchObject({ observations: 0 });
});

test.each([
  [1e-10, 0.5],
  [1e-8, null],
])('a quiet run on a floor of %d mW leaves the saved share as %o', async (floor, occupancy) => {
  const following = { detectLevel: null };
  const first = await counting(0, [1, 1, 1, 1, 1, 1], following);
  await first.call('connect', { address: first.simulator.address });
  const second = await counting(0, [], following);
  for (let minute = 20; minute < 26; minute++) {
    await second.sweepWith({}, { timeMs: START_MS + minute * MINUTE_MS, power: new Float32Array(201).fill(floor) });
  }
  await second.call('resumeCampaign', { file: first.savedAs('.fscampaign') });
  expect((await second.call('getChannels'))!.channels[1].occupancy).toBe(occupancy);
});

test('it is refused with the reason where the set-up differs, or the file is not whole', async () => {
  const file = await firstRun();
  const channelPlan = { ...plan, rasters: [{ firstCenterHz: 998e6, stepHz: 1e6, count: 4 }] };
  const window = await counting(20, [0, 0], { attenuationDb: 20, detectLevel: -75, channelPlan }, { serial: '123' });
  await expect(window.call('resumeCampaign', { file })).rejects.toThrow(
    /Its receiver was .* Its plan was .* Its gain was “attenuation 10 dB.*“attenuation 20 dB.* Its threshold was/,
  );
  const cut = fileWith('cut.fscampaign', readFileSync(file, 'utf8').split('\n')[0]);
  await expect(window.call('resumeCampaign', { file: cut })).rejects.toThrow('not whole');
  await expect(window.call('resumeCampaign', { file: file.replace('fscampaign', 'csv') })).rejects.toThrow(
    'not a saved campaign',
  );
  expect(await window.call('getChannels')).toMatchObject({ observations: 2 });
});

test('one of the first format opens whole', async () => {
  const { figures } = await readCampaign('test/fixtures/version-1.fscampaign');
  expect([figures.channels[1].share, figures.quarters[0].shares[1], figures.quarters[0].watchedMs]).toEqual([
    0.75,
    0.75,
    8 * MINUTE_MS,
  ]);
  // It does not say how long its bursts were.
  expect([figures.channels[1].unsure, figures.quarters[0].unsure[1]]).toEqual([0.75, 0.75]);
});
