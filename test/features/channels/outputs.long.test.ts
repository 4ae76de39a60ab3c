import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { measureChannels, openRecording, writeReport } from '../../../src-main';
import { iqOf } from '../../support/air';
import { morning, plan, START_MS } from '../../support/channels';
import { cliJson, hasThirdParty, NO_THIRD_PARTY, scratch, thirdParty } from '../../support/files';
import { fileOf, recordedAt, recordingOf } from '../../support/recordings';

test('in samples, a transmission counts for as long as it lasted', async () => {
  const recording = iqOf(250e3, 0.6, [{ hz: 50e3, db: -30, keyed: { periodS: 0.1, lengthS: 0.03 } }]);
  const { channels } = await measureChannels(recording, {
    plan: { ...plan, rasters: [{ firstCenterHz: 50e3, stepHz: 25e3, count: 3 }] },
  });
  expect([channels[0].occupancy, channels[2].occupancy]).toEqual([expect.closeTo(0.3, 1), 0]);
  // A burst fills at most 30 ms of a frame of 40.
  expect(channels[0].maxLevel).toBeWithin(0.2, -30 + 10 * Math.log10(30 / 40));
});

test("the skirts of a real DMR signal do not read as its neighbours' traffic", async (context) => {
  context.skip(!hasThirdParty, NO_THIRD_PARTY);
  const recording = await openRecording(thirdParty('radio/dmr_voice_851.375M_48k.cu8'));
  const rasters = [{ firstCenterHz: 851.3625e6, stepHz: 12.5e3, count: 3 }];
  const { channels } = await measureChannels(recording, { plan: { ...plan, rasters } });
  await recording.close();
  expect(channels.map(({ occupancy }) => Math.round(10 * (occupancy ?? 0)))).toEqual([0, 10, 0]);
});

test('the command sweeps a receiver', async () => {
  const { channels } = await cliJson('channels', 'sim', '--plan', 'fm-americas', '--duration', '0.5s');
  const busy = (channels as { name: string; occupancy: number }[]).filter(({ occupancy }) => occupancy > 0.5);
  // The stations of the simulator's scene.
  expect(busy.map(({ name }) => Number(name))).toEqual([88.5, 91.5, 94.5, 98.1, 101.1, 103.3, 106.1]);
});

test('the command gives JSON, and a CSV with every quarter', async () => {
  const csv = join(scratch(), 'occupancy.csv');
  const found = await cliJson('channels', await fileOf(morning()), '--raster', '999M:1M:4', '--csv', csv);
  expect(found).toMatchObject({ observations: 240, revisitS: 30, threshold: expect.closeTo(-94, 3), warnings: [] });
  expect(found.channels[1]).toMatchObject({ name: '1000.000', centerHz: 1e9, widthHz: 1e6, occupancy: 0.3 });
  const lines = readFileSync(csv, 'utf8').split('\n');
  expect(lines.filter((line) => line.includes(',15 min,'))).toHaveLength(5 * 8);
  expect(lines).toContain(
    '1000.000,1000000000,1000000,busy hour,2026-01-01T08:30:00.000Z,2026-01-01T09:30:00.000Z,,0.5,,,-94,,at most',
  );
});

test('the report of a recording has the occupancy of its plan', async () => {
  const path = join(scratch(), 'a.html');
  const { findings } = await writeReport(
    recordingOf(morning(), { settings: [recordedAt(START_MS, { channelPlan: plan })] }),
    path,
  );
  expect(findings.join()).toMatch(
    /4 channels of Four had a mean occupancy of at most 7\.5%.*The busiest is 2, with at most 30%/,
  );
  expect(readFileSync(path, 'utf8')).toMatch(/Busy hour.*13% from 2026-01-01 08:30:00[^]*by 15 minutes/);
});
